import { describe, expect, test } from 'vitest'
import { expr, report, weights } from '../../src/index.js'
import { attempt, withDeadline } from '../../src/render/report/parts/study.js'
import { expectToCompile, testWithTex } from '../support/latex.js'

const OSCILLATOR = "# A damped spring\nu'' + D^(1/2) u + u = 1; u(0) = 0; u'(0) = 0; t in [0, 15]"
const GROWTH = "y' = y; y(0) = 1; t in [0, 1]"
const FUZZY = "y' = y; y(0) = triangular(1, 2, 3); t in [0, 1]; r in [0, 1] level"

const markdown = (subject, options) => report(subject, { format: 'markdown', ...options })
const headingsOf = (text) => text.match(/(?<=^## ).*/gm)

test('an oscillator has every part, and true values', async () => {
  const text = await markdown(OSCILLATOR)
  expect(text).toMatch(/^# A damped spring\n/)
  expect(headingsOf(text).join()).toMatch(
    /^Problem,(Series|Closed form),Scheme,Solution,Error and convergence,Sources,To reproduce$/,
  )
  // u(15) = 0.857933655594915, from its series at 60 digits.
  expect(text).toContain('| 15.0 | 0.8579336555')
  expect(text).toMatch(/\| 1024 \| [\d.e-]+ \| 2\.0\d \|/)
  expect(text).toContain('Galucio')
  expect(text).not.toContain('Warning')
})

test('a table shows only the digits that the error supports', async () => {
  const text = await markdown(GROWTH, {
    method: 'gear',
    order: 1,
    steps: 100,
    parts: ['solution', 'error'],
    at: { t: 1 },
  })
  expect(text).toMatch(/\| 1 \| 2\.7\d\d \|/)
  expect(text).toContain('From two finer solves')
})

test('a problem in symbols has its series and its scheme', async () => {
  const text = await markdown('D^alpha y = 1 - y^2; y(0) = 0')
  expect(text).toContain('\\Gamma(1 + \\alpha)')
  expect(headingsOf(text)).toContain('Scheme')
  expect(text).toContain('There are no values: alpha has no value.')
})

test('a series that must be shortened keeps its first terms that are not zero', async () => {
  const text = "2*x'' + D^0.7 x/2 = cos(t) - 3*x - x^3/5; x(1) = 1; x'(1) = 0"
  expect(await markdown(text, { parts: ['formula'] })).toContain('(t - 1)^{33/10}')
})

test('a convergence table that is left out leaves no remark on its reference', async () => {
  const text = '-riesz(u, x, 3/2) = 1; u(-1) = 0; u(1) = 0; x in [-1, 1]'
  expect(await markdown(text, { method: 'transmission-jacobi', parts: ['error'] })).not.toContain('Warning')
})

test('a solution that blows up leaves the rest of the report', async () => {
  const text = await markdown("y' = y^2; y(0) = 1; t in [0, 2]", { parts: ['formula', 'solution'] })
  expect(headingsOf(text)).toEqual(['Series', 'Solution'])
  expect(text).toContain('**Warning.** There are no values')
})

test('a false exact solution is called so', async () => {
  expect(await markdown(`${GROWTH}; exact y = 1 + t`, { parts: ['problem'] })).toContain('does not satisfy')
})

test('a part that runs out of time is left out, but an abort by the caller ends the report', async () => {
  const endless = (signal) => new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)))
  const [{ text }] = await attempt('It', () => withDeadline(0, undefined, endless))
  expect(text).toMatch(/^It is left out: it takes long/)
  await expect(report(GROWTH, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' })
})

test.each([
  [{ format: 'pdf' }, 'format must be html, latex or markdown'],
  [{ parts: ['plots'] }, 'a part must be problem'],
  [{ stpes: 8, method: 'gear' }, 'did you mean steps?'],
  [{ titel: 'a' }, 'did you mean title?'],
  [{ method: 'ldg' }, 'ldg cannot take this problem'],
  [{ at: { t: 7 } }, 'lies outside'],
  [{ sections: [{ title: 'a', table: { columns: ['b'], rows: [[1, 2]] } }] }, 'row 1 of a table has 2 cells'],
  [{ sections: [{ title: 'a', plot: { curves: [{ x: [1], y: [] }] } }] }, 'do not pair up'],
])('%j is refused', async (options, message) => {
  await expect(report(GROWTH, options)).rejects.toThrow(message)
})

test('the HTML holds its fonts, and loads nothing', async () => {
  const html = await report(FUZZY, { parts: ['problem', 'solution'] })
  expect(html).toContain(
    'font-family:KaTeX_Main;font-style:normal;font-weight:400;src:url(data:font/woff2;base64,d09GMg',
  )
  expect(html).not.toMatch(/<script|<link|<img|href=|url\((?!data:)|katex-error/)
  expect(html.match(/<figure><svg/g)).toHaveLength(2)
})

describe('text stays text', () => {
  const TEXT =
    '=1+1 <script>alert(1)</script> \\input{a} 50% a_b $x$ #1 ^^5c ~ & [c](d) *e* Deü α ≤ 中 😀 \u202e\u0000\ud800'
  const table = {
    caption: TEXT,
    columns: [TEXT, '[1cm]'],
    rows: [
      ['[1cm]', '*'],
      ['*', TEXT],
    ],
  }
  const plot = { caption: TEXT, x: TEXT, y: 'y', curves: [{ x: [0, 1], y: [0, 1], label: `${TEXT}, ]}` }] }
  const write = (format) =>
    report(`# ${TEXT.slice(0, -2)} ${'w'.repeat(150)}\na_b_c' = -a_b_c; a_b_c(0) = 1; t in [0, 1]`, {
      format,
      parts: ['problem', 'solution', 'command'],
      sections: [{ title: TEXT, text: TEXT, table, plot }],
    })

  test('in HTML', async () => {
    const html = await write('html')
    expect(html).toContain('<h1>=1+1 &lt;script&gt;alert(1)&lt;/script&gt; \\input{a} 50% a_b $x$')
    expect(html).not.toMatch(/<script|katex-error/)
    expect(html.isWellFormed()).toBe(true)
  })

  test('in Markdown', async () => {
    const text = await write('markdown')
    expect(text).toContain('\n\\=1+1 \\<script\\>alert(1)\\</script\\> \\\\input{a} 50% a\\_b \\$x\\$')
    expect(text).not.toMatch(/(?<!\\)(<|\[c)(?!<'END|'END)/)
  })

  testWithTex('in LaTeX', async () => {
    const latex = await write('latex')
    expect(latex).toContain('\\textbackslash{}input\\{a\\} 50\\% a\\_b')
    expect(latex).toContain('De\\"{u} \\ensuremath{\\alpha} \\ensuremath{\\le} {[}U+4E2D{]}')
    expect(latex).not.toMatch(/\\input|[^\n -~]/)
    expectToCompile(latex)
  })
})

testWithTex('a whole report compiles, with fractions of 600 digits inside the page', async () => {
  const { coefficients } = weights('gear', { alpha: '1/3', count: 512 })
  const rows = [...Array(30).keys(), 200, 511].map((j) => [j, coefficients[j]])
  const sections = [{ title: 'Far weights', table: { caption: 'Long.', columns: [expr('j'), expr('g_j')], rows } }]
  expectToCompile(await report(OSCILLATOR, { format: 'latex', method: 'gear', steps: 256, sections }))
})
