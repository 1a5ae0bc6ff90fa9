import { LefflerError } from '../../error.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import type { Node } from '../node.js'

/** Values for the symbols, at one working precision. */
export interface LongScope {
  readonly bits: number
  value(node: Node): LongComplex
  /** The scope inside a sum or an integral. What does not hold `name` is still computed once, out here. */
  bind(name: string, value: LongComplex, bits?: number): LongScope
}

/** The real part, where a complex value makes no sense. `what` names the place. */
export function realPart({ re, im }: LongComplex, what: string): long.Long {
  if (long.sign(im) !== 0) throw new LefflerError('problem', `${what} is complex; it must be real`)
  return long.widen(re, long.bound(im))
}
