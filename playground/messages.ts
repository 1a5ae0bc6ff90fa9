/** What the page and its worker say to each other. */

export type Download = 'csv' | 'latex' | 'report'

export interface Order {
  readonly text: string
  /** With none, the problem is solved and drawn. */
  readonly download?: Download
}

/** A constant that is typed as a plain number, and where that number stands in the text. */
export interface Constant {
  readonly name: string
  readonly latex: string
  readonly value: number
  readonly start: number
  readonly end: number
  /** True if it is the order of a derivative, whose whole part fixes the number of conditions. */
  readonly isOrder: boolean
}

/** An order is answered by `read` and any `progress`, and then by one of the others. */
export type Answer =
  | { readonly kind: 'read'; readonly latex: string; readonly constants: readonly Constant[] }
  | { readonly kind: 'progress'; readonly fraction: number }
  | { readonly kind: 'solved'; readonly svg: string; readonly summary: string; readonly warnings: readonly string[] }
  | { readonly kind: 'file'; readonly name: string; readonly content: string }
  | { readonly kind: 'fault'; readonly reason: string; readonly line?: number; readonly column?: number }
