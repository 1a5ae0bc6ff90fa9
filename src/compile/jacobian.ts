import { differentiate } from '../expr/calculus/differentiate.js'
import type { Node, SymbolNode } from '../expr/node.js'
import { isZero } from '../expr/tree/arithmetic.js'
import { freeSymbols } from '../expr/tree/search.js'

export interface JacobianEntry {
  readonly row: number
  readonly column: number
  readonly slope: Node
}

/**
 * The entries d outputs[row]/d symbols[column] that are not zero, row by row. The work grows with their number,
 * not with the size of the matrix. Compile their slopes in one kernel with the outputs, to share subexpressions.
 */
export function jacobian(outputs: readonly Node[], symbols: readonly SymbolNode[]): JacobianEntry[] {
  const columns = new Map(symbols.map(({ name }, column) => [name, column]))
  return outputs.flatMap((output, row) =>
    [...freeSymbols(output)]
      .flatMap((name) => columns.get(name) ?? [])
      .sort((a, b) => a - b)
      .map((column) => ({ row, column, slope: differentiate(output, symbols[column].name) }))
      .filter(({ slope }) => !isZero(slope)),
  )
}
