"""Explaining a failure. Each part has its own bound on work, and is left out past it."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from ybe.algebra import excludes_zero
from ybe.check.conditions import Conditions, conditions
from ybe.check.decide import Decider, Decision
from ybe.check.forms import KINDS, Form
from ybe.check.repairs import repairs
from ybe.check.repairs.candidates import Failure
from ybe.check.residuals import counterexample, describe, nonzero_residual
from ybe.check.results import Counterexample, Residual, Verdict
from ybe.check.snapshot import looks_like_snapshot
from ybe.expressions import dumps
from ybe.matrix import RMatrix

_SENTENCE = 300
_SNAPSHOT = (
    "It looks like a snapshot: a solution R(u) taken at one value of the spectral parameter, "
    "which need not solve a constant equation. Try the matrix as a function of u."
)


def residual(matrix: RMatrix, form: str) -> Residual | None:
    """The residual of one form, if the matrix fails it at some point."""
    failures = _failures([Decider(matrix).decide(Form.named(form))])
    return (
        describe(failures[0].equation, failures[0].sample, failures[0].nonzero)
        if failures
        else None
    )


def explained(verdict: Verdict, decisions: Sequence[Decision]) -> Verdict:
    """The verdict on a non-solution, with all that is known about the nearest form."""
    failures = sorted(_failures(decisions), key=_distance)
    if not failures:
        return verdict
    mended = repairs(failures)
    # Of forms that are equally near, the one that a shift or an entry mends was likely meant.
    meant = {repair.form for repair in mended if repair.kind != "basis"}
    nearest = min(failures, key=lambda f: (len(f.nonzero), f.equation.form.name not in meant))
    parts = nearest.equation, nearest.sample, nearest.nonzero
    found = Conditions((), False) if nearest.sample.point.radius else conditions(nearest.equation)
    is_snapshot = not nearest.equation.triple.unknowns and any(
        looks_like_snapshot(failure.equation, failure.sample) for failure in failures
    )
    verdict = replace(
        verdict,
        residual=describe(*parts),
        counterexample=counterexample(*parts),
        conditions=found.alternatives,
        conditions_complete=found.complete,
        repairs=mended,
        hints=(_SNAPSHOT,) if is_snapshot else (),
    )
    return replace(verdict, message=_message(verdict, nearest.equation.form))


def _failures(decisions: Sequence[Decision]) -> list[Failure]:
    failures = (
        Failure(d.equation, d.sample, nonzero_residual(d.equation, d.sample))
        for d in decisions
        if d.equation and d.sample
    )
    return [failure for failure in failures if failure.nonzero]


def _distance(failure: Failure) -> tuple[int, int, int]:
    """Fewest non-zero entries in the residual; then in the matrix at that form's origin."""
    triple, point = failure.equation.triple, failure.sample.point
    origin = sympy.Integer(triple.dependence == "multiplicative")
    with point.precision():
        moved = point.moved(dict.fromkeys(triple.matrix.spectral, origin))
        balls = [moved.ball(entry) for entry in triple.entries.values()]
    left = sum(excludes_zero(ball) or not ball.is_finite() for ball in balls)
    return len(failure.nonzero), KINDS.index(failure.equation.kind), left or len(balls)


def _message(verdict: Verdict, form: Form) -> str:
    alternatives = ", or if ".join(
        " and ".join(f"{dumps(expr)} = 0" for expr in alternative)
        for alternative in verdict.conditions
    )
    sentences = [
        _disproof(verdict.counterexample, form) if verdict.counterexample else "",
        f"It solves {form.phrase} if {alternatives}." if alternatives else "",
        *(repair.sentence for repair in verdict.repairs[:1]),
        *verdict.hints,
    ]
    return " ".join([verdict.message, *(s for s in sentences if 0 < len(s) <= _SENTENCE)])


def _disproof(example: Counterexample, form: Form) -> str:
    point = ", ".join(f"{dumps(unknown)} = {dumps(value)}" for unknown, value in example.point)
    return (
        f"For {form.phrase}, the residual in row {example.row + 1}, column {example.column + 1} "
        f"is {dumps(example.value)}{' at ' if point else ''}{point}."
    )
