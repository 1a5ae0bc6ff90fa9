import { bitLength, type Fraction, toNumber } from '../../number/rational.js'
import type { CallNode, FractionalNode, Node, Side, UnknownNode } from '../node.js'
import { callSyntax, type Factor, nameSyntax, numberSyntax, productSyntax, type Syntax, type Term } from '../syntax.js'
import {
  asPower,
  E,
  factorsOf,
  HALF,
  hasMinus,
  INF,
  isOne,
  isZero,
  MINUS_INF,
  num,
  ONE,
  splitCoefficient,
  sym,
  wholeValue,
} from '../tree/arithmetic.js'
import { isAtGeneralPoint, isRightSided } from '../tree/operators.js'
import { freeSymbols } from '../tree/search.js'
import { equal } from '../tree/structure.js'

/** Lays out a canonical node as a person would write it: with differences, quotients, roots and rising powers. */
export function arrange(node: Node): Syntax {
  switch (node.kind) {
    case 'constant':
    case 'symbol':
      return nameSyntax(node.name)
    case 'number':
    case 'product':
    case 'power':
      return arrangeSum([node])
    case 'sum':
      return arrangeSum(inReadingOrder(node.terms))
    case 'call':
      return callSyntax(node.name, shownArguments(node).map(arrange))
    case 'piecewise':
      return callSyntax(
        'piecewise',
        [...node.branches.flatMap(({ when, value }) => [when, value]), node.otherwise].map(arrange),
      )
    case 'compare':
      return { kind: 'compare', operands: node.operands.map(arrange), relations: node.relations }
    case 'unknown':
      return arrangeUnknown(node)
    case 'derivative':
      return diffSyntax(arrange(node.operand), node.variable, node.order)
    case 'fractional':
      return arrangeOperator(node)
    case 'integral':
    case 'summation':
      return callSyntax(
        node.kind === 'integral' ? 'integral' : 'sum',
        [node.operand, sym(node.variable), node.from, node.to].map(arrange),
      )
    case 'transform':
      return callSyntax(node.name, [node.operand, sym(node.variable), node.point].map(arrange))
    case 'at':
      return { kind: 'at', operand: arrange(node.operand), args: [arrangePoint(node.point, node.side)] }
  }
}

/** The terms in the order given. */
function arrangeSum(nodes: readonly Node[]): Syntax {
  const terms = nodes.map(arrangeTerm)
  return terms.length === 1 && !terms[0].negative ? terms[0].term : { kind: 'sum', terms }
}

const USUAL_VARIABLES = ['x', 'y', 'z', 't', 's']

/** Picks the symbols that count towards a degree. */
type Counts = (name: string) => boolean

/** Terms are ordered in t, then in the usual variables, then in all symbols. */
const PRECEDENCE: readonly Counts[] = [(name) => name === 't', (name) => USUAL_VARIABLES.includes(name), () => true]

/** Rising powers, then functions: 1 + t + t^2 + sin(t). But x - 1 rather than -1 + x. */
function inReadingOrder(terms: readonly Node[]): Node[] {
  const names = [...new Set(terms.flatMap((term) => [...freeSymbols(term)]))].sort().slice(0, 4)
  const rankOf = (term: Node): number[] => [
    ...PRECEDENCE.flatMap((counts) => [Number(holdsFunctionOf(term, counts)), degree(term, counts)]),
    // Ties go by falling powers of the first symbols: a^2 + 2 a b + b^2.
    ...names.map((name) => -degree(term, (other) => other === name)),
  ]
  const ranked = terms.map((term) => ({ term, rank: rankOf(term) }))
  const byRank = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((gap, entry, k) => gap || entry - b[k], 0)
  const rising = ranked.sort((a, b) => byRank(a.rank, b.rank)).map(({ term }) => term)
  return hasMinus(rising[0]) && !hasMinus(rising[rising.length - 1]) ? rising.reverse() : rising
}

/** True if the term is more than powers of the symbols that count. A bracket such as (x - 1)^2 is a power too. */
function holdsFunctionOf(term: Node, counts: Counts): boolean {
  return factorsOf(term).some((factor) => {
    const { base, exponent } = asPower(factor)
    if (base.kind === 'sum' && (wholeValue(exponent) ?? 0) > 0)
      return base.terms.some((part) => holdsFunctionOf(part, counts))
    return base.kind !== 'symbol' && [...freeSymbols(factor)].some(counts)
  })
}

/** The degree in the symbols that count. */
function degree(term: Node, counts: Counts): number {
  const ofBase = (base: Node): number =>
    base.kind === 'sum'
      ? base.terms.reduce((most, part) => Math.max(most, degree(part, counts)), 0)
      : Number(base.kind === 'symbol' && counts(base.name))
  return factorsOf(term)
    .map(asPower)
    .reduce((total, { base, exponent }) => total + ofBase(base) * roughValue(exponent), 0)
}

/** An exponent's size, with each symbol at a typical order. */
function roughValue(node: Node): number {
  if (node.kind === 'number') return toNumber(node.value)
  if (node.kind === 'sum') return node.terms.reduce((total, term) => total + roughValue(term), 0)
  return node.kind === 'product' ? node.factors.reduce((total, factor) => total * roughValue(factor), 1) : 0.7
}

