"""One entry at a time: what each notation's formulas mean."""

import pytest

from tests.ybe.notation.corpus import assert_entry, table

LATEX = r"""
\frac12 => 1/2
\tfrac{a}{b} c => a*c/b
\frac a2 + \dfrac\eta2 => a/2 + eta/2
\frac{a}{b}^2 => a**2/b**2
\frac{f}{(u)} => f/u
{a+b \over c} => (a + b)/c
1 \over 2 => 1/2
\sqrt2 a => sqrt(2)*a
\sqrt[3]{q} \sqrt{1-k^2} => q**(1/3)*sqrt(1 - k**2)
q^{\frac12} - q^{-1/2} => sqrt(q) - 1/sqrt(q)
q^\frac{1}{2} => sqrt(q)
q^-1 + q^10 => 1/q + q**10
q^2z => q**2*z
q^{u}q^{-\eta} => q**u*q**(-eta)
a^2_1 b_2^3 c_{12} => a1**2*b2**3*c12
q_0{}^2 => q0**2
a_{1,11} + 2a_{11,1} => a1_11 + 2*a11_1
r^{01}_{10} => r10_01
b_+ - 2b_{-} + c^{+} => b_plus - 2*b_minus + c_plus
a^{(1)} + 2a^{(2)} => a_1 + 2*a_2
p_i s_n => p_i*s_n
\eta_{\rm eff} => eta_eff
k' + 2k^{\prime 2} + k'^3 => k_prime + 2*k_prime**2 + k_prime**3
a'' - a_1' => a_prime_prime - a1_prime
\bar c + \tilde{q}_1 + \hat{a_2} + \overline{b} => c_bar + q1_tilde + a2_hat + b_bar
a^* a => a_star*a
\mathbf{a} - a + \mathfrak{b} => a_bold - a + b_frak
\varphi - \phi + \varepsilon\epsilon => varphi - phi + varepsilon*epsilon
\gamma\beta\lambda S N E => gamma_*beta_*lambda_*S_*N_*E_
\mathrm{i} u + {\rm i} v + \imath w => I*(u + v + w)
\mathrm{e}^{iu} + {\rm e}^{-u} + \rm e^{2u} => exp(I*u) + exp(-u) + exp(2*u)
e^{i\pi/4} => exp(I*pi/4)
e^u e^\eta => exp(u + eta)
ie^{u} => I*exp(u)
e^2 + e => e**2 + e
\exp\left(-\frac{u}{2}\right) + \exp[u] + \exp\{2u\} => exp(-u/2) + exp(u) + exp(2*u)
\sh u \ch(u+\eta) => sinh(u)*cosh(u + eta)
{\rm sh}\,u + \mathrm{ch}\,\eta + \text{th}(u) => sinh(u) + cosh(eta) + tanh(u)
\sin^2 u + \cos^{3}(u) + \tan(u)^2 => sin(u)**2 + cos(u)**3 + tan(u)**2
\sin u^2 => sin(u**2)
\sinh 2\eta \sinh u => sinh(2*eta)*sinh(u)
\sinh2\eta\cosh\eta => sinh(2*eta)*cosh(eta)
\sin\pi u => sin(pi*u)
\sinh i\mu => sinh(I*mu)
\sin\frac{u}{2} \cos\tfrac12(u+v) => sin(u/2)*cos((u + v)/2)
\sinh 2(u+\eta) => sinh(2*u + 2*eta)
\sinh\eta(u+1) => sinh(eta*(u + 1))
\cos u \, (1+q) => cos(u)*(1 + q)
\sin u / \sin\eta => sin(u)/sin(eta)
\sinh\eta/2 => sinh(eta/2)
\sinh\eta\, e^{u} + \sin u e^{iu} => sinh(eta)*exp(u) + sin(u)*exp(I*u)
\sin(u)\eta => sin(u)*eta
\sinh{u}\eta => sinh(u)*eta
\sinh{2\eta}\sinh{\left(u \right)} => sinh(2*eta)*sinh(u)
\sinh ^2(u) \text{csch}(\eta ) => sinh(u)**2*csch(eta)
sinh(u) + isin(u) => sinh(u) + I*sin(u)
\ln q + \operatorname{arcsinh}(u) + \arctan u => log(q) + asinh(u) + atan(u)
\mathrm{sn}(u,k) + {\rm cn}(u|m) + \dn(u; k^2) => sn(u, k**2) + cn(u, m) + dn(u, k**2)
\operatorname{sn}^2 u => sn(u, k**2)**2
\operatorname{cd} u => cn(u, k**2)/dn(u, k**2)
\operatorname{snh} u => -I*sn(I*u, k**2)
sh u \, sn(u) + cd(a+b) + \rm iv => sinh(u)*sn(u, k**2) + c*d*(a + b) + I*v
\th + \sin\th \cos\la + \th u + \e^{u} => theta + sin(theta)*cos(la) + tanh(u) + exp(u)
\Gamma(u+1)/\Gamma(u) => gamma(u + 1)/gamma(u)
q(1-x)^2 => q*(1 - x)**2
q^2(1-x) + q(1+x) => q**2*(1 - x) + q*(1 + x)
\eta(u-v) => eta*(u - v)
r_1^2(u) + r_1(u)^3 => r1(u)**2 + r1(u)**3
r_{1}{\left(u \right)} => r1(u)
h(u+\eta) h(u) => h(u + eta)*h(u)
f(u-v) => f(u - v)
\left[1 + q\right] z + \big(a+b\big)\Bigl\{c+d\Bigr\} => (1 + q)*z + (a + b)*(c + d)
a \cdot b \times c => a*b*c
1/2q => 1/(2*q)
1/2 (a+b) => (a + b)/2
(1-q)/(1+q)(1+z) => (1 - q)/((1 + q)*(1 + z))
\eta/2\pi => eta/(2*pi)
\left|q\right| + |p| => Abs(q) + Abs(p)
\phantom{-}1 => 1
\displaystyle\frac{1}{q} \!\, => 1/q
\textcolor{red}{q} + {\color{blue} p} => q + p
\text{c1} \text{c2} => c1*c2
{a}_{1}{\eta}^{2} => a1*eta**2
−η² + q⁻¹ => -eta**2 + 1/q
2 \times 10^{-3} => 1/500
"""

