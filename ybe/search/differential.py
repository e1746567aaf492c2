"""The differential step: eliminate derivatives, then find a first integral.

An integral is imposed as an algebraic relation, and the differential relations are kept. So
where an integral says nothing, at special values of the constants, they are integrated anew.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import lcm

from ybe.search import exponentials, nonlinear
from ybe.search.limits import Budget, Unfinished
from ybe.search.linear import Echelon, dependencies
from ybe.search.moves import Case, Move, either, listed, shown
from ybe.search.ring import TIME, Factor, Poly, Ratio, position
from ybe.search.system import System

# A relation that is linear in the derivatives: the coefficient of each, and of 1 under FREE.
Row = dict[str, Poly]
FREE = ""


@dataclass(frozen=True)
class Integral:
    """The product of the factors to their powers is a constant times exp(rate·u)."""

    powers: dict[Factor, int]
    rate: Ratio


def integrate(system: System, budget: Budget) -> Move | None:
    """The next step on the differential relations, or nothing if they all hold."""
    ring = system.ring
    polys = [factor.poly for factor in system.singles if "d" in factor.kinds]
    if not polys:
        return None
    budget.allow("n_diff", len(polys[0]), "The shortest differential relation has {} terms")
    polys += [
        system.derivative(f.poly).top for f in system.singles if f.kinds & {"x", "d"} == {"x"}
    ]
    rows = [row for poly in polys if (row := _row(system, system.reduce(poly)))]
    columns = sorted({name for row in rows for name in row} - {FREE}, key=position)
    echelon = Echelon(ring, rows, budget, system.unit_part)
    while True:
        if move := _consequences(system, echelon):
            return move
        entries = [(len(row[c]), len(row), c) for row in echelon.rest for c in columns if c in row]
        if not any(echelon.sweep([c], system.is_nonzero) for *_, c in sorted(entries)):
            break
    pivots = [e for row in echelon.rest for c, e in row.items() if c and system.reduce(e)]
    if pivots:
        doubts = min(map(system.doubts, pivots), key=lambda d: (sum(f.size for f in d), d))
        return either(system, doubts, "The coefficient of a derivative may vanish.")
    return nonlinear.shear(system) or _first_integral(system, echelon.pivots, budget)


def _row(system: System, poly: Poly) -> Row:
    ring = system.ring
    names = [name for name in ring.variables(poly) if name[0] == "d"]
    row = {name: poly.derivative(name) for name in names}
    if any(name[0] == "d" for entry in row.values() for name in ring.variables(entry)):
        return {}
    if free := poly.subs(dict.fromkeys(names, 0)):
        row[FREE] = free
    return row


def _poly(system: System, row: Row) -> Poly:
    ring = system.ring
    return ring.total(entry * ring.gens[name] if name else entry for name, entry in row.items())


def _consequences(system: System, echelon: Echelon[str]) -> Move | None:
    """The rows that have lost their derivatives and say something new."""
    found = [system.reduce(row[FREE]) for row in echelon.rest if list(row) == [FREE]]
    before = set(system.equations)
    system.impose(*sorted(filter(None, found), key=len)[:8])
    if system.equations == before:
        return None
    new = sorted(system.equations - before)
    label = listed((f"{shown(system.ring.product(f.poly for f in e))} = 0" for e in new), 3)
    reason = "Eliminating derivatives leaves algebraic relations."
    return Move("elimination", reason, [Case(system, label)])


def _first_integral(system: System, field: dict[str, Row], budget: Budget) -> Move | None:
    if not field:
        return None
    names = sorted(field, key=lambda name: (len(_poly(system, field[name])), position(name)))
    for subset in [*([name] for name in names), *([names] if len(names) > 1 else [])]:
        rows = {name: field[name] for name in subset}
        for candidates in _candidates(system, rows, budget):
            if integral := _logarithmic(system, rows, candidates, budget):
                polys = [_poly(system, row) for row in rows.values()]
                size = max(map(len, polys))
                budget.allow("n_diff", size, "The differential relation to solve has {} terms")
                return _impose(system, integral, listed(f"{shown(p)} = 0" for p in polys))
    for name in names:
        if move := _riccati(system, name, field[name]):
            return move
    relations = listed((f"{shown(_poly(system, field[name]))} = 0" for name in names), 4)
    raise Unfinished(
        f"The differential system {relations} has no integral in rational functions and "
        "exponentials that the search can find; this is where elliptic functions arise. "
        "The vertex keeps the system."
    )


def _impose(system: System, integral: Integral, relations: str) -> Move:
    ring = system.ring
    below = [factor.poly for factor, power in integral.powers.items() if power < 0]
    if doubts := system.doubts(ring.product([*below, integral.rate.bottom])):
        return either(system, doubts, f"The integral of {relations} divides by this.")
    top = ring.product(f.poly**power for f, power in integral.powers.items() if power > 0)
    bottom = ring.product(f.poly**-power for f, power in integral.powers.items() if power < 0)
    value = ring.gens[system.fresh("c")]
    formulas = []
    if integral.rate.top:
        name = system.fresh("e")
        system.rates[name] = integral.rate
        value *= ring.gens[name]
        formulas.append(rf"{name} = \exp(({shown(integral.rate)}) u)")
    system.impose(top - value * bottom)
    exponentials.rebase(system)
    label = listed([f"{shown(Ratio(top, bottom))} = {value}", *formulas])
    return Move("differential equation", f"A first integral of {relations}.", [Case(system, label)])


def _along(system: System, rows: dict[str, Row], poly: Poly) -> Ratio:
    """The derivative, with the rows used to remove their pivots."""
    ring = system.ring
    values = {
        name: ring.ratio(-_poly(system, {c: e for c, e in row.items() if c != name}), row[name])
        for name, row in rows.items()
    }
    return ring.evaluate(system.derivative(poly), values)


def _candidates(system: System, rows: dict[str, Row], budget: Budget) -> Iterator[list[Factor]]:
    """Ever longer lists of the polynomials of which an integral may be a product."""
    ring = system.ring

    def factors(polys: list[Poly]) -> list[Factor]:
        found = {f for poly in polys if poly for f in ring.factors(poly)}
        varying = (f for f in found if not f.is_constant and (f.kinds, f.size) != ({"e"}, 1))
        return sorted(varying, key=lambda f: ("x" in f.kinds, f))

    polys = [entry for row in rows.values() for entry in row.values()]
    polys += [ring.gens["x" + name[1:]] for row in rows.values() for name in row if name]
    yield factors(polys)
    extra = [_double_root(system, rows, f) for f in factors(polys) if "x" in f.kinds]
    if len(rows) == 1:
        ((_, row),) = rows.items()
        extra += [_particular(system, name, row, budget) for name in row if name]
    if any(extra):
        yield factors(polys + extra)


def _logarithmic(
    system: System, rows: dict[str, Row], candidates: list[Factor], budget: Budget
) -> Integral | None:
    """Whole numbers n that make Σ n·f'/f a constant, in an integral that is linear in some x."""
    ring = system.ring
    slopes = [_along(system, rows, factor.poly) for factor in candidates]
    quotients = [
        ring.ratio(s.top, s.bottom * f.poly) for s, f in zip(slopes, candidates, strict=True)
    ]
    tops, bottom = ring.common(quotients)
    vectors = [ring.collect(system.reduce(poly)) for poly in (bottom, *tops)]
    for last, weights in dependencies(ring, vectors, budget).items():
        if last == 0:
            continue
        ratios = {i: ring.ratio(weight, weights[last]) for i, weight in weights.items()}
        rate = ratios.pop(0, ring.ratio(ring.zero))
        if not all(r.top.is_constant() and r.bottom.is_one() for r in ratios.values()):
            continue
        numbers = {candidates[i - 1]: r.top.leading_coefficient() for i, r in ratios.items()}
        scale = lcm(*(int(number.q) for number in numbers.values()))
        powers = {factor: int((number * scale).p) for factor, number in numbers.items()}
        if _is_linear(powers):
            return Integral(powers, ring.ratio(-scale * rate.top, rate.bottom))
    return None


