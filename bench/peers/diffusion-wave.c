// The L1 scheme for caputo(u, t, alpha) = u_xx + u_yy on the unit square, with zero edges, from sin(pi x) sin(pi y).
// Arguments: n, steps, alpha, the end time. With no more, every step sums the whole history. With the reach of a tail
// and then its rates and weights in pairs, the far past is a sum of exponentials, advanced a block of steps at once.
// With -DSKEWED=1, the steps of a block also follow each other through the rows, each one row behind the last.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

// Jamming the loop over the sources would send the sums back to memory.
#pragma GCC optimize("no-loop-unroll-and-jam")

#ifndef SKEWED
#define SKEWED 0
#endif

enum { BLOCK = 8, FEW = 8, MOST = 128, ROWS = 4, CHUNK = 16 };
typedef double Matrix[][MOST];

static int width;
static double alpha, *weights;

static double *field(void) {
  static int made;
  return (double *)calloc((size_t)width * width + 1024, sizeof(double)) + 8 * (made++ % 61);
}

static double a(int lag) { return lag < 0 ? 0 : (pow(lag + 1, alpha - 1) - pow(lag, alpha - 1)) / tgamma(alpha); }

static double weight(int m, int l) { return l == 0 ? pow(m, alpha - 2) / tgamma(alpha - 1) - a(m - 1) : weights[m - l]; }

// One row of targets[r] = keep[r] targets[r] + sum of w[r][s] sources[s]. The sums of a chunk stay in registers.
static inline __attribute__((always_inline)) size_t chunks(int rows, int nodes, double **targets, const double *keep,
                                                          double **sources, Matrix w, int count, size_t i, size_t end) {
  for (; i + nodes <= end; i += nodes) {
    double sum[ROWS][CHUNK];
    for (int r = 0; r < rows; r++)
      for (int k = 0; k < nodes; k++) sum[r][k] = keep ? keep[r] * targets[r][i + k] : 0;
    for (int s = 0; s < count; s++)
      for (int r = 0; r < rows; r++)
#pragma GCC unroll 4
        for (int k = 0; k < nodes; k++) sum[r][k] += w[r][s] * sources[s][i + k];
    for (int r = 0; r < rows; r++)
      for (int k = 0; k < nodes; k++) targets[r][i + k] = sum[r][k];
  }
  return i;
}

static void combine(int rows, double **targets, const double *keep, double **sources, Matrix w, int count, size_t row) {
  size_t end = row + width;
  for (int r = 0; r < rows; r += r + ROWS <= rows ? ROWS : 1) {
    const double *own = keep ? keep + r : NULL;
    if (r + ROWS <= rows)
      chunks(ROWS, 1, targets + r, own, sources, w + r, count,
             chunks(ROWS, CHUNK, targets + r, own, sources, w + r, count, row, end), end);
    else
      chunks(1, 1, targets + r, own, sources, w + r, count,
             chunks(1, CHUNK, targets + r, own, sources, w + r, count, row, end), end);
  }
}

// On entry `past` holds the sum over the earlier F, and afterwards the new F.
static void step(const double *restrict u, double *restrict other, double *restrict past, double own, double scale,
                 double lead) {
  double inverse = (double)(width - 1) * (width - 1);
  for (int i = 1; i < width - 1; i++) {
    double f = inverse * (u[i - width] + u[i + width] + u[i - 1] + u[i + 1] - 4 * u[i]);
    other[i] = own * u[i] - other[i] + scale * (past[i] + lead * f);
    past[i] = f;
  }
}

// zeta(s) by Euler and Maclaurin.
static double zeta(double s) {
  double sum = 0, n = 1000;
  for (int k = 1; k < n; k++) sum += pow(k, -s);
  return sum + pow(n, 1 - s) / (s - 1) + pow(n, -s) / 2 + s * pow(n, -s - 1) / 12;
}

