import type { Basis } from '../basis.js'
import { cellOf, type Mesh } from '../mesh.js'

/**
 * The B-splines of a degree on `cells` equal cells of each piece between `cuts`, piece after piece. Within a piece they
 * have degree - 1 continuous derivatives; nothing joins two pieces.
 */
export function splineBasis(cuts: Mesh, cells: number, degree: number): Basis {
  const perPiece = cells + degree
  const size = (cuts.length - 1) * perPiece
  return {
    from: cuts[0],
    to: cuts[cuts.length - 1],
    size,
    family: { name: 'spline', cuts, cells, degree },
    derivatives(order, x, side) {
      const row = new Float64Array(size)
      if (order > degree) return row
      const piece = cellOf(cuts, x, side)
      const width = (cuts[piece + 1] - cuts[piece]) / cells
      const place = (x - cuts[piece]) / width
      const cell = Math.max(0, Math.min(cells - 1, side < 0 ? Math.ceil(place) - 1 : Math.floor(place)))
      const values = row.subarray(piece * perPiece + cell)
      values[0] = 1
      // Cox and de Boor's recurrence raises the degree by one, and so does a difference, which also differentiates.
      for (let d = 1, z = place - cell; d <= degree; d++)
        for (let j = d; j >= 0; j--) {
          const [before, own] = [j > 0 ? values[j - 1] : 0, values[j]]
          values[j] = d > degree - order ? (before - own) / width : ((z + d - j) * before + (j + 1 - z) * own) / d
        }
      return row
    },
  }
}
