/**
 * Double-single arithmetic in WGSL (Dekker 1971), with a relative error of about 2^-46 in each operation.
 * Its steps are pasted in, not called: with nested calls, SwiftShader takes five times as long to compile.
 */
import { FAULTS, FLOOR, MAGNIFYING, type Precision, TINY } from './number.js'

/**
 * A shader compiler may treat f32 as if it were exact, and so simplify the rounding error of a sum to 0. Each rounded
 * value is therefore xored with a `zero` that is known only at run time.
 */
const guard = (x: string): string => `bitcast<f32>(bitcast<u32>(${x}) ^ zero)`

/** Each of these defines `to`, the rounded result, and `toError`, exactly what that lacks. */
const twoSum = (to: string, a: string, b: string): string => `
  let ${to} = ${guard(`${a} + ${b}`)};
  let ${to}Part = ${guard(`${to} - ${a}`)};
  let ${to}Error = ${guard(`${a} - ${guard(`${to} - ${to}Part`)}`)} + ${guard(`${b} - ${to}Part`)};`

/** The factors are split by a mask, which unlike Dekker's 4097 x cannot overflow. */
const twoProduct = (to: string, a: string, b: string): string => `
  let ${to} = ${guard(`${a} * ${b}`)};
  let high = bitcast<vec2f>(bitcast<vec2u>(vec2f(${a}, ${b})) & vec2u(0xfffff000));
  let low = vec2f(${a}, ${b}) - high;
  let partly = ${guard(`${guard(`high.x * high.y - ${to}`)} + high.x * low.y`)};
  let ${to}Error = ${guard(`partly + low.x * high.y`)} + low.x * low.y;`

/** Defines `value`, from `rough` and a correction that is no larger. */
const corrected = (correction: string): string => `
  let rest = ${guard(correction)};
  let whole = ${guard('rough + rest')};
  let value = vec2f(whole, rest - ${guard('whole - rough')});`

const remainder = guard(`${guard('a.x - back')} - backError`)

/** Each defines `rough`, the result in f32, and `value`, which is right if all is finite and in range. */
const DOUBLE = {
  add: `${twoSum('rough', 'a.x', 'b.x')}
  let rest = ${guard(`roughError + ${guard('a.y + b.y')}`)};${twoSum('whole', 'rough', 'rest')}
  let value = vec2f(whole, wholeError);`,
  mul: twoProduct('rough', 'a.x', 'b.x') + corrected('roughError + (a.x * b.y + a.y * b.x)'),
  div: `let rough = ${guard('a.x / b.x')};${twoProduct('back', 'rough', 'b.x')}
  ${corrected(`(${remainder} + (a.y - rough * b.y)) / b.x`)}`,
  root: `let rough = ${guard('sqrt(a.x)')};${twoProduct('back', 'rough', 'rough')}
  ${corrected(`(${remainder} + a.y) / (2 * rough)`)}`,
}

const inSingle = (formula: string): string => `let rough = ${formula}; let value = vec2f(rough, 0);`

const SINGLE: typeof DOUBLE = {
  add: inSingle('a.x + b.x'),
  mul: inSingle('a.x * b.x'),
  div: inSingle('a.x / b.x'),
  root: inSingle('sqrt(a.x)'),
}

const UNCHECKED = `
fn guard(x: f32) -> f32 { let zero = call.zero; return ${guard('x')}; }
fn real(x: f32) -> vec2f { return vec2f(x, 0); }
fn add(a: vec2f, b: vec2f) -> vec2f { let zero = call.zero; ${DOUBLE.add} return value; }
fn mul(a: vec2f, b: vec2f) -> vec2f { let zero = call.zero; ${DOUBLE.mul} return value; }
fn div(a: vec2f, b: vec2f) -> vec2f { let zero = call.zero; ${DOUBLE.div} return value; }
fn root(a: vec2f) -> vec2f { let zero = call.zero; ${DOUBLE.root} return value; }
fn exactProduct(a: f32, b: f32) -> vec2f {
  let zero = call.zero; ${twoProduct('rough', 'a', 'b')}
  return vec2f(rough, roughError);
}`

