import { BUILT_INS } from '../built-ins.js'

/** What other systems call our built-ins. */

const FUNCTIONS: ReadonlyMap<string, string> = new Map([
  ['ln', 'log'],
  ['arcsin', 'asin'],
  ['arccos', 'acos'],
  ['arctan', 'atan'],
  ['sgn', 'sign'],
  ['fabs', 'abs'],
  ['mittaglefflere', 'ml'],
])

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
  return BUILT_INS.has(lower) ? lower : FUNCTIONS.get(lower)
}

export const builtInConstant = (name: string): string | undefined => CONSTANTS.get(name)

/** The functions that may go without brackets, as in sin x and \sin^2 x. */
export const takesBareArgument = (builtIn: string): boolean => /^(a?(sin|cos|tan)h?|exp|log|sqrt|erfc?)$/.test(builtIn)
