/** A uniform grid on a box. A field holds a value at every node, those on the faces too; the last axis runs fastest. */
import { compile } from '../../../compile/compile.js'
import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { factorsOf, productOf, sumOf, sym, termsOf } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { dependsOn, freeSymbols } from '../../../expr/tree/search.js'
import type { Monitor } from '../../../monitor.js'
import { sizeOf } from '../../../numeric/kronecker.js'
import { multiplyVector } from '../../../numeric/matrix.js'
import { maxNorm } from '../../../numeric/vector.js'
import { shortNumber } from '../../../wording.js'
import type { Side } from './form.js'
import type { TimeRule } from './modes.js'

export interface LatticeAxis extends Side {
  readonly intervals: number
  /** A periodic direction leaves out its right end. */
  readonly nodes: number
  readonly h: number
  readonly stride: number
}

export interface Lattice {
  readonly axes: readonly LatticeAxis[]
  readonly size: number
}

export function latticeOf(sides: readonly Side[], intervals: readonly number[]): Lattice {
  const shape = sides.map(({ faces }, k) => intervals[k] + (faces ? 1 : 0))
  const axes = sides.map((side, k) => ({
    ...side,
    intervals: intervals[k],
    nodes: shape[k],
    h: (side.to - side.from) / intervals[k],
    stride: sizeOf(shape.slice(k + 1)),
  }))
  return { axes, size: sizeOf(shape) }
}

/** The nodes whose index along each axis lies from `first` to `last`. */
function nodesIn({ axes }: Lattice, ranges: readonly (readonly number[])[]): Int32Array {
  return ranges.reduce((outer: Int32Array, [first, last], k) => {
    const count = last - first + 1
    return new Int32Array(outer.length * count).map(
      (_, i) => outer[Math.floor(i / count)] + (first + (i % count)) * axes[k].stride,
    )
  }, Int32Array.of(0))
}

const innerRange = ({ faces, intervals }: LatticeAxis): number[] => [faces ? 1 : 0, intervals - 1]

/** The nodes at which the equation holds. */
export const innerNodes = (lattice: Lattice): Int32Array => nodesIn(lattice, lattice.axes.map(innerRange))

/** Each face with its data. A node on an edge belongs to the face of the earlier axis. */
export function facesOf(lattice: Lattice): { value: Node; nodes: Int32Array }[] {
  return lattice.axes.flatMap(({ faces = [], intervals }, k) =>
    faces.map((value, end) => {
      const rangeOf = (axis: LatticeAxis, j: number): number[] =>
        j === k ? [end * intervals, end * intervals] : j < k ? innerRange(axis) : [0, axis.nodes - 1]
      return { value, nodes: nodesIn(lattice, lattice.axes.map(rangeOf)) }
    }),
  )
}

/** How far along an axis a node lies. */
export const nodeIndex = ({ stride, nodes }: LatticeAxis, node: number): number => Math.floor(node / stride) % nodes

/** An expression as a function of a node and, if it holds one, the time. It refuses a value that is not finite. */
export function sampledOn({ axes }: Lattice, formula: Node, time: string): (node: number, now: number) => number {
  const names = [...axes.map(({ name }) => name), time]
  const kernel = compile(names.map(sym), [formula])
  const [input, output] = [new Float64Array(names.length), new Float64Array(1)]
  return (node, now) => {
    for (let k = 0; k < axes.length; k++) {
      const i = nodeIndex(axes[k], node)
      input[k] = i === axes[k].intervals ? axes[k].to : axes[k].from + i * axes[k].h
    }
    input[axes.length] = now
    kernel(input, output)
    if (Number.isFinite(output[0])) return output[0]
    const place = names.flatMap((name, k) => (dependsOn(formula, name) ? `${name} = ${shortNumber(input[k])}` : []))
    const where = place.length > 0 ? ` at ${place.join(', ')}` : ''
    throw new LefflerError('problem', `${toText(formula)} has no finite value${where}; change it, or n`)
  }
}

/** How an expression in the coordinates of a lattice and the named time becomes coefficients in time. */
export interface TimeProjection {
  readonly lattice: Lattice
  readonly time: string
  readonly rule: TimeRule
}

/** A coefficient this much below the largest is the rounding of a zero, and leaving it out saves a transform. */
const NEGLIGIBLE = 1e-14
const NODES_BETWEEN_LOOKS = 1024

/**
 * Adds the coefficients of an expression at some nodes to `modes`, which holds one field after another.
 * A product of a function of space and one of time is sampled once at each node.
 */
export async function addProjection(
  modes: Float64Array,
  { value, nodes }: { readonly value: Node; readonly nodes: Int32Array },
  { lattice, time, rule }: TimeProjection,
  monitor: Monitor,
): Promise<void> {
  const byTimeFactor = new NodeMap<Node[]>()
  for (const term of termsOf(value)) {
    const part = (moves: boolean): Node => productOf(factorsOf(term).filter((f) => dependsOn(f, time) === moves))
    byTimeFactor.obtain(part(true), () => []).push(part(false))
  }
  const values = new Float64Array(rule.times.length)
  const coefficients = new Float64Array(rule.weights.rows)
  for (const [inTime, inSpace] of byTimeFactor) {
    const [moving, still] = [inTime, sumOf(inSpace)].map((part) => sampledOn(lattice, part, time))
    const isMixed = freeSymbols(inTime).size > 1
    for (let i = 0; i < nodes.length; i++) {
      if (i % NODES_BETWEEN_LOOKS === 0 && monitor.due()) await monitor.report(i / nodes.length)
      if (i === 0 || isMixed) {
        for (let q = 0; q < values.length; q++) values[q] = moving(nodes[i], rule.times[q])
        multiplyVector(rule.weights, values, coefficients)
      }
      if (i === 0 && !isMixed) dropRounding(coefficients)
      const factor = still(nodes[i], 0)
      for (let p = 0; p < coefficients.length; p++)
        if (coefficients[p] !== 0) modes[p * lattice.size + nodes[i]] += factor * coefficients[p]
    }
  }
}

function dropRounding(coefficients: Float64Array): void {
  const bound = NEGLIGIBLE * maxNorm(coefficients)
  coefficients.set(coefficients.map((value) => (Math.abs(value) < bound ? 0 : value)))
}
