import { LefflerError } from '../../../error.js'
import { isZero, num, sub, sym } from '../../../expr/arithmetic.js'
import { comparison, piecewise } from '../../../expr/call.js'
import { evaluate } from '../../../expr/evaluate.js'
import type { AtNode, Node, UnknownNode } from '../../../expr/node.js'
import { unknown } from '../../../expr/operators.js'
import { dependsOn, holdsUnknown } from '../../../expr/search.js'
import { substitute, substituteUnknowns } from '../../../expr/substitute.js'
import { toText } from '../../../expr/text.js'
import { DelayLink } from '../links/delay.js'
import { collectAffine } from './affine.js'
import type { Translation } from './translate.js'
import { unsupported } from './unsupported.js'

const SAMPLES = 256

/** An unknown or an operator at an earlier time: its history before the start, and a delay link from then on. */
export function delayed(translation: Translation, node: UnknownNode | AtNode): Node {
  const { clock, circuit, conditions, problem } = translation
  const { name, from, scale } = clock
  const point = node.kind === 'at' ? node.point : node.args[0]
  if (holdsUnknown(point)) throw unsupported(node, 'make the delay a function of time alone')
  const present =
    node.kind === 'at'
      ? substitute(node.operand, [[node.variable, sym(name)]])
      : unknown(node.name, node.variables, { orders: node.orders })
  const startValue = isZero(sub(point, from)) ? conditions.derivative(present, 0) : Number.NaN
  if (Number.isFinite(startValue)) return num(startValue)

  const reached = clock.sample(point, SAMPLES)
  const history = node.kind === 'unknown' ? substituteUnknowns(node, problem.histories) : node
  const needsHistory = reached.some((value) => value < clock.start)
  if (needsHistory && holdsUnknown(history)) {
    const example = `${node.kind === 'unknown' ? node.name : problem.unknowns[0]}(${name}) = 1 for ${name} < ${toText(from)}`
    throw new LefflerError('problem', `${toText(node)} reaches before the start; give a history, such as ${example}`)
  }

  const lagFormula = collectAffine(sub(scale, substitute(scale, [[name, point]])), [name])
  const constant = dependsOn(lagFormula, name) ? undefined : evaluate(lagFormula)
  const varying = constant === undefined ? clock.compileOne(lagFormula) : (): number => constant
  const source = translation.signal(present)
  const link = circuit.linked(
    [source],
    (nodes, sources, target) => new DelayLink(nodes, { sources, targets: [target], lag: varying }),
  )
  const own =
    node.kind === 'unknown' ? translation.highestOrder(unknown(node.name, node.variables)) - node.orders[0] : 0
  translation.echoes.push({ lag: constant ?? varying, smoothing: own })
  translation.hiddenData.push(point)
  const before = { when: comparison([point, from], ['<']), value: history }
  return needsHistory ? piecewise([before], link.symbol) : link.symbol
}
