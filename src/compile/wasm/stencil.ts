import { type Access, accessesOf, frameLayout, type Stencil } from '../stencil.js'
import { functionImports, vectorFormula } from './formula.js'
import { bytes, get, plus, wholeInFrame } from './text.js'

const inFrame = (load: string, place: number): string => `(${load} offset=${8 * place} ${get('frame')})`

function scaled(scale: Access['scale'][number], index: string): string {
  if (scale === 0) return '(i32.const 0)'
  return scale === 1 ? index : `(${scale === 2 ? 'i32.shl' : 'i32.shr_s'} ${index} (i32.const 1))`
}

/** A module whose export `run` takes the byte address of a frame. `memoryImport` is the line that imports its memory. */
export function stencilToWat(stencil: Stencil, memoryImport: string): string {
  const { program, dimensions, reads, reductions } = stencil
  const layout = frameLayout(stencil)
  const accesses = accessesOf(stencil)
  const last = dimensions - 1
  const outer = Array.from({ length: last }, (_, axis) => axis)
  const fixed = program.instructions.flatMap((instruction, place) => {
    if (!('index' in instruction) || (instruction.op === 'input' && instruction.index < reads.length)) return []
    const first = instruction.op === 'input' ? layout.scalars - reads.length : layout.constants
    return [`(local.set $v${place} ${inFrame('v128.load64_splat', first + instruction.index)})`]
  })
  const rows = accesses.map(({ field, scale, offset }, k) => {
    const at = layout.fields + dimensions * field
    const start = outer.reduce(
      (sum, axis) =>
        `(i32.add ${sum} (i32.mul ${plus(scaled(scale[axis], get(`i${axis}`)), offset[axis])} ${wholeInFrame(at + 1 + axis)}))`,
      plus(wholeInFrame(at), offset[last]),
    )
    return `(local.set $row${k} ${bytes(start)})`
  })
  const loop = (axis: number, step: number, body: string): string => `
    (local.set $i${axis} ${wholeInFrame(2 * axis)})
    (local.set $end${axis} ${plus(wholeInFrame(2 * axis + 1), 1 - step)})
    (if (i32.lt_s ${get(`i${axis}`)} ${get(`end${axis}`)}) (then (loop $along${axis}
      ${body}
      (br_if $along${axis} (i32.lt_s (local.tee $i${axis} ${plus(get(`i${axis}`), step)}) ${get(`end${axis}`)})))))`
  const row = `${rows.join('\n')}
    ${loop(last, 2, nodeBody(stencil, 2))}
    (if (i32.eq ${get(`i${last}`)} ${get(`end${last}`)}) (then ${nodeBody(stencil, 1)}))`
  const totals = reductions.map((kind, k) => {
    const lanes = [0, 1].map((lane) => `(f64x2.extract_lane ${lane} ${get(`total${k}`)})`)
    const merge = kind === 'sum' ? 'f64.add' : 'f64.max'
    const total = `(${merge} ${inFrame('f64.load', layout.totals + k)} (${merge} ${lanes.join(' ')}))`
    return `(f64.store offset=${8 * (layout.totals + k)} ${get('frame')} ${total})`
  })
  return `(module ${memoryImport}
    ${functionImports(program)}
    (func (export "run") (param $frame i32)
      ${[...outer, last].map((axis) => `(local $i${axis} i32) (local $end${axis} i32)`).join(' ')}
      ${accesses.map((_, k) => `(local $row${k} i32)`).join(' ')}
      ${program.instructions.map((_, place) => `(local $v${place} v128)`).join(' ')}
      ${reductions.map((_, k) => `(local $total${k} v128)`).join(' ')}
      ${fixed.join('\n')}
      ${reductions.map((kind, k) => (kind === 'max' ? `(local.set $total${k} (v128.const f64x2 -inf -inf))` : '')).join('\n')}
      ${outer.reduceRight((body, axis) => loop(axis, 1, body), row)}
      ${totals.join('\n')}))`
}

/** The work at two neighbours in a row, or at the last node of a row of odd length. */
function nodeBody(stencil: Stencil, lanes: 1 | 2): string {
  const { program, dimensions, reads, writes, reductions } = stencil
  const accesses = accessesOf(stencil)
  const scaleOf = (k: number): Access['scale'][number] => accesses[k].scale[dimensions - 1]
  const address = (k: number, lane = 0): string =>
    `(i32.add ${get(`row${k}`)} ${bytes(scaled(scaleOf(k), plus(get(`i${dimensions - 1}`), lane)))})`
  const load = (k: number): string => {
    const first = `(v128.load64_splat ${address(k)})`
    if (lanes === 1 || scaleOf(k) === 0) return first
    return scaleOf(k) === 1 ? `(v128.load ${address(k)})` : `(v128.load64_lane 1 ${address(k, 1)} ${first})`
  }
  const values = program.instructions.flatMap((instruction, place) => {
    if (!('index' in instruction)) return [`(local.set $v${place} ${vectorFormula(instruction, lanes)})`]
    const isRead = instruction.op === 'input' && instruction.index < reads.length
    return isRead ? [`(local.set $v${place} ${load(instruction.index)})`] : []
  })
  const result = (k: number): string => get(`v${program.outputs[k]}`)
  const stores = writes.map(
    (_, k) => `(${lanes === 2 ? 'v128.store' : 'v128.store64_lane 0'} ${address(reads.length + k)} ${result(k)})`,
  )
  const totals = reductions.map((kind, k) => {
    const value = result(writes.length + k)
    const term = kind === 'sum' && lanes === 1 ? `(f64x2.replace_lane 1 ${value} (f64.const 0))` : value
    return `(local.set $total${k} (f64x2.${kind === 'sum' ? 'add' : 'max'} ${get(`total${k}`)} ${term}))`
  })
  return [...values, ...stores, ...totals].join('\n')
}
