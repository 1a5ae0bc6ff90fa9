import type { Scope } from './scope.js'
import type { Token } from './tokens/token.js'

export type Role = 'unknown' | 'function' | 'value'

/** What the parser must know of names to tell k(1 - y) from f(1 - y), and u_t from k_1. */
export interface Vocabulary {
  /**
   * A `draft` is a first reading, made only to find the names: it takes every bracket after a name as a call.
   * An `open` one is that of a lone expression, which may call functions that nobody has defined.
   */
  readonly stage: 'draft' | 'open' | 'problem'
  /** The variable of an operator that names none. */
  readonly usualVariable: string
  role(name: string): Role | undefined
  isVariable(name: string): boolean
  /** True for an unknown with a history, for which y(t - y) is a delay and no product. */
  isDelayed?(name: string): boolean
}

/** Stands for the usual variable until the variables are known. */
export const UNNAMED = ''

export const DRAFT: Vocabulary = { stage: 'draft', usualVariable: 't', role: () => undefined, isVariable: () => false }

/** In a lone expression, a name is a value if it is also used with no bracket after it: x(1 - x). */
export function vocabularyOfScope(scope: Scope, tokens: readonly Token[]): Vocabulary {
  const bare = new Set(
    tokens.flatMap(({ kind, text }, k) =>
      kind === 'name' && !['(', '[', "'", '^'].includes(tokens[k + 1].text) ? [text] : [],
    ),
  )
  const isValue = (name: string): boolean =>
    scope.isOpen ? bare.has(name) : scope.variables.includes(name) || scope.constant(name) !== undefined
  return {
    stage: scope.isOpen ? 'open' : 'problem',
    usualVariable: 't',
    role: (name) =>
      scope.unknowns.has(name) ? 'unknown' : scope.function(name) ? 'function' : isValue(name) ? 'value' : undefined,
    isVariable: (name) => scope.variables.includes(name),
  }
}

/** For u_xxt, the unknown and its variables; undefined unless they are just that. */
export function derivativeSpelt(
  name: string,
  vocabulary: Vocabulary,
): { unknown: string; variables: string[] } | undefined {
  const [, unknown, tail] = /^(\w+)_([A-Za-z]+)$/.exec(name) ?? []
  if (!unknown || vocabulary.role(name) || vocabulary.role(unknown) !== 'unknown') return undefined
  // θ_{ηη} has become theta_etaeta.
  const word = [tail, /^(.+?)\1*$/.exec(tail)?.[1]].find((part) => part && vocabulary.isVariable(part))
  const variables = word ? new Array<string>(tail.length / word.length).fill(word) : [...tail]
  return variables.every((variable) => vocabulary.isVariable(variable)) ? { unknown, variables } : undefined
}
