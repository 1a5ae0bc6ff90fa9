/** An expression at every node of a product of axes. */
import { type Backend, type Field, layoutOf } from '../backends/backend.js'
import { type BackendChoice, openBackend } from '../backends/open.js'
import { compileFunction } from '../compile/compile.js'
import { lower } from '../compile/lower.js'
import type { Stencil } from '../compile/stencil.js'
import { NOT_IN_WGSL } from '../compile/wgsl/functions.js'
import type { Node } from '../expr/node.js'
import { sym } from '../expr/tree/arithmetic.js'
import { holdsImaginaryUnit, isHeld } from '../expr/tree/held.js'
import { NodeMap } from '../expr/tree/node-map.js'
import { dependsOn, freeSymbols } from '../expr/tree/search.js'
import { missingValue } from '../expr/values/evaluate.js'
import { hoist } from './grid/passes/hoist.js'

export interface Axis {
  readonly name: string
  readonly values: Float64Array
}

/** A part of the expression that depends on one axis alone. */
interface Table {
  readonly axis: number
  readonly node: Node
}

/** The back end holds about this many results at once, so that its own memory sets no limit on the grid. */
const SLAB_NODES = 2 ** 22
/** The instructions that cost about as much as an explicit step. */
const INSTRUCTIONS_PER_PASS = 20

/** The values, the last axis running fastest. */
export async function tabulate(node: Node, axes: readonly Axis[], choice: BackendChoice): Promise<Float64Array> {
  for (const name of freeSymbols(node)) if (!axes.some((axis) => axis.name === name)) missingValue(name)
  const { stencil, tables } = stencilOf(node, axes, choice.backend === 'webgpu')
  const { instructions, interpreted } = stencil.program
  const shape = axes.map(({ values }) => values.length)
  const passes = interpreted.length > 0 ? 0 : instructions.length / INSTRUCTIONS_PER_PASS
  const backend = await openBackend(choice, { shape, passes })
  try {
    const compiled = backend.compile(stencil)
    const { size, strides } = layoutOf({ shape, halo: shape.map(() => 0), wraps: false })
    const planes = Math.min(shape[0], Math.ceil(SLAB_NODES / strides[0]))
    const lattice = { shape: shape.with(0, planes), halo: shape.map(() => 0), wraps: false, halvings: 0 }
    const slab = backend.field(lattice)
    const result = new Float64Array(size)
    let fields: Field[] = []
    for (let first = 0; first < shape[0]; first += planes) {
      const part = axes.with(0, { ...axes[0], values: axes[0].values.subarray(first, first + planes) })
      const to = part.map(({ values }) => values.length)
      fields = tables.map((table, k) => (table.axis > 0 && fields[k]) || tableField(backend, table, part))
      compiled.run({ lattice, from: shape.map(() => 0), to }, [...fields, slab], [])
      result.set((await backend.read(slab)).subarray(0, to[0] * strides[0]), first * strides[0])
    }
    backend.checkScale?.()
    return result
  } finally {
    await backend.close()
  }
}

/**
 * A part in one variable is computed on the host, once for each value of that variable. With only one axis that would
 * leave the back end nothing to do, so there the host takes just what the back end lacks.
 */
function stencilOf(node: Node, axes: readonly Axis[], isOnGpu: boolean): { stencil: Stencil; tables: Table[] } {
  const isForHost = (part: Node): boolean =>
    axes.length > 1 ||
    part.kind === 'symbol' ||
    isHeld(part) ||
    holdsImaginaryUnit(part) ||
    (isOnGpu && part.kind === 'call' && NOT_IN_WGSL.includes(part.name))
  const groupOf = (part: Node): string | undefined => {
    const [name, other] = freeSymbols(part)
    return other === undefined && isForHost(part) ? name : undefined
  }
  const lifted = new NodeMap<Node>()
  const lift = (part: Node): Node =>
    lifted.obtain(part, () => (part.kind === 'symbol' ? part : sym(`table#${lifted.size}`)))
  // A real value may come from complex parts, which no table could hold.
  const formula = holdsImaginaryUnit(node) && freeSymbols(node).size > 1 ? node : hoist(node, groupOf, lift)
  for (const { name } of axes) if (dependsOn(formula, name)) lift(sym(name))
  const tables = lifted
    .keys()
    .map((part) => ({ axis: axes.findIndex(({ name }) => dependsOn(part, name)), node: part }))
  const stencil: Stencil = {
    program: lower(lifted.values(), [formula]),
    dimensions: axes.length,
    fields: tables.length + 1,
    scalars: 0,
    reads: tables.map(({ axis }, field) => ({
      field,
      scale: axes.map((_, other) => (other === axis ? 1 : 0)),
      offset: axes.map(() => 0),
    })),
    writes: [tables.length],
    reductions: [],
  }
  return { stencil, tables }
}

function tableField(backend: Backend, { axis, node }: Table, axes: readonly Axis[]): Field {
  const { name, values } = axes[axis]
  const shape = axes.map((_, other) => (other === axis ? values.length : 1))
  const at = compileFunction(node, [name])
  return backend.field({ shape, halo: shape.map(() => 0), wraps: false }, (table) => {
    for (let i = 0; i < values.length; i++) table[i] = at(values[i])
  })
}
