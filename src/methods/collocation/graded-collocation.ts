import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { checkSystemSize, collocate } from '../../engines/collocate/index.js'
import { gradedMesh, type Mesh } from '../../engines/collocate/mesh.js'
import { gaussNodes } from '../../engines/collocate/nodes.js'
import { held } from '../../engines/collocate/sampling/operators.js'
import { productQuadrature } from '../../engines/collocate/quadrature.js'
import { givenValues, testedAlong } from '../../engines/collocate/setting.js'
import { fromZero } from '../../engines/collocate/forms/shift.js'
import { inCells } from '../../engines/collocate/testing.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { LefflerError, outside } from '../../error.js'
import { add, div, isZero, mul, neg, num, ONE, pow, sub, sumOf, sym, ZERO } from '../../expr/arithmetic.js'
import { call } from '../../expr/call.js'
import { differentiate, expandDerivatives } from '../../expr/differentiate.js'
import { evaluate } from '../../expr/evaluate.js'
import type { Node } from '../../expr/node.js'
import { fractional, unknown } from '../../expr/operators.js'
import { replace } from '../../expr/rebuild.js'
import { equal } from '../../expr/structure.js'
import { substitute } from '../../expr/substitute.js'
import { toText } from '../../expr/text.js'
import { featureBeyond } from '../../problem/features.js'
import { linearForm } from '../../problem/linear.js'
import type { Condition, Problem } from '../../problem/problem.js'
import { termsIn } from '../../problem/terms.js'
import { defineMethod } from '../method.js'
import { badValue, choice, numbers, type OptionValues, optional, positive, whole } from '../options.js'

const DEFAULT_DEGREE = 2
const MOST_DEGREE = 12
/** Powers of a shorter interval underflow. */
const SHORTEST_INTERVAL = 1e-250

const OPTIONS = {
  n: whole('number of intervals', 64, { most: 100_000 }),
  degree: optional(whole(`degree on each interval; by default ${DEFAULT_DEGREE}`, 0, { least: 0, most: MOST_DEGREE })),
  grading: optional(positive('exponent of the mesh; by default (degree + 1)/(alpha - 1)', 1)),
  collocation: numbers('the degree + 1 points of [0, 1] in each interval; by default Gauss points'),
  variant: optional(
    choice('by default the first, unless the end condition holds a slope and the second suits', [
      'direct',
      'subtraction',
    ]),
  ),
}

/**
 * The problem as a weakly singular Volterra equation, collocated by piecewise polynomials on a graded mesh. The paper
 * solves for v and w and then finds k in u = w + k v; here k is one more unknown, which gives the same u.
 */
export const gradedCollocation = defineMethod({
  name: 'graded-collocation',
  summary: 'collocation on a graded mesh for linear Riemann-Liouville two-point problems of order in (1, 2)',
  source: 'Kopteva and Stynes 2016, Advances in Computational Mathematics',
  convergence: 'order degree + 1; with Gauss points, degree + alpha',
  options: OPTIONS,
  refusal(problem) {
    const feature = featureBeyond(problem)
    if (!feature) standardForm(problem)
    return feature
  },
  async solve(original, options, { monitor }) {
    const { problem, toOld, restore } = fromZero(original)
    const solution = await collocate({ ...planOf(original, options), toOld }, { monitor })
    const isSwamped = options.variant === 'subtraction' && !suitsSubtraction(standardForm(problem))
    return restore(isSwamped ? { ...solution, warnings: [SWAMPED, ...solution.warnings] } : solution)
  },
  plan: planOf,
  refine: (options) => ({ ...options, n: 2 * options.n }),
})

function planOf(original: Problem, options: OptionValues<typeof OPTIONS>): CollocationPlan {
  const { problem } = fromZero(original)
  const form = standardForm(problem)
  const { variable, mu, end, value, slope } = form
  const points = pointsOf(options.degree, options.collocation)
  checkSystemSize(options.n * points.length)
  const grading = options.grading ?? points.length / evaluate(mu)
  const mesh = gradedMesh(0, evaluate(end.points[0]), options.n, grading)
  if (!(mesh[1] > SHORTEST_INTERVAL))
    throw new LefflerError('limit', 'the first interval of this mesh is too short for doubles; lower grading or n')
  const hasSlope = termsIn(end.residual).some((term) => equal(term, slope))
  const variant = options.variant ?? (hasSlope && suitsSubtraction(form) ? 'subtraction' : 'direct')
  const { iterate, u, endSlope } = variant === 'direct' ? direct(form, mesh, points.length) : subtraction(form)
  const atEnd = (node: Node): Node | undefined =>
    equal(node, value) ? held(u, variable, end.points[0]) : equal(node, slope) ? endSlope : undefined
  const volterra = { residual: sub(unknown('y', [variable]), iterate), span: problem.equations[0].span }
  return {
    kind: 'collocation',
    origin: original.variables[0].from,
    variables: [variable],
    unknowns: [
      { name: 'y', bases: [legendreBasis(mesh, points.length - 1)] },
      { name: K.name, bases: [] },
    ],
    quadratures: new Map([[variable, productQuadrature(mesh, points)]]),
    samplesData: true,
    equations: [
      ...testedAlong(variable, inCells(mesh, points), [volterra]),
      { residual: replace(end.residual, atEnd), span: end.span },
    ],
    solution: new Map([[problem.unknowns[0], u]]),
  }
}

