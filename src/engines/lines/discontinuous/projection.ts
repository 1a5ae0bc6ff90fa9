/** Pointwise terms on a Cartesian mesh, by Gauss's rule in each cell: sources, and fluxes with their interfaces. */
import { compile } from '../../../compile/compile.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { sym } from '../../../expr/tree/arithmetic.js'
import { dependsOn } from '../../../expr/tree/search.js'
import { applyKronecker, sizeOf } from '../../../numeric/kronecker.js'
import { matrixOf } from '../../../numeric/matrix.js'
import { unitGaussJacobi } from '../../../numeric/quadrature/gauss.js'
import { cellRow } from './blocks.js'
import { type ConservationForm, VALUE } from './form.js'

export interface Mesh {
  readonly form: ConservationForm
  /** Cells along each direction. */
  readonly counts: readonly number[]
  readonly degree: number
}

/** The coefficients of a term, from those of u. */
export type Projection = (coefficients: Float64Array, time: number) => Float64Array

export const pointsPerCell = (degree: number): number => 2 * degree + 2

/** The L2 projection of an expression in the coordinates, the time and u. */
export function projectionOf(node: Node, mesh: Mesh): Projection {
  const { sample, test } = samplingOf([node], mesh)
  return (coefficients, time) => test(sample(coefficients, time).outputs[0])
}

/** -f(u)_x along one direction, with the local Lax-Friedrichs flux. Outside a bounded direction u is 0. */
export function convectionOf(axis: number, mesh: Mesh): Projection {
  const { flux, periodic } = mesh.form.directions[axis]
  const { sample, test, shape, outside } = samplingOf([flux, differentiate(flux, VALUE)], mesh, axis)
  const [stride, length, each] = [sizeOf(shape.slice(axis + 1)), shape[axis], shape[axis] / mesh.counts[axis]]
  return (coefficients, time) => {
    const { u, outputs } = sample(coefficients, time)
    const [f, speed] = outputs
    const join = (before: number, after: number): void => {
      const lambda = Math.max(Math.abs(speed[before]), Math.abs(speed[after]))
      f[before] = f[after] = (f[before] + f[after] - lambda * (u[after] - u[before])) / 2
    }
    const close = (at: number, outward: number): void => {
      const beyond = outside(at)
      f[at] = (f[at] + beyond[0] + outward * Math.max(Math.abs(speed[at]), Math.abs(beyond[1])) * u[at]) / 2
    }
    for (let block = 0; block < u.length; block += length * stride)
      for (let first = block; first < block + stride; first++) {
        const last = first + (length - 1) * stride
        for (let at = first + each * stride; at < last; at += each * stride) join(at - stride, at)
        if (periodic) join(last, first)
        else {
          close(first, -1)
          close(last, 1)
        }
      }
    return test(f)
  }
}

interface Sampling {
  /** Points along each direction. */
  readonly shape: readonly number[]
  /** Into arrays that the next call overwrites. */
  sample(coefficients: Float64Array, time: number): { u: Float64Array; outputs: readonly Float64Array[] }
  /** The outputs at one point for u = 0, at the time of the last `sample`. */
  outside(point: number): Float64Array
  test(values: Float64Array): Float64Array
}

/** Along the direction `across`, each cell has its two ends among its points, and is tested as a weak derivative. */
function samplingOf(nodes: readonly Node[], { form, counts, degree }: Mesh, across?: number): Sampling {
  const { nodes: gauss, weights } = unitGaussJacobi(pointsPerCell(degree), 0, 0)
  const axes = form.directions.map(({ from, to }, axis) => {
    const h = (to - from) / counts[axis]
    const zs = axis === across ? [0, ...gauss, 1] : [...gauss]
    const [rows, slopes] = [0, 1].map((order) => zs.map((z) => cellRow(degree, order, z)))
    const weak = (j: number, q: number): number =>
      q === 0 ? rows[q][j] : q === zs.length - 1 ? -rows[q][j] : weights[q - 1] * slopes[q][j]
    return {
      places: Float64Array.from({ length: counts[axis] * zs.length }, (_, k) =>
        Math.min(to, from + h * (Math.floor(k / zs.length) + zs[k % zs.length])),
      ),
      values: matrixOf(zs.length, degree + 1, (q, j) => rows[q][j]),
      tests: matrixOf(degree + 1, zs.length, (j, q) => (axis === across ? weak(j, q) / h : weights[q] * rows[q][j])),
    }
  })
  const shape = axes.map(({ places }) => places.length)
  const [values, tests] = [axes.map((axis) => axis.values), axes.map((axis) => axis.tests)]
  const names = [...form.directions.map(({ name }) => name), form.domain.time.name, VALUE]
  const kernel = compile(names.map(sym), nodes)
  const holds = (name: string): boolean => nodes.some((node) => dependsOn(node, name))
  const isPlaced = form.directions.some(({ name }) => holds(name))
  const [input, output] = [new Float64Array(names.length), new Float64Array(nodes.length)]
  const outputs = nodes.map(() => new Float64Array(sizeOf(shape)))
  const outputAt = (point: number, u: number): Float64Array => {
    for (let axis = shape.length - 1, rest = point; isPlaced && axis >= 0; axis--) {
      input[axis] = axes[axis].places[rest % shape[axis]]
      rest = Math.floor(rest / shape[axis])
    }
    input[shape.length + 1] = u
    kernel(input, output)
    return output
  }
  return {
    shape,
    sample(coefficients, time) {
      const u = applyKronecker(values, coefficients, counts)
      input[shape.length] = time
      for (let point = 0; point < u.length; point++) {
        outputAt(point, u[point])
        for (let k = 0; k < outputs.length; k++) outputs[k][point] = output[k]
      }
      return { u, outputs }
    },
    outside: (point) => outputAt(point, 0),
    test: (sampled) => applyKronecker(tests, sampled, counts),
  }
}
