/** Runs a computation at rising precision, until two runs agree. */

import { LefflerError } from '../../error.js'
import { type Decimal, longToDecimal } from '../../number/decimal.js'
import type { Long } from '../../number/long.js'
import * as long from '../../number/long.js'
import { finish, type Work } from '../../work.js'
import { doubleRing, longRing } from './float-rings.js'
import type { FloatRing } from './ring.js'

/** The same numbers, in whatever precision it is handed. */
type Computation = <T>(ring: FloatRing<T>) => readonly T[]
type PausableComputation = <T>(ring: FloatRing<T>) => Work<readonly T[]>

/** Doubles are trusted where jitter moves the result by less than this part of it. */
const JITTER_TOLERANCE = 2 ** -48
const GUARD_BITS = 40
const MOST_EXTRA_BITS = 2 ** 14
/** A value that is still all noise when the noise has fallen so many bits, and below 2^-this, is taken as zero. */
const ZERO_BITS = 250

/** The values, right to about 14 digits each. Doubles are tried first, and long floats where terms cancel or overflow. */
export function* settling(compute: PausableComputation): Work<number[]> {
  const values = yield* compute(doubleRing())
  function* agrees(seed: number): Work<boolean> {
    const jittered = yield* compute(doubleRing(seed))
    return jittered.every((value, k) => Math.abs(value - values[k]) <= JITTER_TOLERANCE * Math.abs(value))
  }
  if (values.every(Number.isFinite) && (yield* agrees(1)) && (yield* agrees(2))) return [...values]
  return (yield* settledLongs(compute, 53)).map(long.toDouble)
}

export const settledNumbers = (compute: Computation): number[] => finish(settling(pausable(compute)))

export function settledDecimals(compute: Computation, digits: number): Decimal[] {
  const values = finish(settledLongs(pausable(compute), long.bitsFor(digits) + GUARD_BITS))
  return values.map((value) => longToDecimal(value, digits))
}

function pausable(compute: Computation): PausableComputation {
  return function* (ring) {
    yield 0
    return compute(ring)
  }
}

/** The values, each right to `bits` bits. */
function* settledLongs(compute: PausableComputation, bits: number): Work<Long[]> {
  const first = yield* compute(longRing(bits + GUARD_BITS))
  let [previous, previousExtra] = [first, GUARD_BITS]
  for (let extra = 2.5 * GUARD_BITS; extra <= MOST_EXTRA_BITS; extra *= 2) {
    const values = yield* compute(longRing(bits + extra))
    const gained = extra - previousExtra
    const settled = values.map((value, k) => {
      const gap = long.sub(value, previous[k], 64).size
      if (gap <= value.size - bits) return value
      // The gap is the error of the earlier run. Noise shrinks with each bit gained, and a true value does not.
      const isNoise = value.size <= gap - gained + GUARD_BITS / 2
      return isNoise && extra > ZERO_BITS && gap - gained < Math.min(first[k].size, 0) - ZERO_BITS
        ? long.ZERO
        : undefined
    })
    if (settled.every((value) => value !== undefined)) return settled
    previous = values
    previousExtra = extra
  }
  throw new LefflerError('limit', 'the terms cancel to thousands of digits; take fewer terms, or a nearer point')
}
