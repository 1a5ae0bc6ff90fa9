import { bracketedRoot } from '../../numeric/solvers/roots.js'

/** A term c t^exponent, with `size` = log2 |c|. */
export interface TermSize {
  readonly exponent: number
  readonly size: number
}

/** A change of log2 radius past this, over a doubling of the terms, means that there is no limit. Tuned. */
const DRIFT = 0.3
const WIDEST = 4000

/**
 * The radius of convergence in t, from the terms that are not zero among those up to t^`highest`. It is Infinity for an
 * entire series and 0 for one that is only asymptotic.
 *
 * The radius at which the terms neither grow nor fall is found near `highest`, near half and near a quarter of it.
 * These settle like 1/exponent if there is a limit, and else move by the same factor at each doubling.
 */
export function radiusOf(terms: readonly TermSize[], highest: number): number {
  if (terms.every(({ exponent }) => exponent <= highest / 2)) return Number.POSITIVE_INFINITY
  const [early, middle, late] = [0.25, 0.5, 1].map((part) => balance(terms, part * highest))
  const [before, drift] = [middle - early, late - middle]
  if (Number.isNaN(drift)) return 2 ** late
  if (Math.abs(drift) > DRIFT && !(Math.abs(drift) < 0.75 * Math.abs(before)))
    return drift > 0 ? Number.POSITIVE_INFINITY : 0
  return 2 ** (late + (drift * before > 0 ? drift : 0))
}

/** log2 of the t at which the largest terms of the two quarters below `top` are equal. Small terms play no part. */
function balance(terms: readonly TermSize[], top: number): number {
  const within = terms.filter(({ exponent }) => exponent > top / 2 && exponent <= top)
  const halves = [within.slice(0, within.length / 2), within.slice(within.length / 2)]
  const largest = (half: readonly TermSize[], logT: number): number =>
    Math.max(...half.map(({ exponent, size }) => size + exponent * logT))
  const excess = (logT: number): number => largest(halves[1], logT) - largest(halves[0], logT)
  return within.length < 2 ? Number.NaN : bracketedRoot(excess, -WIDEST, WIDEST, 1e-9)
}
