/** The kernel language as expressions that a person can read. */
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { sym } from '../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { lower } from '../lower.js'
import type { Instruction, Program } from '../program.js'
import { type Language, PORTABLE_FUNCTIONS } from './languages.js'

/** Text, and how tightly it binds. */
type Written = readonly [text: string, binding: number]

const [LOOSE, SUM, PRODUCT, ATOM] = [0, 1, 2, 3]

const INFIX: Partial<Record<Instruction['op'], Written>> = {
  add: ['+', SUM],
  sub: ['-', SUM],
  mul: ['*', PRODUCT],
  div: ['/', PRODUCT],
}
const COMPARISONS: Partial<Record<Instruction['op'], string>> = { less: '<', lessEqual: '<=', and: 'and' }

const refusal = (cause: string): LefflerError =>
  new LefflerError('unsupported', `${cause}; write it in elementary functions, or use solve`)

/** A double as a real literal that reads back exactly. */
export function literal(value: number): string {
  if (!Number.isFinite(value)) throw refusal('the scheme holds a constant with no finite value')
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`
}

/** Writes formulas as statements of the outline language. Its temporaries differ throughout a program. */
export class ExpressionWriter {
  private readonly language: Language
  private temporaries = 0

  constructor(language: Language) {
    this.language = language
  }

  /** Each statement is a start, such as `y[n] =`, and its formula. `codeOf` gives the code of a symbol. */
  statements(statements: readonly (readonly [string, Node])[], codeOf: (name: string) => string): string[] {
    const names = [...new Set(statements.flatMap(([, node]) => [...freeSymbols(node)]))]
    const program = lower(
      names.map(sym),
      statements.map(([, node]) => node),
    )
    checkPortable(program)
    const shared = sharedPlaces(program)
    const [lines, written]: [string[], Written[]] = [[], []]
    for (const [place, instruction] of program.instructions.entries()) {
      written[place] =
        'index' in instruction
          ? leaf(
              instruction.op === 'input'
                ? codeOf(names[instruction.index])
                : literal(program.constants[instruction.index]),
            )
          : this.applied(instruction, written)
      if (!shared.has(place)) continue
      lines.push(`real v${++this.temporaries} = ${written[place][0]}`)
      written[place] = [`v${this.temporaries}`, ATOM]
    }
    return [...lines, ...statements.map(([start], k) => `${start} ${written[program.outputs[k]][0]}`)]
  }

  private applied(instruction: Extract<Instruction, { args: unknown }>, written: readonly Written[]): Written {
    const arg = (k: number, least = LOOSE): string => {
      const [text, binding] = written[instruction.args[k]]
      return binding >= least ? text : `(${text})`
    }
    const { op, args } = instruction
    const infix = INFIX[op]
    if (infix) return [`${arg(0, infix[1])} ${infix[0]} ${arg(1, infix[1] + 1)}`, infix[1]]
    if (op === 'neg') return [`-${arg(0, PRODUCT)}`.replace(/^--(.*)/, '-(-$1)'), SUM]
    if (op === 'select') return [this.language.choose(arg(0), arg(1, SUM), arg(2, SUM)), LOOSE]
    const comparison = COMPARISONS[op]
    if (comparison) return [`${arg(0, SUM)} ${comparison} ${arg(1, SUM)}`, SUM]
    return [`${op === 'call' ? instruction.name : op}(${args.map((_, k) => arg(k)).join(', ')})`, ATOM]
  }
}

function checkPortable({ instructions, constants }: Program): void {
  const constantAt = (place: number): number => {
    const instruction = instructions[place]
    return instruction.op === 'constant' ? constants[instruction.index] : Number.NaN
  }
  for (const instruction of instructions) {
    if (instruction.op === 'interpret')
      throw refusal(
        'the equations hold a known term with no real closed form, which a standalone program cannot compute',
      )
    if (instruction.op !== 'call') continue
    const { name, args } = instruction
    if (!PORTABLE_FUNCTIONS.includes(name)) throw refusal(`no standard library has the function ${name}`)
    if (name === 'ml' && !(constantAt(args[0]) <= 1 || constantAt(args[2]) === 1))
      throw refusal('a program has ml of three parameters, and the slope of ml, only for a constant alpha up to 1')
  }
}

const leaf = (text: string): Written => [text, text.startsWith('-') ? PRODUCT : ATOM]

/** Values that are used twice and needed whichever branch is taken. A branch that is not taken is never computed. */
function sharedPlaces({ instructions, outputs }: Program): Set<number> {
  const uses = instructions.map(() => 0)
  const needed = new Set(outputs)
  for (const place of outputs) uses[place]++
  for (let place = instructions.length - 1; place >= 0; place--) {
    const instruction = instructions[place]
    if ('index' in instruction) continue
    for (const arg of instruction.args) uses[arg]++
    if (needed.has(place))
      for (const arg of instruction.op === 'select' ? instruction.args.slice(0, 1) : instruction.args) needed.add(arg)
  }
  const isNumber = (instruction: Instruction): boolean => 'args' in instruction && !(instruction.op in COMPARISONS)
  return new Set([...needed].filter((place) => uses[place] > 1 && isNumber(instructions[place])))
}
