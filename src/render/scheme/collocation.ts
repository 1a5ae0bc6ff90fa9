/** The basis, the nodes and the algebraic system of a collocation. */

import type { Basis } from '../../engines/collocate/basis.js'
import type { Unknown } from '../../engines/collocate/space.js'
import { rowCount } from '../../engines/collocate/system.js'
import { atPoints, type Test } from '../../engines/collocate/testing.js'
import type { CollocationPlan, KernelPlan } from '../../engines/plan.js'
import type { DerivativeNode, FractionalNode, Node } from '../../expr/node.js'
import { isZero, num, sub, sym } from '../../expr/tree/arithmetic.js'
import { fractional, unknown } from '../../expr/tree/operators.js'
import { mapUpwards } from '../../expr/tree/rebuild.js'
import { dependsOn } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import type { Problem } from '../../problem/problem.js'
import { countOf } from '../../wording.js'
import { type Formula, nameFormula } from '../formula.js'
import { basisBlocks, kernelBlocks } from './bases.js'
import { applied, listed, type Notation, numbered, plainName } from './notation.js'
import { formulas, type Line } from './page.js'
import { DEGREES, type ShownSystem, withSystem } from './system.js'

export function showCollocation(plan: CollocationPlan, notation: Notation): ShownSystem {
  const { variables, unknowns, equations, solution, leastSquares, known, stepped, note, origin } = plan
  const general = (name: string): Node => unknown(name, variables)
  const isOwn = (name: string): boolean => equal(solution.get(name) ?? num(0), general(name))
  const others = unknowns.filter(({ name, bases }) => !isOwn(name) && bases.length > 0)
  const nameOf = ({ name, bases }: Unknown): Formula => {
    const place = others.findIndex((other) => other.name === name)
    if (bases.length === 0) return notation.letter('kappa')
    return place < 0 ? nameFormula(name) : numbered(notation.letter('v'), place, others.length)
  }
  const names = new Map(unknowns.map((one) => [one.name, nameOf(one)]))
  for (const [k, name] of [...(known?.keys() ?? [])].entries())
    names.set(name, numbered(notation.letter('X'), k, known?.size ?? 0))
  const shown = (node: Node): Node => renamed(node, names, notation)
  const axes = variables.filter((name) => name !== stepped?.time)
  const bases = unknowns.find((one) => one.bases.length > 0)?.bases ?? []
  const letters = axes.map((_, k) => numbered(notation.letter('B'), k, axes.length))

  const forms = [...solution]
    .filter(([name]) => !isOwn(name))
    .map(([name, form]) =>
      notation.line('u = form', { u: applied(nameFormula(name), variables.map(plainName)), form: shown(form) }),
    )
  const sums = unknowns.flatMap(({ name, bases: own }, k) => {
    const c = numbered(notation.letter('c'), k, unknowns.filter((one) => one.bases.length > 0).length)
    return own.length > 0
      ? expansion(shown(general(name)), c, own, { axes, letters, time: stepped?.time }, notation)
      : []
  })
  const basis = [
    ...(note ? [notation.prose(note)] : []),
    ...(origin && !isZero(origin)
      ? [notation.prose('Here $x$ is counted from $origin$.', { x: sym(variables[0]), origin })]
      : []),
    formulas(...forms, ...sums),
    ...basisBlocks(bases, letters, axes, notation),
  ]
  const size = unknowns.reduce((total, one) => total + one.bases.reduce((product, { size }) => product * size, 1), 0)
  const counts = `${countOf(rowCount(equations), 'equation')} for ${countOf(size, 'coefficient')}`
  const ending = stepped
    ? `These are ${counts}, which take ${countOf(stepped.steps, 'equal step')} in time by the formula ${stepped.scheme}.`
    : `These are ${counts}. ${leastSquares ? 'The sum of their squares is made least.' : "Newton's method solves them."}`
  return withSystem(
    basis,
    equations.map((one) => ({ ...one, residual: shown(one.residual) })),
    axes,
    ending,
    notation,
  )
}

