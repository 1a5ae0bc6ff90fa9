import type { Span } from '../../../error.js'
import { nameSyntax, negated, type Syntax, type SyntaxOf } from '../../syntax.js'
import type { Cursor } from '../tokens/cursor.js'
import { refuseDecimalComma } from './brackets.js'
import { parseExpression } from './parse.js'

export interface Interval {
  readonly from: Syntax
  readonly to: Syntax
  readonly brackets: readonly [string, string]
}

/** [0, 1), or ℝ for the whole line. */
export function parseInterval(cursor: Cursor): Interval {
  if (cursor.accept('R')) return { from: negated(nameSyntax('inf')), to: nameSyntax('inf'), brackets: ['(', ')'] }
  if (!cursor.sees('[', '(')) throw cursor.unexpected('an interval such as [0, 1]')
  const open = cursor.next().text
  const from = parseExpression(cursor)
  cursor.expect(',')
  const to = parseExpression(cursor)
  refuseDecimalComma(cursor)
  if (!cursor.sees(']', ')')) throw cursor.unexpected("']' or ')'")
  return { from, to, brackets: [open, cursor.next().text] }
}

/** t in (0, 1] as 0 < t <= 1. */
export function comparisonOf({
  name,
  from,
  to,
  brackets,
  span,
}: Interval & { name: string; span: Span }): SyntaxOf<'compare'> {
  const relations = brackets.map((bracket) => (bracket === '[' || bracket === ']' ? '<=' : '<'))
  return { kind: 'compare', operands: [from, nameSyntax(name), to], relations, span }
}
