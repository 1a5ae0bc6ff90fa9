import { LefflerError } from '../../../error.js'
import { rowOf } from '../../../numeric/matrix.js'
import { maxNorm } from '../../../numeric/vector.js'
import type { Work } from '../../../work.js'
import { grain } from '../../adaptive/lengths.js'
import { gather } from '../../adaptive/links/linear.js'
import { radauNodes } from '../../adaptive/nodes.js'
import { Pass } from '../../adaptive/pass.js'
import { Stage } from '../../adaptive/stage.js'
import { Start } from '../../adaptive/start.js'
import type { System } from '../../adaptive/system.js'
import { Trajectory } from '../../adaptive/trajectory.js'
import { checkMemory } from '../../memory-limit.js'
import { fieldSystem } from '../solve/system.js'
import { type Grid, strideOf } from '../space/grid.js'
import { Spectrum } from './spectrum.js'
import { largestWithin } from './window.js'

/** What one solve on one grid aims at. */
export interface Aim {
  /** The error allowed in a step, relative to the size of each unknown. */
  readonly accuracy: number
  readonly nodeCount: number
  /** The stepper's time at the end, and that up to which only the errors that outlast it count. */
  readonly end: number
  readonly head: number
  /** If given, the only times that will be asked for, rising. */
  readonly times?: readonly number[]
  /** From a coarser grid: the size of each unknown, the first step, and where Newton's method starts if steady. */
  readonly sizes?: Float64Array
  readonly firstLength?: number
  readonly guess?: Float64Array
}

/** The part of the interval in which rough initial data may not have smoothed out. */
export const EARLY = 1e-3
/** Up to this part of the interval, only the errors that outlast it count. */
export const HEAD = 1e-9
const STEADY_TRIES = 4
/** An error that rough data cause at the start lies in a thin layer, and fades as under a derivative of this order. */
const ROUGH_ORDER = 0.5

/** The solution on one grid. */
export class Level {
  readonly grid: Grid
  readonly aim: Aim
  readonly trajectory: Trajectory
  /** The largest magnitude of each unknown. */
  readonly sizes: Float64Array
  /** By unknown and axis, before and after the `EARLY` part. */
  readonly spectra: { readonly early: Spectrum[][]; readonly late: Spectrum[][] }
  readonly stats = { steps: 0, newtonIterations: 0 }
  /** How far the solve has come. */
  time = 0
  /** False if the steps within the head have errors that only fade later. */
  isSharpInHead = true
  private nextTime = 0

  constructor(grid: Grid, aim: Aim) {
    const { components, clock } = grid.form
    const spectra = (): Spectrum[][] => components.map(() => grid.axes.map((axis) => new Spectrum(axis)))
    this.grid = grid
    this.aim = aim
    this.trajectory = new Trajectory(radauNodes(clock ? aim.nodeCount : 1))
    this.sizes = new Float64Array(components.length)
    this.spectra = { early: spectra(), late: spectra() }
  }

  /** Yields the part that is done. */
  *solve(): Work<void> {
    if (this.grid.form.clock) yield* this.evolve()
    else {
      yield 0
      this.settle()
    }
  }

  /** All unknowns on the grid, at a time of the stepper. */
  at(time: number): Float64Array {
    return this.trajectory.at(time, 2 * grain(time + (this.grid.form.clock?.epoch ?? 0)))
  }

  get isWhole(): boolean {
    return this.time === this.aim.end
  }

  get bytes(): number {
    return 8 * this.trajectory.pieces.length * this.trajectory.nodes.count * this.grid.size * this.sizes.length
  }

