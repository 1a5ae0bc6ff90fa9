import { whole } from '../options.js'

/** The option of the methods whose polynomials may be graded towards the start. */
export const rootGrading = whole('q, for a polynomial in the q-th root of the distance from the start', 1, { most: 20 })
