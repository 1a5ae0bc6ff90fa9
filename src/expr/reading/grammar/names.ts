import { suggestion } from '../../../wording.js'
import { syntaxToText } from '../../printing/text.js'
import { callSyntax, type Factor, nameSyntax, productSyntax, type Syntax } from '../../syntax.js'
import { BUILT_INS } from '../built-ins.js'
import { builtInConstant, builtInName, inOwnTerms, takesBareArgument } from '../spellings.js'
import type { Cursor } from '../tokens/cursor.js'
import { KEYWORDS, type Token } from '../tokens/token.js'
import { derivativeSpelt } from '../vocabulary.js'
import { bracketContent, bracketHoldsUnknown, bracketSigns, holdsSum, parseArguments, parseGroup } from './brackets.js'
import { differentiated } from './derivatives.js'
import { parseMittagLeffler, parseScript } from './latex.js'
import { parsePower, seesFactor } from './parse.js'

/** What starts with a name: a value, a call, or a derivative such as u_x. */

const CASE_WORDS = ['if', 'otherwise', 'else', 'elsewhere']

export function seesName(cursor: Cursor, ahead = 0): boolean {
  const { kind, text, isLatex, isSymbol } = cursor.peek(ahead)
  return kind === 'name' && !KEYWORDS.includes(text) && !(isLatex && !isSymbol && CASE_WORDS.includes(text))
}

export function parseName(cursor: Cursor, expected = 'a name'): string {
  if (!seesName(cursor)) throw cursor.unexpected(expected)
  return cursor.next().text
}

export function parseNamed(cursor: Cursor): Syntax {
  const { vocabulary } = cursor
  const token = cursor.next()
  const name = token.text
  const role = vocabulary.role(name)
  const spelt = derivativeSpelt(name, vocabulary)
  if (spelt) return differentiated({ ...nameSyntax(spelt.unknown), span: token.span }, spelt.variables, token.span)
  if (name === 'E' && cursor.sees('_')) return parseMittagLeffler(cursor)
  if (name === 'psi' && !role && seesPolygamma(cursor)) return parsePolygamma(cursor)
  const builtIn = token.isSymbol || role === 'unknown' || role === 'function' ? undefined : builtInName(name)
  const isBracket = cursor.sees('(') || (cursor.sees('[') && (builtIn !== undefined || !token.isLatex))
  const isSet = cursor.sees('{') && (builtIn === 'min' || builtIn === 'max')
  if (builtIn && (isBracket || isSet)) return parseBuiltIn(cursor, token, builtIn)
  if (builtIn && takesBareArgument(builtIn) && (!role || vocabulary.stage === 'open') && seesBareArgument(cursor))
    return parseBareCall(cursor, builtIn)
  if (isBracket && seesCall(cursor, token)) return { kind: 'call', name, ...parseArguments(cursor) }
  const isFree = !token.isSymbol && (vocabulary.stage === 'open' || (vocabulary.stage === 'problem' && !role))
  return nameSyntax((isFree && builtInConstant(name)) || name)
}

function parseBuiltIn(cursor: Cursor, token: Token, builtIn: string): Syntax {
  const { stage, role } = cursor.vocabulary
  const isDefinition =
    stage === 'draft' && cursor.peek(cursor.past(0)).text === '=' && !BUILT_INS.get(builtIn)?.isOperator
  const call: Syntax = { kind: 'call', name: isDefinition ? token.text : builtIn, ...parseArguments(cursor) }
  if (stage === 'problem' && !BUILT_INS.has(token.text) && role(token.text) === 'value')
    cursor.refuseAmbiguous(token, `${token.text}*(...) for the constant, or ${syntaxToText(call)} for the function`)
  return isDefinition ? call : inOwnTerms(call)
}

/** Whether the bracket after a name that is not built in holds its arguments, or is the next factor. */
function seesCall(cursor: Cursor, { text: name }: Token): boolean {
  const { vocabulary } = cursor
  const role = vocabulary.role(name)
  if (role === 'function' || vocabulary.stage === 'draft') return true
  const isDelay = vocabulary.isDelayed?.(name) === true && vocabulary.isVariable(cursor.peek(1).text)
  if (role === 'unknown') return isDelay || !bracketHoldsUnknown(cursor, 0)
  const content = bracketContent(cursor, 0)
  const signs = bracketSigns(cursor, 0)
  // A symbol such as γ never calls the built-in of its name.
  if (BUILT_INS.has(name)) return false
  if (signs.includes(',')) return true
  // k(t), for a constant k, may be meant as a function; as a call it is refused, with the cure.
  const isOfVariable = content.length === 1 && vocabulary.isVariable(content[0].text) && !vocabulary.isVariable(name)
  if (role === 'value' || name === 'pi') return isOfVariable && name !== 'pi'
  // Outside a problem f(1 - x) is an unspecified function, but not the a in x^a(1 - x).
  const mayBeUnspecified = vocabulary.stage === 'open' && cursor.peek(-2).text !== '^'
  return mayBeUnspecified || !holdsSum(signs) || suggestion(name, BUILT_INS.keys()) !== undefined
}

function seesBareArgument(cursor: Cursor): boolean {
  const start = cursor.sees('^') ? cursor.past(1) : 0
  return cursor.peek(start).kind === 'number' || seesFactor(cursor, start)
}

/** sin x, \sin^2 x, \sin^{-1}(x) and \cos 2\pi t. */
function parseBareCall(cursor: Cursor, name: string): Syntax {
  const exponent = cursor.accept('^') ? parseScript(cursor) : undefined
  const argument = cursor.nested(() =>
    cursor.sees('(', '[', '{') ? parseGroup(cursor) : parseBareArgument(cursor, name),
  )
  const call = inOwnTerms(callSyntax(name, [argument]))
  if (!exponent) return call
  if (syntaxToText(exponent) === '-1') return callSyntax(`a${name}`, [argument])
  return { kind: 'power', base: call, exponent }
}

/** It runs through numbers and constants, and ends after a variable or at anything that is not a plain name. */
function parseBareArgument(cursor: Cursor, name: string): Syntax {
  const first = cursor.peek()
  const factors: Factor[] = [{ divides: false, factor: parsePower(cursor) }]
  for (;;) {
    const { kind, text, gap, isSymbol } = cursor.peek()
    const isPlainName =
      kind === 'name' && seesFactor(cursor) && gap !== 'thin' && text !== 'e' && (isSymbol || !builtInName(text))
    const argument = productSyntax(factors, cursor.spanFrom(first))
    const mayBeOver = /\b[s-z](\^\S+)?$/.test(syntaxToText(factors[factors.length - 1].factor))
    const isUnclear =
      cursor.sees('/') || (isPlainName && (cursor.vocabulary.role(text) === 'unknown' || (mayBeOver && gap !== 'none')))
    if (isUnclear)
      cursor.refuseAmbiguous(first, `${name}(${syntaxToText(argument)}) with its brackets, round as much as it takes`)
    if (!isPlainName) return argument
    factors.push({ divides: false, factor: parsePower(cursor) })
  }
}

/** \psi^{(n)}(x). */
function seesPolygamma(cursor: Cursor): boolean {
  return (
    cursor.sees('^') &&
    cursor.peek(1).text === '{' &&
    cursor.peek(2).text === '(' &&
    cursor.peek(cursor.past(1)).text === '('
  )
}

function parsePolygamma(cursor: Cursor): Syntax {
  cursor.expect('^')
  return callSyntax('polygamma', [parseScript(cursor), ...parseArguments(cursor).args])
}
