import type { Span } from '../error.js'
import type { Interval } from '../expr/reading/grammar/intervals.js'
import { allParts, type Syntax, type SyntaxOf } from '../expr/syntax.js'

/** One statement, as typed. Whether a relation is a definition, an equation or a condition depends on the others. */
export type Statement = { readonly span: Span } & (
  | { readonly kind: 'find'; readonly unknowns: readonly Syntax[] }
  | ({ readonly kind: 'domain'; readonly name: string; readonly role?: 'periodic' | 'level' } & Interval)
  /** A `range` is a comparison that stands alone. Reading turns it into a domain or an assumption. */
  | { readonly kind: 'assume' | 'range'; readonly comparison: SyntaxOf<'compare'> }
  | { readonly kind: 'relation' | 'exact'; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: 'history'; readonly left: Syntax; readonly right: Syntax; readonly when: SyntaxOf<'compare'> }
)

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind }

/** Every part of both sides, in the order of the text. */
export const partsOfSides = ({ left, right }: { left: Syntax; right: Syntax }): Syntax[] =>
  allParts(right, allParts(left))

export function statementsOf<Kind extends Statement['kind']>(
  statements: readonly Statement[],
  kind: Kind,
): StatementOf<Kind>[] {
  return statements.filter((statement): statement is StatementOf<Kind> => statement.kind === kind)
}
