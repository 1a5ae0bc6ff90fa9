/** A closed complex expression as real ones, so that a logarithm can be written with atan. Branches are principal. */
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { simplify } from '../../expr/simplify/simplify.js'
import {
  add,
  div,
  E,
  exp,
  HALF,
  I,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  productOf,
  sqrt,
  sumOf,
  TWO,
  ZERO,
} from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { mapUpwards } from '../../expr/tree/rebuild.js'
import { equal } from '../../expr/tree/structure.js'
import { evaluate } from '../../expr/values/evaluate.js'

/** modulus exp(i pi turn), where the turn lies in (-1, 1]. */
export interface Polar {
  readonly modulus: Node
  readonly turn: Node
}

export function polarOf(root: Node): Polar {
  const realSizes = mapUpwards(root, (node) =>
    node.kind === 'call' && node.name === 'abs' ? partsOf(node.args[0]).modulus : node,
  )
  const { modulus, turn } = partsOf(realSizes)
  return { modulus: simplify(modulus), turn: simplify(turn) }
}

/** exp(i pi turn). */
export const rotationBy = (turn: Node): Node => simplify(exp(mul(I, PI, turn)))

const ROUNDING = 1e-14

function partsOf(node: Node): Polar {
  const value = evaluate(node)
  if (!Number.isNaN(value)) return value < 0 ? { modulus: neg(node), turn: ONE } : { modulus: node, turn: ZERO }
  if (equal(node, I)) return { modulus: ONE, turn: HALF }
  if (node.kind === 'sum') return fromCartesian(cartesianOf(node))
  if (node.kind === 'product') {
    const factors = node.factors.map(partsOf)
    return principal(productOf(factors.map(({ modulus }) => modulus)), sumOf(factors.map(({ turn }) => turn)))
  }
  if (node.kind === 'power' && equal(node.base, E)) {
    const [re, im] = cartesianOf(node.exponent)
    return principal(exp(re), div(im, PI))
  }
  if (node.kind === 'power' && !Number.isNaN(evaluate(node.exponent))) {
    const { modulus, turn } = partsOf(node.base)
    return principal(pow(modulus, node.exponent), mul(turn, node.exponent))
  }
  throw new LefflerError(
    'unsupported',
    `${toText(node)} has no polar form here; of a complex value take only abs, exp and real powers`,
  )
}

function principal(modulus: Node, turn: Node): Polar {
  return { modulus, turn: add(turn, num(-2 * Math.ceil((evaluate(turn) - 1) / 2 - ROUNDING))) }
}

function cartesianOf(node: Node): Node[] {
  const terms = (node.kind === 'sum' ? node.terms : [node]).map(partsOf)
  return (['cos', 'sin'] as const).map((name) =>
    simplify(sumOf(terms.map(({ modulus, turn }) => mul(modulus, call(name, mul(PI, turn)))))),
  )
}

function fromCartesian([re, im]: readonly Node[]): Polar {
  const modulus = sqrt(simplify(add(pow(re, TWO), pow(im, TWO))))
  const [x, y] = [evaluate(re), evaluate(im)]
  if (Math.abs(x) <= ROUNDING * Math.abs(y)) return { modulus, turn: num(Math.sign(y), 2) }
  return principal(modulus, add(div(call('atan', div(im, re)), PI), x < 0 ? ONE : ZERO))
}
