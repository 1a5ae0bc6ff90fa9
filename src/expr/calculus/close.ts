import { TIDYING } from '../../../rules/identities.js'
import { LefflerError } from '../../error.js'
import { Assumptions, less } from '../algebra/assumptions.js'
import { areAlike, collect } from '../algebra/expand.js'
import { closeTransform } from '../laplace/close.js'
import type { AtNode, FractionalNode, IntegralNode, Node } from '../node.js'
import { toText } from '../printing/text.js'
import { checkOrder } from '../reading/built-ins.js'
import { Divergence, rewrite } from '../rewrite/rewrite.js'
import { mapChildrenUnder, memoised } from '../rewrite/scopes.js'
import { isInfinite, mul, sumOf, sym } from '../tree/arithmetic.js'
import { comparison } from '../tree/call.js'
import { holdsHeld } from '../tree/held.js'
import { at, fractional, integral, isRightSided } from '../tree/operators.js'
import { holdsUnknown } from '../tree/search.js'
import { substitute } from '../tree/substitute.js'
import { differentiate } from './differentiate.js'
import { closeFractional } from './fractional.js'
import { closeIntegral } from './integral.js'
import { limit } from './limit.js'

/** What is done to each closed form, while it is still known that its variable is in range. */
export type Finish = (node: Node, assumptions: Assumptions) => Node

const tidy: Finish = (node, assumptions) => rewrite(node, TIDYING, assumptions)

/**
 * Puts a closed form for each operator, integral and transform that has one, and leaves the rest as they are.
 * One that is proved to diverge is refused.
 */
export function closeOperators(root: Node, assumptions = new Assumptions(), finish = tidy): Node {
  // An operand keeps the form that the tables know, so only the outermost result is finished.
  const closer = (done: Finish, closeInside?: Finish): Finish => {
    const visit: Finish = memoised((given, known) => {
      if (!holdsHeld(given)) return given
      if (given.kind === 'at') return closeAt(given, known, visit, done)
      const isOperator = given.kind === 'fractional' || given.kind === 'integral' || given.kind === 'transform'
      const node = mapChildrenUnder(given, known, isOperator ? (closeInside ?? visit) : visit)
      if (node.kind === 'derivative')
        return holdsUnknown(node) ? differentiate(node.operand, node.variable, node.order) : node
      if (node.kind === 'transform') return closeTransform(node, known, done)
      return isOperator && node.kind === given.kind ? closeLinear(node, known, done) : node
    })
    return visit
  }
  return closer(finish, closer(tidy))(root, assumptions)
}

type Linear = FractionalNode | IntegralNode

function withOperand(node: Linear, operand: Node): Node {
  return node.kind === 'fractional'
    ? fractional({ ...node, operand })
    : integral(operand, node.variable, node.from, node.to)
}

function closeWhole(node: Linear, outer: Assumptions, finish: Finish): Node | undefined {
  const isOperator = node.kind === 'fractional'
  if (isOperator) checkOrder(node.name, node.order)
  const assumptions = isOperator ? outer.with(comparison([node.from, sym(node.variable), node.to], ['<', '<'])) : outer
  try {
    const value = assumptions.attempt(() =>
      isOperator ? closeFractional(node, assumptions) : closeIntegral(node, assumptions),
    )
    return value && finish(value, assumptions)
  } catch (error) {
    // An operand that is too large to multiply out still has a value by quadrature.
    if (error instanceof LefflerError && error.code === 'limit') return undefined
    if (!(error instanceof Divergence)) throw error
    const isCaputo =
      isOperator && !node.name.startsWith('rl') && !node.name.startsWith('fracint') && node.name !== 'riesz'
    throw new Divergence(
      node,
      isCaputo ? 'the derivative that it integrates must be integrable up to the terminal' : undefined,
    )
  }
}

/** The whole operand if possible, else each term that can be. Terms with an unspecified function are taken apart. */
function closeLinear(node: Linear, assumptions: Assumptions, finish: Finish): Node {
  const whole = holdsUnknown(node.operand) ? undefined : closeWhole(node, assumptions, finish)
  const terms = collect(node.operand, node.variable)
  if (whole || (terms.length < 2 && !holdsUnknown(node))) return whole ?? node
  const [done, open]: Node[][] = [[], []]
  try {
    for (const { coefficient, kernel } of terms) {
      const part = withOperand(node, kernel)
      const value = holdsUnknown(kernel) ? part : closeWhole(part as Linear, assumptions, finish)
      ;(value ? done : open).push(mul(coefficient, value ?? kernel))
    }
  } catch (error) {
    if (error instanceof Divergence) return node
    throw error
  }
  return done.length === 0 ? node : sumOf([...done, withOperand(node, sumOf(open))])
}

/** The side from which an operator's value at a point is meant. At an end of its range, it is the inner one. */
function sideOf({ operand, point, side }: AtNode): 1 | -1 {
  const operator = operand.kind === 'derivative' ? operand.operand : operand
  if (side !== 0 || operator.kind !== 'fractional') return side || 1
  const isAtEnd =
    isRightSided(operator.name) || operator.name === 'riesz' ? areAlike(point, operator.to) : isInfinite(point)
  return isAtEnd ? -1 : 1
}

function checkInRange(node: AtNode, assumptions: Assumptions): void {
  const { point } = node
  const operator = node.operand.kind === 'derivative' ? node.operand.operand : node.operand
  if (operator.kind !== 'fractional' || operator.variable !== node.variable) return
  if (assumptions.proves(less(point, operator.from)) || assumptions.proves(less(operator.to, point)))
    throw new LefflerError('problem', `${toText(node)} lies past the terminal; take the operator inside its range`)
}

function closeAt(node: AtNode, assumptions: Assumptions, visit: Finish, finish: Finish): Node {
  const { variable, side } = node
  const point = visit(node.point, assumptions)
  checkInRange(node, assumptions)
  const inner = assumptions.binding(variable)
  const operand = visit(node.operand, inner)
  if (holdsHeld(operand)) return holdsUnknown(operand) ? at(operand, variable, point, side) : node
  const value = limit(operand, variable, point, sideOf(node), assumptions)
  if (value && isInfinite(value)) throw new Divergence(node, 'take it at another point')
  if (value) return finish(value, assumptions)
  return point.kind === 'number' || isInfinite(point) ? node : substitute(operand, [[variable, point]])
}
