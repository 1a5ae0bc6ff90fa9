import { boundedCache } from '../../../cache.js'
import { createMatrix, type Matrix, multiplyTransposedVector } from '../../../numeric/matrix.js'
import { exponentialRates, type Rates } from '../../../numeric/quadrature/exponential-sum.js'
import { nearestRung, RUNGS_PER_OCTAVE, rungValue } from '../lengths.js'
import type { Nodes } from '../nodes.js'

/** What a step of length h does to the states Z_j, whose rates l_j are the `unitRates` times some foot. */
export interface DecayTable {
  /** Entry (i, j) is exp(-l_j h c_i) at node c_i. Faster rates than these have died out by the first node. */
  readonly decay: Matrix
  /** exp(-l_j h) - 1. */
  readonly loss: Float64Array
  /** Row j takes a signal's values to its mean of exp(-l_j (h - s)) v(s) over the step. */
  readonly gain: Matrix
}

/** One rate's part of a table. */
interface RateRow {
  readonly decay: Float64Array
  readonly loss: number
  readonly gain: Float64Array
}

/** exp(-x) is negligible from here on. */
const DEAD = 38
/** The shortest distance from a node back to the past, as a part of the whole time, with room to spare. */
const SHORTEST_LAG = 1e-23

let rates: Rates | undefined
const tables = boundedCache<number, DecayTable>(512)
const rowsByRung = new Map<number, RateRow>()

/** The rates for a past of length 1, to full accuracy. They have `RUNGS_PER_OCTAVE`. */
export function unitRates(): Rates {
  rates ??= exponentialRates(SHORTEST_LAG, 1, 1e-15)
  return rates
}

/** The table for `span`, the foot times h, which is at most 1. */
export function decayTable(nodes: Nodes, span: number): DecayTable {
  const rung = nearestRung(span)
  return rungValue(rung) === span ? tables(keyOf(nodes, rung), () => tabulate(nodes, span)) : tabulate(nodes, span)
}

/** The row of rate j for `span`. On the ladder it depends only on the sum of two rungs, and is kept. */
export function rateRow(nodes: Nodes, span: number, j: number): RateRow {
  const { values, slowCount } = unitRates()
  const spanRung = nearestRung(span)
  if (j < slowCount || rungValue(spanRung) !== span) return rowAt(nodes, span * values[j])
  const rung = spanRung + j + 1 - slowCount
  const row = rowsByRung.get(keyOf(nodes, rung)) ?? rowAt(nodes, rungValue(rung))
  rowsByRung.set(keyOf(nodes, rung), row)
  return row
}

const keyOf = (nodes: Nodes, rung: number): number => 64 * rung + nodes.count

function tabulate(nodes: Nodes, span: number): DecayTable {
  const { values, slowCount } = unitRates()
  const rungs = Math.ceil(RUNGS_PER_OCTAVE * Math.log2(DEAD / (span * nodes.points[0])))
  const count = Math.min(slowCount + rungs, values.length)
  const decay = createMatrix(nodes.count, count)
  const gain = createMatrix(count, nodes.count)
  const loss = new Float64Array(count)
  for (let j = 0; j < count; j++) {
    const row = rateRow(nodes, span, j)
    for (let i = 0; i < nodes.count; i++) decay.data[i * count + j] = row.decay[i]
    gain.data.set(row.gain, j * nodes.count)
    loss[j] = row.loss
  }
  return { decay, loss, gain }
}

function rowAt(nodes: Nodes, x: number): RateRow {
  return {
    // Subnormal numbers would slow every product that they enter.
    decay: nodes.points.map((u) => (x * u > 2 * DEAD ? 0 : Math.exp(-x * u))),
    loss: Math.expm1(-x),
    gain: multiplyTransposedVector(nodes.toLegendre, decayMoments(x, nodes.count)),
  }
}

/**
 * The integrals of exp(-x (1 - u)) L_k(2u - 1) over [0, 1], which are exp(-z) i_k(z) with z = x/2 and the modified
 * spherical Bessel functions i_k. Their recurrence is stable upwards only for z above k², and downwards always.
 */
function decayMoments(x: number, count: number): Float64Array {
  const moments = new Float64Array(count)
  const z = x / 2
  moments[0] = x === 0 ? 1 : -Math.expm1(-x) / x
  if (z > count * count) {
    moments[1] = moments[0] * (1 - 1 / z)
    for (let k = 1; k + 1 < count; k++) moments[k + 1] = moments[k - 1] - ((2 * k + 1) / z) * moments[k]
    return moments
  }
  for (let k = Math.ceil(Math.sqrt(count * count + 40 * z)) + 8, ratio = 0; k > 0; k--) {
    ratio = z / (2 * k + 1 + z * ratio)
    if (k < count) moments[k] = ratio
  }
  for (let k = 1; k < count; k++) moments[k] *= moments[k - 1]
  return moments
}
