/**
 * Double-single arithmetic in WGSL (Dekker 1971), with a relative error of about 2^-46 in each operation.
 *
 * A shader compiler may treat f32 as if it were exact, and so simplify the rounding error of a sum to 0. Each rounded
 * value therefore passes through `guard`, which xors it with a `zero` that is known only at run time.
 */
import { FAULTS, FLOOR, float, MAGNIFYING, type Precision, TINY } from './number.js'

/** For finite values in range. The product splits its factors by a mask, which unlike 4097 x cannot overflow. */
const UNCHECKED = `
var<private> zero: u32;
fn guard(x: f32) -> f32 { return bitcast<f32>(bitcast<u32>(x) ^ zero); }
fn real(x: f32) -> vec2f { return vec2f(x, 0); }
fn twoSum(a: f32, b: f32) -> vec2f {
  let sum = guard(a + b);
  let part = guard(sum - a);
  return vec2f(sum, guard(a - guard(sum - part)) + guard(b - part));
}
fn quickSum(large: f32, small: f32) -> vec2f {
  let sum = guard(large + small);
  return vec2f(sum, small - guard(sum - large));
}
fn twoProduct(a: f32, b: f32) -> vec2f {
  let product = guard(a * b);
  let high = bitcast<vec2f>(bitcast<vec2u>(vec2f(a, b)) & vec2u(0xfffff000));
  let low = vec2f(a, b) - high;
  let rest = guard(guard(guard(high.x * high.y - product) + high.x * low.y) + low.x * high.y);
  return vec2f(product, rest + low.x * low.y);
}
fn add(a: vec2f, b: vec2f) -> vec2f {
  let sum = twoSum(a.x, b.x);
  return twoSum(sum.x, guard(sum.y + guard(a.y + b.y)));
}
fn mul(a: vec2f, b: vec2f) -> vec2f {
  let product = twoProduct(a.x, b.x);
  return quickSum(product.x, guard(product.y + (a.x * b.y + a.y * b.x)));
}
fn div(a: vec2f, b: vec2f) -> vec2f {
  let first = guard(a.x / b.x);
  let back = twoProduct(first, b.x);
  return quickSum(first, guard((guard(guard(a.x - back.x) - back.y) + (a.y - first * b.y)) / b.x));
}
fn root(a: vec2f) -> vec2f {
  let first = guard(sqrt(a.x));
  let back = twoProduct(first, first);
  return quickSum(first, guard((guard(guard(a.x - back.x) - back.y) + a.y) / (2 * first)));
}`

/** WGSL lets a compiler assume that no value is infinite or NaN, so these look at the bits. */
const RANGE = `
var<private> faults: u32;
fn magnitude(x: f32) -> u32 { return bitcast<u32>(x) & 0x7fffffff; }
fn infinity() -> f32 { return bitcast<f32>(0x7f800000 ^ zero); }
fn noValue() -> vec2f { return real(bitcast<f32>(0x7fc00000 ^ zero)); }
fn isFinite(x: f32) -> bool { return magnitude(x) < 0x7f800000; }
fn isNan(x: f32) -> bool { return magnitude(x) > 0x7f800000; }
fn isOrdinary(x: f32) -> bool { return magnitude(x) - 1 < 0x7f7fffff; }
fn isTiny(x: f32) -> bool { return magnitude(x) - 1 < bitcast<u32>(${float(TINY)}); }
fn report(fault: u32, when: bool) { faults |= select(0, fault, when); }
// "rough" is the value in f32, and "isPlain" says that the true one is finite and not 0.
fn inRange(value: vec2f, rough: f32, isPlain: bool) -> vec2f {
  report(${FAULTS.overflow}, isPlain & !isFinite(rough));
  let least = bitcast<u32>(${float(FLOOR)});
  let held = bitcast<f32>((bitcast<u32>(rough) & 0x80000000) | max(magnitude(rough), select(0, least, isPlain)));
  return select(real(held), value, isFinite(rough) & (magnitude(rough) > least));
}
fn less(a: vec2f, b: vec2f) -> bool { return (a.x < b.x) | ((a.x == b.x) & (a.y < b.y)); }
fn lessEqual(a: vec2f, b: vec2f) -> bool { return (a.x < b.x) | ((a.x == b.x) & (a.y <= b.y)); }`

/** The operations of a program, which follow IEEE 754 at 0, infinity and NaN, and report what leaves the range. */
function checked(precision: Precision): string {
  const value = (formula: string): string => (precision === 'double' ? formula : 'real(rough)')
  return `
fn plus(a: vec2f, b: vec2f) -> vec2f {
  let rough = a.x + b.x;
  report(${FAULTS.overflow}, isFinite(a.x) & isFinite(b.x) & !isFinite(rough));
  return select(real(rough), ${value('add(a, b)')}, isFinite(rough));
}
fn times(a: vec2f, b: vec2f) -> vec2f {
  let rough = a.x * b.x;
  report(${FAULTS.underflow}, isTiny(min(abs(a.x), abs(b.x))) & (max(abs(a.x), abs(b.x)) > ${float(MAGNIFYING)}));
  return inRange(${value('mul(a, b)')}, rough, isOrdinary(a.x) & isOrdinary(b.x));
}
fn over(a: vec2f, b: vec2f) -> vec2f {
  let rough = a.x / b.x;
  let isPlain = isOrdinary(a.x) & isOrdinary(b.x);
  report(${FAULTS.underflow}, isPlain & (isTiny(b.x) | (isTiny(a.x) & (abs(b.x) < ${float(1 / MAGNIFYING)}))));
  return inRange(${value('div(a, b)')}, rough, isPlain);
}
fn sqrtOf(a: vec2f) -> vec2f {
  let rough = sqrt(a.x);
  return select(select(a, ${value('root(a)')}, isOrdinary(a.x)), noValue(), a.x < 0);
}`
}

export const arithmetic = (precision: Precision): string => UNCHECKED + RANGE + checked(precision)
