"""Matrices that the notation tests expect, and the comparison that they share.

The pastes in these tests are model-written, in the styles of arXiv sources and notebooks.
"""

import sympy
from sympy.core.function import AppliedUndef

from ybe.expressions import loads
from ybe.notation import Options, read


def six_vertex(a, b, c, d="0"):
    return f"{a}, 0, 0, {d}; 0, {b}, {c}, 0; 0, {c}, {b}, 0; {d}, 0, 0, {a}"


XXZ = six_vertex("sinh(u + eta)", "sinh(u)", "sinh(eta)")
XXX = six_vertex("u + eta", "u", "eta")
YANG = six_vertex("u + 1", "u", "1")
BELL = "1, 0, 0, 1; 0, 1, -1, 0; 0, 1, 1, 0; -1, 0, 0, 1"
HECKE = "q, 0, 0, 0; 0, 1, q - 1/q, 0; 0, 0, 1, 0; 0, 0, 0, q"
COUNTING = "1, 2, 3, 4; 5, 6, 7, 8; 9, 10, 11, 12; 13, 14, 15, 16"


def matrix(rows):
    """From "a, b; c, d" in SymPy syntax."""
    cells = [row.split(", ") for row in rows.split("; ")]
    return sympy.ImmutableMatrix([[loads(cell) for cell in row] for row in cells])


def reading(text, **options):
    return read(text, Options.from_json(options))


def assert_equal(found, expected):
    assert found.shape == expected.shape
    for a, b in zip(found, expected, strict=True):
        assert a == b or _agree_at_a_point(a, b), f"{a} is not {b}"


def _agree_at_a_point(a, b):
    pair = sympy.Tuple(a, b)
    for call in sorted(pair.atoms(AppliedUndef), key=str):
        shift = sum(map(ord, call.name))
        pair = pair.replace(call.func, lambda *xs, k=shift: sum(xs) ** 2 + k)
    symbols = sorted(pair.free_symbols, key=str)
    point = {
        x: sympy.Float(0.3, 40) + sympy.Rational(k, 17) + sympy.I / (k + 7)
        for k, x in enumerate(symbols)
    }
    a, b = (complex(side.xreplace(point).evalf(30)) for side in pair)
    return abs(a - b) <= 1e-12 * max(1, abs(b))


def assert_reads(text, rows, **options):
    assert_equal(reading(text, **options).matrix.entries, matrix(rows))


def in_corner(entry, notation):
    """A matrix in that notation with `entry` as its first entry, and zeros."""
    rows = {
        "latex": (r"\begin{pmatrix}", " & ", r" \\ ", r"\end{pmatrix}"),
        "mathematica": ("{{", ", ", "}, {", "}}"),
        "python": ("Matrix([[", ", ", "], [", "]])"),
        "plain": ("[[", ", ", "], [", "]]"),
        "matlab": ("R = [", " ", "; ", "];"),
        "julia": ("using LinearAlgebra\nR = [", " ", "; ", "]"),
        "maple": ("R := Matrix([[", ", ", "], [", "]]);"),
    }
    opening, comma, newline, closing = rows[notation]
    cells = [[entry, "0", "0", "0"], *[["0"] * 4] * 3]
    return opening + newline.join(map(comma.join, cells)) + closing


def assert_entry(entry, notation, expected, **options):
    """Symbols keep their names, since no spectral parameter is asked for."""
    found = reading(in_corner(entry, notation), spectral="none", **options).matrix.entries
    assert_equal(found, sympy.ImmutableMatrix(sympy.diag(loads(expected), 0, 0, 0)))


def table(text):
    """The lines of "what is typed => what it means"."""
    return [tuple(map(str.strip, line.split(" => "))) for line in text.strip().splitlines()]


def pastes(text):
    """The pastes between lines of "-----"."""
    return [paste.strip("\n") for paste in text.split("\n-----\n")]
