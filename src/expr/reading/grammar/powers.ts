import { syntaxToText } from '../../printing/text.js'
import type { Syntax } from '../../syntax.js'
import { builtInName } from '../spellings.js'
import type { Cursor } from '../tokens/cursor.js'
import type { Token } from '../tokens/token.js'
import { bracketHoldsUnknown, bracketSigns, holdsSum, parseArguments } from './brackets.js'
import { parseScript } from './latex.js'

/** Papers put the exponent of a function before its arguments: y^2(t) is y(t)^2, and never y^2 times t. */

/** At the ^ after `base`. The bracket is a factor in y^2(1 - y), and in y^2 (1 + t) with its space. */
export function seesPowerOfCall(cursor: Cursor, base: Syntax): boolean {
  const { vocabulary } = cursor
  const [exponent, bracket] = [cursor.peek(1), cursor.past(1)]
  const isCalled = exponent.kind === 'name' && isFunction(exponent, cursor)
  if (cursor.peek(bracket).text !== '(' || isCalled || ['+', '-'].includes(exponent.text)) return false
  const signs = bracketSigns(cursor, bracket)
  if (signs.includes(',')) return true
  const name = nameUnder(base)
  const role = vocabulary.role(name)
  if (role !== 'function' && (role !== 'unknown' || bracketHoldsUnknown(cursor, bracket))) return false
  return !holdsSum(signs) || cursor.peek(bracket).gap === 'none' || isDelay(cursor, name, bracket)
}

export function parsePowerOfCall(cursor: Cursor, base: Syntax, first: Token): Syntax {
  cursor.expect('^')
  const isRound = cursor.sees('(')
  const exponent = parseScript(cursor)
  const signs = bracketSigns(cursor, 0)
  const mayBeFactor = holdsSum(signs) && !signs.includes(',') && !isDelay(cursor, nameUnder(base), 0)
  const { args, options } = parseArguments(cursor)
  const span = cursor.spanFrom(first)
  const call: Syntax =
    base.kind === 'name'
      ? { kind: 'call', name: base.name, args, options, span }
      : { kind: 'at', operand: base, args, span }
  const power: Syntax = { kind: 'power', base: call, exponent, span }
  const [bare, bracket] = [syntaxToText({ ...power, base }), `(${args.map(syntaxToText).join(', ')})`]
  if (mayBeFactor) cursor.refuseAmbiguous(first, `${bare}*${bracket} or ${syntaxToText(power)}`)
  if (isRound && exponent.kind === 'number' && /^\d+$/.test(exponent.text))
    cursor.refuseAmbiguous(
      first,
      `${syntaxToText(base)}^{(${exponent.text})}${bracket} for the derivative, or ${syntaxToText(power)} for the power`,
    )
  return power
}

function isFunction({ text, isSymbol }: Token, { vocabulary }: Cursor): boolean {
  const role = vocabulary.role(text)
  return role ? role !== 'value' : !isSymbol && builtInName(text) !== undefined
}

/** The y of y and of y'. */
function nameUnder(base: Syntax): string {
  const inner = base.kind === 'prime' ? base.operand : base
  return inner.kind === 'name' ? inner.name : ''
}

function isDelay(cursor: Cursor, name: string, bracket: number): boolean {
  const { vocabulary } = cursor
  return vocabulary.isDelayed?.(name) === true && vocabulary.isVariable(cursor.peek(bracket + 1).text)
}
