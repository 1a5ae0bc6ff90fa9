import { compile } from '../../../../compile/compile.js'
import { differentiate } from '../../../../expr/calculus/differentiate.js'
import type { Node } from '../../../../expr/node.js'
import { add, div, isZero, mul, neg, num, ONE, pow, sumOf, sym } from '../../../../expr/tree/arithmetic.js'
import { call, comparison, piecewise } from '../../../../expr/tree/call.js'
import { mapUpwards } from '../../../../expr/tree/rebuild.js'
import { dependsOn, freeSymbols } from '../../../../expr/tree/search.js'
import { substitute } from '../../../../expr/tree/substitute.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { factorial } from '../../../../number/rational.js'
import type { Kernel } from '../../links/panels.js'
import { affineIn, collectAffine } from '../affine.js'
import type { Clock } from '../clock.js'
import { isRoughPower } from '../switches.js'

/** In a kernel: the earlier time s, and t - s. */
export const SOURCE = sym('#source')
export const LAG = sym('#lag')

/** Below this lag, relative to the time, a difference that vanishes with it is taken from so many Taylor terms. */
const SHORT_LAG = num(1, 1000)
const TAYLOR_TERMS = 5

/** A kernel in t and `SOURCE`, with `LAG` wherever it depends on their difference, which would lose its digits. */
export function inLag(kernel: Node, clock: Clock): Node {
  const { name } = clock
  const direct = mapUpwards(kernel, (node) => {
    const form = node.kind === 'sum' ? affineIn(node, [name, SOURCE.name]) : undefined
    if (form && !isZero(form.slopes[0]) && isZero(add(...form.slopes)))
      return add(form.constant, mul(form.slopes[0], LAG))
    const inner = node.kind === 'call' && node.name === 'abs' ? affineIn(node.args[0], [LAG.name]) : undefined
    return inner && isZero(inner.constant) ? mul(call('abs', inner.slopes[0]), LAG) : node
  })
  return mapUpwards(direct, (node) => {
    if (node.kind === 'call' && node.name === 'log' && vanishes(node.args[0], clock))
      return call('log', expanded(node.args[0], name))
    return node.kind === 'power' && isRoughPower(node) && vanishes(node.base, clock)
      ? pow(expanded(node.base, name), node.exponent)
      : node
  })
}

/** Whether a function of both times is zero where they meet, as t² - s² and log(t/s) are. */
function vanishes(node: Node, clock: Clock): boolean {
  const { name } = clock
  const isInTimes = [...freeSymbols(node)].every((symbol) => [name, SOURCE.name, LAG.name].includes(symbol))
  if (!isInTimes || !dependsOn(node, name) || !dependsOn(node, SOURCE.name)) return false
  const at = (time: number, source: number): number =>
    evaluate(node, [
      [name, time],
      [SOURCE.name, source],
      [LAG.name, time - source],
    ])
  const [early, late] = [clock.valueAt(0.31 * clock.end), clock.valueAt(0.83 * clock.end)]
  return Math.abs(at(early, early)) + Math.abs(at(late, late)) < 1e-14 * Math.abs(at(late, early))
}

function expanded(node: Node, name: string): Node {
  const terms: Node[] = []
  let slope = substitute(node, [[LAG.name, add(sym(name), neg(SOURCE))]])
  if (slope.kind === 'call' && slope.name === 'abs') return call('abs', expanded(slope.args[0], name))
  for (let k = 1; k <= TAYLOR_TERMS; k++) {
    slope = differentiate(slope, SOURCE.name)
    terms.push(div(mul(substitute(slope, [[SOURCE.name, sym(name)]]), pow(neg(LAG), num(k))), num(factorial(k))))
  }
  const reach = mul(SHORT_LAG, call('min', ONE, call('abs', sym(name))))
  return piecewise([{ when: comparison([LAG, reach], ['<']), value: sumOf(terms) }], node)
}

/** A kernel as a function of the stepper's times. It reads the values of `others` from `values`. */
export function compileKernel(
  kernel: Node,
  clock: Clock,
  others: readonly Node[] = [],
): { kernel: Kernel; values: Float64Array } {
  const moved = collectAffine(substitute(clock.shifted(kernel), [[SOURCE.name, add(clock.from, SOURCE)]]), [
    SOURCE.name,
  ])
  const run = compile([clock.symbol, SOURCE, LAG, ...others], [moved])
  const [input, output] = [new Float64Array(3 + others.length), new Float64Array(1)]
  const evaluateKernel: Kernel = (time, source, lag) => {
    input[0] = time
    input[1] = source
    input[2] = lag
    run(input, output)
    return output[0]
  }
  return { kernel: evaluateKernel, values: input.subarray(3) }
}
