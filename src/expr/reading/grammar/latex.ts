import { LefflerError } from '../../../error.js'
import { syntaxToText } from '../../printing/text.js'
import { callSyntax, nameSyntax, negated, numberSyntax, quotientSyntax, type Syntax } from '../../syntax.js'
import type { Cursor } from '../tokens/cursor.js'
import { parseArguments, parseGroup } from './brackets.js'
import { parseDerivativeFraction, parsePartial, seesDerivativeFraction } from './derivatives.js'
import { comparisonOf, parseInterval } from './intervals.js'
import { parseName } from './names.js'
import { parseAtom, parseExpression, parseList, parseProduct, parseSum } from './parse.js'
import { parseLimit } from './restriction.js'

/** The LaTeX commands that have a grammar of their own. */
export function parseCommand(cursor: Cursor): Syntax {
  const { text } = cursor.peek()
  const parse = COMMANDS[text]
  if (!parse) throw cursor.unexpected('a number, a name or a bracket')
  cursor.next()
  return parse(cursor)
}

const COMMANDS: Readonly<Record<string, (cursor: Cursor) => Syntax>> = {
  '\\frac': (cursor) =>
    seesDerivativeFraction(cursor)
      ? parseDerivativeFraction(cursor)
      : quotientSyntax(parseScript(cursor), parseScript(cursor)),
  '\\binom': (cursor) => callSyntax('binomial', [parseScript(cursor), parseScript(cursor)]),
  '\\sqrt': parseRoot,
  '\\int': parseIntegral,
  '\\sum': parseSummation,
  '\\lim': (cursor) => parseLimit(cursor),
  '\\cases': parseCases,
  '\\laplace': parseTransform,
  '\\partial': (cursor) => parsePartial(cursor),
  '\\dot': (cursor) => ({ kind: 'prime', operand: parseScript(cursor), count: 1 }),
  '\\ddot': (cursor) => ({ kind: 'prime', operand: parseScript(cursor), count: 2 }),
}

/** A subscript, a superscript or an argument of a command: a group, or one token. */
export function parseScript(cursor: Cursor): Syntax {
  const { kind, span } = cursor.peek()
  if (kind === 'name') return { ...nameSyntax(parseName(cursor)), span }
  return cursor.nested(() => (cursor.accept('-') ? negated(parseScript(cursor)) : parseAtom(cursor)))
}

function parseRoot(cursor: Cursor): Syntax {
  const first = cursor.peek(-1)
  const degree = cursor.sees('[') ? parseGroup(cursor) : undefined
  const isBare = !cursor.sees('(', '{')
  const base = cursor.peek(1).text === '(' ? parseAtom(cursor) : parseScript(cursor)
  const { kind, gap, text } = cursor.peek()
  if (isBare && kind === 'name' && gap === 'none')
    cursor.refuseAmbiguous(first, `sqrt(${syntaxToText(base)})*${text} or sqrt(${syntaxToText(base)}*${text})`)
  return degree
    ? { kind: 'power', base, exponent: quotientSyntax(numberSyntax(1), degree) }
    : callSyntax('sqrt', [base])
}

/** A lower and an upper script, in either order. */
export function parseScripts<Lower, Upper>(cursor: Cursor, lower: () => Lower, upper: () => Upper): [Lower?, Upper?] {
  const early = cursor.accept('^') ? upper() : undefined
  const below = cursor.accept('_') ? lower() : undefined
  return [below, early ?? (cursor.accept('^') ? upper() : undefined)]
}

/** The ds that ends an integrand. Where the integral has an upright d, a plain one is just a name. */
export function seesDifferential(cursor: Cursor, ahead = 0): boolean {
  const { text, isSymbol } = cursor.peek(ahead)
  return (
    text === '\\d' ||
    (cursor.closer === 'differential' && text === 'd' && !isSymbol && cursor.peek(ahead + 1).kind === 'name')
  )
}

function parseIntegral(cursor: Cursor): Syntax {
  const [from, to] = parseScripts(
    cursor,
    () => parseScript(cursor),
    () => parseScript(cursor),
  )
  if (!from || !to) throw cursor.unexpected('both limits of the integral, as in \\int_0^x')
  let ahead = 0
  while (!['\\d', '=', '+', '-'].includes(cursor.peek(ahead).text) && cursor.peek(ahead).kind !== 'end')
    ahead = cursor.past(ahead)
  return cursor.until(cursor.peek(ahead).text === '\\d' ? 'upright differential' : 'differential', () => {
    const integrand: Syntax = seesDifferential(cursor) ? numberSyntax(1) : parseSum(cursor)
    if (!seesDifferential(cursor)) throw cursor.unexpected('the differential that ends the integral, such as ds')
    cursor.next()
    return callSyntax('integral', [integrand, parseScript(cursor), from, to])
  })
}

