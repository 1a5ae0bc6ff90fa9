import { compileFunction } from '../../../compile/compile.js'
import type { FractionalNode, IntegralNode, Node } from '../../../expr/node.js'
import { factorsOf, isInfinite, ONE, productOf, sub, sumOf, sym, termsOf, ZERO } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { integral, isRightSided, terminalOf } from '../../../expr/tree/operators.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { reciprocalGamma } from '../../../special/gamma.js'
import { rootsOf } from '../../adaptive/form/switches.js'
import { checkMemory } from '../../memory-limit.js'
import { gaussQuadrature, type Quadrature, tanhSinhQuadrature, type Visit } from '../quadrature.js'
import type { Space } from '../space.js'
import { formulaSampler } from './formula.js'
import {
  centresOf,
  curvedKinksOf,
  kinksOf,
  type SingularIntegrand,
  singularIntegrand,
  smoothIntegrand,
} from './integrand.js'
import { cannotCollocate } from './operators.js'
import { type Points, select, withColumn } from './points.js'
import { type Sampler, summed } from './sampled.js'
import type { Lowering } from './sampler.js'

/** For some points, a function that gives the terms of the rule at each. */
type Rules = (points: Points) => (point: number, visit: Visit) => void

export function integralSampler(node: IntegralNode, lowering: Lowering): Sampler {
  const { operand, variable, from, to } = node
  const outside = factorsOf(operand).filter((factor) => !dependsOn(factor, variable))
  if (outside.length > 0 && dependsOn(operand, variable)) {
    const inside = productOf(factorsOf(operand).filter((factor) => !outside.includes(factor)))
    return formulaSampler(productOf([...outside, integral(inside, variable, from, to)]), lowering)
  }
  const terms = termsOf(operand)
  const singular = terms.filter((term) => singularIntegrand(term, node))
  if (terms.length > 1 && singular.length > 0) {
    const parts = [...singular, sumOf(terms.filter((term) => !singular.includes(term)))]
    return formulaSampler(sumOf(parts.map((part) => integral(part, variable, from, to))), lowering)
  }
  const integrand = singularIntegrand(operand, node) ?? smoothIntegrand(operand)
  return sumSampler(integrand.rest, variable, rulesOf(node, integrand, from, to, lowering), lowering)
}

/** A fractional integral, which is zero before its terminal. Its order may vary, and is the identity where it is 0. */
export function operatorSampler(node: FractionalNode, lowering: Lowering): Sampler {
  const at = sym(node.variable)
  const [from, to] = isRightSided(node.name)
    ? [call('min', at, node.to), node.to]
    : [node.from, call('max', at, node.from)]
  if (isInfinite(terminalOf(node))) throw infinite(node)
  const integrand = { rest: node.operand, at, power: sub(node.order, ONE), orientation: ZERO }
  const integrals = rulesOf(node, integrand, from, to, lowering)
  const [places, orders] = [lowering.coordinate(at, 0), lowering.coordinate(node.order, 0)]
  const rules: Rules = (points) => {
    const [rule, place, order] = [integrals(points), places(points), orders(points).values]
    return (i, visit) => {
      if (order[i] <= 0) return visit(place.values[i], order[i] === 0 ? 1 : Number.NaN, 0)
      const factor = reciprocalGamma(order[i])
      rule(i, (s, weight, side) => visit(s, factor * weight, side))
    }
  }
  return sumSampler(node.operand, node.variable, rules, lowering)
}

const infinite = (node: Node): Error => cannotCollocate(node, 'runs over an infinite range')

/** The quadrature on each part of the range between the integrand's kinks. */
function rulesOf(
  node: IntegralNode | FractionalNode,
  { rest, at, power, orientation }: SingularIntegrand,
  from: Node,
  to: Node,
  lowering: Lowering,
): Rules {
  if (isInfinite(from) || isInfinite(to)) throw infinite(node)
  const quadrature = quadratureFor(node, lowering.space)
  const centres = holdsUnknown(rest) || lowering.space.samplesData ? [] : centresOf(rest, node.variable)
  const numbers = [from, to, at, power, orientation, ...kinksOf(rest, node.variable), ...centres]
  const coordinates = numbers.map((number) => lowering.coordinate(number, 0))
  const curves = curvedKinksOf(rest, node.variable).map((part) => zerosOf(part, node.variable, lowering))
  return (points) => {
    const searches = curves.map((curve) => curve(points))
    const [froms, tos, ats, powers, orientations, ...kinks] = coordinates.map((column) => column(points).values)
    return (i, visit) => {
      const [low, high] = [Math.min(froms[i], tos[i]), Math.max(froms[i], tos[i])]
      const singularity = { at: ats[i], power: powers[i] }
      const cuts = [...kinks, ...(powers[i] === 0 ? [] : [ats])].map((column) => column[i])
      for (const search of searches) cuts.push(...search(i, low, high))
      const edges = [low, ...cuts.filter((cut) => low < cut && cut < high).sort((a, b) => a - b), high]
      for (let k = 0; k + 1 < edges.length; k++) {
        const isDefined = orientations[i] * ((edges[k] + edges[k + 1]) / 2 - ats[i]) >= 0
        if (edges[k] === edges[k + 1]) continue
        if (!isDefined) visit(edges[k], Number.NaN, 0)
        else if (froms[i] < tos[i]) quadrature(edges[k], edges[k + 1], singularity, visit)
        else quadrature(edges[k], edges[k + 1], singularity, (s, weight, side) => visit(s, -weight, side))
      }
    }
  }
}

