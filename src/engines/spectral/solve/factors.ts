import { complexIndex, createComplexLu, factorComplexLu, solveComplexLu } from '../../../numeric/complex-lu.js'
import { createLu, factorLu, solveLu } from '../../../numeric/lu.js'
import type { BandOrdering } from '../../../numeric/ordering.js'
import type { ShiftedSolve } from '../../adaptive/shifted.js'
import { checkMemory } from '../../memory-limit.js'
import type { Work } from '../work.js'

export type Add = (row: number, column: number, re: number, im: number) => void

/** A complex matrix to be filled and factored. */
export interface Factors {
  clear(): void
  readonly add: Add
  factor(): ShiftedSolve | undefined
}

/** Above this size, a real matrix of twice the size is factored faster, on the SIMD kernels. Tuned. */
const MOST_COMPLEX = 48
/** A step keeps about so many matrices. */
const SHIFTS = 8

export function createFactors(size: number, band: BandOrdering | undefined, work: Work): Factors {
  const entries = band ? 2 * size * (2 * band.lower + band.upper) : 4 * size * size
  checkMemory(8 * SHIFTS * entries, `${size.toLocaleString('en-US')} coupled values`, 'loosen tol')
  return band || size <= MOST_COMPLEX ? complexFactors(size, band, work) : realFactors(size, work)
}

function complexFactors(size: number, band: BandOrdering | undefined, work: Work): Factors {
  const lu = createComplexLu(size, band)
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
    work.add(3 * lu.re.length)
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
    factor() {
      work.add(lu.re.length * (5 + 0.6 * lu.lower))
      return factorComplexLu(lu) ? solve : undefined
    },
  }
}

function realFactors(size: number, work: Work): Factors {
  const width = 2 * size
  const lu = createLu(width)
  const right = new Float64Array(width)
  const solve: ShiftedSolve = (re, im) => {
    right.set(re)
    right.set(im, size)
    solveLu(lu, right)
    re.set(right.subarray(0, size))
    im.set(right.subarray(size))
    work.add(lu.data.length)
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
    factor() {
      work.add(lu.data.length * (15 + width / 20))
      return factorLu(lu) ? solve : undefined
    },
  }
}
