import type { Node } from '../expr/node.js'
import { sym } from '../expr/tree/arithmetic.js'
import { type Kernel, toKernel } from './javascript/kernel.js'
import { lower } from './lower.js'

export type { Kernel }

/** V8 never optimises a function much longer than this many instructions. */
const LONGEST_KERNEL = 1500

/**
 * One kernel for all the outputs, which share their common subexpressions. An input is a symbol, or a term
 * such as u(t) or caputo(u, t, 1/2). Outside a function's domain the result is NaN.
 */
export function compile(inputs: readonly Node[], outputs: readonly Node[]): Kernel {
  const program = lower(inputs, outputs)
  const size = Math.ceil(outputs.length / Math.ceil((program.instructions.length + outputs.length) / LONGEST_KERNEL))
  if (!(size < outputs.length)) return toKernel(program)
  const parts: Kernel[] = []
  for (let first = 0; first < outputs.length; first += size)
    parts.push(toKernel(lower(inputs, outputs.slice(first, first + size)), first))
  return (input, output) => {
    for (let k = 0; k < parts.length; k++) parts[k](input, output)
  }
}

/** One expression as a plain function of the named symbols. */
export function compileFunction(node: Node, names: readonly string[]): (...values: number[]) => number {
  const kernel = compile(names.map(sym), [node])
  const [input, output] = [new Float64Array(names.length), new Float64Array(1)]
  return (...values) => {
    for (let k = 0; k < input.length; k++) input[k] = values[k]
    kernel(input, output)
    return output[0]
  }
}
