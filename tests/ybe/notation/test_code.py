"""Whole pastes from notebooks and scripts."""
# ruff: noqa: E501  (pastes keep their own lines)

import pytest

from tests.ybe.notation.corpus import COUNTING, XXX, XXZ, YANG, assert_reads, pastes, reading

XXZ_PASTES = r"""
In[1]:= a[u_] := Sinh[u + \[Eta]]; b[u_] := Sinh[u]; c = Sinh[\[Eta]];

In[2]:= R[u_] = {{a[u], 0, 0, 0}, {0, b[u], c, 0}, {0, c, b[u], 0}, {0, 0, 0, a[u]}};

In[3]:= R[u] // MatrixForm
-----
Out[7]//MatrixForm= {{Sinh[u + η], 0, 0, 0}, {0, Sinh[u], Sinh[η], 0}, {0,
  Sinh[η], Sinh[u], 0}, {0, 0, 0, Sinh[u +
    η]}}
-----
ClearAll["Global`*"]
(* the six-vertex model *)
R[u_, \[Eta]_] := Module[{a = Sinh[u + \[Eta]], b, c},
  b = Sinh[u]; c = Sinh[\[Eta]];
  {{a, 0, 0, 0}, {0, b, c, 0}, {0, c, b, 0}, {0, 0, 0, a}}]
-----
rules = {a -> Sinh[u + eta], b -> Sinh[u], c -> Sinh[eta]};
MatrixForm[{{a, 0, 0, 0}, {0, b, c, 0}, {0, c, b, 0}, {0, 0, 0, a}} /. rules]
-----
R = SparseArray[{{1, 1} -> a, {4, 4} -> a, {2, 2} -> b, {3, 3} -> b, {2, 3} -> c, {3, 2} -> c}, {4, 4}] //. {a -> Sinh[x + eta], x -> u, b -> Sinh[u], c -> Sinh[eta]} // Normal
-----
R[u_?NumericQ] := ( {
    {Sinh[u + \[Eta]], 0, 0, 0},
    {0, Sinh[u], Sinh[\[Eta]], 0},
    {0, Sinh[\[Eta]], Sinh[u], 0},
    {0, 0, 0, Sinh[u + \[Eta]]}
   } );
-----
import sympy as sp
from sympy import (Matrix,
                   sinh)
sp.init_printing()

u, eta = sp.symbols('u eta', real=True)  # the rapidity, \eta
a, b, c = sinh(u + eta), sinh(u), sinh(eta)
R = Matrix([[a, 0, 0, 0],
            [0, b, c, 0],
            [0, c, b, 0],
            [0, 0, 0, a]])
print("R =", R)
sp.pprint(R)
-----
import numpy as np

def r_matrix(u: float, eta: complex) -> np.ndarray:
    '''The six-vertex R-matrix: R(u) = {a, b, c}.'''
    a = np.sinh(u + eta)
    b, c = np.sinh(u), np.sinh(eta)
    return np.array([
        [a, 0, 0, 0],
        [0, b, c, 0],
        [0, c, b, 0],
        [0, 0, 0, a],
    ], dtype=np.complex128)

print(r_matrix(0.3, 0.5))
-----
import numpy as np

def _weights(x, eta):
    return np.sinh(x + eta), np.sinh(x), np.sinh(eta)

def xxz_R(u, eta):
    a, b, c = _weights(u, eta)
    R = np.array([[a, 0, 0, 0], [0, b, c, 0], [0, c, b, 0], [0, 0, 0, a]], dtype=float)
    return R

def test(eta, tolerance=1e-12):
    for u in np.linspace(0, 1, 5):
        square = xxz_R(u, eta) @ xxz_R(-u, eta)
        if abs(square[1, 2]) > tolerance:
            return False
    print(f"unitary at {eta:.2f}")
    return True

if __name__ == "__main__":
    test(0.3)
-----
R = {{a[u + eta], 0, 0, 0}, {0, a[u], a[eta], 0}, {0, a[eta], a[u], 0}, {0, 0, 0, a[u + eta]}} /. a[x_] :> Sinh[x];
R12 = KroneckerProduct[R, IdentityMatrix[2]]; R23 = KroneckerProduct[IdentityMatrix[2], R];
R12 . R23 == R23 . R12
-----
R = lambda x, eta: np.array([[sinh(x+eta),0,0,0],[0,sinh(x),sinh(eta),0],[0,sinh(eta),sinh(x),0],[0,0,0,sinh(x+eta)]])
-----
def R(u):
    M = np.zeros((4, 4), dtype=complex)
    M[0, 0] = M[3, 3] = np.sinh(u + eta)
    M[1][1] = M[-2, -2] = np.sinh(u)
    M[1, 2] = M[2, 1] = np.sinh(eta) / 2
    M[1, 2] *= 2
    M[2, 1] += np.sinh(eta) / 2
    return M
-----
>>> R = Matrix(4, 4, [a, 0, 0, 0, 0, b, c, 0, 0, c, b, 0, 0, 0, 0, a])
>>> R = R.subs({a: sinh(u + eta), b: sinh(u)}).subs(c, sinh(eta))
>>> R
-----
sage: var('u eta')
sage: R = matrix(SR, 4, 4, [sinh(u+eta),0,0,0, 0,sinh(u),sinh(eta),0, 0,sinh(eta),sinh(u),0, 0,0,0,sinh(u+eta)])
-----
```python
R = Matrix([[sinh(u + eta), 0, 0, 0], [0, sinh(u), sinh(eta), 0], \
            [0, sinh(eta), sinh(u), 0], [0, 0, 0, sinh(u + eta)]])
```
-----
clear all; clc;
syms u eta real  % the parameters
a = sinh(u + eta); b = sinh(u); c = sinh(eta);
R = [a 0 0 0
     0 b c ...
     0
     0 c b 0
     0 0 0 a];
-----
function R = Rmat(u, eta)
  R = zeros(4);
  R(1,1) = sinh(u+eta); R(4,4) = R(1,1);
  R(2,2) = sinh(u); R(3,3) = sinh(u);
  R(2,3) = sinh(eta); R(3,2) = sinh(eta);
end
-----
a = @(u) sinh(u + eta);
R = @(u) [a(u), 0, 0, 0; 0, sinh(u), sinh(eta), 0; 0, sinh(eta), sinh(u), 0; 0, 0, 0, a(u)];
-----
using LinearAlgebra, Symbolics
@variables u η
function R(u, η)
    a, b, c = sinh(u + η), sinh(u), sinh(η)
    return [a 0 0 0
            0 b c 0
            0 c b 0
            0 0 0 a]
end
-----
restart: with(LinearAlgebra):
a := sinh(u + eta): b := sinh(u): c := sinh(eta):
R := <<a | 0 | 0 | 0>, <0 | b | c | 0>, <0 | c | b | 0>, <0 | 0 | 0 | a>>;
-----
R := u -> Matrix([[sinh(u+eta), 0, 0, 0], [0, sinh(u), sinh(eta), 0], [0, sinh(eta), sinh(u), 0], [0, 0, 0, sinh(u+eta)]]);
-----
The six-vertex R-matrix is
R(u) = [[a, 0, 0, 0], [0, b, c, 0], [0, c, b, 0], [0, 0, 0, a]]
where a = sinh(u + η), b = sinh u and c = sinh η.
-----
[["sinh(u + eta)", "0", "0", "0"], ["0", "sinh(u)", "sinh(eta)", "0"], ["0", "sinh(eta)", "sinh(u)", "0"], ["0", "0", "0", "sinh(u + eta)"]]
-----
{"entries": [["sinh(u + eta)", 0, 0, 0], [0, "sinh(u)", "sinh(eta)", 0], [0, "sinh(eta)", "sinh(u)", 0], [0, 0, 0, "sinh(u + eta)"]], "rank": 4}
"""

