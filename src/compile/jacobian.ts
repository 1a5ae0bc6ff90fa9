import { isZero } from '../expr/arithmetic.js'
import { differentiate } from '../expr/differentiate.js'
import type { Node, SymbolNode } from '../expr/node.js'
import { freeSymbols } from '../expr/search.js'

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
