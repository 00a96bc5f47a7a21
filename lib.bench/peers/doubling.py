"""Doubling with SciPy's least_squares at its defaults (trust region, finite differences), bounded at beta >= 0."""

import json
import resource
import sys
import time

import numpy as np
from scipy.optimize import least_squares

from sir import totals

question = json.load(sys.stdin)
seen = np.array(question["totals"], dtype=float)
n, gamma, days = float(question["population"]), question["gamma"], len(seen) - 1


def residuals(betas: np.ndarray, block: int) -> np.ndarray:
    return totals(n - seen[0], seen[0], betas, block, days, gamma, n) - seen[1:]


def peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


block, betas, rmse = 1 << (days - 1).bit_length(), np.ones(1), []
residuals(betas, block)  # compiles the model before the clock starts
memory, start = peak_bytes(), time.perf_counter()
while block >= 1:
    fit = least_squares(residuals, betas[: -(-days // block)], bounds=(0, np.inf), args=(block,))
    rmse.append(float(np.sqrt(np.mean(fit.fun**2))))
    block, betas = block // 2, np.repeat(fit.x, 2)
json.dump({"seconds": time.perf_counter() - start, "rmse": rmse, "bytes": peak_bytes() - memory}, sys.stdout)
