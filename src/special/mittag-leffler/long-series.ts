import { type Complex, complex } from '../../number/complex.js'
import type { Long } from '../../number/long.js'
import * as long from '../../number/long.js'
import { progressionProduct } from '../../number/rational.js'
import { logTwo } from '../precise/constants.js'
import { exp } from '../precise/real.js'
import type { Parameters, Point } from './estimate.js'
import { decayAfter } from './series.js'

const FEWEST_BITS = 128
const MOST_BITS = 2048
/** The bits of a double, and those that rounding may cost over many terms. */
const NEEDED_BITS = 53 + 27
/** Steps on numbers of the fewest bits, in one table of coefficients: a few seconds' worth. */
const MOST_WORK = 2e7

interface Table {
  readonly coefficients: Long[]
  /** (γ)_k/k! for the next k. */
  weight: Long
}

/**
 * The defining series in long numbers, for the rare points at which every method in doubles cancels.
 * The any-precision function would do, but it would double the size of a bundle that holds only this one.
 */
export class LongSeries {
  private readonly tables = new Map<number, Table>()

  constructor(private readonly parameters: Parameters) {}

  /** Undefined if it would take too long. */
  valueAt(point: Point): Complex | undefined {
    for (let bits = FEWEST_BITS; bits <= MOST_BITS; bits *= 2) {
      const count = this.termCount(point, bits)
      if (count === undefined) break
      const [x, y] = [point.x, point.y].map(long.fromDouble)
      let [re, im, peak] = [long.ZERO, long.ZERO, -Infinity]
      const coefficients = this.coefficients(count, bits)
      for (let k = count - 1; k >= 0; k--) {
        const turned = long.sub(long.mul(re, x, bits), long.mul(im, y, bits), bits)
        im = long.midpoint(long.add(long.mul(re, y, bits), long.mul(im, x, bits), bits))
        re = long.midpoint(long.add(turned, coefficients[k], bits))
        peak = Math.max(peak + Math.log2(point.modulus), coefficients[k].size)
      }
      const isAccurate = Math.max(re.size, im.size, -1022) >= peak - bits + NEEDED_BITS
      if (isAccurate) return complex(long.toDouble(re), long.toDouble(im))
    }
    return undefined
  }

  /** Goes on until the bound on the terms, which has no dips, has fallen by `bits` bits and by some to spare. */
  private termCount({ modulus }: Point, bits: number): number | undefined {
    const { alpha, beta, gamma } = this.parameters
    let fall = 0
    for (let k = 0, work = 0; work < MOST_WORK; k++) {
      const decay = decayAfter(this.parameters, k, modulus)
      fall = decay < 1 ? fall - Math.log2(decay) : 0
      if (gamma + k === 0 || (alpha * k + beta > 0 && fall > bits)) return k + 1
      work += (Math.abs(alpha * k + beta) + bits) * (bits / FEWEST_BITS)
    }
    return undefined
  }

  private coefficients(count: number, bits: number): Long[] {
    const table = this.tables.get(bits) ?? { coefficients: [], weight: long.ONE }
    this.tables.set(bits, table)
    const { parameters } = this
    const [alpha, beta, gamma] = [parameters.alpha, parameters.beta, parameters.gamma].map(long.fromDouble)
    for (let k = table.coefficients.length; k < count; k++) {
      const x = long.add(beta, long.mul(alpha, long.fromInteger(k), Infinity), Infinity)
      table.coefficients.push(long.mul(table.weight, reciprocalGamma(x, bits), bits))
      const grown = long.mul(table.weight, long.add(gamma, long.fromInteger(k), bits), bits)
      table.weight = long.div(grown, long.fromInteger(k + 1), bits)
    }
    return table.coefficients
  }
}

/** So many short factors are multiplied exactly, before the product is rounded. */
const FACTORS_AT_ONCE = 32

/**
 * By Γ(f) = N^f e^-N Σ N^k/(f (f + 1) ... (f + k)) + O(N e^-N) for f in [1, 2), with N = `bits`, a power of two.
 * x is exact and has few bits, so each step multiplies or divides a long number by a short one.
 */
function reciprocalGamma(x: Long, bits: number): Long {
  const places = Math.max(0, -x.exponent)
  // Over 2^places, these are the numbers 1, x and f = x - steps.
  const [unit, whole] = [1n << BigInt(places), long.toFixed(x, places)]
  const steps = Number(long.toFixed(x, 0)) - 1
  const f = whole - BigInt(steps) * unit
  const [point, n] = [BigInt(bits), BigInt(bits) * unit]
  let sum = 0n
  for (let next = f, term = (unit << point) / f; term > sum >> point; term = (term * n) / next) {
    sum += term
    next += unit
  }
  const logN = long.mul(logTwo(bits), long.fromInteger(Math.log2(bits)), bits)
  const power = exp(long.sub(long.fromInteger(bits), long.mul(long.make(f, -places), logN, bits), bits), bits)
  // The factors between f and x, which link their Gamma values.
  let link = long.ONE
  for (let left = Math.abs(steps), next = steps < 0 ? whole : f; left > 0; left -= FACTORS_AT_ONCE) {
    const count = Math.min(left, FACTORS_AT_ONCE)
    link = long.mul(link, long.make(progressionProduct(next, unit, count), -places * count), bits)
    next += BigInt(count) * unit
  }
  return (steps < 0 ? long.mul : long.div)(long.div(power, long.make(sum, -bits), bits), link, bits)
}
