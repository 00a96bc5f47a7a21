"""The SIR model of Haselein and Eckhard, compiled by numba: one RK4 step a day."""

import numpy as np
from numba import njit


@njit
def day(s: float, i: float, beta: float, gamma: float, n: float) -> tuple[float, float]:
    a1 = beta * s * i / n
    b1 = a1 - gamma * i
    a2 = beta * (s - a1 / 2) * (i + b1 / 2) / n
    b2 = a2 - gamma * (i + b1 / 2)
    a3 = beta * (s - a2 / 2) * (i + b2 / 2) / n
    b3 = a3 - gamma * (i + b2 / 2)
    a4 = beta * (s - a3) * (i + b3) / n
    b4 = a4 - gamma * (i + b3)
    return s - (a1 + 2 * a2 + 2 * a3 + a4) / 6, i + (b1 + 2 * b2 + 2 * b3 + b4) / 6


@njit
def totals(s: float, i: float, betas: np.ndarray, block: int, days: int, gamma: float, n: float) -> np.ndarray:
    """Cumulative cases on days 1..days, with one beta for each block."""
    out = np.empty(days)
    for t in range(days):
        s, i = day(s, i, betas[t // block], gamma, n)
        out[t] = n - s
    return out
