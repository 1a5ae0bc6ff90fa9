"""The series of D^alpha y = 1 - y^2, y(0) = 0, by c_(k+1) = F_k G_k/G_(k+1) in SymPy. Arguments: alpha, last term."""
import json
import sys
import time

from sympy import Add, S, expand, gamma, sympify

alpha, last = sympify(sys.argv[1]), int(sys.argv[2])
start = time.perf_counter()
G = [gamma(1 + k * alpha) for k in range(last + 1)]
c = [S.Zero]
for k in range(last):
    square = Add(*[c[j] * c[k - j] for j in range(k + 1) if c[j] != 0 and c[k - j] != 0])
    c.append(expand((int(k == 0) - square) * G[k] / G[k + 1]))
seconds = time.perf_counter() - start
print(json.dumps({"seconds": seconds, "last": float(c[last].subs("alpha", S(3) / 4).evalf(30))}))
