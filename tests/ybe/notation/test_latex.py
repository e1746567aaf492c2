"""Whole pastes from the sources of papers."""
# ruff: noqa: E501  (pastes keep their own lines)

import pytest

from tests.ybe.notation.corpus import (
    BELL,
    HECKE,
    XXX,
    XXZ,
    assert_reads,
    pastes,
    six_vertex,
)

ABC = r"a & 0 & 0 & 0 \\ 0 & b & c & 0 \\ 0 & c & b & 0 \\ 0 & 0 & 0 & a"

XXZ_PASTES = r"""
\begin{equation}\label{eq:R_matrix}
  R_{12}(u) = \left( \begin{array}{cc|cc}  % the six-vertex weights, 50\% of the story
    \sinh(u+\eta) & 0 & 0 & 0 \\[2mm]
    0 & \sinh u & \sinh\eta & 0 \\ \hline
    0 & \sinh\eta & \sinh u & 0 \\[0.5ex]
    0 & 0 & 0 & \sinh(u+\eta)
  \end{array} \right) \, . \tag{2.1}
\end{equation}
-----
$$R(\lambda) = \pmatrix{\sh(\lambda+\eta) & 0 & 0 & 0 \cr 0 & \sh\lambda & \sh\eta & 0 \cr
0 & \sh\eta & \sh\lambda & 0 \cr 0 & 0 & 0 & \sh(\lambda+\eta) \cr}$$
-----
The $R$-matrix of the six-vertex model~\cite{Baxter} is given by
\[ R(u) = \begin{pmatrix} ABC \end{pmatrix}, \]
where $a = \sinh(u+\eta)$, $b = \sinh u$ and $c = \sinh \eta$. Here $\eta$ is the anisotropy.
-----
\begin{align}
R(u) &= \begin{pmatrix} a(u) & & & \\ & b(u) & c(u) & \\ & c(u) & b(u) & \\ & & & a(u) \end{pmatrix}, \nonumber \\
a(u) &= \sinh(u+\eta), & b(u) &= \sinh u, & c(u) &= \sinh\eta .
\end{align}
-----
\begin{eqnarray}
a(x) &=& \sinh(x+\eta) \\
b(x) &=& \sinh(x) \\
c &=& \sinh(\eta)
\end{eqnarray}
\begin{equation*}
R(u) = \begin{bmatrix} a(u) & 0 & 0 & 0 \\ 0 & b(u) & c & 0 \\ 0 & c & b(u) & 0 \\ 0 & 0 & 0 & a(u) \end{bmatrix}
\end{equation*}
-----
R(u) = \begin{pmatrix} ABC \end{pmatrix}
a = \sinh(u+\eta)
b = \sinh u
c = \sinh\eta
-----
R = \begin{pmatrix} ABC \end{pmatrix} \quad \text{with} \quad a(u) = \sinh(u+\eta), \; b(u) = \sinh u, \; c(u) = \sinh\eta
-----
R = \begin{pmatrix} ABC \end{pmatrix} \quad (a = \sinh(u+\eta) \;\; b = \sinh u \;\; c = \sinh\eta)
-----
a = \sinh(u+\eta), b = \sinh u, c = \sinh\eta
\begin{pmatrix} ABC \end{pmatrix}
-----
R = \begin{pmatrix} ABC \end{pmatrix} \mbox{ where $a = \sinh(u+\eta)$, $b = \sinh u$, $c = \sinh\eta$.}
-----
R = \begin{pmatrix} ABC \end{pmatrix}, \qquad {\rm where} \quad a : b : c = \sinh(u+\eta) : \sinh u : \sinh\eta
-----
R = \begin{pmatrix} ABC \end{pmatrix}, \quad \left\{ \begin{array}{l} a = \sinh(u+\eta) \\ b = \sinh u \\ c = \sinh\eta \end{array} \right.
-----
R = \begin{pmatrix} ABC \end{pmatrix}, \quad \begin{cases} a = \sinh(u+\eta) \\ b = \sinh u \\ c = \sinh\eta \end{cases}
-----
R = \begin{pmatrix} ABC \end{pmatrix}, \quad (a, b, c) = (\sinh(u+\eta), \sinh u, \sinh\eta)
-----
\newcommand{\be}{\begin{equation}} \newcommand{\ee}{\end{equation}}
\newcommand{\s}[1]{\sinh(#1)} \def\la{\lambda} \DeclareMathOperator{\shh}{sh}
\renewcommand{\arraystretch}{1.5} \setlength{\arraycolsep}{2pt}
\be R(\la) = \left[\begin{matrix} \s{\la+\eta} \\ & \s\la & \shh\eta \\ & \s\eta & \s\la \\ &&& \s{\la+\eta} \end{matrix}\right] \ee
-----
R(u) = \begin{pmatrix} [u+\eta] & 0 & 0 & 0 \\ 0 & [u] & [\eta] & 0 \\ 0 & [\eta] & [u] & 0 \\ 0 & 0 & 0 & [u+\eta] \end{pmatrix}, \quad [x] = \sinh x
-----
\sinh(u+\eta) & 0 & 0 & 0 \\
0 & \sinh u & \sinh\eta & 0 \\
0 & \sinh\eta & \sinh u & 0 \\
0 & 0 & 0 & \sinh(u+\eta)
-----
R(u) = \begin{pmatrix} \sinh(u + \frac{\eta}{2}(1 + \sigma^z)) & \sinh\eta\, \sigma^- \\ \sinh\eta\, \sigma^+ & \sinh(u + \frac{\eta}{2}(1 - \sigma^z)) \end{pmatrix}
-----
\begin{equation}
\begin{split}
R(u) = {} & \frac{a+b}{2}\, 1 \otimes 1 + \frac{a-b}{2}\, \sigma^z \otimes \sigma^z \\
& + c \left( \sigma^+ \otimes \sigma^- + \sigma^- \otimes \sigma^+ \right)
\end{split}
\end{equation}
with $a=\sinh(u+\eta)$, $b=\sinh u$, $c=\sinh\eta$.
-----
R(u) = \sinh(u+\eta) \sum_{i=1}^2 e_{ii} \otimes e_{ii} + \sinh u \sum_{i \neq j} e_{ii} \otimes e_{jj} + \sinh\eta \sum_{i \ne j} e_{ij} \otimes e_{ji}
-----
 \left[ \begin {array}{cccc} \sinh \left( u+\eta \right) &0&0&0
\\ \noalign{\medskip}0&\sinh \left( u \right) &\sinh \left( \eta
 \right) &0\\ \noalign{\medskip}0&\sinh \left( \eta \right) &\sinh
 \left( u \right) &0\\ \noalign{\medskip}0&0&0&\sinh \left( u+\eta
 \right) \end {array} \right]
-----
\documentclass[12pt]{article}
\usepackage{amsmath}
\begin{document}
\section{The model}
Let $a=\sinh(u+\eta)$, $b=\sinh u$, $c=\sinh\eta$. Then
\begin{equation} \mathcal{R}(u) := \begin{pmatrix*}[r] ABC \end{pmatrix*}_{12} \end{equation}
\end{document}
""".replace("ABC", ABC)

