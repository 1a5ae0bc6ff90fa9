import type { Branch } from '../../expr/node.js'
import { toLatex } from '../../expr/printing/latex.js'
import { toText } from '../../expr/printing/text.js'

/** The branches for y <= x, and then the symmetry that gives the rest. */
export function kernelToText(branches: readonly Branch[]): string {
  const lines = branches.map(({ when, value }) => `K(x, y) = ${toText(value)} for ${toText(when)}`)
  return [...lines, 'K(x, y) = K(y, x) for x < y'].join('\n')
}

export function kernelToLatex(branches: readonly Branch[]): string {
  const lines = branches.map(({ when, value }) => `${toLatex(value)} & ${toLatex(when)}`)
  return `K(x, y) = \\begin{cases}\n${[...lines, 'K(y, x) & x < y'].join(' \\\\\n')}\n\\end{cases}`
}
