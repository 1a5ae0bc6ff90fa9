import type { Node } from '../expr/node.js'

/** What an engine hands back: a solution that can be read anywhere in the domain. */
export interface Approximation {
  /**
   * The unknowns at a point, in the problem's order; if it is fuzzy, the lower and the upper end of each.
   * The point follows `problem.variables`, then the level, and is known to lie in the domain.
   */
  at(point: readonly number[]): ArrayLike<number>
  /** The estimated largest absolute error of each value, where the method has one of its own. */
  readonly error?: ArrayLike<number>
  /** Whole sentences on what cannot be trusted. */
  readonly warnings: readonly string[]
  /** Sizes and work counts, such as `steps` or `newtonIterations`. */
  readonly stats: Readonly<Record<string, number | string>>
  /** If only some time levels were kept, these. */
  readonly times?: readonly number[]
  /** Series and closed forms: a formula for each unknown. */
  readonly expressions?: readonly Node[]
  /** Series and closed forms: left minus right side of each equation. */
  residual?(point: readonly number[]): ArrayLike<number>
}
