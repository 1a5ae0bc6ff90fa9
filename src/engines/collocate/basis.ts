import type { Side } from '../../expr/node.js'
import type { Band } from './sampling/sampled.js'

/** Which functions a basis holds, for those who print it. */
export type BasisFamily =
  | { readonly name: 'legendre' | 'block-pulse' | 'hat'; readonly mesh: readonly number[] }
  | { readonly name: 'graded'; readonly grading: number }
  | { readonly name: 'exponential'; readonly length: number }
  | { readonly name: 'integrated'; readonly times: number }
  | { readonly name: 'vanishing' }
  | { readonly name: 'spline'; readonly cuts: readonly number[]; readonly cells: number; readonly degree: number }
  | { readonly name: 'jacobi'; readonly exponents: readonly [number, number] }

/** Functions of one variable on [from, to]. A row holds one number for each of them, and belongs to the caller. */
export interface Basis {
  readonly from: number
  readonly to: number
  readonly size: number
  readonly family?: BasisFamily
  /** True if the coefficients of a smooth function fall, so that a solution whose do not can be warned of. */
  readonly isSpectral?: boolean
  /** The derivatives of a whole order at x. Where the functions have a break, `side` picks the piece. */
  derivatives(order: number, x: number, side: Side): Float64Array
  /** The same without the zeros, where the basis has a cheaper way to it than the whole row. */
  band?(order: number, x: number, side: Side): Band | undefined
  /**
   * The basis's own rows for the operators that run from `terminal`, if it has them. Without them the engine takes
   * the axis's quadrature, and writes `riesz` as a left and a right operator.
   */
  fractional?(direction: Direction, terminal: number): FractionalRows | undefined
}

export type Direction = 'left' | 'right' | 'riesz'

/**
 * J^integral D^derivative at x: a whole derivative, piece by piece, then a fractional integral. A negative `integral`
 * is the Riemann-Liouville derivative (or `riesz`) of order -integral. So the left Caputo derivative of order alpha
 * has derivative = ceil(alpha) and integral = ceil(alpha) - alpha.
 */
export type FractionalRows = (integral: number, derivative: number, x: number, side: Side) => Float64Array

/** The basis of `size` linear combinations of another. `combine` turns a row of the old into a row of the new. */
export function combinedBasis(
  basis: Basis,
  family: BasisFamily,
  size: number,
  combine: (row: Float64Array) => Float64Array,
): Basis {
  return {
    from: basis.from,
    to: basis.to,
    size,
    family,
    derivatives: (order, x, side) => combine(basis.derivatives(order, x, side)),
    fractional(direction, terminal) {
      const rows = basis.fractional?.(direction, terminal)
      return rows && ((integral, derivative, x, side) => combine(rows(integral, derivative, x, side)))
    },
  }
}
