/** The weights of each rule, in the outline language. At step n a rule is the sum of row[j] times its operand at node j. */

import { type ExpressionWriter, literal } from '../../compile/emit/expressions.js'
import type { WaveSum } from '../../engines/grid/level-formula.js'
import type { Rule } from '../../engines/march/memory/rule.js'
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

/** For the rule number `place`. It calls the functions of `libraryFor`. */
export function ruleCode(rule: Rule | WaveSum, place: number, writer: ExpressionWriter): RuleCode {
  const [w, W, row] = ['w', 'start', 'row'].map((stem) => `${stem}${place + 1}`)
  const arrays = [w, row].map((name) => `array ${name}[STEPS + 1]`)
  if (rule.kind === 'l1' && freeSymbols(rule.order).size > 0) {
    const time = { current: 't[n]', lag: '((j + 0.5) * h)', past: '(t[n - j] - h / 2)' }[rule.orderAt]
    const order = writer.statements([['real order =', rule.order]], () => time)
    const weights = block('for j in 0 .. n', ...order, `${w}[j] = l1_weight(order, j)`)
    return { row, arrays, prepare: [], weigh: [...weights, `difference_row(n, ${w}, ${row})`] }
  }
  const a = literal(evaluate(rule.order))
  const tabulated = (weight: string): string[] => block('for j in 0 .. STEPS + 1', `${w}[j] = ${weight}`)
  const convolved = `convolution_row(n, ${w}, ${row})`
  switch (rule.kind) {
    case 'lubich': {
      const prepare = [`power_weights(${literal(-evaluate(rule.order))}, ${w})`]
      const scaled = [`scale_by(pow(h, ${a}), ${w}, STEPS + 1)`]
      if (!rule.fit) return { row, arrays, prepare: [...prepare, ...scaled], weigh: [convolved] }
      return {
        row,
        arrays: [...arrays, `array ${W}[(STEPS + 1) * COUPLED]`],
        prepare: [
          ...prepare,
          ...rule.fit.exponents.map((exponent, k) => `exponents[${k}] = ${literal(exponent)}`),
          `starting_weights(${a}, ${rule.fit.exponents.length}, ${w}, ${W})`,
          ...scaled,
        ],
        weigh: [convolved, `add_starting_weights(n, ${W}, ${row})`],
      }
    }
    case 'wave-grunwald':
      return {
        row,
        arrays,
        prepare: [`power_weights(2 - ${a}, ${w})`, `scale_by(pow(h, ${a}), ${w}, STEPS + 1)`],
        weigh: block('for j in 0 .. n', `${row}[j] = ${w}[n - 1 - j]`),
      }
    case 'wave-l1': {
      const alpha = evaluate(rule.order)
      const first = literal(-zeta(2 - alpha) * reciprocalGamma(alpha - 1))
      const later = [
        `difference_row(n - 1, ${w}, ${row})`,
        `${row}[0] += pow(h, ${a}) * pow(n - 1, ${a} - 2) / gamma(${a} - 1)`,
      ]
      return {
        row,
        arrays,
        prepare: tabulated(`h * h * l1_weight(2 - ${a}, j)`),
        weigh: [`${row}[0] = ${first} * pow(h, ${a})`, ...block('if n > 1', ...later)],
      }
    }
    case 'rectangle':
      return {
        row,
        arrays,
        prepare: tabulated(`rectangle_weight(${a}, j)`),
        weigh: [convolved, `${row}[0] = ${w}[n]`],
      }
    case 'trapezoid':
      return {
        row,
        arrays,
        prepare: tabulated(`trapezoid_weight(${a}, j)`),
        weigh: [convolved, `${row}[0] = oldest_weight(${a}, n)`],
      }
    case 'l1':
      return { row, arrays, prepare: tabulated(`l1_weight(${a}, j)`), weigh: [`difference_row(n, ${w}, ${row})`] }
    case 'l2-1sigma':
      return {
        row,
        arrays,
        prepare: tabulated(`linear_weight(${a}, j) + quadratic_weight(${a}, j + 1) - quadratic_weight(${a}, j)`),
        weigh: [
          `difference_row(n, ${w}, ${row})`,
          `${row}[0] += quadratic_weight(${a}, n)`,
          `${row}[1] -= quadratic_weight(${a}, n)`,
        ],
      }
  }
}

/** The number of first steps that the starting weights of some rules couple. */
export const coupledSteps = (rules: readonly (Rule | WaveSum)[]): number =>
  Math.max(0, ...rules.map((rule) => (rule.kind === 'lubich' ? (rule.fit?.exponents.length ?? 0) : 0)))
