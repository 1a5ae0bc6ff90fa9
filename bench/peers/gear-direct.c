// D^(1/2) y = 1 - y^2, y(0) = 0 on [0, 10], by the second-order Gear weights and the direct O(N^2) sum.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
  int steps = atoi(argv[1]);
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  double alpha = 0.5, lead = pow(1.5 * steps / 10, alpha);
  // The weights are stored backwards, so that the sum runs forwards through both arrays.
  double *g = malloc((steps + 1) * sizeof *g), *y = calloc(steps + 1, sizeof *y);
  g[steps] = 1;
  g[steps - 1] = -4 * alpha / 3;
  for (int j = 2; j <= steps; j++)
    g[steps - j] = (4 * (j - 1 - alpha) * g[steps - j + 1] - (j - 2 - 2 * alpha) * g[steps - j + 2]) / (3 * j);
  for (int n = 1; n <= steps; n++) {
    double past = 0;
    const double *weights = g + steps - n;
    for (int j = 0; j < n; j++) past += weights[j] * y[j];
    // Half of f(0) in the first step keeps the order at 2.
    double source = n == 1 ? 1.5 : 1, x = y[n - 1], change = 1;
    while (fabs(change) > 1e-13) x -= change = (lead * (x + past) - source + x * x) / (lead + 2 * x);
    y[n] = x;
  }
  clock_gettime(CLOCK_MONOTONIC, &end);
  double seconds = end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec);
  printf("{\"seconds\": %g, \"value\": %.17g}\n", seconds, y[steps]);
}
