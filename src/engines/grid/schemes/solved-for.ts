import { outside } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { div, isZero, neg, ZERO } from '../../../expr/tree/arithmetic.js'
import { dependsOn } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'

/** The value of a symbol at which the residual is 0. `source` is what the symbol stands for, to name in a refusal. */
export function solvedFor(residual: Node, { name }: SymbolNode, source: Node): Node {
  const slope = differentiate(residual, name)
  if (isZero(slope) || dependsOn(slope, name)) throw outside(`it is not linear in ${toText(source)}`)
  return neg(div(substitute(residual, [[name, ZERO]]), slope))
}
