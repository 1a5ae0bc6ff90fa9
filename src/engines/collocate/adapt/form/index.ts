/** Rewrites a problem until piecewise polynomials and plain operators can take it. */

import { INF } from '../../../../expr/tree/arithmetic.js'
import type { Problem } from '../../../../problem/problem.js'
import { interfacesOf } from '../../../../problem/traits/condition-count.js'
import type { Guess } from '../../index.js'
import { withAuxiliaries, withOrders } from './auxiliary.js'
import { asIntegrals, lacksRows, withAbelOperators } from './integrals.js'
import { withinDomain } from './outside.js'
import { type Restated, rewritten } from './restated.js'
import { inBestVariable } from './variable.js'

export function restate(problem: Problem, guess: Guess): Restated {
  const [domain] = problem.variables
  const given: Restated = {
    variable: domain.name,
    from: domain.from,
    to: domain.to ?? INF,
    periodic: domain.periodic,
    unknowns: problem.unknowns.map((name) => ({ name, order: 0, guess: guess.get(name) })),
    equations: problem.equations,
    conditions: problem.conditions,
    interfaces: interfacesOf(problem.conditions, domain),
    toNew: (x) => x,
    toOld: (x) => x,
  }
  const inside = rewritten(given, (residual) =>
    withAbelOperators(withinDomain(residual, given, problem.histories), given),
  )
  const ordered = withOrders(withAuxiliaries(inside))
  const current = rewritten(ordered, (residual) =>
    asIntegrals(residual, ordered, ({ orderAt }) => orderAt !== 'current'),
  )
  const moved = inBestVariable(current)
  return rewritten(moved, (residual) => asIntegrals(residual, moved, lacksRows))
}
