/** Pieces of WASM text, for the templates that write kernels. Locals are named without their `$`. */

export const get = (local: string): string => `(local.get $${local})`

export const set = (local: string, value: string): string => `(local.set $${local} ${value})`

const integer = (value: string | number): string => (typeof value === 'number' ? `(i32.const ${value})` : value)

/** The sum of two integers. */
export const plus = (a: string, b: string | number): string => (b === 0 ? a : `(i32.add ${a} ${integer(b)})`)

/** The product of two integers. */
export const times = (a: string, b: string | number): string => `(i32.mul ${a} ${integer(b)})`

export const advance = (local: string, by: string | number): string => set(local, plus(get(local), by))

/** From a count of doubles to one of bytes. */
export const bytes = (doubles: string): string => `(i32.shl ${doubles} (i32.const 3))`

/** The double at a place in the frame whose address is the local `frame`, as an integer. */
export const wholeInFrame = (place: number): string =>
  `(i32.trunc_sat_f64_s (f64.load offset=${8 * place} ${get('frame')}))`

/** Integer parameters, from their names with spaces between. */
export const parameters = (names: string): string => names.replace(/\w+/g, '(param $$$& i32)')

export const locals = (type: 'i32' | 'v128', names: string): string => names.replace(/\w+/g, `(local $$$& ${type})`)

/** The lines `line(0)` to `line(count - 1)`. */
export function unrolled(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join('\n')
}
