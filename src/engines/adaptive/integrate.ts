import { LefflerError } from '../../error.js'
import type { Monitor } from '../../monitor.js'
import { listOf } from '../../wording.js'
import { Estimate } from './estimate.js'
import { grain } from './lengths.js'
import type { Plan } from './pass.js'
import { Start } from './start.js'
import type { Output, System } from './system.js'
import { Trace } from './trace.js'

export interface Request {
  /** The time runs from 0 to here. */
  readonly end: number
  /** The error aimed at, relative to the size of each output. */
  readonly tol: number
  readonly monitor: Monitor
}

export interface Evolution {
  /** The signals of all outputs, one after the other. */
  at(time: number): Float64Array
  /** The estimated largest error of each output. */
  readonly error: Float64Array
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

const NOT_UNIQUE =
  'The solution is not unique: the equations have an infinite slope at the initial values, and this is one of ' +
  'several that start there. Move an initial value slightly to choose among them.'

/**
 * Solves a system to a global tolerance. Each pass has another degree and other steps than the last and aims higher,
 * until two agree. Their difference is the error of the coarser, and is given as the estimate for the finer.
 */
export async function integrate(system: System, { end, tol, monitor }: Request): Promise<Evolution> {
  const start = new Start(system, end)
  const poles = start.poles()
  const unbounded = system.outputs.filter(({ signals }) => signals.some((signal) => poles[signal] !== 0))
  const head = end * (unbounded.length > 0 ? UNBOUNDED_HEAD : HEAD)
  const stats = { passes: 0, steps: 0, rejectedSteps: 0, degree: 0, newtonIterations: 0 }

  const run = async (plan: Plan): Promise<Trace> => {
    const pass = new Trace(system, plan)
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
  const first = { ...aim, end, nodeCount: nodeCountFor(accuracy), isWary: true }
  let coarse = await run(first).catch((error: unknown) => {
    if (!(error instanceof LefflerError && error.code === 'diverged' && accuracy > CONVINCING)) throw error
    return run({ ...first, accuracy: Math.max(CONVINCING, finest), nodeCount: nodeCountFor(CONVINCING) })
  })
  const refine = (pass: Trace, wanted: number): Promise<Trace> => run(tightened(pass, Math.max(wanted, finest / 2)))
  let fine = await refine(coarse, coarse.plan.accuracy / 20)
  let estimate = new Estimate(coarse, fine)
  while (stats.passes < MOST_PASSES && coarse.plan.accuracy > finest && estimate.relative > tol) {
    const wanted = Math.min(fine.plan.accuracy / 10, (coarse.plan.accuracy * tol) / (4 * estimate.relative))
    coarse = fine
    fine = await refine(fine, wanted)
    estimate = new Estimate(coarse, fine)
  }

  return {
    at: (time) => (time > 0 ? fine.at(time) : valuesAtStart(fine, start, poles)),
    error: estimate.errors(),
    warnings: [
      ...(start.isUnique() ? [] : [NOT_UNIQUE]),
      ...poleWarnings(system, unbounded, head),
      ...estimate.warnings(tol),
    ],
    stats,
  }
}

/** Tuned for the least time. */
export function nodeCountFor(accuracy: number): number {
  return Math.min(Math.round(4.5 - 0.7 * Math.log10(accuracy)), 16)
}

/** The plan of the next pass, which differs from this one in all that could hide an error. */
function tightened({ plan, control }: Trace, accuracy: number): Plan {
  const nodeCount = nodeCountFor(accuracy)
  return {
    ...plan,
    accuracy,
    nodeCount: nodeCount === plan.nodeCount ? nodeCount + 1 : nodeCount,
    floors: plan.floors.map((floor, g) => Math.min(floor, control.largest[g] || floor) / 2),
    isWary: !plan.isWary,
  }
}

function poleWarnings(system: System, unbounded: readonly Output[], head: number): string[] {
  if (unbounded.length === 0) return []
  const subject = `${listOf(unbounded.map(({ name }) => name))} ${unbounded.length > 1 ? 'are' : 'is'}`
  return [
    `${subject} unbounded at ${system.place(0)}, so tol and the error estimate hold from ${system.place(head)} on.`,
  ]
}

/** The initial values and the poles; for any other output, what the equations give at the start, or else just after it. */
function valuesAtStart(trace: Trace, start: Start, poles: Float64Array): Float64Array {
  const { system, kept, plan } = trace
  const known = Float64Array.from(kept, (signal) => poles[signal] || system.initial[signal])
  if (!known.some(Number.isNaN)) return known
  const values = start.values()
  const found = values ? kept.map((signal) => values[signal]) : trace.at(plan.head * 1e-30)
  return known.map((value, k) => (Number.isNaN(value) ? found[k] : value))
}
