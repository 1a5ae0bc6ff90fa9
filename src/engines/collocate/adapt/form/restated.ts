import type { Node } from '../../../../expr/node.js'
import type { Equation } from '../../index.js'
import type { Sought } from '../setup.js'

/** A problem in one variable on its way to a `Setup`. Its ends may be infinite, and its conditions too few or many. */
export interface Restated {
  readonly variable: string
  readonly from: Node
  readonly to: Node
  readonly periodic: boolean
  readonly unknowns: readonly Sought[]
  readonly equations: readonly Equation[]
  readonly conditions: readonly Equation[]
  readonly interfaces: readonly Node[]
  /** From the user's variable to this one, and back. */
  toNew(x: number): number
  toOld(x: number): number
}

type Relations = Pick<Restated, 'equations' | 'conditions'>

export function residualsOf({ equations, conditions }: Relations): Node[] {
  return [...equations, ...conditions].map(({ residual }) => residual)
}

export function rewritten<T extends Relations>(form: T, change: (residual: Node) => Node): T {
  const changed = ({ residual, span }: Equation): Equation => ({ residual: change(residual), span })
  return { ...form, equations: form.equations.map(changed), conditions: form.conditions.map(changed) }
}
