import { createMatrix, type Matrix, rowOf } from '../../../numeric/matrix.js'
import type { Nodes } from '../nodes.js'
import type { Link, Step } from '../system.js'
import { scatter } from './linear.js'

/** Known functions of time, which are thus evaluated once a step and not at every iteration. */
export function dataLink(
  nodes: Nodes,
  targets: readonly number[],
  evaluate: (time: number, values: Float64Array) => void,
): Link {
  const values = createMatrix(nodes.count, targets.length)
  const rows = Array.from(nodes.points, (_, i) => rowOf(values, i))
  return {
    sources: [],
    targets,
    matrix: createMatrix(0, 0),
    order: undefined,
    prepare({ times }: Step): void {
      for (let i = 0; i < times.length; i++) evaluate(times[i], rows[i])
    },
    apply: (signals: Matrix) => scatter(values, targets, signals),
    respond() {},
    accept() {},
  }
}
