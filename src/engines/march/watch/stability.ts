import { NodeMap } from '../../../expr/tree/node-map.js'
import { abs, type Complex, complex } from '../../../number/complex.js'
import { eigenvalues } from '../../../numeric/factor/eigen.js'
import { createLu, factorLu, type Lu, solveLu } from '../../../numeric/factor/lu.js'
import { createMatrix, type Matrix } from '../../../numeric/matrix.js'
import { maxNorm } from '../../../numeric/vector.js'
import { shortNumber } from '../../../wording.js'
import type { StepFormula } from '../step/formula.js'
import { termSlopes } from '../step/linearisation.js'
import type { Registers } from '../step/registers.js'
import type { TimeGrid } from '../time-grid.js'
import { outgrowsStep, type Region } from './regions.js'

/** The steps at which a scheme is stable. */
export interface StepLimit {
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
  /** The node at which the next look is due. */
  next = 1
  private readonly stride: number
  private readonly variable: string
  private readonly stability?: StepLimit
  private readonly grid: TimeGrid
  /** The components that share a highest order, and room for their part of J. */
  private readonly groups: readonly { readonly members: readonly number[]; readonly block: Matrix }[]
  /** Fills in the three arrays below, from the registers. */
  private readonly linearise: () => void
  private readonly orders: Float64Array
  /** The slopes of the equations by the derivatives, as a matrix, and by each component itself, as its columns. */
  private readonly byHighest: Lu
  private readonly byPlain: readonly Float64Array[]

  constructor({ form, stages }: StepFormula, registers: Registers, grid: TimeGrid, stability?: StepLimit) {
    const { components, terms } = form
    const size = components.length
    this.variable = form.variable
    this.stability = stability
    this.grid = grid
    this.stride = Math.ceil(grid.steps / Math.max(2, Math.min(MOST_LOOKS, BUDGET / size ** 3)))
    this.byHighest = createLu(size)
    this.byPlain = components.map(() => new Float64Array(size))

    const groups = new NodeMap<number[]>()
    for (const [k, { highest }] of components.entries())
      if (terms[highest].height > 0) groups.obtain(terms[highest].order, () => []).push(k)
    this.groups = [...groups].map(([, members]) => ({ members, block: createMatrix(members.length, members.length) }))

    const entries = termSlopes(form, stages[stages.length - 1]).flatMap(({ row, column, slope }) => {
      const { component, height } = terms[column]
      const depth = terms[components[component].highest].height - height
      const cell = row * size + component
      if (depth === 0 || height > 0) return [{ data: this.byHighest.data, cell, slope, factor: grid.h ** depth }]
      return height === 0 ? [{ data: this.byPlain[component], cell: row, slope, factor: 1 }] : []
    })
    const outputs = [...entries.map(({ slope }) => slope), ...groups.keys()]
    const [kernel, values] = [registers.compile(outputs), new Float64Array(outputs.length)]
    this.orders = values.subarray(entries.length)
    this.linearise = () => {
      kernel(registers.values, values)
      this.byHighest.data.fill(0)
      for (const column of this.byPlain) column.fill(0)
      for (let k = 0; k < entries.length; k++) entries[k].data[entries[k].cell] += entries[k].factor * values[k]
    }
  }

  get finding(): string | undefined {
    return this.instability ?? this.growth
  }

  look(time: number): void {
    const { byHighest, byPlain, groups, orders } = this
    if (this.instability !== undefined) return
    this.next += this.stride
    this.linearise()
    if (!factorLu(byHighest)) return
    for (const column of byPlain) {
      solveLu(byHighest, column)
      if (!Number.isFinite(maxNorm(column))) return
    }
    for (let k = 0; k < groups.length; k++) {
      const { members, block } = groups[k]
      const factor = -(this.grid.h ** orders[k])
      for (let i = 0; i < block.rows; i++)
        for (let j = 0; j < block.rows; j++) block.data[i * block.rows + j] = factor * byPlain[members[j]][members[i]]
      if (block.rows === 1) this.judge(complex(block.data[0]), orders[k], time)
      else for (const mu of eigenvalues(block)) this.judge(mu, orders[k], time)
    }
  }

  private judge(mu: Complex, order: number, time: number): void {
    const { stability } = this
    const place = (): string => `at ${this.variable} = ${shortNumber(time)}`
    const size = (): string => `with |lambda| h^${shortNumber(order)} = ${shortNumber(abs(mu))}`
    if (outgrowsStep(mu, order))
      this.growth ??= `${place()} a disturbance grows faster than the steps can follow, ${size()}; the solution blows up there, or it needs more steps`
    else if (stability && !stability.region(mu, order, this.grid.steps))
      this.instability ??= `${place()} the step is outside the scheme's stability region, ${size()}; ${stability.cure}`
  }
}