function pointsOf(degree: number | undefined, given: readonly number[] | undefined): readonly number[] {
  if (!given) return gaussNodes((degree ?? DEFAULT_DEGREE) + 1)
  const count = degree === undefined ? Math.min(given.length, MOST_DEGREE + 1) : degree + 1
  if (given.length === count && given.every((c, k) => c >= 0 && c <= 1 && (k === 0 || c > given[k - 1]))) return given
  throw badValue('collocation', given.join(','), `${count} rising points of [0, 1], one more than the degree`)
}

/** -D^(1 + mu) u + (b u)' + c u = f, with the condition `end` on the terms `value` and `slope`. */
interface StandardForm {
  readonly variable: string
  readonly mu: Node
  readonly b: Node
  readonly c: Node
  readonly f: Node
  readonly end: Condition
  readonly value: Node
  readonly slope: Node
}

function standardForm(problem: Problem): StandardForm {
  const [{ name: variable, from, to = from }] = problem.variables
  const u = (order: number, point: Node = sym(variable)): Node =>
    unknown(problem.unknowns[0], [variable], { args: [point], orders: [order] })
  const linear = linearForm(expandDerivatives(problem.equations[0].residual))
  if (!linear) throw outside('it is not linear')
  const [leading, other] = linear.coefficients.keys().filter((term) => !equal(term, u(0)) && !equal(term, u(1)))
  const isLeading = leading?.kind === 'fractional' && leading.name === 'rl' && equal(leading.operand, u(0))
  if (!isLeading || other || !(evaluate(leading.order) > 1 && evaluate(leading.order) < 2))
    throw outside(
      'it is not one Riemann-Liouville derivative of order in (1, 2) with terms in the unknown and its slope',
    )
  if (!isZero(givenValues(problem).get(u(0, from)) ?? ONE))
    throw outside(`it lacks ${toText(u(0, from))} = 0, which every bounded solution of such an equation meets`)
  const [value, slope] = [u(0, to), u(1, to)]
  const end = problem.conditions.find(({ residual }) =>
    linearForm(residual)
      ?.coefficients.keys()
      .every((term) => equal(term, value) || equal(term, slope)),
  )
  if (!end) throw outside(`it has no linear condition on ${toText(value)} and ${toText(slope)}`)
  const relative = (node: Node = ZERO): Node => div(node, linear.coefficients.get(leading) ?? ONE)
  const b = neg(relative(linear.coefficients.get(u(1))))
  const c = neg(add(relative(linear.coefficients.get(u(0))), differentiate(b, variable)))
  return { variable, mu: sub(leading.order, ONE), b, c, f: relative(linear.rest), end, value, slope }
}

/** The weight of the singular solution, which is x^mu near 0. */
const K = unknown('k', [])

/** The equation y = `iterate`, and what its solution gives for u and for the slope at the end. */
interface Volterra {
  readonly iterate: Node
  readonly u: Node
  readonly endSlope: Node
}

/** J^order by product integration of the operand's values at the nodes. */
function integrated(order: Node, operand: Node, variable: string): Node {
  return fractional({ name: 'fracint', operand: held(operand, variable, sym(variable)), variable, order })
}

/** y = u = J^mu (b y + J (c y - f)) + k x^mu. The slope is that of a polynomial through the last mesh points. */
function direct({ variable, mu, b, c, f }: StandardForm, mesh: Mesh, count: number): Volterra {
  const y = unknown('y', [variable])
  const memory = add(mul(b, y), integrated(ONE, sub(mul(c, y), f), variable))
  const u = add(integrated(mu, memory, variable), mul(K, pow(sym(variable), mu)))
  const [last, ...others] = mesh.slice(-count - 2).toReversed()
  const rise = (x: number): Node => sub(held(u, variable, num(last)), held(u, variable, num(x)))
  const weight = (x: number): number =>
    others.reduce(
      (product, other) => (other === x ? product : (product * (last - other)) / (x - other)),
      1 / (last - x),
    )
  return { iterate: u, u, endSlope: sumOf(others.map((x) => mul(num(weight(x)), rise(x)))) }
}

/** Tuned. */
const MOST_GROWTH = 100
const SWAMPED =
  'The singular part that is subtracted grows fast and magnifies the error, so the solution may be far off; use the variant direct.'

/** For b(0) > 0, the v below grows like exp(b(0)^(1/mu) x). Then y must cancel it, and its error grows as much. */
function suitsSubtraction({ variable, mu, b, end }: StandardForm): boolean {
  const rate = Math.max(evaluate(b, [[variable, 0]]), 0) ** (1 / evaluate(mu))
  return Math.exp(rate * evaluate(end.points[0])) <= MOST_GROWTH
}

/** y = (u - k v)', where v = Gamma(1 + mu) x^mu E_(mu, 1 + mu)(b(0) x^mu) holds the singular part of u. */
function subtraction({ variable, mu, b, c, f, end }: StandardForm): Volterra {
  const [x, y] = [sym(variable), unknown('y', [variable])]
  const lambda = substitute(b, [[variable, ZERO]])
  const kernel = (beta: Node): Node =>
    mul(call('gamma', add(ONE, mu)), pow(x, sub(beta, ONE)), call('ml', mu, beta, ONE, mul(lambda, pow(x, mu))))
  const [v, vSlope] = [kernel(add(ONE, mu)), kernel(mu)]
  const reaction = mul(add(c, differentiate(b, variable)), add(integrated(ONE, y, variable), mul(K, v)))
  const density = add(mul(b, y), reaction, mul(K, sub(b, lambda), vSlope), neg(f))
  const iterate = integrated(mu, density, variable)
  const u = add(integrated(add(ONE, mu), density, variable), mul(K, v))
  return { iterate, u, endSlope: held(add(iterate, mul(K, vSlope)), variable, end.points[0]) }
}
