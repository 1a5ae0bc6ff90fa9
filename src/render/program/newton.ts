/** Newton's method and its linear solver, in the outline language. */

/** `band` is how far an entry may lie from the diagonal. Without it the matrix is full. */
export function matrixStorage(size: string, band?: string): string[] {
  const [width, place] = band ? ['(3 * BAND + 1)', 'j - i + BAND'] : ['SIZE', 'j']
  return [
    `const int SIZE = ${size}`,
    `const int BAND = ${band ?? 'SIZE'}`,
    `const int ENTRIES = SIZE * ${width}`,
    'array J[ENTRIES]',
    'array R[SIZE]',
    '',
    '# The place in J of the entry in row i and column j.',
    'def at(int i, int j) -> int',
    `  return i * ${width} + ${place}`,
  ]
}

export const SOLVERS = {
  lesser: `
def lesser(int a, int b) -> int
  if a < b
    return a
  return b`,

  swap: `
def swap(array values, int i, int j)
  real kept = values[i]
  values[i] = values[j]
  values[j] = kept`,

  eliminate: `
# Replaces R by the solution of J x = R, by elimination with row pivoting. It gives 0 if J is singular.
def eliminate(int size) -> int
  for k in 0 .. size
    int rows = lesser(size, k + BAND + 1)
    int columns = lesser(size, k + 2 * BAND + 1)
    var int pivot = k
    for i in k + 1 .. rows
      if abs(J[at(i, k)]) > abs(J[at(pivot, k)])
        pivot = i
    if J[at(pivot, k)] == 0 or not isfinite(J[at(pivot, k)])
      return 0
    if pivot > k
      swap(R, k, pivot)
      for j in k .. columns
        swap(J, at(k, j), at(pivot, j))
    for i in k + 1 .. rows
      real factor = J[at(i, k)] / J[at(k, k)]
      if factor != 0
        R[i] -= factor * R[k]
        for j in k + 1 .. columns
          J[at(i, j)] -= factor * J[at(k, j)]
  for back in 0 .. size
    int i = size - 1 - back
    for j in i + 1 .. lesser(size, i + 2 * BAND + 1)
      R[i] -= J[at(i, j)] * R[j]
    R[i] /= J[at(i, i)]
  return 1`,

  norm: `
def norm(array values, int size) -> real
  var real total = 0.0
  for i in 0 .. size
    total += abs(values[i])
  return total`,

  newton: `
array x[SIZE]
array correction[SIZE]
array largest[1]

# Moves x back by a part of the correction, and takes the residual R and its Jacobian J there.
def move(system equations, int size, int n, real part) -> real
  for i in 0 .. size
    x[i] -= part * correction[i]
  for i in 0 .. ENTRIES
    J[i] = 0.0
  equations(n)
  return norm(R, size)

# Newton's method for step n, from the guess in x. A correction is halved until it lowers the residual.
def newton(system equations, int size, int n)
  var real residual = move(equations, size, n, 0.0)
  for iteration in 0 .. 100
    real before = residual
    if before == 0
      return
    int regular = eliminate(size)
    for i in 0 .. size
      correction[i] = R[i]
      if not regular
        correction[i] = -0.001 * (1.0 + abs(x[i]))
    residual = move(equations, size, n, 1.0)
    # It ends at full accuracy, or where rounding keeps a small correction from helping.
    real change = norm(correction, size)
    real scale = max(largest[0], norm(x, size))
    if isfinite(residual) and regular
      if change <= 1e-14 * scale or (change <= 1e-7 * scale + 1e-15 and residual > before / 2)
        largest[0] = scale
        return
    var real part = 1.0
    while regular and part > 1e-9 and not (residual < before)
      part /= 2
      residual = move(equations, size, n, -part)
  fail "the Newton iteration failed at the time" t[n]`,
}
