import { type Complex, complex, mul } from '../../../number/complex.js'
import { createComplexLu, factorComplexLu, solveComplexLu } from '../../../numeric/factor/complex-lu.js'
import type { ShiftedSolve } from '../../adaptive/solvers/shifted.js'
import type { Tangent } from '../solve/tangent.js'
import { type Grid, strideOf } from '../space/grid.js'
import type { Gains, Splitting } from './direct.js'
import { addTimes, Faces } from './faces.js'
import { closuresOf, type Family, familiesOf } from './families.js'
import { isNearlyDiagonal, type Modes, reduced, symbolOf, transformed } from './modes.js'
import { type Product, productsOf } from './products.js'

/** A product of an equation's own rows, with its value on each mode. */
interface Term {
  readonly product: Product
  readonly symbol: Float64Array
}

interface Part {
  readonly family: Family
  readonly terms: readonly Term[]
  readonly faces: readonly Faces[]
}

/** The modes of a grid, which all its steppers share. They are made anew ever more rarely. */
const familiesByGrid = new WeakMap<Grid, { families: Family[]; uses: number }>()

/**
 * Fast diagonalization (Lynch, Rice and Thomas 1964): in the eigenfunctions along each axis, a separable operator is a
 * number for each mode. Of any other operator this takes the separable part. Undefined if the conditions do not suit.
 */
export function separableSplitting(tangent: Tangent): Splitting | undefined {
  const { grid } = tangent.evaluator
  const first = productsOf(tangent)
  const firstClosures = closuresOf(grid, first)
  if (!firstClosures) return undefined
  let parts: Part[] = []
  return {
    isExact: firstClosures.length === 1 && isSeparable(first),
    refresh() {
      const products = productsOf(tangent)
      const closures = closuresOf(grid, products) ?? firstClosures
      const kept = familiesByGrid.get(grid) ?? { families: [], uses: 0 }
      const isDue = kept.uses === 0 || (!tangent.isConstant && kept.uses > 1 && Math.log2(kept.uses) % 2 === 0)
      const families = isDue ? familiesOf(grid, products, closures) : kept.families
      familiesByGrid.set(grid, { families, uses: kept.uses + 1 })
      parts = families.map((family) => ({
        family,
        terms: termsOf(grid, products, family),
        faces: family.members.map((j) => new Faces(grid, j, closures[j], products)),
      }))
    },
    factor(gains) {
      const solves = parts.map((part) => familySolve(grid, part, gains))
      return (re, im) => {
        for (const solve of solves) solve(re, im)
      }
    },
  }
}

/** True if each product acts along one axis at most, and those that do have the same memories. */
function isSeparable(products: readonly Product[]): boolean {
  const axisCount = ({ matrices }: Product): number => matrices.filter(Boolean).length
  const areAlike = (list: readonly Product[]): boolean =>
    new Set(list.map(({ memories }) => memories.map(({ id }) => id).join())).size <= 1
  return (
    products.every((product) => product.isExact && axisCount(product) <= 1) &&
    areAlike(products.filter((product) => product.block.axis < 0 && axisCount(product) > 0)) &&
    areAlike(products.filter(({ block }) => block.axis >= 0))
  )
}

function termsOf(grid: Grid, products: readonly Product[], { members, closures, modes }: Family): Term[] {
  const own = products.filter(
    ({ block, unknown }) => block.axis < 0 && members.includes(block.equation) && members.includes(unknown),
  )
  return own.flatMap((product) => {
    const isMixed = product.matrices.filter(Boolean).length > 1
    let symbol: Float64Array = Float64Array.of(product.factor, 0)
    for (const [k, matrix] of product.matrices.entries()) {
      const n = closures[k].inner.length
      const operator = matrix && reduced(matrix, closures[k])
      const along = operator ? symbolOf(operator, modes[k], grid.effort) : new Float64Array(2 * n).fill(1, 0, n)
      // The diagonal of a term such as u_xy tells nothing of it, and could cancel that of the others.
      if (operator && isMixed && !isNearlyDiagonal(operator, modes[k], along)) return []
      symbol = outerProduct(symbol, along)
    }
    return { product, symbol }
  })
}

