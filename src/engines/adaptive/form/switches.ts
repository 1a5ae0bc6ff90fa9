/** Where the data are not smooth. */

import { switchesOf } from '../../../expr/calculus/switches.js'
import type { Node, PowerNode } from '../../../expr/node.js'
import { E, wholeValue } from '../../../expr/tree/arithmetic.js'
import { distinct } from '../../../expr/tree/node-map.js'
import { freeSymbols, walk } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { bracketedRoot } from '../../../numeric/solvers/roots.js'
import { affineIn } from './affine.js'

const SAMPLES = 1024
const MOST_SAMPLES = 2 ** 20

/** Whether a power is not smooth where its base is zero. */
export const isRoughPower = ({ base, exponent }: PowerNode): boolean =>
  !equal(base, E) && !((wholeValue(exponent) ?? -1) >= 0)

/** The parts at whose zeros this node itself has a jump, a kink or a singularity. */
export function roughParts(node: Node): readonly Node[] {
  if (node.kind === 'power') return isRoughPower(node) ? [node.base] : []
  return node.kind === 'call' && node.name === 'log' ? node.args : switchesOf(node)
}

/**
 * The parts in the given names alone whose zeros may be jumps, kinks or singularities. Affine sums count too: a pulse
 * in several variables, such as exp(-1e6 (x² + (t - 5)²)), lies at their zeros.
 */
export function switchesIn(roots: readonly Node[], names: readonly string[]): Node[] {
  const found: Node[] = []
  walk(roots, (node) => {
    found.push(...roughParts(node))
    if (node.kind === 'sum' && affineIn(node, names)) found.push(node)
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
