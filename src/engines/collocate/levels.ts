import { boundedCache } from '../../cache.js'
import { crispProblem } from '../../problem/fuzzy.js'
import { axesOf, evenlyAlong, gridOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { shortNumber } from '../../wording.js'
import type { Approximation } from '../approximation.js'
import type { Monitor } from '../monitor.js'
import type { Guess } from './index.js'

/** Solves the crisp system of one level, with no pause. Its `error` says by how much two ends may cross. */
export type LevelSolver = (crisp: Problem, guess: Guess) => Approximation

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
  if (!problem.level) return solve(problem, guess)
  const solved = boundedCache<number, Approximation>(KEPT_LEVELS)
  const atLevel = (level: number): Approximation =>
    solved(level, () => {
      // A guess falls into two ends just as a known solution does.
      const crisp = crispProblem({ ...problem, exact: guess }, level)
      return solve({ ...crisp, exact: new Map() }, crisp.exact)
    })
  const firsts: Approximation[] = []
  for (const level of FIRST_LEVELS) {
    firsts.push(atLevel(level))
    if (monitor.due()) await monitor.report(firsts.length / FIRST_LEVELS.length)
  }
  const [widest] = firsts
  return {
    at: (point) => atLevel(point[point.length - 1]).at(point.slice(0, -1)),
    error: widest.error && Array.from(widest.error, (_, k) => Math.max(...firsts.map(({ error }) => error?.[k] ?? 0))),
    warnings: [...new Set(firsts.flatMap(({ warnings }) => warnings)), ...crossings(problem, firsts)],
    stats: widest.stats,
  }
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
