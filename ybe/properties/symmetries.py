"""Symmetries in the basis in which the matrix is written."""

from collections.abc import Callable

import sympy

from ybe.matrix import permutation
from ybe.properties.decide import Judge

# The sentence's words for each, and its equation.
SYMMETRIES = {
    "parity": ("exchange of the two spaces (P)", r"R_{21} = R_{12}"),
    "transposition": ("transposition (T)", r"R^{\mathsf T} = R"),
    "parity-transposition": ("P and T together", r"R_{21}^{\mathsf T} = R_{12}"),
    "reversal": ("reversal of the basis of V (C)", r"(C \otimes C)\, R\, (C \otimes C) = R"),
    "general-linear": ("every change of basis", r"[R,\, g \otimes g] = 0"),
    "diagonal": ("every diagonal change of basis", r"[R,\, D \otimes D] = 0"),
    "spin": ("rotation about the z axis", r"[R,\, S^z \otimes 1 + 1 \otimes S^z] = 0"),
    "cyclic": ("the clock matrix Z", r"[R,\, Z \otimes Z] = 0"),
}


def exchanged(entries: sympy.ImmutableMatrix, dimension: int) -> sympy.ImmutableMatrix:
    """R₂₁ = P R P."""
    order = [i % dimension * dimension + i // dimension for i in range(entries.rows)]
    return entries.extract(order, order)


def symmetries(judge: Judge) -> tuple[str, ...]:
    """The keys of those that hold. Of the last four, each of which implies the next, the first."""
    r, n = judge.matrix.entries, judge.matrix.dimension
    flipped = exchanged(r, n)
    images = {
        "parity": flipped,
        "transposition": r.T,
        "parity-transposition": flipped.T,
        "reversal": r[::-1, ::-1],
    }
    discrete = [key for key, image in images.items() if judge.vanish(r - image)]

    def violations(charge: Callable[[int, int], object]) -> list[sympy.Expr]:
        places = r.todok().items()
        return [x for (i, j), x in places if charge(*divmod(i, n)) != charge(*divmod(j, n))]

    continuous = {
        "general-linear": r - r[1, 1] * sympy.eye(n * n) - r[1, n] * permutation(n),
        "diagonal": violations(lambda a, b: {a, b}),
        "spin": violations(lambda a, b: a + b),
        "cyclic": violations(lambda a, b: (a + b) % n),
    }
    widest = next((key for key, rest in continuous.items() if judge.vanish(rest)), None)
    return (*discrete, widest) if widest else tuple(discrete)
