import type { ByName } from '../../../analysis/readout.js'
import type { SweepResult } from '../../../analysis/sweep/sweep.js'
import type { Label } from '../../formula.js'
import { distinctColour, familyColour, MOST_CURVES } from '../colours.js'
import type { Figure, Pair, Trace } from '../figure.js'
import { namesFormula, placeFormula } from './labels.js'

/** With more points than this, a curve has no marks. */
const MOST_MARKS = 25

/** With more curves than this, two quantities that change make a heat map. */
const MOST_IN_FAMILY = 10

/**
 * The values against the constant or coordinate that takes the most values, with a curve for each value of the others.
 * A failed solve leaves a gap.
 */
export function sweepFigure({ keys: { varied, variables, values }, rows }: SweepResult): Figure {
  const solved = rows.flatMap(({ set, points }) => points.map((point) => ({ ...set, ...point })))
  const all = [...rows.map(({ set }) => set), ...solved]
  const valuesOf = (name: string): number[] =>
    [...new Set(all.map((row) => row[name]).filter(Number.isFinite))].sort((a, b) => a - b)
  const lists = new Map([...varied, ...variables].map((name) => [name, valuesOf(name)]))
  const listOf = (name: string): number[] => lists.get(name) ?? []
  const [along, ...rest] = [...lists.keys()].sort((a, b) => listOf(b).length - listOf(a).length)
  const others = rest.filter((name) => listOf(name).length > 1)
  const fixed = rest.filter((name) => listOf(name).length === 1).map((name) => [name, listOf(name)[0]] as const)
  const captionFor = (shown: readonly string[], against: readonly string[]): Label[] => [
    namesFormula(...shown),
    ' against ',
    namesFormula(...against),
    ...(fixed.length > 0 ? [', at ', placeFormula(fixed)] : []),
    '.',
  ]

  const keyOf = (row: ByName): string => others.map((name) => row[name]).join()
  const found = new Map(solved.map((row) => [`${row[along]};${keyOf(row)}`, row]))
  const valueAt = (x: number, key: string, name: string): number => Number(found.get(`${x};${key}`)?.[name])
  const families = [...new Map(solved.map((row) => [keyOf(row), row]))]
  const xs = listOf(along)
  const x = { label: namesFormula(along) }
  if (others.length === 1 && families.length > MOST_IN_FAMILY) {
    const ys = listOf(others[0])
    const field = {
      label: namesFormula(values[0]),
      xs,
      ys,
      values: xs.flatMap((u) => ys.map((v) => valueAt(u, String(v), values[0]))),
    }
    return {
      caption: captionFor([values[0]], [along, ...others]),
      x,
      y: { label: namesFormula(others[0]) },
      traces: [],
      field,
    }
  }

  const curve = (key: string, name: string, colour: string, label?: Label): Trace => ({
    style: xs.length > MOST_MARKS ? 'line' : 'marked',
    points: xs.map((u): Pair => [u, valueAt(u, key, name)]),
    colour,
    label,
  })
  const shown = values.slice(0, others.length > 0 ? 1 : MOST_CURVES)
  const stride = Math.ceil(families.length / MOST_IN_FAMILY)
  const traces =
    others.length > 0
      ? families.map(([key, row], k) => {
          const label = k % stride === 0 ? placeFormula(others.map((name) => [name, row[name]])) : undefined
          return curve(key, shown[0], familyColour(k, families.length), label)
        })
      : shown.map((name, k) => curve('', name, distinctColour(k), shown.length > 1 ? namesFormula(name) : undefined))
  return { caption: captionFor(shown, [along]), x, y: { label: namesFormula(...shown) }, traces }
}
