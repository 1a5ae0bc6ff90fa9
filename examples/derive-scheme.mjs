// Derives the third-order Gear scheme for an equation whose order is left as a symbol, and prints it as LaTeX.
// Usage: node examples/derive-scheme.mjs
import { scheme } from 'leffler'

const derived = scheme('D^alpha y = 1 - y^2; y(0) = 0', { method: 'gear', order: 3 })

console.log(`% Order ${derived.order}, with the error constant ${derived.errorConstant}.`)
console.log(derived.toLatex())
