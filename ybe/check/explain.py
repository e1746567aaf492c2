"""Explaining a failure. Each part has its own bound on work, and is left out past it."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import sympy

from ybe.algebra import excludes_zero
from ybe.check.conditions import Alternative, Conditions, conditions
from ybe.check.decide import Decider, Decision
from ybe.check.forms import KINDS, Form
from ybe.check.repairs import repairs
from ybe.check.repairs.candidates import Failure
from ybe.check.residuals import counterexample, describe, nonzero_residual
from ybe.check.results import Counterexample, Residual, Verdict, vanishing
from ybe.check.rounded import relative_size
from ybe.check.snapshot import looks_like_snapshot
from ybe.expressions import dumps
from ybe.matrix import RMatrix

_SENTENCE = 300
_NEAR = 1e-3
_FAR_SMALLER = 1e-5
_RARITY = 4  # a graded form must be this many times nearer than the others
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
    failures = _nearest_first(_failures(decisions))
    if not failures:
        return verdict
    mended = repairs(failures)
    meant = {repair.form for repair in mended if repair.kind != "basis"}
    nearest = _nearest_first(failures, meant)[0]
    parts = nearest.equation, nearest.sample, nearest.nonzero
    found = Conditions((), False) if nearest.sample.point.radius else conditions(nearest.equation)
    verdict = replace(
        verdict,
        residual=describe(*parts),
        counterexample=counterexample(*parts),
        conditions=found.alternatives,
        conditions_complete=found.complete,
        repairs=mended,
        hints=(_SNAPSHOT,) if _is_snapshot(failures) else _elsewhere(failures, nearest, found),
    )
    return replace(verdict, message=_message(verdict, nearest.equation.form))


def _elsewhere(failures: Sequence[Failure], nearest: Failure, known: Conditions) -> tuple[str, ...]:
    """A gate may be a standard solution at some values and a braid one at others."""
    triple = nearest.equation.triple
    if triple.variables or triple.dimension > 2 or nearest.sample.point.radius:
        return ()
    sentences = []
    for failure in failures:
        if failure.equation.kind not in (nearest.equation.kind, "graded"):
            found = conditions(failure.equation).alternatives
            if further := [a for a in found if a not in known.alternatives]:
                sentences.append(_solves_if(failure.equation.form, further))
    return tuple(sentences)


def _solves_if(form: Form, alternatives: Sequence[Alternative]) -> str:
    return f"It solves {form.phrase} if {', or if '.join(map(vanishing, alternatives))}."


def _failures(decisions: Sequence[Decision]) -> list[Failure]:
    failures = (
        Failure(d.equation, d.sample, nonzero_residual(d.equation, d.sample))
        for d in decisions
        if d.equation and d.sample
    )
    return [failure for failure in failures if failure.nonzero]


def _nearest_first(failures: Sequence[Failure], meant: Collection[str] = ()) -> list[Failure]:
    """By a far smaller residual, then by fewer entries in it, then by what was likely `meant`."""
    sizes = [relative_size(failure.nonzero.values(), failure.sample) for failure in failures]

    def distance(index: int) -> tuple[int, ...]:
        equation = failures[index].equation
        is_rare = equation.kind == "graded" and equation.form.name not in meant
        return (
            sizes[index] > max(sizes) * _FAR_SMALLER,
            len(failures[index].nonzero) * (_RARITY if is_rare else 1),
            equation.form.name not in meant,
            KINDS.index(equation.kind),
            _entries_at_origin(failures[index]),
        )

    return [failures[index] for index in sorted(range(len(failures)), key=distance)]


def _entries_at_origin(failure: Failure) -> int:
    """Solutions are sparser at their origin: at 0 if additive, at 1 if multiplicative."""
    triple, point = failure.equation.triple, failure.sample.point
    origin = sympy.Integer(triple.dependence == "multiplicative")
    with point.precision():
        moved = point.moved(dict.fromkeys(triple.matrix.spectral, origin))
        balls = [moved.ball(entry) for entry in triple.entries.values()]
    return sum(excludes_zero(ball) or not ball.is_finite() for ball in balls) or len(balls)


def _is_snapshot(failures: Sequence[Failure]) -> bool:
    """A matrix of numbers next to a constant solution is more likely a slip."""
    return (
        not failures[0].equation.triple.unknowns
        and all(relative_size(f.nonzero.values(), f.sample) > _NEAR for f in failures)
        and any(looks_like_snapshot(f.equation, f.sample) for f in failures)
    )


def _message(verdict: Verdict, form: Form) -> str:
    sentences = [
        _disproof(verdict.counterexample, form) if verdict.counterexample else "",
        _solves_if(form, verdict.conditions) if verdict.conditions else "",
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