export function showKernels(plan: KernelPlan, problem: Problem, notation: Notation): ShownSystem {
  const { variables, spaces, lift = num(0), note } = plan
  const equations = plan.equations.map(({ residual, nodes }) => {
    const along = (k: number): Test => atPoints([...new Set(nodes.map((point) => point[k]))])
    return {
      residual,
      tests: new Map(variables.flatMap((name, k) => (dependsOn(residual, name) ? [[name, along(k)]] : []))),
    }
  })
  const rows = plan.equations.reduce((total, { nodes }) => total + nodes.length, 0)
  const letters = variables.map((_, k) => numbered(notation.letter('K'), k, variables.length))
  const bindings = { u: unknown(problem.unknowns[0], variables), lift, rows: num(rows), K: listed(letters, '*') }
  const product = { ...bindings, K: { ...bindings.K, latex: letters.map(({ latex }) => latex).join(' ') } }
  const basis = [
    ...(note ? [notation.prose(note)] : []),
    formulas(notation.line('u = lift+sum(c(j)*L(j)*K,j,1,rows)', product)),
    notation.prose(
      '$L(j)$ is the linear part of equation number $j$ of the system, applied to the second point of the kernel.',
    ),
    ...spaces.flatMap((space, k) => kernelBlocks(space, letters[k], variables[k], notation)),
  ]
  const ending = `These are ${countOf(rows, 'equation')}, with a symmetric matrix. If they are not linear, they are linearised again about each solution.`
  return withSystem(basis, equations, variables, ending, notation)
}

/** With its unknowns under their shown names, and nothing held for a quadrature. */
function renamed(root: Node, names: ReadonlyMap<string, Formula>, notation: Notation): Node {
  return mapUpwards(root, (node) => {
    if (
      node.kind === 'at' &&
      node.side === 0 &&
      (equal(node.point, sym(node.variable)) || node.operand.kind !== 'fractional')
    )
      return substitute(node.operand, [[node.variable, node.point]])
    if (node.kind === 'fractional' || node.kind === 'derivative') return cancelled(node) ?? node
    const name = node.kind === 'unknown' && names.get(node.name)
    if (!name) return node
    const symbol = notation.symbol(name)
    return node.variables.length === 0 ? symbol : unknown(symbol.name, node.variables, node)
  })
}

/** A derivative of an integral of at least its order is an integral. */
function cancelled(node: FractionalNode | DerivativeNode): Node | undefined {
  const { operand, variable } = node
  if (operand.kind !== 'fractional' || operand.name !== 'fracint' || operand.variable !== variable) return undefined
  if (node.kind === 'fractional' && (node.name !== 'caputo' || !equal(node.from, operand.from))) return undefined
  const order = sub(operand.order, node.kind === 'derivative' ? num(node.order) : node.order)
  if (order.kind !== 'number' || order.value.s < 0n) return undefined
  return isZero(order) ? operand.operand : fractional({ ...operand, order })
}

interface Axes {
  readonly axes: readonly string[]
  readonly letters: readonly Formula[]
  /** The variable on which the coefficients depend. */
  readonly time?: string
}

function expansion(
  u: Node,
  c: Formula,
  bases: readonly Basis[],
  { axes, letters, time }: Axes,
  notation: Notation,
): Line {
  const indices = DEGREES.slice(0, bases.length)
  const coefficient = time ? `of(c(${indices.join()}),t)` : `c(${indices.join()})`
  const term = [coefficient, ...indices.map((index, k) => `of(B${k}(${index}),x${k})`)].join('*')
  const sum = bases.reduceRight((inner, { size }, k) => `sum(${inner},${indices[k]},0,${size - 1})`, term)
  const own = axes.flatMap((name, k) => [
    [`B${k}`, letters[k]],
    [`x${k}`, sym(name)],
  ])
  return notation.line(`u = ${sum}`, { u, c, t: sym(time ?? 't'), ...Object.fromEntries(own) })
}
