/** The part of a solution that its initial data give. Every operator acts on it in closed form. */
import { outside } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, isZero, mul, num, ONE, pow, sub, sumOf, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import type { NodeMap } from '../../../expr/tree/node-map.js'
import { substitute, substituteUnknowns } from '../../../expr/tree/substitute.js'
import { initialValues } from '../../../problem/forms/initial-value.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Problem } from '../../../problem/problem.js'
import { conditionsFor } from '../../../problem/traits/orders.js'
import { type Typical, typicalValue } from '../../../problem/traits/symbolic-orders.js'
import type { Component, SteppingForm, Term } from './form.js'
import { unwrap } from './operators.js'

/** `coefficient` (t - t_0)^`exponent`/Γ(`exponent` + 1). */
export interface Power {
  readonly coefficient: Node
  readonly exponent: Node
}

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-12

function sumOfPowers(powers: readonly Power[], elapsed: Node): Node {
  const term = ({ coefficient, exponent }: Power): Node =>
    div(mul(coefficient, pow(elapsed, exponent)), call('gamma', add(exponent, ONE)))
  return sumOf([ZERO, ...powers.map(term)])
}

/** A term's value on the initial part of its component, as a function of the `elapsed` time. */
export function knownPart(form: SteppingForm, term: Term, elapsed: Node = sub(sym(form.variable), form.from)): Node {
  let { powers } = form.components[term.component]
  for (const { name, order } of term.operators)
    powers = powers.flatMap(({ coefficient, exponent }) => {
      const [before, after] = [exponent, sub(exponent, order)].map((power) => typicalValue(power, form.typical))
      const vanishes = after < 0 && ((name === 'caputo' && isWhole(before)) || isWhole(after))
      return vanishes ? [] : [{ coefficient, exponent: sub(exponent, order) }]
    })
  return sumOfPowers(powers, elapsed)
}

/** The initial data of a problem, as powers. */
export class InitialPowers {
  private readonly variable: string
  private readonly from: Node
  private readonly typical: Typical
  private readonly byUnknown: ReadonlyMap<string, Power[]>

  constructor(problem: Problem, data: NodeMap<Node>, typical: Typical) {
    const [{ name: variable, from }] = problem.variables
    this.variable = variable
    this.from = from
    this.typical = typical
    this.byUnknown = new Map(problem.unknowns.map((name) => [name, []]))
    // Where every condition is a plain value, this names any that is missing.
    if (data.size > 0 && data.keys().every(({ kind }) => kind === 'unknown')) initialValues(problem)
    for (const [term, coefficient] of data) {
      const general =
        term.kind === 'at' ? term.operand : term.kind === 'unknown' ? { ...term, args: [sym(variable)] } : term
      const { operand, operators } = unwrap(general, variable)
      const isSimple = operators.length <= 1 && termsIn(coefficient).length === 0
      if (operand.kind !== 'unknown' || !isSimple || (term.kind === 'at' && operators[0].name === 'caputo'))
        throw outside(`it has a condition on ${toText(term)}`)
      this.byUnknown.get(operand.name)?.push({ coefficient, exponent: operators[0]?.order ?? ZERO })
    }
  }

  /** For a component whose term of highest order is `top`. */
  of(operand: Node, top: Term): Pick<Component, 'powers' | 'initial'> {
    const given =
      operand.kind === 'unknown' ? (this.byUnknown.get(operand.name) ?? []) : this.ofExpression(operand, top)
    const exponentOf = ({ exponent }: Power): number => typicalValue(exponent, this.typical)
    const powers = given.filter(({ coefficient }) => !isZero(coefficient))
    // A condition on D^(a-k) u belongs to a Riemann-Liouville derivative of order a.
    const isRiemann = top.operators.at(-1)?.name === 'rl'
    for (const exponent of given.map(exponentOf))
      if (
        !(isWhole(exponent) && exponent >= 0) &&
        !(isRiemann && isWhole(top.height - exponent) && exponent < top.height)
      )
        throw outside(`its conditions do not fit ${toText(top.source)}`)
    const isBounded = given.length > 0 && powers.every((power) => exponentOf(power) >= 0)
    return {
      powers: powers.filter((power) => exponentOf(power) < top.height),
      initial: isBounded ? (powers.find(({ exponent }) => isZero(exponent))?.coefficient ?? ZERO) : undefined,
    }
  }

  private ofExpression(operand: Node, top: Term): Power[] {
    const elapsed = sub(sym(this.variable), this.from)
    const starts = new Map([...this.byUnknown].map(([name, powers]) => [name, sumOfPowers(powers, elapsed)]))
    const count = conditionsFor(top.height)
    if (count > 0 && termsIn(operand).some(({ kind }) => kind !== 'unknown'))
      throw outside(`its conditions do not give ${toText(operand)} at the start`)
    return Array.from({ length: count }, (_, k) => {
      const slope = differentiate(substituteUnknowns(operand, starts), this.variable, k)
      return { coefficient: substitute(slope, [[this.variable, this.from]]), exponent: num(k) }
    })
  }
}
