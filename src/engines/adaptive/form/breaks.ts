import { E, sub, wholeValue } from '../../../expr/arithmetic.js'
import { evaluate } from '../../../expr/evaluate.js'
import type { Node } from '../../../expr/node.js'
import { distinct } from '../../../expr/node-map.js'
import { freeSymbols, walk } from '../../../expr/search.js'
import { equal } from '../../../expr/structure.js'
import { bracketedRoot } from '../../../numeric/roots.js'
import { grain } from '../lengths.js'
import { affineIn } from './affine.js'
import type { Clock } from './clock.js'

/** A delay, which repeats each break when the delayed time reaches it. */
export interface Echo {
  /** The lag, by the clock: a number if it is constant. */
  readonly lag: number | ((time: number) => number)
  /** The orders of smoothness that each repetition gains. */
  readonly smoothing: number
}

const SAMPLES = 1024
const MOST_SAMPLES = 2 ** 20
/** A break that is smoother than this is left to the step control, as are those beyond the most. */
const SMOOTH_ENOUGH = 7
const MOST_ECHOES = 20_000

/**
 * The parts in the given names alone whose zeros may be jumps, kinks or singularities. Affine sums count too: the zero
 * of t - 5 is where a narrow pulse such as exp(-1e6 (t - 5)^2) lies, which no step must pass over.
 */
export function switchesIn(roots: readonly Node[], names: readonly string[]): Node[] {
  const found: Node[] = []
  walk(roots, (node) => {
    if (node.kind === 'compare') found.push(...node.operands.slice(1).map((side, k) => sub(side, node.operands[k])))
    if (node.kind === 'power' && !equal(node.base, E) && !((wholeValue(node.exponent) ?? -1) >= 0))
      found.push(node.base)
    if (node.kind === 'sum' && affineIn(node, names)) found.push(node)
    if (node.kind !== 'call') return
    if (node.name === 'abs' || node.name === 'sign' || node.name === 'log') found.push(node.args[0])
    if (node.name === 'min' || node.name === 'max') found.push(sub(node.args[0], node.args[1]))
  })
  const isKnown = (node: Node): boolean => [...freeSymbols(node)].every((name) => names.includes(name))
  return distinct(found.filter((node) => freeSymbols(node).size > 0 && isKnown(node)))
}

/** Where f changes sign or starts or stops being zero, as seen from evenly spaced samples and from `landmarks`. */
export function rootsOf(
  f: (x: number) => number,
  from: number,
  to: number,
  landmarks: readonly number[],
  count = SAMPLES,
): number[] {
  // Unequal gaps keep the samples from falling in step with a periodic f.
  const even = Array.from({ length: count }, (_, k) => from + ((to - from) * (k + 0.4 * Math.sin(k * k) ** 2)) / count)
  const places = Float64Array.from([...even, to, ...landmarks]).sort()
  const values = places.map((x) => f(x))
  const roots: number[] = []
  for (let k = 1; k < places.length; k++) {
    const root =
      Math.sign(values[k - 1]) === Math.sign(values[k]) ? Number.NaN : bracketedRoot(f, places[k - 1], places[k])
    if (!Number.isNaN(root)) roots.push(root)
  }
  return roots.length > count / 8 && count < MOST_SAMPLES ? rootsOf(f, from, to, landmarks, 8 * count) : roots
}

/** The times at which the solution may be less smooth, rising. The end is among them if the data switch there. */
export function findBreaks(data: readonly Node[], echoes: readonly Echo[], clock: Clock): number[] {
  const switches = switchesIn(data, [clock.name, clock.symbol.name])
  const forms = switches.map((part) => affineIn(clock.shifted(part), [clock.symbol.name]))
  const plain = forms.flatMap((form) => (form ? [-evaluate(form.constant) / evaluate(form.slopes[0])] : []))
  const landmarks = tidy(plain, clock)
  const searched = switches.flatMap((part, k) =>
    forms[k] ? [] : rootsOf(clock.compileOne(part), 0, clock.end, landmarks),
  )
  const breaks = tidy([...landmarks, ...searched], clock)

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
