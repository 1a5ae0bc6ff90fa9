import { outside } from '../../../error.js'
import type { Node, UnknownNode } from '../../../expr/node.js'
import { Indeterminates } from '../../../expr/polynomial/indeterminates.js'
import { toText } from '../../../expr/printing/text.js'
import { asFraction } from '../../../expr/simplify/fraction.js'
import {
  add,
  div,
  factorsOf,
  mul,
  num,
  pow,
  productOf,
  sub,
  sumOf,
  sym,
  termsOf,
} from '../../../expr/tree/arithmetic.js'
import { isAtGeneralPoint } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, findAll, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { initialValues, timeOf } from '../../../problem/forms/initial-value.js'
import { isolate } from '../../../problem/forms/linear.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Problem, Variable } from '../../../problem/problem.js'
import { featureBeyond } from '../../../problem/traits/features.js'
import { occurrencesByUnknown } from '../../../problem/traits/orders.js'
import { type Sample, valueAt } from '../../power-series/lattice.js'
import { sampleWithin } from '../sample.js'

/** factor t^(order - alpha) D^order u: a term that scales as the highest derivative does, such as 2 y'/t beside y''. */
export interface EulerTerm {
  readonly factor: Node
  readonly order: Node
}

/** D^order u = rate + the Euler terms. */
export interface Evolution {
  readonly order: Node
  readonly rate: Node
  readonly euler: readonly EulerTerm[]
  /** u and its derivatives at the start. */
  readonly initial: readonly Node[]
}

/** An initial value problem, solved for the highest Caputo derivative of each unknown. */
export interface InitialForm {
  readonly problem: Problem
  readonly time: Variable
  readonly sample: Sample
  /** In the order of the unknowns. */
  readonly evolutions: readonly Evolution[]
}

export function initialForm(problem: Problem): InitialForm {
  const feature = featureBeyond(problem, 'severalVariables', 'system', 'unbounded', 'periodic', 'shift', 'integral')
  if (feature) throw outside(feature)
  const time = timeOf(problem)
  const sample = sampleWithin(problem.assumptions.map(({ comparison }) => comparison))
  const residuals = problem.equations.map(({ residual }) => residual)
  const highest = problem.unknowns.map((name) => highestTerm(name, problem, sample))
  const rates = solveFor(
    highest.map(({ term }) => term),
    residuals,
  )
  const data = initialValues(problem)
  refuseKinks([...residuals, ...[...data.values()].flat()], problem)
  const evolutions = problem.unknowns.map((name, k) => ({
    order: highest[k].order,
    initial: data.get(name) ?? [],
    ...withEulerTerms(rates[k], name, highest[k].order, time),
  }))
  return { problem, time, sample, evolutions }
}

/** Past a kink or a jump, a series goes on along the wrong branch. */
export function refuseKinks(nodes: readonly Node[], { variables }: Problem): void {
  const calls = findAll(nodes, 'call').filter(
    (node) => ['min', 'max'].includes(node.name) || (['abs', 'sign'].includes(node.name) && !holdsUnknown(node)),
  )
  const kink = [...findAll(nodes, 'piecewise'), ...calls].find((node) =>
    variables.some(({ name }) => dependsOn(node, name)),
  )
  if (kink) throw outside(`${toText(kink)} is not analytic`)
}

/** The order q, if the term is D^q of this unknown in time and nothing more. */
function timeOrderOf(term: Node, name: string, time: string): Node | undefined {
  const isOwn = ({ variables, orders }: UnknownNode): boolean =>
    orders.every((order, k) => order === 0 || variables[k] === time)
  if (term.kind === 'unknown')
    return term.name === name && isAtGeneralPoint(term) && isOwn(term) ? num(Math.max(...term.orders)) : undefined
  if (term.kind !== 'fractional' || term.name !== 'caputo' || term.variable !== time) return undefined
  const inner = term.operand.kind === 'unknown' ? timeOrderOf(term.operand, name, time) : undefined
  return inner && add(inner, term.order)
}

function highestTerm(name: string, problem: Problem, sample: Sample): { term: Node; order: Node } {
  const time = timeOf(problem).name
  const orders = (occurrencesByUnknown(problem, time).get(name) ?? []).map(({ order }) => order)
  const order = orders.reduce((a, b) => (valueAt(b, sample) > valueAt(a, sample) ? b : a))
  const term = termsIn(problem.equations.map(({ residual }) => residual)).find((candidate) => {
    const own = timeOrderOf(candidate, name, time)
    return own && equal(own, order)
  })
  if (term) return { term, order }
  throw outside(`its highest derivative of ${name} in ${time} is not a plain Caputo or whole derivative`)
}

/** Elimination: each equation is solved for one of the terms, which is then put into the others. */
function solveFor(terms: readonly Node[], residuals: readonly Node[]): Node[] {
  const pending = [...residuals]
  const solved: Node[] = []
  for (const term of terms) {
    const place = pending.findIndex((residual) => isolate(residual, term))
    const value = place < 0 ? undefined : isolate(pending.splice(place, 1)[0], term)
    if (!value) throw outside(`it cannot be solved for ${toText(term)}`)
    // A bare unknown may also stand under an integral, where it is no part of this linear system.
    const put = (root: Node): Node =>
      replace(root, (node) => (equal(node, term) ? value : 'operand' in node ? node : undefined))
    for (const list of term.kind === 'unknown' && term.orders.every((order) => order === 0) ? [] : [pending, solved])
      for (const [k, node] of list.entries()) list[k] = put(node)
    solved.push(value)
  }
  return solved
}

/** Takes the Euler terms out of the rate. There t stands for the time since the start. */
function withEulerTerms(rate: Node, name: string, highest: Node, time: Variable): Pick<Evolution, 'rate' | 'euler'> {
  const elapsed = sub(sym(time.name), time.from)
  const isFixed = (node: Node): boolean => !dependsOn(node, time.name)
  const divides = findAll(rate, 'power').some(
    ({ base, exponent }) =>
      !(exponent.kind === 'number' && exponent.value.gt(0)) &&
      !holdsUnknown(base) &&
      isFixed(asFraction(div(base, elapsed))),
  )
  if (!divides) return { rate, euler: [] }
  const table = new Indeterminates()
  const euler: EulerTerm[] = []
  const others = termsOf(table.toNode(table.fromNode(rate))).filter((part) => {
    const [term, ...more] = factorsOf(part).filter(holdsUnknown)
    const order = term && more.length === 0 ? timeOrderOf(term, name, time.name) : undefined
    if (!order) return true
    const coefficient = productOf(factorsOf(part).filter((other) => other !== term))
    const factor = asFraction(mul(coefficient, pow(elapsed, sub(highest, order))))
    if (isFixed(factor)) euler.push({ factor, order })
    return !isFixed(factor)
  })
  return euler.length === 0 ? { rate, euler } : { rate: sumOf(others), euler }
}
