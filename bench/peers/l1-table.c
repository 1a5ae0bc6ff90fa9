// The variable-order Riccati benchmark of Tverdyi and Parovik (2023), by the explicit L1 scheme with a table of weights.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double order(double t) { return 0.9 - 0.1 * t / 20; }

int main(int argc, char **argv) {
  int steps = atoi(argv[1]);
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  double h = 20.0 / steps, u = 0;
  double *table = malloc((size_t)steps * steps * sizeof *table), *differences = calloc(steps + 1, sizeof *differences);
  // Neighbouring weights share a power, so each is taken once, in a loop that the compiler can vectorise.
  double *powers = malloc((steps + 1) * sizeof *powers);
  for (int i = 0; i < steps; i++) {
    double p = 1 - order((i + 1) * h);
    double *row = table + (size_t)i * steps;
    for (int j = 1; j <= i + 1; j++) powers[j] = pow(j, p);
    for (int j = 1; j <= i; j++) row[j] = powers[j + 1] - powers[j];
  }
  for (int i = 0; i < steps; i++) {
    double t = i * h, q = order(t + h), past = 0;
    for (int j = 1; j <= i; j++) past += table[(size_t)i * steps + j] * differences[i + 1 - j];
    double f = -cos(t) * cos(t) / 20 * u * u + (1 - 0.1 * t / 20) * u + sin(t) * sin(t) / 20;
    u += differences[i + 1] = pow(h, q) * tgamma(2 - q) * f - past;
  }
  clock_gettime(CLOCK_MONOTONIC, &end);
  double seconds = end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec);
  printf("{\"seconds\": %g, \"value\": %.17g}\n", seconds, u);
}
