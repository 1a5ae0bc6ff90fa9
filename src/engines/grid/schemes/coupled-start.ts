/** The first levels as one system, since starting weights let each of them see all the others. */

import type { Node } from '../../../expr/node.js'
import { add, mul, sym } from '../../../expr/tree/arithmetic.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { TIME } from '../form/form.js'
import type { TermMemory } from '../memory/term.js'
import type { Scalars } from '../passes/pass.js'
import { mapReads, read, unknownField, unknownOf } from '../passes/reads.js'

const timeName = (level: number): string => `${TIME}${level}`
const weightName = ({ symbol }: TermMemory, level: number, input: number): string => `${symbol} ${level} ${input}`

/** `equations` still hold the symbols of their `terms`. The unknowns of each level follow those of the one before. */
export function coupledResiduals(
  equations: readonly Node[],
  terms: readonly (readonly TermMemory[])[],
  count: number,
): Node[] {
  const levels = Array.from({ length: count }, (_, level) => level)
  const at = (formula: Node, level: number): Node =>
    mapReads(substitute(formula, [[TIME, sym(timeName(level))]]), ({ field, offset }) => {
      const unknown = unknownOf(field)
      return unknown === undefined ? undefined : read(unknownField(level * equations.length + unknown), offset)
    })
  const termAt = (term: TermMemory, level: number): Node =>
    add(at(term.known, level), ...levels.map((k) => mul(sym(weightName(term, level, k)), at(term.input, k))))
  return levels.flatMap((level) =>
    equations.map((equation, k) =>
      substitute(
        at(equation, level),
        terms[k].map((term) => [term.symbol, termAt(term, level)]),
      ),
    ),
  )
}

export function coupledScalars(terms: readonly TermMemory[], times: readonly number[]): Scalars {
  return Object.fromEntries(
    times.flatMap((time, level) => [
      [timeName(level), time],
      ...terms.flatMap((term) => times.map((_, k) => [weightName(term, level, k), term.weights.at(level, k)])),
    ]),
  )
}
