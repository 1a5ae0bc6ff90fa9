import { vi } from 'vitest'
import { main } from '../../src/cli/program.js'
import { root } from './command.js'

/** Runs `work` as a process of its own would run, in `folder`: `{ status, stdout, stderr }`, and both as `output`. */
export async function captured(folder, work) {
  const run = { stdout: '', stderr: '', output: '' }
  const spies = ['stdout', 'stderr'].map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      run[name] += text
      run.output += text
      return true
    }),
  )
  const before = process.cwd()
  process.chdir(folder)
  try {
    await work()
    return { ...run, status: process.exitCode ?? 0 }
  } finally {
    process.exitCode = undefined
    process.chdir(before)
    for (const spy of spies) spy.mockRestore()
  }
}

/** The command without a new process, which would spend most of its time in loading. It has no standard input. */
export const runCommand = (args, folder = root) => captured(folder, () => main(args, '0.0.0'))
