const NODES = 16
/** Pieces are quarters of octaves from 2^LOWEST to 2^HIGHEST, and one more from zero, on either side of zero. */
const LOWEST = -3
const HIGHEST = 61
const PIECES = 2 * (4 * (HIGHEST - LOWEST) + 1)
/** The last Chebyshev coefficients must be below this, relative to the least value on the piece. */
const TOLERANCE = 6e-15

/** The middle, the reciprocal of the half width, and the Chebyshev coefficients; empty where these would not do. */
type Piece = readonly number[]

/**
 * A real function as piecewise Chebyshev interpolants, each fitted when a point first falls in it.
 * The leading bits of x name its piece. Where relative accuracy would suffer, as near a zero, `f` itself answers.
 */
export class Interpolant {
  private readonly pieces = new Array<Piece | undefined>(PIECES).fill(undefined)
  private readonly bits = new DataView(new ArrayBuffer(8))

  constructor(private readonly f: (x: number) => number) {}

  map(xs: Float64Array): Float64Array {
    const { pieces, bits } = this
    const values = new Float64Array(xs.length)
    for (let i = 0; i < xs.length; i++) {
      const x = xs[i]
      bits.setFloat64(0, x)
      const head = bits.getUint32(0)
      const quarter = Math.max(((head >>> 18) & 0x1fff) - 4 * (1023 + LOWEST), -1)
      const index = 2 * (quarter + 1) + (head >>> 31)
      if (index < PIECES) pieces[index] ??= this.fit(quarter, head >>> 31 ? -1 : 1)
      const piece = index < PIECES && x !== 0 ? pieces[index] : undefined
      values[i] = piece?.length ? clenshaw(piece, x) : this.f(x)
    }
    return values
  }

  private fit(quarter: number, sign: number): Piece {
    const [start, end] = [edge(quarter), edge(quarter + 1)]
    const middle = (sign * (start + end)) / 2
    const halfWidth = (end - start) / 2
    const cosines = Array.from({ length: 4 * NODES }, (_, k) => Math.cos((Math.PI * k) / (2 * NODES)))
    const samples = Array.from({ length: NODES }, (_, j) => this.f(middle + halfWidth * cosines[2 * j + 1]))
    const least = Math.min(...samples.map((value) => value * Math.sign(samples[0])))
    const most = Math.max(...samples.map(Math.abs))
    if (!(least > 1e-290 && most < 1e290 && most <= 4 * least)) return []
    // With the middle sample taken out, the rounding is relative to the variation and not to the value.
    const level = samples[NODES / 2]
    const coefficients = samples.map((_, k) => {
      let sum = 0
      for (let j = 0; j < NODES; j++) sum += (samples[j] - level) * cosines[(k * (2 * j + 1)) % (4 * NODES)]
      return k === 0 ? level + sum / NODES : (2 * sum) / NODES
    })
    const isResolved = coefficients.slice(-3).every((value) => Math.abs(value) <= TOLERANCE * least)
    return isResolved ? [middle, 1 / halfWidth, ...coefficients] : []
  }
}

function edge(quarter: number): number {
  return quarter < 0 ? 0 : 2 ** (LOWEST + (quarter >> 2)) * (1 + (quarter & 3) / 4)
}

function clenshaw(piece: Piece, x: number): number {
  const t = (x - piece[0]) * piece[1]
  let current = 0
  let previous = 0
  for (let k = NODES + 1; k > 2; k--) {
    const next = piece[k] - previous + 2 * t * current
    previous = current
    current = next
  }
  return piece[2] + (t * current - previous)
}
