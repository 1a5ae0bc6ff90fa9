import type { Node } from '../../expr/node.js'
import { isInfinite } from '../../expr/tree/arithmetic.js'
import { isAtGeneralPoint, isRightSided, isUnscaled, terminalOf } from '../../expr/tree/operators.js'
import { dependsOn, findAll, holdsUnknown, walk } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { type Problem, residualsOf } from '../problem.js'
import { interfacesOf } from './condition-count.js'

/** What can set a problem apart from the plain case, each with the clause by which a method refuses it. */
const CLAUSES = {
  severalVariables: 'it has several variables',
  system: 'it has several unknowns',
  fuzzy: 'it is fuzzy',
  unbounded: 'its domain is infinite',
  periodic: 'its domain is periodic',
  interface: 'it has an interface',
  shift: 'it takes an unknown at another point, as a delay does',
  integral: 'it has an integral term',
  variableOrder: 'its order varies',
  distributedOrder: 'its order is distributed',
  scaled: 'an operator has a scale or a weight',
  terminal: 'an operator has a terminal of its own',
  twoSided: 'it has a right-sided or Riesz operator',
  boundedKernel: 'it has a cf or abc operator',
} as const

export type Feature = keyof typeof CLAUSES

/** Why a method that takes the plain case and the `allowed` features cannot take this problem; undefined if it can. */
export function featureBeyond(problem: Problem, ...allowed: Feature[]): string | undefined {
  const feature = [...featuresOf(problem)].find((candidate) => !allowed.includes(candidate))
  return feature && CLAUSES[feature]
}

export function featuresOf(problem: Problem): Set<Feature> {
  const { variables, unknowns, level, equations, conditions } = problem
  const features = new Set<Feature>()
  if (variables.length > 1) features.add('severalVariables')
  if (unknowns.length > 1) features.add('system')
  if (level) features.add('fuzzy')
  if (variables.some(({ from, to }) => isInfinite(from) || (to && isInfinite(to)))) features.add('unbounded')
  if (variables.some(({ periodic }) => periodic)) features.add('periodic')
  if (variables.some((variable) => interfacesOf(conditions, variable).length > 0)) features.add('interface')
  walk(residualsOf(equations), (node) => {
    if (!holdsUnknown(node)) return false
    for (const feature of featuresOfTerm(node, problem)) features.add(feature)
    // Under an integral, an unknown at the bound variable is no shift.
    return node.kind !== 'integral' || features.has('distributedOrder')
  })
  return features
}

function* featuresOfTerm(node: Node, { variables }: Problem): Generator<Feature> {
  if (node.kind === 'at' || (node.kind === 'unknown' && !isAtGeneralPoint(node))) yield 'shift'
  if (node.kind === 'integral') {
    const isOverOrders = findAll(node, 'fractional').some(({ order }) => dependsOn(order, node.variable))
    yield isOverOrders ? 'distributedOrder' : 'integral'
  }
  if (node.kind !== 'fractional') return
  if (variables.some(({ name }) => dependsOn(node.order, name))) yield 'variableOrder'
  if (!isUnscaled(node)) yield 'scaled'
  if (node.name === 'cf' || node.name === 'abc') yield 'boundedKernel'
  if (node.name === 'riesz' || isRightSided(node.name)) yield 'twoSided'
  const domain = variables.find(({ name }) => name === node.variable)
  const end = isRightSided(node.name) ? domain?.to : domain?.from
  if (end && !equal(terminalOf(node), end) && !(node.name === 'riesz' && domain?.periodic)) yield 'terminal'
}
