/** Adds the bits of some numbers to a checksum, by the rule of FNV-1a on 32-bit words. */
export function checksumOf(numbers: Float64Array, before = 0): number {
  const words = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length)
  return words.reduce((sum, word) => Math.imul(sum ^ word ^ (word >>> 16), 0x01000193), before)
}
