import type { Node } from '../../expr/node.js'
import type { Fraction } from '../../number/rational.js'

/** What the coefficients of a series are: doubles, long floats, exact polynomials, or series in another variable. */
export interface Ring<T> {
  readonly zero: T
  readonly one: T
  /** True only if `a` is known to be zero. It lets work be skipped. */
  isZero(a: T): boolean
  constant(value: Fraction): T
  add(a: T, b: T): T
  mul(a: T, b: T): T
  div(a: T, b: T): T
  /** The sum of the products left[k] right[k]. */
  dot(left: readonly T[], right: readonly T[]): T
  /** An expression, with elements of the ring for some of its symbols. */
  evaluate(node: Node, values?: ReadonlyMap<string, T>): T
  /** Γ(a)/Γ(b), away from the poles. */
  gammaRatio(a: Node, b: Node): T
  /** The derivative by a variable on which the coefficients depend. */
  differentiate(a: T, variable: string): T
  /** log2 |a|, where the elements are numbers. */
  size?(a: T): number
}

export interface FloatRing<T> extends Ring<T> {
  /** Rings of one name give the same results. */
  readonly name: string
  fromNumber(x: number): T
  toNumber(a: T): number
  size(a: T): number
}
