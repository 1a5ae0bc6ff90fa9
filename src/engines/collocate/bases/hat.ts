import { type Basis, combinedBasis } from '../basis.js'
import type { Mesh } from '../mesh.js'
import { legendreBasis } from './legendre.js'

/** The continuous piecewise linear functions that are 1 at one edge of the mesh and 0 at the others. */
export function hatBasis(mesh: Mesh): Basis {
  return combinedBasis(legendreBasis(mesh, 1), { name: 'hat', mesh }, mesh.length, (row) => {
    const hats = new Float64Array(mesh.length)
    for (let cell = 0; cell + 1 < mesh.length; cell++) {
      hats[cell] += (row[2 * cell] - row[2 * cell + 1]) / 2
      hats[cell + 1] += (row[2 * cell] + row[2 * cell + 1]) / 2
    }
    return hats
  })
}