XXX_PASTES = r"""
R(u) = u + \eta P
-----
R_{12}(u) = u\, \mathbb{I}_{12} + \eta\, \mathcal{P}_{12}
-----
R(\lambda) = \lambda \mathbf{1} + \eta \Pi
-----
R(u) = u \, {\rm Id} \otimes {\rm Id} + \eta P
-----
R(u) = u 1\!\!1 + \eta \mathbb{P}
-----
\check R(u) = P \left( \eta I_4 + u P \right)
-----
R(u) = \left(u + \frac{\eta}{2}\right) I \otimes I + \frac{\eta}{2} \sum_{a=1}^{3} \sigma^a \otimes \sigma^a
-----
R(u) = u + \frac{\eta}{2} \sum_{\alpha=0}^{3} \sigma_\alpha \otimes \sigma_\alpha
-----
R(u) = u + \frac{\eta}{2} \Big( 1 + \sum_{a=x,y,z} \sigma^a_1 \sigma^a_2 \Big)
-----
R(u) = u + \tfrac{\eta}{2} (1 + \vec{\sigma}_1 \cdot \vec{\sigma}_2)
-----
R(u) = u + \frac{\eta}{2} (1 + \sigma_1^x \sigma_2^x + \sigma_1^y \sigma_2^y + \sigma_1^z \sigma_2^z)
-----
R(u) = u + \frac{\eta}{2} (I + X \otimes X + Y \otimes Y + Z \otimes Z)
-----
R(u) = u I + \eta \sum_{i,j} E_{ij} \otimes E_{ji}
-----
R(u) = u I + \eta \sum_{i,j=0}^{1} E_{ij} \otimes E_{ji}
-----
R(u) = \begin{pmatrix} u + \eta (\frac12 + S^z) & \eta S^- \\ \eta S^+ & u + \eta(\frac12 - S^z) \end{pmatrix}
-----
R(u) = u I + \eta P = \begin{pmatrix} u+\eta & 0 & 0 & 0 \\ 0 & u & \eta & 0 \\ 0 & \eta & u & 0 \\ 0 & 0 & 0 & u+\eta \end{pmatrix}
-----
R(u) = (u+\eta) \oplus \begin{pmatrix} u & \eta \\ \eta & u \end{pmatrix} \oplus (u+\eta)
-----
R(u) = \begin{pmatrix} A & B \\ B^T & D \end{pmatrix}, \quad A = \operatorname{diag}(u+\eta, u), \quad D = \mathrm{diag}\{u, u+\eta\}, \quad B = \begin{pmatrix} 0 & 0 \\ \eta & 0 \end{pmatrix}
-----
R(u) = u\, \text{diag}(1,1,1,1) + \eta \begin{pmatrix} 1&.&.&.\\ .&.&1&.\\ .&1&.&.\\ .&.&.&1 \end{pmatrix} \qquad (2.3)
-----
R(u) = \eta \left( 1 + \frac{u}{\eta} P \right) P^{-1}
"""

