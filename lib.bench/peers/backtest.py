"""The paper's backtest as one numba loop, for a series that never falls."""

import json
import sys
import time

import numpy as np
from numba import njit

from sir import day, totals


@njit
def mean_errors(seen: np.ndarray, n: float, gamma: float, window: int, first: int, horizons: np.ndarray) -> np.ndarray:
    days = len(seen) - 1
    betas, sums = np.zeros(days + 1), np.zeros(len(horizons))
    s, i = n - seen[0], seen[0]
    for t in range(1, days - horizons[0] + 1):
        low, high = 0.0, 8.0
        for _ in range(50):
            betas[t] = (low + high) / 2
            if n - day(s, i, betas[t], gamma, n)[0] < seen[t]:
                low = betas[t]
            else:
                high = betas[t]
        s, i = day(s, i, betas[t], gamma, n)
        if t >= first:
            held = np.array([betas[t - window + 1 : t + 1].mean()])
            path = totals(s, i, held, horizons[-1], horizons[-1], gamma, n)
            for k, ahead in enumerate(horizons):
                if t + ahead <= days:
                    sums[k] += 100 * (1 - path[ahead - 1] / seen[t + ahead])
    return sums / (days - horizons - first + 1)


q = json.load(sys.stdin)
arguments = (np.array(q["totals"], dtype=float), float(q["population"]), q["gamma"], q["window"], q["firstOrigin"], np.array(q["horizons"]))
means = mean_errors(*arguments)  # compiles it before the clock starts
times = []
for _ in range(51):
    start = time.perf_counter()
    mean_errors(*arguments)
    times.append(time.perf_counter() - start)
json.dump({"seconds": float(np.median(times)), "means": means.tolist()}, sys.stdout)
