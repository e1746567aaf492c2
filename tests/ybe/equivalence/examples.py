"""Matrices for the tests and the benchmark of equivalence, and random disguises for them."""

from random import Random

import sympy

from tests.cases import PAPER
from ybe.algebra import rank
from ybe.expressions import loads
from ybe.matrix import RMatrix, permutation, u

MATRICES = {name: RMatrix.from_rows(case["rows"]) for name, case in PAPER.items()}
CLASSES = {name: MATRICES[name] for name, case in PAPER.items() if "Section" in case["where"]}

_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_FUNCTIONS = "u**2+3*u+2 sin(u)+2 exp(2*u)-u 1/(u+3) sqrt(u+2) log(u+2) cosh(3*u) 1/u h(u)"
_SCALES = "1 -3 exp(u) 1/(1+u**2) cos(u) g(u)"


def matrix(text: str, *constraints: str) -> RMatrix:
    """Rows are parted by semicolons and entries by spaces."""
    return RMatrix.from_rows([row.split() for row in text.split(";")], constraints)


def diagonal(text: str) -> RMatrix:
    return from_entries(sympy.diag(*map(loads, text.split())))


def vertex(a: str, b: str, c: str, d: str = "0") -> RMatrix:
    """The symmetric eight-vertex matrix."""
    return matrix(f"{a} 0 0 {d}; 0 {b} {c} 0; 0 {c} {b} 0; {d} 0 0 {a}")


def from_entries(entries: sympy.Matrix) -> RMatrix:
    return RMatrix(sympy.ImmutableMatrix(entries), (u,) if entries.has(u) else ())


def conjugate(a: RMatrix, k: sympy.Matrix) -> RMatrix:
    """A multiple of (K ⊗ K) A (K ⊗ K)⁻¹."""
    back = k.adjugate()
    left, right = sympy.kronecker_product(k, k), sympy.kronecker_product(back, back)
    return from_entries(left * a.entries * right)


def member(family: RMatrix, random: Random) -> RMatrix:
    """With distinct primes for the constants, and unrelated concrete functions."""
    values = [*map(sympy.Integer, random.sample(_PRIMES, len(family.parameters)))]
    values += map(loads, random.sample(_FUNCTIONS.split(), len(family.functions)))
    rules = dict(zip((*family.parameters, *family.functions), values, strict=True))
    return from_entries(family.entries.xreplace(rules))


def disguise(a: RMatrix, random: Random) -> RMatrix:
    """Under random discrete maps, a scalar function and a K: dense for 4×4, else monomial."""
    entries, n = a.entries, a.dimension
    if random.random() < 0.5 and n == 2 and rank(a) == a.size:
        entries = entries.adjugate(method="laplace")
    if random.random() < 0.5:
        entries = entries.T
    if random.random() < 0.5:
        entries = permutation(n) * entries * permutation(n)
    entries *= loads(random.choice(_SCALES.split()))
    return conjugate(from_entries(entries), _basis(n, random))


def _basis(n: int, random: Random) -> sympy.Matrix:
    while True:
        k = sympy.Matrix(n, n, lambda i, j: random.choice((-3, -2, -1, 1, 2, 3, 5)))
        if n > 2:
            return sympy.diag(*k.row(0)).permute(random.sample(range(n), n))
        if k.det():
            return k
