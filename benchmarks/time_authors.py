"""Print the seconds that `recursiveseriation` takes on a .npy matrix, in its own environment."""

import sys
import time

import numpy as np
from recursiveseriation.solver.seriation import RecursiveSeriation

D = np.load(sys.argv[1])
started = time.perf_counter()
RecursiveSeriation(lambda i, j: D[i, j], len(D)).sort()
print(time.perf_counter() - started)
