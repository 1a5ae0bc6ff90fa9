import { type Command, Option as Flag } from 'commander'
import { LefflerError } from '../error.js'
import type { Method } from '../methods/method.js'
import { flagName, type OptionTable } from '../methods/options.js'

/** For a flag that may be repeated. */
export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value]

export const addSetFlag = (command: Command): Command =>
  command.option('--set <NAME=VALUE>', 'give a constant a value, or a new one', collect)

export const addAssumeFlag = (command: Command): Command =>
  command.option('--assume <COMPARISON>', 'a range for symbols, such as "0 < alpha < 1"', collect)

/** Adds a flag for each option. Its text goes to the library as it is, and is checked there. */
export function addOptionFlags(command: Command, table: OptionTable): Command {
  for (const [name, { help, placeholder }] of Object.entries(table))
    command.addOption(new Flag(placeholder ? `${flagName(name)} <${placeholder}>` : flagName(name), help))
  return command
}

/** The options of all the methods in one table, each with help that points to the methods that take it. */
export function methodOptions(methods: readonly Method[]): OptionTable {
  const table: Record<string, OptionTable[string]> = {}
  for (const name of new Set(methods.flatMap(({ options }) => Object.keys(options)))) {
    const takers = methods.filter(({ options }) => name in options)
    const option = takers[0].options[name]
    const help =
      takers.length > 1
        ? `${SHARED_HELP[name] ?? option.help} (see leffler methods --options)`
        : `${takers[0].name}: ${option.help}`
    table[name] = { ...option, help }
  }
  return table
}

/** What an option means in all the methods that take it. */
export const SHARED_HELP: Readonly<Record<string, string>> = {
  steps: 'the number of time steps',
  n: 'the resolution: one number, or x=12,t=8',
  degree: 'the polynomial degree on each piece',
  nodes: 'where the equation is imposed',
  grading: 'the power by which the resolution is drawn towards the start',
  scheme: 'the time formula',
  variant: 'the form of the method',
  terms: 'keep the terms numbered 0 to N',
}

/** Repeated `name=value` flags as a record. One flag may hold several, as in a=1,b=2. */
export function pairsOf(flag: string, given: readonly string[] = []): Record<string, string> {
  const pairs = given
    .flatMap((text) => text.split(/,(?=\s*[\p{L}]\w*\s*=)/u))
    .map((pair) => {
      const [, name, value] = /^\s*([^=\s]+)\s*=(.+)$/s.exec(pair) ?? []
      if (!name) throw new LefflerError('problem', `${flag} ${pair} names nothing; write ${flag} name=value`)
      return [name, value]
    })
  const repeated = pairs.find(([name], k) => pairs.findIndex(([other]) => other === name) < k)
  if (repeated) throw new LefflerError('problem', `${flag} gives ${repeated[0]} twice; keep one`)
  return Object.fromEntries(pairs)
}

/** The same, but a lone value needs no name. */
export function pairsOrValueOf(flag: string, given?: readonly string[]): Record<string, string> | string | undefined {
  return given && (given.length === 1 && !given[0].includes('=') ? given[0] : pairsOf(flag, given))
}
