/** How each language spells the statements of the outline language of `translate.ts`. */
import type { FunctionName } from '../../expr/node.js'

export const LANGUAGE_NAMES = ['c', 'python', 'js'] as const
export type LanguageName = (typeof LANGUAGE_NAMES)[number]

/** A `system` is a procedure of one whole number. */
export type ValueType = 'int' | 'real' | 'array' | 'system'

export interface Language {
  readonly indent: string
  readonly comment: string
  readonly terminator: string
  /** What follows the head of a block, and the line that ends it. */
  readonly open: string
  readonly close?: string
  /** Words and functions that it spells otherwise. */
  readonly words: Readonly<Record<string, string>>
  /** Functions that its library lacks, and that a program brings along. */
  readonly lacks: readonly string[]
  /** `functions` are those of the library that the program calls. */
  prelude(functions: readonly string[]): string[]
  readonly ending: readonly string[]
  /** The commands that run it. */
  readonly usage: string
  constant(type: ValueType, name: string, value: string): string
  array(name: string, size: string): string
  variable(type: ValueType, name: string, value: string, changes: boolean): string
  define(name: string, parameters: readonly (readonly [ValueType, string])[], result?: ValueType): string
  loop(index: string, from: string, to: string): string
  test(keyword: string, condition: string): string
  choose(condition: string, yes: string, no: string): string
  printText(text: string): string
  printNumbers(values: readonly string[]): string
  fail(message: string, value: string): string[]
}

/** What every language has, or can be given in a few lines. */
export const PORTABLE_FUNCTIONS: readonly FunctionName[] = [
  ...(['sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh', 'asin', 'acos', 'atan', 'asinh', 'acosh', 'atanh'] as const),
  ...(['log', 'abs', 'sign', 'min', 'max', 'erf', 'erfc', 'gamma', 'beta', 'ml'] as const),
]

const BRACES = {
  comment: '//',
  open: ' {',
  close: '}',
  test: (keyword: string, condition: string): string => `${keyword} (${condition})`,
  choose: (condition: string, yes: string, no: string): string => `${condition} ? ${yes} : ${no}`,
}
const OPERATORS = { and: '&&', or: '||', not: '!' }

const C_DECLARATIONS: Readonly<Record<ValueType, (name: string) => string>> = {
  int: (name) => `long ${name}`,
  real: (name) => `double ${name}`,
  array: (name) => `double *${name}`,
  system: (name) => `void (*${name})(long)`,
}

const C: Language = {
  ...BRACES,
  indent: '    ',
  terminator: ';',
  words: { ...OPERATORS, abs: 'fabs', min: 'fmin', max: 'fmax', gamma: 'tgamma' },
  lacks: ['ml', 'sign', 'beta'],
  prelude: () => ['math', 'stdio', 'stdlib'].map((header) => `#include <${header}.h>`),
  ending: ['int main(void) {', '    run();', '    return 0;', '}'],
  usage: 'cc -O2 program.c -lm && ./a.out',
  constant: (_, name, value) => `#define ${name} ${/^[\w.]+$/.test(value) ? value : `(${value})`}`,
  array: (name, size) => `static double ${name}[${size}];`,
  variable: (type, name, value) => `${C_DECLARATIONS[type](name)} = ${value};`,
  define(name, parameters, result) {
    const list = parameters.map(([type, parameter]) => C_DECLARATIONS[type](parameter)).join(', ') || 'void'
    return `static ${result ? C_DECLARATIONS[result](name) : `void ${name}`}(${list})`
  },
  loop: (index, from, to) => `for (long ${index} = ${from}; ${index} < ${to}; ${index}++)`,
  printText: (text) => `puts("${text}");`,
  printNumbers: (values) => `printf("${values.map(() => '%.17g').join(',')}\\n", ${values.join(', ')});`,
  fail: (message, value) => [`fprintf(stderr, "${message} %g\\n", ${value});`, 'exit(1);'],
}

/** Where Python raises an error and C gives a value, this is the value. Newton's method steps back from it. */
const PYTHON_FAULTS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    ['sqrt', 'log', 'pow', 'asin', 'acos', 'sinh', 'acosh', 'atanh'].map((name) => [name, 'math.nan']),
  ),
  ...Object.fromEntries(['exp', 'cosh', 'gamma'].map((name) => [name, 'math.inf'])),
}

const PYTHON_GUARD = `

def guarded(function, fault):
    def value(*arguments):
        try:
            return function(*arguments)
        except (ValueError, OverflowError):
            return fault
    return value

`.split('\n')

const PYTHON: Language = {
  indent: '    ',
  comment: '#',
  terminator: '',
  open: ':',
  words: {},
  lacks: ['ml', 'sign', 'beta'],
  prelude(functions) {
    const guarded = functions.filter((name) => name in PYTHON_FAULTS)
    const plain = functions.filter((name) => !guarded.includes(name) && !['abs', 'min', 'max'].includes(name))
    return [
      'import math',
      'import sys',
      ...(plain.length > 0 ? [`from math import ${plain.join(', ')}`] : []),
      ...(guarded.length > 0 ? PYTHON_GUARD : []),
      ...guarded.map((name) => `${name} = guarded(math.${name}, ${PYTHON_FAULTS[name]})`),
    ]
  },
  ending: [
    'if __name__ == "__main__":',
    '    try:',
    '        run()',
    '    except (ArithmeticError, ValueError) as error:',
    '        sys.exit(f"the equations have no finite value: {error}")',
  ],
  usage: 'python3 program.py',
  constant: (_, name, value) => `${name} = ${value}`,
  array: (name, size) => `${name} = [0.0] * ${/^\w+$/.test(size) ? size : `(${size})`}`,
  variable: (_, name, value) => `${name} = ${value}`,
  define: (name, parameters) => `def ${name}(${parameters.map(([, parameter]) => parameter).join(', ')})`,
  loop: (index, from, to) => `for ${index} in range(${from === '0' ? to : `${from}, ${to}`})`,
  test: (keyword, condition) => `${keyword} ${condition}`,
  choose: (condition, yes, no) => `${yes} if ${condition} else ${no}`,
  printText: (text) => `print("${text}")`,
  printNumbers: (values) => `print(${values.join(', ')}, sep=",")`,
  fail: (message, value) => [`sys.exit(f"${message} {${value}:g}")`],
}

const JAVASCRIPT: Language = {
  ...BRACES,
  indent: '  ',
  terminator: '',
  words: { ...OPERATORS, isfinite: 'Number.isFinite' },
  lacks: ['ml', 'beta', 'gamma', 'erf', 'erfc'],
  prelude: (functions) => [`const { ${functions.filter((name) => name !== 'isfinite').join(', ')} } = Math`],
  ending: ['run()'],
  usage: 'node program.js',
  constant: (_, name, value) => `const ${name} = ${value}`,
  array: (name, size) => `const ${name} = new Float64Array(${size})`,
  variable: (_, name, value, changes) => `${changes ? 'let' : 'const'} ${name} = ${value}`,
  define: (name, parameters) => `function ${name}(${parameters.map(([, parameter]) => parameter).join(', ')})`,
  loop: (index, from, to) => `for (let ${index} = ${from}; ${index} < ${to}; ${index}++)`,
  printText: (text) => `console.log('${text}')`,
  printNumbers: (values) => `console.log([${values.join(', ')}].join())`,
  fail: (message, value) => [`throw new Error('${message} ' + ${value})`],
}

export const LANGUAGES: Readonly<Record<LanguageName, Language>> = { c: C, python: PYTHON, js: JAVASCRIPT }
