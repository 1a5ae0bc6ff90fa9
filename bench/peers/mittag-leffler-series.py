"""The defining series of the Mittag-Leffler function in mpmath, at the precision that its cancellation needs."""
import json
import sys
import time

from mpmath import mp, mpc, mpf, nstr, rgamma


def series(alpha, beta, re, im, digits):
    mp.dps = digits + 10
    if im or re < 0:
        mp.dps += int(abs(complex(re, im)) ** (1 / float(mpf(alpha))) / 2.3)
    alpha, beta, z = mpf(alpha), mpf(beta), mpc(re, im) if im else mpf(re)
    total, power, k, tolerance = 0, mpf(1), 0, mpf(10) ** -(digits + 5)
    while True:
        term = power * rgamma(alpha * k + beta)
        total += term
        if abs(term) < tolerance * abs(total):
            return total
        power *= z
        k += 1


digits, cases = int(sys.argv[1]), json.loads(sys.argv[2])
times = []
for _ in range(4):
    start = time.perf_counter()
    values = [series(*case, digits) for case in cases]
    times.append(time.perf_counter() - start)
print(json.dumps({"seconds": min(times), "values": [nstr(value.real, digits) for value in values]}))
