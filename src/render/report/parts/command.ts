import type { ChosenPlaces } from '../../../analysis/places.js'
import type { Given } from '../../../methods/options.js'
import { flagName, isPlainRecord, readNumbers } from '../../../methods/options.js'
import { problemToText } from '../../../problem/print.js'
import type { Problem } from '../../../problem/problem.js'
import { type Block, paragraph } from '../document.js'

/** The command that gives the same results, with the problem inside it. */
export function commandBlocks(problem: Problem, { times, ...options }: Given, chosen: ChosenPlaces): Block[] {
  // The command keeps the time levels that --at names.
  const places = new Map([
    ...(times && problem.time ? [[problem.time, readNumbers(times, 'times')] as const] : []),
    ...chosen,
  ])
  const words = [
    ...Object.entries(options).flatMap(([name, value]) => flagFor(name, value)),
    ...[...places].flatMap(([name, values]) => ['--at', `${name}=${values.join().replaceAll('Infinity', 'inf')}`]),
  ]
  // No statement is a lone word, so none can end the text early.
  const lines = [
    `leffler report - ${words.map(quoted).join(' ')} <<'END'`,
    ...problemToText(problem).split('\n'),
    'END',
  ]
  return [paragraph('This command computes the results again.'), { kind: 'code', lines }]
}

function flagFor(name: string, value: unknown): string[] {
  if (value === undefined || value === false) return []
  if (value === true) return [flagName(name)]
  const items = isPlainRecord(value) ? Object.entries(value).map((pair) => pair.join('=')) : value
  return [flagName(name), String(items)]
}

const quoted = (word: string): string => (/^[\w=,./+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)