OTHERS = [
    (r"\sqrt2 \, \frac{1}{\sqrt{2}} \left(\begin{smallmatrix} 1&0&0&1\\0&1&-1&0\\0&1&1&0\\-1&0&0&1 \end{smallmatrix}\right)", BELL),
    (r"B = \sqrt{2}\, e^{\frac{i\pi}{4} \sigma_x \otimes \sigma_y}", "1, 0, 0, 1; 0, 1, -1, 0; 0, 1, 1, 0; -1, 0, 0, 1"),
    (r"R = 2/\sqrt{4} \begin{vmatrix} 1&0&0&1\\0&1&-1&0\\0&1&1&0\\-1&0&0&1 \end{vmatrix}.", BELL),
    (r"R = q \sum_i E_{ii} \otimes E_{ii} + \sum_{i \neq j} E_{ii} \otimes E_{jj} + (q - q^{-1}) \sum_{i<j} E_{ij} \otimes E_{ji}", HECKE),
    (r"R = \sum_{i,j=1}^2 q^{\delta_{ij}} E_{ii} \otimes E_{jj} + (q - q^{-1}) \sum_{i>j} E_{ji} \otimes E_{ij}", HECKE),
    (r"R = \mathrm{diag}(q, 1, 1, q) + (q - q^{-1}) \sum_{1 \le i < j \le n} E_{ij} \otimes E_{ji}", HECKE),
    (r"\begin{pmatrix} 1&0&0&1& \\ 0&1&-1&0& \\ 0&1&1&0& \\ -1&0&0&1& \end{pmatrix}", BELL),
    (r"R = q^{(1 + \sigma^z \otimes \sigma^z)/2} + (q - q^{-1}) \sigma^+ \otimes \sigma^-", HECKE),
    (r"R = \begin{pmatrix} q&&& \\ &1&\lambda& \\ &&1& \\ &&&q \end{pmatrix}, \quad \lambda \equiv q - q^{-1}, \quad q \in \mathbb{C}", HECKE),
    (r"R(\lambda,\mu) = (\lambda-\mu) I + i P", six_vertex("u - v + I", "u - v", "I")),
    (r"R(u_1-u_2) = (u_1-u_2) \mathbb{1} + P", six_vertex("u - v + 1", "u - v", "1")),
    (r"R(u-v) = \begin{pmatrix} a(u-v)&&& \\ &b(u-v)&1& \\ &1&b(u-v)& \\ &&&a(u-v) \end{pmatrix}, \quad a(u) = u + 1, \quad b(u) = u", six_vertex("u - v + 1", "u - v", "1")),
    (r"R(\lambda,\mu) = \begin{pmatrix} f(\mu,\lambda)&0&0&0 \\ 0&g(\mu,\lambda)&1&0 \\ 0&1&g(\mu,\lambda)&0 \\ 0&0&0&f(\mu,\lambda) \end{pmatrix}, \quad f(\lambda,\mu) = 1 + g(\lambda,\mu), \quad g(\lambda,\mu) = \frac{ic}{\lambda-\mu}", six_vertex("1 + I*c/(v - u)", "I*c/(v - u)", "1")),
    (rf"R(u) = \begin{{pmatrix}} {ABC} \end{{pmatrix}}, \quad a = qz - q^{{-1}}z^{{-1}}, \; b = z - z^{{-1}}, \; c = q - q^{{-1}}, \quad z = e^u, \; q = e^\eta", six_vertex("2*sinh(u + eta)", "2*sinh(u)", "2*sinh(eta)")),
    (r"R(u) = \begin{pmatrix} e(u)&0&0&0 \\ 0&e^{u}&1&0 \\ 0&1&e^{u}&0 \\ 0&0&0&e(u) \end{pmatrix}, \quad e(u) = e^{-2u}", six_vertex("exp(-2*u)", "exp(u)", "1")),
    (r"R(u;\eta) = u + \eta P, \quad \eta = i", six_vertex("u + I", "u", "I")),
    (r"\check{R}(u) = P R(2u), \qquad R(u) = a + P, \qquad a = u", six_vertex("2*u + 1", "1", "2*u")),
    (rf"R = \begin{{pmatrix}} {ABC} \end{{pmatrix}}, \quad a = b = 1 + u, \quad c = 1", six_vertex("1 + u", "1 + u", "1")),
]  # fmt: skip


@pytest.mark.parametrize("text", pastes(XXZ_PASTES), ids=range(len(pastes(XXZ_PASTES))))
def test_the_xxz_matrix_as_papers_set_it(text):
    assert_reads(text, XXZ)


@pytest.mark.parametrize("text", pastes(XXX_PASTES))
def test_the_xxx_matrix_from_operators(text):
    assert_reads(text, XXX)


@pytest.mark.parametrize(("text", "rows"), OTHERS)
def test_prefactors_definitions_and_arguments(text, rows):
    assert_reads(text, rows)
