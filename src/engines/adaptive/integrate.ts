import { LefflerError } from '../../error.js'
import { maxNorm } from '../../numeric/vector.js'
import { listOf } from '../../wording.js'
import type { Monitor } from '../monitor.js'
import { compare, type Gap } from './compare.js'
import { grain } from './lengths.js'
import { Pass, type Plan } from './pass.js'
import { Start } from './start.js'
import type { System } from './system.js'

export interface Request {
  /** The time runs from 0 to here. */
  readonly end: number
  /** The error aimed at, relative to the size of each output. */
  readonly tol: number
  /** If given, the only times that will be asked for, rising. */
  readonly times?: readonly number[]
  readonly monitor: Monitor
}

export interface Evolution {
  /** The signals of all outputs, one after the other. */
  at(time: number): Float64Array
  /** The estimated largest error of each output, and its largest magnitude. */
  readonly error: Float64Array
  readonly sizes: Float64Array
  readonly warnings: readonly string[]
  readonly stats: Readonly<Record<string, number>>
}

/** The part of the interval that a pass leaves to be solved on demand; and the same where the solution is unbounded. */
const HEAD = 1e-15
const UNBOUNDED_HEAD = 1e-4
/** From here on, rounding decides the error of a step. */
const FINEST = 1e-15
const MOST_PASSES = 6
/** A failure counts once a pass of this accuracy meets it. */
const CONVINCING = 1e-12

/**
 * Solves a system to a global tolerance. Each pass has another degree and other steps than the last and aims higher,
 * until two agree. Their difference is the error of the coarser, and is given as the estimate for the finer.
 */
export async function integrate(system: System, { end, tol, times, monitor }: Request): Promise<Evolution> {
  const start = new Start(system, end)
  const poles = start.poles()
  const unbounded = system.outputs.filter(({ signals }) => signals.some((signal) => poles[signal] !== 0))
  const head = end * (unbounded.length > 0 ? UNBOUNDED_HEAD : HEAD)
  const stats = { passes: 0, steps: 0, rejectedSteps: 0, degree: 0, newtonIterations: 0 }

  const run = async (plan: Plan): Promise<Pass> => {
    const pass = new Pass(system, plan)
    const done = (passes: number): number => (passes < 2 ? 0.45 * passes : 1 - 0.1 / (passes - 1))
    const part = monitor.part(done(stats.passes), done(++stats.passes))
    while (pass.time < end) {
      pass.advance()
      if (part.due()) await part.report(pass.time / end)
    }
    stats.steps = pass.steps
    stats.degree = plan.nodeCount - 1
    stats.rejectedSteps += pass.tries - pass.steps
    stats.newtonIterations += pass.stage.iterations
    return pass
  }

  const finest = Math.max(FINEST, grain(system.epoch) / end / 4)
  const accuracy = Math.max(Math.min(tol, 1e-3) / 2, finest)
  const aim = { accuracy, floors: start.floors(), head, isBounded: unbounded.length === 0 }
  const first = { ...aim, end, times, nodeCount: nodeCountFor(accuracy), isWary: true }
  let coarse = await run(first).catch((error: unknown) => {
    if (!(error instanceof LefflerError && error.code === 'diverged' && accuracy > CONVINCING)) throw error
    return run({ ...first, accuracy: Math.max(CONVINCING, finest), nodeCount: nodeCountFor(CONVINCING) })
  })
  const refine = (pass: Pass, wanted: number): Promise<Pass> => run(tightened(pass, Math.max(wanted, finest / 2)))
  let fine = await refine(coarse, coarse.plan.accuracy / 20)
  let gap = compare(coarse, fine)
  while (stats.passes < MOST_PASSES && coarse.plan.accuracy > finest) {
    const excess = maxNorm(excesses(gap, fine, tol))
    if (excess <= 1) break
    const next = await refine(fine, Math.min(fine.plan.accuracy / 10, coarse.plan.accuracy / (4 * excess)))
    ;[coarse, fine, gap] = [fine, next, compare(fine, next)]
  }

  const sizes = fine.control.largest.slice(0, system.outputs.length)
  const warnings = shortfall(system, gap, excesses(gap, fine, tol), tol)
  if (unbounded.length > 0)
    warnings.unshift(
      `${listOf(unbounded.map(({ name }) => name))} ${unbounded.length > 1 ? 'are' : 'is'} unbounded at ` +
        `${system.place(0)}, so tol and the error estimate hold from ${system.place(head)} on.`,
    )
  return { at: reader(system, fine, start, poles), error: estimate(gap, fine), sizes, warnings, stats }
}