MATHEMATICA = r"""
a b/c d => a*b*d/c
2 q (1 - x) => 2*q*(1 - x)
E^(I u) + E^-u Pi => exp(I*u) + exp(-u)*pi
\[ExponentialE]^(\[ImaginaryI] \[Pi] u) => exp(I*pi*u)
\[Lambda] \[CapitalDelta] \[CurlyPhi] \[Eta]1 => lambda_*Delta*varphi*eta1
Subscript[a, 1, 2] Subscript[\[Sigma], x] Subscript[b, "+"] => a12*sigma_x*b_plus
OverBar[a] + SubPlus[b] + OverTilde[Subscript[q, 1]] => a_bar + b_plus + q1_tilde
a[1] + 2 C[2] + r[1, 2] => a1 + 2*C2 + r12
f[u] g[u + 1] => f(u)*g(u + 1)
Sqrt[2] Csch[u] ArcTanh[x] Log[q] => sqrt(2)*csch(u)*atanh(x)*log(q)
JacobiCN[u, m] JacobiSD[u, k] => cn(u, m)*sn(u, k)/dn(u, k)
Gamma[u] gamma => gamma(u)*gamma_
Rational[1, 2] + Complex[0, 2] + Power[q, 2] => 1/2 + 2*I + q**2
1.*^-3 u => u/1000
2^3^2 => 512
-2^2 => -4
a (* a comment *) + b => a + b
i + I => i + I
Sin[u]^2 => sin(u)**2
"""

