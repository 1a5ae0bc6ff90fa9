import { outside } from '../../../error.js'
import { expandDerivatives } from '../../../expr/calculus/differentiate.js'
import type { Node, UnknownNode } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { isAtGeneralPoint, unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { isolate } from '../../../problem/forms/linear.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Problem } from '../../../problem/problem.js'
import { typicalValue, typicalValues } from '../../../problem/traits/symbolic-orders.js'

/** On one face of the box, a derivative of an unknown along the normal's axis is `value`. Order 0 is the unknown. */
export interface EdgeCondition {
  readonly unknown: number
  /** Among the space variables. */
  readonly axis: number
  /** -1 at the lower end, and 1 at the upper. */
  readonly side: -1 | 1
  readonly order: number
  /** The derivative, and its value in the other coordinates, the time and lower derivatives. */
  readonly term: Node
  readonly value: Node
}

/** Dirichlet, Neumann and Robin conditions, linear in their highest derivative. Lower orders come first. */
export function edgeConditions(problem: Problem): EdgeCondition[] {
  const typical = typicalValues(problem)
  const space = problem.variables.filter(({ name }) => name !== problem.time)
  const found: EdgeCondition[] = []
  for (const condition of problem.conditions) {
    const axis = space.findIndex(({ name }) => name === condition.variable)
    if (axis < 0) continue
    const text = `${toText(condition.left)} = ${toText(condition.right)}`
    const { from, to = from, periodic, name } = space[axis]
    const end = [from, to].findIndex((point) =>
      condition.points.every((at) => typicalValue(at, typical) === typicalValue(point, typical)),
    )
    if (end < 0 || periodic) throw outside(`${text} does not lie on one edge of the box`)
    const side = end === 0 ? -1 : 1
    const residual = atGeneralPoint(condition.residual, name)
    const normal = problem.variables.findIndex((variable) => variable.name === name)
    const isNormal = (term: Node): term is UnknownNode =>
      term.kind === 'unknown' && isAtGeneralPoint(term) && term.orders.every((order, k) => order === 0 || k === normal)
    const terms = termsIn(residual)
    if (!terms.every(isNormal)) throw outside(`${text} holds more than unknowns and their derivatives in ${name}`)
    const order = Math.max(...terms.map(({ orders }) => orders[normal]))
    const [term, ...others] = terms.filter(({ orders }) => orders[normal] === order)
    if (others.length > 0) throw outside(`${text} couples two ${order === 0 ? 'unknowns' : 'derivatives'}`)
    const value = isolate(residual, term)
    if (!value) throw outside(`${text} is not linear in ${toText(term)}`)
    const isRepeat = (other: EdgeCondition): boolean =>
      other.axis === axis && other.side === side && equal(other.term, term)
    if (found.some(isRepeat)) throw outside(`${text} is not the only condition on ${toText(term)} there`)
    found.push({ unknown: problem.unknowns.indexOf(term.name), axis, side, order, term, value })
  }
  return found.sort((a, b) => a.order - b.order)
}

/** u(0, t) becomes u(x, t), with x still 0 in the coefficients. */
function atGeneralPoint(residual: Node, variable: string): Node {
  return replace(residual, (node) => {
    if (!holdsUnknown(node)) return node
    if (node.kind === 'at' && node.operand.kind === 'derivative') {
      const expanded = substitute(expandDerivatives(node.operand), [[node.variable, node.point]])
      return equal(expanded, node) ? node : atGeneralPoint(expanded, variable)
    }
    if (node.kind !== 'unknown') return undefined
    const general = unknown(node.name, node.variables).args
    const args = node.args.map((arg, k) => (node.variables[k] === variable ? general[k] : arg))
    return unknown(node.name, node.variables, { args, orders: node.orders })
  })
}
