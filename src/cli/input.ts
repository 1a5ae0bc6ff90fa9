import { readFileSync, statSync } from 'node:fs'
import type { Command } from 'commander'
import { type Problem, problem } from '../api/problem.js'
import { LefflerError } from '../error.js'
import { decodeText } from '../expr/reading/encoding.js'
import { collect, pairsOf } from './flags.js'
import { fileFault } from './output.js'
import { fromFirstRank } from './ranks.js'

export interface ProblemFlags {
  readonly equation?: string
  readonly set?: readonly string[]
  readonly assume?: readonly string[]
  readonly output?: string
}

export function addProblemFlags(command: Command): Command {
  return command
    .argument('[file]', 'the problem: a .fde file, or - for standard input')
    .option('-e, --equation <TEXT>', 'the problem as text, with ; between statements')
    .option('--set <NAME=VALUE>', 'give a constant a value, or a new one', collect)
    .option('--assume <COMPARISON>', 'a range for symbolic constants, such as "0 < alpha < 1"', collect)
}

export function readProblemFrom(file: string | undefined, flags: ProblemFlags): Problem {
  return problem(readProblemText(file, flags), { set: pairsOf('--set', flags.set) })
}

export function readProblemText(file: string | undefined, flags: ProblemFlags): string {
  const source = fromFirstRank(() => readSource(file, flags))
  return source + (flags.assume ?? []).map((comparison) => `\nassume ${comparison}`).join('')
}

function readSource(file: string | undefined, { equation, output }: ProblemFlags): string {
  if (file === undefined && equation !== undefined) return equation
  if (file === undefined || equation !== undefined)
    throw new LefflerError(
      'problem',
      `there ${file ? 'are two problems' : 'is no problem'}; give one file, or - for standard input, or -e 'text'`,
    )
  if (output !== undefined && isSameFile(file, output))
    throw new LefflerError('problem', `-o would overwrite the problem ${file}; choose another name`)
  try {
    return decodeText(readFileSync(file === '-' ? 0 : file))
  } catch (error) {
    throw fileFault('read', file, error)
  }
}

function isSameFile(first: string, second: string): boolean {
  const [a, b] = [first, second].map((path) => statSync(path, { throwIfNoEntry: false }))
  return a?.isFile() === true && a.ino === b?.ino && a.dev === b.dev
}
