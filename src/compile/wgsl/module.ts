/** What every shader shares: its bindings, its entry point, and the definitions that it uses. */
import { arithmetic } from './arithmetic.js'
import { functions } from './functions.js'
import type { Precision } from './number.js'

export const WORKGROUP_SIZE = 64

/**
 * A call has `threads` threads for `count` pieces of work, and its arguments in the frame that starts at the slot
 * `frame`. A slot holds a whole number in its first word, or a real one in both.
 */
const bindings = (precision: Precision): string => `
struct Call { frame: u32, count: u32, threads: u32, zero: u32 }
@group(0) @binding(0) var<uniform> call: Call;
@group(0) @binding(1) var<storage> slots: array<vec2u>;
@group(0) @binding(2) var<storage, read_write> heap: array<${precision === 'double' ? 'vec2f' : 'f32'}>;
@group(0) @binding(3) var<storage, read_write> status: atomic<u32>;
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = id.x + id.y * groups.x * ${WORKGROUP_SIZE};
  if (thread >= call.threads) { return; }
  work(thread);
  if (faults != 0) { atomicOr(&status, faults); }
}`

const access = (precision: Precision): string => `
fn wholeAt(place: i32) -> i32 { return bitcast<i32>(slots[i32(call.frame) + place].x); }
fn realAt(place: i32) -> vec2f { return bitcast<vec2f>(slots[i32(call.frame) + place]); }
fn load(at: i32) -> vec2f { return ${precision === 'double' ? 'heap[at]' : 'real(heap[at])'}; }
fn store(at: i32, value: vec2f) { heap[at] = ${precision === 'double' ? 'value' : 'value.x'}; }`

const libraries: Partial<Record<Precision, ReadonlyMap<string, string>>> = {}

/** The definitions by name. */
function libraryFor(precision: Precision): ReadonlyMap<string, string> {
  libraries[precision] ??= new Map(
    (access(precision) + arithmetic(precision) + functions())
      .replace(/^\/\/.*\n/gm, '')
      .split(/^(?=fn |var<)/m)
      .map((definition) => [definition.split(/[ (:]/)[1], definition.trim()]),
  )
  return libraries[precision]
}

/** A whole shader, in which each `thread` runs `body`. */
export function shaderWith(body: string, precision: Precision): string {
  const library = libraryFor(precision)
  const parts = new Set([bindings(precision), `fn work(thread: u32) {\n${body}\n}`])
  for (const part of parts)
    for (const [name] of part.matchAll(/\b[a-z]+(?:[A-Z][a-z]+)*\b/g)) {
      const definition = library.get(name)
      if (definition) parts.add(definition)
    }
  return [...parts].join('\n')
}
