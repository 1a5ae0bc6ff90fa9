import { wasmAvailable } from '../../backends/wasm/assemble.js'
import { LefflerError } from '../../error.js'
import type { Monitor } from '../../monitor.js'
import { Lbfgs } from '../../numeric/solvers/lbfgs.js'
import { axesOf } from '../../problem/points.js'
import type { Approximation } from '../approximation.js'
import { checkMemory } from '../memory-limit.js'
import { LayerCurvature } from './curvature.js'
import { lossOf, type Training } from './loss.js'
import { functionOf, initialParameters, makeConstant, type Network } from './network.js'

export interface TrainingOptions {
  readonly hiddenLayers: readonly number[]
  readonly iterations: number
  readonly seed: number
  /** A value that the solution takes. */
  readonly typical: number
  readonly monitor: Monitor
}

/** Tuned: the loss is so ill-conditioned that a long memory saves far more than it costs. */
const REMEMBERED_STEPS = 200

const STEPS_BETWEEN_UPDATES = 10

/** A fit this poor, relative to where it started, has not found the solution. */
const POOR_FIT = 1e-4

export async function train(
  training: Training,
  { hiddenLayers, iterations, seed, typical, monitor }: TrainingOptions,
): Promise<Approximation> {
  const axes = axesOf(training.problem)
  const network: Network = { axes, sizes: [axes.length, ...hiddenLayers, 1], backend: wasmAvailable() ? 'wasm' : 'js' }
  const { objective, batches } = lossOf(network, training)
  const curvature = new LayerCurvature(network, batches)
  const precondition = (vector: Float64Array): void => curvature.divide(vector)
  const parameters = initialParameters(network, seed)
  // The first network is an odd function, so sqrt(u) or log(u) has no value on it with any seed.
  if (!Number.isFinite(objective(parameters, parameters.slice()))) makeConstant(network, parameters, typical)
  const optimiser = new Lbfgs(objective, parameters, {
    memory: REMEMBERED_STEPS,
    precondition,
    backend: network.backend,
  })
  const firstLoss = optimiser.value
  while (optimiser.iterations < iterations) {
    if (optimiser.iterations % STEPS_BETWEEN_UPDATES === 0) curvature.update()
    const outcome = optimiser.iterate()
    if (outcome === 'not-finite')
      throw new LefflerError(
        'diverged',
        'the loss has no value, since the data or a function of the network leave their domain; check the formulas, or use auto',
      )
    if (outcome) break
    if (monitor.due()) await monitor.report(optimiser.iterations / iterations)
  }
  const valueAt = functionOf(network, optimiser.x)
  const isPoor = !(optimiser.value <= POOR_FIT * firstLoss)
  return {
    at: (point) => [valueAt(point)],
    warnings: isPoor
      ? ['The network fits the scheme poorly, so its values may be far off; train longer, or use auto.']
      : [],
    stats: { iterations: optimiser.iterations, evaluations: optimiser.evaluations, loss: optimiser.value },
  }
}

/** Each point keeps two rows of every layer, for the value and about two derivatives along each axis. */
export function checkTrainingSize(intervals: readonly number[], steps: number, hiddenLayers: readonly number[]): void {
  const points = intervals.reduce((count, n) => count * (n + 1), 1)
  const units = hiddenLayers.reduce((count, size) => count + size, 0)
  const doubles = points * units * 6 * intervals.length + steps ** 2
  checkMemory(8 * doubles, `${points.toLocaleString('en-US')} training points`, 'lower n or steps')
}
