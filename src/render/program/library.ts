/** The functions that a program may call to make and sum its weights, in the outline language. */
import { literal } from '../../compile/emit/expressions.js'
import { WEIGHT_FORMULAS, type WeightFormula } from '../../derive/weights/formulas.js'
import { type Generating, gearGenerating, leadingValue, recurrenceOf } from '../../derive/weights/generating.js'
import type { WaveSum } from '../../engines/grid/level-formula.js'
import type { Rule } from '../../engines/march/memory/rule.js'
import { toNumber } from '../../number/rational.js'
import { SOLVERS } from './newton.js'
import { block } from './outline.js'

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
