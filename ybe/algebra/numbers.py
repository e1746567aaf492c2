"""The relations among algebraic numbers that their own equations miss, as √2 = ζ₈ + 1/ζ₈."""

from itertools import product
from math import prod

from flint import acb_poly, fmpq_mat, fmpq_mpoly

from ybe.algebra.balls import Point
from ybe.algebra.tower import Tower, remainder, variables

_DIMENSION = 128
_BITS = 2048


def hidden_relations(tower: Tower, numbers: list[int]) -> list[fmpq_mpoly]:
    """What completes the relations of these variables to those of the field that they generate.

    Their own relations define a finite algebra, a product of fields. Of the factors of the
    characteristic polynomial of an element θ, ball arithmetic finds the one f with f(θ) = 0,
    and the multiples of f(θ) are then the relations sought.
    """
    numbers = sorted(numbers)
    own = [relation for relation in tower.relations if min(variables(relation)) in numbers]
    degrees = {min(variables(r)): int(r.degrees()[min(variables(r))]) for r in own}
    if len(numbers) < 2 or prod(degrees.values()) > _DIMENSION or _independent(own):
        return []
    monomials = [
        prod(tower.ring.gen(index) ** power for index, power in zip(numbers, powers, strict=True))
        for powers in product(*(reversed(range(degrees[index])) for index in numbers))
    ]
    theta = sum((k * k + k + 1) * tower.ring.gen(index) for k, index in enumerate(numbers))
    factors = [f for f, _ in _multiplication(theta, monomials, own).charpoly().factor()[1]]
    point = Point(bits=_BITS)
    with point.precision():
        value = tower.ball(theta, point)
        factors = [f for f in factors if acb_poly(f)(value).contains(0)]
    if len(factors) != 1:
        return []
    vanishing = tower.ring.constant(0)
    for coefficient in reversed(factors[0].coeffs()):
        vanishing = remainder(vanishing * theta + coefficient, own)
    echelon, rank = _multiplication(vanishing, monomials, own).rref()
    relations: list[fmpq_mpoly] = []
    for row in reversed(echelon.tolist()[:rank]):
        relation = sum(c * monomial for c, monomial in zip(row, monomials, strict=True))
        if not remainder(relation, relations + own).is_zero():
            relations.append(relation)
    return relations


def _independent(relations: list[fmpq_mpoly]) -> bool:
    """Square roots of -1 and of distinct small primes are known to be independent."""
    return all(
        len(r) == 2 and r.total_degree() == 2 and len(variables(r)) == 1 and -r.coeffs()[1] < 10**6
        for r in relations
    )


def _multiplication(
    element: fmpq_mpoly, monomials: list[fmpq_mpoly], relations: list[fmpq_mpoly]
) -> fmpq_mat:
    """The matrix whose rows are the element times each monomial."""
    columns = {monomial.monoms()[0]: column for column, monomial in enumerate(monomials)}
    matrix = fmpq_mat(len(monomials), len(monomials))
    for row, monomial in enumerate(monomials):
        for powers, coefficient in remainder(element * monomial, relations).terms():
            matrix[row, columns[powers]] = coefficient
    return matrix
