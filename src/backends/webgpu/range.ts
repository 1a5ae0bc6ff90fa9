/** Doubles to the words of a device and back, and what is said of a value that they cannot hold. */
import { FAULTS, FLOOR, highWord, LARGEST_ANGLE, lowWord, TINY } from '../../compile/wgsl/number.js'
import { LefflerError } from '../../error.js'

const ON_THE_CPU = 'or use the back end wasm'

const overflow = (): LefflerError =>
  new LefflerError(
    'backend',
    `a value passes 3.4e38, where the range of webgpu ends; unless it blows up, scale it down, ${ON_THE_CPU}`,
  )

export const underflow = (): LefflerError =>
  new LefflerError(
    'backend',
    `the result rests on values below ${TINY.toPrecision(1)}, where the range of webgpu ends; rescale the problem to sizes nearer 1, ${ON_THE_CPU}`,
  )

/** Refuses what a shader has reported. */
export function checkFaults(faults: number): void {
  if (faults & FAULTS.overflow) throw overflow()
  if (faults & FAULTS.underflow) throw underflow()
  if (faults & FAULTS.angle)
    throw new LefflerError(
      'backend',
      `webgpu cannot give sin, cos or tan of more than ${LARGEST_ANGLE.toPrecision(2)} at its precision; reduce the angle, ${ON_THE_CPU}`,
    )
}

/** Puts `value` into `count` words, 1 or 2, from `at` on. */
export function encode(value: number, words: Float32Array, at: number, count: number): void {
  words[at] = highWord(value)
  if (count === 2) words[at + 1] = lowWord(value)
  if (Number.isFinite(value) && !Number.isFinite(words[at])) throw overflow()
}

/** The values, of `count` words each. */
export function decode(words: Float32Array, count: number): Float64Array {
  const values = new Float64Array(words.length / count)
  for (let i = 0; i < values.length; i++) {
    const high = words[count * i]
    values[i] = count === 2 && Number.isFinite(high) ? high + words[2 * i + 1] : high
  }
  return values
}

/** Puts 0 for each value that a shader held at its floor, and gives the largest finite size that was there. */
export function flushFloor(values: Float64Array): number {
  let largest = 0
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i])
    if (size > largest && Number.isFinite(size)) largest = size
    if (size <= FLOOR) values[i] = 0
  }
  return largest
}
