import katex from 'katex'
import { expect, test } from 'vitest'
import { expr } from '../../../src/index.js'
import { displaysOf, PAGE_WIDTH } from '../../../src/render/report/fit-formula.js'
import { panesOf } from '../../../src/render/report/fit-table.js'
import { widthOf } from '../../../src/render/report/measure.js'
import { expectToCompile, testWithTex } from '../../support/latex.js'

const sum = (count) => Array.from({ length: count }, (_, k) => `sin(${k + 1}*x)/${k + 2}`).join(' + ')
const LONG = [sum(150), `(${sum(20)})^3*y`, `(${sum(20)})/(1 + ${sum(15)})`, '-7^400/11^300', `exp(1)*log(${sum(30)})`]

/** What a formula says, without its layout. */
const symbolsOf = (latex) =>
  latex.replace(/\\\\\[2ex\]|\\(begin|end)\{aligned\}|\\(frac|left|right|Big[lr]?|qquad)|[^\w+-]/g, '')

test('a short formula is left alone', () => {
  expect(displaysOf('a + \\frac{b}{c}')).toEqual(['a + \\frac{b}{c}'])
})

test.each(LONG.map((text) => [text.slice(0, 30), text]))('%s... is broken, and loses nothing', (_, text) => {
  const latex = expr(text).toLatex()
  const displays = displaysOf(latex)
  expect(symbolsOf(displays.join(''))).toBe(symbolsOf(latex))
  for (const display of displays) {
    expect(widthOf(display)).toBeLessThanOrEqual(PAGE_WIDTH)
    expect(katex.renderToString(display, { displayMode: true })).toContain('katex')
  }
})

testWithTex("the estimated widths are within a sixth of TeX's", () => {
  const formulas = [
    sum(5),
    `(${sum(2)})^3`,
    '7^40/3',
    'caputo(f, t, alpha)*gamma(1 + alpha)',
    'ml(1/2, -sqrt(t))*t^(3/2)',
  ]
  const all = formulas.map((text) => expr(text).toLatex())
  const boxes = all.map((latex) => `\\setbox0\\hbox{$\\displaystyle ${latex}$}\\typeout{WIDTH \\the\\wd0}`)
  const log = expectToCompile(
    `\\documentclass{article}\\usepackage{amsmath}\\begin{document}${boxes.join('\n')}.\\end{document}`,
  )
  const widths = [...log.matchAll(/WIDTH ([\d.]+)/g)].map(([, points]) => points / 10)
  expect(widths).toHaveLength(all.length)
  for (const [k, width] of widths.entries()) expect(Math.abs(widthOf(all[k]) / width - 1), all[k]).toBeLessThan(1 / 6)
})

test('a wide table is split, and each part repeats the first column', () => {
  const columns = Array.from({ length: 13 }, (_, k) => ({ head: `c${k}` }))
  const panes = panesOf({ columns, rows: [columns.map((_, k) => k + 0.123456789)] })
  expect(panes.length).toBeGreaterThan(1)
  expect(panes.map(([{ head }]) => head)).toEqual(panes.map(() => 'c0'))
  expect(panes.flatMap((pane) => pane.slice(1).map(({ head }) => head))).toEqual(
    columns.slice(1).map(({ head }) => head),
  )
})

test('the numbers of a column share their decimals', () => {
  const [[{ cells }]] = panesOf({ columns: [{ head: 'y', digits: 4 }], rows: [[12.3456], [-1e-9], [0.5]] })
  expect(cells.map(({ text }) => text)).toEqual(['12.35', '0.00', '0.50'])
})
