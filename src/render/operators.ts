import { isInfinite } from '../expr/arithmetic.js'
import type { FractionalNode, OperatorName } from '../expr/node.js'
import { isRightSided, isUnscaled } from '../expr/operators.js'
import { findAll, holdsUnknown } from '../expr/search.js'
import type { Problem } from '../problem/problem.js'
import { type Label, textOf } from './plot/figure.js'
import { nameFormula } from './table.js'
import { nodeFormula } from './weights.js'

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
