/** What stands above a result: how the problem was read, and what was done with it. */
import type { Approximation } from '../../engines/approximation.js'
import type { FractionalNode, OperatorName } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { isInfinite } from '../../expr/tree/arithmetic.js'
import { isRightSided, isUnscaled } from '../../expr/tree/operators.js'
import { findAll, holdsUnknown } from '../../expr/tree/search.js'
import { statementToText } from '../../problem/print.js'
import type { Problem } from '../../problem/problem.js'
import type { Label } from '../formula.js'
import { nameFormula, nodeFormula, numberFormula, textOf } from '../formula.js'

type LabelledLine = readonly [label: string, text: string]

export function headLines(problem: Problem, method: string, stats: Approximation['stats'] = {}): LabelledLine[] {
  const equations = problem.equations.map(({ typed, span }) => statementToText({ kind: 'relation', ...typed, span }))
  const labelled = (label: string, items: readonly string[]): LabelledLine[] =>
    shortened(items).map((item, k) => [k === 0 ? label : '', item])
  return [
    ...labelled('Equation', equations),
    ...labelled('Operator', describeOperators(problem)),
    ...labelled('Assumed', assumptionsOf(problem)),
    ['Method', method + workOf(stats)],
  ]
}

export const alignLabels = (lines: readonly LabelledLine[]): string =>
  lines.map(([label, text]) => `${label.padEnd(10)}${text}`).join('\n')

export const assumptionsOf = ({ assumptions }: Problem): string[] =>
  assumptions.map(({ comparison }) => toText(comparison))

/** " (steps 80, newton iterations 329)", to follow the name of a method. */
export function workOf(stats: Approximation['stats']): string {
  const counts = Object.entries(stats).map(([name, value]) => {
    const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    return `${words} ${typeof value === 'number' && !Number.isInteger(value) ? numberFormula(value, 3).text : value}`
  })
  return counts.length > 0 ? ` (${counts.join(', ')})` : ''
}

const MOST_LISTED = 8

/** A long list ends in "and 12 more". */
export function shortened(items: readonly string[]): readonly string[] {
  if (items.length <= MOST_LISTED) return items
  return [...items.slice(0, MOST_LISTED - 1), `and ${items.length - MOST_LISTED + 1} more`]
}

const NAMES: Readonly<Record<OperatorName, string>> = {
  caputo: 'Caputo derivative',
  rl: 'Riemann-Liouville derivative',
  fracint: 'Riemann-Liouville integral',
  caputo_right: 'right Caputo derivative',
  rl_right: 'right Riemann-Liouville derivative',
  fracint_right: 'right Riemann-Liouville integral',
  riesz: 'Riesz derivative',
  cf: 'Caputo-Fabrizio derivative',
  abc: 'Atangana-Baleanu derivative',
}

const ORDER_AT = { current: '', lag: ' (taken at the lag)', past: ' (taken at the past time)' }

/** The fractional operators on the unknowns, in words: "Caputo derivative of order 1/2, from t = 0". */
export function describeOperators(problem: Problem): string[] {
  return operatorPhrases(problem).map(plain)
}

/** The same, as text and formulas. */
export function operatorPhrases({ equations }: Problem): Label[][] {
  const operators = findAll(
    equations.map(({ residual }) => residual),
    'fractional',
  ).filter(holdsUnknown)
  return [...new Map(operators.map(describe).map((phrase) => [plain(phrase), phrase])).values()]
}

const plain = (phrase: readonly Label[]): string => phrase.map(textOf).join('')

function describe(node: FractionalNode): Label[] {
  const { name, order, variable, from, to, scale, weight } = node
  const [along, end] = [nameFormula(variable), nodeFormula(isRightSided(name) ? to : from)]
  const terminal = { text: `${along.text} = ${end.text}`, latex: `${along.latex} = ${end.latex}` }
  const reach =
    name !== 'riesz'
      ? [isRightSided(name) ? ', up to ' : ', from ', terminal]
      : [' in ', along, isInfinite(from) ? '' : ', zero outside the domain']
  const change = isUnscaled(node) ? [] : [', with scale ', nodeFormula(scale), ' and weight ', nodeFormula(weight)]
  return [`${NAMES[name]} of order `, nodeFormula(order), ORDER_AT[node.orderAt], ...reach, ...change]
}
