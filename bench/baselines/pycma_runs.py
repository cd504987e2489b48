"""Evaluations that pycma needs to reach a goal, with restarts that double its population.

Reads a task from the JSON file that is named, and prints one count for each placement, or null.
"""

import json
import sys
import warnings

import numpy as np

warnings.simplefilter("ignore")
import cma  # noqa: E402

with open(sys.argv[1]) as file:
    task = json.load(file)


def cost(z):
    if task["name"] == "rosenbrock":
        head, tail = z[:, :-1], z[:, 1:]
        return np.sum(100 * (tail + 1 - (head + 1) ** 2) ** 2 + head**2, axis=1)
    if task["name"] == "rastrigin":
        return np.sum(10 + z**2 - 10 * np.cos(2 * np.pi * z), axis=1)
    steepest = 6 if task["name"] == "ellipsoid" else 0
    return z**2 @ np.logspace(0, steepest, z.shape[1])


def count(seed, shift, rotation):
    starts = np.random.default_rng(seed)
    spent, options = 0, {"verbose": -9}
    while spent < task["budget"]:
        options["seed"] = seed + spent
        run = cma.CMAEvolutionStrategy(starts.uniform(-4, 4, len(shift)), 2, options)
        while spent < task["budget"] and not run.stop():
            points = run.ask()
            costs = cost((np.array(points) - shift) @ np.transpose(rotation))
            spent += len(points)
            if costs.min() < task["goal"]:
                return spent
            run.tell(points, list(costs))
        options["popsize"] = 2 * run.popsize
    return None


print(json.dumps([count(at + 1, **placement) for at, placement in enumerate(task["placements"])]))
