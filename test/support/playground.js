import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { commandPath } from './command.js'

export function findBrowser() {
  const names = ['chromium', 'chromium-browser', 'google-chrome']
  return process.env.PATH.split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync)
}

/** Starts `leffler playground`, and opens it in a headless browser. `requests` collects what the page asks for. */
export async function openPlayground() {
  const browser = await chromium.launch({ executablePath: findBrowser(), args: ['--disable-gpu', '--disable-quic'] })
  const server = spawn(process.execPath, [commandPath, 'playground', '--port', '0'])
  const [address] = /http\S+/.exec(await once(server.stdout, 'data'))
  const page = await browser.newPage()
  page.setDefaultTimeout(90_000)
  const requests = []
  page.on('request', (request) => requests.push(request.url()))
  await page.goto(address)
  const close = async () => {
    server.kill()
    await browser.close()
  }
  return { address, page, requests, close }
}
