/** The points at which a series is tried, and the figures that its warnings give. */
import { type Axis, axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'

/** Off the ends and off any point of symmetry. */
const PROBED_PARTS = [0.52, 0.13, 0.91]

/** A figure in a warning. */
export const roughly = (value: number): string =>
  value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e5)
    ? value.toExponential(1)
    : String(Number(value.toPrecision(3)))

/** A time in a warning, with the digits that tell it from the start. */
export const timeAfter = (start: number, length: number): string =>
  start === 0 ? roughly(length) : String(Number((start + Number(length.toPrecision(3))).toPrecision(15)))

/** A few points of the domain, at each of which `variable` has the given value. */
export function probesAt(problem: Problem, variable: string | undefined, value: number): number[][] {
  const axes = axesOf(problem)
  const along = ({ from, to }: Axis, part: number): number => {
    const start = Number.isFinite(from) ? from : Number.isFinite(to) ? to - 3 : -1.5
    return start + part * ((Number.isFinite(to) ? to : start + 3) - start)
  }
  const parts = axes.every(({ name }) => name === variable) ? [0] : PROBED_PARTS
  return parts.map((_, k) =>
    axes.map((axis, j) => (axis.name === variable ? value : along(axis, PROBED_PARTS[(k + j) % 3]))),
  )
}

export const timeAxis = (problem: Problem): Axis =>
  axesOf(problem)[problem.variables.findIndex(({ name }) => name === problem.time)]
