export { type SweepJob, solvePoint } from '../analysis/sweep/point.js'
