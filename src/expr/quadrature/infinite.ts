import { erfc } from '../../special/erf.js'
import type { Integral } from '../../special/tanh-sinh.js'

/**
 * Sums and integrals to infinity that converge slowly. Cutting the terms off smoothly at N removes the error of every
 * oscillation, and leaves one in powers of N, which the epsilon algorithm removes (Wynn 1956).
 */

const FIRST_LENGTH = 32
const EXTRAPOLATED = 7
const TOLERANCE = 1e-14

/** Falls from 1 to 0 on [0, 1], flat to rounding at both ends. */
export const cutOff = (share: number): number => erfc(12 * share - 6) / 2

/** `cut(N)` is the total with the cut-off stretched over [0, N], and `term` what is summed or integrated. */
export function totalToInfinity(
  term: (x: number) => number,
  cut: (length: number) => number,
  doublings: number,
): Integral {
  const totals: number[] = []
  let best: Integral = { value: Number.NaN, error: Number.POSITIVE_INFINITY }
  for (let k = 0, length = FIRST_LENGTH; k <= doublings; k++, length *= 2) {
    const value = cut(length)
    if (!Number.isFinite(value)) break
    totals.push(value)
    const [change, before] = [1, 2].map((back) => Math.abs(totals[k + 1 - back] - totals[k - back]))
    // A cut-off also gives 1 - 1 + 1 - ... a sum.
    if (!(envelope(term, length) <= 0.99 * envelope(term, length / 4))) continue
    if (change < best.error) best = { value, error: change }
    if (change < before && totals.length > EXTRAPOLATED) {
      const [last, previous] = [0, 1].map((back) => epsilon(totals.slice(k + 1 - back - EXTRAPOLATED, k + 1 - back)))
      if (Math.abs(last - previous) < best.error) best = { value: last, error: Math.abs(last - previous) }
    }
    if (best.error <= TOLERANCE * Math.abs(best.value) && best.value !== 0) break
  }
  return best
}

function envelope(term: (x: number) => number, length: number): number {
  return Math.max(...Array.from({ length: Math.min(length / 2, 400) }, (_, k) => Math.abs(term(length - 1 - k))))
}

function epsilon(sequence: readonly number[]): number {
  let [before, column] = [sequence.map(() => 0), [...sequence]]
  let estimate = column[column.length - 1]
  for (let k = 1; column.length > 1; k++) {
    ;[before, column] = [column, column.slice(1).map((value, j) => before[j + 1] + 1 / (value - column[j]))]
    if (!column.every(Number.isFinite)) break
    if (k % 2 === 0) estimate = column[column.length - 1]
  }
  return estimate
}

/** The sum of term(k) over k = 0, 1, 2, ... */
export function sumToInfinity(term: (k: number) => number): Integral {
  const terms: number[] = []
  let [plain, peak, quiet] = [0, 0, 0]
  const at = (k: number): number => (terms[k] ??= term(k))
  for (let k = 0; k < 2000 && Number.isFinite(at(k)); k++) {
    plain += at(k)
    peak = Math.max(peak, Math.abs(at(k)))
    quiet = Math.abs(at(k)) < 1e-18 * peak ? quiet + 1 : 0
    if (quiet === 12) return { value: plain, error: Number.EPSILON * peak }
  }
  const cut = (length: number): number => {
    let total = 0
    for (let k = length - 1; k >= 0; k--) total += at(k) * cutOff(k / length)
    return total
  }
  return totalToInfinity(at, cut, 10)
}
