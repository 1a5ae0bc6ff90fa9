import type { Approximation } from '../engines/approximation.js'
import { LefflerError, unlessRefused } from '../error.js'
import { auto } from '../methods/auto/index.js'
import type { Points } from '../methods/estimate.js'
import { largestGaps, largestSizes, valuesOf } from '../methods/estimate.js'
import type { Run } from '../methods/method.js'
import type { Given } from '../methods/options.js'
import { checkFit } from '../methods/registry.js'
import type { Request } from '../methods/request.js'
import { runMethod } from '../methods/run.js'
import { axesOf, evenlyAlong, gridOf, probePoints } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { checkProblem, doubtsOfExact } from './check/check.js'
import { exactValues, whereDefined } from './exact-values.js'
import { laddersOf } from './ladders.js'
import { listsOrEnds, readPlaces } from './places.js'

export interface ConvergenceRow {
  readonly size: number
  /** The largest error of any unknown. */
  readonly error?: number
  /** Against the row before: the error falls as size^-order. */
  readonly order?: number
  readonly seconds?: number
  /** Why this size gave no solution. */
  readonly failure?: string
}

export interface Convergence {
  /** What the errors are measured against. */
  readonly reference: 'exact' | 'auto'
  readonly methods: readonly {
    readonly method: string
    /** The option that grows, such as `steps`. */
    readonly option: string
    readonly rows: readonly ConvergenceRow[]
  }[]
  readonly warnings: readonly string[]
}

interface Reference {
  readonly name: Convergence['reference']
  readonly error: number
  readonly warnings: readonly string[]
  at(point: readonly number[]): ArrayLike<number>
}

/** Errors and observed orders: at the places `at`, else over the whole domain. */
export async function measureConvergence(
  problem: Problem,
  { method = auto.name, at, ...shared }: Given,
): Promise<Convergence> {
  const ladders = laddersOf(problem, method, shared)
  const points = at === undefined ? undefined : gridOf(listsOrEnds(problem, readPlaces(at, problem)))
  for (const { rungs } of ladders) checkFit(rungs[0].request.method, problem)
  const { run } = ladders[0].rungs[0].request
  const reference = await referenceFor(problem, run)
  const warnings = new Set(reference.warnings)
  const methods: Convergence['methods'][number][] = []
  for (const [k, { label, option, rungs }] of ladders.entries()) {
    const whole = run.monitor.part(k / ladders.length, (k + 1) / ladders.length)
    const rows: ConvergenceRow[] = []
    for (const [j, { size, request }] of rungs.entries()) {
      const watched = {
        ...request,
        run: { ...request.run, monitor: whole.part(j / rungs.length, (j + 1) / rungs.length) },
      }
      const where = points ?? pointsFor(problem, option === 'steps' ? size : undefined)
      const { solution, ...measured } = await measure(problem, watched, reference, where)
      const row = { size, ...measured }
      const isResolved = (row.error ?? 0) > 10 * (reference.error || roundingOf(reference, where))
      if (row.error !== undefined && !isResolved && reference.error > 0)
        warnings.add(
          `The reference is good to about ${reference.error.toExponential(0)}, so errors near that are its own.`,
        )
      if (j === rungs.length - 1) for (const warning of solution?.warnings ?? []) warnings.add(warning)
      rows.push(isResolved && option !== 'tol' ? withOrder(row, rows.at(-1)) : row)
    }
    methods.push({ method: label, option, rows })
  }
  const doubts = reference.name === 'exact' && methods.some(({ rows }) => stalls(rows)) ? checkedExact(problem) : []
  return { reference: reference.name, methods, warnings: [...doubts, ...warnings] }
}

/** An error that stops falling well above rounding may be that of the `exact` lines. */
function stalls(rows: readonly ConvergenceRow[]): boolean {
  const [before, last] = rows.flatMap(({ error }) => error ?? []).slice(-2)
  return last > 1e-11 && last > 0.7 * before
}

const checkedExact = (problem: Problem): string[] => doubtsOfExact(unlessRefused(() => checkProblem(problem)) ?? [])

async function referenceFor(problem: Problem, run: Run): Promise<Reference> {
  const exact = exactValues(problem)
  if (exact) return { name: 'exact', error: 0, warnings: [], at: exact }
  const tol = problem.kind === 'partial' ? 1e-9 : 1e-13
  const solution = await runMethod(problem, {
    method: auto,
    options: {},
    estimate: false,
    run: { guess: run.guess, tol, monitor: run.monitor.part(0, 0) },
  })
  const error = Math.max(...Array.from(solution.error ?? []))
  // Its own warnings matter only if it is far from what was asked of it.
  return {
    name: 'auto',
    error,
    warnings: error > 1e4 * tol ? solution.warnings : [],
    at: valuesOf(solution),
  }
}

/** Even an exact solution is rounded. Its least unknown counts, since the error may be that one's. */
const roundingOf = ({ at }: Reference, points: Points): number =>
  Number.EPSILON * Math.min(...largestSizes(at, whereDefined(at, points)))

const MOST_NODES = 2048

/** Papers measure a stepping method at its own nodes. */
function pointsFor(problem: Problem, steps: number | undefined): Points {
  const axes = axesOf(problem)
  if (steps === undefined || axes.length > 1) return probePoints(problem)
  const nodes = evenlyAlong(axes[0], steps + 1).slice(1)
  const stride = Math.ceil(steps / MOST_NODES)
  return nodes.filter((_, k) => k < MOST_NODES / 32 || (steps - 1 - k) % stride === 0).map((t) => [t])
}

async function measure(
  problem: Problem,
  request: Request,
  reference: Reference,
  points: Points,
): Promise<Omit<ConvergenceRow, 'size'> & { solution?: Approximation }> {
  try {
    const start = performance.now()
    const solution = await runMethod(problem, request)
    const seconds = (performance.now() - start) / 1000
    const error = Math.max(
      ...largestGaps(
        valuesOf(solution),
        reference.at,
        reference.name === 'exact' ? whereDefined(reference.at, points) : points,
      ),
    )
    if (Number.isFinite(error)) return { error, seconds, solution }
    return { failure: 'the solution or the reference is not finite', solution }
  } catch (error) {
    if (!(error instanceof LefflerError) || error.code === 'backend') throw error
    return { failure: error.reason }
  }
}

function withOrder(row: ConvergenceRow, before: ConvergenceRow | undefined): ConvergenceRow {
  if (!row.error || !before?.error) return row
  return { ...row, order: Math.log(before.error / row.error) / Math.log(row.size / before.size) }
}
