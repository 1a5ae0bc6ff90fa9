/** The kernel language in WASM text, on two doubles at a time. Each operation rounds as it does in JavaScript. */
import { LefflerError } from '../../error.js'
import { FUNCTIONS } from '../../expr/tree/functions.js'
import type { Instruction, Operation, Program } from '../program.js'

type Computed = Extract<Instruction, { args: unknown }>

const simd =
  (name: string) =>
  (...args: string[]): string =>
    `(${name} ${args.join(' ')})`

/** WASM has no `exp` and no `pow`: like the built-in functions, they are imported and called lane by lane. */
const OPERATIONS: Readonly<Record<Operation, ((...args: string[]) => string) | undefined>> = {
  add: simd('f64x2.add'),
  sub: simd('f64x2.sub'),
  mul: simd('f64x2.mul'),
  div: simd('f64x2.div'),
  neg: simd('f64x2.neg'),
  sqrt: simd('f64x2.sqrt'),
  exp: undefined,
  pow: undefined,
  less: simd('f64x2.lt'),
  lessEqual: simd('f64x2.le'),
  and: simd('v128.and'),
  select: (when, a, b) => `(v128.bitselect ${a} ${b} ${when})`,
}

const NATIVE_CALLS = new Set(['abs', 'min', 'max'])

function nativeForm(instruction: Computed): ((...args: string[]) => string) | undefined {
  if (instruction.op === 'interpret')
    throw new LefflerError('backend', 'WASM cannot compute an operator with no closed form; use the back end js')
  if (instruction.op !== 'call') return OPERATIONS[instruction.op]
  return NATIVE_CALLS.has(instruction.name) ? simd(`f64x2.${instruction.name}`) : undefined
}

const nameOf = (instruction: Computed): string => (instruction.op === 'call' ? instruction.name : instruction.op)

/** The value of an instruction, from the locals `$v0`, `$v1`, ... With one lane in use, an import is called once. */
export function vectorFormula(instruction: Computed, lanes: 1 | 2): string {
  const args = instruction.args.map((place) => `(local.get $v${place})`)
  const native = nativeForm(instruction)
  if (native) return native(...args)
  const inLane = (lane: number): string =>
    `(call $${nameOf(instruction)} ${args.map((arg) => `(f64x2.extract_lane ${lane} ${arg})`).join(' ')})`
  const first = `(f64x2.splat ${inLane(0)})`
  return lanes === 1 ? first : `(f64x2.replace_lane 1 ${first} ${inLane(1)})`
}

/** The lines that import the functions which the program calls. */
export function functionImports({ instructions }: Program): string {
  const lines = instructions.flatMap((instruction) => {
    if ('index' in instruction || nativeForm(instruction)) return []
    const name = nameOf(instruction)
    return [`(import "env" "${name}" (func $${name} (param${' f64'.repeat(instruction.args.length)}) (result f64)))`]
  })
  return [...new Set(lines)].join('\n')
}

/** Every function that a module may import from "env". */
export function importedFunctions(): Record<string, (...args: number[]) => number> {
  const builtIns = Object.entries(FUNCTIONS).map(([name, { value }]) => [name, value])
  return { ...Object.fromEntries(builtIns), exp: Math.exp, pow: Math.pow }
}
