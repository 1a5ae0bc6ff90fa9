/** Rewrites a problem until piecewise polynomials and plain operators can take it. */
import { add, INF, sub } from '../../../../expr/arithmetic.js'
import { comparison, piecewise } from '../../../../expr/call.js'
import { differentiate } from '../../../../expr/differentiate.js'
import type { Node } from '../../../../expr/node.js'
import { unknown } from '../../../../expr/operators.js'
import { replace } from '../../../../expr/rebuild.js'
import { freeSymbols } from '../../../../expr/search.js'
import { substitute } from '../../../../expr/substitute.js'
import { interfacesOf } from '../../../../problem/condition-count.js'
import type { Problem } from '../../../../problem/problem.js'
import type { Guess } from '../../index.js'
import { withAuxiliaries, withOrders } from './auxiliary.js'
import { asIntegrals, lacksRows, withAbelOperators } from './integrals.js'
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

/** An unknown at a shifted point takes its history before the start, and repeats itself if it is periodic. */
function withinDomain(root: Node, { variable, from, to, periodic }: Restated, histories: Problem['histories']): Node {
  return replace(root, (node) => {
    if (node.kind !== 'unknown') return undefined
    const [point] = node.args
    if (point.kind === 'symbol' || freeSymbols(point).size === 0) return node
    const [before, after] = [comparison([point, from], ['<']), comparison([to, point], ['<'])]
    const history = histories.get(node.name)
    if (history) {
      const value = substitute(differentiate(history, variable, node.orders[0]), [[variable, point]])
      return piecewise([{ when: before, value }], node)
    }
    if (!periodic) return node
    const period = sub(to, from)
    const branches = [
      { when: before, value: add(point, period) },
      { when: after, value: sub(point, period) },
    ]
    return unknown(node.name, node.variables, { ...node, args: [piecewise(branches, point)] })
  })
}
