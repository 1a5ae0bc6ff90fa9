import type { Node } from '../../../../expr/node.js'
import type { Problem } from '../../../../problem/problem.js'
import type { Echo } from '../breaks.js'
import type { Clock } from '../clock.js'

/**
 * The parts that every term in time is built from, be it in one variable or on a grid. An `operand` or a `term` is an
 * expression of the problem. A `source` and each result is a formula in what the stepper holds.
 *
 * A `name` asks that the steps resolve the result, and is what a message calls it.
 */
export interface Past {
  readonly problem: Problem
  readonly clock: Clock
  formula(operand: Node): Node
  /** The Caputo derivative by the clock. */
  derivative(operand: Node, order: number): Node
  /** I^order source, for any order from 0 up. */
  integral(source: Node, order: number, name?: string): Node
  /** The same for an order in [0, 1] that is a formula in the variables. */
  varyingIntegral(source: Node, order: Node): Node
  /** The integral of exp(rate (t - s)) source(s) from the start. */
  exponentialIntegral(source: Node, rate: Node, name: string): Node
  /** The same for any kernel in t, `SOURCE` and `LAG`. `term` is named in a refusal. */
  kernelIntegral(source: Node, kernel: Node, term: Node, name?: string): Node
  /** source(t - lag), or 0 where that time is before the start. */
  delay(source: Node, echo: Echo): Node
}
