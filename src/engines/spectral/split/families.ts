import { createMatrix, type Matrix } from '../../../numeric/matrix.js'
import { addScaled, dot, maxNorm, norm } from '../../../numeric/vector.js'
import type { Grid } from '../space/grid.js'
import { type Closure, closureOf, type Modes, modesOf, reduced } from './modes.js'
import type { Product } from './products.js'

/** Unknowns with the same conditions, which share their modes and are solved for together. */
export interface Family {
  readonly members: number[]
  readonly closures: readonly Closure[]
  readonly modes: readonly Modes[]
}

/** By unknown and axis. Undefined if the conditions in an equation's place do not fix its own unknown there. */
export function closuresOf(grid: Grid, products: readonly Product[]): Closure[][] | undefined {
  const closures = grid.form.components.map((_, j) =>
    grid.shape.flatMap((size, k) => {
      const blocks = grid.blocks.filter(({ equation, axis }) => equation === j && axis === k)
      const slots = blocks.flatMap((block) => block.slots)
      const rows = createMatrix(slots.length, size)
      for (const { block, unknown, factor, matrices } of products) {
        const matrix = matrices[k]
        if (!matrix || unknown !== j || !blocks.includes(block)) continue
        const first = slots.indexOf(block.slots[0]) * size
        addScaled(rows.data.subarray(first, first + matrix.data.length), factor, matrix.data)
      }
      return closureOf(slots, rows) ?? []
    }),
  )
  return closures.every((own) => own.length === grid.shape.length) ? closures : undefined
}

export function familiesOf(grid: Grid, products: readonly Product[], closures: readonly Closure[][]): Family[] {
  const own = products.filter(({ block }) => block.axis < 0)
  const operatorsOf = (j: number): Matrix[] =>
    grid.shape.map((size, k) => {
      const along = own.filter(
        ({ block, matrices }) => block.equation === j && matrices.every((matrix, axis) => !matrix === (axis !== k)),
      )
      const diagonal = along.filter(({ unknown }) => unknown === j)
      const sum = createMatrix(size, size)
      for (const { factor, matrices } of diagonal.length > 0 ? diagonal : along)
        addScaled(sum.data, factor, matrices[k]?.data ?? sum.data)
      return reduced(sum, closures[j][k])
    })
  const operators = closures.map((_, j) => operatorsOf(j))
  const isCrossed = own.some(({ block, unknown, matrices }) => unknown !== block.equation && matrices.some(Boolean))
  const areAkin = (i: number, j: number): boolean =>
    closures[i].every((closure, k) => {
      const [a, b] = [operators[i][k].data, operators[j][k].data]
      return areAlike(closure, closures[j][k]) && (isCrossed || Math.abs(dot(a, b)) >= (1 - 1e-12) * norm(a) * norm(b))
    })
  const families: Family[] = []
  for (const j of closures.keys()) {
    const family = families.find(({ members }) => areAkin(members[0], j))
    if (family) family.members.push(j)
    else
      families.push({
        members: [j],
        closures: closures[j],
        modes: operators[j].map((matrix) => modesOf(matrix, grid.effort)),
      })
  }
  return families
}

function areAlike(a: Closure, b: Closure): boolean {
  const slack = 1e-9 * (1 + maxNorm(a.response.data))
  return (
    `${a.slots}` === `${b.slots}` &&
    a.response.data.every((entry, at) => Math.abs(entry - b.response.data[at]) <= slack)
  )
}
