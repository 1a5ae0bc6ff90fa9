import type { Readout } from '../analysis/readout.js'
import type { Resolution } from '../methods/options.js'
import { resolution } from '../methods/options.js'
import type { Expr } from './expr.js'

/** A value for each variable, and for the level if the problem is fuzzy. With one variable, a number will do. */
export type Point = Readonly<Record<string, number>> | number

export class Solution {
  readonly method: string
  /** The keys of a point. */
  readonly variables: readonly string[]
  /** The estimated largest absolute error of each value: always from `auto`, else on `estimate: true`. */
  readonly error?: Readonly<Record<string, number>>
  readonly warnings: readonly string[]
  /** Sizes and work counts, for people to read. The keys depend on the method, and may change. */
  readonly stats: Readonly<Record<string, number | string>>
  readonly #readout: Readout
  readonly #Expr?: typeof Expr

  /** @internal */
  constructor(readout: Readout, exprClass?: typeof Expr) {
    this.#readout = readout
    this.#Expr = exprClass
    this.method = readout.method
    this.variables = [...readout.variables]
    this.error = readout.error
    this.warnings = readout.approximation.warnings
    this.stats = readout.approximation.stats
  }

  /** Series and closed forms: the formula of each unknown. It is derived when first asked for. */
  get expressions(): Readonly<Record<string, Expr>> | undefined {
    const Wrapper = this.#Expr
    const formulas = Wrapper && this.#readout.approximation.expressions?.map((node) => new Wrapper(node))
    return formulas && this.#readout.named(formulas)
  }

  /** The values at any point of the domain, by unknown: `y`, or `y.lower` and `y.upper` if it is fuzzy. */
  at(point: Point): Record<string, number> {
    return this.#readout.at(point)
  }

  /**
   * Columns, by variable and by unknown, over an even grid with `counts` points along each variable.
   * The last variable runs fastest. Of an infinite domain, a length of 10 is taken.
   */
  sample(counts: Resolution = 11): Record<string, Float64Array> {
    return this.#readout.columns(resolution('', 1).read(counts, 'the count'))
  }

  /** Series and closed forms: left minus right side of each equation at a point. */
  residual(point: Point): number[] {
    return this.#readout.residual(point)
  }
}