function arrangeTerm(node: Node): Term {
  const [coefficient, rest] = splitCoefficient(node)
  const decimal = asLongDecimal(coefficient)
  const above: Syntax[] = decimal ? [decimal] : coefficient.n === 1n ? [] : [numberSyntax(coefficient.n)]
  const below: Syntax[] = decimal || coefficient.d === 1n ? [] : [numberSyntax(coefficient.d)]
  for (const factor of isOne(rest) ? [] : factorsOf(rest).toSorted((a, b) => factorRank(a) - factorRank(b))) {
    const { base, exponent } = asPower(factor)
    const divides = exponent.kind === 'number' && exponent.value.s < 0n && !equal(base, E)
    if (divides) below.push(arrangePower(base, num(exponent.value.neg())))
    else above.push(arrangePower(base, exponent))
  }
  const factors = multiplied(above.length > 0 ? above : [numberSyntax(1n)])
  if (below.length > 0) factors.push({ divides: true, factor: productSyntax(multiplied(below)) })
  return { negative: coefficient.s < 0n, term: productSyntax(factors) }
}

/** A number that came from a long decimal is shown as one: 0.1234567891 or 1e-30. Its size, without its sign. */
function asLongDecimal({ n, d }: Fraction): Syntax | undefined {
  if (d % 10n ** 10n !== 0n) return undefined
  const places = bitLength(d)
  if (10n ** BigInt(places) % d !== 0n) return undefined
  const digits = String((n * 10n ** BigInt(places)) / d)
  const exponent = digits.length - 1 - places
  const pointed = (whole: string, decimals: string): string => `${whole}.${decimals}`.replace(/\.?0*$/, '')
  if (exponent < -4) return { kind: 'number', text: `${pointed(digits[0], digits.slice(1))}e${exponent}` }
  const padded = digits.padStart(places + 1, '0')
  return numberSyntax(pointed(padded.slice(0, -places), padded.slice(-places)))
}

const multiplied = (parts: readonly Syntax[]): Factor[] => parts.map((factor) => ({ divides: false, factor }))

/** Constants, parameters, Gamma values, variables, brackets, exponentials, then functions and operators. */
function factorRank(factor: Node): number {
  const { base, exponent } = asPower(factor)
  if (equal(base, E) && exponent.kind !== 'number') return 11
  if (base.kind === 'number' || base.kind === 'constant') return 0
  if (base.kind === 'symbol') return USUAL_VARIABLES.includes(base.name) ? 3 + USUAL_VARIABLES.indexOf(base.name) : 1
  if (base.kind === 'call' && (base.name === 'gamma' || freeSymbols(base).size === 0)) return 2
  return base.kind === 'sum' || base.kind === 'product' || base.kind === 'power' ? 10 : 12
}

function arrangePower(base: Node, exponent: Node): Syntax {
  if (isOne(exponent)) return arrange(base)
  if (equal(base, E)) return callSyntax('exp', [arrange(exponent)])
  if (equal(exponent, HALF)) return callSyntax('sqrt', [arrange(base)])
  return { kind: 'power', base: arrange(base), exponent: arrange(exponent) }
}

/** The parameters of `ml` that are 1 by default are left out. */
function shownArguments({ name, args }: CallNode): readonly Node[] {
  if (name !== 'ml' || !isOne(args[2])) return args
  return isOne(args[1]) ? [args[0], args[3]] : [args[0], args[1], args[3]]
}

function arrangePoint(point: Node, side: Side): Syntax {
  return side === 0 ? arrange(point) : { kind: 'sided', point: arrange(point), side }
}

function diffSyntax(operand: Syntax, variable: string, order: number): Syntax {
  return callSyntax('diff', [operand, nameSyntax(variable), ...(order === 1 ? [] : [numberSyntax(order)])])
}

const MOST_PRIMES = 3

function arrangeUnknown(node: UnknownNode): Syntax {
  const { name, variables, orders } = node
  const args = node.args.map((arg, k) => arrangePoint(arg, node.sides[k]))
  if (orders.every((order) => order === 0)) return callSyntax(name, args)
  if (orders.length === 1 && orders[0] <= MOST_PRIMES)
    return { kind: 'at', operand: { kind: 'prime', operand: nameSyntax(name), count: orders[0] }, args }
  const general = variables.reduce(
    (operand, variable, k) => (orders[k] > 0 ? diffSyntax(operand, variable, orders[k]) : operand),
    callSyntax(name, variables.map(nameSyntax)),
  )
  return isAtGeneralPoint(node) ? general : { kind: 'at', operand: general, args }
}

function arrangeOperator(node: FractionalNode): Syntax {
  const { name, from, to } = node
  const options = new Map<string, Syntax>()
  const isWholeLine = name === 'riesz' && equal(from, MINUS_INF) && equal(to, INF)
  if (name === 'riesz' ? !isWholeLine : !isRightSided(name) && !isZero(from)) options.set('from', arrange(from))
  if (name === 'riesz' ? !isWholeLine : isRightSided(name)) options.set('to', arrange(to))
  if (node.orderAt !== 'current') options.set('order', nameSyntax(node.orderAt))
  if (!equal(node.scale, sym(node.variable))) options.set('scale', arrange(node.scale))
  if (!equal(node.weight, ONE)) options.set('weight', arrange(node.weight))
  return callSyntax(name, [node.operand, sym(node.variable), node.order].map(arrange), options)
}
