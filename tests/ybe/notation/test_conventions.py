"""What papers leave unsaid about names: their arguments, signs, sites and indices."""

import pytest

from tests.ybe.notation.corpus import XXX, XXZ, YANG, assert_reads, reading
from ybe.errors import InputError

WEIGHTS = r"""\begin{pmatrix} a(#)&0&0&0 \\ 0&b(#)&c(#)&0 \\ 0&c(#)&b(#)&0 \\ 0&0&0&a(#)
\end{pmatrix}"""
HECKE = r"\begin{pmatrix} q&0&0&0 \\ 0&1&0&0 \\ 0&q-q^{-1}&1&0 \\ 0&0&0&q \end{pmatrix}"


@pytest.mark.parametrize(
    "weights",
    [
        r"a = \sinh(u+\eta), \quad b = \sinh u, \quad c = \sinh\eta",
        r"a : b : c = \sinh(u+\eta) : \sinh u : \sinh\eta",
    ],
)
def test_a_constant_weight_with_an_argument_is_no_product(weights):
    text = rf"R(u) = {WEIGHTS.replace('#', 'u')}, \quad {weights}"
    assert_reads(text, XXZ)
    assert any("not as a product" in guess.sentence for guess in reading(text).guesses)


def test_a_constant_weight_beside_functions_of_a_difference():
    text = rf"R(u,v) = {WEIGHTS.replace('#', 'u-v')}, \quad a(u) = u+\eta, b(u) = u, c = \eta"
    assert_reads(text, XXX.replace("u", "u - v"))


def test_a_double_sign_defines_two_weights():
    text = r"""R(u) = \begin{pmatrix} a_+&0&0&0 \\ 0&1&c^+(u)&0 \\ 0&c^-(u)&1&0 \\ 0&0&0&a_-
    \end{pmatrix}, \quad a_\pm = \eta \pm u, \quad c^{\pm}(u) = e^{\mp u}"""
    assert_reads(text, "eta + u, 0, 0, 0; 0, 1, exp(-u), 0; 0, exp(u), 1, 0; 0, 0, 0, eta - u")


@pytest.mark.parametrize(
    ("weight", "definition", "diagonal"),
    [
        (r"\omega^{ij}", r"\omega = e^{\pi i/2}", ("I", "-1", "-1", "1")),
        ("f(j)", "f(x) = x + i", ("1 + I", "2 + I", "1 + I", "2 + I")),
        (r"q^{\mathrm{sgn}(i-j)}", r"q \neq 0", ("1", "1/q", "q", "1")),
        ("c_{ij}", "c_{ij} = 2i + j", ("3", "4", "5", "6")),
        ("c_{ij}(u)", "c_{ij}(u) = u + i - j", ("u", "u - 1", "u + 1", "u")),
    ],
)
def test_a_definition_sees_only_its_own_indices(weight, definition, diagonal):
    text = rf"R = \sum_{{i,j=1}}^2 {weight} E_{{ii}} \otimes E_{{jj}}, \quad {definition}"
    assert_reads(text, "{}, 0, 0, 0; 0, {}, 0, 0; 0, 0, {}, 0; 0, 0, 0, {}".format(*diagonal))


@pytest.mark.parametrize(
    "text",
    [
        r"R_{a_1,a_2}(\lambda) = \lambda I_{a_1,a_2} + P_{a_1,a_2}",
        r"R(u) = u + \sum_{a,b=1}^2 e^{ab} \otimes e^{ba}",
        "R = u*np.eye(4) + np.eye(4)[[0, 2, 1, 3]]",
        "R[u_] := u IdentityMatrix[4] + IdentityMatrix[4][[{1, 3, 2, 4}]]",
        r"R_{n,n+1}(u) = u + \mathbb{P}_{n,n+1}",
        r"R_{0j}(u) = u + \frac12 (1 + \sigma_0^z\sigma_j^z) + \sigma_0^+\sigma_j^-"
        r" + \sigma_0^-\sigma_j^+",
        r"R(u) = (u+1) P_+ + (u-1) P_-, \quad P_\pm = \frac12 (1 \pm P)",
        r"R(u) = \sum_{a=0}^3 w_a(u) \sigma^a \otimes \sigma^a,"
        r" w_0 = u + 1/2, w_1 = w_2 = w_3 = 1/2",
    ],
)
def test_operators_on_named_spaces(text):
    assert_reads(text, YANG)


def test_sites_keep_their_order():
    text = r"R = 1 + q \sigma_{j+1}^- \sigma_j^+"
    assert_reads(text, "1, 0, 0, 0; 0, 1, q, 0; 0, 0, 1, 0; 0, 0, 0, 1")


def test_r21_has_its_spaces_exchanged():
    text = rf"R(x) = x R_{{12}} - R_{{21}}^{{-1}}, \quad R_{{12}} = {HECKE}"
    rows = "#, 0, 0, 0; 0, u - 1, q - 1/q, 0; 0, u*(q - 1/q), u - 1, 0; 0, 0, 0, #"
    assert_reads(text, rows.replace("#", "q*u - 1/q"))


@pytest.mark.parametrize(
    ("space", "rows"),
    [
        (1, "q, 0, 0, q - 1/q; 0, 1, 0, 0; 0, 0, 1, 0; 0, 0, 0, q"),
        (2, "q, 0, 0, 0; 0, 1, 0, 0; 0, 0, 1, 0; q - 1/q, 0, 0, q"),
    ],
)
def test_a_partial_transpose(space, rows):
    assert_reads(rf"R = B^{{t_{space}}}, \quad B = {HECKE}", rows)


def test_what_qutip_prints():
    text = """Quantum object: dims=[[2, 2], [2, 2]], shape=(4, 4), type='oper', isherm=False
Qobj data =
[[1.+0.j 0.+0.j 0.+0.j 0.+0.j]
 [0.+0.j 0.+0.j 0.+1.j 0.+0.j]
 [0.+0.j 0.+1.j 0.+0.j 0.+0.j]
 [0.+0.j 0.+0.j 0.+0.j 1.+0.j]]"""
    assert_reads(text, "1, 0, 0, 0; 0, 0, I, 0; 0, I, 0, 0; 0, 0, 0, 1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"R = 1 + \sigma^+ \otimes \sigma^- + \text{h.c.}", "Write those terms out"),
        (r"R = 1 + \sigma^+ \otimes \sigma^- + H.c.", "Write those terms out"),
        (r"R(x) = x P - x^{-1} B^{-1}", "B is not defined"),
    ],
)
def test_an_unknown_operator_is_no_scalar(text, message):
    with pytest.raises(InputError, match=message):
        reading(text)


@pytest.mark.parametrize("text", ["diag(1, w, w, 1), w^3 = 1", "diag(1, x, y, 1), x^2 + y^2 = 1"])
def test_a_symbol_in_a_side_condition_is_a_constant(text):
    matrix = reading(f"R = {text}").matrix
    assert (matrix.spectral, len(matrix.constraints)) == ((), 1)
