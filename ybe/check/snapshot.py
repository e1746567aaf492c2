"""Whether a constant matrix could be a spectral solution R(u) taken at one value of u.

At v = u the equation reads R₁₂ X₁₃ R₂₃ = R₂₃ X₁₃ R₁₂ with X = R(2u), which is linear in X. An
invertible solution X with the zeros of R is evidence, not proof.
"""

from dataclasses import replace

from flint import acb, acb_mat, arb

from ybe.algebra.ranks import pivots
from ybe.check.equation import Equation, Sample
from ybe.check.tensor import embedded, residual_matrix

_UNKNOWNS = 40
_BITS = 512


def looks_like_snapshot(equation: Equation, sample: Sample) -> bool:
    triple, n = equation.triple, equation.triple.dimension
    if len(triple.entries) > _UNKNOWNS or n > 3:
        return False
    start = replace(sample.point, bits=_BITS, known={})
    with start.precision():
        (r,) = equation.standard([{p: start.ball(e) for p, e in triple.entries.items()}])
        first, _, last = embedded([r, {}, r], n)
        columns = []
        for place in r:
            _, unit, _ = embedded([{}, {place: acb(1)}, {}], n)
            columns.append((first * unit * last - last * unit * first).mid().entries())
        x = dict(zip(r, _least_vector(acb_mat(columns).transpose()), strict=True))
        residual = residual_matrix([r, x, r], n).entries()
        scale = max(abs(ball).mid() for ball in r.values()) ** 2
        size = sum(abs(ball.mid()) ** 2 for ball in residual)
        error = sum(ball.rad() ** 2 for ball in residual) + (scale * 1e-40) ** 2
        blur = arb(0, 1e-4)
        rows = [[x.get((i, j), acb(0)) + blur for j in range(n * n)] for i in range(n * n)]
        return size < error and size < (scale * 1e-3) ** 2 and len(pivots(rows)) == n * n


def _least_vector(matrix: acb_mat) -> list[acb]:
    """What the matrix shrinks most, by inverse iteration; its largest entry is about 1."""
    size = matrix.ncols()
    gram = (matrix.conjugate().transpose() * matrix).mid()
    gram += gram.trace() * arb(10) ** -100
    vector = acb_mat(size, 1, [acb(k + 2).sqrt() for k in range(size)])
    for _ in range(2):
        vector = gram.solve(vector, nonstop=True, algorithm="approx").mid()
    largest = max(abs(entry).mid() for entry in vector.entries())
    return [(entry / largest).mid() for entry in vector.entries()]
