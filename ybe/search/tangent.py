"""Stage 2: the initial relations, which are linear in H, and the space in which R(u) stays.

With y = R − S the algebraic relations read L·y + Q(y, y) = 0, and the initial ones L·H = 0.
"""

from collections.abc import Iterator
from itertools import product

from ybe.search.ansatz import Ansatz
from ybe.search.limits import Budget
from ybe.search.linear import Echelon
from ybe.search.moves import Case, Move, generic, vanishing
from ybe.search.relations import Matrix, algebraic, kronecker, multiply, side, yang_baxter
from ybe.search.ring import Factor, Poly
from ybe.search.system import System

Row = dict[int, Poly]


class Pivoting:
    """Linear algebra over the seed's parameters, which notes each pivot that may vanish."""

    def __init__(self, system: System, budget: Budget) -> None:
        self.system, self.budget = system.copy(), budget
        self.assumed: list[Factor] = []

    def assume_one_of(self, entries: list[Poly]) -> None:
        """Take the simplest of these polynomials to be non-zero."""
        entries = sorted(entries, key=len)[:40]
        doubts = min(map(self.system.doubts, entries), key=lambda d: (sum(f.size for f in d), d))
        self.assumed += doubts
        self.system.nonzero.update(doubts)

    def echelon(self, rows: list[Row]) -> Echelon[int]:
        system = self.system
        columns = sorted({column for row in rows for column in row}, reverse=True)
        echelon = Echelon(system.ring, rows, self.budget, system.unit_part)
        while True:
            reduced = ({c: system.reduce(e) for c, e in row.items()} for row in echelon.rest)
            echelon.rest = [r for row in reduced if (r := {c: e for c, e in row.items() if e})]
            if not echelon.rest:
                return echelon
            if not (
                echelon.sweep(columns, lambda entry: entry.is_constant())
                or echelon.sweep(columns, system.is_nonzero)
            ):
                self.assume_one_of([entry for row in echelon.rest for entry in row.values()])

    def special_cases(self, system: System) -> list[Case]:
        return [Case(case.system, case.label, "seed") for case in vanishing(system, self.assumed)]


def initial_relations(system: System, ansatz: Ansatz | None, budget: Budget) -> Move:
    """Split the seed's parameters into strata, and set up stage 3 on the generic one."""
    directions = _directions(system, ansatz)
    system = system.with_names(f"{kind}{i + 1}" for kind in "dxh" for i in range(len(directions)))
    directions = _directions(system, ansatz)
    pivoting = Pivoting(system, budget)
    _fix_scale(pivoting, directions)
    rows = _linear_part(system, directions)
    tangent = pivoting.echelon(list(rows.values()))
    space = _closure(pivoting, directions, rows, tangent)
    unknown = _unknown_matrix(pivoting.system, directions, space)
    cases = [Case(unknown, generic(system, pivoting.assumed).label or "all values", "algebraic")]
    if ansatz is None and _is_identity(unknown):
        cases = list(_near_identity(unknown))
    free = len(directions) - len(tangent.pivots)
    reason = (
        rf"Up to scale, \(R'(0)\) lies in a space of dimension {free}, "
        rf"and \(R(u) - R(0)\) in one of dimension {len(space)}."
    )
    return Move("initial relations", reason, cases + pivoting.special_cases(system))


def _directions(system: System, ansatz: Ansatz | None) -> list[Matrix]:
    """A basis of the matrices that the ansatz allows.

    Near a unipotent seed the relations are commutators, which are short if 1 is a basis element.
    """
    ring, seed = system.ring, system.seed
    size = side(seed)
    n = side(range(size))
    allowed = {
        i * size + j for i, j in product(range(size), repeat=2) if not ansatz or ansatz.allows(i, j)
    }

    def unit(length: int, *places: int) -> Matrix:
        return [ring.one if k in places else ring.zero for k in range(length)]

    if seed[0] and all(entry == seed[0] for entry in seed[:: size + 1]):
        local = [unit(size, *range(0, size, n + 1)), *(unit(size, k) for k in range(1, size))]
        products = (kronecker(a, b) for a, b in product(local, repeat=2))
        basis = [m for m in products if all(k in allowed for k, entry in enumerate(m) if entry)]
        if len(basis) == len(allowed):
            return basis
    return [unit(size * size, k) for k in sorted(allowed)]


def _fix_scale(pivoting: Pivoting, directions: list[Matrix]) -> None:
    """Hold one entry of R(u) at its non-zero value in the seed: drop the direction that has it."""
    system = pivoting.system
    owners = {}
    for k, entry in enumerate(system.seed):
        holders = [direction for direction in directions if direction[k]]
        if system.reduce(entry) and len(holders) == 1:
            owners[k] = holders[0]
    pivoting.assume_one_of([system.reduce(system.seed[k]) for k in owners])
    directions.remove(
        next(d for k, d in owners.items() if system.is_nonzero(system.reduce(system.seed[k])))
    )


def _combination(system: System, directions: list[Matrix], weights: dict[int, Poly]) -> Matrix:
    matrix = [system.ring.zero] * len(system.seed)
    for i, weight in weights.items():
        for k, entry in enumerate(directions[i]):
            if entry:
                matrix[k] = matrix[k] + weight * entry
    return matrix


