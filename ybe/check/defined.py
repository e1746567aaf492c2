"""Refusing a matrix that has no value: a hidden division by zero, or constraints that clash."""

import sympy
from sympy.core.function import AppliedUndef

from ybe.algebra import DivisionByZero, Domain, Point, TooLarge
from ybe.check.equation import Triple
from ybe.errors import InputError
from ybe.expressions import dumps

_STARTS = ((1, 1024), (2, 8192))


def require_defined(triple: Triple) -> None:
    """Raises InputError unless there is a point where all entries are finite, or may be one."""
    _require_simple_arguments(triple)
    try:
        if triple.first_samples or any(any(triple.samples(Point(*start))) for start in _STARTS):
            return
        points = list(triple.domain.points(Point(*_STARTS[-1])))
    except DivisionByZero as error:
        raise InputError("A constraint divides by zero.") from error
    except TooLarge:
        return
    if not points:
        raise InputError(_no_values(triple))
    with points[0].precision():
        for (row, column), entry in triple.entries.items():
            if not points[0].ball(entry).is_finite():
                place = f"The entry in row {row + 1}, column {column + 1}"
                raise InputError(f"{place} {_fault(entry, triple.domain)}.")


def _no_values(triple: Triple) -> str:
    matrix = triple.matrix
    for constraint in matrix.constraints:
        if constraint.has(*matrix.spectral) and not constraint.has(AppliedUndef):
            return (
                f"The constraint {dumps(constraint)} = 0 cannot hold for all values of the "
                "spectral parameter. Write a weight that depends on it as a function, like a(u)."
            )
    return "The constraints contradict each other: no values of the parameters satisfy them."


def _fault(entry: sympy.Expr, domain: Domain) -> str:
    where = " wherever the constraints hold" if domain.solved or domain.equations else ""
    try:
        divides = not domain.field([entry]).is_defined() and bool(where)
    except DivisionByZero:
        divides = True
    except TooLarge:
        divides = False
    if divides:
        return f"has a division by zero{where}: a denominator vanishes identically"
    return f"has no finite value{where}: it divides by zero, or is too large to compute"


def _require_simple_arguments(triple: Triple) -> None:
    """A constraint on f(u) binds f(-u) too, which the three instances of it would not show."""
    matrix = triple.matrix
    bound = {
        call
        for constraint in matrix.constraints
        for call in constraint.atoms(AppliedUndef)
        if call.has(*matrix.spectral)
    }
    for call in matrix.functions if bound else ():
        if call not in bound and call.func in {other.func for other in bound}:
            raise InputError(
                f"The matrix has {dumps(call)}, and a constraint has that function at another "
                "argument. Give the constraint for this argument too."
            )
