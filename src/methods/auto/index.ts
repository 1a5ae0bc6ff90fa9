import type { Approximation } from '../../engines/approximation.js'
import { LefflerError } from '../../error.js'
import type { Problem } from '../../problem/problem.js'
import { defineMethod, type Run } from '../method.js'
import { isOfFirstKind, solveFirstKind } from './first-kind.js'

export const auto = defineMethod({
  name: 'auto',
  summary: 'the default: adaptive and of high order, with an error estimate',
  source: 'Radau collocation with exponential memory in time; piecewise spectral collocation in space',
  convergence: 'to the tolerance',
  options: {},
  refusal: ({ kind, level }) => (kind === 'partial' && level ? 'it is fuzzy and has several variables' : undefined),
  solve: (problem, _, run) => solveByKind(problem, run),
})

/** Each solver is loaded only if it is needed. */
async function solveByKind(problem: Problem, run: Run): Promise<Approximation> {
  if (problem.kind === 'partial') return (await import('./partial.js')).solvePartial(problem, run)
  if (problem.level) return (await import('./fuzzy.js')).solveFuzzy(problem, run)
  if (problem.time && isOfFirstKind(problem)) return solveFirstKind(problem, run)
  try {
    if (problem.time) return await (await import('./initial-value.js')).solveInitialValue(problem, run)
  } catch (error) {
    // What cannot be stepped, such as a half-line, may still be collocated.
    if (!(error instanceof LefflerError && error.code === 'unsupported')) throw error
  }
  return (await import('./boundary-value.js')).solveBoundaryValue(problem, run)
}
