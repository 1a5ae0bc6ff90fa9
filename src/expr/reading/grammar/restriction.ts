import { LefflerError } from '../../../error.js'
import { syntaxToText } from '../../printing/text.js'
import { type Factor, headOf, partsOf, type Syntax, type SyntaxOf } from '../../syntax.js'
import { BUILT_INS } from '../built-ins.js'
import type { Cursor } from '../tokens/cursor.js'
import type { Token } from '../tokens/token.js'
import { parseArgument } from './brackets.js'
import { parseName } from './names.js'
import { parseProduct } from './parse.js'

/** The bar that takes a value at a point: u|_{x=0}, u_x|_(x = 1) and \left. u \right|_{x \to \infty}. */

export function seesRestriction(cursor: Cursor, ahead = 0): boolean {
  const { text } = cursor.peek(ahead)
  return text === '\\right|' || (text === '|' && cursor.peek(ahead + 1).text === '_' && cursor.closer !== 'bar')
}

/** The last factor, with its bar. With no \left. the bar may reach further back, which must then change nothing. */
export function parseRestriction(cursor: Cursor, factors: readonly Factor[], first: Token): Factor {
  const inDoubt = cursor.next().text === '|' ? factors.slice(0, -1) : []
  if (!cursor.accept('_') || !cursor.sees('{', '(')) throw cursor.unexpected('the point in braces, as in u|_{x=0}')
  const closer = cursor.next().text === '{' ? '}' : ')'
  let last = factors[factors.length - 1]
  do {
    const variable = parseName(cursor, 'a variable and its value, as in u|_{x=0}')
    if (!cursor.accept('\\to')) cursor.expect('=')
    const point = parseArgument(cursor)
    const restricted = (operand: Syntax): Syntax => ({ kind: 'restriction', operand, variable, point })
    last = { ...last, factor: restricted(last.factor) }
    if (!inDoubt.some(({ factor }) => mayDependOn(factor, variable, cursor))) continue
    const readings: Syntax[] = [
      restricted({ kind: 'product', factors }),
      { kind: 'product', factors: [...inDoubt, last] },
    ]
    cursor.refuseAmbiguous(first, readings.map(syntaxToText).join(' or '))
  } while (cursor.accept(','))
  cursor.expect(closer)
  return { ...last, factor: { ...last.factor, span: cursor.spanFrom(first) } }
}

type Approach = Pick<SyntaxOf<'restriction'>, 'variable' | 'point'>

/** The x \to \infty of a limit. */
export function parseApproach(cursor: Cursor): Approach {
  const variable = parseName(cursor, 'a variable and its limit, as in x -> inf')
  cursor.expect('\\to', "'->'")
  return { variable, point: parseArgument(cursor) }
}

/** \lim_{x \to \infty} f', after the \lim. */
export function parseLimit(cursor: Cursor): Syntax {
  if (!cursor.accept('_') || !cursor.sees('{', '(')) throw cursor.unexpected('the point, as in \\lim_{x \\to \\infty}')
  const closer = cursor.next().text === '{' ? '}' : ')'
  const approach = parseApproach(cursor)
  cursor.expect(closer)
  return limitOf(parseProduct(cursor), approach, cursor)
}

/** A value at an end is the limit from inside. That holds for an unknown, but not for a product such as x u. */
export function limitOf(operand: Syntax, approach: Approach, { vocabulary }: Cursor): Syntax {
  const isOfUnknown = (part: Syntax): boolean => {
    if ('operand' in part) return isOfUnknown(part.operand)
    if (part.kind === 'call' && BUILT_INS.get(part.name)?.isOperator) return isOfUnknown(part.args[0])
    return vocabulary.role(headOf(part) ?? '') === 'unknown'
  }
  if (vocabulary.stage === 'draft' || isOfUnknown(operand))
    return { kind: 'restriction', operand, ...approach, span: operand.span }
  const reason = "a limit is read only of an unknown, or of an operator on one; write a value, as in f'(inf) = 1"
  throw new LefflerError('unsupported', reason, operand.span)
}

function mayDependOn(syntax: Syntax, variable: string, cursor: Cursor): boolean {
  if (syntax.kind === 'restriction' && syntax.variable === variable) return false
  const isBareFunction = syntax.kind === 'name' && (cursor.vocabulary.role(syntax.name) ?? 'value') !== 'value'
  const parts = syntax.kind === 'at' ? syntax.args : partsOf(syntax)
  return isBareFunction || headOf(syntax) === variable || parts.some((part) => mayDependOn(part, variable, cursor))
}
