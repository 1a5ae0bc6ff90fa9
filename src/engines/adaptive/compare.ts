import type { Pass } from './pass.js'

/** How far two passes lie apart. */
export interface Gap {
  /** The largest difference in each output. */
  readonly differences: Float64Array
  /** The time from which they differ by a tenth of an output's size, if they do. */
  readonly partingTime: number
}

/** Where a step is sampled. A polynomial through Radau points is worst at the left end. */
const SAMPLES = [1e-4, 0.3, 0.65, 1]
/** Beside a jump, the least error in its time is a large one in the values. This part of that time is left out. */
const BESIDE_JUMP = 1e-7

export function compare(coarse: Pass, fine: Pass): Gap {
  const { outputs } = fine.stage.system
  const { head, times } = fine.plan
  const width = outputs.reduce((total, { signals }) => total + signals.length, 0)
  const [left, right] = [new Float64Array(width), new Float64Array(width)]
  const differences = new Float64Array(outputs.length)
  const sharpTimes = [...coarse.breakdown.sharpTimes, ...fine.breakdown.sharpTimes].sort((a, b) => a - b)
  let partingTime = Number.POSITIVE_INFINITY
  let sharp = 0

  const sample = (origin: number, offset: number): void => {
    const time = origin + offset
    while (sharpTimes[sharp] < time * (1 - BESIDE_JUMP)) sharp++
    if (time < head || sharpTimes[sharp] <= time * (1 + BESIDE_JUMP)) return
    coarse.trajectory.beyond(origin, offset, time, left)
    fine.trajectory.beyond(origin, offset, time, right)
    for (let g = 0, at = 0; g < outputs.length; g++) {
      for (const end = at + outputs[g].signals.length; at < end; at++)
        differences[g] = Math.max(differences[g], Math.abs(left[at] - right[at]))
      if (differences[g] > 0.1 * fine.control.largest[g]) partingTime = Math.min(partingTime, time)
    }
  }

  if (times) for (const time of times) sample(time, 0)
  else
    for (const { origin, offset, length } of coarse.trajectory.pieces)
      for (const u of SAMPLES) sample(origin, offset + u * length)
  return { differences, partingTime }
}
