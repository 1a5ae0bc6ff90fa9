import type { Node } from '../../../expr/node.js'
import type { Equation } from '../index.js'
import type { Curve } from './piecewise.js'

/** A problem on a finite interval, with just as many conditions as piecewise polynomials need. */
export interface Setup {
  readonly variable: string
  readonly from: number
  readonly to: number
  readonly unknowns: readonly Sought[]
  readonly equations: readonly Equation[]
  /** For each equation, how far its collocation points lean to the right: see `leanOf`. */
  readonly leans: readonly number[]
  readonly conditions: readonly Equation[]
  readonly isLinear: boolean
  /** The rising inner points that are edges of every mesh. */
  readonly cuts: readonly number[]
  /** The cuts at which conditions take the place of continuity. */
  readonly interfaces: readonly number[]
  /** A cut at which one condition more takes the place of the continuity of this unknown's highest derivative. */
  readonly hinge?: { readonly name: string; readonly at: number }
  /** Where fractional operators start, so that a singularity is to be expected. */
  readonly terminals: readonly number[]
  /** The known functions of the variable in the equations. */
  readonly data: readonly Curve[]
  /** The length against which "near a point" is measured. */
  readonly unit: number
  /** No cell that touches 0 may be narrower. */
  readonly leastWidth: number
  /** The user's variable, for messages. */
  toOld(x: number): number
  /** An error at x counts this many times less: more than 1 only where an unknown grows without bound. */
  growth?(unknown: number, x: number): number
}

export interface Sought {
  readonly name: string
  /** Its derivatives below this order are continuous. */
  readonly order: number
  /** An auxiliary unknown, whose error does not count. They come last. */
  readonly isAuxiliary?: boolean
  /** What an auxiliary unknown stands for. */
  readonly definition?: Node
  readonly guess?: Node
}
