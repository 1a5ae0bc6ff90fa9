/** A report as one LaTeX file, with its figures inside. */
import { article, float } from '../../../latex/report.js'
import { escapeLatex, oneLine } from '../escape.js'
import type { Label } from '../plot/figure.js'
import { figureToLatex } from '../plot/pgfplots.js'
import type { Block, Document, Phrase } from './document.js'
import { displaysOf } from './fit-formula.js'
import { bodyOf, panesOf, type SetColumn } from './fit-table.js'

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

const prose = (text: string): string => breakable(text, escapeLatex)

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
        .flatMap(tabularsOf)
        .map((tabular, k) => float('table', tabular, k === 0 ? phrase(block.caption) : undefined))
        .join('\n')
    case 'figure':
      return float('figure', figureToLatex(block.figure), phrase(block.figure.caption))
    case 'code': {
      const lines = block.lines.map((line) => `\\hangindent=2em ${typed(line)}\\par\\penalty500`)
      return ['\\smallskip{\\small\\ttfamily\\frenchspacing\\raggedright\\parskip=0pt', ...lines, '}'].join('\n')
    }
  }
}

/** Lines of text that fit on a page under a caption. */
const PAGE_LINES = 44

/** A table cannot be split between pages, so a taller one becomes several. */
function tabularsOf(pane: readonly SetColumn[]): string[] {
  const cell = (piece: Label): string =>
    typeof piece === 'string'
      ? prose(piece)
      : `$${/\\frac|\\begin/.test(piece.latex) ? '\\displaystyle ' : ''}${piece.latex}$`
  const pages: string[][] = [[]]
  let used = 0
  for (const cells of bodyOf(pane)) {
    const lines = Math.max(...cells.map(linesOf))
    if (used > 0 && used + lines > PAGE_LINES) [pages[pages.length], used] = [[], 0]
    pages[pages.length - 1].push(`${cells.map(cell).join(' & ')} \\\\${lines > 1 ? ' \\addlinespace[3pt]' : ''}`)
    used += lines
  }
  const alignment = pane
    .map(({ alignment, width }) => (alignment === 'wrapped' ? `p{${width}em}` : alignment[0]))
    .join('')
  const head = `${pane.map(({ head }) => cell(head)).join(' & ')} \\\\`
  return pages.map((rows) =>
    [`\\begin{tabular}{${alignment}}`, '\\toprule', head, '\\midrule', ...rows, '\\bottomrule', '\\end{tabular}'].join(
      '\n',
    ),
  )
}

function linesOf(cell: Label): number {
  if (typeof cell === 'string') return Math.ceil(cell.length / 42) || 1
  const rows = cell.latex.split('\\\\').length
  return rows * (cell.latex.includes('\\frac') ? 2.1 : rows > 1 ? 1.3 : 1)
}
