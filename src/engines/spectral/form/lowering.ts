import type { Node } from '../../../expr/node.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { mapChildren } from '../../../expr/tree/rebuild.js'
import { holdsUnknown } from '../../../expr/tree/search.js'
import type { Problem } from '../../../problem/problem.js'
import type { Clock } from '../../adaptive/form/clock.js'
import { Graph } from './graph.js'
import { ofUnknown, spaceTerm } from './space-terms.js'
import { Timeline } from './timeline.js'

/** Turns expressions in the unknowns into formulas in fields. */
export class Lowering {
  readonly problem: Problem
  readonly graph: Graph
  /** Missing if the problem is steady. */
  readonly timeline: Timeline | undefined
  /** Each unknown itself. */
  readonly values: readonly Node[]
  private readonly formulas = new NodeMap<Node>()

  constructor(problem: Problem, clock: Clock | undefined) {
    const names = problem.variables.map(({ name }) => name).filter((name) => name !== problem.time)
    this.problem = problem
    this.graph = new Graph(names, clock)
    const tops = problem.unknowns.map((_, k) => this.graph.unknown(k))
    this.timeline = clock && new Timeline(this, clock, tops)
    this.values = tops.map((top, k) => this.timeline?.chains[k].derivative(0) ?? top.symbol)
  }

  formula(node: Node): Node {
    return this.formulas.obtain(node, () => this.term(node) ?? mapChildren(node, (child) => this.formula(child)))
  }

  private term(node: Node): Node | undefined {
    const inTime = this.timeline?.term(node)
    if (inTime) return inTime
    if (node.kind === 'unknown') return ofUnknown(this, node, this.values[this.problem.unknowns.indexOf(node.name)])
    if (!('operand' in node)) return undefined
    return holdsUnknown(node) ? spaceTerm(this, node, (operand) => this.formula(operand)) : node
  }
}
