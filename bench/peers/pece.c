// The Adams predictor-corrector of Diethelm, Ford and Freed (2002) with direct sums, for D^(1/2) y = 1 - y^2, y(0) = 0.
// usage: pece STEPS END. Prints y(END) and the best time of the marching, weights included.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double alpha = 0.5;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double march(int steps, double end) {
  // The weights are stored backwards, so that both sums run forwards through memory.
  double *predictor = malloc(steps * sizeof(double)), *corrector = malloc(steps * sizeof(double));
  double *f = malloc((steps + 1) * sizeof(double));
  for (int k = 0; k < steps; k++) {
    predictor[steps - 1 - k] = pow(k + 1, alpha) - pow(k, alpha);
    corrector[steps - 1 - k] = pow(k + 2, alpha + 1) + pow(k, alpha + 1) - 2 * pow(k + 1, alpha + 1);
  }
  double scale = pow(end / steps, alpha) / tgamma(alpha + 1), y = 0;
  f[0] = 1;
  for (int n = 0; n < steps; n++) {
    const double *b = predictor + steps - 1 - n, *a = corrector + steps - 1 - n;
    double predicted = b[0] * f[0], corrected = (pow(n, alpha + 1) - (n - alpha) * pow(n + 1, alpha)) * f[0];
    for (int j = 1; j <= n; j++) {
      predicted += b[j] * f[j];
      corrected += a[j] * f[j];
    }
    predicted *= scale;
    y = scale / (alpha + 1) * (corrected + 1 - predicted * predicted);
    f[n + 1] = 1 - y * y;
  }
  free(predictor), free(corrector), free(f);
  return y;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  double best = 1e9, y = 0;
  for (int run = 0; run < 5; run++) {
    double start = now();
    y = march(atoi(argv[1]), atof(argv[2]));
    best = fmin(best, now() - start);
  }
  printf("{\"seconds\": %g, \"y\": %.17g}\n", best, y);
}
