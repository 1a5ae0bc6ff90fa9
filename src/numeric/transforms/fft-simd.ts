/** The FFT passes in WASM, two doubles at a time. Sizes are at least 4. */
import { createArena } from '../../backends/wasm/arena.js'
import { instantiate, MEMORY_IMPORT } from '../../backends/wasm/assemble.js'
import { advance, bytes, get, locals, parameters, plus, set } from '../../compile/wasm/text.js'
import { type FftPasses, PlainPasses } from './fft-passes.js'

const add = (a: string, b: string): string => `(f64x2.add ${a} ${b})`
const sub = (a: string, b: string): string => `(f64x2.sub ${a} ${b})`
const mul = (a: string, b: string): string => `(f64x2.mul ${get(a)} ${get(b)})`
/** From indices of doubles to addresses. */
const toBytes = (names: string): string => names.replace(/\w+/g, (name) => set(name, bytes(get(name))))
const move = (names: string, by: string | number): string => names.replace(/\w+/g, (name) => advance(name, by))
const beyond = (pointer: string, distance: string): string => plus(get(pointer), get(distance))
const countDown = (label: string, name: string, step: number): string =>
  `(br_if $${label} (local.tee $${name} (i32.sub ${get(name)} (i32.const ${step}))))`
const firsts = (a: string, b: string): string => `(i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 ${a} ${b})`
const seconds = (a: string, b: string): string =>
  `(i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 ${a} ${b})`

/** Two neighbouring pairs (a, b) at `pointer`, as a vector of the a and a vector of the b. */
function loadPairs(pointer: string, a: string, b: string): string {
  const pairs = [`(v128.load ${get(pointer)})`, `(v128.load offset=16 ${get(pointer)})`] as const
  return `${set(a, firsts(...pairs))} ${set(b, seconds(...pairs))}`
}

function storePairs(pointer: string, a: string, b: string): string {
  return `(v128.store ${get(pointer)} ${firsts(get(a), get(b))})
    (v128.store offset=16 ${get(pointer)} ${seconds(get(a), get(b))})`
}

/** A pass whose `butterfly` turns a and b in place, given w. Where `half` is 1, each lane has a root of its own. */
function pass(name: string, butterfly: string): string {
  return `(func (export "${name}") ${parameters('re im half groups root')}
    (local $left i32) ${locals('v128', 'aRe aIm bRe bIm wRe wIm tRe tIm')}
    ${toBytes('re im half root')}
    (if (i32.eq ${get('half')} (i32.const 8)) (then
      (loop $pairs
        ${loadPairs('root', 'wRe', 'wIm')} ${loadPairs('re', 'aRe', 'bRe')} ${loadPairs('im', 'aIm', 'bIm')}
        ${butterfly}
        ${storePairs('re', 'aRe', 'bRe')} ${storePairs('im', 'aIm', 'bIm')}
        ${move('re im root', 32)}
        ${countDown('pairs', 'groups', 2)})
      (return)))
    (loop $group
      ${set('wRe', `(v128.load64_splat ${get('root')})`)}
      ${set('wIm', `(v128.load64_splat offset=8 ${get('root')})`)}
      ${set('left', get('half'))}
      (loop $butterflies
        ${set('aRe', `(v128.load ${get('re')})`)} ${set('bRe', `(v128.load ${beyond('re', 'half')})`)}
        ${set('aIm', `(v128.load ${get('im')})`)} ${set('bIm', `(v128.load ${beyond('im', 'half')})`)}
        ${butterfly}
        (v128.store ${get('re')} ${get('aRe')}) (v128.store ${beyond('re', 'half')} ${get('bRe')})
        (v128.store ${get('im')} ${get('aIm')}) (v128.store ${beyond('im', 'half')} ${get('bIm')})
        ${move('re im', 16)}
        ${countDown('butterflies', 'left', 16)})
      ${move('re im', get('half'))} ${move('root', 16)}
      ${countDown('group', 'groups', 1)}))`
}

function moduleText(): string {
  const split = `
    ${set('tRe', sub(mul('wRe', 'bRe'), mul('wIm', 'bIm')))}
    ${set('tIm', add(mul('wRe', 'bIm'), mul('wIm', 'bRe')))}
    ${set('bRe', sub(get('aRe'), get('tRe')))} ${set('aRe', add(get('aRe'), get('tRe')))}
    ${set('bIm', sub(get('aIm'), get('tIm')))} ${set('aIm', add(get('aIm'), get('tIm')))}`
  const merge = `
    ${set('tRe', sub(get('aRe'), get('bRe')))} ${set('aRe', add(get('aRe'), get('bRe')))}
    ${set('tIm', sub(get('aIm'), get('bIm')))} ${set('aIm', add(get('aIm'), get('bIm')))}
    ${set('bRe', add(mul('wRe', 'tRe'), mul('wIm', 'tIm')))}
    ${set('bIm', sub(mul('wRe', 'tIm'), mul('wIm', 'tRe')))}`
  const addTo = (address: string, value: string): string =>
    `(v128.store ${address} ${add(`(v128.load ${address})`, value)})`
  return `(module ${MEMORY_IMPORT}
    ${pass('split', split)}
    ${pass('merge', merge)}
    (func (export "multiplyAdd") ${parameters('sum a b size')}
      (local $left i32) ${locals('v128', 'aRe aIm bRe bIm')}
      ${toBytes('sum a b size')} ${set('left', get('size'))}
      (loop $products
        ${set('aRe', `(v128.load ${get('a')})`)} ${set('aIm', `(v128.load ${beyond('a', 'size')})`)}
        ${set('bRe', `(v128.load ${get('b')})`)} ${set('bIm', `(v128.load ${beyond('b', 'size')})`)}
        ${addTo(get('sum'), sub(mul('aRe', 'bRe'), mul('aIm', 'bIm')))}
        ${addTo(beyond('sum', 'size'), add(mul('aRe', 'bIm'), mul('aIm', 'bRe')))}
        ${move('sum a b', 16)}
        ${countDown('products', 'left', 16)})))`
}

export function passesOn(backend: 'js' | 'wasm', heapSize: number): FftPasses {
  if (backend === 'js') return new PlainPasses(heapSize)
  const { memory, allocate } = createArena(heapSize)
  const { split, merge, multiplyAdd } = instantiate<Omit<FftPasses, 'heap'>>(moduleText(), memory)
  return { heap: allocate(heapSize), split, merge, multiplyAdd }
}
