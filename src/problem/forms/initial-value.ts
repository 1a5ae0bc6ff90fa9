import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { sym } from '../../expr/tree/arithmetic.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { at, unknown } from '../../expr/tree/operators.js'
import { replace } from '../../expr/tree/rebuild.js'
import type { Problem, Variable } from '../problem.js'
import { occurrencesByUnknown } from '../traits/orders.js'
import { conditionsTaken } from '../traits/symbolic-orders.js'
import { isolate } from './linear.js'
import { termsIn } from './terms.js'

/** The variable along which the problem evolves. */
export function timeOf({ variables, time }: Problem): Variable {
  const variable = variables.find(({ name }) => name === time)
  if (!variable) throw new LefflerError('unsupported', 'it is not an initial value problem')
  return variable
}

/**
 * The initial conditions, solved for their terms: y(0), y'(0), u(x, 0), fracint(y, t, 1/2)(0).
 * They may be mixed, as in y(0) + y'(0) = 1, if each can be solved for one term. A side, as in y(0+), is dropped.
 */
export function initialData(problem: Problem): NodeMap<Node> {
  const { name } = timeOf(problem)
  const solved = new NodeMap<Node>()
  const reduce = (node: Node): Node => replace(node, (part) => solved.get(part))
  const conditions = problem.conditions.filter(({ variable }) => variable === name)
  for (const { residual, span } of conditions.toSorted(
    (a, b) => termsIn(a.residual).length - termsIn(b.residual).length,
  )) {
    const rest = reduce(withoutSides(residual))
    const terms = termsIn(rest)
    if (terms.length === 0)
      throw new LefflerError('problem', 'this repeats or contradicts another condition; give a different one', span)
    const term = terms.find((candidate) => isolate(rest, candidate))
    const value = term && isolate(rest, term)
    if (!term || !value)
      throw new LefflerError('unsupported', 'this initial condition is not linear; give the value itself', span)
    solved.set(term, value)
    if (terms.length > 1 || termsIn(residual).length > 1)
      for (const [known, old] of solved) solved.set(known, reduce(old))
  }
  return solved
}

function withoutSides(root: Node): Node {
  return replace(root, (node) => {
    if (node.kind === 'at') return at(node.operand, node.variable, node.point)
    return node.kind === 'unknown'
      ? unknown(node.name, node.variables, { args: node.args, orders: node.orders })
      : undefined
  })
}

/** By unknown: its value and its derivatives at the start, as many as its order needs. In a PDE they hold x. */
export function initialValues(problem: Problem): Map<string, Node[]> {
  const time = timeOf(problem)
  const data = initialData(problem)
  const variables = problem.variables.map(({ name }) => name)
  const args = variables.map((name) => (name === time.name ? time.from : sym(name)))
  const startingValue = (name: string, order: number): Node => {
    const term = unknown(name, variables, {
      args,
      orders: variables.map((variable) => (variable === time.name ? order : 0)),
    })
    const value = data.get(term)
    if (value && termsIn(value).length === 0) return value
    const other = data.keys().find((key) => key.kind === 'at')
    if (other) throw new LefflerError('unsupported', `it gives ${toText(other)} in place of ${toText(term)}`)
    throw new LefflerError(
      'problem',
      `the conditions do not fix ${toText(term)}; give its value`,
      problem.conditions[0]?.span,
    )
  }
  return new Map(
    [...occurrencesByUnknown(problem, time.name)].map(([name, occurrences]) => {
      const count = Math.max(0, ...occurrences.map(({ order, ranges }) => conditionsTaken(order, ranges, problem)))
      return [name, Array.from({ length: count }, (_, order) => startingValue(name, order))]
    }),
  )
}
