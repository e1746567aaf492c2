import pickle

import pytest
import sympy

from tests.cases import PAPER, PASTES
from ybe.errors import InputError
from ybe.expressions import dumps, loads
from ybe.jacobi import cn, dn, sn
from ybe.matrix import RMatrix, permutation

CASES = PAPER | PASTES


@pytest.mark.parametrize("name", CASES)
def test_json_and_pickle_round_trip(name):
    matrix = RMatrix.from_rows(CASES[name]["rows"])
    assert RMatrix.from_json(matrix.to_json()).to_json() == matrix.to_json()
    assert pickle.loads(pickle.dumps(matrix)).to_json() == matrix.to_json()


@pytest.mark.parametrize("name", ["gamma", "lambda", "S", "N", "E", "I", "beta", "gamma_", "sn"])
def test_reserved_names_stay_symbols(name):
    expr = sympy.Symbol(name) + 1
    assert loads(dumps(expr)) == expr
    assert len(sympy.sympify(dumps(expr)).free_symbols) == 1


@pytest.mark.parametrize("text", ["().__class__", "f('x')", "[1]", "x if y else z", "", "sin()"])
def test_only_expressions_load(text):
    with pytest.raises(InputError):
        loads(text)


@pytest.mark.parametrize("shape", [(4, 3), (3, 3), (1, 1)])
def test_size_must_be_a_square(shape):
    with pytest.raises(InputError, match="square"):
        RMatrix(sympy.ImmutableMatrix.zeros(*shape))


def test_permutation_exchanges_factors():
    a, b = sympy.Matrix([1, 2, 3]), sympy.Matrix([5, 7, 11])
    assert permutation(3) * sympy.kronecker_product(a, b) == sympy.kronecker_product(b, a)


def test_jacobi_values_and_derivative():
    z, m = sympy.symbols("z m")
    point = {z: sympy.Rational(2, 5), m: sympy.Rational(1, 3)}
    assert abs((dn(z, m) ** 2 + m * sn(z, m) ** 2).subs(point).evalf(30) - 1) < 1e-25
    assert sn(z, m).diff(z) == cn(z, m) * dn(z, m)


@pytest.mark.parametrize("function", [sn, cn, dn])
@pytest.mark.parametrize("m", [0, 1])
def test_jacobi_degenerates_to_its_limit(function, m):
    z, near = sympy.Rational(2, 5), m + sympy.Rational(1, 10**12)
    assert not function(z, m).has(function)
    assert abs((function(z, m) - function(z, near)).evalf(30)) < 1e-10
