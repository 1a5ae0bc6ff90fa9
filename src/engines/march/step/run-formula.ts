import type { Kernel } from '../../../compile/compile.js'
import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import type { Monitor } from '../../../monitor.js'
import { shortNumber } from '../../../wording.js'
import { march, type Relay, type Stepper } from '../march.js'
import type { Memory } from '../memory/memory.js'
import { createMemories, type MemoryRequest } from '../memory/rule.js'
import { type TimeGrid, timeGrid } from '../time-grid.js'
import { KinkWatch } from '../watch/kinks.js'
import { StabilityWatch, type StepLimit } from '../watch/stability.js'
import { solveCoupledStart } from './coupled-start.js'
import type { StepFormula } from './formula.js'
import { Registers } from './registers.js'
import { type StageSolver, stageSolver } from './stage-solver.js'

/** The memories of a run, and the back end that sums them. */
export interface Memories {
  readonly memories: readonly Memory[]
  readonly backend: string
  readonly relay?: Relay
}

export interface FormulaOptions {
  readonly steps: number
  /** The scheme's order of convergence, where the equations are smooth. */
  readonly order: number
  readonly backend?: string
  readonly monitor: Monitor
  /** Missing for a scheme that is stable at any step. */
  readonly stability?: StepLimit
  /** The method's own sizes, to report with those of the run. */
  readonly stats?: Trajectory['stats']
  /** Stands in for `createMemories`. */
  readonly onDevice?: (requests: readonly MemoryRequest[], grid: TimeGrid) => Memories
}

/** What a run leaves behind. */
export interface Trajectory {
  readonly grid: TimeGrid
  /** The problem's unknowns, node after node. */
  readonly values: Float64Array
  /** The value of a register at the start, or at one of the nodes that starting weights couple. */
  early(symbol: string, node: number): number
  readonly warnings: readonly string[]
  readonly stats: Readonly<Record<string, number | string>>
}

/** Compiles a step, and marches with it over the problem's interval. */
export async function runFormula(formula: StepFormula, options: FormulaOptions): Promise<Trajectory> {
  const { form, memories: groups } = formula
  const grid = timeGrid(evaluate(form.from), form.to, options.steps)
  const requests = groups.map(({ rule, columns }) => ({ rule, width: columns.length }))
  const { memories, backend, relay }: Memories =
    options.onDevice?.(requests, grid) ??
    createMemories(requests, grid, { kept: form.unknowns, backend: options.backend })
  const stepper = new FormulaStepper(formula, memories, grid, options)
  await march(grid, stepper, options.monitor, relay)
  // The result outlives the run, and must not keep its memories alive.
  const { early, registers } = stepper
  const { finding } = stepper.watch
  const newtonIterations = stepper.solvers.reduce((total, { newton }) => total + (newton?.iterations ?? 0), 0)
  return {
    grid,
    values: stepper.solution,
    early: (symbol, node) => early[node][registers.placeOf(symbol)],
    warnings: finding ? [`The result cannot be trusted: ${finding}.`] : (stepper.kinks?.warnings ?? []),
    stats: { steps: grid.steps, ...options.stats, ...(newtonIterations > 0 ? { newtonIterations } : {}), backend },
  }
}

class FormulaStepper implements Stepper {
  readonly terms: readonly { readonly memory: Memory; readonly operand: Float64Array; readonly lead: number }[]
  readonly width: number
  readonly registers: Registers
  readonly solvers: readonly StageSolver[]
  readonly watch: StabilityWatch
  readonly kinks: KinkWatch | undefined
  readonly solution: Float64Array
  /** The registers at the start, and at each node that was solved for in advance. */
  readonly early: readonly Float64Array[]
  private readonly formula: StepFormula
  /** Writes `handed`: the carried values, then the operands. */
  private readonly finish: Kernel
  private readonly handed: Float64Array
  private readonly carried: Float64Array

  constructor(formula: StepFormula, memories: readonly Memory[], grid: TimeGrid, { order, stability }: FormulaOptions) {
    const { form, opening, stages, carried, memories: groups } = formula
    const registers = new Registers(formula)
    const columns = groups.flatMap((group) => group.columns)
    this.formula = formula
    this.registers = registers
    this.width = registers.values.length
    registers.values.set([grid.from, grid.h])
    if (opening) stageSolver(form, opening, registers).solve(grid.from)

    this.handed = Float64Array.from([...carried, ...columns], ({ initial }) => this.valueOf(initial))
    if (!this.handed.every(Number.isFinite))
      throw new LefflerError('diverged', `the equations have no finite value at ${this.place(grid.from)}; use gear`)
    this.carried = registers.view(carried[0].symbol, carried.length)
    this.solution = new Float64Array((grid.steps + 1) * form.unknowns)
    this.keep(0)
    this.early = [registers.values.slice(), ...solveCoupledStart(formula, registers, grid)]

    let end = carried.length
    this.terms = groups.map(({ lead, columns: { length } }, k) => {
      end += length
      return {
        memory: memories[k],
        operand: this.handed.subarray(end - length, end),
        lead: registers.placeOf(lead.name),
      }
    })
    this.solvers = stages.map((stage) => stageSolver(form, stage, registers))
    this.finish = registers.compile([...carried.map(({ next }) => next), ...columns.map(({ operand }) => operand)])
    this.watch = new StabilityWatch(formula, registers, grid, stability)
    this.kinks = KinkWatch.of(formula, registers, order)
  }

  advance(node: number, time: number): void {
    const { terms, solvers, watch, handed } = this
    const { values } = this.registers
    if (node < this.early.length) values.set(this.early[node])
    else {
      values[0] = time
      for (let k = 0; k < terms.length; k++) {
        const { memory, lead } = terms[k]
        const { past } = memory
        values[lead] = memory.lead
        for (let column = 0; column < past.length; column++) values[lead + 1 + column] = past[column]
      }
      for (let k = 0; k < solvers.length; k++) solvers[k].solve(time)
    }
    if (node === watch.next) watch.look(time)
    this.finish(values, handed)
    for (let i = 0; i < handed.length; i++) if (!Number.isFinite(handed[i])) throw this.divergence(time)
    this.kinks?.look()
    this.keep(node)
  }

  private keep(node: number): void {
    const { carried, handed, solution } = this
    const { unknowns } = this.formula.form
    for (let i = 0; i < carried.length; i++) carried[i] = handed[i]
    for (let i = 0; i < unknowns; i++) solution[node * unknowns + i] = handed[i]
  }

  private valueOf(node: Node): number {
    const { registers } = this
    return evaluate(
      node,
      [...freeSymbols(node)].map((name) => [name, registers.values[registers.placeOf(name)]]),
    )
  }

  private place(time: number): string {
    return `${this.formula.form.variable} = ${shortNumber(time)}`
  }

  private divergence(time: number): LefflerError {
    const { finding } = this.watch
    const rest = finding
      ? `, since ${finding}`
      : '; it blows up there, or leaves the domain of a function, or needs more steps'
    return new LefflerError('diverged', `the solution has no finite value at ${this.place(time)}${rest}`)
  }
}
