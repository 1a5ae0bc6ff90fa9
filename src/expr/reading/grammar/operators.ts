import { OPERATOR_HEADS } from '../../../../latex/functions.js'
import { LefflerError, type Span } from '../../../error.js'
import { syntaxToText } from '../../printing/text.js'
import { callSyntax, nameSyntax, type Syntax } from '../../syntax.js'
import type { Cursor } from '../tokens/cursor.js'
import type { Token } from '../tokens/token.js'
import { parseOperand } from './derivatives.js'
import { parseScript, parseScripts } from './latex.js'
import { parseName, seesName } from './names.js'
import { parseAtom, parseExpression, seesFactor } from './parse.js'

/** Operators written as a letter with scripts: D^alpha y, D_t^alpha u, {}_0^C D_t^alpha u, I_t^alpha u. */

const isScriptSign = ({ text }: Token): boolean => text === '^' || text === '_'

const isLetter = ({ text, isSymbol }: Token): boolean => !isSymbol && (text === 'D' || text === 'I' || text === 'J')

/** The offset past the scripts that start at `ahead`. */
function pastScripts(cursor: Cursor, ahead: number): number {
  let end = ahead
  for (let count = 0; count < 2 && isScriptSign(cursor.peek(end)); count++) end = cursor.past(end + 1)
  return end
}

/** The offset of the letter, past any scripts before it. */
function letterOffset(cursor: Cursor): number {
  if (cursor.sees('{') && isScriptSign(cursor.peek(1))) return cursor.past(0)
  return pastScripts(cursor, cursor.sees('{}') ? 1 : 0)
}

/** D^alpha y, as against the plain powers in D^2 + 1 and I^2 S. */
export function seesOperator(cursor: Cursor): boolean {
  const letter = letterOffset(cursor)
  if (!isLetter(cursor.peek(letter)) || !isScriptSign(cursor.peek(letter + 1))) return false
  const end = pastScripts(cursor, letter + 1)
  const hasSubscript = cursor.between(letter, end).some(({ text }) => text === '_')
  if (letter > 0 || hasSubscript) return true
  // I^alpha y is the integral, unless I is a name of the problem's or the power is whole.
  const { stage, role } = cursor.vocabulary
  const isIntegral = stage === 'problem' && !role(cursor.peek().text) && !/^\d+$/.test(cursor.peek(2).text)
  // D^1/2 y is taken as the operator too, to be refused with both its readings.
  return (cursor.sees('D') || isIntegral) && seesFactor(cursor, cursor.peek(end).text === '/' ? end + 2 : end)
}

interface Subscript {
  variable?: Syntax
  terminal?: Syntax
  isRight?: boolean
  change?: Syntax[]
}

export function parseOperator(cursor: Cursor): Syntax {
  const first = cursor.peek()
  const [before, tag = ''] = parsePrefix(cursor)
  const isIntegral = cursor.next().text !== 'D'
  const [below = {}, above] = parseScripts(
    cursor,
    () => parseSubscript(cursor),
    () => parseOrder(cursor),
  )
  if (!above) throw cursor.unexpected('the order, as in D_t^alpha')
  const [order, orderAt] = above
  if (cursor.accept('/')) {
    const [top, bottom] = [syntaxToText(order), cursor.next().text]
    cursor.refuseAmbiguous(first, `D^(${top}/${bottom}) y or (D^${top} y)/${bottom}`)
  }
  const operand = parseOperand(cursor, first)
  const span = cursor.spanFrom(first)
  // In {}_t D_b the variable stands on the left, and the operator looks right.
  const isMirrored = isUsualVariable(before, cursor) && !isUsualVariable(below.variable, cursor)
  const [variable, terminal] = isMirrored
    ? [before, below.variable ?? below.terminal]
    : [below.variable, before ?? below.terminal]
  const name = operatorName(tag, isIntegral, isMirrored || below.isRight === true, span)
  if (!tag && !isIntegral && terminal)
    cursor.refuseAmbiguous(first, '{}^{C}D for the Caputo derivative, or {}^{RL}D for that of Riemann and Liouville')
  const [scale, weight] = below.change ?? []
  const given = Object.entries({ [name.endsWith('_right') ? 'to' : 'from']: terminal, order: orderAt, scale, weight })
  const options = new Map(given.flatMap(([key, value]) => (value ? [[key, value] as const] : [])))
  if (name === 'caputo' && !variable && options.size === 0) return { kind: 'shorthand', order, operand, span }
  return {
    ...callSyntax(name, [operand, variable ?? nameSyntax(cursor.vocabulary.usualVariable), order], options),
    span,
  }
}

