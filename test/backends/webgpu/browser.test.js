import { createServer } from 'node:http'
import { build } from 'esbuild'
import { chromium } from 'playwright-core'
import { expect } from 'vitest'
import { solve } from '../../../src/index.js'
import { backendTest } from '../../support/backends.js'
import { root } from '../../support/command.js'
import { findBrowser } from '../../support/playground.js'

const ROD = `
  find u(x, t); x in [0, 1]; t in [0, 1/1000]
  caputo(u, t, 9/10) = diff(u, x, 2) - sin(u); u(0, t) = 0; u(1, t) = 0; u(x, 0) = sin(pi*x)`
const [OPTIONS, POINT] = [
  { method: 'l1-explicit', n: 8, steps: 20 },
  { x: 0.5, t: 0.001 },
]

backendTest(
  'a browser solves on its own WebGPU',
  () => !findBrowser() && 'no Chromium',
  async () => {
    const stdin = { contents: "export { solve } from './src/api/solve.js'", resolveDir: root }
    const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false })
    const server = createServer(({ url }, response) => {
      const isScript = url === '/leffler.js'
      response.writeHead(200, { 'content-type': isScript ? 'text/javascript' : 'text/html' })
      response.end(isScript ? outputFiles[0].text : '')
    })
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening))
    const browser = await chromium.launch({ executablePath: findBrowser(), args: ['--enable-unsafe-webgpu'] })
    try {
      const page = await browser.newPage()
      await page.goto(`http://127.0.0.1:${server.address().port}/`)
      const [text, options, point] = [ROD, { ...OPTIONS, backend: 'webgpu' }, POINT].map((arg) => JSON.stringify(arg))
      const value = await page.evaluate(
        `import('/leffler.js').then(({ solve }) => solve(${text}, ${options})).then((s) => s.at(${point}).u)`,
      )
      expect(value).toBeCloseTo((await solve(ROD, OPTIONS)).at(POINT).u, 11)
    } finally {
      await browser.close()
      server.close()
    }
  },
)
