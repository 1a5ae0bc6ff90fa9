/** sin(πx), exactly zero at whole numbers and accurate near them. */
export function sinPi(x: number): number {
  const whole = Math.round(x)
  const sine = Math.sin(Math.PI * (x - whole))
  return whole % 2 === 0 ? sine : 0 - sine
}

/** cos(πx), exactly zero halfway between whole numbers and accurate near there. */
export function cosPi(x: number): number {
  const whole = Math.round(x)
  const cosine = Math.sin(Math.PI * (0.5 - Math.abs(x - whole)))
  return whole % 2 === 0 ? cosine : 0 - cosine
}
