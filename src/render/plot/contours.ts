import type { Field, Pair } from './figure.js'

/**
 * The outline of the set where a field is at least `level`, by marching squares: closed rings with the set on their
 * left, so that holes run the other way round. A border of low values around the grid closes the rings at its edge.
 */
export function ringsAbove({ xs, ys, values }: Field, level: number): Pair[][] {
  const stride = ys.length + 2
  const indicesOf = (node: number): Pair => [Math.floor(node / stride) - 1, (node % stride) - 1]
  const heightAt = (node: number): number => {
    const [i, j] = indicesOf(node)
    return i in xs && j in ys ? values[i * ys.length + j] : Number.NaN
  }
  const nodeCount = (xs.length + 2) * stride
  const isInside = Array.from({ length: nodeCount }, (_, node) => heightAt(node) >= level)

  // A crossing is named by the two nodes of its side, the inner one first.
  const crossing = (inner: number, outer: number): number => inner * nodeCount + outer
  const next = new Map<number, number>()
  for (let node = 0; node < nodeCount - stride - 1; node++) {
    const corners = [node, node + stride, node + stride + 1, node + 1]
    const at = (k: number): number => corners[k % 4]
    for (let k = 0; k < 4; k++) {
      if (!isInside[at(k)] || isInside[at(k + 1)]) continue
      let entry = k + 1
      while (!isInside[at(entry + 1)]) entry++
      next.set(crossing(at(k), at(k + 1)), crossing(at(entry + 1), at(entry)))
    }
  }

  const placeOf = (key: number): Pair => {
    const [inner, outer] = [Math.floor(key / nodeCount), key % nodeCount]
    const [[i, j], [k, l]] = [inner, outer].map(indicesOf)
    const share = (heightAt(inner) - level) / (heightAt(inner) - heightAt(outer))
    return share > 0 ? [xs[i] + share * (xs[k] - xs[i]), ys[j] + share * (ys[l] - ys[j])] : [xs[i], ys[j]]
  }
  const rings: Pair[][] = []
  for (const start of next.keys()) {
    const ring = [placeOf(start)]
    for (let key = start, after = next.get(key); after !== undefined; key = after, after = next.get(key)) {
      next.delete(key)
      ring.push(placeOf(after))
    }
    rings.push(ring)
  }
  return rings
}
