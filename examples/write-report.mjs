// A report for a paper: the problem, its series, the scheme with exact weights, the solution and its convergence.
// Usage: node examples/write-report.mjs > creep.tex && pdflatex creep.tex
import { report } from 'leffler'

const CREEP = `
  # Creep of a fractional Kelvin-Voigt solid with a stiffening spring
  D^alpha epsilon + epsilon + epsilon^3 = 1
  epsilon(0) = 0
  t in [0, 5]
  alpha = 2/3`

console.log(await report(CREEP, { format: 'latex', method: 'gear', order: 2, steps: 512 }))
