import { complexIndex, createComplexLu, factorComplexLu, solveComplexLu } from '../../../numeric/factor/complex-lu.js'
import { createLu, factorLu, solveLu } from '../../../numeric/factor/lu.js'
import type { BandOrdering } from '../../../numeric/factor/ordering.js'
import type { ShiftedSolve } from './shifted.js'

export type Add = (row: number, column: number, re: number, im: number) => void

/** A complex matrix to be filled and factored. */
export interface Factors {
  clear(): void
  readonly add: Add
  factor(): ShiftedSolve | undefined
}

/** Complex LU factors, in an order that keeps the band narrow. Without one, or if the band is wide, they are dense. */
export function bandedFactors(size: number, band?: BandOrdering): Factors {
  const lu = createComplexLu(size, band && 2 * band.lower + band.upper < size ? band : undefined)
  const position = band?.position ?? Int32Array.from({ length: size }, (_, k) => k)
  const [x, y] = [new Float64Array(size), new Float64Array(size)]
  const solve: ShiftedSolve = (re, im) => {
    for (let k = 0; k < size; k++) {
      x[position[k]] = re[k]
      y[position[k]] = im[k]
    }
    solveComplexLu(lu, x, y)
    for (let k = 0; k < size; k++) {
      re[k] = x[position[k]]
      im[k] = y[position[k]]
    }
  }
  return {
    clear() {
      lu.re.fill(0)
      lu.im.fill(0)
    },
    add(row, column, re, im) {
      const at = complexIndex(lu, position[row], position[column])
      lu.re[at] += re
      lu.im[at] += im
    },
    factor: () => (factorComplexLu(lu) ? solve : undefined),
  }
}

/** A + iB as the real matrix [A, -B; B, A]. That is twice the work, but runs on the SIMD kernels. */
export function doubledFactors(size: number): Factors {
  const width = 2 * size
  const lu = createLu(width)
  const right = new Float64Array(width)
  const solve: ShiftedSolve = (re, im) => {
    right.set(re)
    right.set(im, size)
    solveLu(lu, right)
    re.set(right.subarray(0, size))
    im.set(right.subarray(size))
  }
  return {
    clear: () => lu.data.fill(0),
    add(row, column, re, im) {
      const upper = row * width + column
      const lower = upper + size * width
      lu.data[upper] += re
      lu.data[upper + size] -= im
      lu.data[lower] += im
      lu.data[lower + size] += re
    },
    factor: () => (factorLu(lu) ? solve : undefined),
  }
}
