"""The usual slips, undone. A repair is suggested only once the checker has accepted it."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from ybe.algebra import DivisionByZero, TooLarge
from ybe.check.repairs.basis import reorderings
from ybe.check.repairs.candidates import Failure
from ybe.check.repairs.entries import corrections, deletions
from ybe.check.repairs.shifts import shifts
from ybe.check.results import Repair


def repairs(failures: Sequence[Failure]) -> tuple[Repair, ...]:
    """The failures come nearest first. Striking out an entry is a last resort."""
    found: list[Repair] = []
    for search, most in ((reorderings, 1), (shifts, 1), (corrections, 3), (deletions, 3)):
        if search is not deletions or not found:
            with suppress(TooLarge, DivisionByZero):
                found += islice(search(failures), most)
    return tuple(found)
