/** A table made ready for a page: digits in line, long formulas broken, and columns that do not fit moved below. */
import type { Label } from '../plot/figure.js'
import { type Cell, type Column, numberFormula, type Table } from '../table.js'
import { decimalFormula } from '../weights.js'
import { fitted, PAGE_WIDTH } from './fit-formula.js'
import { widthOf } from './measure.js'

export interface SetColumn {
  readonly head: Label
  readonly cells: readonly Label[]
  /** Numbers stand to the right. Long text is wrapped. */
  readonly alignment: 'left' | 'right' | 'wrapped'
  /** In ems. */
  readonly width: number
}

const GUTTER = 1.1
const WIDEST_TEXT = 20

/** A table a little wider than the page is shrunk, not split. */
const WIDEST_TABLE = 1.12 * PAGE_WIDTH

/** One table, or several that each repeat the first column. An empty column is left out. */
export function panesOf({ columns, rows }: Table): SetColumn[][] {
  const [first, ...others] = columns.map((column, k) =>
    setColumn(
      column,
      rows.map((row) => row[k] ?? ''),
      columns.length,
    ),
  )
  const panes = [[first]]
  for (const column of others.filter(({ cells }) => cells.length === 0 || cells.some((cell) => cell !== ''))) {
    const pane = panes[panes.length - 1]
    const used = pane.reduce((total, { width }) => total + width + GUTTER, 0)
    if (pane.length > 1 && used + column.width > WIDEST_TABLE) panes.push([first, column])
    else pane.push(column)
  }
  return panes
}

function setColumn({ head, digits }: Column, given: readonly Cell[], count: number): SetColumn {
  const write = numberWriter(
    given.filter((cell) => typeof cell === 'number'),
    digits,
  )
  const room = count > 2 ? 0.75 * PAGE_WIDTH : PAGE_WIDTH - 6
  const cells = given.map((cell): Label => {
    if (typeof cell === 'string') return cell
    return typeof cell === 'number' ? write(cell) : { text: cell.text, latex: fitted(cell.latex, room) }
  })
  const emsOf = (cell: Label): number => (typeof cell === 'string' ? 0.48 * cell.length : widthOf(cell.latex))
  const width = cells.reduce((most: number, cell) => Math.max(most, emsOf(cell)), emsOf(head))
  if (cells.some((cell) => typeof cell === 'string' && emsOf(cell) > WIDEST_TEXT))
    return { head, cells, alignment: 'wrapped', width: WIDEST_TEXT }
  const isNumber = (cell: Label): boolean =>
    cell === '' || /^-?\d[\d.e/+-]*$/.test(typeof cell === 'string' ? cell : cell.text)
  return { head, cells, alignment: cells.every(isNumber) ? 'right' : 'left', width }
}

/** Writes all the numbers of a column with the same decimals. The largest of them gets the `given` digits. */
function numberWriter(values: readonly number[], given?: number): (value: number) => Label {
  const digits = given ?? 15
  const finite = values.filter(Number.isFinite)
  const largest = finite.reduce((most, value) => Math.max(most, Math.abs(value)), 0)
  const allowed = digits - 1 - Math.floor(Math.log10(largest || 1))
  const hasTiny = given === undefined && finite.some((value) => value !== 0 && Math.abs(value) < 1e-4)
  const isPlain = largest === 0 || (largest >= 1e-3 && allowed >= 0 && !hasTiny)
  const shown = (value: number): string =>
    isPlain ? value.toFixed(allowed) : value.toExponential(digits - 1).split('e')[0]
  const decimals = finite.reduce((most, value) => Math.max(most, /\.(\d*[1-9])/.exec(shown(value))?.[1].length ?? 0), 0)
  return (value) => {
    if (!Number.isFinite(value) || (!isPlain && value === 0)) return numberFormula(value)
    return decimalFormula(isPlain ? value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '') : value.toExponential(decimals))
  }
}

/** The body of a pane, a row at a time. */
export const bodyOf = (pane: readonly SetColumn[]): Label[][] =>
  pane[0].cells.map((_, row) => pane.map(({ cells }) => cells[row]))
