/**
 * Doubles are dense only near 0, so the variable is changed until the likeliest singularity lies there: by a shift, by
 * a mirror if all operators are right-sided, and to the operators' scale if they share one that can be inverted.
 */
import { compileFunction } from '../../../../compile/compile.js'
import type { Node } from '../../../../expr/node.js'
import { add, div, E, exp, isInfinite, ONE, pow, productOf, sub, sumOf, sym } from '../../../../expr/tree/arithmetic.js'
import { call } from '../../../../expr/tree/call.js'
import { distinct } from '../../../../expr/tree/node-map.js'
import { dependsOn, findAll, holdsUnknown } from '../../../../expr/tree/search.js'
import { children, equal } from '../../../../expr/tree/structure.js'
import { substitute } from '../../../../expr/tree/substitute.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { samplesBetween } from '../../../../problem/traits/orders.js'
import { type Change, changed, placeOf, shiftTo } from '../../forms/change.js'
import { checkScale } from '../../forms/scaling.js'
import { terminalsIn } from './data.js'
import { type Restated, residualsOf, rewritten } from './restated.js'

export function inBestVariable(form: Restated): Restated {
  const change = changeFor(form)
  if (!change) return form
  const { variable, isMirror, old } = change
  const moved = (node: Node): Node => changed(node, change)
  const place = (point: Node): Node => placeOf(point, change)
  const [from, to] = (isMirror ? [form.to, form.from] : [form.from, form.to]).map(place)
  const [toNew, toOld] = [place(sym(variable)), old].map((node) => compileFunction(node, [variable]))
  return {
    ...rewritten(form, moved),
    from,
    to,
    unknowns: form.unknowns.map((sought) => ({ ...sought, guess: sought.guess && moved(sought.guess) })),
    interfaces: form.interfaces.map(place),
    toNew,
    toOld,
  }
}

function changeFor(form: Restated): Change | undefined {
  const { variable, from, to } = form
  const x = sym(variable)
  const all = findAll(residualsOf(form), 'fractional')
  const operators = all.filter(holdsUnknown)
  for (const node of operators) if (!equal(node.scale, sym(node.variable))) checkScale(node, samplesBetween(from, to))
  const scales = distinct(all.map((node) => (node.variable === variable ? node.scale : x)))
  if (scales.length === 1 && !equal(scales[0], x) && !isInfinite(from)) {
    const origin = substitute(scales[0], [[variable, from]])
    const old = inverseOf(scales[0], variable, add(x, origin))
    const returns = (node: Node): boolean =>
      samplesBetween(from, to).every((t) => {
        const back = evaluate(node, [[variable, evaluate(sub(scales[0], origin), [[variable, t]])]])
        return Math.abs(back - t) <= 1e-9 * (1 + Math.abs(t))
      })
    if (old && returns(old)) return { variable, scale: scales[0], origin, isMirror: false, old }
  }
  const terminals = terminalsIn(residualsOf(form))
  const [start, end] = [evaluate(from), evaluate(to)]
  const looksRight = terminals.includes(end) && !terminals.includes(start)
  if (!isInfinite(to) && (looksRight || isInfinite(from)) && scales.every((scale) => equal(scale, x)))
    return { variable, scale: x, origin: to, isMirror: true, old: sub(to, x) }
  if (isInfinite(from) || start === 0 || (start < 0 && end >= 0 && terminals.length === 0)) return undefined
  return shiftTo(from, variable)
}

/** Solves node = value for a variable that stands in it once. The result may be on the wrong branch. */
function inverseOf(node: Node, variable: string, value: Node): Node | undefined {
  if (node.kind === 'symbol') return value
  const [inner, second] = children(node).filter((child) => dependsOn(child, variable))
  if (!inner || second) return undefined
  const others = children(node).filter((child) => child !== inner)
  const solved = (result: Node): Node | undefined => inverseOf(inner, variable, result)
  if (node.kind === 'sum') return solved(sub(value, sumOf(others)))
  if (node.kind === 'product') return solved(div(value, productOf(others)))
  if (node.kind === 'power' && inner === node.base) return solved(pow(value, div(ONE, node.exponent)))
  if (node.kind === 'power') return solved(div(call('log', value), equal(node.base, E) ? ONE : call('log', node.base)))
  if (node.kind !== 'call') return undefined
  if (node.name === 'log') return solved(exp(value))
  const inverse = node.name in INVERSES ? INVERSES[node.name as keyof typeof INVERSES] : undefined
  return inverse && solved(call(inverse, value))
}

const INVERSES = { sin: 'asin', asin: 'sin', tan: 'atan', atan: 'tan', cos: 'acos' } as const
