import { realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { extname } from 'node:path'
import { type Command, Option } from 'commander'
import { LefflerError } from '../error.js'
import type { TableFormat } from '../render/table.js'
import { isSpeaker } from './ranks.js'

export const EXIT = { mathematics: 1, input: 2, interrupt: 130 } as const

type Format = TableFormat | 'json'

export interface OutputFlags {
  readonly format?: Format
  readonly output?: string
}

const FORMAT_OF_EXTENSION: Readonly<Record<string, Format>> = {
  '.txt': 'text',
  '.json': 'json',
  '.csv': 'csv',
  '.tex': 'latex',
  '.md': 'markdown',
}

export function addOutputFlags(command: Command): Command {
  const format = new Option('--format <FORMAT>', 'text by default, or as the output file is named')
  return command
    .addOption(format.choices(Object.values(FORMAT_OF_EXTENSION)))
    .option('-o, --output <FILE>', 'write the result to a file')
}

export function formatOf({ format, output = '' }: OutputFlags): Format {
  return format ?? FORMAT_OF_EXTENSION[extname(output).toLowerCase()] ?? 'text'
}

/** JSON has no infinity, and null would hide it, so it is written as "inf". */
function toJson(value: unknown): string {
  const spell = (_: string, part: unknown): unknown =>
    typeof part === 'number' && Math.abs(part) === Number.POSITIVE_INFINITY ? `${part < 0 ? '-' : ''}inf` : part
  return JSON.stringify(value, spell, 2)
}

/** Emits a result in the format that was asked for. Only that one is worked out. */
export function emitResult(flags: OutputFlags, json: () => unknown, render: (format: TableFormat) => string): void {
  const format = formatOf(flags)
  emit(format === 'json' ? toJson(json()) : render(format), flags)
}

/** A result goes to standard output, or to the file of `-o`. */
export function emit(text: string, { output }: OutputFlags): void {
  if (!isSpeaker()) return
  const whole = text.endsWith('\n') ? text : `${text}\n`
  if (output === undefined || output === '-') process.stdout.write(whole)
  else writeWhole(output, whole)
}

/** Replaces a file only with a whole result: it is written beside the file, then renamed. */
export function writeWhole(path: string, content: string): void {
  if (!isSpeaker()) return
  let draft: string | undefined
  try {
    const existing = statSync(path, { throwIfNoEntry: false })
    if (existing && !existing.isFile()) {
      // A device or a pipe cannot be replaced.
      writeFileSync(path, content)
      return
    }
    const target = existing ? realpathSync(path) : path
    draft = `${target}.${process.pid}.part`
    writeFileSync(draft, content, { mode: existing?.mode })
    renameSync(draft, target)
  } catch (error) {
    if (draft) rmSync(draft, { force: true })
    throw fileFault('write', path, error)
  }
}

export function warn(warnings: readonly string[]): void {
  for (const warning of isSpeaker() ? warnings : []) process.stderr.write(`warning: ${warning}\n`)
}

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder; check the path',
  ENOTDIR: 'a part of it is not a folder; check the path',
  EISDIR: 'it is a folder; name a file',
  EACCES: 'permission is denied; check who owns it',
  ENOSPC: 'the disk is full; make room',
}

export function fileFault(action: 'read' | 'write', path: string, error: unknown): LefflerError {
  const { code = '', message } = error as NodeJS.ErrnoException
  return new LefflerError('problem', `cannot ${action} ${path}: ${FILE_FAULTS[code] ?? message}`)
}
