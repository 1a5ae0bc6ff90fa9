/** From a plan to all that `scheme` tells of it. */

import { type Accuracy, accuracyOf } from '../../analysis/scheme/accuracy.js'
import { frozen, highestOf, isSymbolic, type Order, presumedOf } from '../../analysis/scheme/orders.js'
import { type ExactStability, type Stability, stabilityOf } from '../../analysis/scheme/stability.js'
import { gearGenerating } from '../../derive/weights/generating.js'
import { convolutionWeights, l1Weights, l21SigmaWeights, type WeightSet } from '../../derive/weights/weight-set.js'
import { waveEquations } from '../../engines/grid/schemes/wave-form.js'
import type { Family, GridPlan, Plan, StepPlan } from '../../engines/plan.js'
import type { Node } from '../../expr/node.js'
import { num, sub, TWO } from '../../expr/tree/arithmetic.js'
import { distinct } from '../../expr/tree/node-map.js'
import { dependsOn } from '../../expr/tree/search.js'
import type { Problem } from '../../problem/problem.js'
import { typicalValue } from '../../problem/traits/symbolic-orders.js'
import { showCollocation, showKernels } from './collocation.js'
import { ShownLevel } from './level.js'
import { listed, Notation, plainName } from './notation.js'
import { type Block, formulas, type Line, type Section } from './page.js'
import { modelBindings, orderSection, stabilityBlocks } from './properties.js'
import { stepSections } from './step.js'
import type { ShownSystem } from './system.js'

export interface Description {
  readonly sections: readonly Section[]
  readonly accuracy?: Accuracy
  readonly stability?: Stability
  /** Those of the highest derivative in time, where the scheme is a sum for a derivative of constant order. */
  readonly weights?: WeightSet
  readonly nodes?: ShownSystem['nodes']
  readonly assumptions: readonly Node[]
  readonly warnings: readonly string[]
}

export function describePlan(plan: Plan, problem: Problem): Description {
  const notation = new Notation(problem)
  if (plan.kind === 'collocation' || plan.kind === 'kernel') {
    const system = plan.kind === 'kernel' ? showKernels(plan, problem, notation) : showCollocation(plan, notation)
    return { ...system, assumptions: problem.assumptions.map(({ comparison }) => comparison), warnings: [] }
  }
  return inTime(plan, plan.kind === 'steps' ? ofSteps(plan, notation) : ofGrid(plan, notation), problem, notation)
}

/** What differs between the schemes in time. */
interface Parts {
  readonly time: string
  /** For each unknown, the orders of its terms. */
  readonly orders: readonly (readonly Order[])[]
  /** The orders that settle the accuracy, if not those. */
  readonly ruling?: readonly Order[]
  readonly nodes?: readonly Line[]
  readonly sections: readonly Section[]
  /** What follows the stability on the test equation. */
  readonly spectrum?: readonly Block[]
}

function ofSteps({ family, formula }: StepPlan, notation: Notation): Parts {
  const { variable, terms, components, typical } = formula.form
  const integrals = (): Order[] =>
    formula.memories.map(({ rule: { order } }) => ({ order, height: typicalValue(order, typical) }))
  const used = terms.filter(({ symbol }) => formula.form.equations.some((equation) => dependsOn(equation, symbol.name)))
  return {
    time: variable,
    orders: components.map((_, k) => used.filter(({ component }) => component === k)),
    ruling: family.name === 'adams' ? integrals() : undefined,
    sections: stepSections(formula, family, notation),
  }
}

function ofGrid(plan: GridPlan, notation: Notation): Parts {
  const { form } = plan.mesh
  const level = new ShownLevel(plan, notation)
  const orders = plan.formula.opening
    ? waveEquations(form).map(({ order, alpha }) => [{ order, height: alpha }])
    : form.equations.map(({ terms }) => terms)
  return { time: form.time.name, orders, nodes: level.nodes(), sections: level.sections(), spectrum: level.spectrum() }
}

function inTime(
  { family, steps, warnings = [] }: StepPlan | GridPlan,
  parts: Parts,
  problem: Problem,
  notation: Notation,
): Description {
  const { time, ruling, nodes = [], sections, spectrum = [] } = parts
  const orders = parts.orders.map((own) => own.map((order) => frozen(order, time)))
  const top = highestOf(orders.flat())
  const accuracy = accuracyOf(family, ruling ?? orders.flat())
  const stability = top.height > 0 ? stabilityOf(family, top) : undefined
  const assumptions = distinct([
    ...problem.assumptions.map(({ comparison }) => comparison),
    ...orders.flatMap(presumedOf),
  ])
  const model = modelBindings(problem, family, top, notation)
  const varies = parts.orders.flat().some(({ order }) => dependsOn(order, time))
  const opening = [
    formulas(timeNodes(problem, steps, notation), ...nodes),
    ...assumed(assumptions, notation),
    ...(varies ? [notation.prose('The order and the stability are those at the largest order, $a$.', model)] : []),
  ]
  const stable = stability && [
    { title: 'Stability', blocks: [...stabilityBlocks(family, stability, model, notation), ...spectrum] },
  ]
  return {
    sections: [
      { title: 'Nodes', blocks: opening },
      ...sections,
      orderSection(family, accuracy, model, notation),
      ...(stable ?? []),
    ],
    accuracy,
    weights: top.height > 0 && !varies ? weightsOf(family, top.order) : undefined,
    stability: stability && withoutFormula(stability),
    assumptions,
    // Starting weights that were chosen at a typical order say nothing of the others.
    warnings: orders.flat().some(isSymbolic) ? [] : warnings,
  }
}

const WEIGHT_COUNT = 10

function weightsOf(family: Family, order: Node): WeightSet | undefined {
  if (family.name === 'multistep') return convolutionWeights(family.generating, order, WEIGHT_COUNT)
  if (family.name === 'l1' || family.name === 'explicit') return l1Weights(order, WEIGHT_COUNT)
  if (family.name === 'l2-1sigma') return l21SigmaWeights(order, WEIGHT_COUNT)
  if (family.name === 'wave-l1') return l1Weights(sub(TWO, order), WEIGHT_COUNT)
  return family.name === 'wave-grunwald'
    ? convolutionWeights(gearGenerating(1), sub(TWO, order), WEIGHT_COUNT)
    : undefined
}

const withoutFormula = ({ exactLimit: _, ...stability }: ExactStability): Stability => stability

function timeNodes({ variables, time }: Problem, steps: number | undefined, notation: Notation): Line {
  const [{ name, from, to }] = variables.filter((variable) => variable.name === (time ?? variables[0].name))
  const bindings = { t: plainName(name), start: from, length: sub(to ?? from, from), steps: num(steps ?? 1) }
  return notation.line(`t(n) = start+n*h${to && steps ? '; h = length/steps; 0 <= n <= steps' : ''}`, bindings)
}

function assumed(assumptions: readonly Node[], notation: Notation): Block[] {
  const all = listed(assumptions.map((comparison) => notation.show(comparison)))
  return assumptions.length > 0 ? [notation.prose('It is assumed that $all$.', { all })] : []
}
