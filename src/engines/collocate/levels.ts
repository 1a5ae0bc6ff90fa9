import { boundedCache } from '../../cache.js'
import { LefflerError } from '../../error.js'
import type { Monitor } from '../../monitor.js'
import { crispProblem } from '../../problem/fuzzy/crisp.js'
import { axesOf, evenlyAlong, gridOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { shortNumber } from '../../wording.js'
import { finish, perform, type Work } from '../../work.js'
import type { Approximation } from '../approximation.js'
import type { Guess } from './index.js'

/** Solves the crisp system of one level, at once or by steps. Its `error` says by how much two ends may cross. */
export type LevelSolver = (crisp: Problem, guess: Guess) => Approximation | Work<Approximation>

const FIRST_LEVELS = [0, 0.5, 1]
const KEPT_LEVELS = 256
const CHECKED_POINTS = 9

/**
 * A fuzzy problem's solution, each level being solved when it is first asked for. A few are solved at once: they
 * give the error, the warnings and the counts. A crisp problem is just solved.
 */
export async function solveByLevel(
  problem: Problem,
  { guess, monitor }: { readonly guess: Guess; readonly monitor: Monitor },
  solve: LevelSolver,
): Promise<Approximation> {
  const workOn = function* (crisp: Problem, start: Guess): Work<Approximation> {
    const result = solve(crisp, start)
    return 'at' in result ? result : yield* result
  }
  if (!problem.level) return perform(workOn(problem, guess), monitor)
  const workAt = (level: number): Work<Approximation> => {
    // A guess falls into two ends just as a known solution does.
    const crisp = crispProblem({ ...problem, exact: guess }, level)
    return workOn({ ...crisp, exact: new Map() }, crisp.exact)
  }
  const firsts: Approximation[] = []
  for (const [k, level] of FIRST_LEVELS.entries())
    firsts.push(await perform(workAt(level), monitor.part(k / FIRST_LEVELS.length, (k + 1) / FIRST_LEVELS.length)))
  const [widest] = firsts
  const error =
    widest.error && Array.from(widest.error, (_, k) => Math.max(...firsts.map((first) => first.error?.[k] ?? 0)))
  const solved = boundedCache<number, Approximation>(KEPT_LEVELS)
  const atLevel = (level: number): Approximation =>
    firsts[FIRST_LEVELS.indexOf(level)] ?? solved(level, () => covered(finish(workAt(level)), level, error))
  return {
    at: (point) => atLevel(point[point.length - 1]).at(point.slice(0, -1)),
    error,
    warnings: [...new Set(firsts.flatMap(({ warnings }) => warnings)), ...crossings(problem, firsts)],
    stats: widest.stats,
  }
}

/** An estimate is above its error by about this factor. */
const SLACK = 10

/** A later level can add no warning, so one that is in trouble and misses the stated error is refused. */
function covered(solution: Approximation, level: number, stated: readonly number[] = []): Approximation {
  const isCovered = stated.every((error, k) => (solution.error?.[k] ?? 0) <= SLACK * error)
  if (isCovered || solution.warnings.length === 0) return solution
  throw new LefflerError(
    'diverged',
    `the level ${shortNumber(level)} is less accurate than the stated error; take a level nearby, or raise tol`,
  )
}

/** A warning for each unknown whose lower end passes its upper by more than their errors. */
function crossings(problem: Problem, solutions: readonly Approximation[]): string[] {
  const points = gridOf(
    axesOf(problem)
      .slice(0, -1)
      .map((axis) => evenlyAlong(axis, CHECKED_POINTS)),
  )
  const values = solutions.map((solution) => points.map((point) => solution.at(point)))
  return problem.unknowns.flatMap((name, k) => {
    const [lower, upper] = [2 * k, 2 * k + 1]
    const excesses = solutions.flatMap(({ error }, level) =>
      values[level].map((ends) => {
        const noise = (error?.[lower] ?? 0) + (error?.[upper] ?? 0) + 1e-12 * (1 + Math.abs(ends[upper]))
        return ends[lower] - ends[upper] > noise ? ends[lower] - ends[upper] : 0
      }),
    )
    const excess = Math.max(...excesses)
    return excess > 0
      ? [`The ends of ${name} cross by ${shortNumber(excess)}, so it is not a fuzzy number everywhere.`]
      : []
  })
}
