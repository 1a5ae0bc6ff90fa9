import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { children } from '../../expr/tree/structure.js'
import { evaluate } from '../../expr/values/evaluate.js'
import type { Sample } from '../power-series/lattice.js'

const TRIES = 20_000

/** Numbers in (0, 1) with no rational relation between them. */
const scattered = (k: number): number => (Math.sqrt(k * k * 7919 + k + 2) * Math.E) % 1

/**
 * Typical values of symbols, within the given comparisons. A free symbol lies a little below 1, and a bounded one a
 * little below its bound, so that t^alpha comes before t and t before t^(2 alpha).
 */
export function sampleWithin(comparisons: readonly Node[]): Sample {
  const values = new Map<string, number>()
  const bounds = comparisons.flatMap(children).filter((part) => freeSymbols(part).size === 0)
  const anchors = [1, ...bounds.map((bound) => evaluate(bound)).filter(Number.isFinite)]
  const draw = (k: number, spread: number): number =>
    anchors[Math.floor(scattered(3 * k + 1) * anchors.length)] +
    (spread === 0 ? -0.03 - 0.06 * scattered(k) : (2 * scattered(k) - 1) * spread ** (2 * scattered(5 * k + 2) - 1))
  const broken = (): Node | undefined => comparisons.find((comparison) => evaluate(comparison, values) === 0)
  for (const name of comparisons.flatMap((comparison) => [...freeSymbols(comparison)]))
    values.set(name, 0.97 - 0.06 * scattered(values.size + 1))
  // Each try draws afresh the symbols of one comparison that fails, and later ones draw from further afield.
  for (let [k, fault] = [0, broken()]; fault; k++, fault = broken()) {
    if (k === TRIES)
      throw new LefflerError('problem', `no values meet ${toText(fault)} and the other assumptions; check them`)
    for (const [j, name] of [...freeSymbols(fault)].entries())
      values.set(name, draw(100 + 7 * k + j, k < 200 ? 0 : k / 10))
  }
  return (name) => {
    const value = values.get(name) ?? 0.97 - 0.06 * scattered(values.size + 1)
    values.set(name, value)
    return value
  }
}
