"""The first two terms of a matrix's Laurent series."""

from typing import NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from ybe.properties.decide import Judge

ORDERS = 8  # how many derivatives may vanish before the search for a leading term ends
_UNDEFINED = (sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.AccumBounds)
_QUOTIENTS = {
    sympy.tan: lambda x: sympy.sin(x) / sympy.cos(x),
    sympy.cot: lambda x: sympy.cos(x) / sympy.sin(x),
    sympy.sec: lambda x: 1 / sympy.cos(x),
    sympy.csc: lambda x: 1 / sympy.sin(x),
    sympy.coth: lambda x: sympy.cosh(x) / sympy.sinh(x),
    sympy.csch: lambda x: 1 / sympy.sinh(x),
}


class Series(NamedTuple):
    """tᵒʳᵈᵉʳ (first + t·second + …), of a scalar or of a matrix, or of a multiple of it."""

    order: int
    first: sympy.Expr
    second: sympy.Expr
    rescaled: bool = False


class _NoSeries(Exception):
    """There is a branch point or an essential singularity, or a zero of too high an order."""


def expand(entries: sympy.Matrix, t: sympy.Symbol, judge: Judge) -> Series | None:
    """The series at t = 0, perhaps of a scalar multiple. None if none was found."""
    distinct = [entry for entry in dict.fromkeys(entries) if not judge.vanish([entry])]
    for scale in [1, *distinct[:1]]:  # a common factor such as √t or Γ(t) may be all that is wrong
        try:
            series = {entry: _laurent(entry / scale, t, judge) for entry in distinct}
        except _NoSeries:
            continue
        return _assemble(entries, series)._replace(rescaled=scale != 1) if series else None
    return None


def _assemble(entries: sympy.Matrix, series: dict[sympy.Expr, Series]) -> Series:
    lowest = min(s.order for s in series.values())

    def coefficient(order: int) -> sympy.Matrix:
        values = {
            entry: {s.order: s.first, s.order + 1: s.second}.get(order, 0)
            for entry, s in series.items()
        }
        return entries.applyfunc(lambda entry: values.get(entry, 0))

    return Series(lowest, coefficient(lowest), coefficient(lowest + 1))


def _laurent(expr: sympy.Expr, t: sympy.Symbol, judge: Judge) -> Series:
    for function, quotient in _QUOTIENTS.items():
        expr = expr.replace(function, quotient)
    (m, a, b, _), (n, c, d, _) = (_taylor(part, t, judge) for part in expr.as_numer_denom())
    return Series(m - n, a / c, b / c - a * d / c**2)


def _taylor(expr: sympy.Expr, t: sympy.Symbol, judge: Judge) -> Series:
    for order in range(ORDERS):
        value, expr = _at_zero(expr, t), _derivative(expr, t) / (order + 1)
        if not judge.vanish([value], degree=0):
            return Series(order, value, _at_zero(expr, t))
    raise _NoSeries


def _at_zero(expr: sympy.Expr, t: sympy.Symbol) -> sympy.Expr:
    value = expr.xreplace({t: sympy.S.Zero})
    if value.has(*_UNDEFINED):
        raise _NoSeries
    return value


def _derivative(expr: sympy.Expr, t: sympy.Symbol) -> sympy.Expr:
    """The derivative, in which that of an arbitrary function r is a new one, r′."""
    calls = {call: sympy.Dummy() for call in expr.atoms(AppliedUndef) if call.has(t)}
    named = expr.xreplace(calls)
    total = named.diff(t)
    if total.has(sympy.Derivative, sympy.Subs) or any(len(call.args) > 1 for call in calls):
        raise _NoSeries
    for call, symbol in calls.items():
        primed = sympy.Function(f"{call.name}_prime")(*call.args)
        total += named.diff(symbol) * primed * _derivative(call.args[0], t)
    return total.xreplace({symbol: call for call, symbol in calls.items()})
