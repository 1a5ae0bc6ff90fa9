import { LefflerError } from '../../error.js'
import type { Instruction, Operation } from '../program.js'
import { accessesOf, frameLayout, indexAlong, type Stencil } from '../stencil.js'
import { NOT_IN_WGSL } from './functions.js'
import { shaderWith } from './module.js'
import type { Precision } from './number.js'

const OPERATIONS: Readonly<Record<Operation, (...args: string[]) => string>> = {
  add: (a, b) => `plus(${a}, ${b})`,
  sub: (a, b) => `plus(${a}, -${b})`,
  mul: (a, b) => `times(${a}, ${b})`,
  div: (a, b) => `over(${a}, ${b})`,
  neg: (a) => `-${a}`,
  sqrt: (a) => `sqrtOf(${a})`,
  exp: (a) => `expOf(${a})`,
  pow: (a, b) => `powOf(${a}, ${b})`,
  less: (a, b) => `less(${a}, ${b})`,
  lessEqual: (a, b) => `lessEqual(${a}, ${b})`,
  and: (a, b) => `${a} & ${b}`,
  select: (when, a, b) => `select(${b}, ${a}, ${when})`,
}

function formula(instruction: Exclude<Instruction, { index: number }>): string {
  const args = instruction.args.map((place) => `v${place}`)
  if (instruction.op === 'interpret')
    throw new LefflerError('backend', 'webgpu cannot compute an operator with no closed form; use the back end js')
  if (instruction.op !== 'call') return OPERATIONS[instruction.op](...args)
  const { name } = instruction
  if (NOT_IN_WGSL.includes(name))
    throw new LefflerError(
      'backend',
      `webgpu has no ${name} at either precision, and here its argument holds an unknown or several variables; use the back end wasm`,
    )
  return args.length === 1 ? `${name}Of(${args})` : args.reduce((left, right) => `${name}Of(${left}, ${right})`)
}

/**
 * A shader for the nodes of a box, with the frame of `frameLayout`. In place of each total, that holds where in the
 * heap the threads put their parts of it.
 */
export function stencilToWgsl(stencil: Stencil, precision: Precision): string {
  const { program, dimensions, reads, writes, reductions } = stencil
  const layout = frameLayout(stencil)
  const accesses = accessesOf(stencil)
  const axes = Array.from({ length: dimensions }, (_, axis) => axis)
  const indices = axes.toReversed().map((axis) => {
    const [from, length] = [`w${2 * axis}`, `(w${2 * axis + 1} - w${2 * axis})`]
    return axis === 0 ? `let i0 = ${from} + rest;` : `let i${axis} = ${from} + rest % ${length}; rest /= ${length};`
  })
  const cell = (k: number): string => {
    const at = layout.fields + dimensions * accesses[k].field
    const stride = (axis: number): string => (axis < dimensions - 1 ? ` * w${at + 1 + axis}` : '')
    return [`w${at}`, ...axes.map((axis) => indexAlong(accesses[k], axis) + stride(axis))].join(' + ')
  }
  const value = (instruction: Instruction): string => {
    if (!('index' in instruction)) return formula(instruction)
    const { op, index } = instruction
    if (op === 'constant') return `realAt(${layout.constants + index})`
    return index < reads.length ? `load(${cell(index)})` : `realAt(${layout.scalars + index - reads.length})`
  }
  const result = (k: number): string => `v${program.outputs[k]}`
  const body = [
    ...Array.from({ length: layout.scalars }, (_, place) => `let w${place} = wholeAt(${place});`),
    ...reductions.map((kind, k) => `var total${k} = real(${kind === 'sum' ? 0 : '-infinity()'});`),
    'for (var node = thread; node < call.count; node += call.threads) {',
    'var rest = i32(node);',
    ...indices,
    ...program.instructions.map((instruction, place) => `let v${place} = ${value(instruction)};`),
    ...writes.map((_, k) => `store(${cell(reads.length + k)}, ${result(k)});`),
    ...reductions.map(
      (kind, k) => `total${k} = ${kind === 'sum' ? 'plus' : 'maxOf'}(total${k}, ${result(writes.length + k)});`,
    ),
    '}',
    ...reductions.map((_, k) => `store(w${layout.totals + k} + i32(thread), total${k});`),
  ]
  return shaderWith(body.join('\n'), precision)
}
