import { LefflerError } from '../error.js'
import type { Factor, Relation, Syntax, Term } from './syntax.js'
import type { Cursor, Token } from './tokens.js'

/** The grammar of expressions, by recursive descent from the loosest binding to the tightest. */

const RESERVED = new Set(['find', 'in', 'for', 'exact', 'assume'])
const RELATIONS = ['<', '<=', '>', '>=']

export function parseExpression(cursor: Cursor): Syntax {
  const first = cursor.peek()
  const operands = [parseSum(cursor)]
  const relations: Relation[] = []
  while (cursor.sees(...RELATIONS)) {
    relations.push(cursor.next().text as Relation)
    operands.push(parseSum(cursor))
  }
  return relations.length === 0 ? operands[0] : { kind: 'compare', operands, relations, span: cursor.spanFrom(first) }
}

export function parseList(cursor: Cursor): Syntax[] {
  const list = [parseExpression(cursor)]
  while (cursor.accept(',')) list.push(parseExpression(cursor))
  return list
}

export function parseName(cursor: Cursor, expected = 'a name'): string {
  if (!seesName(cursor)) throw cursor.unexpected(expected)
  return cursor.next().text
}

const seesName = (cursor: Cursor): boolean => cursor.peek().kind === 'name' && !RESERVED.has(cursor.peek().text)

/** The sign in u(1/2+). */
const seesSide = (cursor: Cursor): boolean => cursor.sees('+', '-') && [')', ','].includes(cursor.peek(1).text)

function parseSum(cursor: Cursor): Syntax {
  const first = cursor.peek()
  const terms: Term[] = []
  do {
    const negative = cursor.sees('+', '-') && cursor.next().text === '-'
    terms.push({ negative, term: parseProduct(cursor) })
  } while (cursor.sees('+', '-') && !seesSide(cursor))
  return terms.length === 1 && !terms[0].negative ? terms[0].term : { kind: 'sum', terms, span: cursor.spanFrom(first) }
}

function parseProduct(cursor: Cursor): Syntax {
  const first = cursor.peek()
  const factors: Factor[] = [{ divides: false, factor: parseSigned(cursor) }]
  while (cursor.sees('*', '/')) factors.push({ divides: cursor.next().text === '/', factor: parseSigned(cursor) })
  return factors.length === 1 ? factors[0].factor : { kind: 'product', factors, span: cursor.spanFrom(first) }
}

/** A power, or a signed one as in 2*-x and x^-1. */
function parseSigned(cursor: Cursor): Syntax {
  return cursor.nested(() => {
    if (!cursor.sees('+', '-')) return parsePower(cursor)
    const sign = cursor.next()
    const term = parseSigned(cursor)
    return sign.text === '+' ? term : { kind: 'sum', terms: [{ negative: true, term }], span: cursor.spanFrom(sign) }
  })
}

function parsePower(cursor: Cursor): Syntax {
  const first = cursor.peek()
  if (seesShorthand(cursor)) return parseShorthand(cursor)
  const base = parsePostfix(cursor)
  if (!cursor.accept('^')) return base
  return { kind: 'power', base, exponent: parseSigned(cursor), span: cursor.spanFrom(first) }
}

/** The offset just past the token at `offset`, or past its bracket if it opens one. */
function skipGroup(cursor: Cursor, offset: number): number {
  let [end, depth] = [offset, 0]
  do {
    const { kind, text } = cursor.peek(end++)
    if (kind === 'end') break
    depth += text === '(' ? 1 : text === ')' ? -1 : 0
  } while (depth > 0)
  return end
}

const startsOperand = ({ kind, text }: Token): boolean => text === '(' || (kind === 'name' && !RESERVED.has(text))

/** D^alpha y, as against the plain power in D^2 + 1. */
function seesShorthand(cursor: Cursor): boolean {
  return cursor.sees('D') && cursor.peek(1).text === '^' && startsOperand(cursor.peek(skipGroup(cursor, 2)))
}

