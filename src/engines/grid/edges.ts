import type { Backend, Box, Field, Lattice } from '../../backends/backend.js'
import type { Node } from '../../expr/node.js'
import { add, isZero, MINUS_ONE, mul, ZERO } from '../../expr/tree/arithmetic.js'
import { TIME } from './form/form.js'
import type { Grid } from './grid.js'
import type { Layer, Mesh } from './mesh.js'
import { type Fields, Pass } from './passes/pass.js'
import {
  along,
  changeField,
  linearised,
  mapReads,
  named,
  read,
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

/** Sets the edge values and the ghosts of the unknowns, or those of a small change in them. */
export class Edges {
  private readonly commands: ((fields: Fields, scalars: Record<string, number>) => void)[] = []

  constructor(grid: Grid, of: 'unknowns' | 'changes' = 'unknowns') {
    const { mesh, backend } = grid
    const { lattice, layers, form } = mesh
    const nameOf = of === 'unknowns' ? unknownField : changeField
    const setLayer = ({ unknown, axis, side, depth, value }: Layer): void => {
      const formula = mapReads(of === 'unknowns' ? value : linearised(value), ({ field, offset }) =>
        read(field, sumOfOffsets(offset, along(axis, -side * depth))),
      )
      const at = (side < 0 ? 0 : lattice.shape[axis] - 1) + side * depth
      const pass = grid.pass(sheet(lattice, axis, at, at + 1), { set: { [nameOf(unknown)]: formula } })
      this.commands.push((fields, scalars) => pass.run(fields, scalars))
    }
    const forEachField = (command: (field: Field) => void): unknown =>
      this.commands.push((fields) => {
        for (const k of form.equations.keys()) command(fields[nameOf(k)])
      })

    if (of === 'unknowns') layers.filter(({ depth }) => depth === 0).forEach(setLayer)
    for (let axis = form.axes.length - 1; axis >= 0; axis--) {
      if (axis === 0) forEachField((field) => backend.exchange(field))
      else if (form.axes[axis].periodic)
        for (const pass of wrapPasses(backend, lattice, axis)) forEachField((field) => pass.run({ field }))
      layers.filter((layer) => layer.axis === axis && layer.depth > 0).forEach(setLayer)
    }
  }

  /** A change is 0 on the faces where the unknown is given, and must be so already. */
  apply(time: number, unknowns: readonly Field[], changes: readonly Field[] = []): void {
    const fields = { ...named(unknownField, unknowns), ...named(changeField, changes) }
    for (const command of this.commands) command(fields, { [TIME]: time })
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
