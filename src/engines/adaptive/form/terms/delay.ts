import { LefflerError } from '../../../../error.js'
import type { AtNode, Node, UnknownNode } from '../../../../expr/node.js'
import { toText } from '../../../../expr/printing/text.js'
import { sub } from '../../../../expr/tree/arithmetic.js'
import { comparison, piecewise } from '../../../../expr/tree/call.js'
import { dependsOn, freeSymbols, holdsUnknown } from '../../../../expr/tree/search.js'
import { substitute, substituteUnknowns } from '../../../../expr/tree/substitute.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { collectAffine } from '../affine.js'
import { unsupported } from '../unsupported.js'
import type { Past } from './past.js'

/** A `term` that is `present` taken at the earlier time `point`. See `Echo` for `smoothing`. */
export interface Delayed {
  readonly term: UnknownNode | AtNode
  readonly present: Node
  readonly point: Node
  readonly smoothing: number
}

const SAMPLES = 256

/** The history before the start, and a delay from then on. */
export function ofDelayed(past: Past, { term, present, point, smoothing }: Delayed): Node {
  const { clock, problem } = past
  const { name, from, scale } = clock
  if (holdsUnknown(point) || [...freeSymbols(point)].some((symbol) => symbol !== name))
    throw unsupported(term, 'make the delay a function of time alone')
  const history = term.kind === 'unknown' ? substituteUnknowns(term, problem.histories) : term
  const needsHistory = clock.sample(point, SAMPLES).some((value) => value < clock.start)
  if (needsHistory && holdsUnknown(history)) {
    const variables = problem.variables.map((variable) => variable.name).join(', ')
    const example = `${term.kind === 'unknown' ? term.name : problem.unknowns[0]}(${variables}) = 1 for ${name} < ${toText(from)}`
    throw new LefflerError('problem', `${toText(term)} reaches before the start; give a history, such as ${example}`)
  }
  const formula = collectAffine(sub(scale, substitute(scale, [[name, point]])), [name])
  const lag = dependsOn(formula, name) ? clock.compileOne(formula) : evaluate(formula)
  const delayed = past.delay(past.formula(present), { lag, smoothing })
  return needsHistory ? piecewise([{ when: comparison([point, from], ['<']), value: history }], delayed) : delayed
}
