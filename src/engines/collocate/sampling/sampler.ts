import type { AtNode, Node, Side, UnknownNode } from '../../../expr/node.js'
import { dependsOn, freeSymbols } from '../../../expr/tree/search.js'
import type { Space } from '../space.js'
import { formulaSampler } from './formula.js'
import { integralSampler, operatorSampler } from './integral.js'
import { leafOf, leafSampler } from './leaf.js'
import { cannotCollocate, plainOperators } from './operators.js'
import { type Column, columnOf, group, type Points, restrict, select, withColumn } from './points.js'
import { constantSampled, gathered, remembered, type Sampler } from './sampled.js'

/** What the sampler of a node needs for its parts, whose operators are plain already. */
export interface Lowering {
  readonly space: Space
  /** Works only at the points that differ in the variables on which the node depends. */
  shared(node: Node): Sampler
  /** A place, a limit or an order, which holds no unknown. With no side of its own, a variable keeps the point's. */
  coordinate(node: Node, side: Side): (points: Points) => Column
}

/** Makes an expression ready to be taken at any points that give a value to each of its variables. */
export function samplerOf(root: Node, space: Space): Sampler {
  const direct = (node: Node): Sampler => {
    const leaf = leafOf(node, space)
    if (leaf) return leafSampler(leaf, lowering)
    switch (node.kind) {
      case 'unknown':
        return knownSampler(node, lowering)
      case 'fractional':
        return operatorSampler(node, lowering)
      case 'integral':
        return integralSampler(node, lowering)
      case 'at':
        return atSampler(node, lowering)
      case 'derivative':
      case 'summation':
      case 'transform':
        throw cannotCollocate(node, 'cannot be taken at a point')
      default:
        return formulaSampler(node, lowering)
    }
  }
  const lowering: Lowering = {
    space,
    shared(node) {
      const sampler = space.solved && freeSymbols(node).size === 1 ? recalling(direct(node)) : direct(node)
      return sharing(node, sampler, leafOf(node, space) === undefined)
    },
    coordinate(node, side) {
      const sampler = formulaSampler(node, lowering)
      return (points) => {
        const own = node.kind === 'symbol' && side === 0 && points.columns.get(node.name)
        if (own) return own
        const { values, degree } = sampler(points)
        if (degree !== 'constant') throw cannotCollocate(node, 'is a point, a limit or an order that holds an unknown')
        return columnOf(values, side)
      }
    },
  }
  return direct(plainOperators(root, space))
}

/** A leaf's gradient is cheaper to form again than to keep. */
function sharing(node: Node, sampler: Sampler, keepsGradients: boolean): Sampler {
  return (all) => {
    const points = restrict(all, (name) => dependsOn(node, name))
    const { groupOf, firsts } = group(points.count, points.columns.values())
    if (firsts.length === points.count) return sampler(points)
    const sampled = sampler(select(points, firsts))
    return gathered(keepsGradients && points.count > 2 * firsts.length ? remembered(sampled) : sampled, groupOf)
  }
}

const MOST_RECALLED = 20_000

/** Keeps the values of a solved expression in one variable. Reading an integral at many points then takes its operand at each node only once. */
function recalling(sampler: Sampler): Sampler {
  const bySide = [0, 1, 2].map(() => new Map<number, number>())
  return (points) => {
    const [column] = points.columns.values()
    if (!column) return sampler(points)
    for (const recalled of bySide) if (recalled.size > MOST_RECALLED) recalled.clear()
    const recalledFor = (i: number): Map<number, number> => bySide[column.sides[i] + 1]
    const missing = [...column.values.keys()].filter((i) => !recalledFor(i).has(column.values[i]))
    const fresh = missing.length > 0 ? sampler(select(points, missing)).values : []
    for (const [k, i] of missing.entries()) recalledFor(i).set(column.values[i], fresh[k])
    return constantSampled(column.values.map((x, i) => recalledFor(i).get(x) ?? Number.NaN))
  }
}

function atSampler({ operand, variable, point, side }: AtNode, lowering: Lowering): Sampler {
  const place = lowering.coordinate(point, side)
  const inner = lowering.shared(plainOperators(operand, lowering.space))
  return (points) => inner(withColumn(points, variable, place(points)))
}

function knownSampler(node: UnknownNode, lowering: Lowering): Sampler {
  const known = lowering.space.known?.get(node.name)
  if (!known || node.orders[0] > 0) throw cannotCollocate(node, 'has no basis in this method')
  const place = lowering.coordinate(node.args[0], 0)
  return (points) => constantSampled(place(points).values.map((x) => known(x)))
}