const ZERO_SAMPLES = 48

/** For some points, a function that finds at each the zeros of `part` in a range of `variable`. */
function zerosOf(
  part: Node,
  variable: string,
  lowering: Lowering,
): (points: Points) => (point: number, low: number, high: number) => number[] {
  const others = [...freeSymbols(part)].filter((name) => name !== variable)
  const f = compileFunction(part, [variable, ...others])
  return (points) => {
    const columns = others.map((name) => lowering.coordinate(sym(name), 0)(points).values)
    return (i, low, high) => {
      const values = columns.map((column) => column[i])
      return rootsOf((s) => f(s, ...values), low, high, [], ZERO_SAMPLES)
    }
  }
}

/** The default rule has this many more points than a basis has functions, up to a most. Both are tuned. */
const SPARE_POINTS = 16
const MOST_POINTS = 200

function quadratureFor({ operand, variable }: IntegralNode | FractionalNode, space: Space): Quadrature {
  if (!holdsUnknown(operand))
    return (space.samplesData && space.quadratures?.get(variable)) || (space.dataQuadrature ?? tanhSinhQuadrature)
  const axes = findAll(operand, 'unknown').flatMap(({ args, variables }) =>
    variables.filter((_, slot) => equal(args[slot], sym(variable))),
  )
  const size = Math.max(0, ...space.unknowns.flatMap(({ bases }) => bases.map((basis) => basis.size)))
  return space.quadratures?.get(axes[0] ?? variable) ?? gaussQuadrature(Math.min(size + SPARE_POINTS, MOST_POINTS))
}

const BYTES_PER_TERM = 60

/** At each point, the weighted sum of the operand over the values that its rule gives to `variable`. */
function sumSampler(operand: Node, variable: string, rules: Rules, lowering: Lowering): Sampler {
  const inner = lowering.shared(operand)
  return (points) => {
    const rule = rules(points)
    const expected = estimatedTerms(rule, points.count)
    checkMemory(BYTES_PER_TERM * expected, 'the quadrature points', 'lower n')
    // Each term is its place, its weight and its side.
    let [terms, count] = [new Float64Array(3 * Math.ceil(1.1 * expected + 256)), 0]
    const visit: Visit = (s, weight, side) => {
      if (3 * count === terms.length) terms = doubled(terms)
      terms[3 * count] = s
      terms[3 * count + 1] = weight
      terms[3 * count++ + 2] = side
    }
    const starts = new Int32Array(points.count + 1)
    for (let i = 0; i < points.count; i++) {
      rule(i, visit)
      starts[i + 1] = count
    }
    const [parents, weights] = [new Int32Array(count), new Float64Array(count)]
    const column = { values: new Float64Array(count), sides: new Int8Array(count) }
    for (let i = 0; i < points.count; i++) parents.fill(i, starts[i], starts[i + 1])
    for (let k = 0; k < count; k++) {
      column.values[k] = terms[3 * k]
      weights[k] = terms[3 * k + 1]
      column.sides[k] = terms[3 * k + 2]
    }
    return summed(inner(withColumn(select(points, parents), variable, column)), starts, weights)
  }
}

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const longer = new Float64Array(2 * values.length)
  longer.set(values)
  return longer
}

const TRIAL_POINTS = 16

function estimatedTerms(rule: ReturnType<Rules>, count: number): number {
  if (count < 10 * TRIAL_POINTS) return 0
  let terms = 0
  for (let k = 0.5; k < TRIAL_POINTS; k++) rule(Math.floor((k * count) / TRIAL_POINTS), () => terms++)
  return (terms * count) / TRIAL_POINTS
}
