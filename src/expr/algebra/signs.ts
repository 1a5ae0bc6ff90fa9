import { signOf as signOfFraction } from '../../number/rational.js'
import type { CallNode, Node, PowerNode } from '../node.js'
import {
  add,
  div,
  HALF,
  mul,
  neg,
  num,
  ONE,
  PI,
  splitCoefficient,
  sub,
  termsOf,
  wholeValue,
} from '../tree/arithmetic.js'
import { holdsHeld } from '../tree/held.js'
import { freeSymbols } from '../tree/search.js'
import { children, equal } from '../tree/structure.js'
import { evaluate } from '../values/evaluate.js'
import { expandIfSmall } from './expand.js'

/** Proofs of signs. 2 is positive, 1 is zero or more, -1 and -2 are their opposites, and 0 is "not known". */
export type Sign = -2 | -1 | 0 | 1 | 2

export const POSITIVE = 2

/** gap > 0, or gap >= 0. */
export interface Lower {
  readonly gap: Node
  readonly isStrict: boolean
}

export interface Knowledge {
  readonly lowers: readonly Lower[]
  readonly reals: ReadonlySet<string>
}

/** How many known inequalities one proof may use. */
const DEPTH = 3

/** A constant's value in doubles is believed if it is this far from cancelling. */
const MARGIN = 1e-9

const opposite = (sign: Sign): Sign => (0 - sign) as Sign

export function signOf(node: Node, known: Knowledge, depth = DEPTH): Sign {
  if (node.kind === 'number') return (2 * signOfFraction(node.value) || 1) as Sign
  const plain = signByForm(node, known, depth)
  if (Math.abs(plain) === POSITIVE) return plain
  if (freeSymbols(node).size === 0) return signOfConstant(node) || plain
  const above = lowerBound(node, known, depth)
  const found = above || opposite(lowerBound(neg(node), known, depth))
  return Math.abs(found) > Math.abs(plain) ? found : plain
}

function signOfConstant(node: Node): Sign {
  const isDelicate = (part: Node): boolean =>
    children(part).some((child) => isDelicate(child) || (child.kind === 'sum' && signOfConstant(child) === 0))
  if (holdsHeld(node) || isDelicate(node)) return 0
  const values = termsOf(node).map((term) => evaluate(term))
  const total = values.reduce((sum, value) => sum + value, 0)
  const size = values.reduce((sum, value) => sum + Math.abs(value), 0)
  return Math.abs(total) > MARGIN * Math.max(size, 1e-3) ? ((2 * Math.sign(total)) as Sign) : 0
}

/** Proves node >= 0 by taking off a positive multiple of a known gap that removes one of its terms. */
function lowerBound(node: Node, known: Knowledge, depth: number): Sign {
  let best: Sign = 0
  for (const term of depth > 0 ? termsOf(node) : []) {
    const [coefficient, rest] = splitCoefficient(term)
    if (freeSymbols(rest).size === 0) continue
    for (const { gap, isStrict } of [...known.lowers, ...naturalBounds(rest, known)]) {
      const like = termsOf(gap)
        .map(splitCoefficient)
        .find(([, other]) => equal(other, rest))
      if (like?.[0].s !== coefficient.s) continue
      const left = signOf(sub(node, mul(num(coefficient.div(like[0])), gap)), known, depth - 1)
      if (left === POSITIVE || (left === 1 && isStrict)) return POSITIVE
      if (left === 1) best = 1
    }
  }
  return best
}

const BOUNDED_BY_ONE = ['sin', 'cos', 'tanh', 'erf']

function naturalBounds(node: Node, known: Knowledge): Lower[] {
  if (node.kind !== 'call' || !BOUNDED_BY_ONE.includes(node.name) || !isReal(node, known)) return []
  return [sub(ONE, node), add(ONE, node)].map((gap) => ({ gap, isStrict: false }))
}

function signByForm(node: Node, known: Knowledge, depth: number): Sign {
  const sign = (part: Node): Sign => signOf(part, known, depth)
  switch (node.kind) {
    case 'constant':
      return node.name === 'i' ? 0 : POSITIVE
    case 'sum': {
      const signs = node.terms.map(sign)
      if (signs.every((each) => each > 0)) return Math.max(...signs) as Sign
      return signs.every((each) => each < 0) ? (Math.min(...signs) as Sign) : 0
    }
    case 'product':
      return node.factors
        .map(sign)
        .reduce((a, b) => (Math.sign(a * b) * Math.min(Math.abs(a), Math.abs(b)) || 0) as Sign)
    case 'power':
      return signOfPower(node, sign(node.base), known)
    case 'call':
      return signOfCall(node, sign, known)
    default:
      return 0
  }
}

function signOfPower({ base, exponent }: PowerNode, sign: Sign, known: Knowledge): Sign {
  const count = wholeValue(exponent)
  if (count === undefined) return sign > 0 && isReal(exponent, known) ? sign : 0
  if (count % 2 !== 0) return sign
  return sign !== 0 ? (Math.abs(sign) as Sign) : isReal(base, known) ? 1 : 0
}

function signOfCall(node: CallNode, sign: (part: Node) => Sign, known: Knowledge): Sign {
  const [x, y] = node.args
  const insideHalfTurn = (turns: Node): Sign => Math.max(0, Math.min(sign(turns), sign(sub(ONE, turns)))) as Sign
  switch (node.name) {
    case 'abs':
      return Math.max(1, Math.abs(sign(x))) as Sign
    case 'sinh':
    case 'tanh':
    case 'atan':
    case 'asinh':
    case 'erf':
    case 'sign':
      return sign(x)
    case 'cosh':
    case 'erfc':
      return isReal(x, known) ? POSITIVE : 0
    case 'gamma':
      return sign(x) === POSITIVE ? POSITIVE : 0
    case 'log':
      return sign(x) === POSITIVE ? sign(sub(x, ONE)) : 0
    case 'max':
      return Math.max(sign(x), sign(y)) as Sign
    case 'min':
      return Math.min(sign(x), sign(y)) as Sign
    case 'sin':
      return insideHalfTurn(expandIfSmall(div(x, PI)))
    case 'cos':
      return insideHalfTurn(add(expandIfSmall(div(x, PI)), HALF))
    default:
      return 0
  }
}

const REAL_ON_AN_INTERVAL = ['asin', 'acos', 'acosh', 'atanh']

export function isReal(node: Node, known: Knowledge): boolean {
  const all = (): boolean => children(node).every((child) => isReal(child, known))
  switch (node.kind) {
    case 'number':
    case 'compare':
      return true
    case 'constant':
      return node.name !== 'i'
    case 'symbol':
      return known.reals.has(node.name)
    case 'sum':
    case 'product':
    case 'piecewise':
      return all()
    case 'power':
      return all() && (wholeValue(node.exponent) !== undefined || signOf(node.base, known) > 0)
    case 'call':
      if (node.name === 'log') return signOf(node.args[0], known) > 0
      return node.name === 'abs' || (!REAL_ON_AN_INTERVAL.includes(node.name) && all())
    default:
      return false
  }
}
