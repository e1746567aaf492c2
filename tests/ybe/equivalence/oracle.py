"""What a witness claims, evaluated in plain SymPy at one point, with none of the product's code."""

import sympy
from sympy.core.function import AppliedUndef

from ybe.matrix import permutation


def holds(witness, a, family):
    left = sympy.Matrix(a.entries)
    right = sympy.Matrix(family.entries)
    if witness.factor != 1:
        right = (right * witness.factor).applyfunc(sympy.cancel)
    right = witness.scale * right.xreplace(dict(witness.substitution))
    parts = sympy.Tuple(*left, *right, *witness.K)
    unknowns = sorted(parts.atoms(AppliedUndef) | parts.free_symbols, key=str)
    point = {x: sympy.Rational(5 + 3 * i, 47) for i, x in enumerate(unknowns)}
    left, right, k = (m.xreplace(point).evalf(40).expand() for m in (left, right, witness.K))
    if witness.maps.transpose:
        left = left.T
    if witness.maps.exchange:
        left = permutation(a.dimension) * left * permutation(a.dimension)
    kk = sympy.kronecker_product(k, k)
    first, second = (kk, left * kk * right) if witness.maps.inverse else (left * kk, kk * right)
    size = max(abs(x) for x in first.expand())
    error = max(abs(x) for x in (first - second).expand())
    return abs(k.det()) > 1e-20 and error < 1e-25 * size
