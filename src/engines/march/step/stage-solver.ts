import type { Kernel } from '../../../compile/compile.js'
import { jacobian } from '../../../compile/jacobian.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { div, neg, ZERO } from '../../../expr/tree/arithmetic.js'
import { dependsOn, freeSymbols } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { createLu, factorLu, type Lu, solveLu } from '../../../numeric/factor/lu.js'
import type { SteppingForm } from '../form/form.js'
import type { Stage, Unknown } from './formula.js'
import { residualSizes } from './linearisation.js'
import { NewtonStep, type StepSystem } from './newton-step.js'
import type { Registers } from './registers.js'

/** Sets a stage's unknowns from the other registers. */
export interface StageSolver {
  solve(time: number): void
  readonly newton?: NewtonStep
}

export function stageSolver(form: SteppingForm, stage: Stage, registers: Registers): StageSolver {
  const { unknowns } = stage
  const place = registers.view(unknowns[0].symbol, unknowns.length)
  const formulas = explicitFormulas(stage)
  if (formulas) {
    const kernel = registers.compile(formulas)
    return { solve: () => kernel(registers.values, place) }
  }
  place.set(unknowns.map(({ initial }) => initial))
  const newton = new NewtonStep(
    new (unknowns.length === 1 ? ScalarStage : CompiledStage)(form, stage, registers),
    form.variable,
  )
  const x = place.slice()
  return {
    newton,
    solve(time) {
      for (let i = 0; i < x.length; i++) x[i] = place[i]
      newton.solve(x, time)
      for (let i = 0; i < x.length; i++) place[i] = x[i]
    },
  }
}

/** A formula for each unknown, if each equation is linear in one unknown of its own and holds no other. */
export function explicitFormulas({
  unknowns,
  residuals,
}: {
  readonly unknowns: readonly Pick<Unknown, 'symbol'>[]
  readonly residuals: readonly Node[]
}): Node[] | undefined {
  const places = new Map(unknowns.map(({ symbol }, place) => [symbol.name, place]))
  const formulas = new Map<string, Node>()
  for (const residual of residuals) {
    const [name, ...others] = [...freeSymbols(residual)].filter((symbol) => places.has(symbol))
    if (name === undefined || others.length > 0 || formulas.has(name) || !isLinearIn(residual, name)) return undefined
    formulas.set(name, div(neg(substitute(residual, [[name, ZERO]])), differentiate(residual, name)))
  }
  return unknowns.flatMap(({ symbol }) => formulas.get(symbol.name) ?? [])
}

function isLinearIn(node: Node, name: string): boolean {
  if (node.kind === 'symbol' || !dependsOn(node, name)) return true
  if (node.kind === 'sum') return node.terms.every((term) => isLinearIn(term, name))
  const varying = node.kind === 'product' ? node.factors.filter((factor) => dependsOn(factor, name)) : []
  return varying.length === 1 && isLinearIn(varying[0], name)
}

/** A stage as a system for Newton's method, with its symbolic Jacobian. */
class CompiledStage implements StepSystem {
  readonly unknowns: number
  readonly scales: Float64Array
  protected readonly values: Float64Array
  protected readonly place: Float64Array
  private readonly residualKernel: Kernel
  private readonly guessKernel: Kernel
  /** Writes the size of each residual, then the Jacobian's entries, which belong at `cells`. */
  private readonly slopeKernel: Kernel
  private readonly slopes: Float64Array
  private readonly cells: Int32Array
  private readonly lu: Lu

  constructor(form: SteppingForm, stage: Stage, registers: Registers) {
    const { unknowns, residuals } = stage
    const size = unknowns.length
    const slopes = jacobian(
      residuals,
      unknowns.map(({ symbol }) => symbol),
    )
    this.unknowns = size
    this.scales = new Float64Array(size)
    this.values = registers.values
    this.place = registers.view(unknowns[0].symbol, size)
    this.residualKernel = registers.compile(residuals)
    this.guessKernel = registers.compile(unknowns.map(({ symbol, guess }) => guess ?? symbol))
    this.slopeKernel = registers.compile([...residualSizes(form, stage), ...slopes.map(({ slope }) => slope)])
    this.slopes = new Float64Array(size + slopes.length)
    this.cells = Int32Array.from(slopes, ({ row, column }) => row * size + column)
    this.lu = createLu(size)
  }

  residual(x: Float64Array, residual: Float64Array): void {
    for (let i = 0; i < x.length; i++) this.place[i] = x[i]
    this.residualKernel(this.values, residual)
  }

  guess(x: Float64Array): void {
    this.place.set(x)
    this.guessKernel(this.values, x)
  }

  linearize(): boolean {
    const { slopes, cells, lu, scales, unknowns } = this
    this.slopeKernel(this.values, slopes)
    lu.data.fill(0)
    for (let k = 0; k < cells.length; k++) lu.data[cells[k]] = slopes[unknowns + k]
    if (!factorLu(lu)) return false
    for (let i = 0; i < unknowns; i++) scales[i] = slopes[i]
    sizesToScales(lu, scales)
    return true
  }

  solve(b: Float64Array): void {
    solveLu(this.lu, b)
  }
}

/** After a true Newton correction this small, relative to the unknown, the next would be far below round-off. */
const SETTLED = 1e-12
const MOST_POLISHES = 5

/** With one unknown, the slope costs less than the bookkeeping of a Newton's method that keeps its Jacobian. */
class ScalarStage extends CompiledStage {
  /** Writes the residual, its slope and its size. */
  private readonly kernel: Kernel
  private readonly found = new Float64Array(3)

  constructor(form: SteppingForm, stage: Stage, registers: Registers) {
    super(form, stage, registers)
    const [[residual], [{ symbol }]] = [stage.residuals, stage.unknowns]
    this.kernel = registers.compile([residual, differentiate(residual, symbol.name), ...residualSizes(form, stage)])
  }

  polish(x: Float64Array): number {
    const { found, place, scales } = this
    for (let iteration = 1, last = Number.POSITIVE_INFINITY; iteration <= MOST_POLISHES; iteration++) {
      place[0] = x[0]
      this.kernel(this.values, found)
      const correction = found[0] / found[1]
      if (!(Math.abs(correction) < last / 2 && Number.isFinite(found[1] + found[2]))) return 0
      x[0] -= correction
      last = Math.abs(correction)
      scales[0] = found[2] / Math.abs(found[1])
      if (last <= SETTLED * Math.max(Math.abs(x[0]), scales[0])) return iteration
    }
    return 0
  }
}

/** From the size of each residual to that of each unknown: the change in it that would have as much effect. */
export function sizesToScales(factors: Lu, sizes: Float64Array): void {
  solveLu(factors, sizes)
  for (let i = 0; i < sizes.length; i++) sizes[i] = Number.isFinite(sizes[i]) ? Math.abs(sizes[i]) : 0
}
