import { LefflerError } from '../../../error.js'
import { callSyntax, type Syntax } from '../../syntax.js'
import type { Cursor } from '../tokens/cursor.js'
import { closes, opens, type Token } from '../tokens/token.js'
import { derivativeSpelt } from '../vocabulary.js'
import { seesName } from './names.js'
import { parseExpression, parseSum, seesSide } from './parse.js'
import { parseApproach } from './restriction.js'

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '|': '|' }

/** An expression in any kind of bracket. |x| is its absolute value, and in LaTeX [a, b] is a fuzzy value. */
export function parseGroup(cursor: Cursor): Syntax {
  const opening = cursor.next()
  const isBar = opening.text === '|'
  const parts = [cursor.until(isBar ? 'bar' : undefined, () => (isBar ? parseSum(cursor) : parseExpression(cursor)))]
  if (opening.text === '[' && opening.isLatex && cursor.accept(','))
    parts.push(cursor.until(undefined, () => parseExpression(cursor)))
  closeBracket(cursor, opening, 'an operator')
  if (!isBar && parts.length === 1) return parts[0]
  return { ...callSyntax(isBar ? 'abs' : 'fuzzy', parts), span: cursor.spanFrom(opening) }
}

export function parseArguments(cursor: Cursor): { args: Syntax[]; options: Map<string, Syntax> } {
  const opening = cursor.next()
  const args: Syntax[] = []
  const options = new Map<string, Syntax>()
  do {
    const option = args.length > 0 && seesName(cursor) && cursor.peek(1).text === '=' ? cursor.next() : undefined
    const name = option?.text.toLowerCase() ?? ''
    if (options.has(name)) throw new LefflerError('syntax', `${name} is given twice; keep one`, option?.span)
    if (option) cursor.next()
    const value = cursor.until(undefined, () => parseArgument(cursor))
    if (option) options.set(name, value)
    else args.push(value)
  } while (cursor.accept(','))
  closeBracket(cursor, opening, "an operator, ','")
  return { args, options }
}

/** An expression, or a point with its side: 1/2+. In f(x -> inf) the point is what follows the arrow. */
export function parseArgument(cursor: Cursor): Syntax {
  if (seesName(cursor) && cursor.peek(1).text === '\\to') return cursor.nested(() => parseApproach(cursor).point)
  const first = cursor.peek()
  const point = parseExpression(cursor)
  if (!seesSide(cursor)) return point
  return { kind: 'sided', point, side: cursor.next().text === '+' ? 1 : -1, span: cursor.spanFrom(first) }
}

/** An open bracket swallows the lines after it, so the fault is shown at the bracket and not where it is noticed. */
function closeBracket(cursor: Cursor, opening: Token, others: string): void {
  const closer = CLOSERS[opening.text]
  if (cursor.accept(closer)) return
  refuseDecimalComma(cursor)
  const { kind, span } = cursor.peek()
  const isUnclosed = kind === 'end' || /[\r\n]/.test(span.text.slice(opening.span.end, span.start))
  if (!isUnclosed) throw cursor.unexpected(`${others} or '${closer}'`)
  throw new LefflerError('syntax', `this bracket is never closed; expected '${closer}'`, opening.span)
}

/** Refuses 0,5 where a comma cannot part two things. */
export function refuseDecimalComma(cursor: Cursor): void {
  const [whole, comma, decimals] = [cursor.peek(-1), cursor.peek(), cursor.peek(1)]
  if (whole.kind !== 'number' || comma.text !== ',' || decimals.kind !== 'number' || decimals.gap !== 'none') return
  const thousands =
    decimals.text.length === 3 && whole.text !== '0' ? `, or ${whole.text}${decimals.text} with no separator` : ''
  const readings = `write ${whole.text}.${decimals.text} for one number${thousands}; the two numbers ${whole.text} and ${decimals.text} do not fit here`
  throw new LefflerError('syntax', `${whole.text},${decimals.text} is ambiguous; ${readings}`, {
    ...whole.span,
    end: decimals.span.end,
  })
}

/** The tokens inside the bracket that opens at `ahead`. */
export const bracketContent = (cursor: Cursor, ahead: number): Token[] =>
  cursor.between(ahead + 1, cursor.past(ahead) - 1)

/** The text of each token of that bracket that is in no inner one. */
export function bracketSigns(cursor: Cursor, ahead: number): string[] {
  let depth = 0
  return bracketContent(cursor, ahead).flatMap((token) => {
    depth += Number(opens(token)) - Number(closes(token))
    return depth === 0 ? [token.text] : []
  })
}

/** A sign at either end, as in (-t) and (0+), makes no sum. */
export const holdsSum = (signs: readonly string[]): boolean =>
  signs.slice(1, -1).some((sign) => sign === '+' || sign === '-')

export function bracketHoldsUnknown(cursor: Cursor, ahead: number): boolean {
  const { vocabulary } = cursor
  const isUnknown = ({ kind, text }: Token): boolean =>
    kind === 'name' && (vocabulary.role(text) === 'unknown' || derivativeSpelt(text, vocabulary) !== undefined)
  return vocabulary.stage === 'problem' && bracketContent(cursor, ahead).some(isUnknown)
}
