import type { Node } from '../../expr/node.js'
import { findAll } from '../../expr/tree/search.js'
import type { Matrix } from '../../numeric/matrix.js'

/** Thrown where a solve would go past what is left of the budget. */
export class OutOfEffort extends Error {}

/**
 * The effort spent so far, counted and not clocked, so that a result does not depend on the machine or its load.
 * The weights are tuned such that a unit takes about a nanosecond on a present core.
 */
export class Effort {
  spent = 0
  limit = Number.POSITIVE_INFINITY

  add(units: number): void {
    this.spent += units
    if (this.spent > this.limit) throw new OutOfEffort()
  }

  /** A matrix applied to so many vectors. */
  addProduct({ rows, columns }: Matrix, vectors: number): void {
    this.add(rows * columns * (0.5 + 0.16 * vectors) + 3 * (rows + columns) * vectors)
  }

  /** Making the matrix of an operator. */
  addMatrix({ rows, columns }: Matrix, action: Node): void {
    const perEntry = findAll(action, 'integral').length > 0 ? 3000 : findAll(action, 'fractional').length > 0 ? 300 : 40
    this.add(rows * columns * perEntry)
  }
}

/** The effort of evaluating a formula once. */
export function costOf(formula: Node): number {
  const calls = findAll(formula, 'call')
  const quadratures = findAll(formula, 'fractional').length + findAll(formula, 'integral').length
  const slow = calls.filter(({ name }) => name === 'ml').length
  return 10 + formula.parts + 15 * (calls.length + findAll(formula, 'power').length) + 1500 * slow + 5e4 * quadratures
}
