import type { Node } from '../../../expr/node.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { grain } from '../lengths.js'
import type { Lag } from '../links/delay.js'
import { affineIn } from './affine.js'
import type { Clock } from './clock.js'
import { peaksIn } from './peaks.js'
import { rootsOf, switchesIn } from './switches.js'

/** A delay, which repeats each break when the delayed time reaches it. */
export interface Echo {
  /** By the clock. */
  readonly lag: Lag
  /** The orders of smoothness that each repetition gains. */
  readonly smoothing: number
}

/** A break that is smoother than this is left to the step control, as are those beyond the most. */
const SMOOTH_ENOUGH = 7
const MOST_ECHOES = 20_000

/** The times at which the solution may be less smooth, rising. The end is among them if the data switch there. */
export function findBreaks(data: readonly Node[], echoes: readonly Echo[], clock: Clock): number[] {
  const switches = switchesIn(data, [clock.name, clock.symbol.name])
  const forms = switches.map((part) => affineIn(clock.shifted(part), [clock.symbol.name]))
  const plain = forms.flatMap((form) => (form ? [-evaluate(form.constant) / evaluate(form.slopes[0])] : []))
  const landmarks = tidy(plain, clock)
  const searched = switches.flatMap((part, k) =>
    forms[k] ? [] : rootsOf(clock.compileOne(part), 0, clock.end, landmarks),
  )
  // A step that ends on a peak, or on its flank, sees it.
  const peaks = peaksIn(data, clock.name, clock.start, clock.valueAt(clock.end))
  const onPeaks = peaks.flatMap(({ place, width }) => [place - width, place, place + width].map(clock.reading))
  const breaks = tidy([...landmarks, ...searched, ...onPeaks], clock)

  const smoothing = Math.min(...echoes.map((echo) => echo.smoothing))
  let latest = [0, ...breaks]
  for (let gained = 0; gained < SMOOTH_ENOUGH && latest.length > 0; gained += smoothing) {
    const repeated = latest.flatMap((time) => echoes.flatMap((echo) => repetitions(time, echo, clock)))
    latest = tidy(repeated, clock)
    if (breaks.length + latest.length > MOST_ECHOES) break
    breaks.push(...latest)
  }
  return tidy(breaks, clock)
}

function repetitions(time: number, { lag }: Echo, clock: Clock): number[] {
  if (typeof lag === 'number') return [time + lag]
  return rootsOf((later) => later - lag(later) - time, time, clock.end, [], 256).filter(
    (later) => later > time * (1 + 1e-9),
  )
}

/** Those within the interval, rising, and without the ones that differ from another only by rounding. */
function tidy(times: readonly number[], { end, epoch }: Clock): number[] {
  const apart = (a: number, b: number): boolean => b - a > 16 * grain(b + epoch)
  const kept: number[] = []
  for (const time of Float64Array.from(times).sort())
    if (apart(kept.at(-1) ?? 0, time) && !apart(end, time) && time < 2 * end) kept.push(apart(time, end) ? time : end)
  return kept
}