int main(int argc, char **argv) {
  int n = atoi(argv[1]), steps = atoi(argv[2]), blocked = argc > 5;
  int reach = blocked ? atoi(argv[5]) : steps, states = blocked ? (argc - 6) / 2 : 0;
  int ring = blocked ? reach - 1 + BLOCK : steps;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  width = n + 1;
  alpha = atof(argv[3]);
  double scale = pow(atof(argv[4]) / steps, alpha), rate[MOST], amplitude[MOST];
  double *level[2] = {field(), field()}, *far[MOST], *old[BLOCK];
  double **slot = malloc(steps * sizeof *slot);
  static double intake[MOST][MOST], keep[MOST], readout[BLOCK][MOST], recent[BLOCK][MOST], one = 1;
  weights = malloc(steps * sizeof *weights);
  for (int m = 0; m < steps; m++) {
    weights[m] = a(m) - a(m - 1);
    slot[m] = m <= ring ? field() : slot[m - ring];
  }
  for (int l = 0; l < states; l++) {
    rate[l] = atof(argv[6 + 2 * l]);
    amplitude[l] = atof(argv[7 + 2 * l]);
    far[l] = field();
  }
  for (int j = 1; j < n; j++)
    for (int i = 1; i < n; i++) level[0][(size_t)j * width + i] = sin(M_PI * i / n) * sin(M_PI * j / n);

  for (int m = 0, count; m < steps; m += count) {
    int since = blocked && m > 0 ? (m - 1) % BLOCK : m, olds = 0, fars = states, outputs = 0;
    if (blocked && m > 0 && since == 0) {
      int first = fmax(1, m - reach + 1);
      for (int k = fmax(1, first - BLOCK); k < first; k++, olds++) {
        old[olds] = slot[k];
        for (int l = 0; l < states; l++) intake[l][olds] = exp(-rate[l] * (first - 1 - k));
      }
      for (int l = 0; l < states; l++) keep[l] = exp(-rate[l] * BLOCK);
      outputs = fmin(BLOCK, steps - m);
      for (int r = 0; r < outputs; r++)
        for (int l = 0; l < states; l++) readout[r][l] = amplitude[l] * exp(-rate[l] * r);
      for (int k = 0; k < m; k = k == 0 ? first : k + 1, fars++) {
        far[fars] = slot[k];
        for (int r = 0; r < outputs; r++) readout[r][fars] = weight(m + r, k);
      }
    }
    // The whole history goes by a few levels at a time, so that the processor can follow each through memory.
    for (; since >= BLOCK; since -= FEW) {
      for (int k = 0; k < FEW; k++) recent[0][k] = weight(m, m - since + k);
      for (size_t row = width; row < (size_t)n * width; row += width)
        combine(1, slot + m, &one, slot + m - since, recent, FEW, row);
    }
    count = SKEWED && outputs > 0 ? outputs : 1;
    for (int s = 0; s < count; s++)
      for (int k = 0; k < since + s; k++) recent[s][k] = weight(m + s, m - since + k);
    double lead = m == 0 ? -zeta(2 - alpha) / tgamma(alpha - 1) : weights[0];
    for (int front = 1; front < n + count - 1; front++)
      for (int s = front < n ? 0 : front - n + 1; s < count && s < front; s++) {
        size_t row = (size_t)(front - s) * width;
        if (s == 0 && olds > 0) combine(states, far, keep, old, intake, olds, row);
        if (s == 0) combine(outputs, slot + m, NULL, far, readout, fars, row);
        if (since + s > 0) combine(1, slot + m + s, &one, slot + m - since, recent + s, since + s, row);
        step(level[(m + s) % 2] + row, level[(m + s + 1) % 2] + row, slot[m + s] + row, m == 0 ? 1 : 2, scale, lead);
      }
  }
  clock_gettime(CLOCK_MONOTONIC, &end);
  double seconds = end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec);
  printf("{\"seconds\": %.6f, \"value\": %.17g}\n", seconds, level[steps % 2][(size_t)(n / 2) * width + n / 2]);
}
