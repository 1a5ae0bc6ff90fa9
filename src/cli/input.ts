import { readFileSync, statSync } from 'node:fs'
import type { Command } from 'commander'
import { nodesByName } from '../api/arguments/values.js'
import { LefflerError } from '../error.js'
import { decodeText } from '../expr/reading/tokens/encoding.js'
import type { Problem } from '../problem/problem.js'
import { readProblem } from '../problem/read.js'
import { addAssumeFlag, addSetFlag, pairsOf } from './flags.js'
import { fileFault } from './output.js'
import { fromFirstRank } from './ranks.js'

export interface ProblemFlags {
  readonly equation?: string
  readonly set?: readonly string[]
  readonly assume?: readonly string[]
  readonly output?: string
}

export function addProblemFlags(command: Command): Command {
  command
    .argument('[file]', 'the problem: a .fde file, or - for standard input')
    .option('-e, --equation <TEXT>', 'the problem as text, with ; between statements')
  return addAssumeFlag(addSetFlag(command))
}

/** The problem's text and the values of `--set`, as the library takes them. */
export function inputOf(file: string | undefined, flags: ProblemFlags): { text: string; set: Record<string, string> } {
  const source = fromFirstRank(() => readSource(file, flags))
  const assumptions = (flags.assume ?? []).map((comparison) => `\nassume ${comparison}`)
  return { text: source + assumptions.join(''), set: pairsOf('--set', flags.set) }
}

export function readProblemFrom(file: string | undefined, flags: ProblemFlags): Problem {
  const { text, set } = inputOf(file, flags)
  return readProblem(text, nodesByName(set, 'set'))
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

/** A path that cannot be looked at is named later, by the read or the write that fails. */
function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [first, second].map((path) => statSync(path))
    return a.isFile() && a.ino === b.ino && a.dev === b.dev
  } catch {
    return false
  }
}