/** Tuned for the least time. */
export function nodeCountFor(accuracy: number): number {
  return Math.min(Math.round(4.5 - 0.7 * Math.log10(accuracy)), 16)
}

function tightened({ plan, control }: Pass, accuracy: number): Plan {
  const nodeCount = nodeCountFor(accuracy)
  return {
    ...plan,
    accuracy,
    nodeCount: nodeCount === plan.nodeCount ? nodeCount + 1 : nodeCount,
    floors: plan.floors.map((floor, g) => Math.min(floor, control.largest[g] || floor) / 2),
    isWary: !plan.isWary,
  }
}

/** Each output's error as a multiple of what tol allows. */
function excesses(gap: Gap, pass: Pass, tol: number): Float64Array {
  const isRounding = onlyRounding(gap, pass)
  const { largest } = pass.control
  return gap.differences.map((difference, g) =>
    difference === 0 || isRounding[g] ? 0 : difference / (tol * largest[g]),
  )
}

/** For each output, whether it is zero up to the rounding of the others. */
function onlyRounding({ differences }: Gap, { control }: Pass): boolean[] {
  const sizes = control.largest.subarray(0, differences.length)
  const noise = 100 * Number.EPSILON * maxNorm(sizes)
  return Array.from(sizes, (size, g) => size < noise && differences[g] > 0.01 * size)
}

function estimate(gap: Gap, pass: Pass): Float64Array {
  const { largest, stepErrors } = pass.control
  const isRounding = onlyRounding(gap, pass)
  const rounding = (8 + 2 * Math.sqrt(pass.steps)) * Number.EPSILON
  return gap.differences.map((difference, g) => {
    // Two passes can be wrong alike on a step whose length was not set by its error.
    const local = 4 * Math.min(stepErrors[g], pass.plan.accuracy * largest[g])
    return Math.max(difference, local) + (isRounding[g] ? 1 : rounding) * largest[g]
  })
}

function shortfall(system: System, { differences, partingTime }: Gap, excess: Float64Array, tol: number): string[] {
  const worst = maxNorm(excess)
  if (worst <= 1) return []
  if (worst * tol > 0.1)
    return [
      `No digit can be trusted from about ${system.place(partingTime)} on: the solution is chaotic or unstable, ` +
        'and magnifies even rounding errors to its own size.',
    ]
  const g = excess.indexOf(worst)
  const [absolute, relative] = [differences[g], worst * tol].map((error) => error.toExponential(0))
  return [
    `tol was not reached: the error of ${system.outputs[g].name} is about ${absolute}, or ${relative} of its size.`,
  ]
}

/** Reads a pass. A time within its head is solved again on demand, by a pass that ends where that head does. */
function reader(system: System, pass: Pass, start: Start, poles: Float64Array): (time: number) => Float64Array {
  const kept = system.outputs.flatMap(({ signals }) => signals)
  const passes = [pass]
  const passOver = (end: number): Pass => {
    const { plan } = pass
    const floors = new Start(system, end).floors()
    const inner = new Pass(system, { ...plan, end, head: end * (plan.head / plan.end), floors, times: undefined })
    while (inner.time < end) inner.advance()
    return inner
  }
  const read = (time: number): Float64Array => {
    for (let level = 0; ; level++) {
      passes[level] ??= passOver(passes[level - 1].plan.head)
      const { plan, control, trajectory } = passes[level]
      if (time >= plan.head || !control.hasRoughHead || plan.head < 1e-250)
        return trajectory.at(time, 2 * grain(time + system.epoch))
    }
  }
  const atStart = (): Float64Array => {
    const known = Float64Array.from(kept, (signal) => poles[signal] || system.initial[signal])
    if (!known.some(Number.isNaN)) return known
    const values = start.values()
    const found = values ? kept.map((signal) => values[signal]) : read(pass.plan.head * 1e-30)
    return known.map((value, k) => (Number.isNaN(value) ? found[k] : value))
  }
  return (time) => (time > 0 ? read(time) : atStart())
}
