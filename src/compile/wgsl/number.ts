/** A number on a GPU is the sum of two f32, the second below half a unit in the last place of the first. */

export type Precision = 'single' | 'double'

/** The bits by which a shader tells that it could not compute a value. */
export const FAULTS = { overflow: 1, underflow: 2, angle: 4 } as const

/** A value that is smaller, but not 0, is held at this size. So it stays known as one that has lost its digits. */
export const FLOOR = 2 ** -125
/** Below this the low word is subnormal, and a device may drop it. */
export const TINY = 2 ** -102
/** A factor that would lift a tiny value's error to where it may count. */
export const MAGNIFYING = 2 ** 60
/** Beyond this, the rounding of an angle alone takes half the digits of its sine. */
export const LARGEST_ANGLE = 2 ** 22

export const highWord = (x: number): number => (x !== 0 && Math.abs(x) < FLOOR ? Math.sign(x) * FLOOR : Math.fround(x))

export const lowWord = (x: number): number =>
  Number.isFinite(x) && Math.abs(x) >= FLOOR ? Math.fround(x - Math.fround(x)) : 0

/** A finite f32 in WGSL. */
export const float = (x: number): string => `${Math.fround(x).toExponential(9)}f`

/** A finite double in WGSL. */
export const pair = (x: number): string => `vec2f(${float(x)}, ${float(lowWord(x))})`
