import { LefflerError, unlessRefused } from '../../error.js'
import { checkDigits, Fraction, fromNumber, isWhole, rational, signOf, wholePower } from '../../number/rational.js'
import type { ConstantNode, Node, NumberNode, PowerNode, SymbolNode } from '../node.js'
import { NodeMap } from './node-map.js'
import { type Radical, reduceRadicals } from './radicals.js'
import { equal, order, seal } from './structure.js'

/**
 * The builders of sums, products and powers. They collect like terms and like bases, fold numbers, and spread
 * a number over a lone sum. Powers are principal values, and no step needs a sign: (x^2)^(1/2) stays as it is.
 */

/** An exact number: `num(3)`, `num(1, 2)`, `num(0.1)`, or a Fraction. */
export function num(value: Fraction | bigint | number, denominator?: bigint | number): NumberNode {
  const top = value instanceof Fraction ? value : typeof value === 'bigint' ? rational(value) : fromNumber(value)
  const exact = denominator === undefined ? top : top.div(rational(denominator))
  checkDigits(exact)
  return seal({ kind: 'number', value: exact.n === 0n ? rational(0) : exact })
}

export const sym = (name: string): SymbolNode => seal({ kind: 'symbol', name })

const constant = (name: ConstantNode['name']): ConstantNode => seal({ kind: 'constant', name })

export const ZERO = num(0n)
export const ONE = num(1n)
export const MINUS_ONE = num(-1n)
export const TWO = num(2n)
export const HALF = num(1n, 2n)
export const PI = constant('pi')
export const E = constant('e')
export const I = constant('i')
export const INF: Node = constant('inf')
export const MINUS_INF: Node = seal({ kind: 'product', factors: [MINUS_ONE, INF] })

export const isZero = (node: Node): boolean => node.kind === 'number' && node.value.n === 0n

export const isOne = (node: Node): boolean => equal(node, ONE)

export const isInfinite = (node: Node): boolean => equal(node, INF) || equal(node, MINUS_INF)

/** The value, if the node is a whole number. */
export function wholeValue(node: Node): number | undefined {
  return node.kind === 'number' && isWhole(node.value) ? Number(node.value.s * node.value.n) : undefined
}

export const termsOf = (node: Node): readonly Node[] => (node.kind === 'sum' ? node.terms : isZero(node) ? [] : [node])

export const factorsOf = (node: Node): readonly Node[] => (node.kind === 'product' ? node.factors : [node])

/** Any node as a power. */
export function asPower(node: Node): Pick<PowerNode, 'base' | 'exponent'> {
  return node.kind === 'power' ? node : { base: node, exponent: ONE }
}

/** A term as its number and the rest: 3/2 and x y. */
export function splitCoefficient(term: Node): [Fraction, Node] {
  if (term.kind === 'number') return [term.value, ONE]
  if (term.kind !== 'product' || term.factors[0].kind !== 'number') return [ONE.value, term]
  const rest = term.factors.slice(1)
  return [term.factors[0].value, rest.length === 1 ? rest[0] : seal({ kind: 'product', factors: rest })]
}

/** True if the term is written with a minus, whatever the signs of its symbols. */
export const hasMinus = (term: Node): boolean => splitCoefficient(term)[0].s < 0n

export const add = (...terms: Node[]): Node => sumOf(terms)
export const mul = (...factors: Node[]): Node => productOf(factors)
export const neg = (node: Node): Node => productOf([MINUS_ONE, node])
export const sub = (left: Node, right: Node): Node => sumOf([left, neg(right)])
export const div = (top: Node, bottom: Node): Node => productOf([top, pow(bottom, MINUS_ONE)])
export const sqrt = (node: Node): Node => pow(node, HALF)
export const exp = (node: Node): Node => pow(E, node)

export function sumOf(parts: readonly Node[]): Node {
  if (parts.length === 1) return parts[0]
  const like = new NodeMap<{ coefficient: Fraction; alone?: Node }>()
  for (const term of parts.flatMap(termsOf)) {
    const [coefficient, rest] = splitCoefficient(term)
    const known = like.get(rest)
    if (known && equal(rest, INF) && known.coefficient.s !== coefficient.s) throw undefinedValue('inf - inf')
    like.set(rest, known ? { coefficient: known.coefficient.add(coefficient) } : { coefficient, alone: term })
  }
  const absorbsNumbers = like.has(INF)
  const terms = [...like]
    .filter(([rest, { coefficient }]) => coefficient.n !== 0n && !(absorbsNumbers && isOne(rest)))
    .sort(([a], [b]) => order(a, b))
    .map(([rest, { coefficient, alone }]) => alone ?? scaled(coefficient, isOne(rest) ? [] : factorsOf(rest)))
  return terms.length > 1 ? seal({ kind: 'sum', terms }) : (terms[0] ?? ZERO)
}

