import type { Long } from '../../number/long.js'
import * as long from '../../number/long.js'

const GUARD = 32

/** A constant at any precision, from its fixed-point value. The longest one computed so far is kept. */
function constant(fixed: (bits: number) => bigint): (bits: number) => Long {
  let kept = long.UNKNOWN
  return (bits) => {
    if (kept.error > -bits - 2) {
      const longer = Math.ceil(1.25 * bits)
      kept = long.make(fixed(longer + GUARD), -longer - GUARD, -longer)
    }
    return long.round(kept, bits)
  }
}

/** 2^bits Σ sign^k / ((2k + 1) n^(2k + 1)): acoth n for the sign 1, and acot n for -1. */
function inverseCotangent(n: bigint, sign: bigint, bits: number): bigint {
  let sum = 0n
  for (let power = (1n << BigInt(bits)) / n, odd = 1n; power !== 0n; power /= sign * n * n, odd += 2n)
    sum += power / odd
  return sum
}

/** Machin's formula. */
export const pi = constant((bits) => 16n * inverseCotangent(5n, -1n, bits) - 4n * inverseCotangent(239n, -1n, bits))

/** log 2 = 2 log(4/3) + log(9/8). */
export const logTwo = constant((bits) => 4n * inverseCotangent(7n, 1n, bits) + 2n * inverseCotangent(17n, 1n, bits))
