/** A form on equally spaced nodes: its formulas, and where each holds. Nothing here touches a back end. */
import type { Box, Lattice } from '../../backends/backend.js'
import { discretise, type StencilAxis } from '../../derive/stencil.js'
import { LefflerError } from '../../error.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { add, div, mul, neg, num, sub, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { comparison, piecewise } from '../../expr/tree/call.js'
import { substitute } from '../../expr/tree/substitute.js'
import type { EdgeCondition } from './form/conditions.js'
import { type GridForm, TIME } from './form/form.js'
import { along, type Read, read, readsIn, unknownField } from './passes/reads.js'

/** A layer of values that an edge sets: on the face itself at `depth` 0, or ghosts that far beyond it. */
export interface Layer {
  readonly unknown: number
  readonly axis: number
  readonly side: -1 | 1
  readonly depth: number
  /** Its reads count from the node on the face. */
  readonly value: Node
}

export class Mesh {
  readonly form: GridForm
  /** Along each axis. A periodic one has as many nodes, and another one more. */
  readonly intervals: readonly number[]
  readonly lattice: Lattice
  /** In the order in which they must be set. */
  readonly layers: readonly Layer[]
  /** The scalars that every formula may use: the spacing and the lower end of each axis. */
  readonly scalars: Readonly<Record<string, number>>
  private readonly stencilAxes: readonly StencilAxis[]

  constructor(form: GridForm, intervals: readonly number[]) {
    const { axes, equations, conditions } = form
    this.form = form
    this.intervals = intervals
    this.stencilAxes = axes.map(({ name, periodic }, axis) => stencilAxis(name, axis, periodic ? intervals[axis] : 0))
    this.scalars = Object.fromEntries(
      axes.flatMap(({ from, to }, axis) => [
        [`spacing#${axis}`, (to - from) / intervals[axis]],
        [`from#${axis}`, from],
      ]),
    )
    const reads = equations.map(({ residual, terms }) =>
      [residual, ...terms.map(({ operand }) => operand)].flatMap((part) => readsIn(this.discretise(part))),
    )
    const given = conditions.map((condition) => this.layerOf(condition))
    const reach = (axis: number): number[] => [
      ...reads.flat().map(({ offset }) => Math.abs(offset[axis] ?? 0)),
      ...given.map((layer) => (layer.axis === axis ? layer.depth : 0)),
    ]
    this.lattice = {
      shape: axes.map(({ periodic }, axis) => intervals[axis] + (periodic ? 0 : 1)),
      halo: axes.map((_, axis) => Math.max(1, ...reach(axis))),
      wraps: axes[0].periodic,
      halvings: 0,
    }
    for (const [axis, halo] of this.lattice.halo.entries())
      if (intervals[axis] < 2 * halo)
        throw new LefflerError('problem', `the stencil is wider than the grid; give n at least ${2 * halo}`)
    this.layers = this.completed(given, reads)
  }

  /** An expression in the problem's own terms, as a formula at a node. */
  discretise(node: Node, fieldOf?: (unknown: string) => string): Node {
    const { problem, time } = this.form
    const valueAt = (name: string, offset: readonly number[]): Node =>
      read(fieldOf?.(name) ?? unknownField(problem.unknowns.indexOf(name)), offset)
    return substitute(discretise(node, this.stencilAxes, valueAt), [[time.name, sym(TIME)]])
  }

  get nodes(): Box {
    return { lattice: this.lattice, from: this.intervals.map(() => 0), to: this.lattice.shape }
  }

  /** The nodes at which the equation of an unknown holds: all but those where an edge gives its value. */
  boxOf(unknown: number): Box {
    const fixed = (axis: number, side: number): number =>
      Number(this.form.conditions.some((c) => c.unknown === unknown && c.axis === axis && c.side === side && !c.order))
    const { lattice } = this
    return {
      lattice,
      from: lattice.shape.map((_, axis) => fixed(axis, -1)),
      to: lattice.shape.map((size, axis) => size - fixed(axis, 1)),
    }
  }

  spacing(axis: number): Node {
    return this.stencilAxes[axis].spacing
  }

  coordinate(axis: number, node: number): number {
    const { from, to } = this.form.axes[axis]
    return node === this.intervals[axis] ? to : from + ((to - from) * node) / this.intervals[axis]
  }

