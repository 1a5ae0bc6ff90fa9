/**
 * The built-in functions in double-single arithmetic. WGSL's own are of no use even as f32: it promises its sine to
 * 2^-11 only. Each `fOf` takes any value, and the functions under it take finite ones.
 */
import type { FunctionName } from '../../expr/node.js'
import { NODES, STEP, TWO_OVER_ROOT_PI } from '../../special/erf.js'
import { gamma, RECIPROCAL_TAYLOR } from '../../special/gamma.js'
import { FAULTS, float, LARGEST_ANGLE, lowWord, pair } from './number.js'

/** Those that have no `fOf` here. */
export const NOT_IN_WGSL: readonly FunctionName[] = [
  'asinh',
  'acosh',
  'atanh',
  'polygamma',
  'beta',
  'binomial',
  'ml',
  'fuzzy',
]

const table = (values: readonly number[]): string => `array(${values.map(pair).join(', ')})`

/** The function `name`: the sum of `coefficient`(k) x^k over k < `count`. */
function polynomial(name: string, count: number, coefficient: (k: number) => number): string {
  return `
fn ${name}(x: vec2f) -> vec2f {
  var coefficients = ${table(Array.from({ length: count }, (_, k) => coefficient(k)))};
  var sum = coefficients[${count - 1}];
  for (var k = ${count - 2}; k >= 0; k--) { sum = add(mul(sum, x), coefficients[k]); }
  return sum;
}`
}

/** The function `name`: x less k times a constant, which is the double `head` plus `tail`, taken in three words. */
function reduction(name: string, head: number, tail: number): string {
  const third = head - Math.fround(head) - lowWord(head) + tail
  return `
fn ${name}(x: vec2f, k: f32) -> vec2f {
  let near = add(add(real(x.x), exactProduct(-k, ${float(head)})), real(x.y));
  return add(add(near, exactProduct(-k, ${float(lowWord(head))})), real(-k * ${float(third)}));
}`
}

const exponentials = (): string => `
${polynomial('expSeries', 12, (k) => 1 / gamma(k + 2))}
${polynomial('oddSeries', 10, (k) => 1 / (2 * k + 1))}
${reduction('lessOctaves', Math.LN2, 2.3190468138462996e-17)}
// e^x = 2^k (1 + y), as (y, k). Beyond 100 all is out of range anyway.
fn expParts(x: vec2f) -> vec3f {
  let held = select(x, real(sign(x.x) * 100), abs(x.x) > 100);
  let k = round(held.x * ${float(Math.LOG2E)});
  let rest = lessOctaves(held, k);
  return vec3f(mul(rest, expSeries(rest)), k);
}
fn scaled(x: vec2f, k: i32) -> vec2f {
  let first = x * bitcast<f32>((127 + k / 2) << 23);
  return vec2f(guard(first.x), guard(first.y)) * bitcast<f32>((127 + k - k / 2) << 23);
}
fn expOf(x: vec2f) -> vec2f {
  let parts = expParts(x);
  let value = scaled(add(vec2f(1, 0), parts.xy), i32(parts.z));
  return select(real(select(x.x, 0, x.x < 0)), inRange(value, isFinite(x.x)), isFinite(x.x));
}
// 1 - e^(-2|x|).
fn saturation(x: vec2f) -> vec2f {
  let parts = expParts(-2 * absOf(x));
  return -select(add(scaled(add(vec2f(1, 0), parts.xy), i32(parts.z)), vec2f(-1, 0)), parts.xy, parts.z == 0);
}
fn sinhOf(x: vec2f) -> vec2f { return times(expOf(absOf(x)), saturation(x) * sign(x.x) / 2); }
fn coshOf(x: vec2f) -> vec2f { return times(expOf(absOf(x)), add(vec2f(1, 0), -saturation(x) / 2)); }
fn tanhOf(x: vec2f) -> vec2f {
  let part = saturation(x);
  return select(div(part, add(vec2f(2, 0), -part)) * sign(x.x), x, isNan(x.x));
}
// With x = 2^k m and m near 1, log m = 2 atanh((m - 1)/(m + 1)).
fn logarithm(x: vec2f) -> vec2f {
  let k = (bitcast<i32>(x.x) - bitcast<i32>(${float(Math.SQRT1_2)})) >> 23;
  let m = scaled(x, -k);
  let s = div(add(m, vec2f(-1, 0)), add(m, vec2f(1, 0)));
  let value = add(2 * mul(s, oddSeries(mul(s, s))), mul(real(f32(k)), ${pair(Math.LN2)}));
  return select(select(real(select(x.x, -infinity(), x.x == 0)), value, isOrdinary(x.x)), noValue(), x.x < 0);
}
fn logOf(x: vec2f) -> vec2f {
  report(${FAULTS.underflow}, isTiny(x.x));
  return logarithm(x);
}
fn isWhole(x: vec2f) -> bool { return all(x == floor(x)); }
fn powOf(x: vec2f, y: vec2f) -> vec2f {
  report(${FAULTS.underflow}, isTiny(x.x) & (y.x < 0.5) & (y.x != 0));
  let size = logarithm(absOf(x));
  let rough = size.x * y.x;
  let value = expOf(select(real(rough), mul(size, y), isFinite(rough)));
  let isOdd = (fract(y.x / 2) != 0) != (fract(y.y / 2) != 0);
  let ofNegative = select(noValue(), select(value, -value, isOdd), isWhole(y));
  return select(select(value, ofNegative, x.x < 0), vec2f(1, 0), y.x == 0);
}`

