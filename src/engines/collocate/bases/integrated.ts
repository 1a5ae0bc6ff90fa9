import { type Basis, combinedBasis } from '../basis.js'
import { legendreBasis } from './legendre.js'

/** Turns a row for L_0 ... L_n into one for their integrals from the left end, of L_0 ... L_(n-1). */
function integratedRow(row: Float64Array, width: number): Float64Array {
  return row.subarray(1).map((next, j) => ((width / 2) * (next - (j === 0 ? -row[0] : row[j - 1]))) / (2 * j + 1))
}

const orthonormal = (row: Float64Array, width: number): Float64Array =>
  row.map((value, j) => value * Math.sqrt((2 * j + 1) / width))

/** The orthonormal Legendre polynomials 0 to `highest`, integrated `times` times from the start of the interval. */
export function startingFromZero(from: number, to: number, highest: number, times: number): Basis {
  return combinedBasis(
    legendreBasis([from, to], highest + times),
    { name: 'integrated', times },
    highest + 1,
    (row) => {
      let integrals = row
      for (let k = 0; k < times; k++) integrals = integratedRow(integrals, to - from)
      return orthonormal(integrals, to - from)
    },
  )
}

/** The polynomials that vanish at both ends, and whose second derivatives are those same Legendre polynomials. */
export function vanishingAtEnds(from: number, to: number, highest: number): Basis {
  const width = to - from
  return combinedBasis(legendreBasis([from, to], highest + 2), { name: 'vanishing' }, highest + 1, (row) => {
    const integrals = integratedRow(integratedRow(row, width), width)
    // Only the first two end at a value that is not zero, w^2/2 and -w^2/6, which a line takes away.
    const line = (row[0] + row[1]) / 2
    for (const [j, end] of [1 / 2, -1 / 6].slice(0, highest + 1).entries()) integrals[j] -= end * width ** 2 * line
    return orthonormal(integrals, width)
  })
}
