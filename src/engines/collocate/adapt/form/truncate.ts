import { compileFunction } from '../../../../compile/compile.js'
import type { Node } from '../../../../expr/node.js'
import { INF, isInfinite, num } from '../../../../expr/tree/arithmetic.js'
import { replace } from '../../../../expr/tree/rebuild.js'
import { holdsUnknown } from '../../../../expr/tree/search.js'
import { equal } from '../../../../expr/tree/structure.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { linearForm } from '../../../../problem/forms/linear.js'
import { termsIn } from '../../../../problem/forms/terms.js'
import { peaksIn } from '../../../adaptive/form/peaks.js'
import type { Equation } from '../../index.js'
import type { Setup } from '../setup.js'
import type { Closure } from './closure.js'
import { breaksIn, dataIn, edgesAtPeaks, terminalsIn } from './data.js'
import { leanOf } from './lean.js'
import { type Restated, residualsOf, rewritten } from './restated.js'

/** On an infinite domain, lengths are measured against this. */
export const FAR_UNIT = 10
/** Points that lie closer, relative to their size or the unit, are one. */
const APART = 1e-10
/** How narrow a cell at 0 may be, as a part of the unit: the first of these at which the data still have values. */
const LEAST_WIDTHS = [1e-60, 1e-30, 1e-13]

/** The problem with its infinite ends at -reach and reach. */
export function setupOf(form: Restated, closure: Closure, reach: number): Setup & { spare: readonly Equation[] } {
  const { variable, unknowns } = form
  const isBounded = !isInfinite(form.from) && !isInfinite(form.to)
  const cut = (root: Node): Node =>
    isBounded ? root : replace(root, (node) => (isInfinite(node) ? num(equal(node, INF) ? reach : -reach) : undefined))
  const [from, to] = [form.from, form.to].map((end) => evaluate(cut(end)))
  const relations = rewritten({ equations: form.equations, conditions: closure.conditions }, cut)
  const residuals = residualsOf(relations)
  const unit = isBounded ? to - from : FAR_UNIT
  const interfaces = form.interfaces.map((point) => evaluate(point)).sort((a, b) => a - b)
  const hinge = closure.hinge && { ...closure.hinge, at: evaluate(closure.hinge.at) }
  const terminals = terminalsIn(residuals)
  const known = dataIn(residuals, variable)
  // A terminal has a row of cells already.
  const peaks = peaksIn(known, variable, from, to).filter(({ place }) => !terminals.includes(place))
  const wanted = [
    ...interfaces,
    ...(hinge ? [hinge.at] : []),
    ...terminals,
    ...breaksIn(residuals, variable, from, to),
    ...edgesAtPeaks(peaks),
  ]
  const data = known.map((node) => compileFunction(node, [variable]))
  // Data such as log(1 + x)^(-1/2) have no value where 1 + x rounds to 1.
  const hasValues = (width: number): boolean =>
    data.every((f) => Number.isFinite(f(1e-4 * width * unit)) || !Number.isFinite(f(1e-6 * unit)))
  return {
    ...relations,
    variable,
    from,
    to,
    unknowns,
    leans: form.equations.map(({ residual }) => leanOf(residual, form)),
    isLinear: residuals.every(isLinear),
    spare: closure.spare.map(({ residual, span }) => ({ residual: cut(residual), span })),
    cuts: cutsAmong(wanted, from, to, unit),
    interfaces,
    hinge,
    terminals: isBounded ? terminals : terminalsIn(residualsOf(form)),
    data,
    unit,
    toOld: form.toOld,
    leastWidth: unit * (LEAST_WIDTHS.find(hasValues) ?? APART),
  }
}

/** The inner points, rising. Of two that nearly meet, the earlier in the list stays. */
function cutsAmong(points: readonly number[], from: number, to: number, unit: number): number[] {
  const edges = [from, to]
  const isNew = (x: number): boolean =>
    edges.every((edge) => Math.abs(x - edge) > APART * Math.max(Math.abs(x), 1e-3 * unit))
  for (const x of points) if (from < x && x < to && isNew(x)) edges.push(x)
  return edges.slice(2).sort((a, b) => a - b)
}

function isLinear(node: Node): boolean {
  if (!holdsUnknown(node)) return true
  return linearForm(node) !== undefined && termsIn(node).every((term) => !('operand' in term) || isLinear(term.operand))
}
