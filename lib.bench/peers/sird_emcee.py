"""The SIRD posterior by emcee's default stretch move, with the model solved by odeint."""

import json
import sys
import time

import emcee
import numpy as np
from scipy.integrate import odeint

question = json.load(sys.stdin)
confirmed, recovered, deaths = np.array(question["data"])
days, tolerance = np.arange(len(confirmed)), question["tolerance"]
low, high = np.array([0.3, 0, 0, 0, 2]), np.array([1.3, 2, 1, 0.5, 5.33])


def rates(y: np.ndarray, _: float, alpha: float, beta: float, rho: float, delta: float, s0: float) -> list[float]:
    power = max(y[1], 0.0) ** alpha
    infections = beta / s0 * y[0] * power
    return [-infections, infections - (rho + delta) * power, rho * power, delta * power]


def log_posterior(x: np.ndarray) -> float:
    if np.any(x < low) or np.any(x > high):
        return -np.inf
    s0 = 10 ** x[4]
    _, i, r, d = odeint(rates, [s0, 0.001, 0, 0], days, args=(*x[:4].tolist(), s0), rtol=tolerance, atol=tolerance / 1000).T
    return -0.5 * float(np.sum((i + r + d - confirmed) ** 2 + (r - recovered) ** 2 + (d - deaths) ** 2))


starts = np.array(question["starts"])
starts[:, 4] = np.log10(starts[:, 4])
np.random.seed(1)
sampler = emcee.EnsembleSampler(*starts.shape, log_posterior)
start = time.perf_counter()
sampler.run_mcmc(starts, 4000)
seconds = time.perf_counter() - start
draws = sampler.get_chain(flat=True)
ess = len(draws) / sampler.get_autocorr_time(tol=0).max()
json.dump({"seconds": seconds, "ess": ess, "alpha": float(np.median(draws[:, 0]))}, sys.stdout)