XXX_PASTES = r"""
R[u_] := u IdentityMatrix[4] + \[Eta]/2 Sum[KroneckerProduct[PauliMatrix[i], PauliMatrix[i]], {i, 0, 3}]
-----
P = {{1, 0, 0, 0}, {0, 0, 1, 0}, {0, 1, 0, 0}, {0, 0, 0, 1}};
R[u_] := (eta IdentityMatrix[4] + u P) . P
-----
e[i_, j_] := Table[KroneckerDelta[i, k] KroneckerDelta[j, l], {k, 2}, {l, 2}]
R = u DiagonalMatrix[{1, 1, 1, 1}] + eta Sum[KroneckerProduct[e[i, j], e[j, i]], {i, 2}, {j, 2}]
-----
ArrayFlatten[{{{{u + eta, 0}, {0, u}}, {{0, 0}, {eta, 0}}}, {{{0, eta}, {0, 0}}, {{u, 0}, {0, u + eta}}}}]
-----
import numpy as np
I = np.eye(2)
sx = np.array([[0, 1], [1, 0]])
sy = np.array([[0, -1j], [1j, 0]])
sz = np.diag([1, -1])
P = 0.5 * sum(np.kron(s, s) for s in [I, sx, sy, sz])
def R(u):
    return u * np.kron(I, I) + eta * P
R12 = np.kron(R(u), I)
R23 = np.kron(I, R(v))
np.allclose(R12 @ R23, R23 @ R12)
-----
from sympy import *
from sympy.physics.quantum import TensorProduct
u, eta = symbols("u eta")
E = Matrix([[0, 1], [0, 0]])
R = diag(u + eta, u, u, u + eta) + eta*(TensorProduct(E, E.T) + TensorProduct(E.T, E))
-----
P = [1 0 0 0; 0 0 1 0; 0 1 0 0; 0 0 0 1];
R = u*eye(4) + eta*P';
-----
A = [u+eta 0; 0 u]; B = [0 0; eta 0]; D = diag([u, u+eta]);
R = [A B; B.' D]
-----
using LinearAlgebra
P = [1 0 0 0; 0 0 1 0; 0 1 0 0; 0 0 0 1]
R(u) = u*I + η*P
-----
R(u) = u·𝟙 + ηP
-----
R(u) = uI + ηP
-----
Ř(λ) = (λ + η/2) I⊗I + (η/2)(σx⊗σx + σy⊗σy + σz⊗σz)
-----
Rmat = eye(4)*u
Rmat[0, 0] = Rmat[3, 3] = u + eta
Rmat[1, 2] = Rmat[2, 1] = eta
-----
half = sym('1/2');
R = 2*half*[u+eta 0 0 0; 0 u eta 0; 0 eta u 0; 0 0 0 u+eta];
-----
u + eta*P
-----
The matrix is u*I + eta*P where P is the permutation.
"""

