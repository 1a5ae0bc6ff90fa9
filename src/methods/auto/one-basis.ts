/** One basis for the whole interval, for the operators that are diagonal in one. */
import type { Approximation } from '../../engines/approximation.js'
import { breaksIn } from '../../engines/collocate/adapt/form/data.js'
import { fourierBasis } from '../../engines/collocate/bases/fourier.js'
import { collocate } from '../../engines/collocate/index.js'
import { gradedMesh } from '../../engines/collocate/mesh.js'
import { chebyshevLobattoNodes } from '../../engines/collocate/nodes.js'
import { expandedIn, nodesOn, testedAlong } from '../../engines/collocate/setting.js'
import { atPoints } from '../../engines/collocate/testing.js'
import { shortfall } from '../../engines/shortfall.js'
import { LefflerError } from '../../error.js'
import { findAll } from '../../expr/tree/search.js'
import { maxNorm } from '../../numeric/vector.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featuresOf } from '../../problem/traits/features.js'
import { transmissionJacobi } from '../kernel/transmission-jacobi.js'
import type { Run } from '../method.js'

type SolveAt = (degree: number) => Approximation | Promise<Approximation>

/**
 * Fourier series for a periodic `riesz`; weighted Jacobi polynomials for a two-sided operator with zero at the ends.
 * Undefined for any other problem, and where cells will do better.
 */
export async function solveInOneBasis(problem: Problem, run: Run, tol: number): Promise<Approximation | undefined> {
  if (!featuresOf(problem).has('twoSided')) return undefined
  const residuals = problem.equations.map(({ residual }) => residual)
  const hasRiesz = findAll(residuals, 'fractional').some(({ name }) => name === 'riesz')
  const part = { ...run, monitor: run.monitor.part(0, 0.2) }
  if (problem.variables[0].periodic && hasRiesz)
    return byDoubling(problem, (degree) => inFourierSeries(problem, degree / 2, part), tol, true)
  if (!suitsWeightedJacobi(problem)) return undefined
  const [{ name, from, to }] = axesOf(problem)
  if (breaksIn(residuals, name, from, to).some((x) => from < x && x < to)) return undefined
  return byDoubling(problem, (n) => transmissionJacobi.solve(problem, { n }, part), tol, false)
}

function suitsWeightedJacobi(problem: Problem): boolean {
  try {
    return transmissionJacobi.refusal(problem) === undefined
  } catch (error) {
    if (error instanceof LefflerError && error.code === 'unsupported') return false
    throw error
  }
}

/** A condition, such as one on the mean, is one row more, which the equations leave room for. */
function inFourierSeries(problem: Problem, waves: number, run: Run): Promise<Approximation> {
  const [{ name, from, to }] = axesOf(problem)
  const basis = fourierBasis(from, to, waves)
  const nodes = atPoints(gradedMesh(from, to, basis.size).slice(0, -1))
  const equations = [...testedAlong(name, nodes, problem.equations), ...problem.conditions]
  return collocate({ ...expandedIn(problem, [basis]), equations, leastSquares: true }, run)
}

const FIRST_DEGREE = 16
const MOST_DEGREE = 1024
/** The difference of two solves bounds the error of the finer if doubling gains a factor of 1.5. */
const SAFETY = 2

/** Doubles the degree until two solves agree. Unless it is the only way, it gives up once that seems out of reach. */
async function byDoubling(
  problem: Problem,
  solveAt: SolveAt,
  tol: number,
  isOnlyWay: boolean,
): Promise<Approximation | undefined> {
  const [axis] = axesOf(problem)
  let coarse = await solveAt(FIRST_DEGREE)
  let before = Number.POSITIVE_INFINITY
  for (let degree = 2 * FIRST_DEGREE; ; degree *= 2) {
    const fine = await solveAt(degree)
    const points = nodesOn(axis, chebyshevLobattoNodes(3 * degree))
    const [olds, news] = [coarse, fine].map((solution) => points.map((x) => solution.at([x])))
    const largest = (value: (k: number) => number): number => maxNorm(Float64Array.from(points.keys(), value))
    const sizes = problem.unknowns.map((_, j) => largest((k) => news[k][j]))
    const errors = sizes.map(
      (size, j) => SAFETY * largest((k) => news[k][j] - olds[k][j]) + degree * Number.EPSILON * size,
    )
    const warnings = shortfall(problem.unknowns, { errors, sizes }, tol)
    if (warnings.length === 0 || (isOnlyWay && degree === MOST_DEGREE))
      return { at: fine.at, error: errors, warnings, stats: { ...fine.stats, degree } }
    const relative = Math.max(...errors.map((error, j) => error / sizes[j]))
    if (!isOnlyWay && !(relative * (relative / before) ** Math.log2(MOST_DEGREE / degree) <= tol)) return undefined
    ;[coarse, before] = [fine, relative]
  }
}
