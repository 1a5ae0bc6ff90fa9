/** What `eval` shows: an expression, and its value if it has one. */

import type { Node } from '../../expr/node.js'
import { toLatex } from '../../expr/printing/latex.js'
import { toText } from '../../expr/printing/text.js'
import { isZero } from '../../expr/tree/arithmetic.js'
import { freeSymbols, holdsUnknown } from '../../expr/tree/search.js'
import { complexValueOf, digitsOf } from '../../expr/values/value.js'
import { toNumber } from '../../number/rational.js'
import type { Formula } from '../formula.js'
import { complexFormula, decimalFormula, displayed, nodeFormula, numberFormula } from '../formula.js'
import type { TableFormat } from '../table.js'
import { renderTable, tableOf } from '../table.js'

/** A value as it is shown, and as JSON holds it. */
export interface Value extends Formula {
  readonly json: unknown
}

export interface Evaluated {
  readonly node: Node
  readonly value?: Value
  /** What had to be assumed on the way. */
  readonly assumed: readonly Node[]
  /** True to show the value in place of the expression. */
  readonly isValueAlone: boolean
}

/** True for an exact number that a double would turn into infinity or 0. */
export function isBeyondDoubles(node: Node): boolean {
  return node.kind === 'number' && !isZero(node) && !Number.isFinite(Math.log(Math.abs(toNumber(node.value))))
}

export function doubleValue(node: Node): Value | undefined {
  if (freeSymbols(node).size > 0 || holdsUnknown(node) || isBeyondDoubles(node)) return undefined
  const { re, im } = complexValueOf(node)
  return { ...complexFormula(numberFormula(re), numberFormula(im)), json: im === 0 ? re : { re, im } }
}

export function longValue(node: Node, digits: number): Value {
  const parts = digitsOf(node, digits)
  const [re, im] = [parts.re, parts.im].map(({ value }) => (value.isZero() ? '0' : value.toPrecision(digits)))
  if (im !== '0' || parts.re.zeroTo === undefined)
    return { ...complexFormula(decimalFormula(re), decimalFormula(im)), json: im === '0' ? re : { re, im } }
  const words = `zero to ${parts.re.zeroTo} digits`
  return { text: words, latex: `\\text{${words}}`, json: words }
}

/** In text, whatever is not the result is a comment, so that the whole reads back as an expression. */
export function renderEvaluated({ node, value, assumed, isValueAlone }: Evaluated, format: TableFormat): string {
  const exact = nodeFormula(node)
  const assuming = assumed.map(toText).join(' and ')
  if (format === 'csv')
    return renderTable(tableOf(['expression', 'value', 'assuming'], [[exact, value ?? '', assuming]]), format)
  const shown = isValueAlone && value ? value : exact
  const aside = !isValueAlone && node.kind !== 'number' && value?.text !== exact.text ? value : undefined
  if (format === 'text') {
    const comment = aside?.text ?? (assuming && `assuming ${assuming}`)
    return comment ? `${shown.text}  # ${comment}` : shown.text
  }
  const conditions = assumed.map((comparison) => `, \\quad ${toLatex(comparison)}`).join('')
  const latex = `${shown.latex}${aside ? ` \\approx ${aside.latex}` : ''}${conditions}`
  return format === 'latex' ? latex : displayed(latex, format)
}
