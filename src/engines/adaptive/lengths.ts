/** Step lengths and the memory's rates both lie on the ladder 2^(k/3), so their products take few values. */
export const RUNGS_PER_OCTAVE = 3

const WITHIN_OCTAVE = [1, 2 ** (1 / 3), 2 ** (2 / 3)]

/** 2^(rung/3), such that doubling it gives exactly the value three rungs up. */
export function rungValue(rung: number): number {
  const octave = Math.floor(rung / RUNGS_PER_OCTAVE)
  return 2 ** octave * WITHIN_OCTAVE[rung - RUNGS_PER_OCTAVE * octave]
}

export const nearestRung = (value: number): number => Math.round(RUNGS_PER_OCTAVE * Math.log2(value))

/** A few units in the last place of a time: the distance below which two times cannot be told apart. */
export const grain = (time: number): number => 4 * Number.EPSILON * time
