import type { Long } from '../../number/long.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import { progressionProduct } from '../../number/rational.js'
import { logGamma } from '../gamma.js'

/** The real part from which Stirling's series is used. Any factor above 0.16 converges; this one is tuned. */
export const stirlingFrom = (bits: number): number => Math.ceil(0.3 * bits) + 8

const tangentNumbers: bigint[] = []
let tangentColumn: bigint[] = []

/** T_(k+1) = 1, 2, 16, 272, ...: the triangle of Brent and Harvey 2011, grown by a column at a time. */
function tangentNumber(k: number): bigint {
  for (let j = tangentNumbers.length; j <= k; j++) {
    const column = [j === 0 ? 1n : BigInt(j) * tangentColumn[0]]
    for (let i = 1; i <= j; i++)
      column[i] = BigInt(j - i) * (tangentColumn[i] ?? 0n) + BigInt(j - i + 2) * column[i - 1]
    tangentNumbers.push(column[j])
    tangentColumn = column
  }
  return tangentNumbers[k]
}

let table = { bits: 0, values: [] as Long[] }

/** B_2k / (2k (2k - 1)) = ± T_k / (4^k (4^k - 1) (2k - 1)), for k from 1. */
function coefficient(k: number, bits: number): Long {
  if (table.bits < bits) table = { bits: Math.ceil(1.25 * bits), values: [] }
  table.values[k] ??= long.div(
    long.make(k % 2 ? tangentNumber(k - 1) : -tangentNumber(k - 1), -2 * k),
    long.fromInteger(((1n << BigInt(2 * k)) - 1n) * BigInt(2 * k - 1)),
    table.bits,
  )
  return table.values[k]
}

/**
 * Σ B_2k (2k + n - 1)! / ((2k)! w^(2k + n)) over k >= 1, for Re w >= stirlingFrom(bits) + n: the tail of
 * Stirling's series for log Γ if n = -1, else for its derivative of order n + 1, up to the sign.
 * The error is at most the first omitted term, with |w|/sqrt 2 for |w| off the real axis (DLMF 5.11(ii)).
 */
export function stirlingTail(n: number, w: LongComplex, bits: number): LongComplex {
  const modulus = complex.size(w) - (complex.isReal(w) ? 0 : 0.5)
  const sizeOfTerm = (k: number): number =>
    2 + logGamma(2 * k + n) * Math.LOG2E - 2 * k * Math.log2(2 * Math.PI) - (2 * k + n) * modulus
  const negligible = sizeOfTerm(1) - bits
  const inverse = complex.div(complex.real(long.ONE), w, bits)
  const step = complex.mul(inverse, inverse, bits)
  const coefficients: LongComplex[] = []
  for (let k = 1; k < bits && sizeOfTerm(k) > negligible; k++) {
    const falling = long.fromInteger(progressionProduct(BigInt(2 * k - 1), 1n, n + 1))
    coefficients.push(complex.real(long.mul(coefficient(k, bits), falling, bits)))
  }
  const sum = complex.mul(
    complex.polynomial(coefficients, step, bits),
    complex.wholePower(inverse, BigInt(n + 2), bits),
    bits,
  )
  return complex.widen(sum, sizeOfTerm(coefficients.length + 1))
}
