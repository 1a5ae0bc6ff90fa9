import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { readExpression } from '../../expr/reading/read.js'
import { isInfinite, isZero, neg, num, sub, sym } from '../../expr/tree/arithmetic.js'
import { distinct } from '../../expr/tree/node-map.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { linearForm } from '../../problem/forms/linear.js'

/** `weight` times a derivative at a point. The order -1 is the integral from the start of the interval. */
export interface Evaluation {
  readonly weight: Node
  readonly order: number
  readonly point: Node
}

/** The sum of its terms. */
export type Functional = readonly Evaluation[]

/**
 * The functions of W^r on which the conditions vanish, with the inner product
 *
 *     <u, v> = sum over the r anchors of l(u) l(v) + integral of u^(r) v^(r).
 */
export interface SobolevSpace {
  readonly r: number
  /** The ends of the interval, and between them in rising order the other points that the functionals take. */
  readonly breaks: readonly Node[]
  readonly anchors: readonly Functional[]
  readonly conditions: readonly Functional[]
}

/** The two variables of a kernel. */
export const [X, Y] = ['x', 'y']

/** From text such as `u(0) + 2*u'(1) = 0`. The default anchors are the derivatives at the start. */
export function readSpace(
  r: number,
  [from, to]: readonly Node[],
  anchorTexts: readonly string[] | undefined,
  conditionTexts: readonly string[],
): SobolevSpace {
  const taylor = Array.from({ length: r }, (_, order) => [{ weight: num(1), order, point: from }])
  const anchors = anchorTexts?.map((text) => functionalOf(readExpression(text), r)) ?? taylor
  if (anchors.length !== r)
    throw new LefflerError('problem', `the order ${r} takes ${r} anchors, not ${anchors.length}; give as many`)
  const conditions = conditionTexts.flatMap(residualsIn).map((residual) => functionalOf(residual, r))
  const terms = [...anchors, ...conditions].flat()
  for (const part of [from, to, ...terms.flatMap(({ weight, point }) => [weight, point])])
    if (dependsOn(part, X) || dependsOn(part, Y))
      throw new LefflerError('problem', `${toText(part)} holds x or y, the kernel's own variables; use another name`)
  const points = distinct(terms.map(({ point }) => point))
  if (points.some(isInfinite))
    throw new LefflerError('problem', 'a value at infinity is not bounded by this inner product; cut the interval')
  const inner = points.filter((point) => !equal(point, from) && !equal(point, to))
  return { r, breaks: [from, ...inOrder(inner, from, to), to], anchors, conditions }
}

/** `u(0)` means u(0) = 0, and a chain such as u(0) = u(1) = 0 is two conditions. */
function residualsIn(text: string): Node[] {
  const sides = text.split('=').map((side) => readExpression(side))
  return sides.length === 1 ? sides : sides.slice(1).map((side, k) => sub(sides[k], side))
}

function functionalOf(node: Node, r: number): Functional {
  const form = linearForm(node)
  if (!form || !isZero(form.rest) || new Set(findAll(node, 'unknown').map(({ name }) => name)).size > 1)
    throw new LefflerError(
      'problem',
      `${toText(node)} is not linear and homogeneous in one function; write it as in u(0) + 2*u'(1)`,
    )
  const functional = [...form.coefficients].flatMap(([term, weight]) => evaluationsOf(term, weight))
  if (functional.some(({ order }) => order >= r))
    throw new LefflerError('problem', `${toText(node)} holds a derivative of order ${r} or more; raise the order`)
  return functional
}

function evaluationsOf(term: Node, weight: Node): Evaluation[] {
  if (term.kind === 'unknown' && term.args.length === 1 && !holdsUnknown(term.args[0]))
    return [{ weight, order: term.orders[0], point: term.args[0] }]
  if (term.kind === 'integral' && term.operand.kind === 'unknown' && equal(term.operand.args[0], sym(term.variable))) {
    const order = term.operand.orders[0] - 1
    return [
      { weight, order, point: term.to },
      { weight: neg(weight), order, point: term.from },
    ]
  }
  throw new LefflerError(
    'unsupported',
    `${toText(term)} is no value or integral of the function; write u(0), u'(1) or integral(u(s), s, 0, 1)`,
  )
}

function inOrder(inner: readonly Node[], from: Node, to: Node): Node[] {
  const placeOf = (node: Node): number => (freeSymbols(node).size === 0 ? evaluate(node) : Number.NaN)
  const outside = inner.find((point) => !(placeOf(from) < placeOf(point) && placeOf(point) < placeOf(to)))
  if (!outside) return inner.toSorted((a, b) => placeOf(a) - placeOf(b))
  const cause = `${toText(outside)} is not known to lie in [${toText(from)}, ${toText(to)}]`
  throw new LefflerError('problem', `${cause}; give an interval that holds it, with numbers as its ends`)
}
