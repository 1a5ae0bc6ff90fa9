const double = new DataView(new ArrayBuffer(8))
const EXPONENT_BITS = 0x7ff00000

/** The power of two that brings `size` into [1, 2). Scaling by it rounds nothing. */
export function unitScale(size: number): number {
  double.setFloat64(0, size)
  const exponent = double.getUint32(0) & EXPONENT_BITS
  double.setUint32(0, Math.max(0x7fe00000 - exponent, 0x00100000))
  double.setUint32(4, 0)
  return double.getFloat64(0)
}

/**
 * Scales each row of `width` entries to a largest entry near 1, so that pivoting does not depend on the units of an
 * equation, and keeps the factors in `scales`. False if a row is zero or not finite.
 */
export function equilibrateRows(data: Float64Array, width: number, scales: Float64Array): boolean {
  for (let i = 0; i < scales.length; i++) {
    const end = (i + 1) * width
    let largest = 0
    let sum = 0
    for (let at = i * width; at < end; at++) {
      const size = Math.abs(data[at])
      if (size > largest) largest = size
      sum += size
    }
    if (!(sum > 0 && largest < Number.POSITIVE_INFINITY)) return false
    const factor = unitScale(largest)
    scales[i] = factor
    if (factor !== 1) for (let at = i * width; at < end; at++) data[at] *= factor
  }
  return true
}
