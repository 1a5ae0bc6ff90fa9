import { exponentialBasis, exponentialNodes } from '../../engines/collocate/bases/half-line.js'
import { faceConditions } from '../../engines/collocate/forms/faces.js'
import { chebyshevNodes } from '../../engines/collocate/nodes.js'
import { tailShare } from '../../engines/collocate/resolved.js'
import { expandedIn, testedAlong } from '../../engines/collocate/setting.js'
import { atPoints } from '../../engines/collocate/testing.js'
import { spaceTimeOf } from '../../engines/lines/evolution.js'
import { marchLines } from '../../engines/lines/index.js'
import { checkLines, semiDiscretise } from '../../engines/lines/semi-discrete.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { findAll, holdsUnknown } from '../../expr/tree/search.js'
import { maxNorm } from '../../numeric/vector.js'
import { timeOf } from '../../problem/forms/initial-value.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { choice, mapResolution, type OptionValues, positive, resolution, sizesAlong } from '../options.js'
import { STEPS } from '../stepping/steps.js'
import { beyondOneDimension } from './refusals.js'

const OPTIONS = {
  n: resolution('degree in space', 20, { least: 2, most: 1000 }),
  mapLength: positive('the length L in exp(-x/L)', 3),
  steps: STEPS,
  scheme: choice('the time formula', ['trapezoid', 'l1']),
}

/**
 * A polynomial in exp(-(x - a)/L), collocated at the zeros of an exponential Chebyshev function and stepped in time.
 * Each condition, the one at infinity too, takes the place of one node.
 */
export const exponentialChebyshev = defineMethod({
  name: 'exponential-chebyshev',
  summary: 'exponential Chebyshev collocation and equal steps in time, for time-fractional systems on a half line',
  source: 'Albuohimad and Adibi, Advances in Difference Equations 2017, article 85',
  convergence: 'order 2 in time, or 2 - alpha with l1; spectral in space for an exponential tail',
  options: OPTIONS,
  refusal(problem) {
    const [x] = spaceTimeOf(problem).space
    if (!Number.isFinite(x.from) || Number.isFinite(x.to)) return `the domain of ${x.name} is not a half line [a, inf)`
    checkLines(problem)
    const residuals = problem.equations.map(({ residual }) => residual)
    if (findAll(residuals, 'fractional').some((node) => node.variable === x.name && holdsUnknown(node)))
      return 'it has a fractional operator in space'
    return beyondOneDimension(problem) ?? featureBeyond(problem, 'severalVariables', 'system', 'unbounded')
  },
  async solve(problem, options, run) {
    const { unknowns, equations } = planOf(problem, options)
    const [{ bases }] = unknowns
    const degree = bases[0].size - 1
    const solution = await marchLines(
      semiDiscretise(problem, bases, equations),
      { rule: options.scheme, steps: options.steps },
      run,
    )
    const tail = tailOf(solution.coefficients, degree + 1)
    if (degree < LEAST_JUDGED_DEGREE || tail <= LARGEST_TAIL) return solution
    const cause = `The last coefficients in space are still ${tail.toExponential(0)} of the largest, so the solution may be far off`
    return {
      ...solution,
      warnings: [`${cause}; raise n or steps, or change mapLength. An algebraic tail does not suit this basis.`],
    }
  },
  plan: planOf,
  refine: (options) => ({
    ...options,
    n: mapResolution(options.n, (degree) => Math.ceil(1.5 * degree)),
    steps: 2 * options.steps,
  }),
})

function planOf(problem: Problem, { n, mapLength, steps, scheme }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const [x] = spaceTimeOf(problem).space
  const [degree] = sizesAlong(n, [x.name])
  const conditions = faceConditions(problem)
  const inner = chebyshevNodes(degree + 1 - Math.round(conditions.length / problem.unknowns.length))
  const nodes = atPoints(exponentialNodes(x.from, mapLength, inner))
  const tested = [...testedAlong(x.name, nodes, problem.equations), ...conditions]
  const stepped = { time: timeOf(problem).name, scheme, steps }
  return {
    kind: 'collocation',
    ...expandedIn(problem, [exponentialBasis(x.from, mapLength, degree)]),
    equations: tested,
    stepped,
  }
}

/** A slow tail leaves an error of many times the last coefficients, so these are held to a low bound. Both are tuned. */
const LARGEST_TAIL = 5e-3
const LEAST_JUDGED_DEGREE = 5
/** An unknown that varies by less than this part of the largest coefficient is constant but for rounding. */
const NOISE = 1e-8

/** The last two of an unknown's `size` coefficients, relative to its largest after the constant; the worst of all. */
function tailOf(coefficients: Float64Array, size: number): number {
  const floor = NOISE * maxNorm(coefficients)
  const tails = Array.from({ length: coefficients.length / size }, (_, k) =>
    tailShare(coefficients.subarray(k * size + 1, (k + 1) * size), floor),
  )
  return Math.max(...tails)
}
