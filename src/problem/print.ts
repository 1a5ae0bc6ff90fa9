import { syntaxToLatex } from '../expr/printing/latex.js'
import { bracketed, nameToLatex } from '../expr/printing/latex-names.js'
import { syntaxToText } from '../expr/printing/text.js'
import type { Syntax } from '../expr/syntax.js'
import type { Problem } from './problem.js'
import type { Statement } from './statement.js'

/** The statements in the order and the shape in which they were typed. The text reads back as the same problem. */
export function problemToText({ statements }: Problem): string {
  return statements.map(statementToText).join('\n')
}

export function statementToText(statement: Statement): string {
  const text = syntaxToText
  switch (statement.kind) {
    case 'find':
      return `find ${statement.unknowns.map(text).join(', ')}`
    case 'domain': {
      const { name, from, to, brackets, role } = statement
      return `${name} in ${brackets[0]}${text(from)}, ${text(to)}${brackets[1]}${role ? ` ${role}` : ''}`
    }
    case 'assume':
    case 'range':
      return `assume ${text(statement.comparison)}`
    case 'relation':
      return `${text(statement.left)} = ${text(statement.right)}`
    case 'exact':
      return `exact ${text(statement.left)} = ${text(statement.right)}`
    case 'history':
      return `${text(statement.left)} = ${text(statement.right)} for ${text(statement.when)}`
  }
}

/** One `aligned` block for math mode, a statement a row. */
export function problemToLatex(problem: Problem): string {
  const rows = problem.statements.map((statement) => `& ${statementToLatex(statement, problem)}`)
  return `\\begin{aligned}\n${rows.join(' \\\\\n')}\n\\end{aligned}`
}

export function statementToLatex(statement: Statement, { scope }: Problem): string {
  const latex = (syntax: Syntax): string => syntaxToLatex(syntax, scope)
  switch (statement.kind) {
    case 'find':
      return `\\text{find } ${statement.unknowns.map(latex).join(', ')}`
    case 'domain': {
      const { name, from, to, brackets, role } = statement
      const interval = bracketed(`${latex(from)}, ${latex(to)}`, ...brackets)
      return `${nameToLatex(name)} \\in ${interval}${role ? ` \\text{ ${role}}` : ''}`
    }
    case 'assume':
    case 'range':
      return `\\text{assume } ${latex(statement.comparison)}`
    case 'relation':
      return `${latex(statement.left)} = ${latex(statement.right)}`
    case 'exact':
      return `\\text{exact } ${latex(statement.left)} = ${latex(statement.right)}`
    case 'history':
      return `${latex(statement.left)} = ${latex(statement.right)} \\quad \\text{for } ${latex(statement.when)}`
  }
}
