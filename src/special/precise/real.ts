/** The four real functions that all the elementary ones are made of. */
import { checkLimit } from '../../limits.js'
import type { Long } from '../../number/long.js'
import * as long from '../../number/long.js'
import { logTwo, pi } from './constants.js'

/** Covers the unit that each Taylor term and each squaring may lose. */
const GUARD = 24
const LARGEST_ANGLE_BITS = 200_000

/** Halving the argument this often balances the squarings against the Taylor terms. */
const halvingsFor = (bits: number): number => Math.ceil(Math.sqrt(bits) / 1.5)

/** The Taylor terms r^k/k! in fixed point, summed by k mod 4. */
function taylorQuarters(r: bigint, point: bigint): bigint[] {
  const sums = [0n, 0n, 0n, 0n]
  for (let k = 0, term = 1n << point; term !== 0n && term !== -1n; term = ((term * r) >> point) / BigInt(++k))
    sums[k & 3] += term
  return sums
}

/** x = count period + rest, with the rest in fixed point. */
function reduce(x: Long, period: (bits: number) => Long, point: number): { count: bigint; rest: bigint } {
  const bits = point + Math.max(0, Math.ceil(x.size)) + 4
  const [whole, unit] = [long.toFixed(x, bits), long.toFixed(period(bits), bits)]
  const count = (2n * whole + (whole < 0n ? -unit : unit)) / (2n * unit)
  return { count, rest: (whole - count * unit) >> BigInt(bits - point) }
}

export function exp(x: Long, bits: number): Long {
  if (long.isZero(x)) return long.ONE
  if (x.size > Math.log2(long.MAX_SIZE) && long.sign(x) !== 0) {
    if (long.sign(x) > 0) throw long.overflow()
    return long.make(0n, 0, -long.MAX_SIZE * 0.7)
  }
  if (x.error > -1) return long.make(0n, 0, (long.toDouble(x) + 2 ** x.error) * Math.LOG2E + 1)
  const halvings = halvingsFor(bits)
  const point = bits + halvings + GUARD
  const { count, rest } = reduce(x, logTwo, point - halvings)
  const shift = BigInt(point)
  let power = taylorQuarters(rest, shift).reduce((sum, part) => sum + part)
  for (let k = 0; k < halvings; k++) power = (power * power) >> shift
  const error = Number(count) + 1 + long.logSum(x.error, -bits - 4)
  return long.make(power, Number(count) - point, error, bits)
}

const halfPi = (bits: number): Long => long.shift(pi(bits), -1)

export function cosSin(x: Long, bits: number): { cos: Long; sin: Long } {
  if (x.error > 0) return { cos: long.make(0n, 0, x.error), sin: long.make(0n, 0, x.error) }
  const reach = long.bound(x)
  if (2 * reach < -bits) return { cos: long.widen(long.ONE, 2 * reach), sin: long.widen(x, 3 * reach) }
  checkLimit(x.size, LARGEST_ANGLE_BITS, 'bits of pi', 'use a smaller angle')
  const absolute = bits + Math.max(0, Math.ceil(-reach))
  const halvings = halvingsFor(bits)
  const point = absolute + halvings + GUARD
  const { count, rest } = reduce(x, halfPi, point - halvings)
  const shift = BigInt(point)
  const sums = taylorQuarters(rest, shift)
  let [c, s] = [sums[0] - sums[2], sums[1] - sums[3]]
  for (let k = 0; k < halvings; k++) [c, s] = [((c - s) * (c + s)) >> shift, (c * s) >> (shift - 1n)]
  for (let turn = count & 3n; turn > 0n; turn--) [c, s] = [-s, c]
  const error = long.logSum(x.error, -absolute - 4)
  return { cos: long.make(c, -point, error, bits), sin: long.make(s, -point, error, bits) }
}

/** t + sign t^3/3 + t^5/5 + ...: atanh t for the sign 1, and atan t for -1. It needs |t| < 1/2. */
function oddSeries(t: Long, sign: 1 | -1, bits: number): Long {
  const reach = long.bound(t)
  if (reach > -1) return long.UNKNOWN
  const count = Math.max(1, Math.ceil(bits / (-2 * reach)))
  const step = long.mul(t, sign > 0 ? t : long.neg(t), bits)
  let [sum, power] = [t, t]
  for (let k = 1; k < count; k++) {
    power = long.mul(power, step, bits)
    sum = long.add(sum, long.div(power, long.fromInteger(2 * k + 1), bits), bits)
  }
  return long.widen(sum, (2 * count + 1) * reach)
}

/** A first guess from doubles. A tiny one is dropped, so that the correction keeps its relative accuracy. */
const guessOf = (value: number): Long => (Math.abs(value) < 2 ** -16 ? long.ZERO : long.fromDouble(value))

/** log x = n log 2 + y + 2 atanh((m - e^y)/(m + e^y)), for x = 2^n m and y near log m. */
export function log(x: Long, bits: number): Long {
  if (long.sign(x) <= 0) return long.UNKNOWN
  const work = bits + GUARD
  const n = Math.round(x.size)
  const m = long.shift(x, -n)
  const y = guessOf(Math.log(long.toDouble(m)))
  const near = exp(y, work)
  const ratio = long.div(long.sub(m, near, work), long.add(m, near, work), work)
  const rest = long.add(y, long.shift(oddSeries(ratio, 1, work), 1), work)
  return long.add(long.mul(long.fromInteger(n), logTwo(work), work), rest, bits)
}

/** The angle of the point (x, y), in (-π, π]: a guess, plus the small angle left after turning back by it. */
export function atan2(y: Long, x: Long, bits: number): Long {
  if (long.isZero(y) && long.sign(x) !== 0) return long.sign(x) > 0 ? long.ZERO : pi(bits)
  if (long.sign(y) === 0 && long.sign(x) <= 0) return long.make(0n, 0, 2)
  const work = bits + GUARD
  const scale = -Math.round(Math.max(x.size, y.size))
  const [run, rise] = [x, long.abs(y)].map((part) => long.toDouble(long.shift(part, scale)))
  const guess = guessOf(Math.atan2(rise, run) * (y.mantissa < 0n ? -1 : 1))
  const { cos, sin } = cosSin(guess, work)
  const across = long.sub(long.mul(y, cos, work), long.mul(x, sin, work), work)
  const along = long.add(long.mul(x, cos, work), long.mul(y, sin, work), work)
  return long.add(guess, oddSeries(long.div(across, along, work), -1, work), bits)
}
