"""A basis of V in which the seed is sparse.

Any invertible K is valid, so this is only a heuristic: the eigenvectors of matrices that are
covariant with the seed are tried as basis vectors, and then shears that clear entries.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, permutations, product

import sympy

from ybe.search.linear import Echelon
from ybe.search.moves import Move, generic, shown, vanishing
from ybe.search.relations import Matrix, kronecker, multiply, side
from ybe.search.ring import Poly, Ring, rational
from ybe.search.system import System
from ybe.search.tidy import tidied

Vector = list[Poly]
_MOST_VECTORS = 7


@dataclass
class Form:
    """A matrix in the basis of the columns of `basis`, where `relation` vanishes."""

    matrix: Matrix
    basis: Matrix
    relation: Poly

    def __post_init__(self) -> None:
        size = side(self.matrix)
        places = [divmod(k, size) for k, entry in enumerate(self.matrix) if entry]
        self.spread = sum(i != j for i, j in places)
        self.cost = (
            self.spread,
            bool(self.relation),
            sum(map(len, self.matrix)),
            sum(i > j for i, j in places),
            sum(len(str(entry)) for entry in self.matrix),
        )


def normal_form(system: System) -> Move | None:
    """Conjugate the seed; nothing if no sparser form is found."""
    search = _Search(system)
    best = search.best()
    if best.cost[:3] >= search.given.cost[:3]:
        return None
    move = _change(search, best, "The seed is sparser in another basis.")
    move.cases[0].phase = "tangent"
    return move


def family_form(system: System, diagonal: bool) -> Move | None:
    """Conjugate a solved matrix, if that clears entries or removes a constant.

    Such a constant only moved the family by a symmetry of the seed. It may have to be written as
    a square first, as every complex number is. A `diagonal` K keeps any ansatz.
    """
    reason, names = "The family is simpler in another basis.", system.live_names()
    constants = sorted(name for name in names if name[0] in "hc")
    if constants and not diagonal:
        search = _Search(system.copy())
        best = min(search.shears(search.given), key=lambda form: form.cost, default=search.given)
        if best.spread < search.given.spread:
            return _change(search, best, reason)
    for name, power in product(constants, (1, 2)):
        trial, constant = system.copy(), system.ring.gens[name]
        trial.substitute(name, system.ring.ratio(constant**power))
        search = _Search(trial)
        for form in search.stretches(constant):
            move = _change(search, form, reason)
            if len(tidied(move.cases[0].system).live_names()) < len(names):
                return move
    return None


def _change(search: "_Search", form: Form, reason: str) -> Move:
    """The new basis where K is invertible, and the old one where it is not."""
    system, ring, n = search.system, search.ring, search.n
    system.impose(form.relation)
    doubts = system.doubts(search.reduce(characteristic(ring, form.basis)[0][0], form.relation))
    case = generic(system, doubts)
    case.system.matrix = form.matrix
    case.system.seed = search.conjugate(Form(system.seed, form.basis, form.relation), form.basis)
    case.system.basis = list(map(ring.reduce, multiply(system.basis, form.basis)))
    rows = r" \\ ".join(" & ".join(map(shown, form.basis[i * n : (i + 1) * n])) for i in range(n))
    case.label = rf"\(K = \begin{{pmatrix}} {rows} \end{{pmatrix}}\) {case.label}".strip()
    return Move("change of basis", reason, [case, *vanishing(system, doubts)])


def characteristic(ring: Ring, matrix: Matrix) -> tuple[list[Poly], Matrix]:
    """The coefficients of det(λ − M), lowest first, and ± the adjugate (Faddeev-LeVerrier)."""
    n = side(matrix)
    coefficients, power = [ring.one], [ring.zero] * len(matrix)
    for k in range(1, n + 1):
        adjugate = _plus_scalar(power, coefficients[0])
        power = list(map(ring.reduce, multiply(matrix, adjugate)))
        coefficients.insert(0, -ring.total(power[:: n + 1]) / k)
    return coefficients, adjugate


def _plus_scalar(matrix: Matrix, scalar: Poly) -> Matrix:
    step = side(matrix) + 1
    return [entry if k % step else entry + scalar for k, entry in enumerate(matrix)]


def _traceless(ring: Ring, matrix: Matrix) -> Matrix:
    n = side(matrix)
    return _plus_scalar(matrix, -ring.total(matrix[:: n + 1]) / n)


class _Search:
    def __init__(self, system: System) -> None:
        self.system, self.ring = system, system.ring
        self.n = side(system.basis)
        self.root, self.unknown = system.fresh("c"), system.fresh("c")
        self.identity = _plus_scalar([self.ring.zero] * self.n**2, self.ring.one)
        self.given = Form(system.matrix, self.identity, self.ring.zero)

    def best(self) -> Form:
        if not self.given.spread:
            return self.given
        best = min([self.given, *self.eigenbases()], key=lambda form: form.cost)
        while True:
            better = min(self.shears(best), key=lambda form: form.cost, default=best)
            if better.cost[:3] >= best.cost[:3]:
                break
            best = better
        if best is self.given:
            return best
        best = min(self.orders(best), key=lambda form: form.cost)
        for axis in range(1, self.n):
            best = min([best, *self.scalings(best, axis)], key=lambda form: form.cost)
        return best

    def reduce(self, poly: Poly, relation: Poly) -> Poly:
        """Modulo the relation, which is monic in the root."""
        ring = self.ring
        while relation and len(parts := ring.coefficients(poly, self.root)) > 2:
            poly = poly - parts[-1] * ring.gens[self.root] ** (len(parts) - 3) * relation
        return self.system.reduce(poly)

    def conjugate(self, form: Form, change: Matrix) -> Matrix:
        self.ring.budget.tick()
        inverse = characteristic(self.ring, change)[1]
        seed = multiply(
            kronecker(inverse, inverse), multiply(form.matrix, kronecker(change, change))
        )
        return [self.reduce(entry, form.relation) for entry in seed]

    def changed(self, form: Form, change: Matrix) -> Iterator[Form]:
        """The form in the new basis, unless that is none."""
        if self.reduce(characteristic(self.ring, change)[0][0], form.relation):
            basis = [self.reduce(entry, form.relation) for entry in multiply(form.basis, change)]
            yield Form(self.primitive(self.conjugate(form, change)), basis, form.relation)

    def primitive(self, entries: list[Poly]) -> list[Poly]:
        ring = self.ring
        scale = ring.normaliser(next(entry for entry in entries if entry))
        entries = [ring.reduce(entry * scale) for entry in entries]
        common = ring.gcd(entries)
        return [entry / common for entry in entries]

    def eigenbases(self) -> Iterator[Form]:
        ring, n = self.ring, self.n
        vectors: dict[str, Vector] = {}
        for matrix in self.covariants():
            found = list(self.eigenvectors(matrix))
            vectors.update((str(vector), vector) for vector in found)
            if n == 2 and not found:
                # Traceless, with eigenvalues ±w that are not in the field.
                (a, b, _, _), w = matrix, ring.gens[self.root]
                relation = ring.reduce(w * w + characteristic(ring, matrix)[0][0])
                start = Form(self.given.matrix, self.identity, relation)
                yield from self.changed(start, [b, b, w - a, -w - a])
        standard = [self.identity[i * n : (i + 1) * n] for i in range(n)]
        new = [vector for vector in vectors.values() if vector not in standard][:_MOST_VECTORS]
        for columns in combinations(new + standard, n):
            if columns[0] in new:
                yield from self.changed(self.given, [c[i] for i in range(n) for c in columns])

    def covariants(self) -> Iterator[Matrix]:
        """Partial traces of S and PS, then the eigenvectors of X ↦ tr₂(S·1⊗X) + tr₁(S·X⊗1)."""
        ring, n, seed = self.ring, self.n, self.given.matrix
        pairs = list(product(range(n), repeat=2))

        def s(i: int, j: int, k: int, m: int) -> Poly:
            return seed[((i * n + j) * n + k) * n + m]

        traces = [
            [ring.total(s(i, k, j, k) for k in range(n)) for i, j in pairs],
            [ring.total(s(k, i, k, j) for k in range(n)) for i, j in pairs],
            [ring.total(s(k, i, j, k) for k in range(n)) for i, j in pairs],
            [ring.total(s(i, k, k, j) for k in range(n)) for i, j in pairs],
        ]
        images = [[s(i, m, j, k) + s(m, i, k, j) for i, j in pairs] for k, m in pairs]
        images = [_traceless(ring, image) for image in images]
        mean = [ring.total(images[k * (n + 1)][e] for k in range(n)) / n for e in range(n * n)]
        operator = [
            images[c][e] - (mean[e] if k == m else 0)
            for e in range(n * n)
            for c, (k, m) in enumerate(pairs)
        ]
        seen = set()
        for matrix in (*traces, *self.eigenvectors(operator)):
            matrix = [self.system.reduce(entry) for entry in _traceless(ring, matrix)]
            if any(matrix) and str(matrix := self.primitive(matrix)) not in seen:
                seen.add(str(matrix))
                yield matrix

    def eigenvectors(self, matrix: Matrix) -> Iterator[Vector]:
        """Those with eigenvalues in the field, led by the ends of the Jordan chains."""
        ring, size = self.ring, side(matrix)
        coefficients, _ = characteristic(ring, matrix)
        polynomial = ring.total(
            c * ring.gens[self.unknown] ** k for k, c in enumerate(coefficients)
        )
        for rest, lead in self.roots(polynomial):
            shifted = [ring.reduce(e) for e in _plus_scalar([lead * e for e in matrix], rest)]
            power = shifted
            for _ in range(size - 1 if any(shifted) else 0):
                if not any(following := list(map(ring.reduce, multiply(power, shifted)))):
                    yield self.primitive(next(c for j in range(size) if any(c := power[j::size])))
                    break
                power = following
            rows = [
                {j: e for j in range(size) if (e := shifted[i * size + j])} for i in range(size)
            ]
            echelon = Echelon(ring, rows)
            echelon.sweep(range(size))
            for vector in echelon.kernel(range(size)).values():
                yield self.primitive([vector.get(j, ring.zero) for j in range(size)])

    def roots(self, poly: Poly) -> list[list[Poly]]:
        """[b, a] for each factor a·t + b in the unknown t."""
        factors = self.ring.factors(poly) if (poly := self.system.reduce(poly)) else ()
        linear = (f for f in factors if f.variables.get(self.unknown) == 1 and f.is_constant)
        return [self.ring.coefficients(factor.poly, self.unknown) for factor in linear]

    def shears(self, form: Form) -> Iterator[Form]:
        ring, n = self.ring, self.n
        for i, j in permutations(range(n), 2):
            general = list(self.identity)
            general[i * n + j] = ring.gens[self.unknown]
            entries = sorted(filter(None, self.conjugate(form, general)), key=len)[:16]
            roots = {str(root): root for entry in entries for root in self.roots(entry) if root[0]}
            for rest, lead in roots.values():
                change = list(self.identity)
                change[i * n + j], change[j * n + j] = -rest, lead
                yield from self.changed(form, change)

    def stretches(self, constant: Poly) -> Iterator[Form]:
        """Rescale a basis vector by a constant, if it then occurs to fewer different powers."""
        for axis in range(self.n):
            entries = self.weighted(self.given, axis)
            powers = [(len(self.ring.coefficients(e, str(constant))), w) for w, e in entries]
            if len(set(map(sum, powers))) < len({power for power, _ in powers}):
                yield from self.scaled(self.given, axis, constant)

    def weighted(self, form: Form, axis: int) -> Iterator[tuple[int, Poly]]:
        """The non-zero entries, each with the power that it gains as a basis vector is scaled."""
        for (i, j, k, m), entry in zip(product(range(self.n), repeat=4), form.matrix, strict=True):
            if entry:
                yield [k, m].count(axis) - [i, j].count(axis), entry

    def scaled(self, form: Form, axis: int, scale: Poly) -> Iterator[Form]:
        change = list(self.identity)
        change[axis * (self.n + 1)] = scale
        return self.changed(form, change)

    def orders(self, form: Form) -> Iterator[Form]:
        n = self.n
        for order in permutations(range(n)):
            yield from self.changed(
                form, [self.identity[i * n + j] for i in range(n) for j in order]
            )

    def scalings(self, form: Form, axis: int) -> Iterator[Form]:
        """Rescale a basis vector so that the numbers in two entries agree as far as they can."""
        ring = self.ring
        inverses = {w: ring.normaliser(e) for w, e in reversed(list(self.weighted(form, axis)))}
        for low, high in combinations(sorted(inverses), 2):
            target = ring.ratio(inverses[high], inverses[low]).top
            power = ring.gens[self.unknown] ** (high - low)
            scales = [-b for sign in (1, -1) for b, _ in self.roots(power - sign * target)]
            if target.is_constant():
                root = sympy.root(abs(rational(target.leading_coefficient())), high - low)
                scales.append(ring.parse(str(root.as_coeff_Mul()[0])))
            for scale in scales:
                yield from self.scaled(form, axis, scale)
