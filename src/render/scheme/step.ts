/** A `StepFormula` in the problem's own names. */

import type { Generating } from '../../derive/weights/generating.js'
import { knownPart } from '../../engines/march/form/powers.js'
import type { Quantity, Stage, StepFormula } from '../../engines/march/step/formula.js'
import { explicitFormulas } from '../../engines/march/step/stage-solver.js'
import type { Family } from '../../engines/plan.js'
import type { Node, SymbolNode } from '../../expr/node.js'
import { add, isZero, mul, sub, sym, termsOf, ZERO } from '../../expr/tree/arithmetic.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { replace } from '../../expr/tree/rebuild.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import { typicalValue } from '../../problem/traits/symbolic-orders.js'
import type { Formula } from '../formula.js'
import { type Named, totalSlopes, writtenIn } from './named.js'
import { accented, listed, type Notation, numbered, plainName, subscripted } from './notation.js'
import { type Block, fitsLine, formulas, type Line, type Section } from './page.js'
import { type ShownRule, showRules } from './rules.js'
import { derivativeForm } from './weights.js'

const INTEGRATED =
  'The highest derivative $phi$ of each unknown is solved for. All else is the part that the initial data give, plus a fractional integral of $phi$.'
const MOTION =
  'Here $a$ is the acceleration, and $v$ and $q$ are the displacement and the velocity less the parts that the initial data give. A fractional term is a Gear sum over $v$, or over $q$ if its order is above 1.'

const INTRODUCTIONS: Partial<Record<Family['name'], string>> = {
  multistep: `${INTEGRATED} Each integral takes the convolution quadrature of Lubich.`,
  adams: `${INTEGRATED} The rectangle rule predicts, which a tilde marks, and the trapezoidal rule corrects.`,
  l1: 'Each derivative takes the L1 formula, and the equations hold at the new node.',
  'l2-1sigma':
    "Each derivative takes Alikhanov's formula, and the equations hold within the step, which a tilde marks.",
  explicit: 'Each derivative takes the L1 formula at the new node, and all else is taken at the old one.',
  newmark: `${MOTION} Newmark's rule averages the old and the new acceleration.`,
  heun: `${MOTION} A tilde marks the trial stage.`,
  'heun-published': `${MOTION} A tilde marks the trial stage.`,
}

const IMPLICIT: readonly Family['name'][] = ['multistep', 'l1', 'l2-1sigma', 'newmark']

export function stepSections(formula: StepFormula, family: Family, notation: Notation): Section[] {
  const step = new ShownStep(formula, notation)
  const isImplicit = IMPLICIT.includes(family.name)
  const [start, histories] = [step.start(), step.histories()]
  const isCoupled = formula.memories.some(({ rule }) => rule.kind === 'lubich' && rule.fit)
  const coupled = 'The starting weights reach ahead, so the steps that they cover are solved as one system.'
  const blocks = [
    notation.prose(INTRODUCTIONS[family.name] ?? ''),
    ...step.auxiliaries(),
    ...formula.stages.flatMap((stage) => step.stage(stage, isImplicit)),
    ...step.handedOn(),
    ...(histories.length > 0 ? [notation.prose('The past enters through'), formulas(...histories)] : []),
    ...(isCoupled ? [notation.prose(coupled)] : []),
  ]
  const sections = [
    { title: 'Step', blocks },
    { title: 'Start', blocks: start },
    { title: 'Weights', blocks: step.rules.flatMap(({ weights }) => weights) },
    { title: 'Derivative form', blocks: family.name === 'multistep' ? step.derivativeForms(family.generating) : [] },
  ]
  return sections.filter((section) => section.blocks.length > 0)
}

class ShownStep {
  readonly rules: readonly ShownRule[]
  private readonly formula: StepFormula
  private readonly notation: Notation
  /** What is shown for each symbol of the formula. */
  private readonly shown = new Map<string, Node>()
  /** The values that are handed on and have a name of their own. */
  private readonly handed = new NodeMap<SymbolNode>()
  private readonly columns: { readonly rule: ShownRule; readonly H: Formula; readonly x: Formula }[] = []

