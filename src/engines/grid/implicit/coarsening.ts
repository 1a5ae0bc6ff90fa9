/**
 * From one level to the next: nodes 2i and 2i + 1 become the cell i, so any number of nodes will do. The masses add
 * up. So do the couplings through a face, each then weakened as the distance between the centres grows.
 */
import type { Backend, Field } from '../../../backends/backend.js'
import type { Scale } from '../../../compile/stencil.js'
import type { Node } from '../../../expr/node.js'
import { add, mul, ZERO } from '../../../expr/tree/arithmetic.js'
import { gridOf } from '../../../problem/points.js'
import { Pass } from '../passes/pass.js'
import { read } from '../passes/reads.js'
import { couplingField, Level, SIDES, withDiagonal } from './level.js'

/** Along one axis: the centres of the cells in the box, and of the fixed nodes on either side, in fine spacings. */
export type Centres = readonly number[]

export class Coarsening {
  readonly coarse: Level
  readonly centres: readonly Centres[]
  private readonly backend: Backend
  private readonly fine: Level
  /** The fine level's coefficients that the coarse ones are made of. */
  private readonly sources: readonly Field[]
  private readonly passes: Readonly<Record<'coefficients' | 'restrict' | 'prolong', Pass>>

  constructor(backend: Backend, fine: Level, centres: readonly Centres[], halved: readonly boolean[]) {
    const { box, periodic } = fine
    const halve = (list: readonly number[], round: (x: number) => number): number[] =>
      list.map((index, axis) => (halved[axis] ? round(index / 2) : index))
    const lattice = {
      shape: halve(box.lattice.shape, Math.ceil),
      halo: halved.map(() => 1),
      wraps: periodic[0],
      halvings: (box.lattice.halvings ?? 0) + Number(halved[0]),
    }
    const coarse = new Level(
      backend,
      { lattice, from: halve(box.from, Math.floor), to: halve(box.to, Math.ceil) },
      periodic,
    )
    this.backend = backend
    this.fine = fine
    this.coarse = coarse
    this.centres = centres.map((list, axis) => (halved[axis] ? paired(list, box.from[axis]) : list))

    const children = gridOf(halved.map((is) => (is ? [0, 1] : [0])))
    const scale = (factor: Scale): Scale[] => halved.map((is) => (is ? factor : 1))
    const total = (name: string, weight?: (child: readonly number[]) => Node): Node =>
      add(...children.map((child) => mul(read(`fine ${name}`, child, scale(2)), ...(weight ? [weight(child)] : []))))
    const tables: Record<string, Field> = {}
    const coupling = (axis: number, side: -1 | 1): Node => {
      const name = couplingField(axis, side)
      if (!halved[axis]) return total(name)
      if (periodic[axis] && lattice.shape[axis] === 1) return ZERO
      for (const child of [0, 1]) tables[`${name} ${child}`] = this.faceWeights(centres[axis], axis, side, child)
      return total(name, (child) =>
        read(
          `${name} ${child[axis]}`,
          [],
          halved.map((_, other) => (other === axis ? 1 : 0)),
        ),
      )
    }
    const coefficients = Object.fromEntries([
      ['mass', total('mass')],
      ...halved.flatMap((_, axis) => SIDES.map((side) => [couplingField(axis, side), coupling(axis, side)])),
    ])
    const finer = Object.fromEntries(Object.entries(fine.fields).map(([name, field]) => [`fine ${name}`, field]))
    const bound = { fields: { ...coarse.fields, ...finer, ...tables } }
    this.sources = Object.keys(coefficients).map((name) => fine.fields[name])
    this.passes = {
      coefficients: new Pass(backend, coarse.box, { set: withDiagonal(coefficients) }, bound),
      restrict: new Pass(backend, coarse.box, { set: { b: total('rest') } }, bound),
      prolong: new Pass(backend, box, { set: { to: add(read('to'), read('from', [], scale(0.5))) } }),
    }
  }

  setCoefficients(): void {
    for (const field of this.sources) this.backend.exchange(field)
    this.passes.coefficients.run()
  }

  /** The fine residual becomes the coarse right side. */
  restrict(): void {
    this.backend.exchange(this.fine.fields.rest)
    this.passes.restrict.run()
  }

  /** Adds a coarse correction to a fine field. */
  prolong(from: Field, to: Field): void {
    this.backend.exchange(from)
    this.passes.prolong.run({ from, to })
  }

  /** For each cell: 0 unless this child lies on its face at `side`, and there the ratio of the distances across it. */
  private faceWeights(fine: Centres, axis: number, side: -1 | 1, child: number): Field {
    const { from, to } = this.fine.box
    const { box, periodic } = this.coarse
    const gap = (centres: Centres, k: number): number => {
      const last = centres.length - 1
      const isSeam = periodic[axis] && (k + side === 0 || k + side === last)
      return isSeam
        ? centres[1] - centres[0] + centres[last] - centres[last - 1] - 1
        : Math.abs(centres[k + side] - centres[k])
    }
    const shape = box.lattice.shape.map((size, other) => (other === axis ? size : 1))
    return this.backend.field({ shape, halo: shape.map(() => 0), wraps: false }, (values) => {
      for (let cell = box.from[axis]; cell < box.to[axis]; cell++) {
        const onFace = side < 0 ? Math.max(2 * cell, from[axis]) : Math.min(2 * cell + 1, to[axis] - 1)
        if (onFace === 2 * cell + child)
          values[cell] = gap(fine, onFace - from[axis] + 1) / gap(this.centres[axis], cell - box.from[axis] + 1)
      }
    })
  }
}

/** `first` is the index of the first cell. */
function paired(centres: Centres, first: number): Centres {
  const last = centres.length - 2
  const pairs: number[] = []
  for (let k = 1 - (first % 2); k <= last; k += 2)
    pairs.push((centres[Math.max(k, 1)] + centres[Math.min(k + 1, last)]) / 2)
  return [centres[0], ...pairs, centres[last + 1]]
}
