/** The nodes t_n = from + n h, for n = 0 ... steps. */
export interface TimeGrid {
  readonly from: number
  readonly to: number
  readonly steps: number
  readonly h: number
}

export function timeGrid(from: number, to: number, steps: number): TimeGrid {
  return { from, to, steps, h: (to - from) / steps }
}

/** The last node is `to` itself, since a function such as sqrt(1 - t) has no value one rounding beyond it. */
export function timeAt({ from, to, steps, h }: TimeGrid, node: number): number {
  return node === steps ? to : from + node * h
}
