import { LefflerError } from '../../error.js'
import { syntaxToText } from '../../expr/printing/text.js'
import { comparisonOf, type Interval, parseInterval } from '../../expr/reading/grammar/intervals.js'
import { parseScript } from '../../expr/reading/grammar/latex.js'
import { parseName, seesName } from '../../expr/reading/grammar/names.js'
import { parseExpression, parseSum } from '../../expr/reading/grammar/parse.js'
import type { Cursor } from '../../expr/reading/tokens/cursor.js'
import { nameSyntax, type Relation, type SyntaxOf } from '../../expr/syntax.js'
import { listOf } from '../../wording.js'
import type { StatementOf } from '../statement.js'

/** Intervals and comparisons. One may serve several names: x, y in [0, 1], 0 < alpha, beta < 1 and a, b > 0. */

type Domain = StatementOf<'domain'>

const isRelation = (text: string): boolean => /^[<>]=?$/.test(text)

/** The offset past the name at `ahead`, and any more that follow it after commas. */
function pastNames(cursor: Cursor, ahead: number): number {
  let end = ahead + 1
  while (cursor.peek(end).text === ',' && seesName(cursor, end + 1)) end += 2
  return end
}

function parseNames(cursor: Cursor): string[] {
  const names = [parseName(cursor, 'the name of a variable')]
  while (cursor.accept(',')) names.push(parseName(cursor))
  return names
}

export function seesDomains(cursor: Cursor): boolean {
  const end = cursor.sees('(') ? cursor.past(0) : pastNames(cursor, 0)
  return cursor.peek(end).text === 'in'
}

/** Also (x, t) in [0, 1] × [0, 2] and (x, y) in [0, 1]^2. */
export function parseDomains(cursor: Cursor): Domain[] {
  const first = cursor.peek()
  const isPoint = cursor.accept('(')
  const names = parseNames(cursor)
  if (isPoint) cursor.expect(')')
  cursor.expect('in')
  const intervals = isPoint ? parseBox(cursor, names) : [parseInterval(cursor)]
  const role = (['periodic', 'level'] as const).find((word) => cursor.peek().text.toLowerCase() === word)
  if (role) cursor.next()
  const span = cursor.spanFrom(first)
  return names.map((name, k) => ({ kind: 'domain', name, ...(intervals[k] ?? intervals[0]), role, span }))
}

function parseBox(cursor: Cursor, names: readonly string[]): Interval[] {
  const intervals: Interval[] = []
  while (intervals.length < names.length) {
    if (intervals.length > 0) cursor.expect('*', `× and the interval of ${names[intervals.length]}`)
    const interval = parseInterval(cursor)
    const count = cursor.accept('^') ? Number(syntaxToText(parseScript(cursor))) : 1
    if (!Number.isInteger(count) || count < 1 || intervals.length + count > names.length)
      throw new LefflerError(
        'syntax',
        `this power does not fit ${listOf(names)}; give each an interval`,
        cursor.peek(-1).span,
      )
    intervals.push(...new Array<Interval>(count).fill(interval))
  }
  return intervals
}

/** Several names before a relation, perhaps after a number and a relation that runs the same way. */
export function seesBoundedList(cursor: Cursor): boolean {
  const number = cursor.sees('-') ? 1 : 0
  const start = cursor.peek(number).kind === 'number' && isRelation(cursor.peek(number + 1).text) ? number + 2 : 0
  const end = pastNames(cursor, start)
  const { text } = cursor.peek(end)
  const isList = seesName(cursor, start) && end > start + 1 && isRelation(text)
  return isList && (start === 0 || cursor.peek(start - 1).text[0] === text[0])
}

/** One comparison for each name that is bounded. */
export function parseBounds(cursor: Cursor): SyntaxOf<'compare'>[] {
  if (seesDomains(cursor)) return parseDomains(cursor).map(comparisonOf)
  if (seesBoundedList(cursor)) return parseBoundedList(cursor)
  const comparison = parseExpression(cursor)
  if (comparison.kind !== 'compare') throw cursor.unexpected('a comparison with <, <=, > or >=')
  return [comparison]
}

function parseBoundedList(cursor: Cursor): SyntaxOf<'compare'>[] {
  const first = cursor.peek()
  const before = seesName(cursor) ? [] : [parseSum(cursor)]
  const relations = before.map(() => cursor.next().text as Relation)
  const names = parseNames(cursor)
  relations.push(cursor.next().text as Relation)
  const [after, span] = [parseSum(cursor), cursor.spanFrom(first)]
  return names.map((name) => ({ kind: 'compare', operands: [...before, nameSyntax(name), after], relations, span }))
}
