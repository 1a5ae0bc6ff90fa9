import type { Points } from './points.js'

/** An expression at a list of points, as a function of the coefficients of all unknowns. */
export interface Sampled {
  /** One for each point, as of the last `update`. */
  readonly values: Float64Array
  /** In the coefficients. The values of a constant one need no update. */
  readonly degree: 'constant' | 'linear' | 'nonlinear'
  update(coefficients: Float64Array): void
  /** Adds `factor` times the gradient of one value, as of the last `update`, to a row of the Jacobian. */
  addGradient(point: number, factor: number, row: Float64Array): void
}

/** An expression made ready: all its symbolic work and compiling is done. */
export type Sampler = (points: Points) => Sampled

/** A row without its leading and trailing zeros. */
export interface Band {
  readonly start: number
  readonly entries: Float64Array
}

export function bandOf(row: Float64Array): Band {
  let [start, end] = [0, row.length]
  while (start < end && row[start] === 0) start++
  while (start < end && row[end - 1] === 0) end--
  return { start, entries: end - start === row.length ? row : row.slice(start, end) }
}

function addBand({ start, entries }: Band, factor: number, row: Float64Array, offset: number): void {
  for (let k = 0, at = offset + start; k < entries.length; k++, at++) row[at] += factor * entries[k]
}

export function constantSampled(values: Float64Array): Sampled {
  return { values, degree: 'constant', update() {}, addGradient() {} }
}

/** What `refresh` fills from the values of `source`. If that is constant, it is done once and `source` is let go. */
function derived(source: Sampled, values: Float64Array, refresh: () => void, add: Sampled['addGradient']): Sampled {
  if (source.degree === 'constant') {
    refresh()
    return constantSampled(values)
  }
  return {
    values,
    degree: source.degree,
    update(coefficients) {
      source.update(coefficients)
      refresh()
    },
    addGradient: add,
  }
}

/** Value i is the value `numbers[i]` of `source`. */
export function gathered(source: Sampled, numbers: Int32Array): Sampled {
  const values = new Float64Array(numbers.length)
  const refresh = (): void => {
    for (let i = 0; i < values.length; i++) values[i] = source.values[numbers[i]]
  }
  return derived(source, values, refresh, (i, factor, row) => source.addGradient(numbers[i], factor, row))
}

/** Value i is the sum of weights[k] times the value k of `source`, from k = starts[i] to before starts[i + 1]. */
export function summed(source: Sampled, starts: Int32Array, weights: Float64Array): Sampled {
  const values = new Float64Array(starts.length - 1)
  const refresh = (): void => {
    for (let i = 0; i < values.length; i++) {
      let sum = 0
      for (let k = starts[i]; k < starts[i + 1]; k++) sum += weights[k] * source.values[k]
      values[i] = sum
    }
  }
  return derived(source, values, refresh, (i, factor, row) => {
    for (let k = starts[i]; k < starts[i + 1]; k++) source.addGradient(k, factor * weights[k], row)
  })
}

/** The same values, each gradient being formed once between updates however often it is added. */
export function remembered(source: Sampled): Sampled {
  const gradients: (Band | undefined)[] = new Array(source.values.length)
  const forget = (): void => {
    if (source.degree === 'nonlinear') gradients.fill(undefined)
  }
  return derived(source, source.values, forget, (i, factor, row) => {
    if (!gradients[i]) {
      const gradient = new Float64Array(row.length)
      source.addGradient(i, 1, gradient)
      gradients[i] = bandOf(gradient)
    }
    addBand(gradients[i], factor, row, 0)
  })
}

/** One factor of a Kronecker product: point i has the row `bands[numbers[i]]`, of `size` entries. */
export interface Factor {
  readonly size: number
  readonly bands: readonly Band[]
  readonly numbers: Int32Array
}

/** Rows that are Kronecker products, times the coefficients from `offset` on. The last factor runs fastest. */
export function tensorSampled(count: number, factors: readonly Factor[], offset: number): Sampled {
  const values = new Float64Array(count)
  const last = factors.length - 1
  const contract = (i: number, axis: number, block: number, coefficients: Float64Array): number => {
    if (axis > last) return coefficients[offset]
    const { size, bands, numbers } = factors[axis]
    const { start, entries } = bands[numbers[i]]
    const first = block * size + start
    let sum = 0
    if (axis === last) for (let k = 0; k < entries.length; k++) sum += entries[k] * coefficients[offset + first + k]
    else for (let k = 0; k < entries.length; k++) sum += entries[k] * contract(i, axis + 1, first + k, coefficients)
    return sum
  }
  const spread = (i: number, axis: number, block: number, factor: number, row: Float64Array): void => {
    const { size, bands, numbers } = factors[axis]
    const band = bands[numbers[i]]
    if (axis === last) addBand(band, factor, row, offset + block * size)
    else
      for (let k = 0; k < band.entries.length; k++)
        spread(i, axis + 1, block * size + band.start + k, factor * band.entries[k], row)
  }
  return {
    values,
    degree: 'linear',
    update(coefficients) {
      for (let i = 0; i < count; i++) values[i] = contract(i, 0, 0, coefficients)
    },
    addGradient(i, factor, row) {
      if (last < 0) row[offset] += factor
      else spread(i, 0, 0, factor, row)
    },
  }
}
