import { advance, bytes, get, locals, plus, set, times, unrolled, wholeInFrame } from '../../compile/wasm/text.js'
import { COMBINE_FRAME } from '../cpu/task.js'

/** The nodes that all the targets take before any goes on, so that the sources stay in the first-level cache. */
const CHUNK = 256

const repeat = (condition: string, body: string): string => `(loop (if ${condition} (then ${body} (br 1))))`

/** Sums for `rows` targets at `nodes` nodes, which stay in registers while the sources go by. */
function block(rows: number, nodes: number): string {
  const vectors = Math.ceil(nodes / 2)
  const [load, store] = nodes === 1 ? ['v128.load64_splat', 'v128.store64_lane'] : ['v128.load', 'v128.store']
  const each = (line: (r: number, v: number, sum: string) => string): string =>
    unrolled(rows * vectors, (k) => line(Math.floor(k / vectors), k % vectors, `sum${k}`))
  const target = (r: number): string => plus(get(`target${r}`), get('at'))
  const weightAt = (list: string, r: number, v: number): string =>
    v === 0 ? set('weight', `(v128.load64_splat offset=${8 * r} ${get(list)})`) : ''
  const kept = (r: number, v: number, sum: string): string =>
    `${weightAt('keep', r, v)} ${set(sum, `(f64x2.mul ${get('weight')} (${load} offset=${16 * v} ${target(r)}))`)}`
  const addProduct = (r: number, v: number, sum: string): string =>
    `${weightAt('column', r, v)} ${set(sum, `(f64x2.add ${get(sum)} (f64x2.mul ${get('weight')} ${get(`x${v}`)}))`)}`
  const body = `
    (if ${get('keeps')} (then ${each(kept)}) (else ${each((_r, _v, sum) => set(sum, '(v128.const f64x2 0 0)'))}))
    ${set('source', get('sources'))}
    ${set('column', get('matrix'))}
    (loop $next
      ${set('address', plus(`(i32.load ${get('source')})`, get('at')))}
      ${unrolled(vectors, (v) => set(`x${v}`, `(${load} offset=${16 * v} ${get('address')})`))}
      ${each(addProduct)}
      ${advance('column', bytes(get('rows')))}
      (br_if $next (i32.ne (local.tee $source ${plus(get('source'), 4)}) ${get('end')})))
    ${each((r, v, sum) => `(${store} offset=${16 * v} ${nodes === 1 ? 0 : ''} ${target(r)} ${get(sum)})`)}
    ${advance('at', 8 * nodes)}`
  return repeat(`(i32.le_s ${plus(get('at'), 8 * nodes)} ${get('stop')})`, body)
}

/** Takes the targets that are left, `rows` at a time. */
function rowsOf(rows: number, nodes: number): string {
  return repeat(
    `(i32.le_u ${plus(get('targets'), 4 * rows)} ${get('sources')})`,
    `${set('at', get('start'))}
    ${unrolled(rows, (r) => set(`target${r}`, `(i32.load offset=${4 * r} ${get('targets')})`))}
    ${block(rows, nodes)}
    ${block(rows, 1)}
    ${advance('targets', 4 * rows)} ${advance('keep', 8 * rows)} ${advance('matrix', 8 * rows)}`,
  )
}

/** A module whose export `run` does the combination in a frame. There must be at least one source. */
export function combineWat(memoryImport: string): string {
  const node = (plane: string, row: string): string =>
    plus(times(plane, wholeInFrame(COMBINE_FRAME.plane)), times(row, wholeInFrame(COMBINE_FRAME.row)))
  const rewind = `
    ${set('keep', plus(get('frame'), bytes(plus(plus(get('rows'), get('columns')), COMBINE_FRAME.lists))))}
    ${set('matrix', plus(get('keep'), bytes(get('rows'))))}
    ${set('targets', plus(get('matrix'), bytes(times(get('rows'), get('columns')))))}`
  return `(module ${memoryImport}
  (func (export "run") (param $frame i32)
    ${locals('i32', 'rows columns keeps first length start stop list keep matrix targets sources end source column address at')}
    ${unrolled(4, (r) => locals('i32', `target${r}`))}
    ${locals('v128', 'weight')} ${unrolled(8, (k) => locals('v128', `sum${k} x${k}`))}
    ${set('rows', wholeInFrame(COMBINE_FRAME.targets))}
    ${set('columns', wholeInFrame(COMBINE_FRAME.sources))}
    ${set('keeps', wholeInFrame(COMBINE_FRAME.keeps))}
    ${set('first', node(wholeInFrame(0), wholeInFrame(2)))}
    ${set('length', bytes(`(i32.sub ${node(plus(wholeInFrame(1), -1), wholeInFrame(3))} ${get('first')})`))}
    ${set('list', plus(get('frame'), 8 * COMBINE_FRAME.lists))}
    ${rewind}
    ${set('sources', plus(get('targets'), times(get('rows'), 4)))}
    ;; The byte address of each field's first node goes into the room after the matrix.
    ${set('end', get('targets'))}
    ${repeat(
      `(i32.ne ${get('list')} ${get('keep')})`,
      `(i32.store ${get('end')} ${bytes(plus(`(i32.trunc_sat_f64_s (f64.load ${get('list')}))`, get('first')))})
      ${advance('list', 8)} ${advance('end', 4)}`,
    )}
    ${repeat(
      `(i32.lt_s ${get('start')} ${get('length')})`,
      `${set('stop', plus(get('start'), 8 * CHUNK))}
      (if (i32.gt_s ${plus(get('stop'), 4 * CHUNK)} ${get('length')}) (then ${set('stop', get('length'))}))
      ${rewind}
      ${rowsOf(4, 4)}
      ${rowsOf(2, 8)}
      ${rowsOf(1, 8)}
      ${set('start', get('stop'))}`,
    )}))`
}
