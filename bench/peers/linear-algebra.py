"""The best time of numpy for a dense problem: linear-algebra.py solve|qr ROWS COLUMNS."""
import json
import sys
import timeit

import numpy

task, rows, columns = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
random = numpy.random.default_rng(1)
a, b = random.uniform(-1, 1, (rows, columns)), random.uniform(-1, 1, rows)
work = {"solve": lambda: numpy.linalg.solve(a, b), "qr": lambda: numpy.linalg.qr(a, mode="r")}[task]
seconds = min(timeit.repeat(work, number=1, repeat=7))
with open("/proc/self/maps") as maps:
    tuned = "openblas" in maps.read()
print(json.dumps({"seconds": seconds, "tuned": tuned}))
