import { type Field, nodesIn } from '../../backends/backend.js'
import { type BackendChoice, openBackend } from '../../backends/open.js'
import { LefflerError } from '../../error.js'
import { mul } from '../../expr/tree/arithmetic.js'
import type { Monitor } from '../../monitor.js'
import { shortNumber } from '../../wording.js'
import type { Approximation } from '../approximation.js'
import { timeAt, timeGrid } from '../march/time-grid.js'
import { illPosedWarnings } from './form/well-posed.js'
import { Grid } from './grid.js'
import { Levels, type TimeReading } from './levels.js'
import type { Mesh } from './mesh.js'
import { named, read, unknownField } from './passes/reads.js'
import { type StepLimit, StepLimitCheck, StepRefusal } from './step-limit.js'

/** A scheme at work on a grid. */
export interface Stepper {
  /** The unknowns at level n, their edges set. It is called for n = 0, 1, ... in turn. */
  advance(n: number): readonly Field[] | Promise<readonly Field[]>
  /** Those that it has come upon so far. */
  readonly warnings?: readonly string[]
  stats(): Record<string, number>
}

export interface GridScheme {
  readonly reading: TimeReading
  /** About how many explicit steps one of its own costs. */
  readonly cost: number
  readonly limit?: StepLimit
  readonly warnings?: readonly string[]
  readonly stats?: Readonly<Record<string, number>>
  start(grid: Grid): Stepper
}

export interface GridRun extends BackendChoice {
  readonly steps: number
  /** If true, `steps` is only the least number, and more are taken where the scheme's limit asks for them. */
  readonly mayAddSteps?: boolean
  readonly times?: readonly number[]
  readonly monitor: Monitor
}

/** Between two looks at the values there are this many steps; fewer on a grid so large that they take seconds. */
const STEPS_BETWEEN_CHECKS = 48
const NODES_BETWEEN_CHECKS = 1e8
/** Steps that we choose ourselves stay this far within the limit at the start, and double if that is passed later. */
const MARGIN = 1.1
const MOST_RESTARTS = 4

export const NEEDS_VALUES = 'they need one at every node, and half a spacing beyond an edge with a flux condition'

export async function runOnGrid(mesh: Mesh, scheme: GridScheme, run: GridRun): Promise<Approximation> {
  for (let restarts = 0, { steps } = run; ; restarts++) {
    try {
      return await runWith(steps, mesh, scheme, run)
    } catch (error) {
      if (!(error instanceof StepRefusal) || !run.mayAddSteps || restarts === MOST_RESTARTS) throw error
      steps = Math.ceil(error.leastSteps * (error.code === 'limit' ? MARGIN : 2))
      if (steps > 2 ** 31) throw error
    }
  }
}

async function runWith(steps: number, mesh: Mesh, scheme: GridScheme, run: GridRun): Promise<Approximation> {
  const times = timeGrid(mesh.form.time.from, mesh.form.time.to, steps)
  const levels = new Levels(mesh, times, scheme.reading, run.times)
  const backend = await openBackend(run, { shape: mesh.lattice.shape, passes: steps * scheme.cost })
  try {
    const grid = new Grid(mesh, backend, times)
    const stepper = scheme.start(grid)
    await stepThrough(grid, stepper, levels, scheme.limit, run.monitor)
    backend.checkScale?.()
    return {
      at: (point) => levels.at(point),
      times: run.times,
      warnings: [...illPosedWarnings(mesh.form), ...(scheme.warnings ?? []), ...(stepper.warnings ?? [])],
      stats: {
        backend: backend.name,
        ...backend.stats,
        nodes: nodesIn(mesh.nodes),
        steps: times.steps,
        ...scheme.stats,
        ...stepper.stats(),
      },
    }
  } finally {
    await backend.close()
  }
}

/** Advances to the end, keeps the levels that are wanted, and stops where the values or the step go wrong. */
async function stepThrough(
  grid: Grid,
  stepper: Stepper,
  levels: Levels,
  limit: StepLimit | undefined,
  monitor: Monitor,
): Promise<void> {
  const { mesh, backend, times } = grid
  const squares = mesh.form.equations.map((_, k) => mul(read(unknownField(k)), read(unknownField(k))))
  const sizes = grid.pass(mesh.nodes, { sums: squares })
  const stability = limit && new StepLimitCheck(grid, limit)
  const interval = Math.min(STEPS_BETWEEN_CHECKS, Math.ceil(NODES_BETWEEN_CHECKS / nodesIn(mesh.nodes)))
  for (let n = 0, checked = 0; n <= times.steps; n++) {
    const unknowns = await stepper.advance(n)
    if (levels.wants(n)) {
      const values: Float64Array[] = []
      for (const field of unknowns) values.push(await backend.read(field))
      levels.keep(n, values)
    }
    if (n <= 1 || n % interval === 0 || n === times.steps) {
      const lost = (await sizes.reduce(named(unknownField, unknowns))).findIndex((size) => !Number.isFinite(size))
      if (lost >= 0) throw notFinite(grid, lost, checked, n)
      checked = n
    }
    if (stability?.isDue(n)) await stability.check(n, unknowns)
    if (monitor.due()) await monitor.report(n / times.steps)
  }
}

function notFinite({ mesh, times }: Grid, unknown: number, checked: number, n: number): LefflerError {
  const [name, time] = [mesh.form.problem.unknowns[unknown], mesh.form.time.name]
  if (n === 0)
    return new LefflerError(
      'problem',
      `the initial or edge data of ${name} have no value at some node; give finite data`,
    )
  if (n === 1) return new LefflerError('diverged', `the equations have no value at the start; ${NEEDS_VALUES}`)
  const [before, after] = [checked, n].map((level) => shortNumber(timeAt(times, level)))
  return new LefflerError(
    'diverged',
    `${name} stops being finite between ${time} = ${before} and ${after}; the solution may blow up there, or it needs more steps`,
  )
}
