import type { Approximation } from '../../engines/approximation.js'
import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { gradedPolynomials } from '../../engines/collocate/bases/mapped.js'
import { explicitEquations } from '../../engines/collocate/forms/explicit.js'
import { checkSystemSize, collocate } from '../../engines/collocate/index.js'
import { lobattoNodes } from '../../engines/collocate/nodes.js'
import { gradedQuadrature, productQuadrature } from '../../engines/collocate/quadrature.js'
import {
  inScale,
  type ScaledAxis,
  type Scaling,
  scaledAxis,
  scalingOf,
  startingPower,
} from '../../engines/collocate/forms/scaling.js'
import { expandedIn, gridEquations, nodesOn } from '../../engines/collocate/setting.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { LefflerError } from '../../error.js'
import { add, div, isZero, mul, neg, ONE, pow, sub, sym, ZERO } from '../../expr/arithmetic.js'
import { call } from '../../expr/call.js'
import { evaluate } from '../../expr/evaluate.js'
import type { FractionalNode, Node } from '../../expr/node.js'
import { fractional, unknown } from '../../expr/operators.js'
import { substitute } from '../../expr/substitute.js'
import { toText } from '../../expr/text.js'
import { featureBeyond } from '../../problem/features.js'
import { initialValues, timeOf } from '../../problem/initial-value.js'
import { isolate } from '../../problem/linear.js'
import { occurrencesByUnknown } from '../../problem/orders.js'
import { axesOf } from '../../problem/points.js'
import type { Problem, Relation } from '../../problem/problem.js'
import { termsIn } from '../../problem/terms.js'
import { defineMethod } from '../method.js'
import { mapResolution, type OptionValues, resolution, sizesAlong } from '../options.js'
import { rootGrading } from './grading.js'

const OPTIONS = {
  n: resolution('degree in each variable', 24, { least: 2, most: 200 }),
  grading: rootGrading,
}

/**
 * w u is a polynomial in the scale z, in which every operator is the ordinary one, and is collocated at Lobatto nodes.
 * `grading` is not in the paper: it makes that a polynomial in a root of z - z(a), and takes the integral form.
 */
export const scaleWeightCollocation = defineMethod({
  name: 'scale-weight-collocation',
  summary: 'spectral collocation for initial value, first-kind and diffusion problems with a scale and a weight',
  source: 'Xu and Zheng 2019, International Journal of Differential Equations, article 3734617',
  convergence: 'spectral if the weight times the solution is analytic in the scale',
  options: OPTIONS,
  refusal(problem) {
    if (problem.variables.length > 2) return 'it has more than one space variable'
    const feature = featureBeyond(problem, 'scaled', problem.kind === 'partial' ? 'severalVariables' : 'system')
    if (!feature) formOf(problem, scalingOf(problem), 1)
    return feature
  },
  async solve(problem, options, { guess, monitor }) {
    const { scaling, form, axis, ...plan } = planOf(problem, options)
    const guesses = new Map([...guess].map(([name, node]) => [name, inScale(node, scaling)]))
    const names = namesOf(problem)
    return unscaled(
      await collocate(plan, { guess: guesses, monitor }),
      form,
      axis,
      names,
      names.indexOf(scaling.variable),
    )
  },
  plan: planOf,
  refine: (options) => ({ ...options, n: mapResolution(options.n, (degree) => Math.ceil(1.5 * degree)) }),
})

function planOf(
  problem: Problem,
  { n, grading }: OptionValues<typeof OPTIONS>,
): CollocationPlan & { scaling: ReturnType<typeof scalingOf>; form: Form; axis: ReturnType<typeof scaledAxis> } {
  const scaling = scalingOf(problem)
  const form = formOf(problem, scaling, grading)
  const [axes, names] = [axesOf(problem), namesOf(problem)]
  const [degrees, slot] = [sizesAlong(n, names), names.indexOf(scaling.variable)]
  checkSystemSize(degrees.reduce((size, degree) => size * (degree + 1), problem.unknowns.length))
  const axis = scaledAxis(scaling, axes[slot])
  const bases = axes.map(({ from, to }, k) =>
    k === slot ? gradedPolynomials(0, axis.length, degrees[k], grading) : legendreBasis([from, to], degrees[k]),
  )
  const fractions = bases.map(({ size }, k) => lobattoNodes(size).map((y) => (k === slot ? y ** grading : y)))
  const nodes = bases.map((basis, k) => nodesOn(basis, fractions[k]))
  const quadrature =
    grading > 1 ? gradedQuadrature(bases[slot].size, grading) : productQuadrature([0, axis.length], fractions[slot])
  const expansion = expandedIn(problem, bases)
  return {
    kind: 'collocation',
    note: `Here ${scaling.variable} stands for the scale less its value at the start, and each unknown for its product with the weight. A function $X$ gives the old variable back.`,
    ...expansion,
    solution: form.solution ?? expansion.solution,
    equations: gridEquations({ ...problem, ...form }, nodes),
    start: gridEquations({ ...problem, equations: form.constants ?? [], conditions: [] }, nodes),
    quadratures: new Map([[scaling.variable, quadrature]]),
    samplesData: true,
    known: axis.known,
    scaling,
    form,
    axis,
  }
}

const namesOf = ({ variables }: Problem): string[] => variables.map(({ name }) => name)

