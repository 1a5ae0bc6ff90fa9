import type { Node } from '../../expr/node.js'
import { unknown } from '../../expr/tree/operators.js'
import { createMatrix, type Matrix } from '../../numeric/matrix.js'
import { multiply } from '../../numeric/product.js'
import type { Objective } from '../../numeric/solvers/lbfgs.js'
import { addScaled, dot } from '../../numeric/vector.js'
import { evenlyAlong, gridOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import type { Batch } from './batch.js'
import type { Network } from './network.js'
import { Probe } from './probe.js'

/** A time formula, as the defect of step m = 1..N: (history v)_m - gains_m F(t*_m), with v at the levels 0..N. */
export interface TimeFormula {
  readonly history: Matrix
  readonly gains: readonly number[]
  /** t*_m lies this far into step m. */
  readonly sigma: number
}

export interface Training {
  readonly problem: Problem
  /** F in D^alpha u = F. */
  readonly rate: Node
  readonly formula: TimeFormula
  /** The number of intervals along each variable, time included. */
  readonly intervals: readonly number[]
}

/** The mean square defect of the time formula over the grid, plus those of the initial and the boundary conditions. */
export function lossOf(
  network: Network,
  { problem, rate, formula, intervals }: Training,
): { objective: Objective; batches: Batch[] } {
  const time = problem.variables.findIndex(({ name }) => name === problem.time)
  const nodes = network.axes.map((axis, k) => evenlyAlong(axis, intervals[k] + 1))
  const [start, ...levels] = nodes[time]
  const shifted = levels.map((t, m) => t - (1 - formula.sigma) * (t - nodes[time][m]))
  /** Time runs slowest, so that the values form a matrix with a row for each time. */
  const pointsAt = (times: readonly number[], lists = nodes): number[][] =>
    times.flatMap((t) => gridOf(lists.with(time, [t])))

  const value = unknown(
    problem.unknowns[0],
    problem.variables.map(({ name }) => name),
  )
  const initialResiduals = problem.conditions
    .filter(({ variable }) => variable === problem.time)
    .map(({ residual }) => residual)
  const initial = new Probe(network, [value, ...initialResiduals], pointsAt([start]))
  const atLevels = new Probe(network, formula.sigma === 1 ? [value, rate] : [value], pointsAt(levels))
  const atShifted = formula.sigma === 1 ? atLevels : new Probe(network, [rate], pointsAt(shifted))
  const edges = problem.conditions.flatMap(({ variable, residual }) => {
    const axis = problem.variables.findIndex(({ name }) => name === variable)
    return axis === time ? [] : [new Probe(network, [residual], pointsAt(levels, nodes.with(axis, [nodes[axis][0]])))]
  })
  const probes = [...new Set([initial, atLevels, atShifted, ...edges])]
  const edgeCount = edges.reduce((count, { values }) => count + values[0].length, 0)
  const stepDefects = defectsOf(formula, initial, atLevels, atShifted)

  const objective: Objective = (parameters, gradient) => {
    for (const probe of probes) probe.forward(parameters)
    let loss = stepDefects() + meanSquare(initial, 1, initial.values[1].length)
    for (const edge of edges) loss += meanSquare(edge, 0, edgeCount)
    gradient.fill(0)
    for (const probe of probes) probe.backward(gradient)
    return loss
  }
  return { objective, batches: probes.flatMap(({ batches }) => batches) }
}

/** One expression's share of a mean square over `count` values. It also sets that expression's adjoints. */
function meanSquare({ values, adjoints }: Probe, expression: number, count: number): number {
  addScaled(adjoints[expression], 2 / count, values[expression])
  return dot(values[expression], values[expression]) / count
}

/** The history acts along time, and its transpose carries the adjoints back. The rate is the last expression of its probe. */
function defectsOf({ history, gains }: TimeFormula, initial: Probe, atLevels: Probe, atShifted: Probe): () => number {
  const width = initial.values[0].length
  const [levels, defects] = [createMatrix(history.columns, width), createMatrix(history.rows, width)]
  const last = atShifted.values.length - 1
  const [rates, rateAdjoints] = [atShifted.values[last], atShifted.adjoints[last]]
  const share = 2 / defects.data.length
  return () => {
    levels.data.set(initial.values[0])
    levels.data.set(atLevels.values[0], width)
    const { data } = multiply(history, levels, { into: defects })
    for (let k = 0; k < data.length; k++) {
      const gain = gains[Math.floor(k / width)]
      data[k] -= gain * rates[k]
      rateAdjoints[k] = -share * gain * data[k]
    }
    multiply(history, defects, { transposeA: true, into: levels })
    addScaled(initial.adjoints[0], share, levels.data.subarray(0, width))
    addScaled(atLevels.adjoints[0], share, levels.data.subarray(width))
    return dot(data, data) / data.length
  }
}
