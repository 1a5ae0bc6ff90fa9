/** The order of convergence: the least-squares slope of -log(error) against log(size). */
export function fittedOrder(sizes, errors) {
  const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length
  const xs = sizes.map(Math.log)
  const ys = errors.map((error) => -Math.log(error))
  const centred = xs.map((x) => x - mean(xs))
  return mean(centred.map((x, k) => x * ys[k])) / mean(centred.map((x) => x * x))
}
