"""Explaining a failure."""

from collections.abc import Sequence

from ybe.check.decide import Decider, Decision
from ybe.check.results import Verdict


def explained(verdict: Verdict, decider: Decider, decisions: Sequence[Decision]) -> Verdict:
    return verdict
