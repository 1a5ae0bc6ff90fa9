import type { Span } from '../../error.js'
import type { Node } from '../node.js'

/** A known function: its body, in its parameters as symbols. */
export interface KnownFunction {
  readonly parameters: readonly string[]
  readonly body: Node
}

export interface Domain {
  /** May be -inf. With no domain, the point of the initial conditions, else 0. */
  readonly from: Node
  /** May be inf. Missing if no domain is given. */
  readonly to?: Node
  readonly periodic: boolean
}

/** What the names in an expression stand for. */
export interface Scope {
  /** The general point. */
  readonly variables: readonly string[]
  readonly unknowns: ReadonlySet<string>
  /** The name of the fuzzy level. */
  readonly level?: string
  /** True outside a problem, where a call of an undefined name is an unspecified function. */
  readonly isOpen: boolean
  /** The constants and known functions, for suggestions. */
  readonly definedNames: readonly string[]
  constant(name: string): Node | undefined
  function(name: string): KnownFunction | undefined
  domain(variable: string): Domain | undefined
  /** Told of each use of a name that has no value. */
  meetSymbol?(name: string, span?: Span): void
}

/** The scope of an expression that stands alone. */
export const OPEN_SCOPE: Scope = {
  variables: [],
  unknowns: new Set(),
  isOpen: true,
  definedNames: [],
  constant: () => undefined,
  function: () => undefined,
  domain: () => undefined,
}

/** The variable of D^alpha y: t, or the last variable if there is no t. */
export function shorthandVariable(variables: readonly string[]): string {
  return variables.includes('t') ? 't' : (variables.at(-1) ?? 't')
}
