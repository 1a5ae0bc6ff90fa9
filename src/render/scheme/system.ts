/** The nodes of a collocation, and the rows that its tests make of each residual. */
import type { Equation } from '../../engines/collocate/index.js'
import type { Probe, Test } from '../../engines/collocate/testing.js'
import { type Formula, numberFormula } from '../formula.js'
import type { Cell } from '../table.js'
import { applied, type Notation, plainName, subscripted } from './notation.js'
import { type Block, formulas, type Line, type Section } from './page.js'

export interface ShownSystem {
  readonly sections: readonly Section[]
  /** By variable: where the equations are taken, rising. A point that is taken from both sides stands twice. */
  readonly nodes: Readonly<Record<string, readonly number[]>>
}

/** Along each variable in turn: the index of a basis function, and that of a node. */
export const DEGREES = ['k', 'l', 'm', 'r']
const PLACES = ['i', 'j', 'p', 'q']
/** A longer table of nodes loses its middle. */
const MOST_ROWS = 20
const DIGITS = 12

interface Axis {
  readonly name: string
  readonly index: string
  readonly degree: string
  readonly nodes: readonly Probe[]
}

const compare = (a: Probe, b: Probe): number => a.x - b.x || a.side - b.side

/** `ending` says how the system is solved. */
export function withSystem(
  basis: readonly Block[],
  equations: readonly Equation[],
  variables: readonly string[],
  ending: string,
  notation: Notation,
): ShownSystem {
  const axes = variables.map((name, k): Axis => {
    const probes = equations.flatMap(({ tests }) => tests?.get(name)?.flat() ?? []).sort(compare)
    const nodes = probes.filter((probe, j) => j === 0 || compare(probes[j - 1], probe) !== 0)
    return { name, index: PLACES[k], degree: DEGREES[k], nodes }
  })
  const R = notation.letter('R')
  const lines = equations.flatMap((equation, k) =>
    tested(equation, equations.length > 1 ? subscripted(R, plainName(String(k + 1))) : R, axes, notation),
  )
  return {
    nodes: Object.fromEntries(axes.map(({ name, nodes }) => [name, nodes.map(({ x }) => x)])),
    sections: [
      { title: 'Basis', blocks: basis },
      { title: 'Nodes', blocks: axes.map((axis) => nodeTable(axis, equations[0].tests?.get(axis.name), notation)) },
      { title: 'System', blocks: [formulas(...lines), notation.prose(ending)] },
    ],
  }
}

const isSum = (test: Test): boolean => test.some(({ length }) => length > 1)
const isWeighted = (test: Test): boolean => !isSum(test) && test.some(([{ weight }]) => weight !== 1)

function tested({ residual, tests }: Equation, R: Formula, axes: readonly Axis[], notation: Notation): Line[] {
  const along = axes.flatMap((axis) => {
    const test = tests?.get(axis.name)
    if (!test) return []
    const probes = test.flat().sort(compare)
    const [first, last] = [probes[0], probes[probes.length - 1]].map(
      (probe) => 1 + axis.nodes.findIndex((node) => compare(node, probe) === 0),
    )
    return { ...axis, test, first, last }
  })
  if (along.length === 0) return [notation.line('R = residual = 0', { R, residual })]
  const factors = along.flatMap(({ test, index, degree }) =>
    isSum(test) ? `T(${degree},${index})` : isWeighted(test) ? `sqrt(w(${index}))` : [],
  )
  const row = along
    .filter(({ test }) => isSum(test))
    .reduceRight(
      (inner, { index, first, last }) => `sum(${inner},${index},${first},${last})`,
      [...factors, 'R'].join('*'),
    )
  const ranges = along.map(({ test, index, degree, first, last }) =>
    isSum(test) ? `0 <= ${degree} < ${test.length}` : `${first} <= ${index} <= ${last}`,
  )
  const nodes = along.map(({ name, index }) => subscripted(plainName(name), notation.formula(index)))
  return [
    notation.line('R = residual', {
      R: applied(
        R,
        along.map(({ name }) => plainName(name)),
      ),
      residual,
    }),
    notation.line([`${row} = 0`, ...ranges].join('; '), { R: applied(R, nodes) }),
  ]
}

function nodeTable({ name, index, nodes }: Axis, test: Test | undefined, notation: Notation): Block {
  const heads = [index, `x(${index})`, ...(test && isWeighted(test) ? [`w(${index})`] : [])]
  const place = ({ x, side }: Probe, k: number): Cell => {
    if (nodes[k - 1]?.x !== x && nodes[k + 1]?.x !== x) return x
    const [{ text, latex }, sign] = [numberFormula(x, DIGITS), side < 0 ? '-' : '+']
    return { text: text + sign, latex: `{${latex}}^{${sign}}` }
  }
  const all = nodes.map((node, k): Cell[] => [k + 1, place(node, k), node.weight ** 2].slice(0, heads.length))
  const gap = heads.map((): Cell => ({ text: '...', latex: '\\vdots' }))
  const rows = all.length > MOST_ROWS ? [...all.slice(0, 6), gap, ...all.slice(-3)] : all
  const columns = heads.map((head) => ({ head: notation.formula(head, { x: plainName(name) }), digits: DIGITS }))
  return { kind: 'table', table: { columns, rows } }
}
