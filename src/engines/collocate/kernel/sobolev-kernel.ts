import { type Matrix, matrixOf } from '../../../numeric/matrix.js'
import { binomial, reciprocalGamma } from '../../../special/gamma.js'
import { gaussQuadrature } from '../quadrature.js'

/**
 * A left derivative at x, or an integral if the order is negative. It takes the powers below `lowest` to zero, as
 * Caputo's does, and is Riemann and Liouville's on the rest.
 */
export interface Site {
  readonly x: number
  readonly order: number
  readonly lowest: number
}

/** A reproducing kernel, with each of `rows` applied in its first variable and each of `columns` in its second. */
export type Kernel = (rows: readonly Site[], columns: readonly Site[]) => Matrix

export const plainSite = (x: number): Site => ({ x, order: 0, lowest: 0 })

/** The functions of W^r that vanish at `zeros`. The norm takes their derivatives at `from`, and lengths in `unit`. */
export interface KernelSpace {
  readonly r: number
  readonly from: number
  readonly zeros: readonly number[]
  readonly unit: number
}

/**
 * The space's kernel, in doubles. It takes orders below r - 1/2. With X and Y measured from `from` in its unit,
 * and before the zeros are imposed,
 *
 *     K = sum_(k < r) X^k Y^k/k!^2 + integral from 0 to min(X, Y) of (X - s)^(r-1) (Y - s)^(r-1)/(r - 1)!^2 ds.
 */
export function sobolevKernel({ r, from, zeros, unit }: KernelSpace): Kernel {
  const weights = Array.from({ length: r }, (_, k) => unit ** (r - 1 / 2 - k))
  const taylorOf = ({ x, order, lowest }: Site): number[] =>
    Array.from({ length: r }, (_, k) => {
      const factor = k < lowest ? 0 : reciprocalGamma(k + 1 - order)
      return factor === 0 ? 0 : weights[k] * factor * (x - from) ** (k - order)
    })
  const free: Kernel = (rows, columns) => {
    const [left, right] = [rows.map(taylorOf), columns.map(taylorOf)]
    const [above, below] = [rows, columns].map((sites) => sites.map(({ order }) => reciprocalGamma(r - order)))
    return matrixOf(rows.length, columns.length, (i, j) => {
      const [a, b] = rows[i].x <= columns[j].x ? [rows[i], columns[j]] : [columns[j], rows[i]]
      let sum = above[i] * below[j] * powerIntegral(a.x - from, b.x - a.x, r - 1 - a.order, r - 1 - b.order)
      for (let k = 0; k < r; k++) sum += left[i][k] * right[j][k]
      return sum
    })
  }
  return zeros.map(plainSite).reduce(vanishingAt, free)
}

/** On a shorter interval rounding hides the integral behind the sum, and on a longer one the error stalls. Tuned. */
const [SHORTEST, LONGEST] = [1 / 4, 32]

/** The problem's own unit, as in the papers, unless the interval is extreme in it. */
export const unitFor = (length: number): number => length / Math.min(Math.max(length, SHORTEST), LONGEST)

/** K(x, y) - K(x, z) K(z, y)/K(z, z). */
function vanishingAt(kernel: Kernel, zero: Site): Kernel {
  const [pivot] = kernel([zero], [zero]).data
  return (rows, columns) => {
    const [whole, left, right] = [kernel(rows, columns), kernel(rows, [zero]), kernel([zero], columns)]
    const entry = (i: number, j: number): number =>
      whole.data[i * columns.length + j] - (left.data[i] * right.data[j]) / pivot
    return matrixOf(rows.length, columns.length, entry)
  }
}

/** Enough for rounding, where the nearest other singularity is as far away as the range is long. */
const GAUSS_POINTS = 12

/** The integral of s^p (gap + s)^q over [0, length]. No terms cancel. */
function powerIntegral(length: number, gap: number, p: number, q: number): number {
  if (length <= 0) return 0
  if (gap === 0) return length ** (p + q + 1) / (p + q + 1)
  let sum = 0
  if (Number.isInteger(q)) {
    for (let k = 0, power = length ** (p + 1); k <= q; k++, power *= length)
      sum = sum * gap + (binomial(q, k) * power) / (p + k + 1)
    return sum
  }
  const [gauss, near] = [gaussQuadrature(GAUSS_POINTS), Math.min(gap, length)]
  gauss(0, near, { at: 0, power: p }, (s, weight) => {
    sum += weight * (gap + s) ** q
  })
  if (near === length) return sum
  gauss(near, length, { at: -gap, power: q }, (s, weight) => {
    sum += weight * s ** p
  })
  return sum
}
