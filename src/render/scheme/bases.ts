/** The functions of each family of bases, as formulas. */
import type { Basis, BasisFamily } from '../../engines/collocate/basis.js'
import type { KernelSpace } from '../../engines/collocate/kernel/sobolev-kernel.js'
import type { Node } from '../../expr/node.js'
import { div, mul, num, ONE, sub, sym, TWO } from '../../expr/tree/arithmetic.js'
import type { Formula } from '../formula.js'
import { type Bindings, exactNumber, listed, type Notation } from './notation.js'
import { type Block, formulas, type Line } from './page.js'

/** In its templates B is the basis, and `unit` maps its interval to [-1, 1]. */
interface Definition {
  readonly lines: readonly string[]
  readonly sentence?: string
  readonly bindings?: Bindings
}

const LEGENDRE = '$P(k)$ is the Legendre polynomial of degree $k$.'
const ORTHONORMAL = 'of(Q(k),x) = sqrt((2*k+1)/width)*of(P(k),unit)'

/** Numbers in a formula: exact where they are simple, and else a letter with a line that gives its value. */
class Numbers {
  readonly lines: Line[] = []
  private readonly notation: Notation

  constructor(notation: Notation) {
    this.notation = notation
  }

  of(value: number, letter: string): Node {
    const { notation } = this
    const exact = exactNumber(value)
    if (!exact) this.lines.push(notation.line(`${letter} = value`, { value: notation.number(value) }))
    return exact ?? notation.symbol(notation.letter(letter))
  }
}

function definitionOf(family: BasisFamily, { size }: Basis, numbers: Numbers, notation: Notation): Definition {
  switch (family.name) {
    case 'legendre':
    case 'block-pulse': {
      const cells = family.mesh.length - 1
      if (cells === 1) return { lines: ['of(B(k),x) = of(P(k),unit)'] }
      const integrals = family.name === 'block-pulse' ? ' Their fractional integrals pass through block pulses.' : ''
      return {
        lines: ['of(B(count*m+k),x) = of(P(k),2*(x-X(m))/(X(m+1)-X(m))-1); 0 <= k < count; 0 <= m < cells'],
        sentence: `Each function lives on one of the cells with the edges $X(m) = edges$.${integrals}`,
        bindings: { count: num(size / cells), cells: num(cells), edges: someOf(family.mesh, notation) },
      }
    }
    case 'hat':
      return { lines: ['of(B(k),x) = max(0,1-abs(cells*(x-start)/width-k))'], bindings: { cells: num(size - 1) } }
    case 'graded':
      return {
        lines: ['of(B(k),x) = of(P(k),2*((x-start)/width)^root-1)'],
        bindings: { root: notation.exponent(numbers.of(1 / family.grading, 'rho')) },
      }
    case 'exponential':
      return {
        lines: ['of(B(k),x) = of(P(k),1-2*exp(-(x-start)/length))'],
        bindings: { length: numbers.of(family.length, 'L') },
      }
    case 'integrated':
      return {
        lines: [ORTHONORMAL, 'of(B(k),x) = fracint(of(Q(k),x),x,times)'],
        sentence: 'The integral is taken from $x = start$.',
        bindings: { times: num(family.times) },
      }
    case 'vanishing':
      return { lines: [ORTHONORMAL, 'diff(of(B(k),x),x,2) = of(Q(k),x); of(B(k),start) = of(B(k),end) = 0'] }
    case 'spline':
      return {
        lines: [],
        sentence: `$B(k)$ are the B-splines of degree ${family.degree} on ${family.cells} equal cells of each piece, piece after piece. The pieces have the ends $edges$.`,
        bindings: { edges: someOf(family.cuts, notation) },
      }
    case 'jacobi': {
      const [left, right] = family.exponents.map((exponent) => notation.number(exponent))
      return {
        lines: ['of(B(k),x) = (1+z)^mu*(1-z)^nu*of(Q(k),z); z = unit', 'mu = left; nu = right'],
        sentence: '$Q(k)$ is the Jacobi polynomial of degree $k$ for the weight $(1+z)^mu*(1-z)^nu$.',
        bindings: { left, right },
      }
    }
  }
}

/** One basis along each variable, under the given letters. */
export function basisBlocks(
  bases: readonly Basis[],
  letters: readonly Formula[],
  variables: readonly string[],
  notation: Notation,
): Block[] {
  const definitions = bases.flatMap((basis, k) => {
    if (!basis.family) return []
    const numbers = new Numbers(notation)
    const { lines, sentence, bindings: own } = definitionOf(basis.family, basis, numbers, notation)
    const [x, start] = [sym(variables[k]), numbers.of(basis.from, 'a')]
    const end = Number.isFinite(basis.to) ? numbers.of(basis.to, 'b') : x
    const unit = Number.isFinite(basis.to) ? sub(div(mul(TWO, sub(x, start)), sub(end, start)), ONE) : x
    const bindings = { B: letters[k], x, start, end, width: sub(end, start), unit, ...own }
    const shown = [...lines.map((line) => notation.line(line, bindings)), ...numbers.lines]
    const blocks = [
      ...(shown.length > 0 ? [formulas(...shown)] : []),
      ...(sentence ? [notation.prose(sentence, bindings)] : []),
    ]
    return { blocks, holdsLegendre: lines.some((line) => line.includes('P(k)')) }
  })
  const legendre = definitions.some(({ holdsLegendre }) => holdsLegendre) ? [notation.prose(LEGENDRE)] : []
  return [...definitions.flatMap(({ blocks }) => blocks), ...legendre]
}

export function kernelBlocks(
  { r, from, zeros, unit }: KernelSpace,
  K: Formula,
  variable: string,
  notation: Notation,
): Block[] {
  const numbers = new Numbers(notation)
  const scale = { start: numbers.of(from, 'a'), unit: numbers.of(unit, 'b') }
  const bindings = { ...scale, K, x: sym(variable), q: num(r - 1), zeros: someOf(zeros, notation) }
  const kernel = 'K = sum((X*Y)^k/factorial(k)^2,k,0,q)+integral(((X-s)*(Y-s))^q/factorial(q)^2,s,0,min(X,Y))'
  const restricted = zeros.length > 0 ? ' It is then restricted to the functions that vanish at $x = zeros$.' : ''
  return [
    formulas(notation.line(kernel, bindings), ...numbers.lines),
    notation.prose(`This is the kernel between two values $X$ and $Y$ of $(x-start)/unit$.${restricted}`, bindings),
  ]
}

const MOST_LISTED = 6

/** The first few numbers of a list, and its last. */
function someOf(values: readonly number[], notation: Notation): Formula {
  const shown = (part: readonly number[]): Formula[] => part.map((value) => notation.number(value))
  if (values.length <= MOST_LISTED) return listed(shown(values))
  return listed([...shown(values.slice(0, 3)), { text: '...', latex: '\\ldots' }, ...shown(values.slice(-1))])
}
