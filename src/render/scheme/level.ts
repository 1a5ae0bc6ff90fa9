/** A step on a grid, in the problem's own names. */

import { TIME } from '../../engines/grid/form/form.js'
import { type LevelSum, STEP } from '../../engines/grid/level-formula.js'
import type { Mesh } from '../../engines/grid/mesh.js'
import { along, mapReads, read, readsIn, slopesOf, unknownField } from '../../engines/grid/passes/reads.js'
import { OLD_TIME, olderField, oldField, startField } from '../../engines/grid/passes/time-levels.js'
import { explicitFormulas } from '../../engines/march/step/stage-solver.js'
import type { GridPlan } from '../../engines/plan.js'
import { Assumptions, less } from '../../expr/algebra/assumptions.js'
import type { Node, SymbolNode } from '../../expr/node.js'
import { add, mul, neg, num, sub, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { distinct } from '../../expr/tree/node-map.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import type { Formula } from '../formula.js'
import { type Named, totalSlopes } from './named.js'
import { listed, type Notation, numbered, plainName, subscripted } from './notation.js'
import { type Block, formulas, type Line, type Section } from './page.js'
import { type ShownRule, showRules } from './rules.js'

/** The index along each axis. The sums in time have taken j. */
const INDICES = ['i', 'l', 'm', 'r']

const LEVELS = [
  [unknownField, 'n'],
  [oldField, 'n-1'],
  [olderField, 'n-2'],
  [startField, '0'],
] as const

export class ShownLevel {
  private readonly plan: GridPlan
  private readonly mesh: Mesh
  private readonly notation: Notation
  private readonly rules: readonly ShownRule[]
  private readonly spacings: readonly SymbolNode[]

  constructor(plan: GridPlan, notation: Notation) {
    const { axes, time } = plan.mesh.form
    this.plan = plan
    this.mesh = plan.mesh
    this.notation = notation
    this.rules = showRules(
      plan.formula.sums.map(({ rule }) => rule),
      time.name,
      notation,
    )
    this.spacings = axes.map(({ name }) =>
      notation.symbol({ text: `d${name}`, latex: `\\Delta ${plainName(name).latex}` }, 1),
    )
  }

  nodes(): Line[] {
    const { axes, problem } = this.mesh.form
    return axes.flatMap(({ name }, axis) =>
      problem.variables
        .filter((variable) => variable.name === name)
        .map(({ from, to = from }) => {
          const [count, length] = [num(this.mesh.intervals[axis]), sub(to, from)]
          const bindings = { x: plainName(name), i: this.notation.letter(INDICES[axis]), dx: this.spacings[axis] }
          const last = num(this.mesh.lattice.shape[axis] - 1)
          const template = 'x(i) = start+i*dx; dx = length/count; 0 <= i <= last'
          return this.notation.line(template, { ...bindings, start: from, count, length, last })
        }),
    )
  }

  sections(): Section[] {
    const { notation, rules } = this
    const { sums, residuals, opening } = this.plan.formula
    const operands = sums.flatMap((sum, k) => (this.isPlain(sum) ? [] : this.operandOf(sum, k)))
    const histories = sums.map((sum, k) => rules[k].history(this.memoryOf(k), this.operandName(sum, k)))
    const step = [
      notation.prose('Each derivative in space is a central difference of second order.'),
      ...this.step(residuals, operands),
      ...(sums.length > 0 ? [notation.prose('The past enters through'), formulas(...histories)] : []),
    ]
    const initial = this.mesh.form.initial.flatMap(([value], k) =>
      value ? this.equality(this.shown(read(startField(k))), this.shown(value)) : [],
    )
    const first = opening && [notation.prose('The first step is'), ...this.step(opening, [], '; n = 1')]
    const sections = [
      { title: 'Step', blocks: step },
      { title: 'Edges', blocks: this.edges() },
      { title: 'Start', blocks: [formulas(...initial), ...(first ?? [])] },
      { title: 'Weights', blocks: rules.flatMap(({ weights }) => weights) },
    ]
    return sections.filter(({ blocks }) => blocks.length > 0)
  }

  /** Gershgorin's bound on the λ of the test equation, for one equation with one operator in time. */
  spectrum(): Block[] {
    const { rate } = this.plan
    if (!rate) return []
    const stated = this.mesh.form.problem.assumptions.map(({ comparison }) => comparison)
    const known = new Assumptions([...stated, ...this.spacings.map((spacing) => less(ZERO, spacing))])
    const size = (slope: Node): Node => (known.sign(slope) > 0 ? slope : call('abs', slope))
    const parts = slopesOf(rate).map(({ offset, slope }) =>
      (offset.every((by) => by === 0) ? neg : size)(this.shown(slope)),
    )
    const bound = add(...parts)
    return [
      this.notation.prose("Away from the edges, Gershgorin's theorem gives"),
      formulas(this.notation.line('-lambda <= bound', { bound })),
    ]
  }

  private step(given: readonly Node[], operands: readonly Named[], when = ''): Block[] {
    const { notation, rules } = this
    const { sums } = this.plan.formula
    const values = sums.map((sum, k): [string, Node] => {
      const [newest, old] = ['n', 'n-1'].map((index) => notation.entry(this.operandName(sum, k), index))
      const lead = mul(rules[k].lead, rules[k].onDifferences ? sub(newest, old) : newest)
      return [sum.symbol.name, add(lead, notation.entry(this.memoryOf(k), 'n'))]
    })
    const residuals = given.map((residual) => substitute(this.shown(residual), values))
    const definitions = operands.map(({ name, value }) => this.equality(name, value))
    if (this.plan.isExplicit) return [formulas(...this.updates(residuals, when), ...definitions)]

    const reads = [...given, ...sums.map(({ operand }) => operand)].flatMap(readsIn)
    const isNew = (field: string): boolean => given.some((_, k) => field === unknownField(k))
    const unknowns = distinct(
      reads.filter(({ field }) => isNew(field)).map(({ name }) => this.shown(sym(name))),
    ) as SymbolNode[]
    const names = given.map((_, k) => numbered(notation.letter('R'), k, given.length))
    const system = residuals.map((residual, k) => notation.line('R = residual = 0', { R: names[k], residual }))
    const slopes = totalSlopes(residuals, unknowns, operands).map(({ row, column, slope }) => {
      const [top, bottom] = [names[row], notation.show(unknowns[column])]
      const left = { text: `d${top.text}/d${bottom.text}`, latex: `\\partial ${top.latex} / \\partial ${bottom.latex}` }
      return notation.line('left = slope', { left, slope })
    })
    return [
      notation.prose(
        "Newton's method solves for the new level. The residual at a node, and its row of the Jacobian, are",
      ),
      formulas(...definitions, ...system, ...slopes),
    ]
  }

  private updates(residuals: readonly Node[], when: string): Line[] {
    const isWave = this.plan.formula.opening !== undefined
    return residuals.flatMap((residual, k) => {
      const [name, old] = [unknownField, oldField].map((field) => this.shown(read(field(k))) as SymbolNode)
      const [symbol, base] = [sym('change#'), isWave ? ZERO : old]
      const changed = substitute(residual, [[name.name, add(base, symbol)]])
      const solved = explicitFormulas({ unknowns: [{ symbol }], residuals: [changed] })
      return solved ? this.equality(name, add(base, solved[0]), when) : this.equality(ZERO, residual)
    })
  }

  /** Values on a face, and the ghosts beyond it. */
  private edges(): Block[] {
    const { layers, form, intervals } = this.mesh
    const lines = layers.map(({ unknown, axis, side, depth, value }) => {
      const face = { axis, index: side < 0 ? 0 : intervals[axis] }
      return this.equality(
        this.shown(read(unknownField(unknown), along(axis, side * depth)), face),
        this.shown(value, face),
      )
    })
    const periodic = form.axes.flatMap(({ periodic }, axis) =>
      periodic ? this.notation.prose(`The index $${INDICES[axis]}$ is taken modulo ${intervals[axis]}.`) : [],
    )
    return [...(lines.length > 0 ? [formulas(...lines)] : []), ...periodic]
  }

  private isPlain({ operand, unknown }: LevelSum): boolean {
    return equal(operand, read(unknownField(unknown)))
  }

  private operandOf(sum: LevelSum, k: number): Named {
    return { name: this.notation.entry(this.operandName(sum, k), 'n'), value: this.shown(sum.operand) }
  }

  private operandName(sum: LevelSum, k: number): Formula {
    const { notation, mesh, plan } = this
    const name = this.isPlain(sum)
      ? plainName(mesh.form.problem.unknowns[sum.unknown])
      : numbered(notation.letter('F'), k, plan.formula.sums.length)
    return subscripted(name, this.indexOf([]))
  }

  private memoryOf(k: number): Formula {
    return subscripted(numbered(this.notation.letter('H'), k, this.plan.formula.sums.length), this.indexOf([]))
  }

  private indexOf(offset: readonly number[], face?: Face): Formula {
    const indices = this.mesh.form.axes.map((_, axis) => {
      const by = offset[axis] ?? 0
      if (axis === face?.axis) return this.notation.show(num(face.index + by))
      return this.notation.formula(`${INDICES[axis]}${by === 0 ? '' : `${by > 0 ? '+' : ''}${by}`}`)
    })
    return listed(indices, ',')
  }

  private shown(formula: Node, face?: Face): Node {
    const { notation } = this
    const { axes, time, problem } = this.mesh.form
    const inNames = mapReads(formula, ({ field, offset }) => {
      for (const [k, name] of problem.unknowns.entries())
        for (const [fieldOf, index] of LEVELS)
          if (fieldOf(k) === field)
            return notation.entry(subscripted(plainName(name), this.indexOf(offset, face)), index)
      return undefined
    })
    const ofAxes = axes.flatMap(({ name }, axis): [string, Node][] => [
      [name, notation.entry(plainName(name), axis === face?.axis ? String(face.index) : INDICES[axis])],
      [`spacing#${axis}`, this.spacings[axis]],
      [`from#${axis}`, notation.entry(plainName(name), '0')],
    ])
    const [now, before] = ['n', 'n-1'].map((index) => notation.entry(plainName(time.name), index))
    return substitute(inNames, [...ofAxes, [TIME, now], [OLD_TIME, before], [STEP.name, notation.h]])
  }

  private equality(left: Node, right: Node, when = ''): Line {
    return this.notation.line(`left = right${when}`, { left, right })
  }
}

/** A face of the box, by the index of its nodes. */
interface Face {
  readonly axis: number
  readonly index: number
}
