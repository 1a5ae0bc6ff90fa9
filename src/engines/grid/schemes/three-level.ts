/** u^(m+1) = 2 u^m - u^(m-1) + h^alpha R^m + h^2 f^m, where R^m is a sum over the past values of F. */

import type { Node } from '../../../expr/node.js'
import { add, isZero, mul, neg, sym, TWO, ZERO } from '../../../expr/tree/arithmetic.js'
import { timeAt } from '../../march/time-grid.js'
import { Edges } from '../edges.js'
import { TIME } from '../form/form.js'
import type { Grid } from '../grid.js'
import { BlockMemory, exponentialsIn } from '../memory/block-memory.js'
import type { Weights } from '../memory/weights.js'
import type { Mesh } from '../mesh.js'
import type { Pass } from '../passes/pass.js'
import { named, read, unknownField } from '../passes/reads.js'
import type { GridScheme, Stepper } from '../run.js'
import { stiffness } from '../step-limit.js'
import type { WaveEquation } from './wave-form.js'

/** A rule for R, the derivative of order 2 - alpha with the step 1. */
export interface WaveRule {
  weights(steps: number): Weights
  /** The c in u^1 = u^0 + h u_t + c h^alpha F^0 + h^2 f^0/2. */
  readonly firstStep: number
  /** The largest stable k h^alpha/dx^2 in one dimension. */
  readonly limit: number
}

export function threeLevelScheme(
  mesh: Mesh,
  equations: readonly WaveEquation[],
  ruleOf: (alpha: number) => WaveRule,
): GridScheme {
  const rules = equations.map(({ alpha }) => ruleOf(alpha))
  const formulas = equations.map(({ inner, outer, ...orders }) => ({
    ...orders,
    inner: mesh.discretise(inner),
    outer: mesh.discretise(outer),
  }))
  const loads = equations.map((equation, k) => waveLoad(mesh, equation, k, sym(`inner#${k}`), sym('outer#')))
  const scalars = (h: number): Record<string, number> => ({
    ...named(
      (k) => `inner#${k}`,
      rules.map(({ limit }, k) => h ** equations[k].alpha / (4 * limit)),
    ),
    'outer#': (h * h) / 4,
  })
  return {
    reading: { points: 4 },
    cost: 1,
    limit: { loads, scalars, varies: false, alternative: 'use gear, which has no limit' },
    start: (grid) => stepper(grid, formulas, rules),
  }
}

/** Each part of the equation of `unknown` adds its stiffness, times the inverse of the largest that it alone allows. */
export function waveLoad(
  mesh: Mesh,
  { inner, outer }: WaveEquation,
  unknown: number,
  ofInner: Node,
  ofOuter: Node,
): Node {
  const stiffnessOf = (part: Node): Node => stiffness(mesh, mesh.discretise(part), unknown)
  return add(mul(ofInner, stiffnessOf(inner)), mul(ofOuter, stiffnessOf(outer)))
}

function stepper(grid: Grid, equations: readonly WaveEquation[], rules: readonly WaveRule[]): Stepper {
  const { mesh, times } = grid
  const edges = new Edges(grid)
  // The new level overwrites the one before the last.
  let [current, other] = [grid.initialFields(), grid.fields()]
  const parts = equations.map(({ alpha, inner, outer }, k) => {
    const weights = isZero(inner) ? undefined : rules[k].weights(times.steps)
    const memory = weights && new BlockMemory(grid, weights, times.steps)
    const u = read(unknownField(k))
    const pass = (base: Node, past: Node): Pass => {
      const sum = mul(sym('scale#'), add(past, mul(sym('lead#'), inner)))
      const next = add(base, sum, mul(sym('outer#'), outer))
      return grid.pass(mesh.boxOf(k), { set: memory ? { other: next, past: inner } : { other: next } })
    }
    return {
      memory,
      scale: times.h ** alpha,
      lead: weights?.at(1, 1) ?? 0,
      first: pass(add(u, mul(sym('step#'), mesh.form.initial[k][1])), ZERO),
      later: pass(add(mul(TWO, u), neg(read('other'))), memory ? read('past') : ZERO),
    }
  })
  const step = (m: number): void => {
    const unknowns = named(unknownField, current)
    for (const [k, { memory, scale, lead, first, later }] of parts.entries()) {
      const pass = m === 0 ? first : later
      pass.run(
        { ...unknowns, other: other[k], ...(memory && { past: memory.open(m) }) },
        {
          [TIME]: timeAt(times, m),
          'step#': times.h,
          'scale#': scale,
          'lead#': m === 0 ? rules[k].firstStep : lead,
          'outer#': times.h ** 2 / (m === 0 ? 2 : 1),
        },
      )
    }
    ;[current, other] = [other, current]
  }
  return {
    advance(n) {
      if (n > 0) step(n - 1)
      edges.applyInTurn(n, timeAt(times, n), current)
      return current
    },
    stats: () => ({ exponentials: exponentialsIn(parts.flatMap(({ memory }) => memory ?? [])) }),
  }
}
