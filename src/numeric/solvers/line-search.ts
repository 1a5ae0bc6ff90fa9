/** A function along a line: its value and slope at a step. */
export interface LinePoint {
  readonly step: number
  readonly value: number
  readonly slope: number
}

const DECREASE = 1e-4
const CURVATURE = 0.9
const MOST_TRIALS = 40

/**
 * A step that meets the strong Wolfe conditions (Nocedal and Wright 2006, algorithms 3.5 and 3.6), or failing that the
 * lowest one found, which may be `origin`. A value that is not finite counts as too far.
 */
export function wolfeSearch(at: (step: number) => LinePoint, origin: LinePoint, firstStep: number): LinePoint {
  let low = origin
  let high: LinePoint | undefined
  for (let trial = 0, step = firstStep; trial < MOST_TRIALS && step !== low.step; trial++) {
    const point = at(step)
    const lower = point.value <= origin.value + DECREASE * step * origin.slope && point.value < low.value
    if (lower && Number.isFinite(point.value + point.slope)) {
      if (Math.abs(point.slope) <= -CURVATURE * origin.slope) return point
      if (point.slope * (point.step - low.step) > 0) high = low
      low = point
    } else high = point
    step = high ? interpolate(low, high) : 4 * step
  }
  return low
}

/** The minimum of the cubic through both points, kept a tenth of the way from each. */
function interpolate(p: LinePoint, q: LinePoint): number {
  const width = q.step - p.step
  const d1 = p.slope + q.slope - (3 * (q.value - p.value)) / width
  const d2 = Math.sign(width) * Math.sqrt(d1 * d1 - p.slope * q.slope)
  const part = 1 - (q.slope + d2 - d1) / (q.slope - p.slope + 2 * d2)
  return p.step + width * (Number.isNaN(part) ? 0.5 : Math.min(Math.max(part, 0.1), 0.9))
}
