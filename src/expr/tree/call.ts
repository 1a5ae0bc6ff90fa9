import { type Fraction, factorial, rational, signOf } from '../../number/rational.js'
import type { Branch, CompareNode, FunctionName, Node } from '../node.js'
import { div, E, hasMinus, isZero, mul, neg, num, ONE, PI, splitCoefficient, wholeValue, ZERO } from './arithmetic.js'
import { FUNCTIONS } from './functions.js'
import { equal, seal } from './structure.js'

/** The builders of calls and choices. They fold only what is plainly rational; `simplify` knows the rest. */

/** Past this, a factorial is left as Gamma: its digits would help nobody. */
const LARGEST_FOLDED_FACTORIAL = 1000

export function call(name: FunctionName, ...args: Node[]): Node {
  const { parity, anchor } = FUNCTIONS[name]
  if (anchor && wholeValue(args[0]) === anchor[0]) return num(anchor[1])
  if (parity && hasMinus(args[0])) return mul(num(parity), call(name, neg(args[0])))
  return fold(name, args) ?? seal({ kind: 'call', name, args })
}

function fold(name: FunctionName, args: readonly Node[]): Node | undefined {
  const [x, y] = args
  switch (name) {
    case 'abs':
      return x.kind === 'number' ? x : undefined
    case 'sign':
      return x.kind === 'number' ? num(signOf(x.value)) : undefined
    case 'min':
    case 'max':
      if (x.kind !== 'number' || y.kind !== 'number') return undefined
      return x.value.lt(y.value) === (name === 'min') ? x : y
    case 'log':
      return equal(x, E) ? ONE : undefined
    case 'sin':
    case 'cos':
      return quarterTurnValue(name, x)
    case 'gamma':
      return wholeGamma(x)
    case 'binomial':
      return x.kind === 'number' ? rationalBinomial(x.value, wholeValue(y)) : undefined
    case 'ml': {
      const gammaOfBeta = isZero(args[3]) ? wholeGamma(y) : undefined
      return gammaOfBeta && div(ONE, gammaOfBeta)
    }
    default:
      return undefined
  }
}

/** Exact at multiples of pi/2, where a double would leave 1e-16 for 0. */
function quarterTurnValue(name: 'sin' | 'cos', angle: Node): Node | undefined {
  const [multiple, rest] = splitCoefficient(angle)
  if (!equal(rest, PI) || multiple.d > 2n) return undefined
  const quarters = multiple.mul(2n).n + (name === 'cos' ? 1n : 0n)
  return num([0, 1, 0, -1][Number(quarters % 4n)])
}

function wholeGamma(node: Node): Node | undefined {
  const n = wholeValue(node)
  return n !== undefined && n >= 1 && n <= LARGEST_FOLDED_FACTORIAL + 1 ? num(factorial(n - 1)) : undefined
}

function rationalBinomial(top: Fraction, k: number | undefined): Node | undefined {
  if (k === undefined || k > LARGEST_FOLDED_FACTORIAL) return undefined
  if (k < 0) return ZERO
  let value = rational(1)
  for (let j = 0; j < k; j++) value = value.mul(top.sub(j)).div(j + 1)
  return num(value)
}

/** The chain operands[0] relations[0] operands[1] ...; 1 or 0 if its numbers already decide it. */
export function comparison(operands: readonly Node[], relations: CompareNode['relations']): Node {
  const links = relations.map((relation, k) => {
    const [left, right] = [operands[k], operands[k + 1]]
    if (equal(left, right)) return relation === '<='
    return left.kind === 'number' && right.kind === 'number' ? left.value.lt(right.value) : undefined
  })
  if (links.includes(false)) return ZERO
  return links.includes(undefined) ? seal({ kind: 'compare', operands, relations }) : ONE
}

export function piecewise(branches: readonly Branch[], otherwise: Node): Node {
  const open = branches.filter(({ when }) => !isZero(when))
  const certain = open.findIndex(({ when }) => when.kind === 'number')
  if (certain >= 0) return piecewise(open.slice(0, certain), open[certain].value)
  if (open.every(({ value }) => equal(value, otherwise))) return otherwise
  return seal({ kind: 'piecewise', branches: open, otherwise })
}
