import { type BasisName, type DerivedMatrix, deriveMatrix } from '../derive/operational-matrix/index.js'
import { LefflerError } from '../error.js'
import { toText } from '../expr/printing/text.js'
import { isInfinite, mul, ONE, sub, ZERO } from '../expr/tree/arithmetic.js'
import { NodeMap } from '../expr/tree/node-map.js'
import { toDecimal } from '../expr/values/decimal.js'
import { choice, optional, readOptions, whole } from '../methods/options.js'
import type { Decimal } from '../number/decimal.js'
import { matrixToLatex } from '../render/results/operational-matrix.js'
import { ALPHA, ASSUME, DIGITS, INTERVAL } from './arguments/options.js'
import { Expr, type ExprLike } from './expr.js'

export interface OperationalMatrixOptions {
  /** The order: a positive number, or a name. */
  readonly alpha: ExprLike
  /** The number of basis functions. The default is 6. */
  readonly size?: number
  /** The default is the fractional integral. */
  readonly operator?: 'fracint' | 'caputo' | 'rl'
  /** The default is [0, 1]. */
  readonly interval?: readonly [ExprLike, ExprLike]
  /** For `hybrid`: the degree in each block. The default is 2. */
  readonly degree?: number
  /** The range of the symbolic order of a derivative, such as `'1 < alpha <= 2'`. The default is up to 1. */
  readonly assume?: string | readonly string[]
}

export const BASIS = choice<BasisName>('the basis', [
  'legendre',
  'chebyshev',
  'bernoulli',
  'euler',
  'bernstein',
  'monomial',
  'hat',
  'block-pulse',
  'hybrid',
])

export const MATRIX_OPTIONS = {
  alpha: { ...ALPHA, help: 'the order: a positive number, or a name' },
  size: whole('the number of basis functions (6)', 6),
  operator: choice('the operator, by default the first of', ['fracint', 'caputo', 'rl']),
  interval: INTERVAL,
  degree: optional(whole('for hybrid: the degree in each block (2)', 2, { least: 0, most: 31 })),
  assume: ASSUME,
}

/** The matrix P = `factor` `entries`. The operator takes the column Psi of basis functions to about P Psi. */
export class OperationalMatrix {
  /** The Gamma functions and the power of the length. */
  readonly factor: Expr
  /** By row. */
  readonly entries: readonly (readonly Expr[])[]
  /** For a derivative of symbolic order: the range in which the matrix holds. */
  readonly assumptions: readonly string[]
  readonly #matrix: DerivedMatrix

  /** @internal */
  constructor(matrix: DerivedMatrix) {
    this.#matrix = matrix
    this.factor = new Expr(matrix.factor)
    this.entries = matrix.entries.map((row) => row.map((entry) => new Expr(entry)))
    this.assumptions = matrix.assumption ? [toText(matrix.assumption)] : []
  }

  /** P, factor included, to so many significant digits. */
  toDecimal(digits: number): Decimal[][] {
    const count = DIGITS.read(digits, 'digits')
    const { factor, entries } = this.#matrix
    const values = new NodeMap<Decimal>()
    return entries.map((row) => row.map((entry) => values.obtain(entry, () => toDecimal(mul(factor, entry), count))))
  }

  /** P, factor included, in doubles. The terms of an entry may cancel, so they are summed at a higher precision. */
  toArray(): number[][] {
    return this.toDecimal(DOUBLE_DIGITS).map((row) => row.map((entry) => entry.toNumber()))
  }

  /** For math mode. */
  toLatex(): string {
    return matrixToLatex(this.#matrix)
  }
}

const DOUBLE_DIGITS = 20

/**
 * The operational matrix of a fractional integral or derivative, exactly.
 *
 *     operationalMatrix('legendre', { alpha: '1/2', size: 3 }).entries[0]   // 1, 3/5, -1/7
 */
export function operationalMatrix(basis: BasisName, options: OperationalMatrixOptions): OperationalMatrix {
  return new OperationalMatrix(readMatrix(basis, options))
}

export function readMatrix(name: unknown, options: unknown): DerivedMatrix {
  const basis = BASIS.read(name, 'the basis')
  const {
    alpha,
    size,
    operator,
    interval,
    degree,
    assume: assumptions,
  } = readOptions(MATRIX_OPTIONS, options, 'a matrix')
  if (!alpha) throw new LefflerError('problem', 'the matrix needs an order; give alpha, such as 1/2')
  if (degree !== undefined && basis !== 'hybrid')
    throw new LefflerError('problem', 'only hybrid has a degree; give size, the number of basis functions')
  const [from, to] = interval ?? [ZERO, ONE]
  if (isInfinite(to)) throw new LefflerError('problem', 'these bases need a finite interval; give one')
  return deriveMatrix({ basis, operator, alpha, size, degree: degree ?? 2, length: sub(to, from), assumptions })
}
