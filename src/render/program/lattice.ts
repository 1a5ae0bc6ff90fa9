/** The nodes of a mesh and its ghosts, laid out level after level in one array for each unknown. */
import type { Box } from '../../backends/backend.js'
import { type ExpressionWriter, literal } from '../../compile/emit/expressions.js'
import { sheet } from '../../engines/grid/edges.js'
import { TIME } from '../../engines/grid/form/form.js'
import { STEP } from '../../engines/grid/level-formula.js'
import type { Mesh } from '../../engines/grid/mesh.js'
import { along, read, readsIn, unknownField } from '../../engines/grid/passes/reads.js'
import { OLD_TIME, olderField, oldField, startField } from '../../engines/grid/passes/time-levels.js'
import type { Node } from '../../expr/node.js'
import { sym } from '../../expr/tree/arithmetic.js'
import { block, safeNames } from './outline.js'

/** At each node of a box, the value of an unknown that lies `offset` away is set. */
export interface Sheet {
  readonly box: Box
  readonly unknown: number
  readonly offset: readonly number[]
  readonly value: Node
}

export const plus = (code: string, shift: number): string =>
  shift === 0 ? code : `${code} ${shift < 0 ? '-' : '+'} ${Math.abs(shift)}`

/** In its loops, p is the place of a node within a level. */
export class LatticeCode {
  readonly mesh: Mesh
  readonly arrays: readonly string[]
  /** The places in one level. */
  readonly size: number
  private readonly strides: readonly number[]
  private readonly writer: ExpressionWriter

  constructor(mesh: Mesh, writer: ExpressionWriter) {
    const { shape, halo } = mesh.lattice
    const padded = shape.map((count, axis) => count + 2 * halo[axis])
    const product = (sizes: readonly number[]): number => sizes.reduce((total, size) => total * size, 1)
    this.mesh = mesh
    this.writer = writer
    this.arrays = safeNames(mesh.form.problem.unknowns).map((name) => `${name}_at`)
    this.size = product(padded)
    this.strides = padded.map((_, axis) => product(padded.slice(axis + 1)))
  }

  declarations(): string[] {
    const { form, scalars } = this.mesh
    return [
      '# A level holds the nodes in space, and ghosts round them.',
      `const int NODES = ${this.size}`,
      ...form.axes.map((_, axis) => `const real dx${axis + 1} = ${literal(scalars[`spacing#${axis}`])}`),
      ...this.arrays.map((array) => `array ${array}[(STEPS + 1) * NODES]`),
    ]
  }

  shiftOf(offset: readonly number[]): number {
    return this.strides.reduce((total, stride, axis) => total + stride * (offset[axis] ?? 0), 0)
  }

  coordinate(axis: number): string {
    const { from } = this.mesh.form.axes[axis]
    return `(${from === 0 ? '' : `${literal(from)} + `}i${axis + 1} * dx${axis + 1})`
  }

  over({ from, to }: Box, ...body: string[]): string[] {
    const terms = this.strides.map((stride, axis) => `${stride === 1 ? '' : `${stride} * `}i${axis + 1}`)
    const place = `int p = ${plus(terms.join(' + '), this.shiftOf(this.mesh.lattice.halo))}`
    const loops = (axis: number): string[] =>
      axis < from.length
        ? block(`for i${axis + 1} in ${from[axis]} .. ${to[axis]}`, ...loops(axis + 1))
        : [...(body.some((line) => /\bp\b/.test(line)) ? [place] : []), ...body]
    return loops(0)
  }

  /** `level` is the code of the new level's number, and `others` has that of any symbol that is not the mesh's. */
  write(
    statements: readonly (readonly [string, Node])[],
    others: ReadonlyMap<string, string> = new Map(),
    level = 'n',
  ): string[] {
    const codes = new Map([...others, [TIME, `t[${level}]`], [OLD_TIME, `t[${level} - 1]`], [STEP.name, 'h']])
    for (const [axis, { name, from }] of this.mesh.form.axes.entries())
      codes
        .set(name, this.coordinate(axis))
        .set(`spacing#${axis}`, `dx${axis + 1}`)
        .set(`from#${axis}`, literal(from))
    return this.writer.statements(statements, (name) => codes.get(name) ?? this.valueAt(sym(name), level))
  }

  /** The code of a read. */
  valueAt(symbol: Node, level = 'n'): string {
    const [{ field, offset }] = readsIn(symbol)
    const starts = [
      [unknownField, `${level} * NODES + `],
      [oldField, `(${level} - 1) * NODES + `],
      [olderField, `(${level} - 2) * NODES + `],
      [startField, ''],
    ] as const
    const codes = this.arrays.flatMap((array, k) =>
      starts.flatMap(([fieldOf, start]) =>
        fieldOf(k) === field ? `${array}[${start}${plus('p', this.shiftOf(offset))}]` : [],
      ),
    )
    return codes[0]
  }

  /** In the order in which `Edges` sets them. */
  sheets(): Sheet[] {
    const { lattice, layers, form } = this.mesh
    const ofLayers = (keep: (layer: (typeof layers)[number]) => boolean): Sheet[] =>
      layers.filter(keep).map(({ unknown, axis, side, depth, value }) => {
        const face = side < 0 ? 0 : lattice.shape[axis] - 1
        return { box: sheet(lattice, axis, face, face + 1), unknown, offset: along(axis, side * depth), value }
      })
    const wraps = (axis: number): Sheet[] => {
      const [size, halo] = [lattice.shape[axis], lattice.halo[axis]]
      return this.arrays.flatMap((_, unknown) =>
        [-halo, size].map((first) => ({
          box: sheet(lattice, axis, first, first + halo),
          unknown,
          offset: [],
          value: read(unknownField(unknown), along(axis, first < 0 ? size : -size)),
        })),
      )
    }
    const ghosts = form.axes.map(({ periodic }, axis) =>
      periodic ? wraps(axis) : ofLayers((layer) => layer.axis === axis && layer.depth > 0),
    )
    return [...ofLayers(({ depth }) => depth === 0), ...ghosts.reverse().flat()]
  }
}
