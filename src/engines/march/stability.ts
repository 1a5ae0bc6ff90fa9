import { evaluate } from '../../expr/evaluate.js'
import type { Node } from '../../expr/node.js'
import { NodeMap } from '../../expr/node-map.js'
import { abs, type Complex, complex, scale } from '../../number/complex.js'
import { eigenvalues } from '../../numeric/eigen.js'
import { createLu, factorLu, type Lu, solveLuMatrix } from '../../numeric/lu.js'
import { createMatrix, type Matrix, matrixOf } from '../../numeric/matrix.js'
import { shortNumber } from '../../wording.js'
import type { StepFormula } from './formula.js'
import { termSlopes } from './linearisation.js'
import { outgrowsStep, type Region } from './regions.js'
import type { Registers } from './registers.js'
import type { TimeGrid } from './time-grid.js'

export interface Stability {
  readonly region: Region
  /** What to do about a step outside it. */
  readonly cure: string
}

const MOST_LOOKS = 256
/** A look at m equations costs about m^3, and all looks together may cost this much. */
const BUDGET = 2e6

/**
 * Looks now and then at the equations linearised about the solution, D^a u = J u, and tests the eigenvalues of J.
 * A lower derivative D^b u counts as h^(a-b) D^a u, as it does within one step. Integrals are left out, and so is the
 * coupling between components whose highest orders differ.
 */
export class StabilityWatch {
  /** The first finding of each kind: the cause, then the cure. Nothing after an instability means anything. */
  private instability?: string
  private growth?: string
  /** The number of steps between looks. */
  readonly stride: number
  private readonly variable: string
  private readonly stability?: Stability
  private readonly grid: TimeGrid
  private readonly groups: readonly { readonly order: Node; readonly members: readonly number[] }[]
  /** Fills in the slopes of the equations by each component's derivatives, and by the component itself. */
  private readonly linearise: () => void
  private readonly byHighest: Lu
  private readonly byPlain: Matrix

  constructor({ form, stages }: StepFormula, registers: Registers, grid: TimeGrid, stability?: Stability) {
    const { components, terms } = form
    const size = components.length
    this.variable = form.variable
    this.stability = stability
    this.grid = grid
    this.stride = Math.ceil(grid.steps / Math.max(2, Math.min(MOST_LOOKS, BUDGET / size ** 3)))
    this.byHighest = createLu(size)
    this.byPlain = createMatrix(size, size)

    const groups = new NodeMap<number[]>()
    for (const [k, { highest }] of components.entries())
      if (terms[highest].height > 0) groups.obtain(terms[highest].order, () => []).push(k)
    this.groups = [...groups].map(([order, members]) => ({ order, members }))

    const entries = termSlopes(form, stages[stages.length - 1]).flatMap(({ row, column, slope }) => {
      const { component, height } = terms[column]
      const depth = terms[components[component].highest].height - height
      const cell = row * size + component
      if (depth === 0 || height > 0) return [{ data: this.byHighest.data, cell, slope, factor: grid.h ** depth }]
      return height === 0 ? [{ data: this.byPlain.data, cell, slope, factor: 1 }] : []
    })
    const kernel = registers.compile(entries.map(({ slope }) => slope))
    const values = new Float64Array(entries.length)
    this.linearise = () => {
      kernel(registers.values, values)
      this.byHighest.data.fill(0)
      this.byPlain.data.fill(0)
      for (const [k, { data, cell, factor }] of entries.entries()) data[cell] += factor * values[k]
    }
  }

  get finding(): string | undefined {
    return this.instability ?? this.growth
  }

  look(time: number): void {
    if (this.instability !== undefined) return
    this.linearise()
    if (!factorLu(this.byHighest)) return
    const { rows, data } = solveLuMatrix(this.byHighest, this.byPlain)
    if (!data.every(Number.isFinite)) return
    for (const { order, members } of this.groups) {
      const a = evaluate(order, [[this.variable, time]])
      const block = matrixOf(members.length, members.length, (i, j) => -data[members[i] * rows + members[j]])
      for (const lambda of spectrum(block)) this.judge(scale(lambda, this.grid.h ** a), a, time)
    }
  }

  private judge(mu: Complex, order: number, time: number): void {
    const { stability } = this
    const finding = (cause: string, cure: string): string =>
      `at ${this.variable} = ${shortNumber(time)} ${cause}, with |lambda| h^${shortNumber(order)} = ${shortNumber(abs(mu))}; ${cure}`
    if (outgrowsStep(mu, order))
      this.growth ??= finding(
        'a disturbance grows faster than the steps can follow',
        'the solution blows up there, or it needs more steps',
      )
    else if (stability && !stability.region(mu, order, this.grid.steps))
      this.instability ??= finding("the step is outside the scheme's stability region", stability.cure)
  }
}

const spectrum = (matrix: Matrix): Complex[] => (matrix.rows === 1 ? [complex(matrix.data[0])] : eigenvalues(matrix))
