/** The L1 schemes on a grid. */

import type { GridForm, TimeTerm } from '../../engines/grid/form/form.js'
import { l1Level, STEP } from '../../engines/grid/level-formula.js'
import { l1MemoryWeights, l21SigmaMemoryWeights } from '../../engines/grid/memory/l1-weights.js'
import { onOldLevel } from '../../engines/grid/passes/time-levels.js'
import { checkExplicit, explicitLoads, explicitStepper, limitName } from '../../engines/grid/schemes/explicit.js'
import { IMPLICIT_COST, ImplicitStepper } from '../../engines/grid/schemes/implicit.js'
import { solvedFor } from '../../engines/grid/schemes/solved-for.js'
import { checkedOrder } from '../../engines/march/memory/l1-rules.js'
import { explicitL1Limit, explicitL1Region } from '../../engines/march/watch/regions.js'
import { outside } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { div, num, ONE, pow, ZERO } from '../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { scale } from '../../number/complex.js'
import { evenlyAlong } from '../../problem/points.js'
import { l1TermRefusal, sigmaFor } from '../stepping/l1-class.js'
import { stepFactor } from './mesh.js'
import type { OnGrid } from './stepping.js'

const termsOf = ({ equations }: GridForm): TimeTerm[] => equations.flatMap(({ terms }) => terms)

function checkL1(form: GridForm): void {
  for (const term of termsOf(form)) {
    const refusal = l1TermRefusal({ ...term, operators: [term] }, form.time.name)
    if (refusal) throw outside(refusal)
  }
}

export const l1ImplicitOnGrid: OnGrid<{ readonly scheme: 'l1' | 'l2-1sigma' }> = {
  check: checkL1,
  scheme({ form }, { scheme }) {
    const isL1 = scheme === 'l1'
    const shares = isL1 ? undefined : form.equations.map(({ terms }) => sigmaFor(terms, form.time.name))
    return {
      reading: { points: isL1 ? 2 : 3 },
      cost: IMPLICIT_COST,
      start: (grid) =>
        new ImplicitStepper(grid, {
          shares,
          ruleOf: (term) => ({
            weights: isL1 ? l1MemoryWeights(term, grid.times) : l21SigmaMemoryWeights(evaluate(term.order), grid.times),
            base: 'before',
          }),
        }),
    }
  },
  plan(mesh, { scheme }) {
    const { equations, time } = mesh.form
    const shares = equations.map(({ terms }) => (scheme === 'l1' ? ONE : sigmaFor(terms, time.name)))
    return { kind: 'grid', family: { name: scheme }, mesh, formula: l1Level(mesh, scheme, shares), isExplicit: false }
  },
}

export const l1ExplicitOnGrid: OnGrid<unknown> = {
  check(form) {
    checkL1(form)
    checkExplicit(form)
  },
  scheme(mesh) {
    const orders = new Map(termsOf(mesh.form).map((term) => [term, checkedOrder(term.order)]))
    // The modes that grow first see little but the newest cells, and so the order at the lag 0.
    const orderOf = (term: TimeTerm, time: number): number => orders.get(term)?.(term.orderAt === 'lag' ? 0 : time) ?? 1
    const limits = (h: number, time: number): Record<string, number> =>
      Object.fromEntries(
        [...orders.keys()].map((term) => [
          limitName(term),
          explicitL1Limit(orderOf(term, time)) / h ** orderOf(term, time),
        ]),
      )
    const varies = [...orders.keys()].some(({ order }) => freeSymbols(order).size > 0)
    return {
      reading: { points: 2 },
      cost: 1,
      limit: {
        loads: explicitLoads(mesh),
        scalars: limits,
        varies,
        alternative: 'use l1-implicit, which has no limit',
      },
      start: (grid) =>
        explicitStepper(grid, {
          weightsOf: (term) => l1MemoryWeights(term, grid.times),
          limits,
          holds(mode, term, time) {
            const q = orderOf(term, time)
            return explicitL1Region(scale(mode, explicitL1Limit(q)), q, grid.times.steps)
          },
        }),
    }
  },
  plan(mesh) {
    const { equations } = mesh.form
    const terms = termsOf(mesh.form)
    const limits = terms.map((term): [string, Node] => [
      limitName(term),
      div(num(explicitL1Limit(term.height)), pow(STEP, num(term.height))),
    ])
    const [{ symbol, source }] = terms
    return {
      kind: 'grid',
      family: { name: 'explicit' },
      mesh,
      formula: l1Level(
        mesh,
        'l1',
        equations.map(() => ZERO),
      ),
      isExplicit: true,
      loads: explicitLoads(mesh).map((load) => onOldLevel(substitute(load, limits))),
      rate: terms.length === 1 ? mesh.discretise(solvedFor(equations[0].residual, symbol, source)) : undefined,
    }
  },
  stepFactor(form) {
    const times = evenlyAlong(form.time, 33)
    const orders = form.equations.flatMap(({ terms: [top] }) =>
      top.orderAt === 'lag' ? [checkedOrder(top.order)(0)] : times.map(checkedOrder(top.order)),
    )
    return stepFactor(form, Math.min(...orders))
  },
}
