/** A problem as u_t + sum of (f_i(u))_i + dispersion = diffusion + source, direction by direction. */
import { outside } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import {
  add,
  factorsOf,
  isZero,
  mul,
  num,
  productOf,
  sub,
  sumOf,
  sym,
  termsOf,
  ZERO,
} from '../../../expr/tree/arithmetic.js'
import { derivative, fractional, unknown } from '../../../expr/tree/operators.js'
import { mapUpwards, replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { unitGaussJacobi } from '../../../numeric/quadrature/gauss.js'
import { linearForm } from '../../../problem/forms/linear.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Axis } from '../../../problem/points.js'
import type { Problem, Variable } from '../../../problem/problem.js'
import { faceTerm, spaceVariables } from '../../collocate/forms/faces.js'
import { givenValues } from '../../collocate/setting.js'
import { firstOrderEvolutions, type SpaceTime, spaceTimeOf } from '../evolution.js'

/** The symbol for the unknown in fluxes and sources. No name of the user's can clash with it. */
export const VALUE = '#u'

/** strength times R u, or times R u_x, with R the Riesz derivative of order alpha. */
export interface RieszTerm {
  readonly alpha: number
  readonly strength: number
}

export interface Direction extends Axis {
  readonly periodic: boolean
  readonly flux: Node
  /** As they stand on the right side, and on the left. */
  readonly diffusion: readonly RieszTerm[]
  readonly dispersion: readonly RieszTerm[]
}

export interface ConservationForm {
  readonly domain: SpaceTime
  readonly directions: readonly Direction[]
  readonly source: Node
  readonly initial: Node
}

export function conservationFormOf(problem: Problem): ConservationForm {
  const domain = spaceTimeOf(problem)
  const [{ name, rate: typed, initial }] = firstOrderEvolutions(problem)
  const rate = withOperatorsSplit(typed)
  const u = unknown(
    name,
    problem.variables.map((variable) => variable.name),
  )
  const form = linearForm(
    rate,
    termsIn(rate).filter((term) => !equal(term, u)),
  )
  if (!form) throw outside('it is not linear in its derivatives')
  const pointwise = (node: Node): Node => replace(node, (part) => (equal(part, u) ? sym(VALUE) : undefined))
  const directions = spaceVariables(problem).map(({ periodic }, k) => ({
    ...domain.space[k],
    periodic,
    flux: ZERO as Node,
    diffusion: [] as RieszTerm[],
    dispersion: [] as RieszTerm[],
  }))
  let source = pointwise(form.rest)
  for (const [term, coefficient] of form.coefficients) {
    const peeled = peel(term)
    const direction = directions.find((candidate) => candidate.name === peeled?.variable)
    const [operand, factor] = [pointwise(peeled?.operand ?? term), pointwise(coefficient)]
    if (!peeled || !direction || holdsUnknown(operand)) throw outside(`it holds ${toText(term)}`)
    if (peeled.whole === 1 && peeled.riesz === undefined) {
      const { flux, rest } = asConservation(factor, operand, direction.name)
      direction.flux = sub(direction.flux, flux)
      source = add(source, rest)
      continue
    }
    const { kind, alpha, strength } = rieszTermOf(term, { ...peeled, operand }, factor)
    direction[kind].push({ alpha, strength })
  }
  for (const [k, variable] of spaceVariables(problem).entries()) checkEnds(problem, variable, directions[k])
  return { domain, directions, source, initial: initial[0] }
}

/** Takes sums and constant factors out of each operator: (u^2 + 2 R u)_x becomes (u^2)_x + 2 (R u)_x. */
function withOperatorsSplit(root: Node): Node {
  return mapUpwards(root, (node) => {
    if (node.kind !== 'derivative' && node.kind !== 'fractional') return node
    const applied = (term: Node): Node => {
      const part = (moves: boolean): Node =>
        productOf(factorsOf(term).filter((factor) => dependsOn(factor, node.variable) === moves))
      const operand = part(true)
      const result =
        node.kind === 'derivative' ? derivative(operand, node.variable, node.order) : fractional({ ...node, operand })
      return mul(part(false), result)
    }
    return sumOf(termsOf(node.operand).map(applied))
  })
}

/** An operand under whole derivatives and at most one Riesz derivative, all along one variable. */
interface Peeled {
  readonly operand: Node
  readonly variable?: string
  readonly whole: number
  readonly riesz?: number
}

function peel(node: Node): Peeled | undefined {
  if (node.kind === 'unknown') {
    const [variable, ...others] = node.variables.filter((_, k) => node.orders[k] > 0)
    const operand = unknown(node.name, node.variables)
    return others.length > 0 ? undefined : { operand, variable, whole: Math.max(...node.orders) }
  }
  if (node.kind !== 'derivative' && node.kind !== 'fractional') return { operand: node, whole: 0 }
  const inner = peel(node.operand)
  const { variable } = node
  if (!inner || (inner.variable ?? variable) !== variable) return undefined
  if (node.kind === 'derivative') return { ...inner, variable, whole: inner.whole + node.order }
  const isRiesz = node.name === 'riesz' && inner.riesz === undefined
  return isRiesz ? { ...inner, variable, riesz: evaluate(node.order) } : undefined
}

/** `factor` times a term on the right side, as diffusion or dispersion. A second derivative is Riesz's of order 2. */
function rieszTermOf(
  term: Node,
  { operand, whole, riesz }: Peeled,
  factor: Node,
): RieszTerm & { readonly kind: 'diffusion' | 'dispersion' } {
  const [alpha, slopes] = riesz === undefined ? [2, whole - 2] : [riesz, whole]
  const coefficient = mul(factor, differentiate(operand, VALUE))
  if (slopes > 1) throw outside(`it holds ${toText(term)}`)
  if (freeSymbols(coefficient).size > 0 || freeSymbols(operand).size > 1)
    throw outside(`the coefficient of ${toText(term)} is not constant`)
  if (!(alpha > 1 && alpha <= 2)) throw outside(`the order of ${toText(term)} is outside (1, 2]`)
  const strength = evaluate(coefficient)
  if (slopes !== 0) return { kind: 'dispersion', alpha, strength: -strength }
  if (strength < 0) throw outside(`the sign of ${toText(term)} makes it anti-diffusive`)
  return { kind: 'diffusion', alpha, strength }
}

/** Exact for a speed that is a polynomial in u up to degree 47. */
const FLUX_POINTS = 24

/** factor (operand)_x as (flux)_x + rest. A speed a(u) that is typed as a(u) u_x is integrated from 0 to u. */
function asConservation(factor: Node, operand: Node, x: string): { flux: Node; rest: Node } {
  const explicit = mul(factor, differentiate(operand, x))
  const speed = mul(factor, differentiate(operand, VALUE))
  const { nodes, weights } = unitGaussJacobi(FLUX_POINTS, 0, 0)
  const sample = (z: number, k: number): Node =>
    mul(num(weights[k]), sym(VALUE), substitute(speed, [[VALUE, mul(num(z), sym(VALUE))]]))
  const flux = dependsOn(factor, VALUE) ? sumOf(Array.from(nodes, sample)) : mul(factor, operand)
  return { flux, rest: sub(explicit, differentiate(flux, x)) }
}

/** Outside a bounded direction u is 0, and dispersion takes a zero slope at the end from which its waves come. */
function checkEnds(problem: Problem, { name, from, to = from }: Variable, direction: Direction): void {
  const { flux, dispersion, periodic } = direction
  const conditions = problem.conditions.filter(({ variable }) => variable === name)
  const given = givenValues({ ...problem, conditions })
  const slopes = dispersion.map(({ strength }) => faceTerm(problem, name, strength > 0 ? to : from, 1))
  const allowed = periodic ? [] : [faceTerm(problem, name, from), faceTerm(problem, name, to), ...slopes]
  const isAllowed = ([term, value]: readonly [Node, Node]): boolean =>
    isZero(value) && allowed.some((other) => equal(term, other))
  const speed = substitute(differentiate(flux, VALUE), [[VALUE, ZERO]])
  const inflow = !periodic && freeSymbols(speed).size === 0 && !isZero(speed) && (evaluate(speed) > 0 ? from : to)
  if (inflow && !given.get(faceTerm(problem, name, inflow)))
    throw outside(`it has no value at ${name} = ${toText(inflow)}, where the flow enters`)
  if (given.size === conditions.length && [...given].every(isAllowed)) return
  const wanted = allowed.map((term) => `${toText(term)} = 0`).join(', ')
  throw outside(
    periodic ? `it has conditions along the periodic ${name}` : `its conditions in ${name} are not ${wanted}`,
  )
}