COUNTING_PASTES = """
np.array([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]).reshape(4, 4)
-----
Partition[Range[16], 4]
-----
R = reshape([1 5 9 13 2 6 10 14 3 7 11 15 4 8 12 16], 4, 4);
-----
Matrix(4, 4, lambda i, j: 4*i + j + 1)
-----
R := Matrix(4, 4, (i, j) -> 4*i + j - 4);
-----
R := <<1, 5, 9, 13> | <2, 6, 10, 14> | <3, 7, 11, 15> | <4, 8, 12, 16>>;
-----
R := <1, 2, 3, 4; 5, 6, 7, 8; 9, 10, 11, 12; 13, 14, 15, 16>;
-----
((1, 2, 3, 4), (5, 6, 7, 8), (9, 10, 11, 12), (13, 14, 15, 16))
-----
matrix([1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12], [13, 14, 15, 16])
-----
K.<q> = QQ[]
R = matrix(K, [[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12], [13, 14, 15, 16]])
-----
np.array([[4*i + j + 1 for j in range(4)] for i in range(4)])
-----
[1, 2, 3, 4
 5, 6, 7, 8
 9, 10, 11, 12
 13, 14, 15, 16]
-----
[[1 2 3 4]; [5 6 7 8]; [9 10 11 12]; [13 14 15 16]]
-----
np.matrix('1 2 3 4; 5 6 7 8; 9 10 11 12; 13 14 15 16')
"""


def numbered(text):
    return pytest.mark.parametrize("text", pastes(text), ids=range(len(pastes(text))))


@numbered(XXZ_PASTES)
def test_the_xxz_matrix_as_programs_define_it(text):
    assert_reads(text, XXZ)


@numbered(XXX_PASTES)
def test_the_xxx_matrix_from_operators(text):
    assert_reads(text, XXX)


@numbered(COUNTING_PASTES)
def test_rows_and_columns_are_not_exchanged(text):
    assert_reads(text, COUNTING)


def test_a_space_before_a_sign_starts_an_entry_in_matlab():
    text = "[1 -2 +3 - 4 5; a -b a - b a-b; 0 0 0 0; sin(u) (u) -(u) 1]"
    assert_reads(text, "1, -2, -1, 5; a, -b, a - b, a - b; 0, 0, 0, 0; sin(u), u, -u, 1")


def test_im_before_a_bracketed_entry_is_still_the_imaginary_unit():
    assert_reads(
        "[im (u) 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 im]", "I, u, 0, 0; 0, 1, 0, 0; 0, 0, 1, 0; 0, 0, 0, I"
    )


def test_statements_of_a_program_run_in_order():
    text = "a = u\nb = a\na = a + 1\nR = Matrix([[a,0,0,0],[0,b,1,0],[0,1,b,0],[0,0,0,a]])\na = 0"
    assert_reads(text, YANG)


def test_declared_symbols_are_never_constants():
    text = "e, i, I = symbols('e i I')\nR = diag(e**u, i, I, 1)"
    assert [str(symbol) for symbol in reading(text).matrix.parameters] == ["I", "e", "i"]


def test_a_default_argument_keeps_its_value():
    assert_reads("def R(u, eta=1):\n    return u*eye(4) + eta*P", YANG)
