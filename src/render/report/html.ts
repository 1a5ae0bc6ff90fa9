/** A report as one HTML file. Its formulas are already typeset, so it holds no script and loads nothing. */

import { loadKatexStyle } from '#lazy/katex-style'
import { escapeHtml } from '../escape.js'
import type { Label } from '../formula.js'
import { figureToSvg } from '../plot/svg.js'
import { type Block, counter, type Document, type Phrase } from './document.js'
import { displaysOf } from './fit-formula.js'
import { bodyOf, panesOf, type SetColumn } from './fit-table.js'
import { widthOf } from './measure.js'
import { REPORT_STYLE } from './style.js'

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:"

export async function writeHtml({ title, sections }: Document): Promise<string> {
  const [{ default: katex }, katexStyle] = await Promise.all([import('katex'), loadKatexStyle()])
  const typeset = (latex: string, displayMode = false): string =>
    katex.renderToString(latex, { displayMode, throwOnError: false, strict: false })
  const label = (piece: Label): string => (typeof piece === 'string' ? escapeHtml(piece) : typeset(piece.latex))
  const phrase = (pieces: Phrase): string => pieces.map(label).join('')
  const next = counter()

  const paneOf = (pane: readonly SetColumn[]): string => {
    const row = (tag: string, cells: readonly Label[]): string => {
      const content = (cell: Label): string =>
        typeof cell === 'string' ? label(cell) : typeset(`\\displaystyle ${cell.latex}`)
      return `<tr>${cells.map((cell, k) => `<${tag} class="${pane[k].alignment}">${content(cell)}</${tag}>`).join('')}</tr>`
    }
    const head = row(
      'th',
      pane.map(({ head }) => head),
    )
    const body = bodyOf(pane).map((cells) => row('td', cells))
    return `<div class="pane"><table>\n<thead>${head}</thead>\n<tbody>\n${body.join('\n')}\n</tbody></table></div>`
  }
  const captionOf = (kind: 'Table' | 'Figure', caption: Phrase): string =>
    caption.length > 0 ? `<figcaption><b>${next(kind)}:</b> ${phrase(caption)}</figcaption>` : ''
  const write = async (block: Block): Promise<string> => {
    switch (block.kind) {
      case 'heading':
        return `<h3>${escapeHtml(block.text)}</h3>`
      case 'paragraph':
        return `<p>${phrase(block.phrase)}</p>`
      case 'warning':
        return `<p class="warning"><b>Warning.</b> ${escapeHtml(block.text)}</p>`
      case 'formula':
        return displaysOf(block.latex)
          .map(
            (latex) => `<div class="formula" style="--ems: ${Math.ceil(widthOf(latex))}">${typeset(latex, true)}</div>`,
          )
          .join('\n')
      case 'table':
        return `<figure>${captionOf('Table', block.caption)}\n${panesOf(block.table).map(paneOf).join('\n')}</figure>`
      case 'figure':
        return `<figure>${await figureToSvg(block.figure)}\n${captionOf('Figure', block.figure.caption)}</figure>`
      case 'code':
        return `<pre>${block.lines.map(escapeHtml).join('\n')}</pre>`
    }
  }

  const body: string[] = []
  for (const [k, section] of sections.entries()) {
    body.push(`<h2><span>${k + 1}</span> ${escapeHtml(section.title)}</h2>`)
    for (const block of section.blocks) body.push(await write(block))
  }
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>${katexStyle}</style>
<style>${REPORT_STYLE}</style>
</head>
<body>
<main>
<h1>${escapeHtml(title)}</h1>
${body.join('\n')}
</main>
</body>
</html>
`
}
