/** The head of each function that is set as head(arguments). */
export const FUNCTION_HEADS: ReadonlyMap<string, string> = new Map([
  ['sin', '\\sin'],
  ['cos', '\\cos'],
  ['tan', '\\tan'],
  ['sinh', '\\sinh'],
  ['cosh', '\\cosh'],
  ['tanh', '\\tanh'],
  ['asin', '\\arcsin'],
  ['acos', '\\arccos'],
  ['atan', '\\arctan'],
  ['asinh', '\\operatorname{arsinh}'],
  ['acosh', '\\operatorname{arcosh}'],
  ['atanh', '\\operatorname{artanh}'],
  ['exp', '\\exp'],
  ['log', '\\log'],
  ['min', '\\min'],
  ['max', '\\max'],
  ['sign', '\\operatorname{sign}'],
  ['erf', '\\operatorname{erf}'],
  ['erfc', '\\operatorname{erfc}'],
  ['gamma', '\\Gamma'],
  ['beta', '\\mathrm{B}'],
  ['triangular', '\\operatorname{triangular}'],
])

/**
 * Each one-sided operator is {}_{terminal}^{tag}\!letter_{variable side}^{order}.
 * A scale z and a weight w follow the variable as ;[z, w], and `lag` or `past` follows the order.
 */
export const OPERATOR_HEADS: ReadonlyMap<string, { letter: string; tag: string; side: string }> = new Map([
  ['caputo', { letter: 'D', tag: 'C', side: '' }],
  ['rl', { letter: 'D', tag: 'RL', side: '' }],
  ['fracint', { letter: 'I', tag: '', side: '' }],
  ['caputo_right', { letter: 'D', tag: 'C', side: '-' }],
  ['rl_right', { letter: 'D', tag: 'RL', side: '-' }],
  ['fracint_right', { letter: 'I', tag: '', side: '-' }],
  ['cf', { letter: 'D', tag: 'CF', side: '' }],
  ['abc', { letter: 'D', tag: 'ABC', side: '' }],
])
