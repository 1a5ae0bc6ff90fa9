import type { Backend, Box, CompiledStencil, Field } from '../../../backends/backend.js'
import { compile, type Kernel } from '../../../compile/compile.js'
import { lower } from '../../../compile/lower.js'
import type { Reduction } from '../../../compile/stencil.js'
import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { sumOf, sym } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { hoist } from './hoist.js'
import { isRead, readsIn } from './reads.js'

/** What a pass computes at each node: new values of fields, by name, and formulas to sum or to maximise. */
export interface Work {
  readonly set?: Readonly<Record<string, Node>>
  readonly sums?: readonly Node[]
  readonly maxima?: readonly Node[]
}

export type Fields = Readonly<Record<string, Field>>
export type Scalars = Readonly<Record<string, number>>

/** The values of names that stay the same in every run of a pass. */
export interface Bound {
  readonly fields?: Fields
  readonly scalars?: Scalars
}

/** Formulas in reads and scalars, compiled to run over a box. What depends on scalars alone is computed once a run. */
export class Pass {
  private readonly box: Box
  private readonly bound: Bound
  private readonly stencil: CompiledStencil
  private readonly fieldNames: readonly string[]
  private readonly scalarNames: readonly string[]
  private readonly uniforms: Kernel
  private readonly input: Float64Array
  private readonly output: Float64Array

  constructor(backend: Backend, box: Box, { set = {}, sums = [], maxima = [] }: Work, bound: Bound = {}) {
    const uniform = new NodeMap<Node>()
    const formulas = [...Object.values(set), ...sums, ...maxima].map((formula) =>
      hoist(
        formula,
        (node) => ([...freeSymbols(node)].some(isRead) ? undefined : 'uniform'),
        (node) => uniform.obtain(node, () => sym(`uniform#${uniform.size}`)),
      ),
    )
    const namesIn = (nodes: readonly Node[]): string[] => [...new Set(nodes.flatMap((node) => [...freeSymbols(node)]))]
    const reads = readsIn(sumOf(namesIn(formulas).map(sym)))
    const program = lower([...reads.map(({ name }) => sym(name)), ...uniform.values()], formulas)
    if (program.interpreted.length > 0)
      throw new LefflerError(
        'unsupported',
        'on a grid, known data in both space and time need a real closed form; write them in one',
      )
    this.box = box
    this.bound = bound
    this.fieldNames = [...new Set([...reads.map(({ field }) => field), ...Object.keys(set)])]
    this.scalarNames = namesIn(uniform.keys())
    this.uniforms = compile(this.scalarNames.map(sym), uniform.keys())
    this.input = new Float64Array(this.scalarNames.length)
    this.output = new Float64Array(uniform.size)
    this.stencil = backend.compile({
      program,
      dimensions: box.from.length,
      fields: this.fieldNames.length,
      scalars: uniform.size,
      reads: reads.map(({ field, offset, scale }) => ({
        field: this.fieldNames.indexOf(field),
        offset: box.from.map((_, axis) => offset[axis] ?? 0),
        scale: box.from.map((_, axis) => scale[axis] ?? 1),
      })),
      writes: Object.keys(set).map((field) => this.fieldNames.indexOf(field)),
      reductions: [...sums.map((): Reduction => 'sum'), ...maxima.map((): Reduction => 'max')],
    })
  }

  run(fields: Fields = {}, scalars: Scalars = {}): void {
    this.stencil.run(this.box, this.fieldsFrom(fields), this.uniformsFrom(scalars))
  }

  /** Runs, and gives the sums and then the maxima. */
  reduce(fields: Fields = {}, scalars: Scalars = {}): Promise<number[]> {
    return this.stencil.reduce(this.box, this.fieldsFrom(fields), this.uniformsFrom(scalars))
  }

  private fieldsFrom(fields: Fields): Field[] {
    return this.fieldNames.map((name) => fields[name] ?? this.bound.fields?.[name])
  }

  private uniformsFrom(scalars: Scalars): Float64Array {
    for (const [k, name] of this.scalarNames.entries()) this.input[k] = scalars[name] ?? this.bound.scalars?.[name]
    this.uniforms(this.input, this.output)
    return this.output
  }
}
