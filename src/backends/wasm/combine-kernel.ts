import { COMBINE_FRAME } from '../cpu/stage.js'
import { unrolled } from './assemble.js'

/** The nodes that all the targets take before any goes on, so that the sources come from memory only once. */
const CHUNK = 1024

const get = (name: string): string => `(local.get $${name})`
const plus = (name: string, count: number): string => `(i32.add ${get(name)} (i32.const ${count}))`
const advance = (name: string, count: number): string => `(local.set $${name} ${plus(name, count)})`
const entry = (list: string, index: string, size: number): string =>
  `(i32.add ${get(list)} (i32.mul ${get(index)} (i32.const ${size})))`
const whole = (place: number): string => `(i32.trunc_sat_f64_s (f64.load offset=${8 * place} ${get('frame')}))`
const repeat = (condition: string, body: string): string => `(loop (if ${condition} (then ${body} (br 1))))`

/** Sums for `rows` targets at `nodes` nodes, which stay in registers while the sources go by. */
function block(rows: number, nodes: number): string {
  const vectors = Math.ceil(nodes / 2)
  const load = nodes === 1 ? 'v128.load64_splat' : 'v128.load'
  const each = (line: (r: number, v: number, sum: string) => string): string =>
    unrolled(rows * vectors, (k) => line(Math.floor(k / vectors), k % vectors, `sum${k}`))
  const target = (r: number): string => `(i32.add (i32.load offset=${4 * r} ${get('targets')}) ${get('at')})`
  const kept = (r: number, v: number): string =>
    `(f64x2.mul (v128.load64_splat offset=${8 * r} ${get('keep')}) (${load} offset=${16 * v} ${target(r)}))`
  const addProduct = (r: number, v: number, sum: string): string => `
    ${v === 0 ? `(local.set $weight (v128.load64_splat offset=${8 * r} ${get('column')}))` : ''}
    (local.set $${sum} (f64x2.add ${get(sum)} (f64x2.mul ${get('weight')} ${get(`x${v}`)})))`
  const body = `
    (if ${get('keeps')}
      (then ${each((r, v, sum) => `(local.set $${sum} ${kept(r, v)})`)})
      (else ${each((_r, _v, sum) => `(local.set $${sum} (v128.const f64x2 0 0))`)}))
    (local.set $source ${get('sources')})
    (local.set $column ${get('matrix')})
    (loop $next
      (local.set $address (i32.add (i32.load ${get('source')}) ${get('at')}))
      ${unrolled(vectors, (v) => `(local.set $x${v} (${load} offset=${16 * v} ${get('address')}))`)}
      ${each(addProduct)}
      (local.set $column ${entry('column', 'rows', 8)})
      (br_if $next (i32.ne (local.tee $source ${plus('source', 4)}) ${get('end')})))
    ${each((r, v, sum) => (nodes === 1 ? `(v128.store64_lane 0 ${target(r)} ${get(sum)})` : `(v128.store offset=${16 * v} ${target(r)} ${get(sum)})`))}
    ${advance('at', 8 * nodes)}`
  return repeat(`(i32.le_s ${plus('at', 8 * nodes)} ${get('stop')})`, body)
}

/** Takes the targets that are left, `rows` at a time. */
function rowsOf(rows: number, nodes: number): string {
  return repeat(
    `(i32.le_u ${plus('targets', 4 * rows)} ${get('sources')})`,
    `(local.set $at ${get('start')})
    ${block(rows, nodes)}
    ${block(rows, 1)}
    ${advance('targets', 4 * rows)} ${advance('keep', 8 * rows)} ${advance('matrix', 8 * rows)}`,
  )
}

/** A module whose export `run` does the combination in a frame. There must be at least one source. */
export function combineWat(memoryImport: string): string {
  const words =
    'rows columns keeps first length start stop list keep matrix targets sources end source column address at'
  const rewind = `
    (local.set $keep (i32.add ${entry('frame', 'rows', 8)} (i32.shl ${plus('columns', COMBINE_FRAME.lists)} (i32.const 3))))
    (local.set $matrix ${entry('keep', 'rows', 8)})
    (local.set $targets (i32.add ${get('matrix')} (i32.shl (i32.mul ${get('rows')} ${get('columns')}) (i32.const 3))))`
  return `(module ${memoryImport}
  (func (export "run") (param $frame i32)
    ${words.replace(/\w+/g, '(local $$$& i32)')}
    (local $weight v128) ${unrolled(8, (k) => `(local $sum${k} v128) (local $x${k} v128)`)}
    (local.set $rows ${whole(COMBINE_FRAME.targets)})
    (local.set $columns ${whole(COMBINE_FRAME.sources)})
    (local.set $keeps ${whole(COMBINE_FRAME.keeps)})
    (local.set $first (i32.mul ${whole(0)} ${whole(COMBINE_FRAME.plane)}))
    (local.set $length (i32.shl (i32.sub (i32.mul ${whole(1)} ${whole(COMBINE_FRAME.plane)}) ${get('first')}) (i32.const 3)))
    (local.set $list ${plus('frame', 8 * COMBINE_FRAME.lists)})
    ${rewind}
    (local.set $sources ${entry('targets', 'rows', 4)})
    ;; The byte address of each field's first node goes into the room after the matrix.
    (local.set $end ${get('targets')})
    ${repeat(
      `(i32.ne ${get('list')} ${get('keep')})`,
      `(i32.store ${get('end')}
        (i32.shl (i32.add (i32.trunc_sat_f64_s (f64.load ${get('list')})) ${get('first')}) (i32.const 3)))
      ${advance('list', 8)} ${advance('end', 4)}`,
    )}
    ${repeat(
      `(i32.lt_s ${get('start')} ${get('length')})`,
      `(local.set $stop ${plus('start', 8 * CHUNK)})
      (if (i32.gt_s ${plus('stop', 4 * CHUNK)} ${get('length')}) (then (local.set $stop ${get('length')})))
      ${rewind}
      ${rowsOf(4, 4)}
      ${rowsOf(2, 8)}
      ${rowsOf(1, 8)}
      (local.set $start ${get('stop')})`,
    )}))`
}
