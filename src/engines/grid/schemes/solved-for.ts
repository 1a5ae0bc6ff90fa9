import { outside } from '../../../error.js'
import { div, isZero, neg, ZERO } from '../../../expr/arithmetic.js'
import { differentiate } from '../../../expr/differentiate.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { dependsOn } from '../../../expr/search.js'
import { substitute } from '../../../expr/substitute.js'
import { toText } from '../../../expr/text.js'

/** The value of a symbol at which the residual is 0. `source` is what the symbol stands for, to name in a refusal. */
export function solvedFor(residual: Node, { name }: SymbolNode, source: Node): Node {
  const slope = differentiate(residual, name)
  if (isZero(slope) || dependsOn(slope, name)) throw outside(`it is not linear in ${toText(source)}`)
  return neg(div(substitute(residual, [[name, ZERO]]), slope))
}
