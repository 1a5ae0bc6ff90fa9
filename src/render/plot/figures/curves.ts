/** Figures of a solution along one variable. */

import { evenlyAlong, valueNames } from '../../../problem/points.js'
import type { Problem } from '../../../problem/problem.js'
import type { Label } from '../../formula.js'
import { distinctColour, familyColour, MOST_CURVES, tint } from '../colours.js'
import type { Axis, Figure, Pair, Trace } from '../figure.js'
import { namesFormula, placeFormula } from './labels.js'
import type { Sample, Slice } from './sampling.js'

const pairsOf = (samples: readonly Sample[], x: number, y: number): Pair[] => samples.map((row) => [row[x], row[y]])

const axisOver = (name: string, samples: readonly Sample[]): Axis => ({
  label: namesFormula(name),
  range: [samples[0][0], samples[samples.length - 1][0]],
})

/** ", at y = 0.5", if anything is held. */
export function heldPhrase(held: readonly (readonly [string, number])[]): Label[] {
  return held.length > 0 ? [' at ', placeFormula(held)] : []
}

/** Every value against the first variable. */
export function curvesFigure(problem: Problem, slice: Slice): Figure {
  const [axis] = slice.axes
  const names = valueNames(problem).slice(0, MOST_CURVES)
  const samples = slice.along(axis)
  const isPart = names.length < valueNames(problem).length
  return {
    caption: [isPart ? 'The first unknowns, ' : 'The solution ', namesFormula(...names), '.'],
    x: axisOver(axis.name, samples),
    y: { label: namesFormula(...names) },
    traces: names.map((name, k) => ({
      style: 'line',
      points: pairsOf(samples, 0, k + 1),
      colour: distinctColour(k),
      label: names.length > 1 ? namesFormula(name) : undefined,
    })),
  }
}

/** The first two unknowns against each other, or a lone unknown against its derivative. */
export function phaseFigure({ unknowns: [first, second] }: Problem, slice: Slice): Figure {
  const [axis] = slice.axes
  const samples = slice.along(axis)
  const x = namesFormula(first)
  const y = second ? namesFormula(second) : { text: `${x.text}'`, latex: `${x.latex}'` }
  const [from, to] = [samples[0][0], samples[samples.length - 1][0]]
  const step = 1e-7 * (to - from)
  const slopeAt = (t: number): number => {
    const [a, b] = [Math.max(from, t - step), Math.min(to, t + step)]
    return (slice.at({ [axis.name]: b })[0] - slice.at({ [axis.name]: a })[0]) / (b - a)
  }
  const points = second ? pairsOf(samples, 1, 2) : samples.map(([t, value]): Pair => [value, slopeAt(t)])
  return {
    caption: ['The phase portrait. The dot marks ', placeFormula([[axis.name, from]]), '.'],
    x: { label: x },
    y: { label: y },
    traces: [
      { style: 'line', points, colour: distinctColour(0) },
      { style: 'marked', points: [points[0]], colour: distinctColour(1) },
    ],
  }
}

const BAND_LEVELS = [0, 0.25, 0.5, 0.75, 1]

/** The cuts of one fuzzy unknown, darker as the level rises. */
export function bandsFigure({ unknowns, level = '' }: Problem, slice: Slice, unknown: number): Figure {
  const [axis] = slice.axes
  const colour = distinctColour(unknown)
  const cuts = BAND_LEVELS.map((r) => slice.along(axis, { [level]: r }, 600))
  const traces = cuts.map((samples, k): Trace => {
    const [lower, upper] = [1, 2].map((end) => pairsOf(samples, 0, 2 * unknown + end))
    const label = placeFormula([[level, BAND_LEVELS[k]]])
    const points = [...lower, ...upper.toReversed()]
    return BAND_LEVELS[k] < 1
      ? { style: 'area', points, colour: tint(colour, 0.16 + 0.16 * k), label }
      : { style: 'line', points, colour, label }
  })
  const name = namesFormula(unknowns[unknown])
  return {
    caption: [
      'The fuzzy solution ',
      name,
      ...heldPhrase(slice.heldBeside(axis.name, level)),
      '. Each band runs from the lower to the upper end of one level.',
    ],
    x: axisOver(axis.name, cuts[0]),
    y: { label: name },
    traces,
  }
}

/** Each fuzzy unknown as a number: the level against the ends of its cut, at the place where the slice is held. */
export function membershipFigure({ unknowns, level = '' }: Problem, slice: Slice): Figure {
  // Each level may cost a solve.
  const samples = evenlyAlong({ name: level, from: 0, to: 1 }, 9).map((r) => [r, ...slice.at({ [level]: r })])
  const names = unknowns.slice(0, MOST_CURVES)
  return {
    caption: ['The membership function', ...heldPhrase(slice.heldBeside(level)), '.'],
    x: { label: namesFormula(...names) },
    y: { label: namesFormula(level), range: [0, 1.05] },
    traces: names.map((name, k) => ({
      style: 'line',
      points: [...pairsOf(samples, 2 * k + 1, 0), ...pairsOf(samples, 2 * k + 2, 0).toReversed()],
      colour: distinctColour(k),
      label: names.length > 1 ? namesFormula(name) : undefined,
    })),
  }
}

export const PROFILE_COUNT = 5

/** One value against the first variable of space, at several times; with no time, at several values of the last variable. */
export function profilesFigure(problem: Problem, slice: Slice, value: number): Figure {
  const variables = slice.axes.slice(0, problem.variables.length)
  const across = variables.find(({ name }) => name === problem.time) ?? variables[variables.length - 1]
  const [axis] = variables.filter((each) => each !== across)
  const shown = across.name === problem.time ? { ...across, to: slice.held[across.name] } : across
  const places = [...new Set(evenlyAlong(shown, PROFILE_COUNT).map((aim) => slice.nearest(across, aim)))]
  const profiles = places.map((place) => slice.along(axis, { [across.name]: place }, 400))
  const name = namesFormula(valueNames(problem)[value])
  return {
    caption: ['Profiles of ', name, ...heldPhrase(slice.heldBeside(axis.name, across.name)), '.'],
    x: axisOver(axis.name, profiles[0]),
    y: { label: name },
    traces: profiles.map((samples, k) => ({
      style: 'line',
      points: pairsOf(samples, 0, value + 1),
      colour: familyColour(k, places.length),
      label: placeFormula([[across.name, places[k]]]),
    })),
  }
}

/** From a slice of the errors: their sizes along the first variable, on a logarithmic axis. */
export function errorCurvesFigure(problem: Problem, errors: Slice, subject: string): Figure {
  const [axis] = errors.axes
  const names = valueNames(problem).slice(0, MOST_CURVES)
  const samples = errors.placesAlong(axis, 201).map((x) => [x, ...errors.at({ [axis.name]: x })])
  return {
    caption: [subject, ...heldPhrase(errors.heldBeside(axis.name)), '.'],
    x: axisOver(axis.name, samples),
    y: { label: 'absolute error', isLog: true },
    traces: names.map((name, k) => ({
      style: 'line',
      points: pairsOf(samples, 0, k + 1).filter(([, error]) => error > 0),
      colour: distinctColour(k),
      label: names.length > 1 ? namesFormula(name) : undefined,
    })),
  }
}