  constructor(formula: StepFormula, notation: Notation) {
    const { form, time, h, opening, stages, carried, memories } = formula
    this.formula = formula
    this.notation = notation
    this.rules = showRules(
      memories.map(({ rule }) => rule),
      form.variable,
      notation,
    )
    this.shown.set(h.name, notation.h).set(time.name, this.entry({}, 'n'))
    for (const { symbol, quantity } of carried) this.shown.set(symbol.name, this.entry(quantity, 'n-1'))
    for (const { symbol, quantity } of opening?.unknowns ?? []) this.shown.set(symbol.name, this.entry(quantity, '0'))
    for (const stage of stages)
      for (const { symbol, quantity } of stage.unknowns)
        this.shown.set(symbol.name, this.entry(quantity, 'n', stage !== stages.at(-1)))
    for (const { quantity, next } of carried)
      if (quantity.letter && next.kind !== 'symbol') this.handed.set(next, this.entry(quantity, 'n'))

    const count = memories.reduce((total, { columns }) => total + columns.length, 0)
    for (const [k, { lead, columns }] of memories.entries()) {
      const rule = this.rules[k]
      this.shown.set(lead.name, rule.onDifferences ? ZERO : rule.lead)
      for (const { past, operand } of columns) {
        const quantity = formula.quantityOf(operand)
        const H = numbered(notation.letter('H'), this.columns.length, count)
        const rise = mul(rule.lead, sub(this.entry(quantity, 'n'), this.entry(quantity, 'n-1')))
        this.shown.set(past.name, add(notation.entry(H, 'n'), rule.onDifferences ? rise : ZERO))
        this.columns.push({ rule, H, x: this.nameOf(quantity) })
      }
    }
  }

  /** An expression under an operator has an equation of its own. */
  auxiliaries(): Block[] {
    const { components, unknowns, terms } = this.formula.form
    return components.slice(unknowns).map(({ plain }, k) =>
      this.notation.prose('Write $name = meaning$.', {
        name: this.nameOf({ component: unknowns + k }),
        meaning: terms[plain].source,
      }),
    )
  }

  /** The same scheme as papers on the Gear formulas write it. */
  derivativeForms(generating: Generating): Block[] {
    const { notation, formula } = this
    const { terms, components, variable } = formula.form
    const derived = [...components.entries()].filter(([, { highest }]) => terms[highest].height > 0)
    const blocks = derived.flatMap(([component, { plain, highest }], k) => {
      const known = substitute(knownPart(formula.form, terms[plain]), [[variable, this.entry({}, 'j')]])
      const bindings = {
        phi: this.nameOf({ component, letter: 'phi' }),
        rest: sub(this.entry({ component }, 'j'), known),
      }
      return derivativeForm(
        generating,
        terms[highest].order,
        numbered(notation.letter('omega'), k, derived.length),
        bindings,
        notation,
      )
    })
    return blocks.length > 0 ? [notation.prose('But for the starting weights, the same scheme is'), ...blocks] : []
  }

  histories(): Line[] {
    return this.columns.map(({ rule, H, x }) => rule.history(H, x))
  }

  /** The new values that the last stage has not named. */
  handedOn(): Block[] {
    const { form, stages, carried } = this.formula
    const named = this.namedIn(stages[stages.length - 1]).map(({ name }) => name)
    const lines = carried.flatMap(({ quantity, next }, k) => {
      const name = this.entry(quantity, 'n')
      const isShown = named.includes(name) || equal(name, this.shownOf(next)) || k >= form.components.length
      return isShown ? [] : [this.equality(name, this.shownOf(next))]
    })
    return lines.length > 0 ? [formulas(...lines)] : []
  }

  start(): Block[] {
    const { form, opening, carried } = this.formula
    const given = carried.filter(
      ({ initial }, k) =>
        (k >= form.components.length || form.components[k].initial) &&
        !opening?.unknowns.some(({ symbol }) => equal(symbol, initial)),
    )
    const lines = given
      .filter(({ quantity }) => quantity.component !== undefined)
      .map(({ quantity, initial }) => this.equality(this.entry(quantity, '0'), initial))
    if (opening) {
      const vanished = (node: Node): Node | undefined =>
        node.kind === 'power' && isZero(node.base) && typicalValue(node.exponent, form.typical) > 0 ? ZERO : undefined
      const atStart = (node: Node): Node =>
        this.shownOf(replace(substitute(node, [[form.variable, form.from]]), vanished))
      const residuals = opening.residuals.map(atStart)
      const solved = this.solved(opening, residuals, '0')
      lines.push(...(solved ?? residuals.map((residual) => this.equality(ZERO, residual))))
    }
    return lines.length > 0 ? [formulas(...lines)] : []
  }

