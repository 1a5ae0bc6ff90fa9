import type { Span } from '../error.js'
import type { Node } from '../expr/node.js'
import type { Scope } from '../expr/reading/scope.js'
import type { Syntax } from '../expr/syntax.js'
import type { Statement } from './statement.js'

/**
 * - `initial-value`: one variable, no look ahead, and every condition at the start.
 * - `boundary-value`: any other problem in one variable with a derivative.
 * - `integral`: one variable and no derivative.
 * - `partial`: several variables.
 */
export type ProblemKind = 'initial-value' | 'boundary-value' | 'integral' | 'partial'

/** A checked problem, as plain data. In every node, constants and known functions are already put in. */
export interface Problem {
  /** The user's text, and the values that replace its constants. The two determine all the rest. */
  readonly text: string
  readonly set: ReadonlyMap<string, Node>
  /** Everything as it was typed, for printing. */
  readonly statements: readonly Statement[]
  /** The meaning of each name, to read more text (a `guess`, say) as a part of this problem. */
  readonly scope: Scope

  readonly kind: ProblemKind
  /** In the order of the unknowns' arguments. */
  readonly variables: readonly Variable[]
  /** The variable along which the problem evolves from its initial data, if there is one. */
  readonly time?: string
  readonly unknowns: readonly string[]
  /** The name of the level, if the problem is fuzzy. */
  readonly level?: string

  readonly constants: ReadonlyMap<string, Node>
  /** Names that were never given a value, each with its first place. */
  readonly symbols: ReadonlyMap<string, Span>
  /** Comparisons that hold for the symbols. */
  readonly assumptions: readonly Assumption[]

  readonly equations: readonly Relation[]
  readonly conditions: readonly Condition[]
  /** By unknown: its values before the start, for a delay. */
  readonly histories: ReadonlyMap<string, Node>
  /** By unknown: the known solution. Never used to solve. */
  readonly exact: ReadonlyMap<string, Node>
}

export interface Variable {
  readonly name: string
  /** May be -inf. With no domain, the point of the initial conditions, else 0. */
  readonly from: Node
  /** May be inf. Missing if the problem gives no domain. */
  readonly to?: Node
  readonly periodic: boolean
}

export interface Assumption {
  readonly comparison: Node
  /** True if the user did not state it: the range of a symbolic order. */
  readonly implied: boolean
}

export interface Relation {
  readonly left: Node
  readonly right: Node
  /** left - right. */
  readonly residual: Node
  /** The sides as typed. `resolve(syntax, problem.scope)` turns any part of them into a node. */
  readonly typed: { readonly left: Syntax; readonly right: Syntax }
  readonly span: Span
}

export interface Condition extends Relation {
  /** The variable that is held fixed: x in u(0, t) = 0. */
  readonly variable: string
  /** The different points at which it is held: one, except in conditions such as u(0) = u(1). */
  readonly points: readonly Node[]
}

export const residualsOf = (relations: readonly Relation[]): Node[] => relations.map(({ residual }) => residual)
