import { LefflerError } from '../../../error.js'
import { syntaxToText } from '../../printing/text.js'
import {
  callSyntax,
  type Factor,
  headOf,
  negated,
  productSyntax,
  type Relation,
  type Syntax,
  type Term,
} from '../../syntax.js'
import { BUILT_INS } from '../built-ins.js'
import type { Cursor } from '../tokens/cursor.js'
import type { Token } from '../tokens/token.js'
import { bracketHoldsUnknown, bracketSigns, holdsSum, parseArguments, parseGroup } from './brackets.js'
import { differentiated } from './derivatives.js'
import { parseCommand, seesDifferential } from './latex.js'
import { parseNamed, seesName } from './names.js'
import { parseOperator, seesOperator } from './operators.js'
import { parsePowerOfCall, seesPowerOfCall } from './powers.js'
import { parseRestriction, seesRestriction } from './restriction.js'

/** The grammar of expressions, by recursive descent from the loosest binding to the tightest. */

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

/** The sign in u(1/2+), or in D_{0+}. */
export const seesSide = (cursor: Cursor): boolean =>
  cursor.sees('+', '-') && [')', ',', '}', ']', ';'].includes(cursor.peek(1).text)

export function parseSum(cursor: Cursor): Syntax {
  const first = cursor.peek()
  const terms: Term[] = []
  do {
    const negative = cursor.sees('+', '-') && cursor.next().text === '-'
    terms.push({ negative, term: parseProduct(cursor) })
  } while (cursor.sees('+', '-') && !seesSide(cursor))
  return terms.length === 1 && !terms[0].negative ? terms[0].term : { kind: 'sum', terms, span: cursor.spanFrom(first) }
}

export function parseProduct(cursor: Cursor): Syntax {
  const first = cursor.peek()
  const factors: Factor[] = [{ divides: false, factor: parseSigned(cursor) }]
  for (;;) {
    if (cursor.sees('*', '/')) factors.push({ divides: cursor.next().text === '/', factor: parseSigned(cursor) })
    else if (seesRestriction(cursor)) factors[factors.length - 1] = parseRestriction(cursor, factors, first)
    else if (seesFactor(cursor)) factors.push({ divides: false, factor: parseUnsignedFactor(cursor, factors, first) })
    else return productSyntax(factors, cursor.spanFrom(first))
  }
}

/** True if what is `ahead` can start a factor with no sign before it. A number cannot: 1 000 is no product. */
export function seesFactor(cursor: Cursor, ahead = 0): boolean {
  const { kind, text, gap } = cursor.peek(ahead)
  if (seesDifferential(cursor, ahead) || seesRestriction(cursor, ahead)) return false
  if (kind === 'name') return seesName(cursor, ahead)
  if (kind === 'command') return text !== '\\to'
  return (
    ['(', '[', '{', '{}'].includes(text) ||
    (text === '|' && cursor.closer !== 'bar') ||
    (text === '^' && gap === 'thin')
  )
}

const textOf = (factors: readonly Factor[]): string => syntaxToText({ kind: 'product', factors })

/** The t in 2t. */
function parseUnsignedFactor(cursor: Cursor, before: readonly Factor[], first: Token): Syntax {
  const start = cursor.peek()
  const isGlued = ['number', 'name'].includes(cursor.peek(-1).kind) && start.kind === 'name' && start.gap === 'none'
  const factor = cursor.nested(() => parsePower(cursor))
  if (cursor.vocabulary.stage === 'draft') return factor
  const { divides, factor: last } = before[before.length - 1]
  const alone = (part: Syntax): string => textOf([{ divides: false, factor: part }])
  const refuse = (readings: string): void => cursor.refuseAmbiguous(first, readings)
  // 1/2t
  if (divides)
    refuse(`(${textOf(before)})*${alone(factor)} or ${textOf(before.slice(0, -1))}/(${alone(last)}*${alone(factor)})`)
  // e^2t and x^-2t
  if (isGlued && last.kind === 'power' && (headOf(last.base) === 'e' || last.exponent.kind === 'sum'))
    refuse(`${alone(last)}*${alone(factor)} or ${alone(last.base)}^(${syntaxToText(last.exponent)}*${alone(factor)})`)
  // 1½
  if (
    last.kind === 'number' &&
    start.text !== '(' &&
    factor.kind === 'product' &&
    /^\d+\/\d+$/.test(syntaxToText(factor))
  )
    refuse(`${last.text}*${alone(factor)} or ${last.text} + ${syntaxToText(factor)}`)
  // (y + y^2)(t), where the (t) is most likely the point
  if (
    last.kind !== 'number' &&
    start.text === '(' &&
    factor.kind === 'name' &&
    cursor.vocabulary.isVariable(factor.name)
  )
    refuse(`${textOf(before)}*${factor.name} for a product, or leave out (${factor.name})`)
  return factor
}

/** A power, or a signed one as in 2*-x and x^-1. */
function parseSigned(cursor: Cursor): Syntax {
  return cursor.nested(() => {
    if (!cursor.sees('+', '-')) return parsePower(cursor)
    const sign = cursor.next()
    const term = parseSigned(cursor)
    return sign.text === '+' ? term : { ...negated(term), span: cursor.spanFrom(sign) }
  })
}

