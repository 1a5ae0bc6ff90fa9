/** Convection turns the modes of a grid off the negative axis, where an explicit step may grow well within its limit. */
import type { Field } from '../../../backends/backend.js'
import type { Node } from '../../../expr/node.js'
import { add, isZero, mul, neg, sub } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { type Complex, complex } from '../../../number/complex.js'
import type { Grid } from '../grid.js'
import type { Pass, Scalars } from '../passes/pass.js'
import { along, named, slopeAt, slopesOf, unknownField } from '../passes/reads.js'

const WAVENUMBERS = 32

export class DriftModes {
  private readonly passes: readonly Pass[]

  /** `factor` times the slopes of `formula` are the entries of the Jacobian, in the units wanted for its eigenvalues. */
  constructor(grid: Grid, formula: Node, factor: Node, unknown: number) {
    const { mesh } = grid
    const slopes = slopesOf(formula)
    const slopeAlong = (other: number, axis: number, by: number): Node => slopeAt(slopes, other, along(axis, by))
    this.passes = mesh.form.axes.flatMap((_, axis) => {
      const skews = mesh.form.equations.map((_, k) => sub(slopeAlong(k, axis, 1), slopeAlong(k, axis, -1)))
      if (skews.every(isZero)) return []
      const drift = add(...skews.map((skew) => call('abs', mul(factor, skew))))
      const damping = mul(factor, add(slopeAlong(unknown, axis, 1), slopeAlong(unknown, axis, -1)))
      return [grid.pass(mesh.boxOf(unknown), { maxima: [drift, neg(damping)] })]
    })
  }

  /** Eigenvalues along each axis, with the strongest drift and the weakest diffusion frozen. */
  async at(unknowns: readonly Field[], scalars: Scalars): Promise<Complex[]> {
    const modes: Complex[] = []
    for (const pass of this.passes) {
      const [drift, negated] = await pass.reduce(named(unknownField, unknowns), scalars)
      for (let k = 1; k < WAVENUMBERS; k++) {
        const angle = Math.PI * (k / WAVENUMBERS) ** 2
        modes.push(complex(Math.min(negated, 0) * (1 - Math.cos(angle)), drift * Math.sin(angle)))
      }
    }
    return modes
  }
}
