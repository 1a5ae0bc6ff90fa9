export const availableWorkers = () => 0

export function startWorker() {
  throw new Error('workers need Node')
}
