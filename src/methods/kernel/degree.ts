import { badValue, type Option, whole } from '../options.js'

const MOST_DEGREE = 31

/** The kernel of W^r is a spline of degree 2 r - 1. */
export function kernelDegree(help: string, fallback: number, least: number): Option<number> {
  const option = whole(help, fallback, { least, most: MOST_DEGREE })
  return {
    ...option,
    read(value, name) {
      const degree = option.read(value, name)
      if (degree % 2 === 0) throw badValue(name, value, 'odd, as the degree of a kernel is')
      return degree
    },
  }
}

export const smoothnessOf = (degree: number): number => (degree + 1) / 2
