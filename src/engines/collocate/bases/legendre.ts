import type { Side } from '../../../expr/node.js'
import { legendreIntegrals } from '../../../numeric/quadrature/jacobi.js'
import { scale } from '../../../numeric/vector.js'
import { reciprocalGamma } from '../../../special/gamma.js'
import type { Basis, FractionalRows } from '../basis.js'
import { beside, cellOf, type Mesh } from '../mesh.js'
import { legendreMoments } from '../quadrature.js'
import type { Band } from '../sampling/sampled.js'

/**
 * The Legendre polynomials of degrees 0 to `degree` on each cell of a mesh, cell after cell, with nothing to join them.
 * Each cell may have its own degree. On the mesh [a, b] they are a basis of the polynomials. Operators of any order
 * from an edge of the mesh are exact.
 */
export function legendreBasis(mesh: Mesh, degree: number | readonly number[]): Basis {
  const counts = mesh.slice(1).map((_, cell) => 1 + (typeof degree === 'number' ? degree : degree[cell]))
  const starts = [0]
  for (const [cell, count] of counts.entries()) starts.push(starts[cell] + count)
  const size = starts[counts.length]
  const momentsOf: ReturnType<typeof legendreMoments>[] = []
  const partOf = (row: Float64Array, cell: number): Float64Array => row.subarray(starts[cell], starts[cell + 1])

  /** J^mu from one edge of the cell that holds x. The right operator is the mirror image of the left. */
  const withinCell = (sign: number, mu: number, cell: number, x: number, part: Float64Array): Float64Array => {
    const half = (mesh[cell + 1] - mesh[cell]) / 2
    const distance = Math.max(0, sign > 0 ? x - mesh[cell] : mesh[cell + 1] - x) / half
    legendreIntegrals(mu, distance - 1, part, distance)
    const factor = half ** mu
    for (let k = 0; k < part.length; k++) part[k] *= k % 2 === 0 ? factor : sign * factor
    return part
  }

  const rowsFrom = (sign: number, first: number): FractionalRows => {
    return (integral, derivative, x, side) => {
      const row = new Float64Array(size)
      // An integral is continuous, so it is taken in the cell nearer to the terminal, where it is a closed form.
      const own = cellOf(mesh, x, integral > 0 || side === 0 ? (-sign as Side) : side)
      const factor = reciprocalGamma(integral)
      for (let cell = first; sign * (own - cell) >= 0; cell += sign) {
        const [left, right, part] = [mesh[cell], mesh[cell + 1], partOf(row, cell)]
        if (cell === own) withinCell(sign, integral, cell, x, part)
        else {
          momentsOf[part.length] ??= legendreMoments(part.length)
          part.set(momentsOf[part.length](left, right, left, right, { at: x, power: integral - 1 }))
          scale(part, factor)
        }
        for (let k = 0; k < derivative; k++) differentiateRow(part, right - left)
      }
      return row
    }
  }

  const band = (order: number, x: number, side: Side): Band => {
    const cell = cellOf(mesh, x, side)
    return { start: starts[cell], entries: withinCell(1, -order, cell, x, shortRow(counts[cell])) }
  }

  return {
    from: mesh[0],
    to: mesh[mesh.length - 1],
    size,
    family: { name: 'legendre', mesh },
    isSpectral: mesh.length === 2,
    band,
    derivatives(order, x, side) {
      const [row, { start, entries }] = [new Float64Array(size), band(order, x, side)]
      row.set(entries, start)
      return row
    },
    fractional(direction, terminal) {
      const edge = mesh.findIndex((x) => beside(terminal, -1) <= x && x <= beside(terminal, 1))
      if (direction === 'riesz' || edge < 0) return undefined
      return direction === 'left' ? rowsFrom(1, edge) : rowsFrom(-1, edge - 1)
    },
  }
}

const SLAB_BYTES = 2 ** 16
let [slab, used] = [new ArrayBuffer(0), 0]

/** A buffer of its own would cost more than filling the row. */
function shortRow(size: number): Float64Array {
  const bytes = size * Float64Array.BYTES_PER_ELEMENT
  if (used + bytes > slab.byteLength) [slab, used] = [new ArrayBuffer(Math.max(bytes, SLAB_BYTES)), 0]
  used += bytes
  return new Float64Array(slab, used - bytes, size)
}

/** Turns the row of an operator A into that of A D, by L_k' = the sum of (2j + 1) L_j over j = k - 1, k - 3, ... */
function differentiateRow(row: Float64Array, width: number): void {
  const sums = [0, 0]
  for (let k = 0; k < row.length; k++) {
    sums[k % 2] += (2 * k + 1) * row[k]
    row[k] = (2 / width) * sums[1 - (k % 2)]
  }
}
