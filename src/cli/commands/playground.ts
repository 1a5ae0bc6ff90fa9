import { readdirSync, readFileSync } from 'node:fs'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname } from 'node:path'
import { Command } from 'commander'
import { LefflerError } from '../../error.js'
import { whole } from '../../methods/options.js'

const LOOPBACK = '127.0.0.1'

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.woff2': 'font/woff2',
}

export function playgroundCommand(): Command {
  return new Command('playground')
    .description('serves the interactive page, to this machine only')
    .option('--port <N>', 'the port; 0 takes any free one', '8137')
    .addHelpText('after', '\nExample:\n  leffler playground --port 8080')
    .action(run)
}

async function run(flags: { port: string }): Promise<void> {
  const port = whole('', 0, { least: 0, most: 65_535 }).read(flags.port, '--port')
  const { createServer } = await import('node:http')
  const server = createServer(serve)
  await new Promise<void>((resolve, reject) => {
    server.once('error', ({ message }) =>
      reject(new LefflerError('problem', `cannot listen on port ${port} (${message}); choose another with --port`)),
    )
    server.listen(port, LOOPBACK, resolve)
  })
  console.log(`The playground is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/ until Ctrl-C.`)
}

/** Only the files of the built page are served, and only by their exact names. */
function serve({ url = '/' }: IncomingMessage, response: ServerResponse): void {
  const folder = new URL('../playground/', import.meta.url)
  const name = url.replace(/\?.*/, '').slice(1) || 'index.html'
  if (readdirSync(folder).includes(name))
    response
      .writeHead(200, { 'content-type': TYPES[extname(name)] ?? 'application/octet-stream' })
      .end(readFileSync(new URL(name, folder)))
  else response.writeHead(404).end('Not found')
}
