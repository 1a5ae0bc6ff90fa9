/**
 * One level of the multigrid hierarchy. Its operator is
 *
 *     A x = mass x + sum over the axes of below (x - x_-1) + above (x - x_1),
 *
 * with coefficients that are not negative. All its fields are 0 outside the box, but for a periodic halo.
 */
import type { Backend, Box, Field } from '../../../backends/backend.js'
import type { Node } from '../../../expr/node.js'
import { add, div, mul, ONE, sub, sym } from '../../../expr/tree/arithmetic.js'
import { wrapPasses } from '../edges.js'
import { type Fields, Pass, type Work } from '../passes/pass.js'
import { along, read } from '../passes/reads.js'

export const couplingField = (axis: number, side: -1 | 1): string => `${side < 0 ? 'below' : 'above'}${axis}`

export const SIDES = [-1, 1] as const

/** The formulas of a level's coefficients, with the diagonal that follows from them. */
export const withDiagonal = (coefficients: Readonly<Record<string, Node>>): Record<string, Node> => ({
  ...coefficients,
  diagonal: add(...Object.values(coefficients)),
})

export class Level {
  readonly box: Box
  readonly periodic: readonly boolean[]
  /** `mass`, `diagonal`, the couplings, the right side `b`, and `x` and `y` for the iterates. */
  readonly fields: Fields
  private readonly backend: Backend
  private readonly wraps: readonly Pass[]
  private readonly passes: Readonly<Record<'start' | 'sweep' | 'residual' | 'survey', Pass>>

  constructor(backend: Backend, box: Box, periodic: readonly boolean[]) {
    const { lattice } = box
    const axes = [...periodic.keys()]
    const couplings = axes.flatMap((axis) => SIDES.map((side) => ({ axis, side, name: couplingField(axis, side) })))
    const unwrapped = { ...lattice, wraps: false }
    this.backend = backend
    this.box = box
    this.periodic = periodic
    this.fields = Object.fromEntries([
      ...['mass', 'diagonal', 'b', 'rest', ...couplings.map(({ name }) => name)].map((name) => [
        name,
        backend.field(unwrapped),
      ]),
      ...['x', 'y'].map((name) => [name, backend.field(lattice)]),
    ])
    this.wraps = axes.flatMap((axis) => (axis > 0 && periodic[axis] ? wrapPasses(backend, lattice, axis) : []))
    const [b, diagonal, weight] = [read('b'), read('diagonal'), sym('weight#')]
    const pull = add(b, ...couplings.map(({ axis, side, name }) => mul(read(name), read('from', along(axis, side)))))
    const pass = (work: Work): Pass => new Pass(backend, box, work, { fields: this.fields })
    this.passes = {
      start: pass({ set: { to: div(mul(weight, b), diagonal) } }),
      sweep: pass({ set: { to: add(mul(sub(ONE, weight), read('from')), div(mul(weight, pull), diagonal)) } }),
      residual: pass({ set: { rest: sub(pull, mul(diagonal, read('from'))) } }),
      survey: pass({
        sums: axes.map((axis) => div(add(...SIDES.map((side) => read(couplingField(axis, side)))), diagonal)),
        maxima: [sub(ONE, div(read('mass'), diagonal))],
      }),
    }
  }

  /** A Jacobi sweep from zero. */
  start(to: Field, weight: number): void {
    this.passes.start.run({ to }, { 'weight#': weight })
  }

  sweep(from: Field, to: Field, weight: number): void {
    this.fillHalo(from)
    this.passes.sweep.run({ from, to }, { 'weight#': weight })
  }

  /** Puts b - A x into the field `rest`. */
  residual(from: Field): void {
    this.fillHalo(from)
    this.passes.residual.run({ from })
  }

  /** How strongly each axis couples, and the largest share of the couplings in the diagonal. */
  async survey(): Promise<{ strengths: number[]; share: number }> {
    const totals = await this.passes.survey.reduce()
    return { strengths: totals.slice(0, -1), share: totals[totals.length - 1] }
  }

  private fillHalo(field: Field): void {
    for (const wrap of this.wraps) wrap.run({ field })
    this.backend.exchange(field)
  }
}
