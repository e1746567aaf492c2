"""Arithmetic over a number field Q(z), which FLINT's polynomials lack. z is the last variable."""

from functools import lru_cache
from itertools import count
from typing import Any

import sympy
from flint import fmpq
from flint import fmpq_mpoly as Poly
from sympy.polys.rings import PolyElement, PolyRing


def factors(poly: Poly, modulus: Poly) -> list[Poly]:
    """The factors over Q(z) of a polynomial that is irreducible over Q."""
    if _is_irreducible(poly, modulus):
        return [poly]
    used = [i for i, degree in enumerate(poly.degrees()[:-1]) if degree > 0]
    _, found = _lift(poly, used, modulus).factor_list()
    return [_lower(factor, used, modulus) for factor, _ in found]


def _is_irreducible(poly: Poly, modulus: Poly) -> bool:
    """Trager's test: a polynomial whose norm is irreducible, after any shift, is irreducible."""
    *gens, z = poly.context().gens()
    shifted = poly.compose(*(x + (i + 1) * z for i, x in enumerate(gens)), z) % modulus
    _, found = shifted.resultant(modulus, len(gens)).factor()
    return [power for _, power in found] == [1]


def extend(poly: Poly, index: int, modulus: Poly) -> tuple[Poly, Poly, Poly]:
    """Adjoin to Q(z) a root c of a polynomial, irreducible over it, in the variable `index`.

    Returns the minimal polynomial of a primitive element, again called z, and the old z and c
    in terms of it.
    """
    gens = poly.context().gens()
    c, z = gens[index], gens[-1]
    swap = [z if x == c else c if x == z else x for x in gens]
    for shift in count():
        # In `moved` and `old`, z is the primitive element c + shift·z and c stands for the old z.
        moved = poly.compose(
            *(z - shift * c if x == c else y for x, y in zip(gens, swap, strict=True))
        )
        old = modulus.compose(*swap)
        norm = moved.resultant(old, index)
        if norm.gcd(norm.derivative(len(gens) - 1)).is_constant():
            break
    norm /= norm.leading_coefficient()
    common = _lift(moved % norm, [index], norm).gcd(_lift(old, [index], norm)).monic()
    old_z = c - _lower(common, [index], norm)
    return norm, old_z, z - shift * old_z


@lru_cache(maxsize=64)
def _field(coefficients: tuple[fmpq, ...]) -> Any:
    rationals = [sympy.Rational(int(c.p), int(c.q)) for c in coefficients]
    return sympy.QQ.alg_field_from_poly(sympy.Poly(rationals, sympy.Symbol("z")))


def _dense(terms: dict[int, fmpq]) -> list[fmpq]:
    return [terms.get(k, fmpq(0)) for k in range(max(terms), -1, -1)]


def _lift(poly: Poly, used: list[int], modulus: Poly) -> PolyElement:
    field = _field(tuple(_dense({int(m[-1]): c for m, c in modulus.terms()})))
    grouped: dict[tuple[int, ...], dict[int, fmpq]] = {}
    for monomial, c in poly.terms():
        grouped.setdefault(tuple(int(monomial[i]) for i in used), {})[int(monomial[-1])] = c
    ring = PolyRing([sympy.Symbol(f"y{i}") for i in used], field)
    return ring.from_dict(
        {
            monomial: field([sympy.QQ(int(c.p), int(c.q)) for c in _dense(terms)])
            for monomial, terms in grouped.items()
        }
    )


def _lower(element: PolyElement, used: list[int], modulus: Poly) -> Poly:
    context = modulus.context()
    gens = context.gens()
    result = context.constant(0)
    for monomial, number in element.terms():
        term = context.constant(0)
        for c in number.to_list():
            term = term * gens[-1] + fmpq(int(c.numerator), int(c.denominator))
        for i, power in zip(used, monomial, strict=True):
            term *= gens[i] ** power
        result += term
    return result