/** The problem for g = w u in the scale. */
interface Form extends Pick<Problem, 'equations' | 'conditions'> {
  /** The initial values of u, if they are given. */
  readonly initial?: readonly Node[]
  /** The equations g = its initial value, from which Newton's method starts. */
  readonly constants?: readonly Relation[]
  /** w u, if that is not g itself. */
  readonly solution?: ReadonlyMap<string, Node>
  /** True if `solution` holds at the start only as a limit. */
  readonly isOpen?: boolean
  readonly warnings?: readonly string[]
}

function formOf(problem: Problem, scaling: Scaling, grading: number): Form {
  const scaled = <T extends Relation>(one: T): T => ({ ...one, residual: inScale(one.residual, scaling) })
  const edges = problem.conditions.filter(({ variable }) => variable !== scaling.variable).map(scaled)
  if (edges.length < problem.conditions.length) {
    const form = caputoForm(problem, scaling, grading > 1)
    return { ...form, equations: form.equations.map(scaled), conditions: [...form.conditions, ...edges] }
  }
  const [first, ...others] = termsIn(problem.equations.map(({ residual }) => residual))
  if (first.kind === 'fractional' && others.length === 0) return firstKindForm(problem, first, scaling, grading)
  const occurrences = [...occurrencesByUnknown(problem, scaling.variable).values()]
  if (occurrences.some((list) => list.every(({ orders }) => orders.length > 0)))
    throw new LefflerError('unsupported', 'it is of the first kind, with more than one operator')
  return { equations: problem.equations.map(scaled), conditions: edges }
}

/** The initial conditions for g, and the equations for u: as they stand, or as u = w(a) u(a)/w + J^alpha F. */
function caputoForm(problem: Problem, { variable, scale, weight }: Scaling, isGraded: boolean): Form {
  const [names, { from }] = [namesOf(problem), timeOf(problem)]
  const explicit = explicitEquations(problem, variable, 1)
  const values = initialValues(problem)
  const initialOf = (name: string): Node => values.get(name)?.[0] ?? ZERO
  const startOf = (name: string): Node => mul(substitute(weight, [[variable, from]]), initialOf(name))
  const relations = (residual: (equation: (typeof explicit)[number]) => Node): Relation[] =>
    explicit.map((equation, k) => ({ ...problem.equations[k], residual: residual(equation) }))
  const shared = {
    initial: problem.unknowns.map(initialOf),
    constants: relations(({ name }) => sub(unknown(name, names), startOf(name))),
  }
  if (isGraded) {
    const integrated = relations(({ name, order, rate: operand }) => {
      const integral = fractional({ name: 'fracint', operand, variable, order, from, scale, weight })
      return sub(unknown(name, names), add(div(startOf(name), weight), integral))
    })
    return { ...shared, equations: integrated, conditions: [] }
  }
  const args = names.map((name) => (name === variable ? ZERO : sym(name)))
  const starts = relations(({ name }) => sub(unknown(name, names, { args }), startOf(name)))
  const conditions = starts.map((start) => ({ ...start, variable, points: [from] }))
  return { ...shared, equations: problem.equations, conditions }
}

/** J^alpha u = r. Here g interpolates w r, and w u is its Riemann-Liouville derivative at the very point asked for. */
function firstKindForm(problem: Problem, term: FractionalNode, scaling: Scaling, grading: number): Form {
  const [equation] = problem.equations
  const { operand, variable, order, from } = term
  const right = isolate(equation.residual, term)
  const isPlain = problem.kind === 'integral' && term.name === 'fracint' && operand.kind === 'unknown'
  if (!right || !isPlain || !(evaluate(order) < 1))
    throw new LefflerError(
      'unsupported',
      'it is of the first kind, but not an integral of order below 1 of the unknown',
    )
  const start = substitute(mul(scaling.weight, right), [[variable, from]])
  const singular = div(mul(start, pow(sym(variable), neg(order))), call('gamma', sub(ONE, order)))
  const place = `${variable} = ${toText(from)}`
  const rise = sub(mul(scaling.weight, right), start)
  const isSteep = grading * startingPower(rise, scaling, axesOf(problem)[0]) < LEAST_POWER
  return {
    equations: [{ ...equation, residual: inScale(sub(operand, right), scaling) }],
    conditions: [],
    solution: new Map([[operand.name, add(fractional({ name: 'caputo', operand, variable, order }), singular)]]),
    isOpen: grading > 1 && isZero(start),
    warnings: [
      ...(isZero(start) ? [] : [`The solution is unbounded at ${place}.`]),
      ...(isSteep
        ? [`The right side is too steep at ${place}, so the solution is far off near there; raise grading.`]
        : []),
    ],
  }
}

/** A polynomial cannot follow a power below 1. This leaves room for the error of `startingPower`. */
const LEAST_POWER = 0.95

/** A value at the start that is only a limit is read at this part of the scale's range. */
const BESIDE_START = 1e-8

function unscaled(solution: Approximation, form: Form, axis: ScaledAxis, names: string[], slot: number): Approximation {
  return {
    stats: solution.stats,
    warnings: [...solution.warnings, ...(form.warnings ?? [])],
    at(point) {
      const isAtZero = axis.weightAt(point[slot]) === 0 || (form.isOpen && axis.toNew(point[slot]) === 0)
      const place = point.map((x, k): [string, number] => [names[k], x])
      if (isAtZero && form.initial) return form.initial.map((value) => evaluate(value, place))
      const t = isAtZero ? axis.toOld(BESIDE_START * axis.length) : point[slot]
      return Array.from(solution.at(point.with(slot, axis.toNew(t))), (value) => value / axis.weightAt(t))
    },
  }
}
