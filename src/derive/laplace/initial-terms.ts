import { LefflerError } from '../../error.js'
import { type Assumptions, less } from '../../expr/algebra/assumptions.js'
import { areAlike } from '../../expr/algebra/expand.js'
import { degreeAtInfinity } from '../../expr/laplace/invert.js'
import type { Power, Quotient } from '../../expr/laplace/quotient.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { isZeroFraction } from '../../expr/simplify/fraction.js'
import { vanishes } from '../../expr/simplify/simplify.js'
import { add, isZero, neg, num, ONE, sub, sumOf, ZERO } from '../../expr/tree/arithmetic.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { holdsUnknown } from '../../expr/tree/search.js'
import { initialData } from '../../problem/forms/initial-value.js'
import type { Problem } from '../../problem/problem.js'

/** A derivative of an unknown at the start, in the sense of Riemann and Liouville. An integral's order is negative. */
interface Slope {
  readonly name: string
  readonly order: Node
}

function slopeIn(term: Node): Slope | undefined {
  if (term.kind === 'unknown') return { name: term.name, order: num(term.orders[0]) }
  const operator = term.kind === 'at' ? term.operand : undefined
  if (operator?.kind !== 'fractional' || operator.operand.kind !== 'unknown' || operator.operand.orders[0] > 0)
    return undefined
  if (operator.name !== 'rl' && operator.name !== 'fracint') return undefined
  return { name: operator.operand.name, order: operator.name === 'rl' ? operator.order : neg(operator.order) }
}

/** The term that leads a sum of quotients as s grows: c s^(-p - 1) stands for c t^p/Γ(p + 1) at the start. */
export function leadingPower(quotients: readonly Quotient[], assumptions: Assumptions): Power | undefined {
  const powers = quotients
    .filter(({ delay }) => isZero(delay))
    .flatMap(({ top, divisors }) => top.map((term) => ({ ...term, exponent: degreeAtInfinity(term, divisors) })))
  const leads = (exponent: Node): boolean =>
    powers.every((other) => areAlike(other.exponent, exponent) || assumptions.proves(less(other.exponent, exponent)))
  const exponent = powers.find((each) => leads(each.exponent))?.exponent
  const coefficient =
    exponent && sumOf(powers.flatMap((each) => (areAlike(each.exponent, exponent) ? each.coefficient : [])))
  return exponent && coefficient && !isZeroFraction(coefficient) ? { coefficient, exponent } : undefined
}

/** The initial values that the transforms of derivatives ask for, and whether the solution has those that were given. */
export class InitialTerms {
  private readonly given: NodeMap<Node>
  private readonly used = new NodeMap<true>()

  constructor(
    private readonly problem: Problem,
    private readonly assumptions: Assumptions,
  ) {
    this.given = problem.conditions.length > 0 ? initialData(problem) : new NodeMap()
  }

  /** An operator that no condition speaks of is 0 at the start, unless a lower one that is given makes it infinite. */
  valueOf(term: Node): Node {
    const value = this.given.get(term)
    this.used.set(term, true)
    if (value && !holdsUnknown(value)) return value
    const slope = slopeIn(term)
    const others = [...this.given].flatMap(([other, known]) => {
      const each = slopeIn(other)
      return each && each.name === slope?.name ? [{ ...each, known, isWhole: other.kind === 'unknown' }] : []
    })
    const isAbove =
      slope && others.some(({ order, known }) => !isZero(known) && !this.assumptions.presume(less(slope.order, order)))
    const isOpen = term.kind === 'unknown' && others.every(({ isWhole }) => isWhole)
    if (!value && !isAbove && !isOpen) return ZERO
    throw new LefflerError('unsupported', `its conditions give ${toText(term)} no finite value`)
  }

  /** Warnings on conditions that the solution does not meet. One that had no part in it, and fails, is refused. */
  check(leads: readonly (Power | undefined)[]): string[] {
    return [...this.given].flatMap(([term, value]) => {
      const slope = slopeIn(term)
      const lead = slope && leads[this.problem.unknowns.indexOf(slope.name)]
      const holds = slope && lead && this.agrees(slope, value, lead)
      if (holds || (holds === undefined && (this.used.has(term) || isZero(value)))) return []
      const condition = `${toText(term)} = ${toText(value)}`
      if (this.used.has(term))
        return [`The solution jumps at the start, since the equations do not agree with ${condition}.`]
      throw new LefflerError(
        'problem',
        `${condition} is no free initial value of these equations; give that of an operator, as in fracint(y, t, 1/2)(0) = 1`,
      )
    })
  }

  /** Undefined if the leading power does not tell. */
  private agrees({ order }: Slope, value: Node, { coefficient, exponent }: Power): boolean | undefined {
    const gap = add(exponent, order, ONE)
    if (areAlike(gap, ZERO)) return vanishes(sub(coefficient, value), this.assumptions)
    if (this.assumptions.proves(less(gap, ZERO))) return isZero(value)
    return isZero(order) && this.assumptions.proves(less(ZERO, gap)) ? false : undefined
  }
}