  /** `value` on the nodes of a face, and `otherwise` on all others. */
  onFace({ axis, side }: Pick<Layer, 'axis' | 'side'>, value: Node, otherwise: Node): Node {
    const { name, spacing } = this.stencilAxes[axis]
    const bound = add(sym(`from#${axis}`), mul(num(side < 0 ? 1 : 2 * this.intervals[axis] - 1, 2), spacing))
    const when = comparison(side < 0 ? [sym(name), bound] : [bound, sym(name)], ['<'])
    return piecewise([{ when, value }], otherwise)
  }

  /** The central difference of the condition on the face, solved for its outermost value. */
  private layerOf({ unknown, axis, side, order, term, value }: EdgeCondition): Layer {
    const depth = Math.ceil(order / 2)
    const { name } = read(unknownField(unknown), along(axis, side * depth))
    const residual = this.discretise(sub(term, value))
    const slope = differentiate(residual, name)
    const isTaken = this.form.conditions.some(
      (c) => c.unknown === unknown && c.axis === axis && c.side === side && c.order === order - 1 && c.order % 2 === 1,
    )
    if (isTaken || readsIn(slope).some((other) => other.name === name))
      throw new LefflerError(
        'unsupported',
        `central differences cannot impose the conditions on ${this.form.axes[axis].name}; use another method`,
      )
    return { unknown, axis, side, depth, value: neg(div(substitute(residual, [[name, ZERO]]), slope)) }
  }

  /** A ghost that a formula reads and no condition gives, as at an outflow, lies on the parabola through its neighbours. */
  private completed(given: readonly Layer[], reads: readonly (readonly Read[])[]): Layer[] {
    const faces = this.form.axes.flatMap(({ periodic }, axis) =>
      periodic ? [] : ([-1, 1] as const).map((side) => ({ axis, side })),
    )
    const ghosts = faces.flatMap((face) => {
      const own = given.filter(({ axis, side }) => axis === face.axis && side === face.side)
      return reads.flatMap((_, unknown) => missingGhosts({ ...face, unknown }, own, reads))
    })
    return [...given, ...ghosts].sort((a, b) => a.depth - b.depth)
  }
}

/** `given` are the layers of this face, and `reads` those of each equation. */
function missingGhosts(
  { unknown, axis, side }: Pick<Layer, 'unknown' | 'axis' | 'side'>,
  given: readonly Layer[],
  reads: readonly (readonly Read[])[],
): Layer[] {
  const field = unknownField(unknown)
  const isGiven = (k: number, depth: number): boolean =>
    given.some((layer) => layer.unknown === k && layer.depth === depth)
  // An equation whose unknown is given on the face starts one node further in.
  const depths = [...reads, ...given.map(({ value }) => readsIn(value))].flatMap((list, k) =>
    list.map((entry) => (entry.field === field ? side * (entry.offset[axis] ?? 0) - Number(isGiven(k, 0)) : 0)),
  )
  return Array.from({ length: Math.max(0, ...depths) }, (_, k) => k + 1)
    .filter((depth) => !isGiven(unknown, depth))
    .map((depth) => {
      const [a, b, c] = [1, 2, 3].map((back) => read(field, along(axis, side * (depth - back))))
      return { unknown, axis, side, depth, value: add(mul(num(3), sub(a, b)), c) }
    })
}

/** Along a periodic axis of `period` intervals, a point below the lower end is the one a period further on. */
function stencilAxis(name: string, axis: number, period: number): StencilAxis {
  const spacing = sym(`spacing#${axis}`)
  const moved = (halves: number): Node => add(sym(name), mul(num(halves, 2), spacing))
  const place = (quarters: number): Node => add(sym(`from#${axis}`), mul(num(quarters, 4), spacing))
  return {
    name,
    spacing,
    coordinate(shift) {
      const point = moved(2 * shift)
      if (period === 0 || shift === 0) return point
      const when = comparison(shift < 0 ? [point, place(-1)] : [place(4 * period - 1), point], ['<'])
      return piecewise([{ when, value: moved(2 * (shift - Math.sign(shift) * period)) }], point)
    },
  }
}
