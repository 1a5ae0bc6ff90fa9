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
import type { Region } from './regions.js'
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
 * Terms of other orders are left out, and so is the coupling between components whose highest orders differ.
 */
export class StabilityWatch {
  /** Set at the first look that is outside the region: the cause, then the cure. */
  finding?: string
  /** The number of steps between looks. */
  readonly stride: number
  private readonly variable: string
  private readonly stability: Stability
  private readonly grid: TimeGrid
  private readonly groups: readonly { readonly order: Node; readonly members: readonly number[] }[]
  /** Fills in the slopes of the equations by each component's highest term, and by the component itself. */
  private readonly linearise: () => void
  private readonly byHighest: Lu
  private readonly byPlain: Matrix

  constructor({ form, stages }: StepFormula, registers: Registers, grid: TimeGrid, stability: Stability) {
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
      const { component } = terms[column]
      const { highest, plain } = components[component]
      const matrix = column === highest ? this.byHighest : column === plain ? this.byPlain : undefined
      return matrix ? [{ data: matrix.data, cell: row * size + component, slope }] : []
    })
    const kernel = registers.compile(entries.map(({ slope }) => slope))
    const values = new Float64Array(entries.length)
    this.linearise = () => {
      kernel(registers.values, values)
      this.byHighest.data.fill(0)
      for (const [k, { data, cell }] of entries.entries()) data[cell] = values[k]
    }
  }

  look(time: number): void {
    if (this.finding !== undefined) return
    const { h, steps } = this.grid
    this.linearise()
    if (!factorLu(this.byHighest)) return
    const { rows, data } = solveLuMatrix(this.byHighest, this.byPlain)
    if (!data.every(Number.isFinite)) return
    for (const { order, members } of this.groups) {
      const a = evaluate(order, [[this.variable, time]])
      const rates = spectrum(matrixOf(members.length, members.length, (i, j) => -data[members[i] * rows + members[j]]))
      const rate = rates.find((lambda) => !this.stability.region(scale(lambda, h ** a), a, steps))
      if (rate === undefined) continue
      this.finding =
        `at ${this.variable} = ${shortNumber(time)} the step is outside the scheme's stability region, with ` +
        `|lambda| h^${shortNumber(a)} = ${shortNumber(abs(rate) * h ** a)}; ${this.stability.cure}`
      return
    }
  }
}

const spectrum = (matrix: Matrix): Complex[] => (matrix.rows === 1 ? [complex(matrix.data[0])] : eigenvalues(matrix))