  /** The values that a stage takes; then its equations, solved if they are linear. */
  stage(stage: Stage, isImplicit: boolean): Block[] {
    const { notation } = this
    const unknowns = stage.unknowns.map(({ symbol }) => this.shownOf(symbol) as SymbolNode)
    const handed = [...this.handedIn(stage)].map(([next, name]) => ({ name, value: this.shownOf(next) }))
    const terms = this.namedIn(stage)
    const named = [...handed, ...terms]
    const names = new Map(terms.map(({ term, name }) => [term, name]))
    const residuals = this.formula.form.equations.map((equation, row) =>
      substitute(
        equation,
        [...stage.points[row]].map(([term, value]) => [term, names.get(term) ?? this.shownIn(stage, value)]),
      ),
    )
    const definitions = named.map(({ name, value }) => this.equality(name, value))
    const solved = this.solved(stage, writtenIn(unknowns, residuals, named), 'n')
    if (solved && !isImplicit) return [formulas(...definitions, ...solved)]

    const slopes = totalSlopes(residuals, unknowns, named).map(({ row, column, slope }) =>
      notation.line(residuals.length > 1 ? `J(${row + 1},${column + 1}) = slope` : 'J = slope', { slope }),
    )
    const system = residuals.map((residual, row) =>
      notation.line(`${residuals.length > 1 ? `R(${row + 1})` : 'R'} = residual = 0`, { residual }),
    )
    const x = listed(unknowns.map((unknown) => notation.show(unknown)))
    const solution = solved?.every(fitsLine)
      ? [notation.prose('It is linear, with the solution'), formulas(...solved)]
      : [notation.prose(`Newton's method adds $-J^(-1)*R$ to $x$ ${solved ? 'once' : 'until it settles'}.`, { x })]
    return [
      notation.prose('The residual $R$ and its Jacobian $J$, as functions of $x$, follow from', { x }),
      formulas(...definitions, ...system, ...slopes),
      ...solution,
    ]
  }

  /** An unknown that the memories take by its differences is written as its old value plus a change. */
  private solved({ unknowns }: Stage, residuals: readonly Node[], index: string): Line[] | undefined {
    const changes = unknowns.map((unknown, k) => ({
      ...unknown,
      name: this.shownOf(unknown.symbol) as SymbolNode,
      base: unknown.quantity.letter || index === '0' ? ZERO : this.entry(unknown.quantity, 'n-1'),
      symbol: sym(`change#${k}`),
    }))
    const values = new Map(changes.map(({ name, base, symbol }) => [name.name, add(base, symbol)]))
    const found = explicitFormulas({ unknowns: changes, residuals: residuals.map((one) => substitute(one, values)) })
    return found?.map((change, k) => this.equality(changes[k].name, add(changes[k].base, change)))
  }

  /** The components whose values in a stage are more than a symbol, if all its equations take the same. */
  private namedIn(stage: Stage): (Named & { readonly term: string })[] {
    const { form, carried, stages } = this.formula
    const [point, ...others] = stage.points
    if (others.some((other) => other !== point)) return []
    return form.components.flatMap(({ plain }, component) => {
      const term = form.terms[plain].symbol.name
      const value = point.get(term)
      if (value === undefined || stage.unknowns.some(({ symbol }) => equal(symbol, value))) return []
      if (equal(value, carried[component].symbol)) return []
      const isTrial = stage !== stages.at(-1) || !equal(value, carried[component].next)
      return [{ term, name: this.entry({ component }, 'n', isTrial), value: this.shownIn(stage, value) }]
    })
  }

  private handedIn(stage: Stage): NodeMap<SymbolNode> {
    return stage === this.formula.stages.at(-1) ? this.handed : new NodeMap()
  }

  private shownOf(node: Node): Node {
    return substitute(node, this.shown)
  }

  /** With the values that are handed on by name, even where a longer sum has taken in their terms. */
  private shownIn(stage: Stage, root: Node): Node {
    const byName = (node: Node): Node | undefined => {
      const holds = (next: Node): boolean =>
        termsOf(next).every((term) => termsOf(node).some((own) => equal(own, term)))
      const [found] = [...this.handedIn(stage)].filter(([next]) => holds(next))
      return found && add(sub(node, found[0]), found[1])
    }
    return this.shownOf(replace(root, byName))
  }

  private equality(left: Node, right: Node): Line {
    return this.notation.line('left = right', { left, right })
  }

  private nameOf({ component, letter }: Quantity): Formula {
    const { variable, components, unknowns } = this.formula.form
    if (component === undefined) return plainName(variable)
    const own =
      component < unknowns
        ? plainName(components[component].name)
        : numbered(this.notation.letter('psi'), component - unknowns, components.length - unknowns)
    if (letter === undefined) return own
    return components.length > 1 ? subscripted(this.notation.letter(letter), own) : this.notation.letter(letter)
  }

  private entry(quantity: Quantity, index: string, isTrial = false): SymbolNode {
    const name = this.nameOf(quantity)
    return this.notation.entry(isTrial ? accented(name, 'tilde') : name, index)
  }
}
