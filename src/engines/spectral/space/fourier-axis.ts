import type { Node } from '../../../expr/node.js'
import { isAtGeneralPoint } from '../../../expr/tree/operators.js'
import { dependsOn, freeSymbols } from '../../../expr/tree/search.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { type Complex, complex, mul, pow, scale } from '../../../number/complex.js'
import { type Matrix, matrixOf, multiplyTransposedVector } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { fourierBasis } from '../../collocate/bases/fourier.js'
import type { Axis } from './axis.js'
import type { Layout } from './layout.js'
import { type Place, rowsOf } from './rows.js'

/** Trigonometric polynomials on an odd number of evenly spaced points. */
export function fourierAxis(name: string, layout: Layout): Axis {
  const [{ from, to, size }] = layout.cells
  const wave = (2 * Math.PI) / (to - from)
  const points = Float64Array.from({ length: size }, (_, i) => from + ((to - from) * i) / size)
  // Its rows are the coefficients of 1, cos, sin, cos 2, sin 2, ...
  const spectrum = matrixOf(size, size, (j, i) => {
    const angle = (2 * Math.PI * ((Math.ceil(j / 2) * i) % size)) / size
    return (j === 0 ? 1 : 2 * (j % 2 === 0 ? Math.sin(angle) : Math.cos(angle))) / size
  })

  const circulant = (multiplier: (k: number) => Complex): Matrix => {
    const coefficients = Float64Array.from({ length: size }, (_, j) => {
      const { re, im } = multiplier(wave * Math.ceil(j / 2))
      return j > 0 && j % 2 === 0 ? -im : re
    })
    const column = multiplyTransposedVector(spectrum, coefficients)
    return matrixOf(size, size, (i, j) => column[(i - j + size) % size])
  }

  return {
    layout,
    points,
    samples: points,
    starts: [0, size],
    endSlot: () => -1,
    jointSlots: () => [],
    matrixOf({ action, isJump }) {
      const multiplier = multiplierOf(action)
      if (multiplier && !isJump) return circulant(multiplier)
      const basis = fourierBasis(from, to, (size - 1) / 2)
      const mesh = Array.from({ length: 5 + (size >> 5) }, (_, k) => from + ((to - from) * k) / (4 + (size >> 5)))
      const places = Array.from(points, (x): Place => ({ x, side: 0 }))
      const count = isJump ? 0 : dependsOn(action, name) ? size : 1
      return multiply(rowsOf(action, name, basis, mesh, places.slice(0, count)), spectrum)
    },
    weightsAt(x) {
      const weights = points.map((point) => {
        const turns = (x - point) / (to - from)
        const angle = Math.PI * (turns - Math.round(turns))
        return angle === 0 ? 1 : Math.sin(size * angle) / (size * Math.sin(angle))
      })
      return { first: 0, weights }
    },
    spectrumOf: () => spectrum,
  }
}

/** What an operator multiplies exp(i k x) by, if it commutes with shifts. */
function multiplierOf(action: Node): ((k: number) => Complex) | undefined {
  const derived = (k: number, order: number): Complex => (order === 0 ? complex(1) : pow(complex(0, k), complex(order)))
  if (action.kind === 'unknown') return isAtGeneralPoint(action) ? (k) => derived(k, action.orders[0]) : undefined
  const inner = (action.kind === 'derivative' || action.kind === 'fractional') && multiplierOf(action.operand)
  if (!inner) return undefined
  if (action.kind === 'derivative') return (k) => mul(derived(k, action.order), inner(k))
  if (action.name !== 'riesz' || freeSymbols(action.order).size > 0) return undefined
  const order = evaluate(action.order)
  return (k) => scale(inner(k), -(k ** order))
}
