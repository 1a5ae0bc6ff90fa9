/** Expressions in space and time, tested in space, as functions of the coefficients at one time. */
import { compile, type Kernel } from '../../compile/compile.js'
import { LefflerError, outside, placed } from '../../error.js'
import { differentiate, expandDerivatives } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { productOf, sumOf, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { unknown } from '../../expr/tree/operators.js'
import { mapChildren, replace } from '../../expr/tree/rebuild.js'
import { dependsOn, freeSymbols, holdsUnknown } from '../../expr/tree/search.js'
import { children, equal } from '../../expr/tree/structure.js'
import { type Matrix, rowOf } from '../../numeric/matrix.js'
import { isTerm } from '../../problem/forms/terms.js'
import { shortNumber } from '../../wording.js'
import type { Equation } from '../collocate/index.js'
import { columnOf, type Points, withColumn } from '../collocate/sampling/points.js'
import { type Sampled, summed } from '../collocate/sampling/sampled.js'
import { samplerOf } from '../collocate/sampling/sampler.js'
import type { Space } from '../collocate/space.js'
import { testGrid } from '../collocate/system.js'

/** The rows of one tested expression. */
export interface Moving {
  /** As of the last `update`. */
  readonly values: Float64Array
  moveTo(time: number): void
  update(coefficients: Float64Array): void
  /** Adds `factor` times the Jacobian, as of the last `update`, to the rows of `matrix` from `first` on. */
  addJacobian(factor: number, matrix: Matrix, first: number): void
  /** Refuses a value that is not finite, and says where it is. */
  checkFinite(cure: string): void
}

/** The expression with each unknown as a function of space alone. One that reaches another time is `unsupported`. */
export function frozenInTime(root: Node, time: string): Node {
  return replace(root, (node) => {
    if (!holdsUnknown(node)) return node
    const slot = node.kind === 'unknown' ? node.variables.indexOf(time) : -1
    const runsInTime = 'variable' in node && node.variable === time
    if (runsInTime || (node.kind === 'unknown' && (node.orders[slot] > 0 || !equal(node.args[slot], sym(time)))))
      throw outside(`it holds ${toText(node)}`)
    if (node.kind !== 'unknown') return undefined
    const without = <T>(list: readonly T[]): T[] => list.toSpliced(slot, 1)
    const [args, orders, sides] = [without(node.args), without(node.orders), without(node.sides)]
    return unknown(node.name, without(node.variables), { args, orders, sides })
  })
}

/** Only the parts that hold the time are sampled anew when it moves. Call `moveTo` before all else. */
export function moving({ residual, tests = new Map(), span }: Equation, space: Space, time: string): Moving {
  const grid = testGrid(tests)
  const { count } = grid.points
  const { parts, kernel } = splitUp(expandDerivatives(frozenInTime(residual, time)))
  const samplers = placed(span, () => parts.map((part) => samplerOf(part, space)))
  const isTimed = parts.map((part) => dependsOn(part, time))
  const sampled: Sampled[] = []
  const atPoints = pointwise(kernel, sampled, count, parts.length)
  const rows = summed(atPoints, grid.starts, grid.weights)
  let points: Points = grid.points
  return {
    values: rows.values,
    moveTo(now) {
      points = withColumn(grid.points, time, columnOf(new Float64Array(count).fill(now)))
      for (let j = 0; j < parts.length; j++) if (isTimed[j] || !sampled[j]) sampled[j] = samplers[j](points)
    },
    update: rows.update,
    addJacobian(factor, matrix, first) {
      for (let i = 0; i < rows.values.length; i++) rows.addGradient(i, factor, rowOf(matrix, first + i))
    },
    checkFinite(cure) {
      const i = atPoints.values.findIndex((value) => !Number.isFinite(value))
      if (i < 0) return
      const place = [...points.columns].map(([name, { values }]) => `${name} = ${shortNumber(values[i])}`)
      throw new LefflerError('problem', `this has no finite value at ${place.join(', ')}; ${cure}`, span)
    },
  }
}

/** The terms and the largest known parts, and a kernel from them to the value and its slope by each. */
function splitUp(root: Node): { parts: Node[]; kernel: Kernel } {
  const names = new NodeMap<string>()
  const visit = (node: Node): Node => {
    if (!holdsUnknown(node) && freeSymbols(node).size === 0 && !('operand' in node)) return node
    if (!holdsUnknown(node) || isTerm(node)) return sym(names.obtain(node, () => `#${names.size}`))
    if (node.kind !== 'sum' && node.kind !== 'product') return mapChildren(node, visit)
    const join = node.kind === 'sum' ? sumOf : productOf
    const known = join(children(node).filter((child) => !holdsUnknown(child)))
    return join([known, ...children(node).filter(holdsUnknown)].map(visit))
  }
  const formula = visit(root)
  const slopes = [...names].map(([part, name]) => (holdsUnknown(part) ? differentiate(formula, name) : ZERO))
  return { parts: [...names.keys()], kernel: compile(names.values().map(sym), [formula, ...slopes]) }
}

function pointwise(kernel: Kernel, parts: readonly Sampled[], count: number, width: number): Sampled {
  const [values, slopes] = [new Float64Array(count), new Float64Array(count * width)]
  const [input, output] = [new Float64Array(width), new Float64Array(1 + width)]
  return {
    values,
    degree: 'nonlinear',
    update(coefficients) {
      for (let j = 0; j < width; j++) parts[j].update(coefficients)
      for (let i = 0; i < count; i++) {
        for (let j = 0; j < width; j++) input[j] = parts[j].values[i]
        kernel(input, output)
        values[i] = output[0]
        for (let j = 0; j < width; j++) slopes[i * width + j] = output[1 + j]
      }
    },
    addGradient(i, factor, row) {
      for (let j = 0; j < width; j++)
        if (slopes[i * width + j] !== 0) parts[j].addGradient(i, factor * slopes[i * width + j], row)
    },
  }
}
