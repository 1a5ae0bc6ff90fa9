/** What the known parts of a problem tell about the mesh. */

import { compileFunction } from '../../../../compile/compile.js'
import { isInfinite, sub, sym, termsOf } from '../../../../expr/arithmetic.js'
import { evaluate } from '../../../../expr/evaluate.js'
import type { Node } from '../../../../expr/node.js'
import { distinct } from '../../../../expr/node-map.js'
import { terminalOf } from '../../../../expr/operators.js'
import { findAll, freeSymbols, holdsUnknown, walk } from '../../../../expr/search.js'
import { children } from '../../../../expr/structure.js'
import { substitute } from '../../../../expr/substitute.js'
import { rootsOf, switchesIn } from '../../../adaptive/form/breaks.js'
import { singularIntegrand } from '../../sampling/integrand.js'

const isPointwise = (node: Node): boolean => !('variable' in node) && children(node).every(isPointwise)

/** The largest parts that are plain functions of the variable, or of one that runs over its domain in an integral. */
export function dataIn(residuals: readonly Node[], variable: string): Node[] {
  const bound = findAll(residuals, 'integral').filter((node) =>
    findAll(node, 'unknown').some((part) => freeSymbols(part).has(node.variable)),
  )
  const names = [variable, ...bound.map((node) => node.variable)]
  const found: Node[] = []
  walk(residuals, (node) => {
    const [name, other] = freeSymbols(node)
    if (holdsUnknown(node) || other || !isPointwise(node)) return true
    if (names.includes(name) && node.kind !== 'symbol') found.push(substitute(node, [[name, sym(variable)]]))
    return false
  })
  return distinct(found)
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
  const lags = findAll(residuals, 'unknown')
    .map(({ args }) => sub(sym(variable), args[0]))
    .filter((lag) => freeSymbols(lag).size === 0)
    .map((lag) => evaluate(lag))
    .filter((lag) => lag !== 0)
  const echoes = lags.flatMap((lag) =>
    [from, to, ...roots].flatMap((root) => Array.from({ length: ECHOES }, (_, k) => root + (k + 1) * lag)),
  )
  return [...roots, ...echoes].slice(0, MOST_CUTS)
}
