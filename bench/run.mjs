// Runs the speed targets, and prints one table. `npm run bench -- gear auto` runs only those files.
// A file in targets/ exports rows `{ name, atLeast | atMost, measure }`; `measure` gives `{ ratio, detail }`.
import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { MissingPeer } from './measure.mjs'

async function outcome({ atLeast, atMost, measure }) {
  try {
    const { ratio, detail } = await measure()
    const holds = atLeast === undefined ? ratio <= atMost : ratio >= atLeast
    return [Number(ratio.toPrecision(3)), holds ? 'holds' : 'MISSES', detail]
  } catch (error) {
    if (error instanceof MissingPeer) return ['', 'no peer', error.message]
    return ['', 'FAILED', error.message.split('\n')[0]]
  }
}

async function printRows(file) {
  const { default: rows } = await import(`./targets/${file}`)
  for (const row of rows) {
    const target = row.atLeast === undefined ? `≤ ${row.atMost}` : `≥ ${row.atLeast}`
    console.log(`| ${[row.name, target, ...(await outcome(row))].join(' | ')} |`)
  }
}

const args = process.argv.slice(2)
if (args[0] === '--file') {
  await printRows(args[1])
} else {
  console.log('| ratio | target | measured | verdict | from |\n| --- | --- | --- | --- | --- |')
  const files = readdirSync(new URL('targets', import.meta.url))
  // Each file has a process of its own, so that no row inherits another's heap or compiled code.
  for (const file of files.filter((name) => args.length === 0 || args.some((arg) => name.startsWith(arg))))
    execFileSync(process.execPath, ['--expose-gc', fileURLToPath(import.meta.url), '--file', file], {
      stdio: 'inherit',
    })
}
