"""The equations that say that a matrix is a member of a family in another basis."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from itertools import chain, permutations, product
from math import prod

import sympy

from ybe.algebra import Budget, TooLarge
from ybe.algebra.tower import polynomial_ring, variables
from ybe.equivalence.elimination import Point, points
from ybe.equivalence.extension import Extension
from ybe.equivalence.forms import conjugated, forms
from ybe.equivalence.model import CACHED, Model
from ybe.equivalence.polynomials import Poly, Work, linear_relations
from ybe.equivalence.system import Case, Variables
from ybe.equivalence.tensors import Flat
from ybe.jacobi import Jacobi, sn

_ATTEMPT = 2_500_000
_RADICALS = 4
_UNIT = (1, -1, 2, -2, 3, 5, 7, 11, 13, 17)
_ANY = (1, 0, *_UNIT[1:])
_SHEAR = (0, *_UNIT)


class Matching:
    """(K ⊗ K)⁻¹ A(u) (K ⊗ K) = g(u) F(c·u), in one ring for both models.

    The ring holds, in order: room for radicals, the generators of A, those of F, then g, c and
    the coordinates of K.
    """

    def __init__(self, a: Model, family: Model, budget: Budget) -> None:
        self.a, self.family, self.budget = a, family, budget
        self.dimension = a.matrix.dimension
        self.a_start = _RADICALS
        self.family_start = self.a_start + a.field.ring.nvars()
        self.scale = self.family_start + family.field.ring.nvars()
        self.rate = self.scale + 1
        self.diagonal = list(range(self.rate + 1, self.rate + self.dimension))
        self.shears = [self.rate + 2, self.rate + 3] if self.dimension == 2 else []
        self.ring = polynomial_ring(self.rate + self.dimension + len(self.shears))
        self.one = self.ring.constant(1)

    def from_a(self, poly: Poly) -> Poly:
        return self._shifted(poly, self.a_start)

    def from_family(self, poly: Poly) -> Poly:
        return self._shifted(poly, self.family_start)

    def _shifted(self, poly: Poly, start: int) -> Poly:
        if poly.is_constant():
            return self.one * poly.leading_coefficient()
        return poly.project_to_context(self.ring, {i: start + i for i in variables(poly)})

    def solutions(self, entries: Flat) -> Iterator[tuple[list[Poly], Point]]:
        """K with values for the unknowns, for entries that are in the common ring."""
        charts = self._cells(entries) if self.dimension == 2 else self._monomials(entries)
        stalled = []
        for k, coordinates in charts:
            for guess in self._elliptic_cases():
                if not (yield from self._attempt(k, coordinates, guess)):
                    stalled.append((k, coordinates, guess))
        # A large set of solutions is hard to describe, but is likely to meet a simple slice.
        for pins, (k, coordinates, guess) in product(self._slices(), stalled):
            yield from self._attempt(k, coordinates, [*guess, *pins])

    def _attempt(
        self, k: list[Poly], coordinates: Flat, guess: Flat
    ) -> Generator[tuple[list[Poly], Point], None, bool]:
        """Returns whether the search ended within its share of the budget."""
        work = Work(_ATTEMPT)
        try:
            for point in points(partial(self._case, coordinates, guess, work)):
                yield k, point
        except TooLarge:
            self.budget.spend(_ATTEMPT)
            return False
        self.budget.spend(_ATTEMPT - work.left)
        return True

    def _slices(self) -> list[list[Poly]]:
        units = [self.ring.gen(i) - 1 for i in self.diagonal]
        shears = [self.ring.gen(i) for i in self.shears]
        if not shears:
            return [units]
        return [shears + units, shears, shears[:1] + units, shears[:1], units]

    def _elliptic_cases(self) -> Iterator[list[Poly]]:
        """The ways to match elliptic functions that a witness can express.

        A modulus is one of A's or degenerate, and a constant argument is ± one of A's.
        """
        a, family = self.a, self.family
        theirs = [tuple(map(self.from_a, a.field[m])) for m in a.moduli]
        theirs = theirs or [(0 * self.one, self.one), (self.one, self.one)]
        choices = []
        for m in family.moduli:
            top, bottom = map(self.from_family, family.field[m])
            choices.append([[top * q - bottom * p] for p, q in theirs])
        for triple in family.triples if a.triples else ():
            own = {kind: self.ring.gen(self.family_start + i) for kind, i in triple.items()}
            choices.append(
                [
                    [
                        x - (sign if kind is sn else 1) * self.ring.gen(self.a_start + other[kind])
                        for kind, x in own.items()
                        if kind in other
                    ]
                    for other, sign in product(a.triples, (1, -1))
                ]
            )
        return (list(chain(*choice)) for choice in product(*choices))

    def _cells(self, entries: Flat) -> Iterator[tuple[list[Poly], list[Poly]]]:
        """The two Bruhat cells, which make up PGL(2)."""
        t, x, y = (self.ring.gen(i) for i in (*self.diagonal, *self.shears))
        one, parts = self.one, forms(entries)
        for k in ([one, x, y, x * y + t], [0 * one, t, one, x]):
            self.budget.spend(100 * sum(map(len, entries)))
            yield k, conjugated(parts, k)

    def _monomials(self, entries: Flat) -> Iterator[tuple[list[Poly], list[Poly]]]:
        """K is a permutation matrix times a diagonal one."""
        n = self.dimension
        t = [self.one, *map(self.ring.gen, self.diagonal)]
        pairs = list(product(range(n), repeat=2))
        weights = [t[i] * t[j] for i, j in pairs]
        common = prod(t) ** 2
        filled = [divmod(place, n * n) for place, entry in enumerate(entries) if entry]
        for order in permutations(range(n)):
            moved = [order[i] * n + order[j] for i, j in pairs]
            if all(self.family.entries[moved[i] * n * n + moved[j]] for i, j in filled):
                coordinates = [0 * self.one] * len(entries)
                for i, j in filled:
                    weight = common * weights[moved[j]] / weights[moved[i]]
                    coordinates[moved[i] * n * n + moved[j]] = entries[i * n * n + j] * weight
                yield [t[j] * (order[i] == j) for i, j in pairs], coordinates

    def _case(self, coordinates: Sequence[Poly], guess: Sequence[Poly], work: Work) -> Case:
        relations, _ = _linear_structure(self.family)
        g = self.ring.gen(self.scale)
        equations = [sum(c * coordinates[i] for i, c in relation) for relation in relations]
        equations += [coordinates[i] - g * value for i, value in self._independent]
        start = self._start
        case = replace(start, budget=work, field=replace(start.field, budget=work))
        case = case.require([*equations, *guess])
        for index, expr in self.family.field.generators.items():
            if expr.is_number:
                top, bottom = map(self.from_a, self.a.field[expr])
                case = case.assign(self.family_start + index, (top, bottom))
        return case

    @cached_property
    def _independent(self) -> list[tuple[int, Poly]]:
        return [(i, self.from_family(poly)) for i, poly in _linear_structure(self.family)[1]]

    @cached_property
    def _start(self) -> Case:
        """What holds in every chart: relations, constraints, and what may not vanish."""
        family, roles = self.family, self._variables()
        tower = tuple((self.a_start + i, self.from_a(poly)) for i, poly in self.a.tower)
        slopes = self._slopes()
        case = Case(roles, self.budget, Extension(self.budget, tower, _RADICALS), slopes)
        for poly in (slopes[-1], *map(self.ring.gen, roles.units & roles.unknowns.keys())):
            case = case.assume_nonzero(poly)
        relations = [r for r in family.field.relations if min(variables(r)) not in family.series]
        return case.require(map(self.from_family, [*relations, *family.constraints]))

    def _slopes(self) -> tuple[Poly, ...]:
        c = self.ring.gen(self.rate)
        slopes = [tuple(map(self.from_a, slope)) for _, slope in self.a.series.values()]
        for _, (top, bottom) in self.family.series.values():
            slopes.append((c * self.from_family(top), self.from_family(bottom)))
        common = self.one
        for _, bottom in slopes:
            common *= bottom / bottom.gcd(common)
        return *(top * (common / bottom) for top, bottom in slopes), common

    def _variables(self) -> Variables:
        family, start = self.family, self.family_start
        generators = family.field.generators
        exponentials = {start + i for i, g in generators.items() if is_exponential(g)}
        unknowns = {self.scale: _UNIT}
        for i in sorted(generators.keys() - family.series.keys() - _carried(family)):
            unknowns[start + i] = _UNIT if start + i in exponentials else _ANY
        unknowns |= {self.rate: _ANY}
        unknowns |= dict.fromkeys(self.shears, _SHEAR) | dict.fromkeys(self.diagonal, _UNIT)
        origin = {self.a_start + i: value for i, (value, _) in self.a.series.items()}
        origin |= {start + i: value for i, (value, _) in family.series.items()}
        arbitrary = family.functions - family.series.keys()
        return Variables(
            unknowns,
            functions=frozenset({self.scale, *(start + i for i in arbitrary)}),
            given=frozenset(self.a_start + i for i in self.a.functions),
            scaled=frozenset(start + i for i in family.series),
            origin=origin,
            units=frozenset({self.scale, *self.diagonal, *exponentials, *range(self.family_start)}),
        )


def is_exponential(generator: sympy.Expr) -> bool:
    return not generator.as_base_exp()[1].is_Rational


@lru_cache(maxsize=CACHED)
def _carried(family: Model) -> set[int]:
    """Rates tied to a constant in the entries, as η is in sinh(ηu + η) and log q in q^u + q.

    They are carried along as if known, and c makes up for the value that they get in the end.
    """
    generators = family.field.generators
    used = set().union(*map(variables, [*family.entries, *family.constraints]))
    constants = [generators[i] for i in used - family.functions]
    tied = set().union(
        *((g.args[0] if isinstance(g, Jacobi) else g).free_symbols for g in constants)
    )
    rates = set().union(*(variables(top) for _, (top, _) in family.series.values()))
    related = set().union(*map(variables, family.field.relations))
    return {
        i for i in rates - used - related - family.functions if generators[i].free_symbols & tied
    }


@lru_cache(maxsize=CACHED)
def _linear_structure(family: Model) -> tuple[list[list[tuple[int, int]]], list[tuple[int, Poly]]]:
    """The rational relations among a family's coordinates, and a basis of the coordinates."""
    coordinates = family.entries
    if family.matrix.dimension == 2:
        coordinates = [x for form in forms(family.entries) for x in form]
    filled = sorted((i for i, x in enumerate(coordinates) if x), key=lambda i: len(coordinates[i]))
    relations = [
        [(i, c) for i, c in zip(filled, relation, strict=True) if c]
        for relation in linear_relations([[coordinates[i]] for i in filled])
    ]
    dependent = {relation[-1][0] for relation in relations}
    relations += [[(i, 1)] for i, x in enumerate(coordinates) if not x]
    return relations, [(i, coordinates[i]) for i in filled if i not in dependent]