export function parsePower(cursor: Cursor): Syntax {
  const first = cursor.peek()
  if (seesOperator(cursor)) return parseOperator(cursor)
  const base = parsePostfix(cursor)
  if (!cursor.sees('^') || (cursor.peek().gap === 'thin' && seesOperator(cursor))) return base
  if (seesPowerOfCall(cursor, base)) return parsePowerOfCall(cursor, base, first)
  cursor.next()
  // An exponent in braces is all of it: the bracket in e^{t}(1 - y) is the next factor.
  const exponent =
    cursor.sees('{') && cursor.peek(cursor.past(0)).text !== '^'
      ? cursor.nested(() => parseGroup(cursor))
      : parseSigned(cursor)
  return { kind: 'power', base, exponent, span: cursor.spanFrom(first) }
}

export function parsePostfix(cursor: Cursor): Syntax {
  const first = cursor.peek()
  let operand = parseAtom(cursor)
  const count = operand.kind === 'number' ? 0 : parsePrimes(cursor, operand)
  if (count > 0) operand = { kind: 'prime', operand, count, span: cursor.spanFrom(first) }
  if (first.kind === 'sign' && cursor.accept('_'))
    operand = differentiated(operand, parseSubscriptVariables(cursor), cursor.spanFrom(first))
  if (seesPoint(cursor, operand)) {
    const { args, options } = parseArguments(cursor)
    if (options.size > 0)
      throw new LefflerError('syntax', 'a point takes no options; give its coordinates only', cursor.spanFrom(first))
    operand = { kind: 'at', operand, args, span: cursor.spanFrom(first) }
  }
  return cursor.accept('!') ? { ...callSyntax('factorial', [operand]), span: cursor.spanFrom(first) } : operand
}

/** A lone v is left out: it is as likely a name. */
const ROMAN_ORDERS: Readonly<Record<string, string>> = { iii: '3', iv: '4', vi: '6', vii: '7', viii: '8' }

/** y''' or, in LaTeX, y^{(3)} and y^{(iv)}. */
function parsePrimes(cursor: Cursor, operand: Syntax): number {
  const { stage, role } = cursor.vocabulary
  const isFunction = operand.kind === 'name' && (stage === 'draft' || (role(operand.name) ?? 'value') !== 'value')
  const script = isFunction && cursor.sees('^') ? cursor.between(0, cursor.past(1)).map(({ text }) => text) : []
  const [, digits, roman] = /^\^\{\((?:(\d+)|([iv]+))\)\}$/.exec(script.join('')) ?? []
  const order = digits ?? ROMAN_ORDERS[roman]
  if (order) {
    for (const _ of script) cursor.next()
    return Number(order)
  }
  let count = 0
  while (cursor.accept("'")) count++
  return count
}

/** The variables in (u^2)_x and \partial_{xx}. */
export function parseSubscriptVariables(cursor: Cursor): string[] {
  const isBraced = cursor.accept('{')
  const variables: string[] = []
  do {
    if (!seesName(cursor)) throw cursor.unexpected('a variable')
    const { text } = cursor.next()
    variables.push(...(/^[txyz]+$/.test(text) ? text : [text]))
  } while (isBraced && !cursor.accept('}'))
  return variables
}

/** A bracket after a derivative or an operator is a point, unless it holds an unknown: y'(1 - y) is a product. */
function seesPoint(cursor: Cursor, operand: Syntax): boolean {
  const isOperator =
    operand.kind === 'call'
      ? BUILT_INS.get(operand.name)?.isOperator
      : operand.kind === 'prime' || operand.kind === 'shorthand'
  const isBracket = cursor.sees('(') || (cursor.sees('[') && operand.kind === 'prime' && !cursor.peek().isLatex)
  return isOperator === true && isBracket && !bracketHoldsUnknown(cursor, 0) && !seesKernel(cursor, operand)
}

/** The (t - s) after dy(s)/ds is a factor: the derivative has its point, and this is no other. */
function seesKernel(cursor: Cursor, operand: Syntax): boolean {
  if (operand.kind !== 'call' || cursor.peek(-1).text !== '}' || operand.args[0].kind !== 'call') return false
  const signs = bracketSigns(cursor, 0)
  return holdsSum(signs) && !signs.includes(',') && signs.includes(headOf(operand.args[1] ?? operand) ?? '')
}

export function parseAtom(cursor: Cursor): Syntax {
  const first = cursor.peek()
  if (first.kind === 'number') return { kind: 'number', text: cursor.next().text, span: first.span }
  if (first.kind === 'command') return { ...cursor.nested(() => parseCommand(cursor)), span: cursor.spanFrom(first) }
  if (cursor.sees('(', '[', '{', '|')) return parseGroup(cursor)
  if (!seesName(cursor)) throw cursor.unexpected('a number, a name or a bracket')
  return { ...parseNamed(cursor), span: cursor.spanFrom(first) }
}
