import type { Node } from '../node.js'
import { evaluate } from '../values/evaluate.js'

export type Values = ReadonlyMap<string, number>

interface Question {
  readonly ask: (values: Values) => unknown
  readonly answer: string
}

/**
 * The numbers on which a symbolic rewriting depends, such as the order of two kinks. It keeps its questions,
 * so that the same rewriting can serve other values that answer them alike.
 */
export class Probe {
  constructor(
    private readonly values: Values,
    private readonly extend: (values: Values) => Values = (given) => given,
    private readonly log: { questions: Question[]; isExact: boolean } = { questions: [], isExact: true },
  ) {}

  ask<T>(question: (values: Values) => T): T {
    const ask = (values: Values): T => question(this.extend(values))
    const answer = ask(this.values)
    this.log.questions.push({ ask, answer: String(answer) })
    return answer
  }

  sign(node: Node): number {
    return this.ask((values) => Math.sign(evaluate(node, values)))
  }

  /** The same, with a value for one more name. */
  with(name: string, node: Node): Probe {
    const extend = (given: Values): Values => {
      const values = this.extend(given)
      return new Map(values).set(name, evaluate(node, values))
    }
    return new Probe(this.values, extend, this.log)
  }

  /** Notes that a rounded number has gone into the result. */
  round(): void {
    this.log.isExact = false
  }

  get isExact(): boolean {
    return this.log.isExact
  }

  agreesAt(values: Values): boolean {
    return this.log.questions.every(({ ask, answer }) => String(ask(values)) === answer)
  }
}
