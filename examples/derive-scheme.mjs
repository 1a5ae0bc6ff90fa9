// Derives the third-order Gear scheme for an equation: as LaTeX with the order left as a symbol, or as a program.
// Usage: node examples/derive-scheme.mjs [latex|c|python|js]
import { scheme } from 'leffler'

const RICCATI = 'D^alpha y = 1 - y^2; y(0) = 0; t in [0, 10]'
const [language = 'latex'] = process.argv.slice(2)

if (language === 'latex') {
  const derived = scheme(RICCATI, { method: 'gear', order: 3 })
  console.log(`% Order ${derived.order}, with the error constant ${derived.errorConstant}.`)
  console.log(derived.toLatex())
} else {
  console.log(scheme(RICCATI, { method: 'gear', order: 3, set: { alpha: '3/4' } }).emit(language))
}
