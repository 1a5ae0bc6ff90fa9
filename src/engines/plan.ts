/** What a method hands to its engine, before anything is solved. `scheme` prints it, and `solve` runs it. */

import type { Generating } from '../derive/weights/generating.js'
import type { Node } from '../expr/node.js'
import type { Collocation } from './collocate/index.js'
import type { SymmetricCollocation } from './collocate/kernel/symmetric.js'
import type { LevelFormula } from './grid/level-formula.js'
import type { Mesh } from './grid/mesh.js'
import type { StepFormula } from './march/step/formula.js'

export type Plan = StepPlan | GridPlan | CollocationPlan | KernelPlan

/** The formula in time, which settles the order and the stability. */
export type Family =
  | { readonly name: 'multistep' | 'newmark' | 'heun' | 'heun-published'; readonly generating: Generating }
  | { readonly name: 'adams' | 'l1' | 'l2-1sigma' | 'explicit' | 'wave-l1' | 'wave-grunwald' }

export interface StepPlan {
  readonly kind: 'steps'
  readonly family: Family
  readonly formula: StepFormula
  readonly steps: number
  readonly warnings?: readonly string[]
}

export interface GridPlan {
  readonly kind: 'grid'
  readonly family: Family
  readonly mesh: Mesh
  readonly formula: LevelFormula
  /** Missing where the run finds how many keep it stable. */
  readonly steps?: number
  /** True if each residual holds no new value but that of its own unknown at its own node. */
  readonly isExplicit: boolean
  /** For an explicit scheme: formulas on the old level that stay at or below 1 where it is stable. */
  readonly loads?: readonly Node[]
  /** For an explicit scheme on one equation D^a u = `rate`. */
  readonly rate?: Node
  readonly warnings?: readonly string[]
}

export interface CollocationPlan extends Collocation {
  readonly kind: 'collocation'
  /** If the coefficients depend on a variable: that, and how it is stepped. */
  readonly stepped?: { readonly time: string; readonly scheme: string; readonly steps: number }
  /** The point from which the first variable is counted. */
  readonly origin?: Node
  /** A sentence on what the equations do not show. */
  readonly note?: string
}

export interface KernelPlan extends SymmetricCollocation {
  readonly kind: 'kernel'
  readonly note?: string
}
