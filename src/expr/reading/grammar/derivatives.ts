import { LefflerError, type Span } from '../../../error.js'
import { syntaxToText } from '../../printing/text.js'
import { callSyntax, nameSyntax, numberSyntax, type Syntax } from '../../syntax.js'
import type { Cursor } from '../tokens/cursor.js'
import type { Token } from '../tokens/token.js'
import { parseScript, parseScripts } from './latex.js'
import { parseName } from './names.js'
import { parseOperator, parsePair, seesOperator } from './operators.js'
import { parsePostfix, parseProduct, parseSubscriptVariables, seesFactor } from './parse.js'

/** Derivatives in Leibniz's notation, and with subscripts: \frac{dy}{dt}, \partial_t u, u_x. */

/** The operand, differentiated once by each of the variables. */
export function differentiated(operand: Syntax, variables: readonly string[], span?: Span): Syntax {
  return [...new Set(variables)].reduce((inner, variable) => {
    const count = variables.filter((name) => name === variable).length
    return {
      ...derivativeSyntax(inner, variable, count > 1 ? numberSyntax(count) : undefined),
      span,
    }
  }, operand)
}

/** A whole order is `diff`, and any other Caputo's. */
function derivativeSyntax(operand: Syntax, variable: string, order?: Syntax): Syntax {
  const isWhole = !order || (order.kind === 'number' && /^\d+$/.test(order.text))
  return callSyntax(isWhole ? 'diff' : 'caputo', [operand, nameSyntax(variable), ...(order ? [order] : [])])
}

/** One name, call, bracket or further operator. With no bracket, a power or a factor after it has two readings. */
export function parseOperand(cursor: Cursor, first: Token, head = 'D^alpha'): Syntax {
  const isBracketed = cursor.sees('(', '[', '{')
  const operand = cursor.nested(() => (seesOperator(cursor) ? parseOperator(cursor) : parsePostfix(cursor)))
  if (isBracketed && cursor.sees('(') && cursor.vocabulary.isVariable(cursor.peek(1).text) && cursor.past(0) === 3) {
    const [whole, variable] = [`${head} (${syntaxToText(operand)})`, cursor.peek(1).text]
    cursor.refuseAmbiguous(first, `${whole} for its value at ${variable}, or ${whole}*${variable} for the product`)
  }
  const isPower = cursor.sees('^') && cursor.peek().gap !== 'thin'
  if (!isPower && (isBracketed || !seesFactor(cursor))) return operand
  const [text, rest] = [
    syntaxToText(operand),
    isPower ? `^${cursor.peek(cursor.peek(1).text === '{' ? 2 : 1).text}` : '*...',
  ]
  cursor.refuseAmbiguous(first, `(${head} ${text})${rest} or ${head} (${text}${rest})`)
  return operand
}

/** \partial_t u, \partial_{xx} u or \partial_t^\alpha u, after the \partial. */
export function parsePartial(cursor: Cursor): Syntax {
  const first = cursor.peek(-1)
  const [variables, order] = parseScripts(
    cursor,
    () => parseSubscriptVariables(cursor),
    () => parseScript(cursor),
  )
  if (!variables || (order && variables.length > 1))
    throw cursor.unexpected('one variable below the ∂, as in \\partial_t u')
  const operand = parseOperand(cursor, first, '∂')
  return order ? derivativeSyntax(operand, variables[0], order) : differentiated(operand, variables)
}

function isDifferentialMark(cursor: Cursor, ahead: number): boolean {
  const { text, isSymbol } = cursor.peek(ahead)
  return text === '\\partial' || text === '\\d' || (text === 'd' && !isSymbol)
}

/** After a \frac: both parts start with d or ∂, and the lower one goes on with a variable. */
export function seesDerivativeFraction(cursor: Cursor): boolean {
  const bottom = cursor.past(0)
  if (!cursor.sees('{') || !isDifferentialMark(cursor, 1) || !isDifferentialMark(cursor, bottom + 1)) return false
  const { kind, text } = cursor.peek(bottom + 2)
  const isConstant =
    cursor.peek(1).text === 'd' && cursor.vocabulary.role('d') === 'value' && cursor.vocabulary.stage === 'problem'
  return text === '|' || (kind === 'name' && (!isConstant || cursor.vocabulary.isVariable(text)))
}

export function parseDerivativeFraction(cursor: Cursor): Syntax {
  const first = cursor.peek(-1)
  cursor.expect('{')
  cursor.next()
  const total = cursor.accept('^') ? parseScript(cursor) : undefined
  const inside = cursor.sees('}') ? undefined : cursor.until(undefined, () => parseProduct(cursor))
  cursor.expect('}')
  cursor.expect('{')
  const steps = [parseDifferential(cursor)]
  while (!cursor.accept('}')) steps.push(parseDifferential(cursor))
  const orders = steps.map(({ order }) => (order ? syntaxToText(order) : '1'))
  const sum = orders.length === 1 ? orders[0] : String(orders.reduce((count, order) => count + Number(order), 0))
  if (sum !== (total ? syntaxToText(total) : '1'))
    throw new LefflerError(
      'syntax',
      'the orders above and below the line differ; make them agree',
      cursor.spanFrom(first),
    )
  return steps.reduceRight((operand, { apply }) => apply(operand), inside ?? parseOperand(cursor, first, 'd/dx'))
}

/** dx^2, or ∂|x|^alpha for the Riesz derivative. */
function parseDifferential(cursor: Cursor): { order?: Syntax; apply(operand: Syntax): Syntax } {
  if (!isDifferentialMark(cursor, 0)) throw cursor.unexpected("d, ∂ or '}'")
  cursor.next()
  const isRiesz = cursor.accept('|')
  const variable = parseName(cursor, 'a variable')
  if (isRiesz) cursor.expect('|')
  const parseEnds = (): Syntax[] => {
    cursor.expect('{')
    const ends = parsePair(cursor)
    cursor.expect('}')
    return ends
  }
  const [ends = [], order] = parseScripts(cursor, parseEnds, () => parseScript(cursor))
  if (!isRiesz) return { order, apply: (operand) => derivativeSyntax(operand, variable, order) }
  const options = new Map(ends.flatMap((end, k) => [[k === 0 ? 'from' : 'to', end] as const]))
  return {
    order,
    apply: (operand) => callSyntax('riesz', [operand, nameSyntax(variable), order ?? numberSyntax(1)], options),
  }
}
