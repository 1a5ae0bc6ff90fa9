import { compile } from '../../../compile/compile.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate, missingValue } from '../../../expr/values/evaluate.js'
import { beside } from '../mesh.js'
import { breaksOf, isJump } from './integrand.js'
import type { Column, Points } from './points.js'
import { constantSampled, type Sampled, type Sampler } from './sampled.js'
import type { Lowering } from './sampler.js'

/** A pointwise function of some variables and of terms: unknowns, operators and integrals. */
interface Formula {
  readonly variables: readonly string[]
  /** Each with the name that stands for it. */
  readonly terms: readonly (readonly [Node, string])[]
  /** The derivative by each term. */
  readonly slopes: readonly Node[]
  /** Comparisons and signs. */
  readonly jumps: readonly Node[]
  /** From the variables, the same just beside the point, and the terms, to the value and the slopes. */
  readonly kernel: (input: Float64Array, output: Float64Array) => void
}

export function formulaSampler(node: Node, lowering: Lowering): Sampler {
  if (node.kind === 'symbol') return (points) => constantSampled(columnIn(points, node.name).values)
  if (node.kind === 'number') {
    const value = evaluate(node)
    return ({ count }) => constantSampled(new Float64Array(count).fill(value))
  }
  const formula = formulaOf(node)
  const samplers = formula.terms.map(([term]) => lowering.shared(term))
  return (points) =>
    sampleFormula(
      formula,
      points,
      samplers.map((sampler) => sampler(points)),
    )
}

const columnIn = (points: Points, name: string): Column => points.columns.get(name) ?? missingValue(name)

const isTerm = (node: Node): boolean => node.kind === 'unknown' || 'variable' in node

const formulas = new WeakMap<Node, Formula>()

/** The names that are made here start with a sign that no name of the user's has. */
function formulaOf(node: Node): Formula {
  const made = formulas.get(node)
  if (made) return made
  const names = new NodeMap<string>()
  const pointwise = replace(node, (part) =>
    isTerm(part) ? sym(names.obtain(part, () => `#${names.size}`)) : undefined,
  )
  const variables = [...freeSymbols(pointwise)].filter((name) => !name.startsWith('#'))
  const besides = variables.map((name): [string, Node] => [name, sym(`~${name}`)])
  const value = replace(pointwise, (part) => (isJump(part) ? substitute(part, besides) : undefined))
  const jumps = breaksOf(value).filter(isJump)
  const terms = [...names]
  const slopes = terms.map(([term, name]) => (holdsUnknown(term) ? differentiate(value, name) : ZERO))
  const inputs = [...variables.map(sym), ...besides.map(([, symbol]) => symbol), ...names.values().map(sym)]
  const formula = { variables, terms, slopes, jumps, kernel: compile(inputs, [value, ...slopes]) }
  formulas.set(node, formula)
  return formula
}

function sampleFormula(formula: Formula, points: Points, terms: readonly Sampled[]): Sampled {
  const values = new Float64Array(points.count)
  const moving = [...terms.keys()].filter((j) => terms[j].degree !== 'constant')
  const slopes = new Float64Array(points.count * moving.length)
  const outputAt = evaluatorOf(formula, points, terms)
  const refresh = (): void => {
    for (let i = 0, at = 0; i < values.length; i++) {
      const output = outputAt(i)
      values[i] = output[0]
      // Where sqrt(max(u, 0)) is flat, the chain rule gives infinity times 0.
      for (let m = 0; m < moving.length; m++) slopes[at++] = output[1 + moving[m]] || 0
    }
  }
  if (moving.length === 0) {
    refresh()
    return constantSampled(values)
  }
  const moves = (node: Node): boolean => moving.some((j) => dependsOn(node, formula.terms[j][1]))
  const isLinear =
    !formula.jumps.some(moves) && moving.every((j) => terms[j].degree === 'linear' && !moves(formula.slopes[j]))
  return {
    values,
    degree: isLinear ? 'linear' : 'nonlinear',
    update(coefficients) {
      for (const j of moving) terms[j].update(coefficients)
      refresh()
    },
    addGradient(i, factor, row) {
      for (let m = 0; m < moving.length; m++) {
        const slope = factor * slopes[i * moving.length + m]
        if (slope !== 0) terms[moving[m]].addGradient(i, slope, row)
      }
    },
  }
}

/** Two distances at which a one-sided limit is sought: absolute ones at 0, else relative ones. Tuned. */
const STEPS_FROM_ZERO = [1e-60, 1e-120]
const RELATIVE_STEPS = [2 ** -32, 2 ** -36]
const LIMIT_TOLERANCE = 1e-4

/** The kernel's output at a point. Where a point has a side, a value such as 0/0 is replaced by its limit. */
function evaluatorOf(formula: Formula, points: Points, terms: readonly Sampled[]): (i: number) => Float64Array {
  const columns = formula.variables.map((name) => columnIn(points, name))
  const count = columns.length
  // An inner variable is moved further to its side than an outer one, so that s just below x stays below a moved x.
  const depths = formula.variables.map((name) => 1 + [...points.columns.keys()].indexOf(name))
  const input = new Float64Array(2 * count + terms.length)
  const output = new Float64Array(1 + terms.length)
  const valueBeside = (i: number, round: number): number => {
    for (const [k, { values, sides }] of columns.entries())
      input[k] =
        values[i] + depths[k] * sides[i] * (Math.abs(values[i]) * RELATIVE_STEPS[round] || STEPS_FROM_ZERO[round])
    formula.kernel(input, output)
    return output[0]
  }
  return (i) => {
    for (let k = 0; k < count; k++) {
      input[k] = columns[k].values[i]
      input[count + k] = beside(input[k], depths[k] * columns[k].sides[i])
    }
    for (let j = 0; j < terms.length; j++) input[2 * count + j] = terms[j].values[i]
    formula.kernel(input, output)
    if (Number.isNaN(output[0]) && columns.some(({ sides }) => sides[i] !== 0)) {
      const [far, near] = [valueBeside(i, 0), valueBeside(i, 1)]
      if (!(Math.abs(far - near) <= LIMIT_TOLERANCE * (1 + Math.abs(far)))) output[0] = Number.NaN
    }
    return output
  }
}
