/** The weights of each rule, in the outline language. At step n a rule is the sum of row[j] times its operand at node j. */

import { type ExpressionWriter, literal } from '../../compile/emit/expressions.js'
import { WEIGHT_FORMULAS, type WeightFormula } from '../../derive/weights/formulas.js'
import { type Generating, gearGenerating, leadingValue, recurrenceOf } from '../../derive/weights/generating.js'
import type { WaveSum } from '../../engines/grid/level-formula.js'
import type { Rule } from '../../engines/march/rule.js'
import { evaluate } from '../../expr/evaluate.js'
import { freeSymbols } from '../../expr/search.js'
import { toNumber } from '../../number/rational.js'
import { reciprocalGamma } from '../../special/gamma.js'
import { zeta } from '../../special/zeta.js'
import { SOLVERS } from './newton.js'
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

/** All that a program with these rules may call. The rules of one scheme share their generating function. */
export function libraryFor(rules: readonly (Rule | WaveSum)[]): Record<string, string> {
  const [generating = gearGenerating(1)] = rules.flatMap((rule) => (rule.kind === 'lubich' ? rule.generating : []))
  const weights = Object.entries(WEIGHT_FORMULAS).map(([stem, formula]) => [
    `${stem}_weight`,
    weightOutline(`${stem}_weight`, formula),
  ])
  return { ...SOLVERS, power_weights: powerWeightsOutline(generating), ...RULES, ...Object.fromEntries(weights) }
}

/** The function `name` of an order and an index. */
function weightOutline(name: string, { where, factor, first, later }: WeightFormula): string {
  const withPow = (formula: string): string =>
    formula.replace(/(?:(\w+)|\(([^()]*)\))\^(?:(\w+)|\(([^()]*)\))/g, 'pow($1$2, $3$4)')
  return block(
    `def ${name}(real a, int j) -> real`,
    ...Object.entries({ ...where, factor }).map(([letter, formula]) => `real ${letter} = ${withPow(formula)}`),
    ...block('if j == 0', `return factor * ${withPow(first)}`),
    `return factor * (${withPow(later)})`,
  ).join('\n')
}

/** The recurrence of `recurrenceOf`, written out for one generating function. */
function powerWeightsOutline(generating: Generating): string {
  const { P, Q } = recurrenceOf(generating)
  const terms = Q.flatMap((q, i) =>
    block(
      `if j >= ${i + 1}`,
      `total += (${q}.0 * a - ${P[i + 1]}.0 * (j - ${i + 1})) * w[j - ${i + 1}]`.replace('- -', '+ '),
    ),
  )
  return [
    '# The coefficients of d(z)^a, where d is the generating function.',
    ...block(
      'def power_weights(real a, array w)',
      `w[0] = pow(${literal(toNumber(leadingValue(generating)))}, a)`,
      ...block('for j in 1 .. STEPS + 1', 'var real total = 0.0', ...terms, `w[j] = total / (${P[0]}.0 * j)`),
    ),
  ].join('\n')
}

const RULES = {
  dot: `
def dot(array row, array values, int count) -> real
  var real total = 0.0
  for j in 0 .. count
    total += row[j] * values[j]
  return total`,

  scale_by: `
def scale_by(real factor, array values, int count)
  for j in 0 .. count
    values[j] *= factor`,

  convolution_row: `
def convolution_row(int n, array w, array row)
  for j in 1 .. n + 1
    row[j] = w[n - j]`,

  difference_row: `
# w[j] weighs the difference between the nodes n - j and n - j - 1.
def difference_row(int n, array w, array row)
  row[0] = -w[n - 1]
  for j in 1 .. n
    row[j] = w[n - j] - w[n - j - 1]
  row[n] = w[0]`,

  starting_weights: `
array exponents[COUPLED]
array powers[COUPLED * (STEPS + 1)]

# With these, the rule w for the integral of order a is exact on each power in exponents.
def starting_weights(real a, int count, array w, array start)
  for k in 0 .. count
    for j in 1 .. STEPS + 1
      powers[k * (STEPS + 1) + j] = pow(j, exponents[k])
  for n in 1 .. STEPS + 1
    for k in 0 .. count
      int first = k * (STEPS + 1)
      R[k] = gamma(exponents[k] + 1) / gamma(exponents[k] + 1 + a) * pow(n, a) * powers[first + n]
      for j in 1 .. n + 1
        R[k] -= w[n - j] * powers[first + j]
      for j in 0 .. count
        J[at(k, j)] = powers[first + j + 1]
    eliminate(count)
    for j in 0 .. count
      start[n * COUPLED + j] = pow(h, a) * R[j]`,

  add_starting_weights: `
def add_starting_weights(int n, array start, array row)
  for j in 1 .. COUPLED + 1
    if j > n
      row[j] = 0.0
    row[j] += start[n * COUPLED + j - 1]`,
}
