import type { Answer, Order } from './messages.js'

/** A busy worker gets this long to finish what is already out of date. Then it is replaced. */
const PATIENCE_MILLISECONDS = 1500

/** The page's side of the worker. Only the newest order waits: one that it overtakes is dropped. */
export class Solver {
  private worker = this.start()
  private current?: Order
  private waiting?: Order
  private timer?: number

  /** `isNewest` is false for an answer to an order that has been overtaken. */
  constructor(private readonly onAnswer: (answer: Answer, order: Order, isNewest: boolean) => void) {}

  send(order: Order): void {
    this.waiting = order
    if (!this.current) this.next()
    else this.timer ??= window.setTimeout(() => this.replaceWorker(), PATIENCE_MILLISECONDS)
  }

  private start(): Worker {
    const worker = new Worker('worker.js', { type: 'module' })
    worker.onmessage = ({ data }: MessageEvent<Answer>) => this.receive(data)
    worker.onerror = ({ message }) =>
      this.receive({ kind: 'fault', reason: message ?? 'the solver did not load; reload the page' })
    return worker
  }

  private receive(answer: Answer): void {
    if (this.current) this.onAnswer(answer, this.current, !this.waiting)
    if (answer.kind !== 'read' && answer.kind !== 'progress') this.next()
  }

  private next(): void {
    window.clearTimeout(this.timer)
    ;[this.current, this.waiting, this.timer] = [this.waiting, undefined, undefined]
    if (this.current) this.worker.postMessage(this.current)
  }

  private replaceWorker(): void {
    this.worker.terminate()
    this.worker = this.start()
    this.next()
  }
}
