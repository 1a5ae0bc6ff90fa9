import { multiplyTransposedVector } from '../../../numeric/matrix.js'
import { legendreValues } from '../../../numeric/quadrature/jacobi.js'
import { reciprocalGamma } from '../../../special/gamma.js'
import type { Basis, FractionalRows } from '../basis.js'
import { cellOf, type Mesh } from '../mesh.js'
import { lagrangeInLegendre } from '../quadrature.js'
import { legendreBasis } from './legendre.js'

/**
 * Polynomials on the blocks of an even mesh, whose fractional integrals pass through block pulses (Hou, Qin and Yang
 * 2012). Each block has degree + 1 cells. A function is sampled at their middles, the step function is integrated
 * exactly, and the averages of that over the cells are interpolated again: P = Phi F Phi^-1.
 */
export function blockPulseBasis(mesh: Mesh, degree: number): Basis {
  const basis = legendreBasis(mesh, degree)
  const perBlock = degree + 1
  const middles = Array.from({ length: perBlock }, (_, j) => (j + 0.5) / perBlock)
  const legendreAt = (z: number): Float64Array => legendreValues(2 * z - 1, new Float64Array(perBlock))
  const [samples, lagrange] = [middles.map(legendreAt), lagrangeInLegendre(middles)]
  const cellWidth = (basis.to - basis.from) / basis.size
  const averages = new Map<number, Float64Array>()

  const rows: FractionalRows = (integral, _, x, side) => {
    const weights = averages.get(integral) ?? pulseAverages(integral, cellWidth, basis.size)
    averages.set(integral, weights)
    const block = cellOf(mesh, x, side)
    const shares = multiplyTransposedVector(lagrange, legendreAt((x - mesh[block]) / (mesh[block + 1] - mesh[block])))
    const row = new Float64Array(basis.size)
    for (let cell = 0; cell < (block + 1) * perBlock; cell++) {
      const [own, lag] = [cell % perBlock, block * perBlock - cell]
      let weight = 0
      for (let j = Math.max(0, -lag); j < perBlock; j++) weight += shares[j] * weights[lag + j]
      for (let k = 0; k < perBlock; k++) row[cell - own + k] += weight * samples[own][k]
    }
    return row
  }

  return {
    ...basis,
    family: { name: 'block-pulse', mesh },
    fractional(direction, terminal) {
      const exact = basis.fractional?.(direction, terminal)
      if (!exact || direction !== 'left' || terminal !== basis.from) return exact
      return (integral, derivative, x, side) =>
        (integral > 0 && derivative === 0 ? rows : exact)(integral, derivative, x, side)
    },
  }
}

/** Entry k is the average of J^alpha of a pulse over the k-th cell after it: a second difference of k^(alpha + 1). */
function pulseAverages(alpha: number, width: number, count: number): Float64Array {
  const factor = width ** alpha * reciprocalGamma(alpha + 2)
  const excess = (step: number): number => Math.expm1((alpha + 1) * Math.log1p(step))
  return new Float64Array(count).map(
    (_, k) => factor * (k === 0 ? 1 : k ** (alpha + 1) * (excess(1 / k) + excess(-1 / k))),
  )
}
