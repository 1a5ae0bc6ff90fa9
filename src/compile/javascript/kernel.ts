import { boundedCache } from '../../cache.js'
import { FUNCTIONS } from '../../expr/tree/functions.js'
import type { Instruction, Operation, Program } from '../program.js'

/** Reads the inputs from one array and writes the results to another. It allocates nothing. */
export type Kernel = (input: Float64Array, output: Float64Array) => void

type Factory = (functions: typeof FUNCTIONS, constants: Float64Array, interpreted: Program['interpreted']) => Kernel

const OPERATIONS: Readonly<Record<Operation, (...args: string[]) => string>> = {
  add: (a, b) => `${a} + ${b}`,
  sub: (a, b) => `${a} - ${b}`,
  mul: (a, b) => `${a} * ${b}`,
  div: (a, b) => `${a} / ${b}`,
  neg: (a) => `-${a}`,
  sqrt: (a) => `Math.sqrt(${a})`,
  exp: (a) => `Math.exp(${a})`,
  pow: (a, b) => `${a} ** ${b}`,
  less: (a, b) => `${a} < ${b}`,
  lessEqual: (a, b) => `${a} <= ${b}`,
  and: (a, b) => `${a} && ${b}`,
  select: (when, a, b) => `${when} ? ${a} : ${b}`,
}

export function formula(instruction: Instruction): string {
  if ('index' in instruction) return `${instruction.op === 'input' ? 'input' : 'constants'}[${instruction.index}]`
  const args = instruction.args.map((place) => `v${place}`)
  if (instruction.op === 'interpret') return `interpreted[${instruction.entry}](${args.join(', ')})`
  return instruction.op === 'call' ? `${instruction.name}(${args.join(', ')})` : OPERATIONS[instruction.op](...args)
}

export function functionsCalled({ instructions }: Program): string[] {
  return [...new Set(instructions.flatMap((instruction) => (instruction.op === 'call' ? [instruction.name] : [])))]
}

function factorySource(program: Program, firstOutput: number): string {
  const { instructions, outputs } = program
  return [
    ...functionsCalled(program).map((name) => `const ${name} = functions.${name}.value`),
    'return (input, output) => {',
    ...instructions.map((instruction, place) => `const v${place} = ${formula(instruction)}`),
    ...outputs.map((place, k) => `output[${firstOutput + k}] = v${place}`),
    '}',
  ].join('\n')
}

const factories = boundedCache<string, Factory>(256)

/** The program as a JavaScript function, whose results go to `output[firstOutput]` onwards. */
export function toKernel(program: Program, firstOutput = 0): Kernel {
  const source = factorySource(program, firstOutput)
  const factory = factories(source, () => new Function('functions', 'constants', 'interpreted', source) as Factory)
  return factory(FUNCTIONS, Float64Array.from(program.constants), program.interpreted)
}
