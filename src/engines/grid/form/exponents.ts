/** The powers of t - t_0 that can occur in a solution on a grid, found without their coefficients. */

import type { Node } from '../../../expr/node.js'
import { add, sym } from '../../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { timeOf } from '../../../problem/forms/initial-value.js'
import { ExponentFinder, type Exponents, isBelow, sameExponents, shifted, unionOf } from '../../march/form/exponents.js'
import { taylorLength } from '../memory/multistep-rule.js'
import type { Mesh } from '../mesh.js'
import { readsIn, unknownOf } from '../passes/reads.js'
import { TIME, type TimeTerm } from './form.js'

export interface StartingPowers {
  /** Those of all the unknowns together. */
  readonly unknowns: Exponents
  /** Those of a term's operand, less its Taylor polynomial. */
  ofInput(term: TimeTerm): Exponents
  /** Whether something was met that is no power, such as log(t). */
  readonly irregular: boolean
}

const MOST_ROUNDS = 16

/** The least sets that the equations reproduce, up to `bound`. Edge data bring powers of their own. */
export function startingPowers(mesh: Mesh, bound: number): StartingPowers {
  const { form } = mesh
  const sinceStart = (formula: Node): Node => substitute(formula, [[TIME, add(timeOf(form.problem).from, sym(TIME))]])
  const residuals = form.equations.map(({ residual }) => sinceStart(mesh.discretise(residual)))
  const operands = new Map(
    form.equations.flatMap(({ terms }) => terms.map((term) => [term, sinceStart(mesh.discretise(term.operand))])),
  )
  let powers: Exponents[] = form.initial.map((values) => values.map((_, k) => k))
  let irregular = false

  const powersIn = (formula: Node, terms: readonly (readonly [string, Exponents])[] = []): Exponents => {
    const finder = new ExponentFinder(
      new Map<string, Exponents>([
        ...[...freeSymbols(formula)].map((name) => [name, name === TIME ? [1] : [0]] as const),
        ...readsIn(formula).map(({ name, field }) => [name, powers[unknownOf(field) ?? 0]] as const),
        ...terms,
      ]),
    )
    const found = finder.of(formula)
    irregular ||= finder.irregular
    return found
  }
  const ofInput = (term: TimeTerm): Exponents =>
    powersIn(operands.get(term) ?? term.operand).filter((power) => isBelow(taylorLength(form, term) - 1, power))
  const ofTerm = (term: TimeTerm): Exponents =>
    shifted(term.name === 'rl' ? powersIn(operands.get(term) ?? term.operand) : ofInput(term), -term.height)

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = form.equations.map(({ terms }, k) => {
      const height = Math.max(0, terms[0]?.height ?? 0)
      const found = powersIn(
        residuals[k],
        terms.map((term) => [term.symbol.name, ofTerm(term)]),
      )
      const edges = mesh.layers.flatMap(({ unknown, value }) => (unknown === k ? [powersIn(sinceStart(value))] : []))
      return unionOf(powers[k], shifted(found, height), ...edges).filter(
        (power) => !isBelow(power, 0) && isBelow(power, bound),
      )
    })
    if (next.every((list, k) => sameExponents(list, powers[k]))) break
    powers = next
  }
  return { unknowns: unionOf(...powers), ofInput, irregular }
}
