/** What a method hands to its engine, before anything is solved. `scheme` prints it, and `solve` runs it. */
import type { Generating } from '../derive/weights/generating.js'
import type { StepFormula } from './march/formula.js'

export type Plan = StepPlan

/** The formula in time, which settles the order and the stability. */
export type Family =
  | { readonly name: 'multistep' | 'newmark' | 'heun' | 'heun-published'; readonly generating: Generating }
  | { readonly name: 'adams' | 'l1' | 'l2-1sigma' | 'explicit' }

export interface StepPlan {
  readonly kind: 'steps'
  readonly family: Family
  readonly formula: StepFormula
  readonly steps: number
  readonly warnings?: readonly string[]
}
