import { createMatrix, type Matrix, rowOf } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { slowShares } from '../../../numeric/quadrature/exponential-sum.js'
import { RUNGS_PER_OCTAVE } from '../lengths.js'
import type { Nodes } from '../nodes.js'
import type { Step } from '../system.js'
import { type DecayTable, decayTable, rateRow, unitRates } from './decay-table.js'

/**
 * The past of some signals v, as the states Z_j = integral of exp(-l_j (t - s)) v(s) ds.
 *
 * Only a window of rates is kept, from about 1/t to 1/h, so the work of a step depends on neither the number of steps
 * nor the length of the interval. A slower rate is interpolated from the slow states when its turn comes, and a
 * faster one remembers nothing but the last step.
 */
export class Memory {
  /** The rates are this power of two times the `unitRates`. Zero while there is no past. */
  foot = 0
  private readonly nodes: Nodes
  /** The values on the last step. */
  private readonly last: Matrix
  private lastLength = 0
  /** A row for each of the first `count` rates. */
  private data = new Float64Array(0)
  private views: Matrix[] = []
  private count = 0
  private readonly lowered: Matrix
  private table: DecayTable | undefined

  constructor(nodes: Nodes, signalCount: number) {
    this.nodes = nodes
    this.last = createMatrix(nodes.count, signalCount)
    this.lowered = createMatrix(lowering().rows, signalCount)
  }

  /** Moves the window to suit a step, and gives that step's table. */
  prepare({ origin, offset, length }: Step): DecayTable {
    const end = origin + offset + length
    if (this.foot === 0) this.foot = 2 ** -Math.ceil(Math.log2(end))
    while (this.foot * end > 1) this.lowerFoot()
    this.table = decayTable(this.nodes, this.foot * length)
    this.extend(this.table.loss.length)
    return this.table
  }

  /** The states of the first `count` rates. */
  states(count: number): Matrix {
    const { columns } = this.last
    this.views[count] ??= { rows: count, columns, data: this.data.subarray(0, count * columns) }
    return this.views[count]
  }

  /** Adds a step on which the signals have `values`. Any but the first must have been prepared. */
  accept(step: Step, values: Matrix): void {
    const { loss, gain } = this.table ?? this.prepare(step)
    const { data, last } = this
    for (let at = 0; at < last.data.length; at++) last.data[at] = step.length * values.data[at]
    this.lastLength = step.length
    this.count = loss.length
    for (let j = 0, at = 0; j < loss.length; j++)
      for (let k = 0; k < last.columns; k++, at++) data[at] += loss[j] * data[at]
    multiply(gain, last, { into: this.states(this.count), accumulate: true })
  }

  private extend(count: number): void {
    this.reserve(count)
    for (let j = this.count; j < count && this.lastLength > 0; j++) {
      const { gain } = rateRow(this.nodes, this.foot * this.lastLength, j)
      const into = { rows: 1, columns: this.last.columns, data: rowOf(this.states(count), j) }
      multiply({ rows: 1, columns: gain.length, data: gain }, this.last, { into })
    }
    this.count = Math.max(this.count, count)
  }

  private lowerFoot(): void {
    const { slowCount } = unitRates()
    const width = this.last.columns
    const lowered = multiply(lowering(), this.states(slowCount), { into: this.lowered })
    this.reserve(this.count + RUNGS_PER_OCTAVE)
    this.data.copyWithin(lowered.data.length, slowCount * width, this.count * width)
    this.data.set(lowered.data)
    this.count += RUNGS_PER_OCTAVE
    this.foot /= 2
  }

  private reserve(count: number): void {
    if (count * this.last.columns <= this.data.length) return
    const data = new Float64Array((count + 4 * RUNGS_PER_OCTAVE) * this.last.columns)
    data.set(this.data)
    this.data = data
    this.views = []
  }
}

let loweringMatrix: Matrix | undefined

/** Takes the slow states to those of half the foot, and of the octave above it. */
function lowering(): Matrix {
  if (loweringMatrix) return loweringMatrix
  const { values, slowCount } = unitRates()
  const matrix = createMatrix(slowCount + RUNGS_PER_OCTAVE, slowCount)
  for (let j = 0; j < matrix.rows; j++) matrix.data.set(slowShares(values[j] / 2, slowCount), j * slowCount)
  loweringMatrix = matrix
  return matrix
}
