"""SciPy's solve_bvp on a classic problem: boundary.py blasius|bratu ERROR REFERENCE.

REFERENCE is a JSON list of [x, value]. Of a range of settings that reach ERROR at those points, it reports the fastest.
"""
import json
import sys
import timeit

import numpy
from scipy.integrate import solve_bvp


def blasius(nodes, tol, length):
    def rate(x, y):
        return numpy.array([y[1], y[2], -y[0] * y[2] / 2])

    def slopes(x, y):
        zero, one = numpy.zeros_like(x), numpy.ones_like(x)
        return numpy.array([[zero, one, zero], [zero, zero, one], [-y[2] / 2, zero, -y[0] / 2]])

    x = numpy.linspace(0, length, nodes)
    guess = numpy.array([x - 1 + numpy.exp(-x), 1 - numpy.exp(-x), numpy.exp(-x)])
    ends = lambda a, b: numpy.array([a[0], a[1], b[1] - 1])
    return solve_bvp(rate, ends, x, guess, fun_jac=slopes, tol=tol, max_nodes=100000)


def bratu(nodes, tol, length):
    def rate(x, y):
        return numpy.array([y[1], -numpy.exp(y[0])])

    def slopes(x, y):
        zero = numpy.zeros_like(x)
        return numpy.array([[zero, zero + 1], [-numpy.exp(y[0]), zero]])

    ends = lambda a, b: numpy.array([a[0], b[0]])
    x = numpy.linspace(0, length, nodes)
    return solve_bvp(rate, ends, x, numpy.zeros((2, nodes)), fun_jac=slopes, tol=tol, max_nodes=100000)


solver, length = {"blasius": (blasius, 14), "bratu": (bratu, 1)}[sys.argv[1]]
wanted = float(sys.argv[2])
points, values = numpy.array(json.loads(sys.argv[3])).T
results = []
for nodes in [10, 30, 100, 300, 1000]:
    for tol in 10.0 ** -numpy.arange(5, 13):
        error = numpy.abs(solver(nodes, tol, length).sol(points)[0] - values).max()
        if error <= wanted:
            seconds = min(timeit.repeat(lambda: solver(nodes, tol, length), number=1, repeat=7))
            results.append({"seconds": seconds, "error": error})
            break
print(json.dumps(min(results, key=lambda result: result["seconds"])))