function parseSummation(cursor: Cursor): Syntax {
  const parseStart = (): Syntax[] => {
    cursor.expect('{', 'the first index, as in \\sum_{k=0}')
    const index = parseScript(cursor)
    cursor.expect('=')
    const from = parseExpression(cursor)
    cursor.expect('}')
    return [index, from]
  }
  const [start, to] = parseScripts(cursor, parseStart, () => parseScript(cursor))
  if (!start || !to) throw cursor.unexpected('both limits of the sum, as in \\sum_{k=0}^{n}')
  return callSyntax('sum', [parseProduct(cursor), ...start, to])
}

/** \mathcal{L}_{t \to s}\{f\}, and with ^{-1} the inverse. */
function parseTransform(cursor: Cursor): Syntax {
  const parseVariables = (): Syntax[] => {
    cursor.expect('{')
    const variable = parseScript(cursor)
    cursor.expect('\\to')
    const point = parseExpression(cursor)
    cursor.expect('}')
    return [variable, point]
  }
  const [variables, exponent] = parseScripts(cursor, parseVariables, () => parseScript(cursor))
  const usual = (exponent ? ['s', 't'] : ['t', 's']).map(nameSyntax)
  return callSyntax(exponent ? 'ilaplace' : 'laplace', [parseScript(cursor), ...(variables ?? usual)])
}

/** E_{\alpha,\beta}^{\gamma}(z), after its E. */
export function parseMittagLeffler(cursor: Cursor): Syntax {
  const parseParameters = (): Syntax[] => {
    if (!cursor.accept('{')) return [parseScript(cursor)]
    const list = cursor.until(undefined, () => parseList(cursor))
    cursor.expect('}')
    return list
  }
  const [parameters = [], gamma] = parseScripts(cursor, parseParameters, () => parseScript(cursor))
  const name = `E_${parameters.map(syntaxToText).join()}`
  if (!cursor.sees('(', '[') || (cursor.vocabulary.stage === 'problem' && cursor.vocabulary.role(name) === 'value')) {
    if (!/^\w+$/.test(name)) throw cursor.unexpected('the argument of the Mittag-Leffler function, in brackets')
    return gamma ? { kind: 'power', base: nameSyntax(name), exponent: gamma } : nameSyntax(name)
  }
  const [alpha, beta = numberSyntax(1)] = parameters
  return callSyntax('ml', [...(gamma ? [alpha, beta, gamma] : parameters), ...parseArguments(cursor).args])
}

/** Rows of `value & condition`. The last is the default: it says so, or takes up where the one before leaves off. */
function parseCases(cursor: Cursor): Syntax {
  const args: Syntax[] = []
  const skip = (...texts: string[]): void => {
    while (cursor.sees(...texts)) cursor.next()
  }
  for (;;) {
    const value = cursor.until(undefined, () => parseSum(cursor))
    skip(',', '&', 'if', 'for')
    const isDefault = cursor.sees('otherwise', 'else', 'elsewhere', '\\endcases')
    const condition = isDefault ? undefined : cursor.until(undefined, () => parseCondition(cursor))
    skip('otherwise', 'else', 'elsewhere', ',', '\\\\')
    if (condition && !cursor.sees('\\endcases')) {
      args.push(condition, value)
      continue
    }
    if (condition && !isComplement(condition, args.at(-2)))
      throw new LefflerError(
        'syntax',
        'these cases may leave a gap; end them with a row for \\text{otherwise}',
        condition.span,
      )
    cursor.expect('\\endcases', '\\end{cases}')
    return callSyntax('piecewise', [...args, value])
  }
}

function parseCondition(cursor: Cursor): Syntax {
  if (cursor.peek(1).text !== 'in') return parseExpression(cursor)
  const first = cursor.peek()
  const name = parseName(cursor)
  cursor.expect('in')
  return comparisonOf({ name, ...parseInterval(cursor), span: cursor.spanFrom(first) })
}

/** As in t < 1 and t >= 1: the two conditions share the variable and a bound. */
function isComplement(last: Syntax, previous: Syntax | undefined): boolean {
  if (last.kind !== 'compare' || previous?.kind !== 'compare') return false
  const earlier = previous.operands.map(syntaxToText)
  return last.operands.filter((operand) => earlier.includes(syntaxToText(operand))).length >= 2
}
