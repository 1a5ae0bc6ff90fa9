import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'

export function unsupported(term: Node, cure: string): LefflerError {
  return new LefflerError('unsupported', `the default solver does not take ${toText(term)}; ${cure}`)
}
