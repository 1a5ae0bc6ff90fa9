import type { Node } from '../../expr/node.js'
import { ONE } from '../../expr/tree/arithmetic.js'
import type { Problem, Variable } from '../../problem/problem.js'
import { finish, type Work } from '../../work.js'
import { Algebra } from '../power-series/algebra.js'
import { Calculus } from '../power-series/calculus.js'
import { collecting } from '../power-series/feasible.js'
import { onLattice, type Sample } from '../power-series/lattice.js'
import type { Ring } from '../power-series/ring.js'
import type { Piece } from '../power-series/series.js'

/** One numbered term of a series: for each unknown, the powers that it holds. */
export type Term<T> = readonly (readonly Piece<T>[])[]

/** How a method finds its terms, whatever the coefficients are made of. */
export interface Recipe {
  readonly problem: Problem
  /** The series runs in powers of this variable, counted from its start. The coefficients depend on the others. */
  readonly variable: Variable
  readonly sample: Sample
  /** Exponents that are known to occur. Others are found on the way. */
  readonly steps: readonly Node[]
  terms<T>(calculus: Calculus<T>): Iterable<Term<T>>
}

/** Runs `work` with series in powers of (variable - start)/unit. */
export function withCalculus<T, R>(
  recipe: Recipe,
  ring: Ring<T>,
  unit: Node,
  work: (calculus: Calculus<T>) => Work<R>,
): Work<R> {
  const frame = { variable: recipe.variable.name, from: recipe.variable.from, unit }
  return onLattice(recipe.steps, recipe.sample, (lattice) => work(new Calculus(new Algebra(ring, lattice), frame)))
}

export function derivingTerms<T>(ring: Ring<T>, recipe: Recipe, unit: Node): Work<Term<T>[]> {
  return withCalculus(recipe, ring, unit, (calculus) => collecting(recipe.terms(calculus)))
}

export const termsIn = <T>(ring: Ring<T>, recipe: Recipe): Term<T>[] => finish(derivingTerms(ring, recipe, ONE))
