"""mealpy's WOA on the 30-dimensional sphere. It runs in an environment of its own."""

import json
import time

import numpy as np
from mealpy import WOA, FloatVar

problem = {
    "obj_func": lambda x: np.dot(x, x),
    "bounds": FloatVar(lb=[-100.0] * 30, ub=[100.0] * 30),
    "minmax": "min",
    "log_to": None,
}
times, values = [], []
for seed in range(15):
    started = time.perf_counter()
    values.append(WOA.OriginalWOA(epoch=500, pop_size=30).solve(problem, seed=seed).target.fitness)
    times.append(time.perf_counter() - started)
print(json.dumps({"seconds": min(times), "worst": float(max(values))}))
