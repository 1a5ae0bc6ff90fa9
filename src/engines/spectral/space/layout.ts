/** How one axis is divided and resolved. */
export interface Layout {
  /** `fourier` has one cell, and an odd size. A `ring` of cells joins its last to its first. */
  readonly kind: 'fourier' | 'ring' | 'cells'
  readonly cells: readonly Cell[]
  /** The points at which the solution may be singular: the ends of a finite interval, and where the data switch. */
  readonly anchors: readonly number[]
  /** Where the data do not settle towards infinity: the only part in which the solution is measured. */
  readonly window?: readonly [number, number]
  /** True if the cells only sample polynomials that hold on the whole line, and take no conditions. */
  readonly isOpen?: boolean
}

export interface Cell {
  readonly from: number
  readonly to: number
  /** The number of its points, which is the degree plus 1. */
  readonly size: number
  /** The side, -1 or 1, at which it was found singular. */
  readonly singularSide?: number
}

export const sizeOfLayout = ({ cells }: Layout): number => cells.reduce((total, { size }) => total + size, 0)

export const pointCount = (layouts: readonly Layout[]): number =>
  layouts.reduce((product, layout) => product * sizeOfLayout(layout), 1)

export const meshOf = ({ cells }: Layout): number[] => [cells[0].from, ...cells.map(({ to }) => to)]
