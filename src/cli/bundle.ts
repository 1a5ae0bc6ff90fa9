/**
 * The command is built into one file, and the build saves the bytecode of a sample solve beside it. V8 refuses the
 * bytecode of another version, and then compiles the file as usual.
 */
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Script } from 'node:vm'

export interface Bundle {
  run(args: readonly string[]): Promise<void>
  /** Saves the bytecode of all that has run so far. */
  saveBytecode(): void
}

export function loadBundle(folder: string): Bundle {
  const [filename, bytecode] = [join(folder, 'command.js'), join(folder, 'command.bytecode')]
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readIfThere(bytecode) })
  const module = { exports: {} as Pick<Bundle, 'run'> }
  // A script made from bytecode cannot use import() itself.
  const importPackage = (name: string): Promise<unknown> => import(name)
  script.runInThisContext()(module, createRequire(filename), importPackage, pathToFileURL(filename).href)
  return { run: module.exports.run, saveBytecode: () => writeFileSync(bytecode, script.createCachedData()) }
}

function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path)
  } catch {
    return undefined
  }
}
