"""A polynomial ring whose variables stand for functions, with the relations among them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import sympy
from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ybe.algebra.balls import Point
from ybe.algebra.budget import Budget
from ybe.errors import InputError


class Fraction(NamedTuple):
    numerator: fmpq_mpoly
    denominator: fmpq_mpoly


class DivisionByZero(InputError):
    """A denominator vanishes identically, though it may not look it."""


def polynomial_ring(variables: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("x", max(variables, 1)), "lex")


def variables(poly: fmpq_mpoly) -> set[int]:
    return {index for index, degree in enumerate(poly.degrees()) if degree > 0}


def remainder(poly: fmpq_mpoly, relations: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    """The normal form, for relations that are a Gröbner basis, listed from the bottom up."""
    while relations:
        before = poly
        for relation in reversed(relations):
            poly %= relation
        if poly == before:
            break
    return poly


class Tower:
    """Variable i of `ring` stands for `generators[i]`; each of `relations` vanishes there.

    The order is lexicographic, and a generator comes before those that it is made of, so the
    relations are a Gröbner basis. `divisors` are the polynomials that were divided by.
    """

    def __init__(self, size: int, budget: Budget) -> None:
        self.ring = polynomial_ring(size)
        self.generators: dict[int, sympy.Expr] = {}
        self.relations: list[fmpq_mpoly] = []
        self.divisors: list[fmpq_mpoly] = []
        self.budget = budget
        self.one = self.ring.constant(1)

    def reduce(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        if self.relations:
            self.budget.spend(len(poly) * sum(map(len, self.relations)))
        return remainder(poly, self.relations)

    def whole(self, value: fmpq_mpoly | fmpq | int) -> Fraction:
        return Fraction(self.one * value, self.one)

    def fraction(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> Fraction:
        numerator, denominator = self.reduce(numerator), self.reduce(denominator)
        if denominator.is_one():
            return Fraction(numerator, denominator)
        if denominator.is_zero():
            raise DivisionByZero("A denominator is identically zero.")
        common = self.gcd(numerator, denominator) * denominator.leading_coefficient()
        return Fraction(numerator / common, denominator / common)

    def gcd(self, a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
        if min(len(a), len(b)) > 1:
            self.budget.spend((len(a) + len(b)) * int(a.total_degree() + b.total_degree()))
        return a.gcd(b)

    def add(self, *terms: Fraction) -> Fraction:
        numerators, denominator = self.clear(terms)
        return self.fraction(sum(numerators[1:], numerators[0]), denominator)

    def multiply(self, *factors: Fraction) -> Fraction:
        product, times = factors[0], self.budget.times
        for a, b in factors[1:]:
            product = self.fraction(times(product.numerator, a), times(product.denominator, b))
        return product

    def power(self, base: Fraction, exponent: int) -> Fraction:
        a, b = base
        if exponent < 0:
            a, b = b, a
            self.divisors.append(b)
        return self.fraction(*(self.budget.power(part, abs(exponent)) for part in (a, b)))

    def divide(self, a: Fraction, b: Fraction) -> Fraction:
        return self.multiply(a, self.power(b, -1))

    def subtract(self, a: Fraction, b: Fraction) -> Fraction:
        return self.add(a, Fraction(-b.numerator, b.denominator))

    def clear(self, fractions: Iterable[Fraction]) -> tuple[list[fmpq_mpoly], fmpq_mpoly]:
        """The numerators over the least common denominator, and that denominator."""
        fractions = list(fractions)
        common, times = self.one, self.budget.times
        for _, denominator in fractions:
            if not (denominator.is_one() or denominator == common):
                common = times(common, denominator / self.gcd(common, denominator))
        return [a if b == common else times(a, common / b) for a, b in fractions], common

    def expression(self, poly: fmpq_mpoly) -> sympy.Expr:
        """The polynomial in SymPy, with each variable replaced by what it stands for."""
        return sympy.Add(
            *(
                sympy.Mul(
                    sympy.Rational(int(coefficient.p), int(coefficient.q)),
                    *(self.generators[i] ** int(power) for i, power in enumerate(powers) if power),
                )
                for powers, coefficient in poly.terms()
            )
        )

    def ball(self, poly: fmpq_mpoly, point: Point) -> acb:
        values = {index: point.ball(self.generators[index]) for index in variables(poly)}
        total = acb(0)
        for powers, coefficient in poly.terms():
            term = acb(coefficient)
            for index, value in values.items():
                term *= value ** powers[index]
            total += term
        return total

    def is_number(self, poly: fmpq_mpoly) -> bool:
        return all(self.generators[index].is_number for index in variables(poly))
