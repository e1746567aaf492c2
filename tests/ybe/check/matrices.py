"""Matrices for the checker's tests, and the equations written out in the slow obvious way."""

from dataclasses import replace

import sympy

from tests.cases import PAPER, PASTES
from ybe.expressions import loads
from ybe.matrix import Precision, RMatrix, permutation, u, v

w = sympy.Symbol("w")


def case(name):
    matrix = RMatrix.from_rows((PAPER | PASTES)[name]["rows"])
    return replace(matrix, spectral=(u, v)) if matrix.entries.has(v) else matrix


def grid(*rows):
    return RMatrix.from_rows(row.split(";") for row in rows)


def six_vertex(a, b, c):
    return grid(f"{a};0;0;0", f"0;{b};{c};0", f"0;{c};{b};0", f"0;0;0;{a}")


def hecke(q, x):
    """A constant braid solution exactly when x = q - 1/q."""
    return grid(f"{q};0;0;0", f"0;{x};1;0", "0;1;0;0", f"0;0;0;{q}")


def yang(f="u", dimension=2):
    """An additive solution exactly when f is additive."""
    entries = sympy.eye(dimension**2) * loads(f) + permutation(dimension)
    return RMatrix(sympy.ImmutableMatrix(entries), (u,))


def signs(parities):
    return sympy.diag(*((-1) ** (a * b) for a in parities for b in parities))


def graded_yang(parities):
    n = len(parities)
    entries = u * sympy.eye(n * n) + signs(parities) * permutation(n)
    return RMatrix(sympy.ImmutableMatrix(entries), (u,))


def izergin_korepin():
    weights = {
        "a": "sinh(u - 3*eta) - sinh(5*eta) + sinh(3*eta) + sinh(eta)",
        "b": "sinh(u - 3*eta) + sinh(3*eta)",
        "c": "sinh(u - 5*eta) + sinh(eta)",
        "d": "sinh(u - eta) + sinh(eta)",
        "e": "-2*exp(-u/2)*sinh(2*eta)*cosh(u/2 - 3*eta)",
        "E": "-2*exp(u/2)*sinh(2*eta)*cosh(u/2 - 3*eta)",
        "f": "-2*exp(-u + 2*eta)*sinh(eta)*sinh(2*eta) - exp(-eta)*sinh(4*eta)",
        "F": "2*exp(u - 2*eta)*sinh(eta)*sinh(2*eta) - exp(eta)*sinh(4*eta)",
        "g": "2*exp(-u/2 + 2*eta)*sinh(u/2)*sinh(2*eta)",
        "G": "-2*exp(u/2 - 2*eta)*sinh(u/2)*sinh(2*eta)",
        ".": "0",
    }
    rows = (
        "c........ .b.e..... ..d.g.f.. .E.b..... ..G.a.g.. .....b.e. ..F.G.d.. .....E.b. ........c"
    )
    return RMatrix.from_rows([weights[letter] for letter in row] for row in rows.split())


def belavin(n):
    """Belavin's matrix in its rational limit: u + P, with P as a sum over clock and shift."""
    clock = sympy.diag(*(sympy.exp(2 * sympy.pi * sympy.I * k / n) for k in range(n)))
    shift = sympy.Matrix(n, n, lambda i, j: int(j == (i + 1) % n))
    entries = n * u * sympy.eye(n * n)
    for a in range(n):
        for b in range(n):
            entries += sympy.kronecker_product(clock**a * shift**b, shift.T**b * clock**-a)
    return RMatrix(sympy.ImmutableMatrix(entries), (u,))


def at(matrix, **values):
    values = {loads(name): loads(value) for name, value in values.items()}
    return replace(matrix, entries=matrix.entries.xreplace(values))


def with_entry(matrix, place, text):
    entries = matrix.entries.as_mutable()
    entries[place] = loads(text)
    return replace(matrix, entries=entries.as_immutable())


def given_that(matrix, *constraints, nonzero=()):
    constraints, nonzero = (tuple(map(loads, texts)) for texts in (constraints, nonzero))
    return replace(matrix, constraints=constraints, nonzero=nonzero)


def dense(matrix, k=None):
    n = matrix.dimension
    k = k or sympy.Matrix(n, n, lambda i, j: (i * i + 3 * j + i * j * j + 1) % 7 + 3 * (i == j))
    left, right = (sympy.kronecker_product(factor, factor) for factor in (k, k.inv()))
    return replace(matrix, entries=sympy.ImmutableMatrix(left * matrix.entries * right))


def printed(matrix, digits):
    """A matrix of numbers as a program prints it, to so many significant digits."""

    def rounded(number):
        real, imaginary = (
            f"{float(part):.{digits - 1}e}" for part in number.evalf(30).as_real_imag()
        )
        return loads(real) + sympy.I * loads(imaginary)

    return replace(
        matrix, entries=matrix.entries.applyfunc(rounded), precision=Precision(digits, 400)
    )


def plain_residual(matrix, form, parities=None, point=None):
    """The left side minus the right, symbolic or with 50 digits at a point."""
    kind, dependence = form.split("-", 1)
    first, second, third = (
        matrix.entries.xreplace(dict(zip((u, v), arguments, strict=False)))
        for arguments in {
            "constant": [(), (), ()],
            "additive": [(u,), (u + v,), (v,)],
            "multiplicative": [(u,), (u * v,), (v,)],
            "two-parameter": [(u, v), (u, w), (v, w)],
        }[dependence]
    )
    if point is not None:
        first, second, third = (m.subs(point).evalf(50) for m in (first, second, third))
    one = sympy.eye(matrix.dimension)

    def left(m):
        return sympy.kronecker_product(m, one)

    def right(m):
        return sympy.kronecker_product(one, m)

    if kind == "braid":
        return right(first) * left(second) * right(third) - left(third) * right(second) * left(
            first
        )
    exchange = right(signs(parities or [0] * matrix.dimension) * permutation(matrix.dimension))
    middle = exchange * left(second) * exchange
    return left(first) * middle * right(third) - right(third) * middle * left(first)


def holds_plainly(matrix, form, parities=None):
    symbols = (u, v, w, *matrix.parameters)
    point = {symbol: sympy.Rational(7 + 3 * k * k, 41 + 17 * k) for k, symbol in enumerate(symbols)}
    return all(abs(x.expand()) < 1e-35 for x in plain_residual(matrix, form, parities, point))
