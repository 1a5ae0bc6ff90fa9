/** The range and the ticks of an axis. */
import type { Formula, Label } from '../formula.js'
import { decimalFormula, numberFormula } from '../formula.js'
import type { Axis, Pair } from './figure.js'

export interface Tick {
  readonly value: number
  readonly label: Formula
}

export interface Scale {
  readonly label: Label
  readonly isLog: boolean
  readonly from: number
  readonly to: number
  readonly ticks: readonly Tick[]
}

/** The room left at each end of the data, as a share of their spread. */
const MARGIN = 0.04

/** Values that agree to this are one value: the rest is rounding. */
const FLAT = 1e-11

const MOST_TICKS = 7

export function scaleOf({ label, isLog = false, range, ticks }: Axis, data: readonly number[]): Scale {
  const [there, back] = isLog ? [Math.log10, (power: number): number => 10 ** power] : [Number, Number]
  const isGiven = range !== undefined && range[0] < range[1]
  const [low, high] = isGiven ? range.map(there) : extentOf(data.map(there), isLog ? 1 : undefined)
  const margin = isGiven ? 0 : MARGIN * (high - low)
  const [from, to] = isGiven ? range : [back(low - margin), back(high + margin)]
  const values = ticks ?? (isLog ? logTicks(from, to) : roundNumbers(from, to, MOST_TICKS))
  return { label, isLog, from, to, ticks: labelled(values, isLog) }
}

/** The least and the greatest finite value, moved apart by `room` if they are the same. */
export function extentOf(values: readonly number[], room?: number): Pair {
  const finite = values.filter(Number.isFinite)
  if (finite.length === 0) return [0, 1]
  const [low, high] = [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))]
  if (high - low > FLAT * Math.abs(high)) return [low, high]
  const apart = room ?? (Math.abs(high) / 2 || 1)
  return [low - apart, high + apart]
}

/** Where a value lies, from 0 at the start of the scale to 1 at its end. */
export function shareOf({ isLog, from, to }: Scale, value: number): number {
  return isLog ? (Math.log(value) - Math.log(from)) / (Math.log(to) - Math.log(from)) : (value - from) / (to - from)
}

export function valueAt({ isLog, from, to }: Scale, share: number): number {
  return isLog ? from ** (1 - share) * to ** share : from + (to - from) * share
}

/** The least of 1, 2 or 5 times a power of ten that cuts `length` into at most `parts`. */
export function roundStep(length: number, parts: number): number {
  const power = 10 ** Math.floor(Math.log10(length / parts))
  return power * ([1, 2, 5].find((factor) => factor * power * parts >= length * (1 - 1e-9)) ?? 10)
}

function multiplesOf(step: number, from: number, to: number): number[] {
  const [first, last] = [Math.ceil(from / step - 1e-9), Math.floor(to / step + 1e-9)]
  return Array.from({ length: last - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(14)))
}

/** Fewer, where the numbers are long. */
function roundNumbers(from: number, to: number, most: number): number[] {
  const values = multiplesOf(roundStep(to - from, most), from, to)
  const isCrowded = values.length > 5 && values.some((value) => tickLabel(value, false).text.length > 5)
  return isCrowded ? roundNumbers(from, to, most - 1) : values
}

function logTicks(from: number, to: number): number[] {
  const [low, high] = [from, to].map(Math.log10)
  if (high - low < 0.8) return roundNumbers(from, to, 5)
  const factors = high - low < 2 ? [1, 2, 5] : [1]
  return multiplesOf(Math.ceil((high - low) / MOST_TICKS), low - 1, high)
    .flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)))
    .filter((value) => value >= from * (1 - 1e-9) && value <= to * (1 + 1e-9))
}

function labelled(values: readonly number[], isLog: boolean): Tick[] {
  const arePowers = isLog && values.every((value) => value.toExponential().startsWith('1e'))
  return values.map((value) => ({ value, label: tickLabel(value, arePowers) }))
}

function tickLabel(value: number, isPower: boolean): Formula {
  const text = value.toExponential()
  const isLarge = Math.abs(value) >= 1e5 && text.length <= 7
  if (!isPower && !isLarge) return numberFormula(value, 14)
  return { text, latex: decimalFormula(text).latex.replace(/^1 \\times /, '') }
}
