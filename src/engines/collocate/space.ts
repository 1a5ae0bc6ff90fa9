import type { Basis } from './basis.js'
import type { Quadrature } from './quadrature.js'

/** How expressions in some unknown functions become numbers. */
export interface Discretisation {
  readonly unknowns: readonly Unknown[]
  /**
   * By variable: the rule for an operator along it, and for an integral over an unknown's argument in its place.
   * By default, a Gauss rule that suits polynomials of the size of the bases.
   */
  readonly quadratures?: ReadonlyMap<string, Quadrature>
  /** True if operators on known functions take those rules too, where they would be integrated to full accuracy. */
  readonly samplesData?: boolean
  /** Else their rule. By default, one tanh-sinh rule over the whole range. */
  readonly dataQuadrature?: Quadrature
  /** The whole order to which a variable Caputo order may rise, if that is above 3. */
  readonly highestOrder?: number
  /** Known functions that have no formula, by name. In an expression they are written like unknowns. */
  readonly known?: ReadonlyMap<string, (x: number) => number>
  /** If the problem was restated in a new variable: the user's value of it, for messages. */
  toOld?(variable: string, x: number): number
}

export interface Unknown {
  readonly name: string
  /** One for each of its arguments. With none it is an unknown constant. */
  readonly bases: readonly Basis[]
}

export interface Space extends Discretisation {
  /** The number of coefficients. */
  readonly size: number
  /** The coefficients, once they are solved for: every expression is then constant. */
  readonly solved?: Float64Array
  /** By name: each unknown, with the number of its first coefficient. */
  readonly placed: ReadonlyMap<string, Unknown & { readonly offset: number }>
}

export function createSpace(discretisation: Discretisation): Space {
  const placed = new Map<string, Unknown & { offset: number }>()
  let size = 0
  for (const unknown of discretisation.unknowns) {
    placed.set(unknown.name, { ...unknown, offset: size })
    size += unknown.bases.reduce((product, basis) => product * basis.size, 1)
  }
  return { ...discretisation, size, placed }
}
