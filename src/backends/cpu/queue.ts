import type { Field } from '../backend.js'
import type { Stage, Task } from './stage.js'

/** What a task touches. */
export interface Footprint {
  readonly plane: number
  readonly writes: readonly Field[]
  /** The fields that it reads in a plane other than the one that it writes. */
  readonly readsAcross: readonly Field[]
}

/** Gathers tasks into stages, each as long as it can be. */
export class Queue {
  private stages: Stage[] = []
  private readonly written = new Set<Field>()
  private readonly readAcross = new Set<Field>()

  add(task: Task, { plane, writes, readsAcross }: Footprint): void {
    const { written, readAcross } = this
    let stage = this.stages.at(-1)
    const clashes = writes.some((field) => readAcross.has(field)) || readsAcross.some((field) => written.has(field))
    if (stage?.plane !== plane || clashes) {
      stage = { tasks: [], from: task.from, to: task.to, plane }
      this.stages.push(stage)
      written.clear()
      readAcross.clear()
    }
    stage.tasks.push(task)
    stage.from = Math.min(stage.from, task.from)
    stage.to = Math.max(stage.to, task.to)
    for (const field of writes) written.add(field)
    for (const field of readsAcross) readAcross.add(field)
  }

  take(): Stage[] {
    const { stages } = this
    this.stages = []
    return stages
  }
}