def _general(system: System, space: dict[int, Row], kind: str) -> dict[int, Poly]:
    """The coordinates of a general element of the space, in unknowns of that kind."""
    ring = system.ring
    weights: dict[int, Poly] = {}
    for number, vector in enumerate(space.values(), 1):
        for i, entry in vector.items():
            weights[i] = weights.get(i, ring.zero) + entry * ring.gens[f"{kind}{number}"]
    return weights


def _linear_part(system: System, directions: list[Matrix]) -> dict[tuple[int, int, int], Row]:
    ring, s = system.ring, system.seed
    y = _combination(
        system, directions, {i: ring.gens[f"x{i + 1}"] for i in range(len(directions))}
    )
    sides = (yang_baxter((y, s, s), (s, y, s)), yang_baxter((s, y, s), (s, s, y)))
    return {
        (k, *place): {
            int(n[1:]) - 1: poly.derivative(n) for n in ring.variables(poly) if n[0] == "x"
        }
        for k, entries in enumerate(sides)
        for place, entry in entries.items()
        if (poly := ring.reduce(entry))
    }


def _closure(
    pivoting: Pivoting,
    directions: list[Matrix],
    linear: dict[tuple[int, int, int], Row],
    echelon: Echelon[int],
) -> dict[int, Row]:
    """A space W, defined by relations ℓ(y) + q(y, y) = 0 in each of which q vanishes on W.

    Then ℓ(y) = M(y)·ℓ(y) with M(0) = 0, so ℓ(y) = 0 near u = 0: every solution stays in S + W.
    """
    system, ring = pivoting.system, pivoting.system.ring
    while True:
        space = echelon.kernel(range(len(directions)))
        y = _combination(system, directions, _general(system, space, "x"))
        rows: dict[tuple[int, int, int], dict] = {key: dict(row) for key, row in linear.items()}
        monomials = set()
        for k, triple in enumerate([(y, y, system.seed), (system.seed, y, y)]):
            for place, entry in yang_baxter(triple).items():
                terms = ring.collect(system.reduce(entry))
                rows.setdefault((k, *place), {}).update(terms)
                monomials.update(terms)
        if not monomials:
            return space
        mixed = Echelon(ring, rows.values(), pivoting.budget, system.unit_part)
        mixed.sweep(sorted(monomials), system.is_nonzero, full=False)
        mixed.sweep(sorted(monomials), full=False)
        smaller = pivoting.echelon(mixed.rest)
        if len(smaller.pivots) == len(echelon.pivots):
            return space
        echelon = smaller


def _unknown_matrix(system: System, directions: list[Matrix], space: dict[int, Row]) -> System:
    """R(u) = S + Σ (xᵢ(u) − xᵢ(0))·wᵢ, with xᵢ(0) chosen so that entries are short."""
    ring, system = system.ring, system.copy()
    vectors = [_combination(system, directions, vector) for vector in space.values()]
    y = _combination(system, directions, _general(system, space, "x"))
    system.matrix = [a + b for a, b in zip(system.seed, y, strict=True)]
    system.tangent = _combination(system, directions, _general(system, space, "h"))
    for number, (free, vector) in enumerate(zip(space, vectors, strict=True), 1):
        name, place = f"x{number}", next(k for k, e in enumerate(directions[free]) if e)
        offset = system.matrix[place].subs(
            dict.fromkeys((f"x{k + 1}" for k in range(len(space))), 0)
        )
        start = (
            ring.ratio(offset, vector[place])
            if system.is_nonzero(vector[place])
            else ring.ratio(ring.zero)
        )
        shifted = ring.ratio(ring.gens[name] * start.bottom - start.top, start.bottom)
        system.matrix = ring.substitute(system.matrix, name, shifted)
        system.start[name] = start
        system.start[f"d{number}"] = ring.ratio(ring.gens[f"h{number}"])
    system.impose(*algebraic(system.matrix, system.seed))
    return system


def _is_identity(system: System) -> bool:
    return side(system.seed) == 4 and system.seed == [
        system.seed[0] * (k % 5 == 0) for k in range(16)
    ]


def _near_identity(system: System) -> Iterator[Case]:
    """Spend the freedom of basis that the 4×4 identity leaves.

    The first non-zero Taylor coefficient of R − 1 lies in 𝔞 ⊗ 𝔞 for a commutative algebra 𝔞,
    which is conjugate to ⟨1, σᶻ⟩ or ⟨1, σ⁺⟩. If H = 0, all of R(u) lies there.
    """
    ring = system.ring
    o, i = ring.zero, ring.one
    functions = [name for name in system.start if name[0] == "x"]
    for name, a in ((r"\sigma^z", [i, o, o, -i]), (r"\sigma^+", [o, i, o, o])):
        sides = (kronecker(a, [i, o, o, i]), kronecker([i, o, o, i], a))
        slopes = {x: [entry.derivative(x) for entry in system.matrix] for x in functions}
        inside = [
            x
            for x in functions
            if all(multiply(slopes[x], b) == multiply(b, slopes[x]) for b in sides)
        ]
        outside = [x for x in functions if x not in inside]
        space = rf"\langle 1, {name} \rangle^{{\otimes 2}}"
        case = system.copy()
        case.impose(*(ring.gens[x] for x in outside))
        yield Case(case, rf"\(R(u) \in {space}\)", "algebraic")
        for k, x in enumerate(inside):
            case = system.copy()
            case.impose(*(ring.gens["h" + y[1:]] for y in outside + inside[:k]))
            case.assume(ring.gens["h" + x[1:]])
            yield Case(case, rf"\(R'(0) \in {space}\), \(h{x[1:]} \ne 0\)", "algebraic")
