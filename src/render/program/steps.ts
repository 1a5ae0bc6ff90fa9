/** A `StepFormula` as the outline of a program. Each of its quantities is an array over the nodes. */
import { type ExpressionWriter, literal } from '../../compile/emit/expressions.js'
import { withLibrary } from '../../compile/emit/translate.js'
import { jacobian } from '../../compile/jacobian.js'
import type { Quantity, Stage, StepFormula } from '../../engines/march/step/formula.js'
import { explicitFormulas } from '../../engines/march/step/stage-solver.js'
import type { StepPlan } from '../../engines/plan.js'
import type { Node } from '../../expr/node.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { libraryFor } from './library.js'
import { matrixStorage } from './newton.js'
import {
  block,
  checkFinite,
  FILL_TIMES,
  firstPrinted,
  paragraphs,
  printHeader,
  safeNames,
  timeConstants,
} from './outline.js'
import { coupledSteps, type RuleCode, ruleCode } from './rules.js'

export function stepsOutline({ formula, steps }: StepPlan, writer: ExpressionWriter): string {
  const { form } = formula
  const program = new StepProgram(formula, writer)
  const functions = paragraphs(program.functions())
  const body = withLibrary(libraryFor(formula.memories.map(({ rule }) => rule)), functions)
  const { coupled } = program
  const size = coupled > 0 ? `${form.components.length} * COUPLED` : String(form.components.length)
  return paragraphs([
    [...timeConstants(steps, evaluate(form.from), form.to), ...program.arrays()],
    coupled > 0 ? ['# The steps that the starting weights couple.', `const int COUPLED = ${coupled}`] : [],
    program.rules.flatMap(({ arrays }) => arrays),
    /\beliminate\(/.test(body) ? matrixStorage(size) : [],
    [body],
  ])
}

class StepProgram {
  readonly rules: readonly RuleCode[]
  readonly coupled: number
  private readonly formula: StepFormula
  private readonly writer: ExpressionWriter
  private readonly names: readonly string[]
  /** The array and the index of each symbol. */
  private readonly places = new Map<string, readonly [string, string]>()
  /** The functions that Newton's method calls. */
  private readonly systems: string[][] = []

  constructor(formula: StepFormula, writer: ExpressionWriter) {
    const { form, time, opening, stages, carried, memories } = formula
    this.formula = formula
    this.writer = writer
    this.names = safeNames(form.components.map(({ name }, k) => (k < form.unknowns ? name : `operand${k}`)))
    this.rules = memories.map(({ rule }, k) => ruleCode(rule, k, writer))
    this.coupled = coupledSteps(memories.map(({ rule }) => rule))
    this.places.set(time.name, ['t', 'n'])
    for (const { symbol, quantity } of carried) this.places.set(symbol.name, [this.arrayOf(quantity), 'n - 1'])
    for (const { symbol, quantity } of opening?.unknowns ?? [])
      this.places.set(symbol.name, [this.arrayOf(quantity), 'n'])
    for (const stage of stages)
      for (const { symbol, quantity } of stage.unknowns)
        this.places.set(symbol.name, [`${stage === stages.at(-1) ? '' : 'trial_'}${this.arrayOf(quantity)}`, 'n'])
    for (const [k, { lead }] of memories.entries()) this.places.set(lead.name, [`lead${k + 1}`, 'n'])
    for (const [k, { past }] of memories.flatMap(({ columns }) => columns).entries())
      this.places.set(past.name, [`past${k + 1}`, 'n'])
  }

  arrays(): string[] {
    const names = new Set([...this.places.values()].map(([array]) => array))
    return [...names].filter((name) => name !== 't').map((name) => `array ${name}[STEPS + 1]`)
  }

  functions(): string[][] {
    const { form, stages, carried, memories } = this.formula
    const isCoupled = this.coupled > 0
    const solved = stages.flatMap((stage, k) =>
      this.solve(stage, stage === stages.at(-1) ? 'equations' : `stage${k + 1}`),
    )
    const handed = carried
      .map(({ quantity, next }) => [`${this.arrayOf(quantity)}[n] =`, next] as const)
      .filter(([start, next]) => next.kind !== 'symbol' || start !== `${this.codeOf(next.name)} =`)
    const values = form.components.slice(0, form.unknowns).map((_, component) => `${this.arrayOf({ component })}[n]`)
    const step = ['remember(n)', ...solved].slice(memories.length > 0 ? 0 : 1)
    const run = block(
      'def run()',
      ...FILL_TIMES,
      ...this.rules.flatMap(({ prepare }) => prepare),
      'begin(0)',
      printHeader([form.variable, ...form.components.slice(0, form.unknowns).map(({ name }) => name)]),
      ...block(
        `for n in ${firstPrinted(form.components.slice(0, form.unknowns).map(({ initial }) => initial))} .. STEPS + 1`,
        ...block(`if n > ${isCoupled ? 'COUPLED' : 0}`, 'step(n)'),
        ...(handed.length > 0 ? block('if n > 0', ...this.write(handed)) : []),
        ...checkFinite(values),
        `print t[n]; ${values.join('; ')}`,
      ),
    )
    const begin = this.begin()
    return [this.remember(), ...this.systems, block('def step(int n)', ...step), begin, run]
  }

  private remember(): string[] {
    const sums = this.formula.memories.flatMap(({ lead }, k) => [
      ...this.rules[k].weigh,
      `${this.codeOf(lead.name)} = ${this.rules[k].row}[n]`,
      ...this.sums(k, 'n'),
    ])
    const comment = '# At step n, an operator is lead times the newest value of its operand, plus past.'
    return sums.length > 0 ? [comment, ...block('def remember(int n)', ...sums)] : []
  }

  private sums(group: number, count: string): string[] {
    const { formula, rules } = this
    return formula.memories[group].columns.map(
      ({ past, operand }) =>
        `${this.codeOf(past.name)} = dot(${rules[group].row}, ${this.arrayOf(formula.quantityOf(operand))}, ${count})`,
    )
  }

  /** The initial values, and the steps that the starting weights couple. */
  private begin(): string[] {
    const { opening, carried } = this.formula
    const initial = carried
      .filter(({ quantity, initial }) => quantity.component !== undefined && initial.kind !== 'symbol')
      .map(({ quantity, initial }) => [`${this.arrayOf(quantity)}[n] =`, initial] as const)
    return block(
      'def begin(int n)',
      ...this.write(initial),
      ...(opening ? this.solve(opening, 'opening') : []),
      ...(this.coupled > 0 ? this.solveCoupled() : []),
    )
  }

  /** The statements that solve a stage: its formulas if it has them, and else Newton's method on the system `name`. */
  private solve(stage: Stage, name: string): string[] {
    const { unknowns, residuals } = stage
    const codes = unknowns.map(({ symbol }) => this.codeOf(symbol.name))
    const formulas = explicitFormulas(stage)
    if (formulas) return this.write(formulas.map((formula, k) => [`${codes[k]} =`, formula]))
    const slopes = jacobian(
      residuals,
      unknowns.map(({ symbol }) => symbol),
    )
    const entries = [
      ...residuals.map((residual, row) => [`R[${row}] =`, residual] as const),
      ...slopes.map(({ row, column, slope }) => [`J[at(${row}, ${column})] =`, slope] as const),
    ]
    this.systems.push(
      block(`def ${name}(int n)`, ...codes.map((code, k) => `${code} = x[${k}]`), ...this.write(entries)),
    )
    const guesses = unknowns.flatMap(({ guess, quantity, initial }, k) => {
      if (stage === this.formula.opening) return `x[${k}] = ${literal(initial)}`
      return guess ? this.write([[`x[${k}] =`, guess]]) : `x[${k}] = ${this.arrayOf(quantity)}[n - 1]`
    })
    return [...guesses, `newton(${name}, ${unknowns.length}, n)`]
  }

  /** As in `solveCoupledStart`, the whole of each operator is in its past. */
  private solveCoupled(): string[] {
    const { formula, rules } = this
    const [{ unknowns, residuals }] = formula.stages
    const place = (node: string, k: number): string =>
      unknowns.length === 1 ? `${node} - 1` : `${unknowns.length} * (${node} - 1) + ${k}`
    const pasts = formula.memories.flatMap(({ columns }, group) => columns.map((column) => ({ ...column, group })))
    const direct = jacobian(
      residuals,
      unknowns.map(({ symbol }) => symbol),
    )
    const through = jacobian(
      residuals,
      pasts.map(({ past }) => past),
    )
    const entries = [
      ...residuals.map((residual, row) => [`R[${place('n', row)}] =`, residual] as const),
      ...direct.map(
        ({ row, column, slope }) => [`J[at(${place('n', row)}, ${place('n', column)})] +=`, slope] as const,
      ),
      ...through.map(({ slope }, k) => [`real slope${k + 1} =`, slope] as const),
    ]
    const spread = through.map(({ row, column }, k) => {
      const { operand, group } = pasts[column]
      const source = formula.quantityOf(operand).component ?? 0
      return `J[at(${place('n', row)}, ${place('j', source)})] += slope${k + 1} * ${rules[group].row}[j]`
    })
    const overSteps = (...body: string[]): string[] => block('for n in 1 .. last + 1', ...body)
    this.systems.push([
      '# The first steps as one system, since the starting weights reach ahead.',
      ...block(
        'def first_steps(int last)',
        ...overSteps(...unknowns.map(({ symbol }, k) => `${this.codeOf(symbol.name)} = x[${place('n', k)}]`)),
        ...overSteps(
          ...rules.flatMap(({ weigh }, group) => [...weigh, ...this.sums(group, 'last + 1')]),
          ...this.write(entries),
          ...(spread.length > 0 ? block('for j in 1 .. last + 1', ...spread) : []),
        ),
      ),
    ])
    const guesses = unknowns.map(({ initial }, k) => `x[${place('j', k)}] = ${literal(initial)}`)
    return [...block('for j in 1 .. COUPLED + 1', ...guesses), 'newton(first_steps, SIZE, COUPLED)']
  }

  private write(statements: readonly (readonly [string, Node])[]): string[] {
    return this.writer.statements(statements, (name) => this.codeOf(name))
  }

  private codeOf(symbol: string): string {
    const place = this.places.get(symbol)
    return place ? `${place[0]}[${place[1]}]` : 'h'
  }

  private arrayOf({ component, letter }: Quantity): string {
    if (component === undefined) return 't'
    return letter ? `${letter}_of_${this.names[component]}` : `${this.names[component]}_at`
  }
}
