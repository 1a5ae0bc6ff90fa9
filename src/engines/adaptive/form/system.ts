import { compile, type Kernel } from '../../../compile/compile.js'
import { jacobian } from '../../../compile/jacobian.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { sym } from '../../../expr/tree/arithmetic.js'
import { distinct } from '../../../expr/tree/node-map.js'
import { dependsOn, findAll } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import type { Matrix } from '../../../numeric/matrix.js'
import { timeOf } from '../../../problem/forms/initial-value.js'
import type { Problem } from '../../../problem/problem.js'
import { dataLink } from '../links/data.js'
import { integralLink } from '../links/integral.js'
import type { Nodes } from '../nodes.js'
import { hasInfiniteEntry, type SparseJacobian } from '../solvers/jacobian.js'
import { sparseSolver } from '../solvers/sparse.js'
import type { Group, Link, System } from '../system.js'
import { findBreaks } from './breaks.js'
import type { Signal } from './circuit.js'
import { Clock } from './clock.js'
import { Data } from './data.js'
import { inconsistency, undefinedPart } from './explain.js'
import { Translation } from './translate.js'

/** A causal problem in one variable as a system for the stepper, whose outputs are the problem's unknowns. */
export function systemOf(
  problem: Problem,
  guesses: ReadonlyMap<string, Node> = new Map(),
): { system: System; clock: Clock } {
  const clock = clockOf(problem)
  const translation = new Translation(problem, clock)
  const { circuit, outputs, echoes, hiddenData } = translation
  const signals = circuit.signals.toSorted((a, b) => a.level - b.level)
  const numbers = new Map(signals.map((signal, k) => [signal, k]))
  const numberOf = (signal: Signal): number => numbers.get(signal) ?? -1

  const data = new Data(clock)
  const equations = circuit.equations.map((equation) => data.takeFrom(equation))
  const symbols = signals.map(({ symbol }) => symbol)
  const inputs = [...symbols, ...data.symbols.values()]
  const dataTargets = data.symbols.values().map((_, k) => signals.length + k)
  const evaluateData = data.compile()
  const residual = overNodes(compile(inputs, equations), inputs.length, equations.length)
  const slopes = sparseJacobian(equations, symbols, inputs)
  const groupOf = (signal: Signal): Group => ({
    signals: [numberOf(signal)],
    order: signal.order ?? (signal.origin.kind === 'integral' ? signal.origin.order : 0),
  })
  const guess = new Float64Array(equations.length)
  for (const [name, formula] of guesses) {
    const signal = outputs[problem.unknowns.indexOf(name)]
    if (signal.level === 0) guess[numberOf(signal)] = clock.compileOne(formula)(0)
  }
  const outputSet = new Set(outputs)

  const system: System = {
    unknownCount: equations.length,
    initial: Float64Array.from(inputs, (_, k) => signals[k]?.initial ?? Number.NaN),
    guess,
    outputs: outputs.map((signal, k) => ({ ...groupOf(signal), name: problem.unknowns[k] })),
    watched: signals.filter((signal) => signal.watchedAs && !outputSet.has(signal)).map(groupOf),
    breaks: findBreaks([...circuit.equations, ...hiddenData], echoes, clock),
    epoch: clock.epochOf([...data.symbols.keys(), ...hiddenData]),
    forced: data.symbols.size > 1 || hiddenData.length > 0,
    links: (nodes, accuracy) => [
      dataLink(nodes, dataTargets, evaluateData),
      ...linksOf(signals, numberOf, nodes, accuracy),
    ],
    residual: (_, values, into) => residual(values, into),
    solver: (stage) => sparseSolver(stage, slopes),
    isSteepAt: (values) => hasInfiniteEntry(slopes, values),
    place: (time) => clock.place(time),
    inconsistency: (signal, limit) => inconsistency(translation, signals[signal], limit),
    undefinedPart(values) {
      const time = values[signals.length]
      const named = symbols.map(({ name }, k): [string, number] => [name, values[k]])
      return undefinedPart(
        translation,
        new Map([...named, [clock.symbol.name, time], [clock.name, clock.valueAt(time)]]),
      )
    },
  }
  return { system, clock }
}

/** The operators' common scale, if they have one and no kernel needs the problem's own time. */
function clockOf(problem: Problem): Clock {
  const variable = timeOf(problem)
  const time = sym(variable.name)
  const residuals = problem.equations.map(({ residual }) => residual)
  const operators = findAll(residuals, 'fractional')
  const scales = distinct(operators.map(({ scale, variable: own }) => substitute(scale, [[own, time]])))
  const hasKernels =
    operators.some(({ orderAt }) => orderAt !== 'current') ||
    findAll(residuals, 'integral').some(({ operand, to }) => dependsOn(operand, time.name) && dependsOn(to, time.name))
  return new Clock(variable, scales.length === 1 && !hasKernels ? scales[0] : time)
}

/** Runs a kernel on each row of a matrix. */
function overNodes(kernel: Kernel, inputCount: number, outputCount: number): (from: Matrix, into: Matrix) => void {
  const [input, output] = [new Float64Array(inputCount), new Float64Array(outputCount)]
  return (from, into) => {
    for (let i = 0, read = 0, written = 0; i < from.rows; i++) {
      for (let k = 0; k < inputCount; k++) input[k] = from.data[read++]
      kernel(input, output)
      for (let k = 0; k < outputCount; k++) into.data[written++] = output[k]
    }
  }
}

function sparseJacobian(
  equations: readonly Node[],
  symbols: readonly SymbolNode[],
  inputs: readonly Node[],
): SparseJacobian {
  const entries = jacobian(equations, symbols)
  const formulas = entries.map(({ slope }) => slope)
  return {
    rows: entries.map(({ row }) => row),
    columns: entries.map(({ column }) => column),
    fill: overNodes(compile(inputs, formulas), inputs.length, entries.length),
  }
}

/** The links, by level. Integrals of one level and order are one link, whose work is then products of matrices. */
function linksOf(
  signals: readonly Signal[],
  numberOf: (signal: Signal) => number,
  nodes: Nodes,
  accuracy: number,
): Link[] {
  const makers: (() => Link)[] = []
  const batches = new Map<string, { sources: number[]; targets: number[]; initial: number[] }>()
  for (const [target, { origin, level }] of signals.entries()) {
    if (origin.kind === 'other')
      makers.push(() => origin.make(nodes, { sources: origin.sources.map(numberOf), targets: [target] }, accuracy))
    if (origin.kind !== 'integral') continue
    const key = `${level} ${origin.order}`
    const batch = batches.get(key) ?? { sources: [], targets: [], initial: [] }
    if (!batches.has(key)) makers.push(() => integralLink(nodes, { ...batch, order: origin.order }))
    batches.set(key, batch)
    batch.sources.push(numberOf(origin.source))
    batch.targets.push(target)
    batch.initial.push(origin.constant)
  }
  return makers.map((make) => make())
}
