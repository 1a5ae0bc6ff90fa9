import { LefflerError } from '../../error.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import { Pole } from '../../special/precise/elementary.js'
import { halfLine, type Integrand, quadrature, segment } from '../../special/precise/quadrature.js'
import type { IntegralNode, Node } from '../node.js'
import { toText } from '../printing/text.js'
import { add, INF, isInfinite, sub, sym, ZERO } from '../tree/arithmetic.js'
import { distinct } from '../tree/node-map.js'
import { freshName } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import { kinks } from './kinks.js'
import { type LongScope, realPart } from './scope.js'

/** The integral, cut at its kinks so that every singular point is the end of a piece. */
export function integrate(node: IntegralNode, scope: LongScope): LongComplex {
  const compare = (a: Node, b: Node): number => {
    if (equal(a, b)) return 0
    if (isInfinite(a)) return equal(a, INF) ? 1 : -1
    return isInfinite(b) ? -compare(b, a) : long.sign(realPart(scope.value(sub(a, b)), 'a limit of an integral'))
  }
  const { from, to } = node
  if (compare(from, to) > 0) return complex.neg(integrate({ ...node, from: to, to: from }, scope))
  const cuts = distinct([...kinks(node, scope), ...(isInfinite(from) && isInfinite(to) ? [ZERO] : [])])
  const points = [from, ...cuts.filter((cut) => compare(from, cut) < 0 && compare(cut, to) < 0).sort(compare), to]
  return points
    .slice(1)
    .map((end, k) => integratePiece(node, points[k], end, scope))
    .reduce((total, piece) => complex.add(total, piece, scope.bits))
}

function integratePiece(node: IntegralNode, from: Node, to: Node, scope: LongScope): LongComplex {
  if (equal(from, to)) return complex.ZERO
  const name = freshName(node.variable, [node])
  // Written in the distance u from an end b, a kernel (b - s)^-α is u^-α, and no digit cancels however small u is.
  const beside = (end: Node, move: typeof sub): Integrand => {
    const operand = substitute(node.operand, [[node.variable, move(end, sym(name))]])
    return (u, bits) => scope.bind(name, complex.real(u), bits).value(operand)
  }
  const rays = isInfinite(to)
    ? halfLine(beside(from, add))
    : isInfinite(from)
      ? halfLine(beside(to, sub))
      : segment(beside(from, add), beside(to, sub), realPart(scope.value(sub(to, from)), 'a limit of an integral'))
  try {
    const value = quadrature(rays, scope.bits)
    if (value) return value
  } catch (error) {
    if (!(error instanceof Pole)) throw error
  }
  throw new LefflerError(
    'diverged',
    `${toText(node)} diverges, or is too rough for long precision; split it at singular points and kinks, and shorten a range that oscillates`,
  )
}