function parseShorthand(cursor: Cursor): Syntax {
  const first = cursor.next()
  cursor.expect('^')
  // In D^alpha(t) y the bracket belongs to the order; in D^alpha (y) it is the operand.
  const orderIsCall =
    seesName(cursor) && cursor.peek(1).text === '(' && startsOperand(cursor.peek(skipGroup(cursor, 1)))
  const order = orderIsCall || !seesName(cursor) ? parseAtom(cursor) : parseBareName(cursor)
  const operand = cursor.nested(() => (seesShorthand(cursor) ? parseShorthand(cursor) : parsePostfix(cursor)))
  if (cursor.sees('^')) {
    const reason = 'a power after D^alpha y is ambiguous; write (D^alpha y)^2 or D^alpha (y^2)'
    throw new LefflerError('syntax', reason, cursor.peek().span)
  }
  return { kind: 'shorthand', order, operand, span: cursor.spanFrom(first) }
}

function parsePostfix(cursor: Cursor): Syntax {
  const first = cursor.peek()
  let operand = parseAtom(cursor)
  if (operand.kind === 'number') return operand
  let count = 0
  while (cursor.accept("'")) count++
  if (count > 0) operand = { kind: 'prime', operand, count, span: cursor.spanFrom(first) }
  if (!cursor.sees('(')) return operand
  const { args, options } = parseArguments(cursor)
  if (options.size > 0)
    throw new LefflerError('syntax', 'a point takes no options; give its coordinates only', cursor.spanFrom(first))
  return { kind: 'at', operand, args, span: cursor.spanFrom(first) }
}

function parseAtom(cursor: Cursor): Syntax {
  const first = cursor.peek()
  if (first.kind === 'number') return { kind: 'number', text: cursor.next().text, span: first.span }
  if (cursor.accept('(')) {
    const inner = parseExpression(cursor)
    closeBracket(cursor, first, "an operator or ')'")
    return inner
  }
  if (!seesName(cursor)) throw cursor.unexpected('a number, a name or a bracket')
  if (cursor.peek(1).text !== '(') return parseBareName(cursor)
  return { kind: 'call', name: cursor.next().text, ...parseArguments(cursor), span: cursor.spanFrom(first) }
}

function parseBareName(cursor: Cursor): Syntax {
  const { text, span } = cursor.next()
  return { kind: 'name', name: text, span }
}

function parseArguments(cursor: Cursor): { args: Syntax[]; options: Map<string, Syntax> } {
  const opening = cursor.next()
  const args: Syntax[] = []
  const options = new Map<string, Syntax>()
  do {
    if (args.length > 0 && seesName(cursor) && cursor.peek(1).text === '=') {
      const { text, span } = cursor.next()
      if (options.has(text)) throw new LefflerError('syntax', `${text} is given twice; keep one`, span)
      cursor.expect('=')
      options.set(text, parseExpression(cursor))
    } else {
      args.push(parseArgument(cursor))
    }
  } while (cursor.accept(','))
  closeBracket(cursor, opening, "an operator, ',' or ')'")
  return { args, options }
}

function parseArgument(cursor: Cursor): Syntax {
  const first = cursor.peek()
  const point = parseExpression(cursor)
  if (!seesSide(cursor)) return point
  return { kind: 'sided', point, side: cursor.next().text === '+' ? 1 : -1, span: cursor.spanFrom(first) }
}

/** An open bracket swallows the lines after it, so the fault is shown at the bracket and not where it is noticed. */
function closeBracket(cursor: Cursor, opening: Token, expected: string): void {
  if (cursor.accept(')')) return
  const { kind, span } = cursor.peek()
  const isPastLine = kind === 'end' || /[\r\n]/.test(span.text.slice(cursor.peek(-1).span.end, span.start))
  if (!isPastLine) throw cursor.unexpected(expected)
  throw new LefflerError('syntax', "this bracket is never closed; expected ')'", opening.span)
}
