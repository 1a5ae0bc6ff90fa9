import { LefflerError } from '../../error.js'
import { checkLimit, LIMITS } from '../../limits.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import type { Node, SummationNode } from '../node.js'
import { toText } from '../printing/text.js'
import { INF, MINUS_INF } from '../tree/arithmetic.js'
import { equal } from '../tree/structure.js'
import type { LongScope } from './scope.js'

/** The term numbered k, counting from 0. */
type Terms = (k: number, bits?: number) => LongComplex

/** Terms are judged in blocks, so that a few that vanish do not end the sum. */
const BLOCK = 12
const MAX_SERIES_TERMS = 20_000
/** An index at which an algebraic decay has settled to its exponent. */
const FAR = 2 ** 30

export function sumTerms(node: SummationNode, scope: LongScope): LongComplex {
  const { bits } = scope
  const terms =
    (first: bigint, direction: bigint): Terms =>
    (k, work) =>
      scope.bind(node.variable, complex.fromInteger(first + direction * BigInt(k)), work).value(node.operand)
  const series = (first: bigint, direction: bigint): LongComplex => sumSeries(terms(first, direction), bits, node)
  const [isOpenBelow, isOpenAbove] = [equal(node.from, MINUS_INF), equal(node.to, INF)]
  if (isOpenBelow && isOpenAbove) return complex.add(series(0n, 1n), series(-1n, -1n), bits)
  if (isOpenBelow) return series(limit(node.to, scope), -1n)
  const first = limit(node.from, scope)
  if (isOpenAbove) return series(first, 1n)
  const count = Number(limit(node.to, scope) - first) + 1
  checkLimit(count, LIMITS.terms, 'terms', 'sum fewer terms')
  return Array.from({ length: count }, (_, k) => terms(first, 1n)(k)).reduce(
    (a, b) => complex.add(a, b, bits),
    complex.ZERO,
  )
}

function limit(node: Node, scope: LongScope): bigint {
  const value = scope.value(node)
  if (complex.isWhole(value)) return long.nearestInteger(value.re)
  throw new LefflerError('problem', `the limit ${toText(node)} of a sum is not a whole number; give whole limits`)
}

/** Adds terms until the rest, taken as geometric, is negligible. A slow decay is extrapolated instead. */
function sumSeries(term: Terms, bits: number, node: Node): LongComplex {
  const blocks: number[] = []
  let [sum, peak] = [complex.ZERO, -Infinity]
  let extrapolateAt = Math.ceil(bits / 2 / BLOCK) + 2
  while (blocks.length * BLOCK < MAX_SERIES_TERMS) {
    const terms = Array.from({ length: BLOCK }, (_, k) => term(blocks.length * BLOCK + k))
    sum = terms.reduce((a, b) => complex.add(a, b, bits), sum)
    if (complex.error(sum) === Infinity) return sum
    const size = Math.max(...terms.map(complex.size))
    const decay = size - (blocks.at(-1) ?? size)
    const tail = size === -Infinity ? size : size + Math.log2((4 * BLOCK) / (1 - 2 ** decay))
    blocks.push(size)
    peak = Math.max(peak, size)
    if (tail < Math.max(peak - bits, complex.error(sum))) return complex.widen(sum, tail)
    if (blocks.length !== extrapolateAt || extrapolateAt * BLOCK > 5 * bits) continue
    extrapolateAt *= 2
    const fall = blocks[blocks.length >> 1] - size
    const value = fall > 0 && fall < bits / 8 && convergesFarOut(term) && extrapolate(term, blocks.length * BLOCK, bits)
    if (value && complex.error(value) < Math.max(peak - 0.8 * bits, complex.error(sum) + 16)) return value
  }
  if (peak === -Infinity) return sum
  throw new LefflerError(
    'diverged',
    `${toText(node)} diverges, or converges too slowly; check its terms, or give it a finite end`,
  )
}

/** Extrapolation also sums divergent series, so the terms must fall like k^-p: p > 1, or p > 0 if they change sign. */
function convergesFarOut(term: Terms): boolean {
  const [here, next, twice] = [FAR, FAR + 1, 2 * FAR].map((k) => term(k))
  const oscillates = complex.size(complex.sub(here, next, 64)) > complex.size(here) - 10
  return complex.size(here) - complex.size(twice) > (oscillates ? 0 : 1) + 1e-4
}

/** Levin's u transformation (Levin 1973) of `count` terms. Its error is its distance from a shorter one. */
function extrapolate(term: Terms, count: number, bits: number): LongComplex | undefined {
  const work = bits + 3 * count
  const terms = Array.from({ length: count }, (_, k) => term(k, work))
  const first = terms.map(complex.mayBeZero).lastIndexOf(true) + 1
  if (first > count / 2) return undefined
  let sum = complex.ZERO
  const sums = terms.map((value) => (sum = complex.add(sum, value, work)))
  const transform = (order: number): LongComplex => {
    let [top, bottom, binomial] = [complex.ZERO, complex.ZERO, 1n]
    for (let j = 0; j <= order; j++) {
      const factor = long.fromInteger(binomial * BigInt(first + j + 1) ** BigInt(order - 2))
      const weight = complex.div(complex.real(factor), terms[first + j], work)
      top = complex.add(top, complex.mul(weight, sums[first + j], work), work)
      bottom = complex.add(bottom, weight, work)
      binomial = (binomial * BigInt(j - order)) / BigInt(j + 1)
    }
    return complex.isZero(bottom) ? complex.UNKNOWN : complex.div(top, bottom, work)
  }
  const [value, shorter] = [1, 8].map((fewer) => transform(count - first - fewer))
  return complex.widen(value, complex.bound(complex.sub(value, shorter, work)) + 4)
}
