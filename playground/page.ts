import katex from 'katex'
import type { Answer, Download, Order } from './messages.js'
import { showSliders } from './sliders.js'
import { Solver } from './solver.js'

/** The problems in examples/, by file name. Put in by the build. */
declare const EXAMPLES: Readonly<Record<string, string>>

const FIRST_EXAMPLE = 'oscillator'
const TYPING_PAUSE_MILLISECONDS = 120

const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T
const editor = element<HTMLTextAreaElement>('text')
const menu = element<HTMLSelectElement>('examples')
const plot = element<HTMLImageElement>('plot')
const solver = new Solver(show)

/** The text as a slider last left it. The sliders already match it, and must not be rebuilt under the hand. */
let slidText: string | undefined
let typingTimer: number | undefined

function solveNow(): void {
  element('result').classList.add('stale')
  solver.send({ text: editor.value })
}

function setText(text: string): void {
  editor.value = text
  solveNow()
}

function show(answer: Answer, { text }: Order, isNewest: boolean): void {
  const isCurrent = isNewest && text === editor.value
  // While a slider moves, every plot is shown, though a newer one is on its way.
  if (answer.kind === 'solved') showSolution(answer, isCurrent)
  else if (answer.kind === 'file') save(answer.name, answer.content)
  else if (!isCurrent) return
  else if (answer.kind === 'read') showProblem(answer, text)
  else if (answer.kind === 'progress') element('status').textContent = `Solving… ${Math.floor(100 * answer.fraction)}%`
  else showFault(answer)
}

function showProblem({ latex, constants }: Extract<Answer, { kind: 'read' }>, text: string): void {
  showFault(undefined)
  katex.render(latex, element('typeset'), { throwOnError: false })
  if (text === slidText) return
  showSliders(element('sliders'), text, constants, (moved) => {
    slidText = moved
    setText(moved)
  })
}

function showSolution({ svg, summary, warnings }: Extract<Answer, { kind: 'solved' }>, isCurrent: boolean): void {
  // As an image, nothing in the drawing can run.
  plot.src = `data:image/svg+xml,${encodeURIComponent(svg)}`
  plot.hidden = false
  element('status').textContent = summary
  element('warnings').replaceChildren(
    ...warnings.map((warning) => Object.assign(document.createElement('li'), { textContent: warning })),
  )
  element('result').classList.toggle('stale', !isCurrent)
}

function showFault(fault: Extract<Answer, { kind: 'fault' }> | undefined): void {
  const { reason, line, column = 1 } = fault ?? {}
  // A reason may open with one of the user's names, so it keeps its case.
  element('fault').textContent = reason ? `${line ? `Line ${line}` : 'Error'}: ${reason}` : ''
  editor.ariaInvalid = String(line !== undefined)
  if (fault) element('status').textContent = ''
  if (!line) {
    element('marks').replaceChildren()
    return
  }
  const lines = editor.value.split('\n')
  const [before, rest] = [lines[line - 1]?.slice(0, column - 1) ?? '', lines[line - 1]?.slice(column - 1) ?? '']
  const mark = Object.assign(document.createElement('mark'), { textContent: /^(\w+|.)/u.exec(rest)?.[0] ?? ' ' })
  element('marks').replaceChildren('\n'.repeat(line - 1) + before, mark, ' '.repeat(1000) + '\n'.repeat(lines.length))
  followScroll()
}

const followScroll = (): void => element('marks').scrollTo(editor.scrollLeft, editor.scrollTop)

function save(name: string, content: string): void {
  const href = URL.createObjectURL(new Blob([content]))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  URL.revokeObjectURL(href)
  solveNow()
}

/** A link holds the problem's text and nothing else, after the # so that no server sees it. */
const linkedText = (): string | null => new URLSearchParams(location.hash.slice(1)).get('problem')

function updateLink(): void {
  history.replaceState(null, '', `#${new URLSearchParams({ problem: editor.value })}`)
  matchMenu()
}

/** The menu names an example only while the text is that one, so that it can be chosen again after a change. */
function matchMenu(): void {
  menu.value = Object.keys(EXAMPLES).find((name) => EXAMPLES[name] === editor.value) ?? ''
}

async function copyLink(): Promise<void> {
  updateLink()
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  )
  element('status').textContent = isCopied ? 'The link is copied.' : 'The link is in the address bar.'
}

editor.addEventListener('input', () => {
  // The sliders know places in the old text.
  element('sliders').inert = true
  slidText = undefined
  window.clearTimeout(typingTimer)
  typingTimer = window.setTimeout(() => {
    updateLink()
    solveNow()
  }, TYPING_PAUSE_MILLISECONDS)
})
editor.addEventListener('scroll', followScroll)
element('sliders').addEventListener('change', updateLink)
element('link').addEventListener('click', copyLink)
window.addEventListener('hashchange', () => {
  slidText = undefined
  setText(linkedText() ?? editor.value)
  matchMenu()
})

menu.append(...Object.keys(EXAMPLES).map((name) => new Option(name.replaceAll('-', ' '), name)))
menu.addEventListener('change', () => {
  // A new entry in the history, so that Back returns to what was typed.
  if (menu.value) location.hash = String(new URLSearchParams({ problem: EXAMPLES[menu.value] }))
})

for (const button of document.querySelectorAll<HTMLElement>('[data-download]'))
  button.addEventListener('click', () =>
    solver.send({ text: editor.value, download: button.dataset.download as Download }),
  )

editor.value = linkedText() ?? EXAMPLES[FIRST_EXAMPLE]
updateLink()
solveNow()