  private *evolve(): Work<void> {
    const { grid, aim, stats } = this
    const { end, head } = aim
    const plain = fieldSystem(grid)
    const system = {
      ...plain,
      outputs: plain.outputs.map((output) => ({
        ...output,
        order: Math.min(output.order, head >= EARLY * end ? ROUGH_ORDER : 1),
      })),
    }
    const floors = floorsOf(system, aim)
    const isBounded = !grid.form.components.some(({ hasPole }) => hasPole)
    const pass = new Pass(system, { ...aim, floors, isBounded, isWary: false })
    while (pass.time < end) {
      if (pass.advance()) this.record(pass.stage, system.values, pass.time)
      yield pass.time / end
    }
    stats.newtonIterations = pass.stage.iterations
    this.isSharpInHead = !pass.control.hasRoughHead
  }

  /** A steady problem is one step with one node. Its size is not known beforehand, so it is solved until that stays. */
  private settle(): void {
    const { grid, aim } = this
    const system = fieldSystem(grid, aim.guess)
    const stage = new Stage(system, radauNodes(1), aim.accuracy / 100)
    const step = { origin: 0, offset: 0, length: 1, times: new Float64Array(1) }
    let sizes = aim.sizes ?? this.sizes.map(() => 1)
    for (let tries = 1; ; tries++) {
      const outcome = stage.solve(step, sizes)
      const found = sizes.map((_, j) => maxNorm(stage.signals.data.subarray(j * grid.size, (j + 1) * grid.size)))
      const isInScale = found.every((size, j) => !(size > 0 && Math.abs(Math.log10(size / sizes[j])) > 1))
      if (outcome !== 'converged' && (isInScale || tries === STEADY_TRIES || !Number.isFinite(maxNorm(found))))
        throw new LefflerError('diverged', outcome === 'singular' ? SINGULAR : NO_SOLUTION)
      if (outcome === 'converged' && (isInScale || tries === STEADY_TRIES)) break
      if (outcome === 'converged') stage.accept()
      sizes = found.map((size, j) => Math.max(size, 1e-6 * maxNorm(found)) || sizes[j])
    }
    this.stats.newtonIterations = stage.iterations
    this.record(stage, system.values, aim.end)
  }

  private record({ step, signals }: Stage, columns: readonly number[], time: number): void {
    const { grid, aim, sizes } = this
    const values = gather(signals, columns)
    const last = rowOf(values, values.rows - 1)
    if (this.isWanted(time)) this.trajectory.add(step, values)
    this.time = time
    this.stats.steps++
    checkMemory(this.bytes, 'the steps', 'give the times that you want, or loosen tol')
    for (const j of sizes.keys()) {
      const own = last.subarray(j * grid.size, (j + 1) * grid.size)
      if (time >= aim.head) sizes[j] = Math.max(sizes[j], largestWithin(grid, own))
      for (const [k, spectrum] of this.spectra[time < EARLY * aim.end ? 'early' : 'late'][j].entries()) {
        spectrum.add(own, strideOf(grid.shape, k))
        grid.effort.add(own.length * (10 + grid.shape[k]))
      }
    }
  }

  /** Whether the step that ends at `time` holds a time that will be asked for. The first stands for the start. */
  private isWanted(time: number): boolean {
    const { times } = this.aim
    if (!times || this.stats.steps === 0) return true
    while (times[this.nextTime] < this.time - grain(this.time)) this.nextTime++
    return times[this.nextTime] <= time + grain(time)
  }
}

/** A rate counts for what it adds to the unknowns over the interval. */
function floorsOf(system: System, { sizes, end }: Aim): Float64Array {
  const own = sizes?.map((size) => size / 2) ?? new Start(system, end).floors().slice(0, system.outputs.length)
  const starts = system.outputs.map(({ signals }) =>
    signals.reduce((size, k) => Math.max(size, Math.abs(system.initial[k]) || 0), 0),
  )
  const least = Math.min(...own.map((size, j) => Math.max(size, starts[j])))
  return Float64Array.from([...own, ...system.watched.map(() => least / end)])
}

export const SINGULAR =
  'the equations do not determine the solution; add a condition that fixes it, such as a value on one edge'
const NO_SOLUTION = "Newton's method finds no solution, and there may be none; check the equations, or give a guess"
