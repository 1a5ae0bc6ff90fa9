import { advance, get, parameters, unrolled } from '../../compile/wasm/text.js'
import { MEMORY_IMPORT } from './assemble.js'

/** Addresses and strides are in bytes. A panel is four rows of A, or four columns of B, interleaved along the depth. */
export interface ProductKernel {
  /** Copies `lines` lines of `depth` entries, times `factor`, into panels at `to`. The last panel is filled up with repeats. */
  pack(
    to: number,
    from: number,
    lines: number,
    depth: number,
    lineStride: number,
    depthStride: number,
    factor: number,
  ): void
  /** Adds the product of one panel `a` and the panels `b` to at most four rows of C. `spare` has room for 16 doubles. */
  strip(
    c: number,
    stride: number,
    rows: number,
    columns: number,
    depth: number,
    a: number,
    b: number,
    spare: number,
  ): void
}

const repeatWhilePositive = (label: string, name: string): string =>
  `(br_if $${label} (i32.gt_s ${get(name)} (i32.const 0)))`

export function productKernelText(): string {
  return `(module ${MEMORY_IMPORT} ${pack()} ${tile()} ${copyTile()} ${strip()})`
}

function pack(): string {
  return `(func (export "pack") ${parameters('to from lines depth lineStride depthStride')} (param $factor f64)
    (local $left i32) (local $factors v128) ${unrolled(4, (i) => `(local $line${i} i32)`)}
    (local.set $factors (f64x2.splat ${get('factor')}))
    (loop $panels
      ${unrolled(4, (i) => `(local.set $line${i} (select ${get('from')} ${get('line0')} (i32.gt_s ${get('lines')} (i32.const ${i})))) ${advance('from', get('lineStride'))}`)}
      (local.set $left ${get('depth')})
      (loop $entries
        ${unrolled(
          2,
          (h) => `(v128.store offset=${16 * h} ${get('to')} (f64x2.mul ${get('factors')}
          (v128.load64_lane 1 ${get(`line${2 * h + 1}`)} (v128.load64_zero ${get(`line${2 * h}`)}))))`,
        )}
        ${unrolled(4, (i) => advance(`line${i}`, get('depthStride')))}
        ${advance('to', 32)} ${advance('left', -1)} ${repeatWhilePositive('entries', 'left')})
      ${advance('lines', -4)} ${repeatWhilePositive('panels', 'lines')}))`
}

/** A 4 by 4 tile of C stays in eight registers. Terms are added in the order of a plain loop, so they round alike. */
function tile(): string {
  const row = (i: number): string => `(i32.add ${get('c')} (i32.mul ${get('stride')} (i32.const ${i})))`
  const eachHalf = (i: number, line: (sum: string, h: number) => string): string =>
    unrolled(2, (h) => line(`sum${i}${h}`, h))
  const eachSum = (line: (sum: string, place: string) => string): string =>
    unrolled(4, (i) => eachHalf(i, (sum, h) => line(sum, `offset=${16 * h} ${row(i)}`)))
  const addRow = (i: number): string => `(local.set $entry (v128.load64_splat offset=${8 * i} ${get('a')}))
    ${eachHalf(i, (sum, h) => `(local.set $${sum} (f64x2.add ${get(sum)} (f64x2.mul ${get('entry')} ${get(`b${h}`)})))`)}`
  return `(func $tile ${parameters('c stride depth a b')}
    (local $entry v128) (local $b0 v128) (local $b1 v128) ${eachSum((sum) => `(local $${sum} v128)`)}
    ${eachSum((sum, place) => `(local.set $${sum} (v128.load ${place}))`)}
    (loop $terms
      ${unrolled(2, (h) => `(local.set $b${h} (v128.load offset=${16 * h} ${get('b')}))`)}
      ${unrolled(4, addRow)}
      ${advance('a', 32)} ${advance('b', 32)} ${advance('depth', -1)} ${repeatWhilePositive('terms', 'depth')})
    ${eachSum((sum, place) => `(v128.store ${place} ${get(sum)})`)})`
}

function copyTile(): string {
  return `(func $copyTile ${parameters('to toStride from fromStride rows columns')}
    (loop $lines
      ${unrolled(
        4,
        (j) => `(if (i32.gt_s ${get('columns')} (i32.const ${j}))
        (then (f64.store offset=${8 * j} ${get('to')} (f64.load offset=${8 * j} ${get('from')}))))`,
      )}
      ${advance('to', get('toStride'))} ${advance('from', get('fromStride'))}
      ${advance('rows', -1)} ${repeatWhilePositive('lines', 'rows')}))`
}

/** A tile that overhangs C is computed in the spare one. */
function strip(): string {
  const [inPlace, inSpare] = [`${get('c')} ${get('stride')}`, `${get('spare')} (i32.const 32)`]
  const [factors, shape] = [`${get('depth')} ${get('a')} ${get('b')}`, `${get('rows')} ${get('columns')}`]
  return `(func (export "strip") ${parameters('c stride rows columns depth a b spare')} (local $panelBytes i32)
    (local.set $panelBytes (i32.mul ${get('depth')} (i32.const 32)))
    (loop $tiles
      (if (i32.and (i32.eq ${get('rows')} (i32.const 4)) (i32.ge_s ${get('columns')} (i32.const 4)))
        (then (call $tile ${inPlace} ${factors}))
        (else
          (call $copyTile ${inSpare} ${inPlace} ${shape})
          (call $tile ${inSpare} ${factors})
          (call $copyTile ${inPlace} ${inSpare} ${shape})))
      ${advance('c', 32)} ${advance('b', get('panelBytes'))} ${advance('columns', -4)} ${repeatWhilePositive('tiles', 'columns')}))`
}
