/** Any formula, broken into lines that stay on the page. */
import { aligned } from '../long-formula.js'
import { groupsOf, opened, partsOf, rowsOf, widthOf } from './measure.js'

/** The width of the page, in ems. */
export const PAGE_WIDTH = 41

/** A display cannot be split between pages, so a taller one becomes several. */
const MOST_ROWS = 10

const INDENT = 2

/** One display, or several that follow each other. */
export function displaysOf(latex: string): string[] {
  const rows = alignedRows(latex)
  if (rows.length <= MOST_ROWS && widthOf(latex) <= PAGE_WIDTH) return [latex]
  const lines = brokenRows(rows, PAGE_WIDTH)
  const size = Math.ceil(lines.length / Math.ceil(lines.length / MOST_ROWS))
  return Array.from({ length: Math.ceil(lines.length / size) }, (_, k) =>
    aligned(lines.slice(k * size, (k + 1) * size)),
  )
}

/** The formula as it is if it fits into `room` ems, else as a block of lines. */
export function fitted(latex: string, room: number): string {
  return widthOf(latex) <= room
    ? latex
    : `\\begin{aligned}${brokenRows(alignedRows(latex), room).join(' \\\\ ')}\\end{aligned}`
}

/** Short formulas side by side, as many to a line as fit. */
export function sideBySide(formulas: readonly string[]): string {
  const lines = filled(
    formulas.map((latex, k) => (k < formulas.length - 1 ? `${latex}, \\qquad ` : latex)),
    PAGE_WIDTH,
  ).map((line) => line.replace(/ \\qquad $/, ''))
  return stacked(lines)
}

/** Formulas under each other. */
export const stacked = (lines: readonly string[]): string =>
  lines.length === 1
    ? lines[0]
    : `\\begin{aligned}\n${lines.map((line) => `& ${line}`).join(' \\\\[0.7ex]\n')}\n\\end{aligned}`

/** Each row as what stands left of the point of alignment, and the rest. */
function alignedRows(latex: string): [string, string][] {
  const groups = groupsOf(latex.trim())
  const [open, content = ''] = (groups.length === 1 && opened(groups[0])) || []
  if (open !== '\\begin{aligned}') return [['', latex]]
  return rowsOf(content).map(([left, ...rest]) => (rest.length > 0 ? [left, rest.join(' ')] : ['', left]))
}

function brokenRows(given: readonly (readonly [string, string])[], width: number): string[] {
  const leftWidth = given.reduce((most, [left]) => Math.max(most, widthOf(left)), 0)
  const isAligned = leftWidth <= width / 3
  const room = width - (isAligned ? leftWidth : 0)
  const rows: [string, string][] = []
  for (const [left, right] of given) {
    // A sum that was broken before is broken afresh.
    if (rows.length > 0 && left === '' && /^\{\} [-+]/.test(right)) rows[rows.length - 1][1] += right.slice(2)
    else rows.push(isAligned ? [left, right] : ['', `${left} ${right}`])
  }
  return rows.flatMap(([left, right]) => {
    const indent = left === '' ? INDENT : 0
    const lines = widthOf(right) <= room ? [right] : filled(piecesOf(right, room - indent), room - indent)
    return lines.map((line, k) => (k === 0 ? `${left} & ${line}` : `& ${indent ? '\\qquad ' : ''}{}${line}`))
  })
}

/** The pieces in order, as many to a line as fit. */
function filled(pieces: readonly string[], room: number): string[] {
  const lines: string[] = []
  let used = Number.POSITIVE_INFINITY
  for (const piece of pieces) {
    const width = widthOf(piece)
    if (used + width > room) [lines[lines.length], used] = ['', 0]
    lines[lines.length - 1] += piece
    used += width
  }
  return lines
}

const SIGN = /^([-+=<>]|\\(approx|le|ge|times)\b)/

/** Stretches that are not broken: whole terms where they fit, else their factors, else what is inside those. */
function piecesOf(latex: string, room: number): string[] {
  const terms: string[][] = []
  let [depth, before] = [0, '']
  for (const part of partsOf(latex)) {
    const starts = (SIGN.test(part) && !SIGN.test(before)) || /^\\q?quad\b/.test(before)
    if (terms.length === 0 || (starts && depth <= 0)) terms.push([])
    terms[terms.length - 1].push(part)
    depth += Number(part.startsWith('(')) - Number(part.startsWith(')'))
    before = part
  }
  return terms.flatMap((parts) => {
    if (widthOf(parts.join('')) <= room) return [parts.join('')]
    // A sign, an opening bracket or its size belongs to what follows.
    const pieces = parts.flatMap((part) => (widthOf(part) <= room ? [part] : insideOf(part, room)))
    const leads = (piece = ''): boolean => /^([-+=([]|\\([Bb]igg?[lr]?|,))\s*$/.test(piece)
    return pieces.reduce<string[]>((joined, piece, k) => {
      joined.push((leads(pieces[k - 1]) ? (joined.pop() ?? '') : '') + piece)
      return joined
    }, [])
  })
}

/** A long number is cut anywhere, brackets stop growing, and a fraction is written with a stroke. */
function insideOf(part: string, room: number): string[] {
  const [first, ...rest] = groupsOf(part)
  if (/^[\d.]/.test(first)) return wrapped('', first.match(/.{1,5}/g) ?? [], rest.join(''))
  if (/^\\[dt]?frac$/.test(first)) {
    const [top, bottom] = rest.slice(0, 2).map((half) => {
      const content = opened(half)?.[1] ?? half
      const pieces = piecesOf(content, room - 2)
      return /^\d+$/.test(content) ? pieces : wrapped('\\Bigl(', pieces, '\\Bigr)')
    })
    return wrapped('\\Bigl[', [...top, ...wrapped('\\Big/', bottom, '')], `\\Bigr]${rest.slice(2).join('')}`)
  }
  const [open, content = '', close = ''] = opened(first) ?? []
  if (!open?.startsWith('\\left')) return [part]
  const pieces = piecesOf(content, room - 1)
  return wrapped(
    `${open.replace('\\left', '\\Bigl')} `,
    pieces,
    ` ${close.replace('\\right', '\\Bigr')}${rest.join('')}`,
  )
}

const wrapped = (before: string, pieces: readonly string[], after: string): string[] =>
  pieces.map((piece, k) => (k === 0 ? before : '') + piece + (k === pieces.length - 1 ? after : ''))