const circular = (): string => `
${polynomial('sineSeries', 8, (k) => (-1) ** k / gamma(2 * k + 2))}
${reduction('lessQuarters', Math.PI / 2, 6.123233995736766e-17)}
// The sine and the cosine of x + k π/2, for |x| < 1.
fn turned(x: vec2f, k: i32) -> mat2x2f {
  let sine = mul(x, sineSeries(mul(x, x)));
  let cosine = root(add(vec2f(1, 0), -mul(sine, sine)));
  let isOdd = (k & 1) == 1;
  return mat2x2f(select(sine, cosine, isOdd), select(cosine, -sine, isOdd)) * f32(1 - (k & 2));
}
fn sineAndCosine(x: vec2f) -> mat2x2f {
  report(${FAULTS.angle}, isFinite(x.x) & (abs(x.x) > ${float(LARGEST_ANGLE)}));
  let k = round(mul(x, ${pair(2 / Math.PI)}).x);
  return turned(lessQuarters(x, k), i32(k));
}
fn sinOf(x: vec2f) -> vec2f { return sineAndCosine(x)[0]; }
fn cosOf(x: vec2f) -> vec2f { return sineAndCosine(x)[1]; }
fn tanOf(x: vec2f) -> vec2f {
  let both = sineAndCosine(x);
  return div(both[0], both[1]);
}
// The angle of the point (x, y), for x >= 0: a guess within 0.08, and the series for the tangent of the rest.
fn angleOf(y: vec2f, x: vec2f) -> vec2f {
  let guess = real(guard(${float(Math.PI / 2)} * (y.x / (abs(y.x) + x.x))));
  let both = sineAndCosine(guess);
  let rest = div(add(mul(y, both[1]), -mul(x, both[0])), add(mul(x, both[1]), mul(y, both[0])));
  return add(guess, mul(rest, oddSeries(-mul(rest, rest))));
}
fn side(x: vec2f) -> vec2f {
  let square = add(vec2f(1, 0), x);
  return select(select(square, root(square), square.x > 0), noValue(), square.x < 0);
}
fn atanOf(x: vec2f) -> vec2f { return angleOf(select(x, real(sign(x.x) * 1e20), abs(x.x) > 1e20), vec2f(1, 0)); }
fn asinOf(x: vec2f) -> vec2f { return angleOf(x, mul(side(x), side(-x))); }
fn acosOf(x: vec2f) -> vec2f { return 2 * angleOf(side(-x), side(x)); }`

const PIECEWISE = `
fn absOf(x: vec2f) -> vec2f { return select(x, -x, x.x < 0); }
fn signOf(x: vec2f) -> vec2f { return select(real(sign(x.x)), x, isNan(x.x)); }
fn minOf(a: vec2f, b: vec2f) -> vec2f { return select(b, a, less(a, b) | isNan(a.x)); }
fn maxOf(a: vec2f, b: vec2f) -> vec2f { return select(b, a, less(b, a) | isNan(a.x)); }`

/** The formulas are those of `special/erf.ts` and `special/gamma.ts`. */
function special(): string {
  const squares = Array.from({ length: NODES }, (_, k) => ((k + 0.5) * STEP) ** 2)
  return `
${polynomial('erfSeries', 11, (k) => (TWO_OVER_ROOT_PI * (-1) ** k) / (gamma(k + 1) * (2 * k + 1)))}
${polynomial('gammaSeries', RECIPROCAL_TAYLOR.length, (k) => (k === 0 ? 1 : RECIPROCAL_TAYLOR[k - 1]))}
// erfc |y|, for |y| >= 1/2.
fn erfTail(y: vec2f) -> vec2f {
  var squares = ${table(squares)};
  var weights = ${table(squares.map((square) => (Math.exp(-square) * 2 * STEP) / Math.PI))};
  let x = select(absOf(y), vec2f(11, 0), abs(y.x) > 11);
  let square = mul(x, x);
  var sum = vec2f(0, 0);
  for (var k = ${NODES - 1}; k >= 0; k--) { sum = add(sum, div(weights[k], add(square, squares[k]))); }
  let decay = expOf(mul(x, ${pair((-2 * Math.PI) / STEP)}));
  let pole = select(vec2f(0, 0), div(2 * decay, add(vec2f(1, 0), decay)), x.x < ${float(Math.PI / STEP)});
  let value = add(mul(mul(x, sum), expOf(-square)), pole);
  return inRange(value, isFinite(y.x));
}
fn erfOf(x: vec2f) -> vec2f {
  if (abs(x.x) < 0.5) { return mul(x, erfSeries(mul(x, x))); }
  return add(vec2f(1, 0), -erfTail(x)) * sign(x.x);
}
fn erfcOf(x: vec2f) -> vec2f {
  if (abs(x.x) < 0.5) { return add(vec2f(1, 0), -mul(x, erfSeries(mul(x, x)))); }
  let tail = erfTail(x);
  return select(tail, add(vec2f(2, 0), -tail), x.x < 0);
}
fn gammaOf(x: vec2f) -> vec2f {
  if (isNan(x.x)) { return x; }
  if (!isFinite(x.x) | ((x.x <= 0) & isWhole(x))) { return real(infinity()); }
  report(${FAULTS.overflow}, abs(x.x) > 40);
  let whole = round(clamp(x.x, -40, 40));
  var product = vec2f(1, 0);
  for (var k = min(1 - whole, 0); k < max(1 - whole, 0); k += 1) { product = mul(product, add(x, real(k))); }
  let reciprocal = gammaSeries(add(x, real(-whole)));
  let value = select(div(vec2f(1, 0), mul(product, reciprocal)), div(product, reciprocal), whole > 0);
  report(${FAULTS.overflow}, !isFinite(value.x));
  report(${FAULTS.underflow}, isTiny(x.x));
  return value;
}`
}

export const functions = (): string => exponentials() + circular() + PIECEWISE + special()
