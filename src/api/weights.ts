import { settledDecimals } from '../derive/power-series/settle.js'
import { gearGenerating, HIGHEST_GEAR_ORDER, trapezoidGenerating } from '../derive/weights/generating.js'
import { readGenerating } from '../derive/weights/read.js'
import {
  convolutionWeights,
  l1Weights,
  l21SigmaWeights,
  type WeightSet,
  weightsIn,
} from '../derive/weights/weight-set.js'
import { LefflerError } from '../error.js'
import { toText } from '../expr/printing/text.js'
import { freeSymbols } from '../expr/tree/search.js'
import { toDecimal } from '../expr/values/decimal.js'
import { evaluate, missingValue } from '../expr/values/evaluate.js'
import { badValue, optional, readOptions, text, whole } from '../methods/options.js'
import type { Decimal } from '../number/decimal.js'
import { Fraction, type SafeFraction } from '../number/rational.js'
import { weightsToLatex } from '../render/results/weights.js'
import { listOf, suggestion } from '../wording.js'
import { ALPHA, DIGITS } from './arguments/options.js'
import { Expr, type ExprLike } from './expr.js'

export const WEIGHT_NAMES = ['gear', 'grunwald', 'trapezoid', 'l1', 'l2-1sigma'] as const

/** A rule by name, or any rational generating function, as in `{ generating: '2*(1 - z)/(1 + z)' }`. */
export type WeightRule = (typeof WEIGHT_NAMES)[number] | { readonly generating: string }

export interface WeightsOptions {
  /** The order of the derivative. A negative one gives the integral, and a name stays a symbol. */
  readonly alpha: ExprLike
  /** How many weights, from w_0. The default is 10. */
  readonly count?: number
  /** For `gear`: 1 to 6. The default is 2. */
  readonly order?: number
}

export const WEIGHT_OPTIONS = {
  alpha: { ...ALPHA, help: 'the order of the derivative: a number, negative for an integral, or a name' },
  count: whole('how many weights (10)', 10, { most: 2 ** 27 }),
  order: optional(whole('for gear: the order of the formula (2)', 2, { most: HIGHEST_GEAR_ORDER })),
}

/** The weights w_j = `factor` `coefficients[j]` of a rule: D^alpha u(t_n) ~ h^-alpha sum w_j u_(n-j). */
export class Weights {
  /** The one irrational part of Gear's weights, such as (3/2)^alpha. */
  readonly factor: Expr
  readonly #set: WeightSet
  #coefficients?: readonly (SafeFraction | Expr)[]

  /** @internal */
  constructor(set: WeightSet) {
    this.#set = set
    this.factor = new Expr(set.factor)
  }

  /** Exact: Fractions where they are rational, else expressions. They are derived when first asked for. */
  get coefficients(): readonly (SafeFraction | Expr)[] {
    this.#coefficients ??= this.#set.exact().map((g) => (g instanceof Fraction ? g : new Expr(g)))
    return this.#coefficients
  }

  /** The weights, factor included. */
  toFloat64Array(): Float64Array {
    return numeric(this.#set).doubles()
  }

  /** The weights, factor included, to so many significant digits. */
  toDecimal(digits: number): Decimal[] {
    const set = numeric(this.#set)
    return settledDecimals((ring) => weightsIn(ring, set), DIGITS.read(digits, 'digits'))
  }

  /** An `aligned` block for math mode. */
  toLatex(): string {
    return weightsToLatex(this.#set)
  }

  toJSON(): { factor: Expr; coefficients: readonly (SafeFraction | Expr)[] } {
    return { factor: this.factor, coefficients: this.coefficients }
  }
}

/**
 * The weights of a rule for D^alpha on an even grid, exact and to any number of terms.
 *
 *     weights('gear', { alpha: '1/3', count: 512 }).coefficients[2]   // -7/81
 */
export function weights(rule: WeightRule, options: WeightsOptions): Weights {
  return new Weights(readWeights(rule, options))
}

export function readWeights(rule: unknown, options: unknown): WeightSet {
  const { alpha, count, order } = readOptions(WEIGHT_OPTIONS, options, 'weights')
  if (!alpha) throw new LefflerError('problem', 'the weights need an order; give alpha, such as 1/2')
  if (freeSymbols(alpha).size === 0 && !Number.isFinite(evaluate(alpha)))
    throw badValue('alpha', toText(alpha), 'a real number or a name')
  if (order !== undefined && rule !== 'gear') throw new LefflerError('problem', 'only gear has an order; leave it out')
  if (typeof rule === 'object' && rule !== null) {
    const { generating } = readOptions({ generating: text('') }, rule, 'a rule')
    if (generating === undefined) throw badValue('generating', generating, 'text such as 1 - z')
    return convolutionWeights(readGenerating(generating), alpha, count)
  }
  switch (rule) {
    case 'gear':
      return convolutionWeights(gearGenerating(order ?? 2), alpha, count)
    case 'grunwald':
      return convolutionWeights(gearGenerating(1), alpha, count)
    case 'trapezoid':
      return convolutionWeights(trapezoidGenerating(), alpha, count)
    case 'l1':
      return l1Weights(alpha, count)
    case 'l2-1sigma':
      return l21SigmaWeights(alpha, count)
    default: {
      const cure =
        suggestion(String(rule), WEIGHT_NAMES) ?? `use ${listOf([...WEIGHT_NAMES, 'a generating function'], 'or')}`
      throw new LefflerError('problem', `there are no weights named ${String(rule)}; ${cure}`)
    }
  }
}

/** The factor, the coefficients and the weights themselves, all in decimals. The exact coefficients are not derived. */
export function weightDecimals(
  set: WeightSet,
  digits: number,
): { factor: string; coefficients: string[]; values: string[] } {
  const values = new Weights(set).toDecimal(digits).map(String)
  const coefficients = settledDecimals((ring) => set.coefficientsIn(ring), digits).map(String)
  return { factor: String(toDecimal(set.factor, digits)), coefficients, values }
}

function numeric(set: WeightSet): WeightSet {
  for (const name of freeSymbols(set.alpha)) missingValue(name)
  return set
}
