import { type FftPasses, fromLeaves, toLeaves, writeRoots } from './fft-passes.js'
import { passesOn } from './fft-simd.js'

/** The lags below this are summed directly. */
const DIRECT_LAGS = 32
/** Each level's blocks are this many times as long as those of the level below. */
const GROWTH = 16
/** Blocks are multiplied modulo x^size - i. The product's low half is then the real part, its high half the other. */
const NODE = 2

/** The lags from `size` to (`blocks` + 1) `size`, in blocks of `size`. */
interface Level {
  readonly size: number
  readonly blocks: number
}

/** A level and the addresses of its spectra: those of the weights, then those of each column's last blocks. */
interface PlacedLevel extends Level {
  readonly spectra: number
}

function levelsFor(length: number): Level[] {
  const levels: Level[] = []
  for (let size = DIRECT_LAGS; size < length; size *= GROWTH) {
    const blocks = Math.ceil(length / size) - 1
    if (blocks < 2 * GROWTH) return [...levels, { size, blocks }]
    levels.push({ size, blocks: GROWTH - 1 })
  }
  return levels
}

const longestBlock = (levels: readonly Level[]): number => levels.at(-1)?.size ?? DIRECT_LAGS

/** The doubles that a convolution of `width` columns takes from its heap. */
export function convolutionSize(length: number, width: number): number {
  const levels = levelsFor(length)
  const spectra = levels.reduce((total, { size, blocks }) => total + 2 * size * blocks, 0)
  return (width + 1) * spectra + 3 * width * longestBlock(levels)
}

/** One heap for several convolutions of at most `length` terms, whose sizes add up to `capacity`. */
export class ConvolutionHeap {
  readonly passes: FftPasses
  /** Room for one spectrum, left full of zeros after each use. */
  readonly scratch: number
  private used: number

  constructor(length: number, capacity: number, backend: 'js' | 'wasm') {
    const size = longestBlock(levelsFor(length))
    const roots = ((NODE + 1) * size) / 2
    this.scratch = 2 * roots
    this.used = this.scratch + 2 * size
    this.passes = passesOn(backend, this.used + capacity)
    writeRoots(this.passes.heap, roots)
  }

  take(count: number): number {
    this.used += count
    return this.used - count
  }
}

/**
 * The sums of w_j x_(n-j) over j >= 1, for a sequence x whose next term is known only once the sum is.
 *
 * Near lags are summed directly and far ones by FFT, in blocks that grow with the lag (Hairer, Lubich and Schlichte
 * 1985; Gardner 1995). Each block of x is transformed once for each level. N terms cost O(N log^2 N).
 * There are `width` sequences side by side, and at most as many terms as weights.
 */
export class Convolution {
  private readonly passes: FftPasses
  private readonly scratch: number
  private readonly near = new Float64Array(DIRECT_LAGS)
  private readonly levels: readonly PlacedLevel[]
  /** Each column has a ring of its last `ring` terms, then one twice as long of what the far lags add to later sums. */
  private readonly columns: number
  private readonly ring: number
  private readonly width: number
  private readonly length: number
  private count = 0

  constructor(weights: Float64Array, width: number, shared: ConvolutionHeap) {
    this.passes = shared.passes
    this.scratch = shared.scratch
    this.width = width
    this.length = weights.length
    this.near.set(weights.subarray(0, DIRECT_LAGS))
    this.levels = levelsFor(weights.length).map(({ size, blocks }) => {
      const spectra = shared.take(2 * size * blocks * (width + 1))
      for (let block = 0, spectrum = spectra; block < blocks; block++, spectrum += 2 * size) {
        this.passes.heap.set(weights.subarray((block + 1) * size, (block + 2) * size), spectrum)
        toLeaves(this.passes, spectrum, spectrum + size, size, NODE)
      }
      return { size, blocks, spectra }
    })
    this.ring = longestBlock(this.levels)
    this.columns = shared.take(3 * this.ring * width)
  }

  /** Takes the next term of each column from `values`, and writes the sums that follow it to `sums`. */
  push(values: Float64Array, sums: Float64Array): void {
    const { near, ring, width } = this
    const { heap } = this.passes
    const newest = this.count++
    const endsBlock = this.count % DIRECT_LAGS === 0 && this.count < this.length
    for (let column = 0; column < width; column++) {
      const terms = this.columns + 3 * ring * column
      heap[terms + (newest & (ring - 1))] = values[column]
      if (endsBlock) this.sumFarLags(column)
      const pending = terms + ring + (this.count & (2 * ring - 1))
      let even = heap[pending]
      let odd = 0
      heap[pending] = 0
      for (let lag = DIRECT_LAGS - 1; lag > 1; lag -= 2) {
        odd += near[lag] * heap[terms + ((newest + 1 - lag) & (ring - 1))]
        even += near[lag - 1] * heap[terms + ((newest + 2 - lag) & (ring - 1))]
      }
      sums[column] = even + odd + near[1] * values[column]
    }
  }

  private sumFarLags(column: number): void {
    const { passes, scratch, ring, count } = this
    const { heap } = passes
    const terms = this.columns + 3 * ring * column
    for (const { size, blocks, spectra } of this.levels) {
      if (count % size !== 0) return
      const inputs = spectra + 2 * size * blocks * (column + 1)
      const newest = count / size - 1
      const first = terms + ((count - size) & (ring - 1))
      const spectrum = inputs + 2 * size * (newest % blocks)
      for (let j = 0; j < size; j++) {
        heap[spectrum + j] = heap[first + j]
        heap[spectrum + size + j] = 0
      }
      toLeaves(passes, spectrum, spectrum + size, size, NODE)
      for (let age = Math.min(newest, blocks - 1); age >= 0; age--)
        passes.multiplyAdd(scratch, spectra + 2 * size * age, inputs + 2 * size * ((newest - age) % blocks), size)
      fromLeaves(passes, scratch, scratch + size, size, NODE)
      const scale = 1 / size
      for (let j = 0; j < 2 * size; j++) {
        heap[terms + ring + ((count + j) & (2 * ring - 1))] += scale * heap[scratch + j]
        heap[scratch + j] = 0
      }
    }
  }
}