def _is_linear(powers: dict[Factor, int]) -> bool:
    def degree(name: str, sign: int) -> int:
        return sum(max(sign * n, 0) * f.variables.get(name, 0) for f, n in powers.items())

    names = {name for factor in powers for name in factor.variables if name[0] == "x"}
    return any(max(degree(name, 1), degree(name, -1)) == 1 for name in names)


def _double_root(system: System, rows: dict[str, Row], factor: Factor) -> Poly:
    """If f' = γf² with γ constant, then (1 + γuf)/f is constant: its numerator, or else zero."""
    ring = system.ring
    slope = _along(system, rows, factor.poly)
    gamma = ring.ratio(slope.top, slope.bottom * factor.poly**2)
    if any(name[0] in "dxet" for name in ring.variables(gamma.top * gamma.bottom)):
        return ring.zero
    return gamma.bottom + gamma.top * ring.gens[TIME] * factor.poly


def _particular(system: System, prime: str, row: Row, budget: Budget) -> Poly:
    """For a·x' + b·x + c = 0, a polynomial that vanishes on one solution x = P/a, or else zero.

    P has undetermined coefficients on the monomials of a and of the integral of c.
    """
    ring, name, a = system.ring, "x" + prime[1:], row[prime]
    parts = ring.coefficients(_poly(system, row) - a * ring.gens[prime], name)
    if name in ring.variables(a) or len(parts) not in (1, 2) or not parts[0]:
        return ring.zero
    c, b = [*parts, ring.zero][:2]
    undone = [ring.gens["x" + n[1:] if n[0] == "d" else n] for n in ring.names]
    support = {m for poly in (a, c.compose(*undone)) for m in ring.collect(poly)}
    terms = [ring.term(m) * ring.gens[TIME] ** k for k in (0, 1) for m in sorted(support)]
    (slope, *slopes), scale = system.derivatives([a, *terms])
    images = [a * s + (b * scale - slope) * term for s, term in zip(slopes, terms, strict=True)]
    vectors = [ring.collect(ring.reduce(poly)) for poly in (*images, a * c * scale)]
    weights = dependencies(ring, vectors, budget).get(len(terms))
    if weights is None:
        return ring.zero
    solution = weights.pop(len(terms)) * a * ring.gens[name]
    return ring.reduce(solution - ring.total(w * terms[i] for i, w in weights.items()))


def _riccati(system: System, prime: str, row: Row) -> Move | None:
    """For a·x' + b = 0, give a name to a root of a factor of b in x alone, so that it splits."""
    ring, name = system.ring, "x" + prime[1:]
    if FREE not in row or any(factor.is_constant for factor in system.singles):
        return None
    for factor in ring.factors(row[FREE]):
        functions = {key: n for key, n in factor.variables.items() if key[0] in "xet"}
        if functions != {name: 2}:
            continue
        if doubts := system.doubts(ring.coefficients(factor.poly, name)[2]):
            return either(system, doubts, "The Riccati equation may be linear.")
        root = ring.ratio(ring.gens[system.fresh("c")])
        (relation,) = ring.substitute([factor.poly], name, root)
        system.impose(relation)
        reason = rf"A fixed point of the Riccati equation \({shown(_poly(system, row))} = 0\)."
        return Move("differential equation", reason, [Case(system, rf"\({shown(relation)} = 0\)")])
    return None