function isUsualVariable(syntax: Syntax | undefined, { vocabulary }: Cursor): boolean {
  return (
    syntax?.kind === 'name' &&
    (vocabulary.stage === 'problem' ? vocabulary.isVariable(syntax.name) : /^[txyz]$/.test(syntax.name))
  )
}

function operatorName(tag: string, isIntegral: boolean, looksRight: boolean, span: Span): string {
  const wanted = isIntegral ? tag.replace(/^RL?$/, '') : tag.replace(/^R$/, 'RL').replace(/^AB$/, 'ABC') || 'C'
  for (const [name, head] of OPERATOR_HEADS)
    if (head.tag === wanted && (head.letter === 'I') === isIntegral && (head.side === '-') === looksRight) return name
  throw new LefflerError('syntax', `there is no such operator marked ${tag}; the marks are C, RL, CF and ABC`, span)
}

/** The terminal and the tag in {}_0^{C}. */
function parsePrefix(cursor: Cursor): [Syntax?, string?] {
  const parseTag = (): string => {
    const tokens = Array.from({ length: cursor.past(0) }, () => cursor.next())
    return tokens.map(({ kind, text }) => (kind === 'name' ? text.toUpperCase() : '')).join('')
  }
  const isBraced = !cursor.accept('{}') && cursor.accept('{')
  const scripts = parseScripts(cursor, () => parseScript(cursor), parseTag)
  if (isBraced) cursor.expect('}')
  return scripts
}

/** t, {x-}, {t;[z,w]}, {0+}, {0,t} or *. */
function parseSubscript(cursor: Cursor): Subscript {
  const subscript: Subscript = {}
  const isBraced = cursor.accept('{')
  do {
    if (cursor.accept('*') && !seesName(cursor)) continue
    const part = isBraced ? parseExpression(cursor) : parseScript(cursor)
    const side = isBraced && cursor.sees('+', '-') ? cursor.next().text : ''
    const isVariable =
      part.kind === 'name' &&
      side !== '+' &&
      !cursor.sees(',') &&
      (side === '' || isUsualVariable(part, cursor) || cursor.vocabulary.stage !== 'problem')
    subscript[isVariable ? 'variable' : 'terminal'] = part
    subscript.isRight ||= side === '-'
  } while (isBraced && cursor.accept(','))
  if (isBraced && cursor.accept(';')) subscript.change = parsePair(cursor)
  if (isBraced) cursor.expect('}')
  return subscript
}

/** [a, b], where either may be left out. */
export function parsePair(cursor: Cursor): Syntax[] {
  const pair: Syntax[] = []
  cursor.expect('[')
  if (!cursor.sees(',')) pair[0] = parseExpression(cursor)
  cursor.expect(',')
  if (!cursor.sees(']')) pair[1] = parseExpression(cursor)
  cursor.expect(']')
  return pair
}

/** The order, and `lag` or `past` if it is followed by one. */
function parseOrder(cursor: Cursor): [Syntax, Syntax?] {
  if (!cursor.accept('{')) {
    // In D^alpha(t) y the bracket belongs to the order; in D^alpha (y) it is the operand.
    const isCall = seesName(cursor) && cursor.peek(1).text === '(' && seesName(cursor, cursor.past(1))
    return [isCall ? cursor.nested(() => parseAtom(cursor)) : parseScript(cursor)]
  }
  const order = cursor.until(undefined, () => parseExpression(cursor))
  const orderAt = cursor.accept(';') ? nameSyntax(parseName(cursor)) : undefined
  cursor.expect('}')
  return [order, orderAt]
}
