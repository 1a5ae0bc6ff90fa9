/** A linear Riemann-Liouville two-point problem as a weakly singular Volterra equation (Kopteva and Stynes 2016). */

import { outside } from '../../../error.js'
import { differentiate, expandDerivatives } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, isZero, mul, neg, num, ONE, pow, sub, sumOf, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { unknown } from '../../../expr/tree/operators.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { linearForm } from '../../../problem/forms/linear.js'
import type { Condition, Problem } from '../../../problem/problem.js'
import type { Mesh } from '../mesh.js'
import { held, sampledIntegral } from '../sampling/operators.js'
import { givenValues } from '../setting.js'
/** -D^(1 + mu) u + (b u)' + c u = f, with the condition `end` on the terms `value` and `slope`. */
export interface TwoPointForm {
  readonly variable: string
  readonly mu: Node
  readonly b: Node
  readonly c: Node
  readonly f: Node
  readonly end: Condition
  readonly value: Node
  readonly slope: Node
}

export function twoPointForm(problem: Problem): TwoPointForm {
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

/** The weight k of the singular solution, which is x^mu near 0. */
export const SINGULAR_WEIGHT = unknown('k', [])

/** The equation y = `iterate`, and what its solution gives for u and for the slope at the end. */
interface Volterra {
  readonly iterate: Node
  readonly u: Node
  readonly endSlope: Node
}

/** y = u = J^mu (b y + J (c y - f)) + k x^mu. The slope is that of a polynomial through the last mesh points. */
export function directVolterra({ variable, mu, b, c, f }: TwoPointForm, mesh: Mesh, count: number): Volterra {
  const y = unknown('y', [variable])
  const memory = add(mul(b, y), sampledIntegral(sub(mul(c, y), f), variable, ONE))
  const u = add(sampledIntegral(memory, variable, mu), mul(SINGULAR_WEIGHT, pow(sym(variable), mu)))
  const [last, ...others] = mesh.slice(-count - 2).toReversed()
  const rise = (x: number): Node => sub(held(u, variable, num(last)), held(u, variable, num(x)))
  const weight = (x: number): number =>
    others.reduce(
      (product, other) => (other === x ? product : (product * (last - other)) / (x - other)),
      1 / (last - x),
    )
  return { iterate: u, u, endSlope: sumOf(others.map((x) => mul(num(weight(x)), rise(x)))) }
}

/** The factor by which the subtracted part may grow. Tuned. */
const MOST_GROWTH = 100

/** For b(0) > 0, the v below grows like exp(b(0)^(1/mu) x). Then y must cancel it, and its error grows as much. */
export function suitsSubtraction({ variable, mu, b, end }: TwoPointForm): boolean {
  const rate = Math.max(evaluate(b, [[variable, 0]]), 0) ** (1 / evaluate(mu))
  return Math.exp(rate * evaluate(end.points[0])) <= MOST_GROWTH
}

/** y = (u - k v)', where v = Gamma(1 + mu) x^mu E_(mu, 1 + mu)(b(0) x^mu) holds the singular part of u. */
export function subtractedVolterra({ variable, mu, b, c, f, end }: TwoPointForm): Volterra {
  const [x, y] = [sym(variable), unknown('y', [variable])]
  const lambda = substitute(b, [[variable, ZERO]])
  const kernel = (beta: Node): Node =>
    mul(call('gamma', add(ONE, mu)), pow(x, sub(beta, ONE)), call('ml', mu, beta, ONE, mul(lambda, pow(x, mu))))
  const [v, vSlope] = [kernel(add(ONE, mu)), kernel(mu)]
  const reaction = mul(
    add(c, differentiate(b, variable)),
    add(sampledIntegral(y, variable, ONE), mul(SINGULAR_WEIGHT, v)),
  )
  const density = add(mul(b, y), reaction, mul(SINGULAR_WEIGHT, sub(b, lambda), vSlope), neg(f))
  const iterate = sampledIntegral(density, variable, mu)
  const u = add(sampledIntegral(density, variable, add(ONE, mu)), mul(SINGULAR_WEIGHT, v))
  return { iterate, u, endSlope: held(add(iterate, mul(SINGULAR_WEIGHT, vSlope)), variable, end.points[0]) }
}
