/** Lines and outlines in the unit square, which is the frame of a plot. */
import type { Pair } from './figure.js'

/** The stretches between gaps. */
export function stretchesOf(points: readonly Pair[]): Pair[][] {
  const stretches: Pair[][] = [[]]
  for (const point of points) {
    if (point.every(Number.isFinite)) stretches[stretches.length - 1].push(point)
    else stretches.push([])
  }
  return stretches.filter((stretch) => stretch.length > 0)
}

const SLACK = 1e-9

/** For each side of the square, how far inside it a point lies. */
const SIDES: readonly ((point: Pair) => number)[] = [([x]) => x, ([x]) => 1 - x, ([, y]) => y, ([, y]) => 1 - y]

/** What lies in the square, a side at a time (Sutherland and Hodgman 1974). A line is broken where it leaves. */
export function clipped(path: readonly Pair[], isClosed: boolean): Pair[][] {
  let paths = [[...path]]
  for (const depth of SIDES) {
    paths = paths.flatMap((points) => {
      const kept: Pair[][] = [[]]
      for (const [k, point] of points.entries()) {
        const before = k > 0 || isClosed ? (points.at(k - 1) ?? point) : point
        const [was, is] = [before, point].map((each) => depth(each) >= -SLACK)
        if (is && !was && !isClosed) kept.push([])
        if (is !== was)
          kept[kept.length - 1].push(between(before, point, depth(before) / (depth(before) - depth(point))))
        if (is) kept[kept.length - 1].push(point)
      }
      return kept.filter((part) => part.length > 0)
    })
  }
  return paths
}

const between = ([x, y]: Pair, [u, v]: Pair, share: number): Pair => [x + share * (u - x), y + share * (v - y)]

/** About a sixth of a pixel. */
const UNSEEN = 4e-4

/** Without the points that make no visible difference (Douglas and Peucker 1973). */
export function thinned(points: readonly Pair[]): Pair[] {
  const kept = new Set([0, points.length - 1])
  const open: Pair[] = [[0, points.length - 1]]
  for (const [first, last] of open) {
    let [farthest, most] = [0, UNSEEN]
    for (let k = first + 1; k < last; k++) {
      const distance = distanceToChord(points[k], points[first], points[last])
      if (distance > most) [farthest, most] = [k, distance]
    }
    if (farthest === 0) continue
    kept.add(farthest)
    open.push([first, farthest], [farthest, last])
  }
  return points.filter((_, k) => kept.has(k))
}

function distanceToChord([x, y]: Pair, start: Pair, end: Pair): number {
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]]
  const share = ((x - start[0]) * dx + (y - start[1]) * dy) / (dx * dx + dy * dy) || 0
  const [u, v] = between(start, end, Math.min(1, Math.max(0, share)))
  return Math.hypot(x - u, y - v)
}
