import type { FunctionName } from '../expr/node.js'

/**
 * The kernel language: straight-line code on doubles, in which each instruction makes one value and refers
 * to earlier ones by their place. It holds no names of the user's, so none can reach generated code.
 */
export interface Program {
  readonly instructions: readonly Instruction[]
  /** Kept apart from the instructions, so that problems that differ only in their numbers share compiled code. */
  readonly constants: readonly number[]
  /** Known data that no instruction can compute, such as an integral with no closed form. Only JavaScript can call them. */
  readonly interpreted: readonly ((...args: number[]) => number)[]
  /** The place of each result. */
  readonly outputs: readonly number[]
}

export type Instruction =
  | { readonly op: 'input' | 'constant'; readonly index: number }
  | { readonly op: Operation; readonly args: readonly number[] }
  | { readonly op: 'interpret'; readonly entry: number; readonly args: readonly number[] }
  | { readonly op: 'call'; readonly name: FunctionName; readonly args: readonly number[] }

/** `less`, `lessEqual` and `and` give truth values, which only `and` and the first argument of `select` take. */
export type Operation =
  'add' | 'sub' | 'mul' | 'div' | 'neg' | 'sqrt' | 'exp' | 'pow' | 'less' | 'lessEqual' | 'and' | 'select'

/** One line an instruction, such as `v2 = mul v0 v1`. */
export function programToText({ instructions, constants, outputs }: Program): string {
  const lines = instructions.map((instruction, place) => {
    if ('index' in instruction)
      return `v${place} = ${instruction.op === 'input' ? `input ${instruction.index}` : constants[instruction.index]}`
    const head = instruction.op === 'call' ? instruction.name : instruction.op
    return `v${place} = ${head} ${instruction.args.map((arg) => `v${arg}`).join(' ')}`
  })
  return [...lines, `return ${outputs.map((place) => `v${place}`).join(' ')}`].join('\n')
}
