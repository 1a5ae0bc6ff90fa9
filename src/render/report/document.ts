/** A report as plain data. Each writer turns it into one format. */
import type { Label } from '../formula.js'
import type { Figure } from '../plot/figure.js'
import type { Table } from '../table.js'

/** Plain text and formulas, run together. */
export type Phrase = readonly Label[]

export type Block =
  | { readonly kind: 'heading'; readonly text: string }
  | { readonly kind: 'paragraph'; readonly phrase: Phrase }
  /** What cannot be trusted, or had to be left out. */
  | { readonly kind: 'warning'; readonly text: string }
  /** For math mode: one formula, or one `aligned` block. It may be of any length. */
  | { readonly kind: 'formula'; readonly latex: string }
  | { readonly kind: 'table'; readonly table: Table; readonly caption: Phrase }
  | { readonly kind: 'figure'; readonly figure: Figure }
  | { readonly kind: 'code'; readonly lines: readonly string[] }

export interface Section {
  readonly title: string
  readonly blocks: readonly Block[]
}

export interface Document {
  readonly title: string
  readonly sections: readonly Section[]
}

export const paragraph = (...phrase: Phrase): Block => ({ kind: 'paragraph', phrase })
export const warning = (text: string): Block => ({ kind: 'warning', text })
export const formula = (latex: string): Block => ({ kind: 'formula', latex })
export const table = (table: Table, ...caption: Phrase): Block => ({ kind: 'table', table, caption })
export const figure = (figure: Figure): Block => ({ kind: 'figure', figure })

/** Numbers the tables and the figures: each call gives the next name, such as "Table 2". */
export function counter(): (kind: 'Table' | 'Figure') => string {
  const counts = { Table: 0, Figure: 0 }
  return (kind) => `${kind} ${++counts[kind]}`
}

/** The name of a method, in the typewriter font. */
export const methodLabel = (name: string): Label => ({ text: name, latex: `\\texttt{${name}}` })
