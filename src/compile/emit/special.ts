import { MITTAG_LEFFLER } from './mittag-leffler.js'

/** Functions that some standard library lacks, in the outline language. Each may call those before it. */
export const SPECIAL_FUNCTIONS: Readonly<Record<string, string>> = {
  erf: `
# A series whose terms all have one sign.
def erf(real x) -> real
  if abs(x) > 6.0
    return x / abs(x)
  var real term = x
  var real total = 0.0
  for k in 1 .. 150
    total += term
    term *= 2.0 * x * x / (2 * k + 1)
  return 1.1283791670955126 * exp(-x * x) * total`,

  erfc: `
# Laplace's continued fraction, where 1 - erf(x) would cancel.
def erfc(real x) -> real
  if x < 1.5
    return 1.0 - erf(x)
  var real tail = x
  for k in 0 .. 200
    tail = x + (200 - k) / (2.0 * tail)
  return exp(-x * x) / (1.772453850905516 * tail)`,

  gamma: `
# Stirling's series, after the argument is moved up to 20.
def gamma(real argument) -> real
  var real x = argument
  var real product = 1.0
  while x < 20.0 and isfinite(product)
    product *= x
    x += 1.0
  real r = 1.0 / (x * x)
  real series = (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r / 1188)))) / x
  real root = pow(x, x / 2 - 0.25)
  return 2.5066282746310002 * root * exp(-x) * root * exp(series) / product`,

  beta: `
def beta(real x, real y) -> real
  return gamma(x) / gamma(x + y) * gamma(y)`,

  sign: `
def sign(real x) -> real
  return 1.0 * (x > 0) - 1.0 * (x < 0)`,

  ml: MITTAG_LEFFLER,
}
