/**
 * ml(a, b, c, z) for a real z, in the outline language: short enough to stand in a program, and right to about 12 digits
 * of the function's size near z. Where the series would cancel, it inverts the Laplace transform on a parabola
 * (Weideman and Trefethen 2007). For a above 1 the transform has poles off the real axis, and c must be 1.
 */
export const MITTAG_LEFFLER = `
# z^k/gamma(x). For a large x it takes Stirling's series, since each part alone would overflow.
def ml_term(real z, int k, real x) -> real
  if x <= 0 and x == floor(x)
    return 0.0
  if x < 100 or k == 0
    return pow(z, k) / gamma(x)
  real stirling = (x - 0.5) * log(x) - x + 0.9189385332046728 + (1.0 - 1.0 / (30 * x * x)) / (12 * x)
  return pow(z * exp(-stirling / k), k)

def ml_series(real a, real b, real c, real z) -> real
  var real total = 0.0
  var real rising = 1.0
  for k in 0 .. 1000000
    real term = rising * ml_term(z, k, a * k + b)
    total += term
    if not isfinite(total) or (a * k + b > 2 and abs(term) <= 1e-18 * abs(total))
      return total
    rising *= (c + k) / (k + 1)
  return total

# What the sum of ml_parabola misses of the two poles with the given radius and the angles +-phi.
def ml_poles(real a, real b, real radius, real phi, real mu, real spacing) -> real
  real size = 2 / a * pow(radius, 1 - b) * exp(radius * cos(phi))
  real phase = (1 - b) * phi + radius * sin(phi)
  real along = 6.283185307179586 / spacing * sqrt(radius / mu) * sin(phi / 2)
  real inside = exp(min(300.0, 6.283185307179586 / spacing * (1 - sqrt(radius / mu) * cos(phi / 2))))
  return size * (cos(phase) + inside * cos(phase + along)) / (1 + inside * (2 * cos(along) + inside))

# For z < 0: the integral of exp(s) s^(a c - b)/(s^a - z)^c along s = mu (1 + i u)^2, by the midpoint rule in u.
def ml_parabola(real a, real b, real c, real z) -> real
  real mu = max(2.0, b)
  var real spacing = 0.14 / sqrt(mu)
  if a > 1
    # As z varies a pole crosses the parabola here, which is put midway between two nodes.
    real crossing = tan(1.5707963267948966 / a)
    spacing = crossing / (1 + floor(crossing / spacing))
  var real total = 0.0
  var real u = spacing / 2
  while mu * (u * u - 1) < 50
    real radius = mu * (1 + u * u)
    real angle = 2 * atan(u)
    real re = pow(radius, a) * cos(a * angle) - z
    real im = pow(radius, a) * sin(a * angle)
    real size = exp(mu * (1 - u * u) + (a * c - b + 0.5) * log(radius) - c * log(hypot(re, im)))
    total += size * cos(2 * mu * u + (a * c - b + 0.5) * angle - c * atan2(im, re))
    u += spacing
  total *= 2 * sqrt(mu) * spacing / 3.141592653589793
  var real odd = 1.0
  while odd < a
    total += ml_poles(a, b, pow(-z, 1 / a), 3.141592653589793 * odd / a, mu, spacing)
    odd += 2
  return total

# The Mittag-Leffler function of three parameters.
def ml(real a, real b, real c, real z) -> real
  if z < -pow(max(1.0, b), a)
    return ml_parabola(a, b, c, z)
  return ml_series(a, b, c, z)`