function outerProduct(a: Float64Array, b: Float64Array): Float64Array {
  const [m, n] = [a.length / 2, b.length / 2]
  const result = new Float64Array(2 * m * n)
  for (let i = 0, at = 0; i < m; i++)
    for (let j = 0; j < n; j++, at++) {
      result[at] = a[i] * b[j] - a[m + i] * b[n + j]
      result[m * n + at] = a[i] * b[n + j] + a[m + i] * b[j]
    }
  return result
}

function familySolve(grid: Grid, { family, terms, faces }: Part, gains: Gains): ShiftedSolve {
  const { members, closures, modes } = family
  const shape = closures.map(({ inner }) => inner.length)
  const gainOf = ({ memories }: Product): Complex =>
    memories.reduce((total, field) => mul(total, gains(field)[gains(field).length >> 1]), complex(1))
  const count = members.length
  const entries = Array.from({ length: count * count }, () => new Float64Array(2 * grid.inner[members[0]].length))
  for (const { product, symbol } of terms)
    addTimes(
      entries[members.indexOf(product.block.equation) * count + members.indexOf(product.unknown)],
      gainOf(product),
      symbol,
    )
  if (count === 1) invertNumbers(entries[0])
  else invertMatrices(entries, count)
  grid.effort.add(entries[0].length * (2 * terms.length + (count > 1 ? 15 : 3) * count ** 3))

  // Each transform writes over the input of the one before.
  let spare: Float64Array | undefined
  const through = (values: Float64Array, way: keyof Modes): Float64Array =>
    modes.reduce((input, own, k) => {
      const result = transformed(own[way], input, strideOf(shape, k), grid.effort, spare)
      spare = input
      return result
    }, values)
  return (re, im) => {
    const spectra = faces.map((own) => through(own.innerSide(re, im, gainOf), 'inverse'))
    for (const [i, own] of faces.entries()) {
      const solved = new Float64Array(spectra[i].length)
      for (const [j, spectrum] of spectra.entries()) addProducts(solved, entries[i * count + j], spectrum)
      own.complete(through(solved, 'vectors'), re, im, gainOf)
    }
  }
}

function addProducts(total: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let m = 0, n = total.length / 2; m < n; m++) {
    total[m] += a[m] * b[m] - a[n + m] * b[n + m]
    total[n + m] += a[m] * b[n + m] + a[n + m] * b[m]
  }
}

/** A singular mode, such as the constant under Neumann conditions alone, is left as it is. */
function invertNumbers(values: Float64Array): void {
  for (let m = 0, n = values.length / 2; m < n; m++) {
    const size = Math.abs(values[m]) + Math.abs(values[n + m])
    const x = size > 0 ? values[m] / size : 1
    const y = size > 0 ? values[n + m] / size : 0
    const factor = 1 / ((x * x + y * y) * (size || 1))
    values[m] = x * factor
    values[n + m] = -y * factor
  }
}

/** The same for the small matrix that couples the members on each mode. */
function invertMatrices(entries: readonly Float64Array[], count: number): void {
  const lu = createComplexLu(count)
  const [x, y] = [new Float64Array(count), new Float64Array(count)]
  for (let m = 0, n = entries[0].length / 2; m < n; m++) {
    for (let at = 0; at < entries.length; at++) {
      lu.re[at] = entries[at][m]
      lu.im[at] = entries[at][n + m]
    }
    const isRegular = factorComplexLu(lu)
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < count; i++) x[i] = y[i] = 0
      x[j] = 1
      if (isRegular) solveComplexLu(lu, x, y)
      for (let i = 0; i < count; i++) {
        entries[i * count + j][m] = x[i]
        entries[i * count + j][n + m] = y[i]
      }
    }
  }
}
