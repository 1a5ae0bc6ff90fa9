import { inverseOf, luOf } from '../../numeric/factor/lu.js'
import { createMatrix, identity, type Matrix } from '../../numeric/matrix.js'
import { multiply } from '../../numeric/product.js'
import type { Batch } from './batch.js'
import { layersOf, type Network } from './network.js'

/** Tuned: these shares of the mean diagonal are added to the two factors. */
const DAMPING = { inputs: 0.03, outputs: 0.2 }

/**
 * A preconditioner for L-BFGS (Martens and Grosse 2015). The Hessian of one layer is taken as the Kronecker product of
 * the Gram matrices of its inputs and of its adjoints. With few inputs the units of a layer are nearly dependent,
 * and that is most of what makes the loss ill-conditioned.
 */
export class LayerCurvature {
  /** For each layer: the inverses of the two factors, and room for the product with the first. */
  private readonly layers: { inputs: Matrix; outputs: Matrix; half: Matrix }[] = []

  constructor(
    private readonly network: Network,
    private readonly batches: readonly Batch[],
  ) {}

  /** Takes the factors from the last evaluation of the loss. */
  update(): void {
    const { batches, layers } = this
    for (const k of batches[0].entering.keys()) {
      const inputs = dampedInverse(
        batches.map(({ entering }) => entering[k]),
        DAMPING.inputs,
      )
      const outputs = dampedInverse(
        batches.map(({ leaving }) => leaving[k]),
        DAMPING.outputs,
      )
      layers[k] = { inputs, outputs, half: createMatrix(inputs.rows, outputs.rows) }
    }
  }

  /** A layer's weights and biases are one matrix W, which becomes inputs^-1 W outputs^-1. */
  divide(vector: Float64Array): void {
    for (const [k, layer] of layersOf(this.network, vector).entries()) {
      const { inputs, outputs, half } = this.layers[k]
      multiply(multiply(inputs, layer, { into: half }), outputs, { into: layer })
    }
  }
}

/** The inverse of the Gram matrix of all the blocks' columns. */
function dampedInverse(blocks: readonly Matrix[], damping: number): Matrix {
  const size = blocks[0].rows
  const gram = createMatrix(size, size)
  for (const block of blocks) multiply(block, block, { transposeB: true, into: gram, accumulate: true })
  let trace = 0
  for (let k = 0; k < size; k++) trace += gram.data[k * (size + 1)]
  for (let k = 0; k < size; k++) gram.data[k * (size + 1)] += (damping * trace) / size
  const factors = luOf(gram)
  return factors ? inverseOf(factors) : identity(size)
}
