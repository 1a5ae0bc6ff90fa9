/** A report as one Markdown file, with formulas between dollar signs, and its figures as data at the end. */

import { escapeMarkdown, oneLine } from '../escape.js'
import { displayed } from '../formula.js'
import { figureToSvg } from '../plot/svg.js'
import { renderTable } from '../table.js'
import { type Block, counter, type Document, type Phrase } from './document.js'
import { displaysOf } from './fit-formula.js'
import { bodyOf, panesOf } from './fit-table.js'

export async function writeMarkdown({ title, sections }: Document): Promise<string> {
  const next = counter()
  const images: string[] = []
  const write = async (block: Block): Promise<string[]> => {
    switch (block.kind) {
      case 'heading':
        return [`### ${escapeMarkdown(block.text)}`]
      case 'paragraph':
        // At the start of a line, these would open a list or rule a line.
        return [
          phrase(block.phrase).replace(
            /^\s*(\d*)([-+=]|(?<=\d)[.)](?!\d))?/,
            (_, digits, sign) => digits + (sign ? `\\${sign}` : ''),
          ),
        ]
      case 'warning':
        return [`> **Warning.** ${escapeMarkdown(block.text)}`]
      case 'formula':
        return displaysOf(block.latex).map((latex) => displayed(latex, 'markdown'))
      case 'table':
        return [
          ...(block.caption.length > 0 ? [`**${next('Table')}:** ${phrase(block.caption)}`] : []),
          ...panesOf(block.table).map((pane) => renderTable({ columns: pane, rows: bodyOf(pane) }, 'markdown')),
        ]
      case 'figure': {
        const key = `figure-${images.length + 1}`
        images.push(`[${key}]: data:image/svg+xml;base64,${base64(await figureToSvg(block.figure))}`)
        const caption =
          block.figure.caption.length > 0 ? [`**${next('Figure')}:** ${phrase(block.figure.caption)}`] : []
        return [`![Figure][${key}]`, ...caption]
      }
      case 'code': {
        const code = block.lines.map(oneLine).join('\n')
        const fence = (code.match(/`+/g) ?? []).reduce(
          (longest, run) => (run.length < longest.length ? longest : `${run}\``),
          '```',
        )
        return [`${fence}sh\n${code}\n${fence}`]
      }
    }
  }

  const parts = [`# ${escapeMarkdown(title)}`]
  for (const section of sections) {
    parts.push(`## ${escapeMarkdown(section.title)}`)
    for (const block of section.blocks) parts.push(...(await write(block)))
  }
  return `${[...parts, ...images].join('\n\n')}\n`
}

const phrase = (pieces: Phrase): string =>
  pieces.map((piece) => (typeof piece === 'string' ? escapeMarkdown(piece) : `$${piece.latex}$`)).join('')

const base64 = (text: string): string =>
  btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(''))
