import { boundedCache } from '../../cache.js'
import { FUNCTIONS } from '../../expr/tree/functions.js'
import { type Access, accessesOf, frameLayout, indexAlong, type Stencil } from '../stencil.js'
import { formula, functionsCalled } from './kernel.js'

/** Runs over the box in the frame that starts at `heap[frame]`. */
export type StencilLoop = (heap: Float64Array, frame: number) => void

function sourceOf(stencil: Stencil): string {
  const { program, dimensions, reads, writes, reductions } = stencil
  const layout = frameLayout(stencil)
  const accesses = accessesOf(stencil)
  const last = dimensions - 1
  const whole = (place: number): string => `(heap[frame + ${place}] | 0)`
  const loop = (axis: number): string =>
    `for (let i${axis} = ${whole(2 * axis)}, end = ${whole(2 * axis + 1)}; i${axis} < end; i${axis}++) {`
  const outer = Array.from({ length: last }, (_, axis) => axis)
  const row = (access: Access, k: number): string => {
    const at = layout.fields + dimensions * access.field
    const steps = outer.map((axis) => ` + ${indexAlong(access, axis)} * ${whole(at + 1 + axis)}`)
    return `const row${k} = (${whole(at)}${steps.join('')}) | 0`
  }
  const cell = (k: number): string => `heap[(row${k} + ${indexAlong(accesses[k], last)}) | 0]`
  const [fixed, varying]: string[][] = [[], []]
  for (const [place, instruction] of program.instructions.entries()) {
    const define = (lines: string[], value: string): unknown => lines.push(`const v${place} = ${value}`)
    if (!('index' in instruction)) define(varying, formula(instruction))
    else if (instruction.op === 'constant') define(fixed, `heap[frame + ${layout.constants + instruction.index}]`)
    else if (instruction.index < reads.length) define(varying, cell(instruction.index))
    else define(fixed, `heap[frame + ${layout.scalars + instruction.index - reads.length}]`)
  }
  const reduced = (k: number): string => `v${program.outputs[writes.length + k]}`
  return [
    ...functionsCalled(program).map((name) => `const ${name} = functions.${name}.value`),
    'return (heap, frame) => {',
    ...fixed,
    ...reductions.map((_, k) => `let total${k} = heap[frame + ${layout.totals + k}]`),
    ...outer.map(loop),
    ...accesses.map(row),
    loop(last),
    ...varying,
    ...writes.map((_, k) => `${cell(reads.length + k)} = v${program.outputs[k]}`),
    ...reductions.map((kind, k) =>
      kind === 'sum' ? `total${k} += ${reduced(k)}` : `total${k} = Math.max(total${k}, ${reduced(k)})`,
    ),
    '}'.repeat(dimensions),
    ...reductions.map((_, k) => `heap[frame + ${layout.totals + k}] = total${k}`),
    '}',
  ].join('\n')
}

type Factory = (functions: typeof FUNCTIONS, interpreted: Stencil['program']['interpreted']) => StencilLoop

const factories = boundedCache<string, Factory>(256)

export function toStencilLoop(stencil: Stencil): StencilLoop {
  const source = sourceOf(stencil)
  const factory = factories(source, () => new Function('functions', 'interpreted', source) as Factory)
  return factory(FUNCTIONS, stencil.program.interpreted)
}
