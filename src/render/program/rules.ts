/** The weights of each rule, in the outline language. At step n a rule is the sum of row[j] times its operand at node j. */

import { type ExpressionWriter, literal } from '../../compile/emit/expressions.js'
import type { WaveSum } from '../../engines/grid/level-formula.js'
import type { Rule } from '../../engines/march/memory/rule.js'
import type { PowerFit } from '../../engines/march/memory/starting-weights.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { reciprocalGamma } from '../../special/gamma.js'
import { zeta } from '../../special/zeta.js'
import { block } from './outline.js'

export interface RuleCode {
  readonly arrays: readonly string[]
  /** Run once. */
  readonly prepare: readonly string[]
  /** Fills `row` for step n. */
  readonly weigh: readonly string[]
  readonly row: string
}

/** The names of a rule's arrays: its weights, its starting weights, and its row at one step. */
interface Names {
  readonly w: string
  readonly W: string
  readonly row: string
}

/** `arrays` are those beside the weights and the row. */
type Weighing = Pick<RuleCode, 'prepare' | 'weigh'> & Partial<Pick<RuleCode, 'arrays'>>

/** For the rule number `place`. It calls the functions of `libraryFor`. */
export function ruleCode(rule: Rule | WaveSum, place: number, writer: ExpressionWriter): RuleCode {
  const [w, W, row] = ['w', 'start', 'row'].map((stem) => `${stem}${place + 1}`)
  const {
    arrays = [],
    prepare,
    weigh,
  } = rule.kind === 'l1' && freeSymbols(rule.order).size > 0
    ? variableOrder(rule, { w, W, row }, writer)
    : constantOrder(rule, { w, W, row })
  return { row, arrays: [`array ${w}[STEPS + 1]`, `array ${row}[STEPS + 1]`, ...arrays], prepare, weigh }
}

function variableOrder(rule: Extract<Rule, { kind: 'l1' }>, { w, row }: Names, writer: ExpressionWriter): Weighing {
  const time = { current: 't[n]', lag: '((j + 0.5) * h)', past: '(t[n - j] - h / 2)' }[rule.orderAt]
  const order = writer.statements([['real order =', rule.order]], () => time)
  const weights = block('for j in 0 .. n', ...order, `${w}[j] = l1_weight(order, j)`)
  return { prepare: [], weigh: [...weights, `difference_row(n, ${w}, ${row})`] }
}

function constantOrder(rule: Rule | WaveSum, names: Names): Weighing {
  const { w, row } = names
  const alpha = evaluate(rule.order)
  const a = literal(alpha)
  const [convolved, differenced] = ['convolution', 'difference'].map((kind) => `${kind}_row(n, ${w}, ${row})`)
  switch (rule.kind) {
    case 'lubich':
      return lubich(alpha, rule.fit, names)
    case 'wave-l1':
      return waveL1(alpha, names)
    case 'wave-grunwald':
      return {
        prepare: [`power_weights(2 - ${a}, ${w})`, scaled(w, a)],
        weigh: block('for j in 0 .. n', `${row}[j] = ${w}[n - 1 - j]`),
      }
    case 'rectangle':
      return { prepare: tabulated(w, `rectangle_weight(${a}, j)`), weigh: [convolved, `${row}[0] = ${w}[n]`] }
    case 'trapezoid':
      return {
        prepare: tabulated(w, `trapezoid_weight(${a}, j)`),
        weigh: [convolved, `${row}[0] = oldest_weight(${a}, n)`],
      }
    case 'l1':
      return { prepare: tabulated(w, `l1_weight(${a}, j)`), weigh: [differenced] }
    case 'l2-1sigma':
      return {
        prepare: tabulated(w, `linear_weight(${a}, j) + quadratic_weight(${a}, j + 1) - quadratic_weight(${a}, j)`),
        weigh: [differenced, `${row}[0] += quadratic_weight(${a}, n)`, `${row}[1] -= quadratic_weight(${a}, n)`],
      }
  }
}

function lubich(alpha: number, fit: PowerFit | undefined, { w, W, row }: Names): Weighing {
  const a = literal(alpha)
  const [powers, convolved] = [`power_weights(${literal(-alpha)}, ${w})`, `convolution_row(n, ${w}, ${row})`]
  if (!fit) return { prepare: [powers, scaled(w, a)], weigh: [convolved] }
  return {
    arrays: [`array ${W}[(STEPS + 1) * COUPLED]`],
    prepare: [
      powers,
      ...fit.exponents.map((exponent, k) => `exponents[${k}] = ${literal(exponent)}`),
      `starting_weights(${a}, ${fit.exponents.length}, ${w}, ${W})`,
      scaled(w, a),
    ],
    weigh: [convolved, `add_starting_weights(n, ${W}, ${row})`],
  }
}

function waveL1(alpha: number, { w, row }: Names): Weighing {
  const a = literal(alpha)
  const first = literal(-zeta(2 - alpha) * reciprocalGamma(alpha - 1))
  const later = [
    `difference_row(n - 1, ${w}, ${row})`,
    `${row}[0] += pow(h, ${a}) * pow(n - 1, ${a} - 2) / gamma(${a} - 1)`,
  ]
  return {
    prepare: tabulated(w, `h * h * l1_weight(2 - ${a}, j)`),
    weigh: [`${row}[0] = ${first} * pow(h, ${a})`, ...block('if n > 1', ...later)],
  }
}

const tabulated = (w: string, weight: string): string[] => block('for j in 0 .. STEPS + 1', `${w}[j] = ${weight}`)

const scaled = (w: string, a: string): string => `scale_by(pow(h, ${a}), ${w}, STEPS + 1)`

/** The number of first steps that the starting weights of some rules couple. */
export const coupledSteps = (rules: readonly (Rule | WaveSum)[]): number =>
  Math.max(0, ...rules.map((rule) => (rule.kind === 'lubich' ? (rule.fit?.exponents.length ?? 0) : 0)))
