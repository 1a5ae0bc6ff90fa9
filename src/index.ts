export type { Convergence } from './analysis/converge.js'
export type { SweepRow } from './analysis/sweep/point.js'
export type { TabulateAxis, TabulateOptions } from './api/arguments/axes.js'
export type { ReportSection } from './api/arguments/sections.js'
export { type CheckResult, check } from './api/check.js'
export { type ConvergeOptions, converge } from './api/converge.js'
export { type Expr, type ExprLike, type ExprOptions, type ExprSeriesOptions, expr } from './api/expr.js'
export { type MethodInfo, methods } from './api/methods.js'
export { type MittagLefflerOptions, mittagLeffler } from './api/mittag-leffler.js'
export { type OperationalMatrix, type OperationalMatrixOptions, operationalMatrix } from './api/operational-matrix.js'
export { type Problem, type ProblemLike, type ProblemOptions, problem } from './api/problem.js'
export { type ReportOptions, report } from './api/report.js'
export { type ReproducingKernel, type ReproducingKernelOptions, reproducingKernel } from './api/reproducing-kernel.js'
export { type Scheme, type SchemeOptions, scheme } from './api/scheme.js'
export {
  type AdomianPolynomialsOptions,
  adomianPolynomials,
  type Series,
  type SeriesOptions,
  series,
} from './api/series.js'
export type { Point, Solution } from './api/solution.js'
export { type SolveOptions, solve } from './api/solve.js'
export { type Sweep, type SweepOptions, sweep } from './api/sweep.js'
export { type Transmission, type TransmissionOptions, transmission } from './api/transmission.js'
export { type WeightRule, type Weights, type WeightsOptions, weights } from './api/weights.js'
export { type ErrorCode, LefflerError } from './error.js'
export type { Complex } from './number/complex.js'