export function productOf(parts: readonly Node[]): Node {
  if (parts.length === 1) return parts[0]
  let coefficient = ONE.value
  const radicals: PowerNode[] = []
  const like = new NodeMap<Node[]>()
  for (const factor of parts.flatMap(factorsOf)) {
    if (factor.kind === 'number')
      coefficient = coefficient === ONE.value ? factor.value : checkDigits(coefficient.mul(factor.value))
    else if (factor.kind === 'power' && radicalOf(factor)) radicals.push(factor)
    else like.obtain(asPower(factor).base, () => []).push(factor)
  }
  if (coefficient.n === 0n && like.has(INF)) throw undefinedValue('0*inf')
  if (coefficient.n === 0n) return ZERO

  const groups = [...like]
  if (groups.some(([, group]) => group.length > 1)) {
    // A merged power can turn into a number, a product or a power of another base, so go round again.
    const merged = groups.map(([base, group]) => pow(base, sumOf(group.map((factor) => asPower(factor).exponent))))
    return productOf([num(coefficient), ...radicals, ...merged])
  }
  const factors = groups.map(([, [factor]]) => factor)
  if (radicals.length < 2) return scaled(coefficient, [...radicals, ...factors].sort(byBase))
  const [extracted, roots] = splitCoefficient(multiplyRadicals(radicals.flatMap((node) => radicalOf(node) ?? [])))
  return scaled(coefficient.mul(extracted), [...(isOne(roots) ? [] : factorsOf(roots)), ...factors].sort(byBase))
}

function byBase(a: Node, b: Node): number {
  return order(asPower(a).base, asPower(b).base) || order(asPower(a).exponent, asPower(b).exponent)
}

/** A non-zero number times factors that are already canonical and in order. */
function scaled(coefficient: Fraction, factors: readonly Node[]): Node {
  if (factors.length === 0) return num(coefficient)
  const [first] = factors
  if (factors.length === 1 && equal(first, INF)) return coefficient.s < 0n ? MINUS_INF : INF
  if (coefficient.equals(ONE.value)) return factors.length === 1 ? first : seal({ kind: 'product', factors })
  const number = num(coefficient)
  if (factors.length === 1 && first.kind === 'sum') return sumOf(first.terms.map((term) => mul(number, term)))
  return seal({ kind: 'product', factors: [number, ...factors] })
}

function radicalOf({ base, exponent }: PowerNode): Radical | undefined {
  if (base.kind !== 'number' || exponent.kind !== 'number' || signOf(base.value) <= 0) return undefined
  return { base: base.value, exponent: exponent.value }
}

function multiplyRadicals(parts: readonly Radical[]): Node {
  const { coefficient, radicals } = reduceRadicals(parts)
  return scaled(coefficient, radicals.map(({ base, exponent }) => heldPower(num(base), num(exponent))).sort(byBase))
}

/** The power just as it is given. Only for display, as in (3/2)^(1/3), unless it is known to be canonical. */
export const heldPower = (base: Node, exponent: Node): Node => seal({ kind: 'power', base, exponent })

export function pow(base: Node, exponent: Node): Node {
  if (isZero(exponent) || isOne(base)) return ONE
  if (isOne(exponent)) return base
  if (equal(base, E)) return exponential(exponent)
  if (base.kind === 'power' && exponentsMultiply(base, exponent)) return pow(base.base, mul(base.exponent, exponent))
  if (exponent.kind !== 'number') return heldPower(base, exponent)
  const { value } = exponent
  if (base.kind === 'number') return numberPower(base.value, value)
  if (equal(base, INF)) return value.s < 0n ? ZERO : INF
  if (equal(base, I) && isWhole(value)) return [ONE, I, MINUS_ONE, neg(I)][Number((value.s * value.n) & 3n)]
  if (base.kind !== 'product') return heldPower(base, exponent)
  if (isWhole(value)) return productOf(base.factors.map((factor) => pow(factor, exponent)))
  const [coefficient, rest] = splitCoefficient(base)
  if (coefficient.abs().equals(ONE.value)) return heldPower(base, exponent)
  return mul(numberPower(coefficient.abs(), value), pow(mul(num(coefficient.s), rest), exponent))
}

/** (x^a)^b = x^(a b) if b is whole, or if a is real and x^a stays on the principal branch. */
function exponentsMultiply({ base, exponent }: PowerNode, outer: Node): boolean {
  if (wholeValue(outer) !== undefined) return true
  if (exponent.kind !== 'number') return false
  return exponent.value.abs().lt(ONE.value) || equal(base, PI) || equal(base, E)
}

/** e^(c log x) is x^c by definition. */
function exponential(exponent: Node): Node {
  if (isInfinite(exponent)) return equal(exponent, INF) ? INF : ZERO
  const [coefficient, rest] = splitCoefficient(exponent)
  return rest.kind === 'call' && rest.name === 'log' ? pow(rest.args[0], num(coefficient)) : heldPower(E, exponent)
}

function numberPower(base: Fraction, exponent: Fraction): Node {
  if (base.n === 0n && exponent.s < 0n) throw new LefflerError('problem', 'this divides by zero; check the denominator')
  if (base.n === 0n) return ZERO
  if (isWhole(exponent)) return num(wholePower(base, exponent.s * exponent.n))
  const size = multiplyRadicals([{ base: base.abs(), exponent }])
  if (base.s > 0n) return size
  return mul(size, exponent.d === 2n ? pow(I, num(exponent.mul(2n))) : heldPower(MINUS_ONE, num(exponent)))
}

/** What `build` gives, or undefined if it has no value, as where it divides by zero. */
export const ifDefined = <T>(build: () => T): T | undefined => unlessRefused(build, 'problem')

function undefinedValue(what: string): LefflerError {
  return new LefflerError('problem', `${what} has no value; write the limit that is meant`)
}