PYTHON = r"""
sp.Rational(1, 2) + S(1)/3 + sp.S.Half + Rational('1/6') => 3/2
np.exp(1j*u) + sp.exp(-sp.I*u) => 2*cos(u)
np.e**u + math.pi + E**v => exp(u) + pi + exp(v)
gamma + beta + S + N + E => gamma_ + beta_ + S_ + N_ + E_
lambda_ + lam => lambda_ + lam
lambda*q => lambda_*q
q(1-x) => q*(1 - x)
r1(u)*f(u, v) => r1(u)*f(u, v)
q**-1 + q^2 => 1/q + q**2
-q**2 => -q**2
2**0.5*u + 1e-2 => sqrt(2)*u + 1/100
a_1 + b_minus + kp => a1 + b_minus + kp
a_1 - a1 => a_1 - a1
np.arcsinh(u) + np.conj(q) + abs(p) + pow(q, 2) => asinh(u) + conjugate(q) + Abs(p) + q**2
a[0] + 2*a[1] => a0 + 2*a1
np.float64(2.0)*sp.Symbol('a') => 2*a
2.**3 + 1./2*u => 8 + u/2
'q + 1' => q + 1
sympify("1/q") => 1/q
jacobi_sn(u, m) + sn(u, k**2) => sn(u, m) + sn(u, k**2)
gamma(u) => gamma(u)
η*λ + Δt => eta*lambda_ + Deltat
"""

PLAIN = r"""
1 - pq => 1 - p*q
2iu + qz => 2*I*u + q*z
sinh 2η sinh u => sinh(2*eta)*sinh(u)
sinhu + sinhη => sinh(u) + sinh(eta)
e^(iu) + e^{−u} + eᵘ + e⁻²ᵘ => exp(I*u) + exp(-u) + exp(u) + exp(-2*u)
q − q⁻¹ + q² => q - 1/q + q**2
a₁a₂ + c_{12} + a1b2 => a1*a2 + c12 + a1*b2
½u + √2 + √(1 − k²) => u/2 + sqrt(2) + sqrt(1 - k**2)
a·b × c ÷ d => a*b*c/d
𝑞 + 𝜂 => q + eta
ā + q̃ + k′ => a_bar + q_tilde + k_prime
sin²(u) + sin^2 v => sin(u)**2 + sin(v)**2
sh(u) ch(u) => sinh(u)*cosh(u)
sn u cn u => sn(u, k**2)*cn(u, k**2)
ηu + πi => eta*u + pi*I
eta + lam + eps => eta + lam + eps
ab - cd + ch => a*b - c*d + c*h
c + d + cd(a + b) => c + d + c*d*(a + b)
e^(ipi/4)/sqrt2 + sqrt 3 u => exp(I*pi/4)/sqrt(2) + sqrt(3)*u
Jx - Jy + spin => Jx - Jy + spin
q[1 + x] => q*(1 + x)
"""

MATLAB = r"""
1 - 2 => -1
1-2 => -1
(1 -2) => -1
2^3^2 => 64
q^-1*z => z/q
1./q.^2 => q**-2
2.*u => 2*u
1i*u + 2j + i => I*u + 3*I
exp(1i*pi/4) => exp(I*pi/4)
sym(1)/2 => 1/2
jacobiSN(u,m) => sn(u, m)
"""

JULIA = r"""
1//2 + 2u + 3im => 1/2 + 2*u + 3*I
1/2u => 1/(2*u)
ℯ^(im*π*u) + cis(v) => exp(I*pi*u) + exp(I*v)
2(u+1) => 2*u + 2
η₁^2 => eta1**2
"""

MAPLE = r"""
JacobiSN(u, k) => sn(u, k**2)
exp(I*Pi*u) + ln(q) => exp(I*pi*u) + log(q)
a[1]*gamma => a1*gamma_
"""

TABLES = {
    "latex": LATEX,
    "mathematica": MATHEMATICA,
    "python": PYTHON,
    "plain": PLAIN,
    "matlab": MATLAB,
    "julia": JULIA,
    "maple": MAPLE,
}


@pytest.mark.parametrize(
    ("notation", "entry", "expected"),
    [(notation, *line) for notation, text in TABLES.items() for line in table(text)],
)
def test_an_entry_means_what_its_notation_says(notation, entry, expected):
    assert_entry(entry, notation, expected)
