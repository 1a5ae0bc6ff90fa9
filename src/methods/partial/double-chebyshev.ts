import { vanishingAtEnds } from '../../engines/collocate/bases/integrated.js'
import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { faceValues, spaceVariables } from '../../engines/collocate/forms/faces.js'
import { lifted, withEndValues } from '../../engines/collocate/forms/lift.js'
import { checkSystemSize, collocate } from '../../engines/collocate/index.js'
import { gradedMesh } from '../../engines/collocate/mesh.js'
import { gaussNodes } from '../../engines/collocate/nodes.js'
import { gaussQuadrature } from '../../engines/collocate/quadrature.js'
import { expandedIn, nodesOn } from '../../engines/collocate/setting.js'
import { atPoints, galerkin, type Probe, probesOf, type Test } from '../../engines/collocate/testing.js'
import { firstOrderEvolutions, spaceTimeOf } from '../../engines/lines/evolution.js'
import { checkMemory } from '../../engines/memory-limit.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { ONE, sub, ZERO } from '../../expr/tree/arithmetic.js'
import { fractional, unknown } from '../../expr/tree/operators.js'
import { sizeOf } from '../../numeric/kronecker.js'
import { timeOf } from '../../problem/forms/initial-value.js'
import { type Axis, axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { choice, mapResolution, type OptionValues, resolution, sizesAlong } from '../options.js'
import { doubtsAbout } from './double-chebyshev-checks.js'
import { beyondOneDimension } from './refusals.js'

/** A Gauss rule has this many points more than the highest index. */
const SPARE_POINTS = 12
/** Measured: what one point of one test function costs. */
const BYTES_PER_PROBE = 180

const OPTIONS = {
  n: resolution('highest index in each variable', 12, { least: 0, most: 1000 }),
  variant: choice('how the equation is tested', ['collocation', 'petrov-galerkin']),
  nodes: choice('the points of collocation', ['gauss', 'uniform']),
}

/**
 * The equation is integrated once in time, and tested on a polynomial that takes the boundary values. Legendre
 * polynomials stand in for Chebyshev's, and for the paper's monomial tests: the spans, and so the solution, are the same.
 */
export const doubleChebyshev = defineMethod({
  name: 'double-chebyshev',
  summary: 'space-time collocation or Petrov-Galerkin for space-fractional advection and dispersion on an interval',
  source: 'Advances in Difference Equations 2017, doi 10.1186/s13662-017-1336-6',
  convergence: 'spectral for a smooth solution',
  options: OPTIONS,
  refusal(problem) {
    const beyond =
      beyondOneDimension(problem) ?? featureBeyond(problem, 'severalVariables', 'twoSided', 'variableOrder')
    if (beyond) return beyond
    firstOrderEvolutions(problem)
    faceValues(problem, spaceVariables(problem)[0])
    return undefined
  },
  async solve(problem, options, run) {
    const plan = planOf(problem, options)
    const solution = await collocate(plan, run)
    const sizes = plan.unknowns[0].bases.map(({ size }) => size)
    return { ...solution, warnings: [...doubtsAbout(solution, problem, sizes), ...solution.warnings] }
  },
  plan: planOf,
  refine: (options) => ({ ...options, n: mapResolution(options.n, (highest) => highest + 2) }),
})

function planOf(problem: Problem, { n, variant, nodes }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const [axes, time, [x]] = [axesOf(problem), timeOf(problem), spaceVariables(problem)]
  const names = axes.map(({ name }) => name)
  const highest = sizesAlong(n, names)
  const size = sizeOf(highest.map((index) => index + 1))
  checkSystemSize(size)
  const bases = axes.map(({ name, from, to }, k) =>
    name === time.name ? legendreBasis([from, to], highest[k]) : vanishingAtEnds(from, to, highest[k]),
  )
  const points = new Map(axes.map((axis, k) => [axis.name, atPoints(nodesOn(axis, NODES[nodes](highest[k] + 1)))]))
  const moments = (): Map<string, Test> => {
    const rules = axes.map((axis, k) => (axis.name === time.name ? gaussRule : crowdedRule)(axis, highest[k]))
    const probes = size * sizeOf(rules.map(({ length }) => length))
    checkMemory(BYTES_PER_PROBE * probes, `${size.toLocaleString('en-US')} test functions`, 'lower n')
    return new Map(axes.map((axis, k) => [axis.name, momentsAlong(axis, highest[k], rules[k])]))
  }

  const [{ name, rate, initial, span }] = firstOrderEvolutions(problem)
  const { solution, rewrite } = lifted(problem, withEndValues(ZERO, x, faceValues(problem, x)))
  const change = rewrite(sub(unknown(name, names), initial[0]))
  const gain = fractional({
    name: 'fracint',
    operand: rewrite(rate),
    variable: time.name,
    order: ONE,
    from: time.from,
  })
  return {
    kind: 'collocation',
    note:
      variant === 'collocation'
        ? undefined
        : 'A weight $T$ is that of a quadrature times a Legendre polynomial and the distance from the start.',
    ...expandedIn(problem, bases),
    solution,
    equations: [{ residual: sub(change, gain), tests: variant === 'collocation' ? points : moments(), span }],
    quadratures: new Map([[time.name, gaussQuadrature(highest[spaceTimeOf(problem).slot] + SPARE_POINTS)]]),
    samplesData: variant !== 'collocation',
    start: [{ residual: change, tests: points }],
  }
}

const NODES = { gauss: gaussNodes, uniform: (count: number) => gradedMesh(0, 1, count + 1).slice(1, -1) }

const gaussRule = ({ from, to }: Axis, highest: number): Probe[] =>
  probesOf(gaussQuadrature(highest + SPARE_POINTS), from, to)

/** Gauss's rule in the angle of x = a + (b - a) sin^2, which tames the powers that fractional operators have at the ends. */
function crowdedRule({ from, to }: Axis, highest: number): Probe[] {
  return probesOf(gaussQuadrature(2 * (highest + SPARE_POINTS)), 0, Math.PI / 2).map(({ x, weight, side }) => ({
    x: from + (to - from) * Math.sin(x) ** 2,
    weight: weight * (to - from) * Math.sin(2 * x),
    side,
  }))
}

/** Against (x - a) P_i(x), for i up to `highest`. */
function momentsAlong({ from, to }: Axis, highest: number, rule: readonly Probe[]): Test {
  const legendre = legendreBasis([from, to], highest)
  return galerkin(rule, (x) => legendre.derivatives(0, x, 0).map((value) => (x - from) * value))
}
