import type { Backend, Box, Field, Lattice } from '../../backends/backend.js'
import type { Node } from '../../expr/node.js'
import { add, isZero, MINUS_ONE, mul, ZERO } from '../../expr/tree/arithmetic.js'
import { dependsOn } from '../../expr/tree/search.js'
import { TIME } from './form/form.js'
import type { Grid } from './grid.js'
import type { Layer, Mesh } from './mesh.js'
import { type Fields, Pass, type Scalars } from './passes/pass.js'
import {
  along,
  changeField,
  linearised,
  mapReads,
  named,
  read,
  readsIn,
  type Slope,
  slopesOf,
  sumOfOffsets,
  unknownField,
} from './passes/reads.js'

/** The nodes `from` <= i < `to` along one axis. It takes in the halo of the later axes, which fills the corners. */
export function sheet(lattice: Lattice, axis: number, from: number, to: number): Box {
  const beyond = (other: number): number => (other > axis ? lattice.halo[other] : 0)
  return {
    lattice,
    from: lattice.shape.map((_, other) => (other === axis ? from : 0 - beyond(other))),
    to: lattice.shape.map((size, other) => (other === axis ? to : size + beyond(other))),
  }
}

/** Passes that copy the far ends of `field` into its halo, along a periodic axis other than the first. */
export function wrapPasses(backend: Backend, lattice: Lattice, axis: number): Pass[] {
  const [size, halo] = [lattice.shape[axis], lattice.halo[axis]]
  const copy = (from: number, shift: number): Pass =>
    new Pass(backend, sheet(lattice, axis, from, from + halo), { set: { field: read('field', along(axis, shift)) } })
  return [copy(-halo, size), copy(size, -size)]
}

type Command = (fields: Fields, scalars: Scalars) => void

function runAll(commands: readonly Command[], fields: Fields, time: number): void {
  for (const command of commands) command(fields, { [TIME]: time })
}

/** Sets the edge values and the ghosts of the unknowns, or those of a small change in them. */
export class Edges {
  private readonly faces: readonly Command[]
  private readonly ghosts: readonly Command[]
  /** Whether the values on the faces are the same at every level. */
  private readonly areFacesFixed: boolean

  constructor(grid: Grid, of: 'unknowns' | 'changes' = 'unknowns') {
    const { mesh, backend } = grid
    const { lattice, layers, form } = mesh
    const nameOf = of === 'unknowns' ? unknownField : changeField
    const setLayer = ({ unknown, axis, side, depth, value }: Layer): Command => {
      const formula = mapReads(of === 'unknowns' ? value : linearised(value), ({ field, offset }) =>
        read(field, sumOfOffsets(offset, along(axis, -side * depth))),
      )
      const at = (side < 0 ? 0 : lattice.shape[axis] - 1) + side * depth
      const pass = grid.pass(sheet(lattice, axis, at, at + 1), { set: { [nameOf(unknown)]: formula } })
      return (fields, scalars) => pass.run(fields, scalars)
    }
    const onEachField =
      (command: (field: Field) => void): Command =>
      (fields) => {
        for (const k of form.equations.keys()) command(fields[nameOf(k)])
      }
    const wraps = (axis: number): Command[] => {
      if (axis === 0) return [onEachField((field) => backend.exchange(field))]
      const passes = form.axes[axis].periodic ? wrapPasses(backend, lattice, axis) : []
      return passes.map((pass) => onEachField((field) => pass.run({ field })))
    }

    const faces = of === 'unknowns' ? layers.filter(({ depth }) => depth === 0) : []
    this.faces = faces.map(setLayer)
    this.areFacesFixed = faces.every(({ value }) => !dependsOn(value, TIME) && readsIn(value).length === 0)
    this.ghosts = [...form.axes.keys()]
      .reverse()
      .flatMap((axis) => [
        ...wraps(axis),
        ...layers.filter((layer) => layer.axis === axis && layer.depth > 0).map(setLayer),
      ])
  }

  /** A change is 0 on the faces where the unknown is given, and must be so already. */
  apply(time: number, unknowns: readonly Field[], changes: readonly Field[] = []): void {
    const fields = { ...named(unknownField, unknowns), ...named(changeField, changes) }
    runAll(this.faces, fields, time)
    runAll(this.ghosts, fields, time)
  }

  /** The same for level n of a scheme that writes no face, and whose levels take turns in two sets of fields. */
  applyInTurn(n: number, time: number, unknowns: readonly Field[]): void {
    if (n < 2 || !this.areFacesFixed) this.apply(time, unknowns)
    else runAll(this.ghosts, named(unknownField, unknowns), time)
  }
}

/** The slopes of a formula, where on a face the first ghost's is passed on to the values from which that is set. */
export function foldedSlopes(mesh: Mesh, formula: Node): Slope[] {
  const slopes = new Map<string, Slope>()
  const keyOf = (unknown: number, offset: readonly number[]): string => read(unknownField(unknown), offset).name
  const addSlope = ({ unknown, offset, slope }: Slope): unknown =>
    slopes.set(keyOf(unknown, offset), {
      unknown,
      offset,
      slope: add(slope, slopes.get(keyOf(unknown, offset))?.slope ?? ZERO),
    })
  slopesOf(formula).forEach(addSlope)
  const direct = new Map(slopes)
  for (const layer of mesh.layers) {
    const ghost = direct.get(keyOf(layer.unknown, along(layer.axis, layer.side)))
    if (layer.depth !== 1 || !ghost) continue
    const moves = [...slopesOf(layer.value), { ...ghost, slope: MINUS_ONE }]
    for (const move of moves) addSlope({ ...move, slope: mesh.onFace(layer, mul(ghost.slope, move.slope), ZERO) })
  }
  return [...slopes.values()].filter(({ slope }) => !isZero(slope))
}
