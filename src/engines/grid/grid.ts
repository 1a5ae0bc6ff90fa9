import { type Backend, type Box, type Field, type Fill, layoutOf } from '../../backends/backend.js'
import { compile } from '../../compile/compile.js'
import type { Node } from '../../expr/node.js'
import { sym, ZERO } from '../../expr/tree/arithmetic.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { dependsOn, freeSymbols } from '../../expr/tree/search.js'
import type { TimeGrid } from '../march/time-grid.js'
import type { Mesh } from './mesh.js'
import { hoist } from './passes/hoist.js'
import { Pass, type Work } from './passes/pass.js'
import { read } from './passes/reads.js'

/** A mesh on a back end: it makes fields, and passes whose formulas may hold coordinates. */
export class Grid {
  readonly mesh: Mesh
  readonly backend: Backend
  readonly times: TimeGrid
  private readonly tableReads = new NodeMap<Node>()
  private readonly tables: Record<string, Field> = {}

  constructor(mesh: Mesh, backend: Backend, times: TimeGrid) {
    this.mesh = mesh
    this.backend = backend
    this.times = times
  }

  field(): Field {
    return this.backend.field(this.mesh.lattice)
  }

  /** A field for each unknown. */
  fields(): Field[] {
    return this.mesh.form.equations.map(() => this.field())
  }

  /** The unknowns at the start. One with no initial value is 0. */
  initialFields(): Field[] {
    return this.mesh.form.initial.map(([value = ZERO], k) => {
      const field = this.field()
      this.pass(this.mesh.boxOf(k), { set: { field: value } }).run({ field })
      return field
    })
  }

  /** What depends on coordinates alone is tabulated first, in doubles, so a back end computes little but arithmetic. */
  pass(box: Box, { set = {}, sums = [], maxima = [] }: Work): Pass {
    const tabulated = (formula: Node): Node =>
      hoist(
        formula,
        (node) => this.tableKind(node),
        (node) => this.tableReads.obtain(node, () => this.tabulate(node)),
      )
    const work = {
      set: Object.fromEntries(Object.entries(set).map(([name, formula]) => [name, tabulated(formula)])),
      sums: sums.map(tabulated),
      maxima: maxima.map(tabulated),
    }
    return new Pass(this.backend, box, work, { fields: this.tables, scalars: this.mesh.scalars })
  }

  /** A sum or a product in several coordinates is cheaper to compute from the tables of its parts than to read. */
  private tableKind(node: Node): string | undefined {
    const names = [...freeSymbols(node)].filter((name) => !Object.hasOwn(this.mesh.scalars, name))
    const isFixed = names.every((name) => this.mesh.form.axes.some((axis) => axis.name === name))
    if (!isFixed || names.length === 0) return undefined
    return names.length > 1 && (node.kind === 'sum' || node.kind === 'product') ? undefined : names.sort().join()
  }

  private tabulate(node: Node): Node {
    const { mesh } = this
    const { axes } = mesh.form
    const scale = axes.map(({ name }) => (dependsOn(node, name) ? 1 : 0))
    const lattice = scale.includes(0)
      ? {
          shape: mesh.lattice.shape.map((size, axis) => (scale[axis] ? size : 1)),
          halo: mesh.lattice.halo.map((halo, axis) => scale[axis] * halo),
          wraps: false,
        }
      : mesh.lattice
    const kernel = compile([...axes.map(({ name }) => name), ...Object.keys(mesh.scalars)].map(sym), [node])
    const input = Float64Array.from([...scale, ...Object.values(mesh.scalars)])
    const output = new Float64Array(1)
    const { strides } = layoutOf(lattice)
    const fill: Fill = (values, first, end) => {
      const visit = (axis: number, from: number, to: number, at: number): void => {
        for (let i = from; i < to; i++, at += strides[axis]) {
          input[axis] = mesh.coordinate(axis, i)
          const next = axis + 1
          if (next < axes.length) visit(next, -lattice.halo[next], lattice.shape[next] + lattice.halo[next], at)
          else {
            kernel(input, output)
            values[at] = output[0]
          }
        }
      }
      visit(0, first, end, 0)
    }
    const name = `table${this.tableReads.size}`
    this.tables[name] = this.backend.field(lattice, fill)
    return read(name, [], scale)
  }
}
