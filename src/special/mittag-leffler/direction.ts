import { cosPi, sinPi } from '../half-turns.js'

const SECTORS = 128

let table: Float64Array | undefined

/**
 * The cosine and the sine of an angle below 1e7, with an absolute error of an ulp of the angle or of 1.
 * A table and two short Taylor series give both several times faster than Math does, and contour nodes are little else.
 */
export class Direction {
  cos = 0.5
  sin = 0.5

  turnTo(angle: number): void {
    table ??= new Float64Array(2 * SECTORS).map((_, k) => (k & 1 ? sinPi : cosPi)((k & ~1) / SECTORS))
    const sectors = angle * (SECTORS / (2 * Math.PI))
    const nearest = Math.floor(sectors + 0.5)
    const x = (sectors - nearest) * ((2 * Math.PI) / SECTORS)
    const xx = x * x
    const sin = x - x * xx * (1 / 6 - xx * (1 / 120 - xx * (1 / 5040)))
    const versine = xx * (1 / 2 - xx * (1 / 24 - xx * (1 / 720)))
    const at = 2 * (nearest & (SECTORS - 1))
    this.cos = table[at] - (table[at] * versine + table[at + 1] * sin)
    this.sin = table[at + 1] - (table[at + 1] * versine - table[at] * sin)
  }
}
