import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { findBrowser, openPlayground } from './support/playground.js'

const RELAXATION = "k = 2\ny' = -k*y\ny(0) = 1\nt in [0, 1]"

describe.skipIf(!findBrowser() && !process.env.CI)('the playground, in Chromium', () => {
  let playground
  let page
  beforeAll(async () => {
    playground = await openPlayground()
    page = playground.page
  })
  afterAll(() => playground?.close())

  const settled = () => page.waitForSelector('#result:not(.stale) #plot:visible')

  async function download(name) {
    const [file] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name, exact: true }).press('Enter'),
    ])
    return readFileSync(await file.path(), 'utf8')
  }

  test('it opens on a solved example, from the loopback address', async () => {
    await settled()
    expect(playground.address).toMatch(/^http:\/\/127\.0\.0\.1:/)
    expect(await page.textContent('#status')).toMatch(/Caputo derivative of order 1\/2.*\nEstimated largest error/)
    expect(await page.locator('#typeset .katex').count()).toBe(1)
  })

  test('a fault is shown at its place', async () => {
    await page.fill('#text', "y(0) = 1\ny' = sinn(y)")
    await page.waitForSelector('#marks mark')
    expect(await page.textContent('#fault')).toMatch(/Line 2: .*did you mean sin/)
    expect(await page.textContent('#marks mark')).toBe('sinn')
  })

  test('a slider works by keyboard, and the CSV follows it', async () => {
    await page.fill('#text', RELAXATION)
    await page.getByRole('slider', { name: 'k' }).press('End')
    expect(await page.inputValue('#text')).toContain('k = 4\n')
    await settled()
    const [t, y] = (await download('CSV')).trim().split('\n').at(-1).split(',').map(Number)
    expect([t, y]).toEqual([1, expect.closeTo(Math.exp(-4), 9)])
  })

  test('the LaTeX and the report are whole documents', async () => {
    expect(await download('LaTeX')).toMatch(/\\documentclass[\s\S]*\\end\{document\}/)
    expect(await download('Report')).toMatch(/<html[\s\S]*font\/woff2[\s\S]*<svg/)
  })

  test('a link holds its problem, and can do nothing else', async () => {
    const text = `# <script>window.ran = 1</script><img src=x onerror="window.ran = 1">\n${RELAXATION}`
    await page.goto('about:blank')
    await page.goto(`${playground.address}#${new URLSearchParams({ problem: text })}`)
    await settled()
    expect(await page.inputValue('#text')).toBe(text)
    expect(await page.evaluate(() => window.ran)).toBeUndefined()
    expect(playground.requests.filter((url) => !url.startsWith(playground.address) && /^http/.test(url))).toEqual([])
  })

  test('going back from an example brings back the sliders of the text', async () => {
    await page.fill('#text', RELAXATION.replaceAll('k', 'c'))
    await page.getByRole('slider', { name: 'c' }).press('End')
    await settled()
    await page.selectOption('#examples', 'oscillator')
    await page.getByRole('slider', { name: 'alpha' }).waitFor()
    await page.goBack()
    await page.getByRole('slider', { name: 'c' }).waitFor()
    expect(await page.inputValue('#text')).toContain('c = 4\n')
    expect(await page.inputValue('#examples')).toBe('')
  })

  test('an example from the menu fits a narrow screen', async () => {
    await page.setViewportSize({ width: 340, height: 700 })
    await page.selectOption('#examples', 'oscillator')
    await page.getByRole('slider', { name: 'alpha' }).waitFor()
    await settled()
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(340)
  })

  test('the server gives nothing but the page', async () => {
    for (const path of ['..%2fcli/leffler.js', 'package.json'])
      expect((await fetch(playground.address + path)).status).toBe(404)
  })
})
