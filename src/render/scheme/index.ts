/** From a plan to all that `scheme` tells of it. */
import { type Accuracy, accuracyOf } from '../../analysis/scheme/accuracy.js'
import { frozen, highestOf, isSymbolic, type Order, presumedOf } from '../../analysis/scheme/orders.js'
import { type Stability, stabilityOf } from '../../analysis/scheme/stability.js'
import type { Plan, StepPlan } from '../../engines/plan.js'
import { num, sub } from '../../expr/arithmetic.js'
import type { Node } from '../../expr/node.js'
import { distinct } from '../../expr/node-map.js'
import { dependsOn } from '../../expr/search.js'
import type { Problem } from '../../problem/problem.js'
import { typicalValue } from '../../problem/symbolic-orders.js'
import { listed, Notation, plainName } from './notation.js'
import { type Block, formulas, type Line, type Section } from './page.js'
import { modelBindings, orderSection, stabilitySection } from './properties.js'
import { stepSections } from './step.js'

export interface Description {
  readonly sections: readonly Section[]
  readonly accuracy?: Accuracy
  readonly stability?: Stability
  readonly assumptions: readonly Node[]
  readonly warnings: readonly string[]
}

export function describePlan(plan: Plan, problem: Problem): Description {
  return describeSteps(plan, problem, new Notation(problem))
}

function describeSteps(plan: StepPlan, problem: Problem, notation: Notation): Description {
  const { family, formula, steps, warnings = [] } = plan
  const { variable, terms, components, typical } = formula.form
  const orders = terms.map((term) => frozen(term, variable))
  const top = highestOf(components.map(({ highest }) => orders[highest]))
  const integrals = (): Order[] =>
    formula.memories.map(({ rule: { order } }) => ({ order, height: typicalValue(order, typical) }))
  const accuracy = accuracyOf(family, family.name === 'adams' ? integrals() : orders)
  const exact = top.height > 0 ? stabilityOf(family, top) : undefined
  const { exactLimit: _, ...stability } = exact ?? { stable: 'outside', boundary: [] }
  const assumptions = distinct([
    ...problem.assumptions.map(({ comparison }) => comparison),
    ...components.flatMap((_, k) => presumedOf(orders.filter((_, j) => terms[j].component === k))),
  ])
  const model = modelBindings(problem, family, top, notation)
  const varies = terms.some(({ order }) => dependsOn(order, variable))
  const nodes = [
    formulas(timeNodes(problem, steps, notation)),
    ...assumed(assumptions, notation),
    ...(varies ? [notation.prose('The order and the stability are those at the largest order, $a$.', model)] : []),
  ]
  return {
    sections: [
      { title: 'Nodes', blocks: nodes },
      ...stepSections(formula, family, notation),
      orderSection(family, accuracy, model, notation),
      ...(exact ? [stabilitySection(family, exact, model, notation)] : []),
    ],
    accuracy,
    stability: exact && stability,
    assumptions,
    // Starting weights that were chosen at a typical order say nothing of the others.
    warnings: orders.some(isSymbolic) ? [] : warnings,
  }
}

function timeNodes({ variables, time }: Problem, steps: number | undefined, notation: Notation): Line {
  const [{ name, from, to }] = variables.filter((variable) => variable.name === (time ?? variables[0].name))
  const bindings = { t: plainName(name), start: from, length: sub(to ?? from, from), steps: num(steps ?? 1) }
  return notation.line(`t(n) = start+n*h${to && steps ? '; h = length/steps; 0 <= n <= steps' : ''}`, bindings)
}

function assumed(assumptions: readonly Node[], notation: Notation): Block[] {
  const all = listed(assumptions.map((comparison) => notation.show(comparison)))
  return assumptions.length > 0 ? [notation.prose('It is assumed that $all$.', { all })] : []
}
