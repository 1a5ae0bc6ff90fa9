import { freeSymbols } from '../expr/tree/search.js'
import { evaluate } from '../expr/values/evaluate.js'
import type { Problem } from './problem.js'

/** One coordinate of a solution: a variable, or the fuzzy level. */
export interface Axis {
  readonly name: string
  readonly from: number
  readonly to: number
}

/** The ends of each variable as doubles, then those of the level. An end that is missing or symbolic is infinite. */
export function axesOf({ variables, level }: Problem): Axis[] {
  const axes = variables.map(({ name, from, to }) => ({
    name,
    from: freeSymbols(from).size === 0 ? evaluate(from) : Number.NEGATIVE_INFINITY,
    to: to && freeSymbols(to).size === 0 ? evaluate(to) : Number.POSITIVE_INFINITY,
  }))
  return level ? [...axes, { name: level, from: 0, to: 1 }] : axes
}

/** The names of a solution's values: the unknowns, or both ends of each if they are fuzzy. */
export function valueNames({ unknowns, level }: Problem): string[] {
  return unknowns.flatMap((name) => (level ? [`${name}.lower`, `${name}.upper`] : [name]))
}

/** How much of an infinite domain is shown. */
const SHOWN_LENGTH = 10

/** `count` evenly spaced values from end to end. A single one is the upper end. */
export function evenlyAlong({ from, to }: Axis, count: number): number[] {
  const start = Number.isFinite(from) ? from : (Number.isFinite(to) ? to : 0) - SHOWN_LENGTH
  const end = Number.isFinite(to) ? to : (Number.isFinite(from) ? from : 0) + SHOWN_LENGTH
  // Weighting the two ends gives 0.3, where adding up steps would give 0.30000000000000004.
  const between = (k: number): number => (start * (count - 1 - k) + end * k) / (count - 1)
  return Array.from({ length: count }, (_, k) => (k === count - 1 ? end : k === 0 ? start : between(k)))
}

/** Every combination of one value from each list. The last list runs fastest. */
export function gridOf(lists: readonly (readonly number[])[]): number[][] {
  return lists.reduce<number[][]>(
    (points, list) => points.flatMap((point) => list.map((value) => [...point, value])),
    [[]],
  )
}

/** Where an error is measured: up to a few thousand points, off any grid that a method would use, closer at the ends. */
export function probePoints(problem: Problem, times?: readonly number[]): number[][] {
  const axes = axesOf(problem)
  const count = [256, 24, 9, 5][problem.variables.length - 1]
  const probes = (axis: Axis): readonly number[] => {
    if (axis.name === problem.level) return [0, 0.5, 1]
    if (axis.name === problem.time && times) return times
    const [start, end] = evenlyAlong(axis, 2)
    const inner = Array.from(
      { length: count },
      (_, k) => start + (end - start) * Math.sin((Math.PI * (k + 0.7)) / (2 * count)) ** 2,
    )
    return [...inner, end]
  }
  return gridOf(axes.map(probes))
}
