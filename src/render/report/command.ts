import { flagName } from '../../methods/options.js'
import { problemToText } from '../../problem/print.js'
import type { Problem } from '../../problem/problem.js'
import { type Block, paragraph } from './document.js'

/** The command that gives the same results, with the problem inside it. */
export function commandBlocks(
  problem: Problem,
  options: Readonly<Record<string, unknown>>,
  places: ReadonlyMap<string, readonly number[]>,
): Block[] {
  const words = [
    ...Object.entries(options).flatMap(([name, value]) => flagFor(name, value)),
    ...[...places].flatMap(([name, values]) => ['--at', `${name}=${values.join()}`.replace('Infinity', 'inf')]),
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
  const isRecord = typeof value === 'object' && value?.toString === Object.prototype.toString
  return [
    flagName(name),
    isRecord
      ? Object.entries(value)
          .map((pair) => pair.join('='))
          .join()
      : String(value),
  ]
}

const quoted = (word: string): string => (/^[\w=,./+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)
