import { createMatrix, type Matrix } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { addScaled } from '../../../numeric/vector.js'
import type { Nodes } from '../nodes.js'
import type { Link, Step } from '../system.js'

export interface Wiring {
  readonly sources: readonly number[]
  readonly targets: readonly number[]
}

/** A link whose targets are `past` + `matrix` times their sources. Both have a row for each node. */
export abstract class LinearLink implements Link {
  readonly sources: readonly number[]
  readonly targets: readonly number[]
  readonly matrix: Matrix
  order: number | undefined
  protected readonly nodes: Nodes
  protected readonly past: Matrix
  private readonly gathered: Matrix
  private readonly product: Matrix

  constructor(nodes: Nodes, { sources, targets }: Wiring) {
    this.nodes = nodes
    this.sources = sources
    this.targets = targets
    this.matrix = createMatrix(nodes.count, nodes.count)
    this.past = createMatrix(nodes.count, targets.length)
    this.gathered = createMatrix(nodes.count, targets.length)
    this.product = createMatrix(nodes.count, targets.length)
  }

  abstract prepare(step: Step): void
  abstract accept(step: Step, signals: Matrix): void

  apply(signals: Matrix): void {
    const local = this.local(signals)
    addScaled(local.data, 1, this.past.data)
    scatter(local, this.targets, signals)
  }

  respond(change: Matrix): void {
    scatter(this.local(change), this.targets, change)
  }

  private local(signals: Matrix): Matrix {
    return multiply(this.matrix, gather(signals, this.sources, this.gathered), { into: this.product })
  }

  /** Sets `matrix` to that of the integral of order mu over a step. */
  protected integrateOver(length: number, mu: number): void {
    const unit = this.nodes.integral(mu).data
    const factor = length ** mu
    for (let at = 0; at < unit.length; at++) this.matrix.data[at] = factor * unit[at]
  }
}

/** The given columns of `signals`. */
export function gather(
  signals: Matrix,
  columns: readonly number[],
  into: Matrix = createMatrix(signals.rows, columns.length),
): Matrix {
  for (let i = 0, at = 0; i < signals.rows; i++)
    for (let k = 0; k < columns.length; k++) into.data[at++] = signals.data[i * signals.columns + columns[k]]
  return into
}

/** Writes `values` to the given columns of `signals`. */
export function scatter(values: Matrix, columns: readonly number[], signals: Matrix): void {
  for (let i = 0, at = 0; i < signals.rows; i++)
    for (let k = 0; k < columns.length; k++) signals.data[i * signals.columns + columns[k]] = values.data[at++]
}
