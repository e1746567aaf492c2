// Evaluates the expression trees of catalog/facts/plot.py. A complex number is [re, im].

const ONE = [1, 0];
const I = [0, 1];

const add = ([a, b], [c, d]) => [a + c, b + d];
const sub = ([a, b], [c, d]) => [a - c, b - d];
const mul = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const div = (z, [c, d]) => mul(z, [c, -d]).map((part) => part / (c * c + d * d));
const exp = ([a, b]) => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)];
// Adding 0 turns -0 into 0, so that the negative axis takes the principal value, as in SymPy.
const log = ([a, b]) => [Math.log(Math.hypot(a, b)), Math.atan2(b + 0, a)];
const sin = ([a, b]) => [Math.sin(a) * Math.cosh(b), Math.cos(a) * Math.sinh(b)];
const cos = ([a, b]) => [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)];
const sinh = (z) => div(sin(mul(I, z)), I);
const cosh = (z) => cos(mul(I, z));

function pow(z, w) {
  if (z[0] === 0 && z[1] === 0) return w[0] > 0 ? [0, 0] : w[0] === 0 && w[1] === 0 ? ONE : [NaN, NaN];
  return exp(mul(w, log(z)));
}

/** [sn, cn, dn](z | m), by descending Landen transformations. */
function jacobi(z, m, depth = 0) {
  if (Math.hypot(...m) < 1e-16 || depth > 40) return [sin(z), cos(z), ONE];
  if (m[0] === 1 && m[1] === 0) return [div(sinh(z), cosh(z)), div(ONE, cosh(z)), div(ONE, cosh(z))];
  const complement = pow(sub(ONE, m), [0.5, 0]);
  const k = div(sub(ONE, complement), add(ONE, complement));
  const [s, c, d] = jacobi(div(z, add(ONE, k)), mul(k, k), depth + 1);
  const ks2 = mul(k, mul(s, s));
  return [mul(add(ONE, k), s), mul(c, d), sub(ONE, ks2)].map((top) => div(top, add(ONE, ks2)));
}

const OPERATIONS = {
  Add: (...terms) => terms.reduce(add),
  Mul: (...factors) => factors.reduce(mul),
  Pow: pow,
  exp,
  log,
  sin,
  cos,
  tan: (z) => div(sin(z), cos(z)),
  cot: (z) => div(cos(z), sin(z)),
  sec: (z) => div(ONE, cos(z)),
  csc: (z) => div(ONE, sin(z)),
  sinh,
  cosh,
  tanh: (z) => div(sinh(z), cosh(z)),
  coth: (z) => div(cosh(z), sinh(z)),
  sech: (z) => div(ONE, cosh(z)),
  csch: (z) => div(ONE, sinh(z)),
  sn: (z, m) => jacobi(z, m)[0],
  cn: (z, m) => jacobi(z, m)[1],
  dn: (z, m) => jacobi(z, m)[2],
};

export function evaluate(tree, values) {
  if (typeof tree === "string") return values[tree];
  const [operation, ...args] = tree;
  if (operation === "number") return args;
  return OPERATIONS[operation](...args.map((arg) => evaluate(arg, values)));
}
