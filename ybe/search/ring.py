"""Polynomials over Q, or over one number field, in the unknowns of a search.

A variable is a letter and an index. The letter gives its kind:

    d  the derivative of the function x with the same index
    x  an unknown function of u
    e  an exponential exp(rate·u)
    t  u itself
    h  a component of H = R'(0)
    c  a constant that the search has introduced
    p  a parameter of the seed
    z  the generator of the number field

The order is lexicographic in that sequence, so functions lead and constants are coefficients.
In stage 4 a suffix marks a function taken at v, or at w = u + v.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import sympy
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly
from flint import fmpq_mpoly as Poly

from ybe.search import numbers
from ybe.search.limits import Budget, Limits

KINDS = "dxethcpz"
FUNCTIONS = "dxet"
CONSTANTS = "hcpz"
TIME, NUMBER = "t0", "z0"

Monomial = tuple[int, ...]


def position(name: str) -> tuple[int, int, int]:
    return "wv".find(name[-1]) % 3, KINDS.index(name[0]), int(name[1:].rstrip("wv"))


class Ring:
    """`modulus` is the minimal polynomial of z, as text; it is empty over Q. The work
    done in the ring is charged to `budget`.
    """

    def __init__(
        self, names: Iterable[str], modulus: str = "", budget: Budget | None = None
    ) -> None:
        self.budget = budget or Budget(Limits())
        self.names = tuple(sorted({*names, TIME, NUMBER}, key=position))
        self.context = fmpq_mpoly_ctx.get(self.names, "lex")
        self.gens = dict(zip(self.names, self.context.gens(), strict=True))
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self._atoms = {"0": self.zero, "1": self.one, **self.gens}
        self.modulus = self.parse(modulus) if modulus else None
        self.functions = sum(name[0] in FUNCTIONS for name in self.names)
        self._factors: dict[str, tuple[Factor, ...]] = {}

    def with_names(self, names: Iterable[str]) -> "Ring":
        return Ring([*self.names, *names], str(self.modulus or ""), self.budget)

    def parse(self, text: str) -> Poly:
        known = self._atoms.get(text)
        return Poly(text, self.context) if known is None else known

    def variables(self, poly: Poly) -> dict[str, int]:
        """The variables that occur, with their degrees."""
        if poly.is_constant():
            return {}
        degrees = poly.degrees()
        return dict(
            zip(compress(self.names, degrees), map(int, filter(None, degrees)), strict=True)
        )

    def reduce(self, poly: Poly) -> Poly:
        return poly if self.modulus is None else poly % self.modulus

    def remainder(self, poly: Poly, divisors: list[Poly]) -> Poly:
        poly = self.reduce(poly)
        while divisors:
            before = poly
            for divisor in divisors:
                poly = self.reduce(poly % divisor)
            if poly == before:
                break
        return poly

    def coefficients(self, poly: Poly, name: str) -> list[Poly]:
        """Those of 1, x, x², … for the variable x."""
        found = []
        while poly:
            poly, remainder = divmod(poly, self.gens[name])
            found.append(remainder)
        return found

    def collect(self, poly: Poly, leading: int | None = None) -> dict[Monomial, Poly]:
        """The coefficient of each monomial in the `leading` first variables (the functions)."""
        count = self.functions if leading is None else leading
        padding = (0,) * (len(self.names) - count)
        found = {}
        while poly:
            monomial = poly.monomial(0)[:count] + padding
            found[monomial], poly = divmod(poly, self.term(monomial))
        return found

    def term(self, monomial: Monomial) -> Poly:
        return self.context.term(exp_vec=monomial)

    def total(self, polys: Iterable[Poly]) -> Poly:
        return sum(polys, self.zero)

    def product(self, polys: Iterable[Poly]) -> Poly:
        result = self.one
        for poly in polys:
            result = self.reduce(result * poly)
        return result

    def gcd(self, polys: Iterable[Poly]) -> Poly:
        result = self.zero
        for poly in sorted(polys, key=len):
            result = result.gcd(poly)
            if result.is_one():
                break
        return result

    def substitute(self, polys: list[Poly], name: str, value: "Ratio") -> list[Poly]:
        """The polynomials at name = value, times the least common power of its denominator."""
        if not value.top:
            return [poly % self.gens[name] for poly in polys]
        split = [self.coefficients(poly, name) for poly in polys]
        degree = max(map(len, split), default=0) - 1
        if degree < 1:
            return polys
        self.budget.tick()
        powers = [value.top**k * value.bottom ** (degree - k) for k in range(degree + 1)]
        return [
            self.reduce(self.total(c * p for c, p in zip(parts, powers, strict=False)))
            for parts in split
        ]

    def ratio(self, top: Poly, bottom: Poly | None = None) -> "Ratio":
        """top / bottom in lowest terms."""
        if bottom is None or bottom.is_one():
            return Ratio(self.reduce(top), self.one)
        top, bottom = self.reduce(top), self.reduce(bottom)
        if not bottom:
            raise ZeroDivisionError
        scale = self.normaliser(bottom)
        top, bottom = self.reduce(top * scale), self.reduce(bottom * scale)
        common = top.gcd(bottom)
        return Ratio(top / common, bottom / common)

    def common(self, fractions: "list[Ratio]") -> tuple[list[Poly], Poly]:
        """The numerators over the least common denominator, and that denominator."""
        bottom = self.one
        for fraction in fractions:
            bottom *= fraction.bottom / bottom.gcd(fraction.bottom)
        return [self.reduce(f.top * (bottom / f.bottom)) for f in fractions], self.reduce(bottom)

    def evaluate(self, fraction: "Ratio", values: Mapping[str, "Ratio"]) -> "Ratio":
        """The fraction at values that do not hold the substituted variables, or only their own."""
        pair = [fraction.top, fraction.bottom]
        names = [n for n in self.variables(pair[0]) | self.variables(pair[1]) if n in values]
        for name in sorted(names, key=lambda name: len(values[name].top)):
            pair = self.substitute(pair, name, values[name])
        return self.ratio(*pair) if names else fraction

    def normaliser(self, poly: Poly) -> Poly:
        """The number that makes the polynomial monic."""
        if self.modulus is None:
            return self.one / poly.leading_coefficient()
        leading = poly // self.term((*poly.monomial(0)[:-1], 0))
        _, inverse, _ = _univariate(leading).xgcd(_univariate(self.modulus))
        return self.total(c * self.gens[NUMBER] ** k for k, c in enumerate(inverse.coeffs()))

    def factors(self, poly: Poly) -> tuple["Factor", ...]:
        """The distinct monic factors of a non-zero polynomial, shortest first."""
        if poly.is_constant():
            return ()
        text = str(poly)
        if text not in self._factors:
            self.budget.carry(len(poly))
            found = {Factor(self, part) for part in self._split(poly)}
            self._factors[text] = tuple(sorted(f for f in found if f.variables))
        return self._factors[text]

    def _split(self, poly: Poly) -> list[Poly]:
        content = poly.term_content()
        parts = [self.gens[name] for name in self.variables(content)]
        rest = poly / content
        parts += [rest] if self._plainly_irreducible(rest) else [f for f, _ in rest.factor()[1]]
        if self.modulus is not None:
            parts = [
                piece
                for part in parts
                for piece in (
                    [part]
                    if self._plainly_irreducible(part)
                    else numbers.factors(part, self.modulus)
                )
            ]
        return [self.reduce(part * self.normaliser(part)) for part in parts]

    def _plainly_irreducible(self, poly: Poly) -> bool:
        """Whether it is a number, or a·x + b with a monomial a. It has no monomial factor."""
        degrees = self.variables(poly)
        degrees.pop(NUMBER, None)
        linear = (poly.derivative(name) for name, degree in degrees.items() if degree == 1)
        return not degrees or any(len(a) == 1 for a in linear)


def rational(number: fmpq) -> sympy.Rational:
    return sympy.Rational(int(number.p), int(number.q))


def _univariate(poly: Poly) -> fmpq_poly:
    coefficients = {int(monomial[-1]): c for monomial, c in poly.terms()}
    return fmpq_poly([coefficients.get(k, 0) for k in range(max(coefficients) + 1)])


@dataclass(frozen=True, slots=True)
class Ratio:
    top: Poly
    bottom: Poly


class Factor:
    """A monic irreducible polynomial, which can be hashed and sorted."""

    def __init__(self, ring: Ring, poly: Poly, text: str = "") -> None:
        self.ring, self.poly, self.text = ring, poly, text or str(poly)
        self.size = len(poly)

    @cached_property
    def variables(self) -> dict[str, int]:
        degrees = self.ring.variables(self.poly)
        degrees.pop(NUMBER, None)
        return degrees

    @cached_property
    def kinds(self) -> frozenset[str]:
        return frozenset(name[0] for name in self.variables)

    @cached_property
    def is_constant(self) -> bool:
        return self.kinds.isdisjoint(FUNCTIONS)

    def __hash__(self) -> int:
        return hash(self.text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Factor) and self.text == other.text

    def __lt__(self, other: "Factor") -> bool:
        return (self.size, len(self.text), self.text) < (other.size, len(other.text), other.text)

    def __repr__(self) -> str:
        return self.text