/** WGSL lets a compiler assume that no value is infinite or NaN, so sizes are compared by their bits. */
const sizeOf = (x: string): string => `(bitcast<u32>(${x}) & 0x7fffffff)`
const bitsOf = (powerOfTwo: number): string => `0x${((127 + Math.log2(powerOfTwo)) * 2 ** 23).toString(16)}u`
const INFINITE = '0x7f800000u'
const report = (fault: number, when: string): string => `faults |= u32(${when}) * ${fault};`

/** Ends a function. `isPlain` says that the true result is finite and not 0. */
const IN_RANGE = `
  let size = ${sizeOf('rough')};
  ${report(FAULTS.overflow, `isPlain & (size >= ${INFINITE})`)}
  let held = (bitcast<u32>(rough) & 0x80000000) | max(size, u32(isPlain) * ${bitsOf(FLOOR)});
  return select(vec2f(bitcast<f32>(held), 0), value, (size > ${bitsOf(FLOOR)}) & (size < ${INFINITE}));`

const RANGE = `
var<private> faults: u32;
fn infinity() -> f32 { return bitcast<f32>(${INFINITE} ^ call.zero); }
fn noValue() -> vec2f { return vec2f(bitcast<f32>(0x7fc00000 ^ call.zero), 0); }
fn isFinite(x: f32) -> bool { return ${sizeOf('x')} < ${INFINITE}; }
fn isNan(x: f32) -> bool { return ${sizeOf('x')} > ${INFINITE}; }
fn isOrdinary(x: f32) -> bool { return ${sizeOf('x')} - 1 < ${INFINITE} - 1; }
fn isTiny(x: f32) -> bool { return ${sizeOf('x')} - 1 < ${bitsOf(TINY)}; }
fn report(fault: u32, when: bool) { faults |= u32(when) * fault; }
fn inRange(value: vec2f, isPlain: bool) -> vec2f { let rough = value.x; ${IN_RANGE} }
fn less(a: vec2f, b: vec2f) -> bool { return (a.x < b.x) | ((a.x == b.x) & (a.y < b.y)); }
fn lessEqual(a: vec2f, b: vec2f) -> bool { return (a.x < b.x) | ((a.x == b.x) & (a.y <= b.y)); }`

const SIZES = `
  let zero = call.zero;
  let first = ${sizeOf('a.x')};
  let second = ${sizeOf('b.x')};
  let least = min(first, second);
  let most = max(first, second);
  let isPlain = (least != 0) & (most < ${INFINITE});`

/** The operations of a program, which follow IEEE 754 at 0, infinity and NaN, and report what leaves the range. */
const checked = ({ add, mul, div, root }: typeof DOUBLE): string => `
fn plus(a: vec2f, b: vec2f) -> vec2f {
  let zero = call.zero; ${add}
  let fits = ${sizeOf('rough')} < ${INFINITE};
  ${report(FAULTS.overflow, `!fits & (max(${sizeOf('a.x')}, ${sizeOf('b.x')}) < ${INFINITE})`)}
  return select(vec2f(rough, 0), value, fits);
}
fn times(a: vec2f, b: vec2f) -> vec2f { ${SIZES} ${mul}
  ${report(FAULTS.underflow, `isPlain & (least < ${bitsOf(TINY)}) & (most > ${bitsOf(MAGNIFYING)})`)} ${IN_RANGE}
}
fn over(a: vec2f, b: vec2f) -> vec2f { ${SIZES} ${div}
  ${report(FAULTS.underflow, `isPlain & (least < ${bitsOf(TINY)}) & (second < ${bitsOf(1 / MAGNIFYING)})`)} ${IN_RANGE}
}
fn sqrtOf(a: vec2f) -> vec2f {
  let zero = call.zero; ${root}
  return select(select(a, value, isOrdinary(a.x)), noValue(), a.x < 0);
}`

export const arithmetic = (precision: Precision): string =>
  UNCHECKED + RANGE + checked(precision === 'double' ? DOUBLE : SINGLE)
