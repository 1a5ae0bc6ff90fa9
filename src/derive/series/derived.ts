import type { Node } from '../../expr/node.js'
import { mul, sumOf } from '../../expr/tree/arithmetic.js'
import type { Decimal } from '../../number/decimal.js'
import type { Work } from '../../work.js'

/** A coefficient times a power of the variable, or times a Mittag-Leffler mode. */
export interface Part<C = Node> {
  readonly coefficient: C
  readonly basis: Node
}

/** By unknown, then by the number of the term: its parts. Only Adomian's components have more than one. */
export type Terms<C = Node> = readonly (readonly (readonly Part<C>[])[])[]

/** A function that solves the problem nearly. */
export interface Values {
  at(point: readonly number[]): number[]
  residual(point: readonly number[]): number[]
}

export interface Assessment {
  readonly warnings: readonly string[]
  readonly stats: Readonly<Record<string, number | string>>
  /** By unknown: the size of the error, where more terms would not reveal it. */
  readonly error?: readonly number[]
}

/** One way to sum a series. Its numbers need every symbol's value. */
export interface Result extends Values {
  /** By unknown. Undefined if there are none, or if they would swell too far. */
  formulas(): Node[] | undefined
  /** `tolerance` is the relative error past which the terms left out deserve a warning. */
  assess(tolerance: number): Work<Assessment>
}

/** What each of the four methods gives. All of it is worked out on demand. */
export interface DerivedSeries {
  /** The variable that the bases hold, and the coefficients do not. */
  readonly variable: string
  /** Whole sentences on choices that were made. */
  readonly notes: readonly string[]
  exact(): Terms
  decimals(digits: number): Terms<Decimal>
  /** How far the series converges: Infinity if everywhere, 0 if it is only asymptotic. */
  radius(): number | undefined
  /** The sum of the terms, just as `exact` gives them. */
  partialSum(): Result
  /** The best that the method has: a divergent series is stopped early, or replaced by what it stands for. */
  best(): Work<Result>
  /** Further exact results, by name. */
  facts?(): ReadonlyMap<string, Node>
}

export const termNode = (parts: readonly Part[]): Node =>
  sumOf(parts.map(({ coefficient, basis }) => mul(coefficient, basis)))

export const sumNode = (terms: Terms[number]): Node => termNode(terms.flat())
