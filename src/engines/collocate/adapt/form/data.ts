/** What the known parts of a problem tell about the mesh. */

import { compileFunction } from '../../../../compile/compile.js'
import type { Node, PowerNode } from '../../../../expr/node.js'
import { E, exp, isInfinite, sub, sumOf, sym, termsOf } from '../../../../expr/tree/arithmetic.js'
import { distinct } from '../../../../expr/tree/node-map.js'
import { terminalOf } from '../../../../expr/tree/operators.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown, walk } from '../../../../expr/tree/search.js'
import { equal } from '../../../../expr/tree/structure.js'
import { substitute } from '../../../../expr/tree/substitute.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { isPlain, type Peak } from '../../../adaptive/form/peaks.js'
import { rootsOf, switchesIn } from '../../../adaptive/form/switches.js'
import { singularIntegrand } from '../../sampling/integrand.js'

/** The largest parts that are plain functions of the variable, or of one that runs over its domain in an integral. */
export function dataIn(residuals: readonly Node[], variable: string): Node[] {
  const bound = findAll(residuals, 'integral').filter((node) =>
    findAll(node, 'unknown').some((part) => freeSymbols(part).has(node.variable)),
  )
  const names = [variable, ...bound.map((node) => node.variable)]
  const found: Node[] = []
  walk([...residuals, ...findAll(residuals, 'power').flatMap(factorsOfExponential)], (node) => {
    const [name, other] = freeSymbols(node)
    if (other || !isPlain(node)) return true
    if (names.includes(name) && node.kind !== 'symbol') found.push(substitute(node, [[name, sym(variable)]]))
    return false
  })
  return distinct(found)
}

/** A kernel exp(f(x) + g(s)) holds the functions exp(f) and exp(g). */
function factorsOfExponential({ base, exponent }: PowerNode): Node[] {
  const names = [...freeSymbols(exponent)]
  if (names.length < 2 || !equal(base, E)) return []
  return names.map((name) => exp(sumOf(termsOf(exponent).filter((term) => dependsOn(term, name)))))
}

/** The finite points at which operators on unknowns start, and integrals with a singular kernel. */
export function terminalsIn(residuals: readonly Node[]): number[] {
  const operators = findAll(residuals, 'fractional').filter((node) => holdsUnknown(node) && node.name !== 'cf')
  const integrals = findAll(residuals, 'integral').filter(
    (node) =>
      holdsUnknown(node) && termsOf(node.operand).some((term) => singularIntegrand(term, node)?.at.kind === 'symbol'),
  )
  const ends = [
    ...operators.flatMap((node) => (node.name === 'riesz' ? [node.from, node.to] : [terminalOf(node)])),
    ...integrals.flatMap(({ from, to }) => [from, to]),
  ]
  return ends.filter((end) => !isInfinite(end) && freeSymbols(end).size === 0).map((end) => evaluate(end))
}

/** A kink is followed through this many repetitions by a delay. */
const ECHOES = 6
const MOST_CUTS = 200

/** Where the data switch or are singular, and where a constant delay repeats that. */
export function breaksIn(residuals: readonly Node[], variable: string, from: number, to: number): number[] {
  const roots = switchesIn(dataIn(residuals, variable), [variable]).flatMap((part) =>
    rootsOf(compileFunction(part, [variable]), from, to, []),
  )
  const limits = findAll(residuals, 'integral').flatMap((node) => (holdsUnknown(node) ? [node.from, node.to] : []))
  const lags = [...findAll(residuals, 'unknown').map(({ args }) => args[0]), ...limits]
    .map((point) => sub(sym(variable), point))
    .filter((lag) => freeSymbols(lag).size === 0)
    .map((lag) => evaluate(lag))
    .filter((lag) => lag !== 0)
  const echoes = lags.flatMap((lag) =>
    [from, to, ...roots].flatMap((root) => Array.from({ length: ECHOES }, (_, k) => root + (k + 1) * lag)),
  )
  return [...roots, ...echoes].slice(0, MOST_CUTS)
}

/** Cells end at these many widths from a narrow peak, so that each shows its part of it. Tuned. */
const PEAK_EDGES = [0, -3, 3, -12, 12, -48, 48]

/** Edges round the narrow peaks and fronts of the data. Under an integral, the solution would show no sign of one. */
export function edgesAtPeaks(peaks: readonly Peak[]): number[] {
  const edges: number[] = []
  for (const { place, width } of peaks)
    if (edges.every((edge) => Math.abs(edge - place) > width))
      edges.push(...PEAK_EDGES.map((count) => place + count * width))
  return edges.slice(0, MOST_CUTS)
}
