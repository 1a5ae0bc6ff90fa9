/** Sums that are too long for one line, broken as a paper would break them. */

import type { Node } from '../expr/node.js'
import { toLatex } from '../expr/printing/latex.js'
import { toText } from '../expr/printing/text.js'
import {
  asPower,
  E,
  factorsOf,
  hasMinus,
  isOne,
  neg,
  num,
  productOf,
  splitCoefficient,
  termsOf,
} from '../expr/tree/arithmetic.js'
import { dependsOn } from '../expr/tree/search.js'
import { equal } from '../expr/tree/structure.js'

/** About a line of a paper, in characters as `widthOf` counts them. */
const LINE_WIDTH = 78

/** A stretch of a formula that is not broken. */
interface Chunk {
  readonly latex: string
  readonly width: number
  /** It lies inside a bracket that an earlier chunk opened. */
  readonly isInner?: boolean
}

/** The printed width in characters, roughly: a name is one letter, and a fraction is as wide as its wider half. */
function widthOf(node: Node): number {
  const length = (part: Node): number =>
    toText(part)
      .replace(/\^\(([^()]*)\)/g, '$1')
      .replace(/[A-Za-z]+/g, 'x')
      .replace(/[*^_ ]/g, '')
      .replace(/[-+]/g, '++').length
  if (node.kind === 'sum') return node.terms.reduce((total, term) => total + widthOf(term) + 2, 0)
  const [number, rest] = splitCoefficient(node)
  const halves = [String(number.n).length, String(number.d).length]
  for (const factor of factorsOf(rest)) {
    const { base, exponent } = asPower(factor)
    const divides = exponent.kind === 'number' && exponent.value.s < 0n && !equal(base, E)
    halves[Number(divides)] += factor.kind === 'sum' ? widthOf(factor) + 2 : length(factor) - (divides ? 2 : 0)
  }
  return Math.max(...halves)
}

/** A term as its coefficient, then the factors that hold the variable. A long sum in the coefficient is opened up. */
function chunksOf(coefficient: Node, basis: Node): Chunk[] {
  const sign = hasMinus(coefficient) ? '- ' : '+ '
  const size = hasMinus(coefficient) ? neg(coefficient) : coefficient
  const [after, afterWidth] = isOne(basis)
    ? ['', 0]
    : [basis.kind === 'sum' ? `(${toLatex(basis)})` : toLatex(basis), widthOf(basis)]
  const width = widthOf(size) + afterWidth + 2
  const [longest] = factorsOf(size)
    .filter(({ kind }) => kind === 'sum')
    .sort((a, b) => widthOf(b) - widthOf(a))
  if (width <= LINE_WIDTH || !longest) {
    const before =
      isOne(size) && after ? '' : size.kind === 'sum' && after ? `\\left(${toLatex(size)}\\right)` : toLatex(size)
    return [{ latex: `${sign}${before}${before && after && ' \\, '}${after}`, width }]
  }
  const front = productOf(factorsOf(size).filter((factor) => factor !== longest))
  const inner = termsOf(longest)
    .flatMap((term) => chunksOf(term, num(1)))
    .map((chunk) => ({ ...chunk, isInner: true }))
  const opening = `${sign}${isOne(front) ? '' : `${toLatex(front)} `}\\Bigl(`
  const last = inner.length - 1
  inner[0] = { ...inner[0], latex: withoutPlus(inner[0].latex) }
  inner[last] = {
    ...inner[last],
    latex: `${inner[last].latex} \\Bigr) ${after}`.trimEnd(),
    width: inner[last].width + afterWidth + 1,
  }
  const [first, ...rest] = inner
  const frontWidth = widthOf(front) + 3
  if (frontWidth + first.width <= LINE_WIDTH)
    return [{ latex: `${opening} ${first.latex}`, width: frontWidth + first.width }, ...rest]
  const apart = { ...first, latex: `\\times \\Bigl( ${first.latex}`, width: first.width + 3 }
  return [{ latex: opening.replace(/ ?\\Bigl\($/, ''), width: frontWidth }, apart, ...rest]
}

const withoutPlus = (latex: string): string => latex.replace(/^\+ /, '')

/** A product as the factors that are free of the variable, and those that hold it. */
export function splitAlong(term: Node, variable: string): [Node, Node] {
  const holds = (factor: Node): boolean => dependsOn(factor, variable)
  return [productOf(factorsOf(term).filter((factor) => !holds(factor))), productOf(factorsOf(term).filter(holds))]
}

/** Rows of an `aligned` block for `head` followed by the sum of the products. The head ends in its relation. */
export function sumRows(head: string, products: readonly (readonly [Node, Node])[], isOpenEnded = false): string[] {
  const chunks = products.flatMap(([coefficient, basis]) => chunksOf(coefficient, basis))
  if (chunks.length === 0) chunks.push({ latex: '0', width: 1 })
  if (isOpenEnded) chunks.push({ latex: '+ \\cdots', width: 0 })
  const rows = [`${head} {} & ${withoutPlus(chunks[0].latex)}`]
  let used = chunks[0].width
  for (const { latex, width, isInner } of chunks.slice(1)) {
    const fits = width === 0 || used + width <= LINE_WIDTH
    if (fits) rows[rows.length - 1] += ` ${latex}`
    else rows.push(`& ${isInner ? '\\qquad ' : ''}{} ${latex}`)
    used = (fits ? used : isInner ? 4 : 0) + width
  }
  return rows
}

export const aligned = (rows: readonly string[]): string =>
  `\\begin{aligned}\n${rows.join(' \\\\[2ex]\n')}\n\\end{aligned}`
