import { callSyntax, numberSyntax, quotientSyntax, type Syntax } from '../syntax.js'
import { BUILT_INS } from './built-ins.js'

/** What other systems call our built-ins. */

const FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ['ln', 'log'],
  ['arcsin', 'asin'],
  ['arccos', 'acos'],
  ['arctan', 'atan'],
  ...['sinh', 'cosh', 'tanh'].flatMap((name) => ['ar', 'arc'].map((prefix) => [prefix + name, `a${name}`] as const)),
  ['sgn', 'sign'],
  ['fabs', 'abs'],
  ['mittaglefflere', 'ml'],
])

const RECIPROCALS: ReadonlyMap<string, string> = new Map([
  ['sec', 'cos'],
  ['csc', 'sin'],
  ['cot', 'tan'],
  ['sech', 'cosh'],
  ['csch', 'sinh'],
  ['coth', 'tanh'],
])

const LOG_TO_BASE = /^log_?(\d+)$/

const CONSTANTS: ReadonlyMap<string, string> = new Map([
  ['Pi', 'pi'],
  ['PI', 'pi'],
  ['Inf', 'inf'],
  ['INF', 'inf'],
  ['Infinity', 'inf'],
  ['infinity', 'inf'],
])

/** The built-in function that a name stands for, in any case: Gamma, Sin, ln. */
export function builtInName(name: string): string | undefined {
  const lower = name.toLowerCase()
  return BUILT_INS.has(lower) || RECIPROCALS.has(lower) || LOG_TO_BASE.test(lower) ? lower : FUNCTIONS.get(lower)
}

/** sech(x) as 1/cosh(x), and log10(x) as log(x)/log(10). Any other call stays. */
export function inOwnTerms(call: Syntax): Syntax {
  if (call.kind !== 'call') return call
  const [reciprocal, base] = [RECIPROCALS.get(call.name), LOG_TO_BASE.exec(call.name)?.[1]]
  // Not 1/tan, which has no value where cot is 0.
  if (call.name === 'cot') return quotientSyntax({ ...call, name: 'cos' }, { ...call, name: 'sin' })
  if (reciprocal) return quotientSyntax(numberSyntax(1), { ...call, name: reciprocal })
  return base ? quotientSyntax({ ...call, name: 'log' }, callSyntax('log', [numberSyntax(base)])) : call
}

export const builtInConstant = (name: string): string | undefined => CONSTANTS.get(name)

/** The functions that may go without brackets, as in sin x and \sin^2 x. */
export const takesBareArgument = (builtIn: string): boolean =>
  /^(a?(sin|cos|tan)h?|exp|log[_\d]*|sqrt|erfc?)$/.test(builtIn) || RECIPROCALS.has(builtIn)
