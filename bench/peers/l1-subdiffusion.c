// D^alpha u = u_xx on [0, 1] x [0, 1], u(x, 0) = sin(pi x): the L1 scheme with second-order differences and a
// tridiagonal solve. Arguments: alpha, cells, steps. Prints u(1/2, 1) and the best time of three runs.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double solve(double alpha, int cells, int steps) {
  int n = cells - 1;
  double *weights = malloc(steps * sizeof(double)), *changes = malloc((size_t)steps * n * sizeof(double));
  double *u = malloc(n * sizeof(double)), *right = malloc(n * sizeof(double)), *pivots = malloc(n * sizeof(double));
  double r = tgamma(2 - alpha) * pow(steps, -alpha) * cells * cells;
  for (int k = 0; k < steps; k++) weights[k] = pow(k + 1, 1 - alpha) - pow(k, 1 - alpha);
  for (int i = 0; i < n; i++) {
    u[i] = sin(M_PI * (i + 1) / cells);
    pivots[i] = 1 / (1 + 2 * r - (i > 0 ? r * r * pivots[i - 1] : 0));
  }
  for (int step = 0; step < steps; step++) {
    for (int i = 0; i < n; i++) right[i] = u[i];
    for (int k = 0; k < step; k++)
      for (int i = 0; i < n; i++) right[i] -= weights[step - k] * changes[(size_t)k * n + i];
    for (int i = 1; i < n; i++) right[i] += r * pivots[i - 1] * right[i - 1];
    for (int i = n - 1; i >= 0; i--) {
      right[i] = (right[i] + (i < n - 1 ? r * right[i + 1] : 0)) * pivots[i];
      changes[(size_t)step * n + i] = right[i] - u[i];
      u[i] = right[i];
    }
  }
  double middle = u[cells / 2 - 1];
  free(weights), free(changes), free(u), free(right), free(pivots);
  return middle;
}

int main(int argc, char **argv) {
  if (argc < 4) return 2;
  double best = INFINITY, middle = 0;
  for (int run = 0; run < 3; run++) {
    clock_t start = clock();
    middle = solve(atof(argv[1]), atoi(argv[2]), atoi(argv[3]));
    best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC);
  }
  printf("{\"u\": %.17g, \"seconds\": %g}\n", middle, best);
}
