import { routineOf } from '../../backends/cpu/wasm.js'
import { assemble, MEMORY_IMPORT } from '../../backends/wasm/assemble.js'
import { type Block, blockAt, createWorkspace, type Workspace } from '../../backends/wasm/workspace.js'
import { toStencilLoop } from '../../compile/javascript/stencil.js'
import type { Program } from '../../compile/program.js'
import { frameLayout, type Stencil } from '../../compile/stencil.js'
import { stencilToWat } from '../../compile/wasm/stencil.js'
import type { Matrix } from '../../numeric/matrix.js'
import { multiply, type ProductOptions } from '../../numeric/product.js'

/** Work on fixed matrices, prepared once and run many times. */
export type Step = () => void

/** Some neighbouring columns of a matrix, from `first` on. */
export interface Columns {
  readonly matrix: Matrix
  readonly first: number
}

/**
 * Matrices in one array, and steps that work on them where they lie. A network's products are so small that copying
 * them to WASM and back would cost as much as the arithmetic. Both back ends give the same bits.
 */
export class Heap {
  private readonly space?: Workspace
  private readonly data: Float64Array
  private used = 0

  /** `doubles` has to cover the matrices, and the frame of each pointwise step. */
  constructor(doubles: number, backend: 'js' | 'wasm') {
    this.space = backend === 'wasm' ? createWorkspace(doubles) : undefined
    this.data = this.space?.data ?? new Float64Array(doubles)
  }

  /** A new matrix of zeros. */
  matrix(rows: number, columns: number): Matrix {
    return { rows, columns, data: this.take(rows * columns) }
  }

  /** C = A B, with either factor transposed on request. */
  product(c: Matrix, a: Matrix, b: Matrix, options: Pick<ProductOptions, 'transposeA' | 'transposeB'> = {}): Step {
    const { space } = this
    if (!space) return () => multiply(a, b, { ...options, into: c })
    const blockOf = ({ data, columns }: Matrix, transposed?: boolean): Block =>
      blockAt(startOf(data) - startOf(this.data), columns, transposed)
    const [target, left, right] = [blockOf(c), blockOf(a, options.transposeA), blockOf(b, options.transposeB)]
    const depth = options.transposeA ? a.rows : a.columns
    return () => {
      c.data.fill(0)
      space.addProduct(target, left, right, c.rows, c.columns, depth, 1)
    }
  }

  /** Runs a program at each entry of equal blocks, of the given `shape`. An output may take the place of an input. */
  pointwise(program: Program, inputs: readonly Columns[], outputs: readonly Columns[], shape: readonly number[]): Step {
    const stencil: Stencil = {
      program,
      dimensions: 2,
      fields: inputs.length + outputs.length,
      scalars: 0,
      reads: inputs.map((_, field) => ({ field, scale: [1, 1], offset: [0, 0] })),
      writes: outputs.map((_, k) => inputs.length + k),
      reductions: [],
    }
    const layout = frameLayout(stencil)
    const frame = this.take(layout.constants + program.constants.length)
    frame.set(shape.flatMap((size) => [0, size]))
    const fields = [...inputs, ...outputs].flatMap(({ matrix, first }) => [
      startOf(matrix.data) + first,
      matrix.columns,
    ])
    frame.set(fields, layout.fields)
    frame.set(program.constants, layout.constants)
    const { space } = this
    const start = startOf(frame)
    if (space) {
      const routine = routineOf(assemble(stencilToWat(stencil, MEMORY_IMPORT)), space.memory)
      return () => routine(start)
    }
    const loop = toStencilLoop(stencil)
    return () => loop(this.data, start)
  }

  private take(count: number): Float64Array {
    const part = new Float64Array(this.data.buffer, this.data.byteOffset + 8 * this.used, count)
    this.used += count + (count % 2)
    return part
  }
}

/** The index of a view's first entry in the whole of its buffer. */
const startOf = ({ byteOffset }: Float64Array): number => byteOffset / 8
