import type { Field } from '../../../backends/backend.js'
import type { Node } from '../../../expr/node.js'
import { add, HALF, MINUS_ONE, mul, neg, num, ONE, ZERO } from '../../../expr/tree/arithmetic.js'
import { call, comparison, piecewise } from '../../../expr/tree/call.js'
import { foldedSlopes } from '../edges.js'
import type { Grid } from '../grid.js'
import type { Mesh } from '../mesh.js'
import type { Fields, Pass, Scalars } from '../passes/pass.js'
import { along, read, slopeAt } from '../passes/reads.js'
import { type Centres, Coarsening } from './coarsening.js'
import { couplingField, Level, SIDES, withDiagonal } from './level.js'

/** Where the couplings are at most this share of the diagonal, sweeps alone do well and no coarser level is made. */
const WEAK_SHARE = 0.6
/** An axis is halved if it couples at least this share as strongly as the strongest. */
const STRONG_SHARE = 0.7

/**
 * An approximate inverse of the Jacobian of one equation by its own unknown: a V-cycle, with two Jacobi sweeps before
 * and two after. It keeps the row sums and the couplings to the nearest nodes, and so follows variable coefficients.
 */
export class Multigrid {
  private readonly grid: Grid
  private readonly levels: Level[]
  private readonly coarsenings: Coarsening[] = []
  private centres: readonly Centres[]
  private readonly passes: Readonly<Record<'coefficients' | 'enter', Pass>>
  /** The factor on each row that makes the diagonal positive, and the operator symmetric at an edge. */
  private readonly factors: Field
  /** The weights of two sweeps: the Chebyshev pair for the modes that a coarser level cannot see. */
  private readonly weights: readonly number[]

  constructor(grid: Grid, residual: Node, unknown: number) {
    const { mesh, backend } = grid
    const box = mesh.boxOf(unknown)
    const { axes } = mesh.form
    const { coefficients, factors } = finestOperator(mesh, residual, unknown)
    const periodic = axes.map((axis) => axis.periodic)
    this.grid = grid
    this.levels = [new Level(backend, box, periodic)]
    this.centres = box.from.map((from, axis) => Array.from({ length: box.to[axis] - from + 2 }, (_, k) => k))
    this.factors = grid.field()
    this.passes = {
      coefficients: grid.pass(box, { set: { ...withDiagonal(coefficients), factors } }),
      enter: grid.pass(box, { set: { b: mul(read('factors'), read('residual')) } }),
    }
    const [middle, radius] = [1 + 0.5 / axes.length, 1 - 0.5 / axes.length]
    this.weights = SIDES.map((side) => 1 / (middle - side * radius * Math.SQRT1_2))
  }

  /** Takes the Jacobian at these values, and adds coarser levels as long as they are needed. */
  async prepare(fields: Fields, scalars: Scalars): Promise<void> {
    const { levels, coarsenings } = this
    this.passes.coefficients.run({ ...fields, ...levels[0].fields, factors: this.factors }, scalars)
    for (const coarsening of coarsenings) coarsening.setCoefficients()
    for (;;) {
      const last = levels[levels.length - 1]
      const canHalve = last.box.from.map((from, axis) => last.box.to[axis] - from > 1)
      if (!canHalve.includes(true)) return
      const { strengths, share } = await last.survey()
      const strongest = Math.max(...strengths.filter((_, axis) => canHalve[axis]))
      if (!(share > WEAK_SHARE && strongest > 0)) return
      const halved = canHalve.map((can, axis) => can && strengths[axis] >= STRONG_SHARE * strongest)
      const coarsening = new Coarsening(this.grid.backend, last, this.centres, halved)
      this.centres = coarsening.centres
      coarsenings.push(coarsening)
      levels.push(coarsening.coarse)
      coarsening.setCoefficients()
    }
  }

  apply(residual: Field, into: Field): void {
    this.passes.enter.run({ residual, factors: this.factors, b: this.levels[0].fields.b })
    this.cycle(0, into)
  }

  private cycle(depth: number, into: Field): void {
    const [level, coarsening] = [this.levels[depth], this.coarsenings.at(depth)]
    const { x, y } = level.fields
    const [first, second] = coarsening ? this.weights : [0.7, 1.4]
    level.start(x, first)
    level.sweep(x, coarsening ? y : into, second)
    if (!coarsening) return
    const correction = coarsening.coarse.fields.y
    level.residual(y)
    coarsening.restrict()
    this.cycle(depth + 1, correction)
    coarsening.prolong(correction, y)
    level.sweep(y, x, second)
    level.sweep(x, into, first)
  }
}

/** The mass and the couplings that stand for the Jacobian of a residual, and the factor on each of its rows. */
function finestOperator(
  mesh: Mesh,
  residual: Node,
  unknown: number,
): { coefficients: Record<string, Node>; factors: Node } {
  const slopes = foldedSlopes(mesh, residual).filter((entry) => entry.unknown === unknown)
  const diagonal = slopeAt(slopes, unknown, [])
  const sign = piecewise([{ when: comparison([diagonal, ZERO], ['<']), value: MINUS_ONE }], ONE)
  const halfCells = mesh.layers.filter((layer) => layer.unknown === unknown && layer.depth === 1)
  const share = mul(...halfCells.map((layer) => mesh.onFace(layer, HALF, ONE)))
  const coupling = (axis: number, side: -1 | 1): Node =>
    mul(share, call('max', ZERO, neg(mul(sign, slopeAt(slopes, unknown, along(axis, side))))))
  // A trace of the diagonal keeps the coarsest level regular under pure flux conditions.
  const mass = add(call('abs', add(...slopes.map(({ slope }) => slope))), mul(num(1, 1e14), call('abs', diagonal)))
  const couplings = mesh.form.axes.flatMap((_, axis) =>
    SIDES.map((side) => [couplingField(axis, side), coupling(axis, side)]),
  )
  return { coefficients: { mass: mul(share, mass), ...Object.fromEntries(couplings) }, factors: mul(sign, share) }
}
