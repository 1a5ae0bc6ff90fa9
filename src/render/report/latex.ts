/** A report as one LaTeX file, with its figures inside. */

import { article, float, longTable, shortTable } from '../../../latex/report.js'
import { escapeLatex, oneLine } from '../escape.js'
import type { Label } from '../formula.js'
import { figureToLatex } from '../plot/pgfplots.js'
import type { Block, Document, Phrase } from './document.js'
import { displaysOf } from './fit-formula.js'
import { bodyOf, isLong, panesOf, type SetColumn } from './fit-table.js'

export function writeLatex({ title, sections }: Document): string {
  const body = sections.flatMap(({ title, blocks }) => [`\\section{${prose(title)}}`, ...blocks.map(write)])
  const hasFigures = sections.some(({ blocks }) => blocks.some(({ kind }) => kind === 'figure'))
  // A blank line before a display would open a paragraph, and leave a gap.
  return article(prose(title), body.join('\n\n').replaceAll('\n\n\\[', '\n\\['), hasFigures)
}

/** A word longer than this may be broken anywhere. */
const LONG_WORD = /\S{30,}/gu

/** Escapes text with `escapeRun`, and lets long words break, in the line and in the file. */
function breakable(text: string, escapeRun: (run: string) => string): string {
  const marked = oneLine(text).replace(LONG_WORD, (word) => word.replace(/.{1,4}/gu, '$&\n'))
  return marked
    .split('\n')
    .map(escapeRun)
    .join('\\hspace{0pt}%\n')
    .replace(/%\n(?= |$)/g, '')
}

const prose = (text: string): string => breakable(text.replace(/(?<=^|[\s(])"(?=\w)/g, '“'), escapeLatex)

/** The typewriter font has all of ASCII, and upright quotes in two other places. */
const TYPED_QUOTES: Readonly<Record<string, number>> = { "'": 13, '`': 18 }

const typed = (text: string): string =>
  breakable(text, (run) =>
    run.replace(/[\\~^<>|#$%&_{}'`]|[^ -~]/gu, (character) =>
      character > '~' ? escapeLatex(character) : `\\symbol{${TYPED_QUOTES[character] ?? character.charCodeAt(0)}}`,
    ),
  )

const phrase = (pieces: Phrase): string =>
  pieces.map((piece) => (typeof piece === 'string' ? prose(piece) : `$${piece.latex}$`)).join('')

function write(block: Block): string {
  switch (block.kind) {
    case 'heading':
      return `\\subsection*{${prose(block.text)}}`
    case 'paragraph':
      return phrase(block.phrase)
    case 'warning':
      return `\\textbf{Warning.} ${prose(block.text)}`
    case 'formula':
      return displaysOf(block.latex)
        .map((latex) => `\\[ \\fit{$\\displaystyle ${latex}$} \\]`)
        .join('\\penalty0\n')
    case 'table':
      return panesOf(block.table)
        .map((pane, k) => tableOf(pane, k === 0 ? phrase(block.caption) : ''))
        .join('\n')
    case 'figure':
      return float('figure', figureToLatex(block.figure), phrase(block.figure.caption))
    case 'code': {
      const lines = block.lines.map((line) => `\\hangindent=2em ${typed(line)}\\par\\penalty500`)
      return ['\\smallskip{\\small\\ttfamily\\frenchspacing\\raggedright\\parskip=0pt', ...lines, '}'].join('\n')
    }
  }
}

function tableOf(pane: readonly SetColumn[], caption: string): string {
  const cell = (piece: Label): string =>
    typeof piece === 'string' ? prose(piece) : `$${isTall(piece) ? '\\displaystyle ' : ''}${piece.latex}$`
  const row = (cells: readonly Label[]): string => cells.map(cell).join(' & ')
  const parts = {
    alignment: pane.map(({ alignment, width }) => (alignment === 'wrapped' ? `p{${width}em}` : alignment[0])).join(''),
    head: row(pane.map(({ head }) => head)),
    rows: bodyOf(pane).map((cells) => `${row(cells)} \\\\${cells.some(isTall) ? ' \\addlinespace[7pt]' : ''}`),
  }
  if (isLong(pane)) return longTable(parts, caption, row(pane.map(({ widest }) => widest)))
  return float('table', shortTable(parts), caption)
}

const isTall = (cell: Label): boolean => typeof cell !== 'string' && /\\frac|\\begin/.test(cell.latex)
