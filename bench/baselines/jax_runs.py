"""Seconds for one generation on Rastrigin's function under JAX's compiler, in f32 and on all cores.

Usage: python3 jax_runs.py POPULATION GENES
Prints a median for differential evolution, and one for CMA-ES with a rank-mu update. Compiling is left out.
"""

import json
import statistics
import sys
import time

import jax
import jax.numpy as jnp

POPULATION, GENES = map(int, sys.argv[1:])
LIMIT = 5.0


def cost(points):
    return jnp.sum(10 + points**2 - 10 * jnp.cos(2 * jnp.pi * points), axis=1)


def differential(state, key):
    members, costs = state
    keys = jax.random.split(key)
    base, head, tail = members[jax.random.randint(keys[0], (3, POPULATION), 0, POPULATION)]
    mutants = jnp.clip(base + (head - tail) / 2, -LIMIT, LIMIT)
    trials = jnp.where(jax.random.bernoulli(keys[1], 0.9, members.shape), mutants, members)
    trial_costs = cost(trials)
    wins = trial_costs <= costs
    return jnp.where(wins[:, None], trials, members), jnp.where(wins, trial_costs, costs)


def cma_es(state, key):
    centre, spread = state
    offsets = jax.random.normal(key, (POPULATION, GENES)) @ jnp.linalg.cholesky(spread).T
    parents = POPULATION // 2
    chosen = offsets[jnp.argsort(cost(centre + offsets))[:parents]]
    raw = jnp.log((parents + 0.5) / jnp.arange(1, parents + 1))
    weighted = chosen * (raw / raw.sum())[:, None]
    return centre + weighted.sum(axis=0), weighted.T @ chosen


def seconds(generation, state):
    compiled, times = jax.jit(generation), []
    for number in range(13):
        key = jax.block_until_ready(jax.random.key(number))
        began = time.perf_counter()
        state = jax.block_until_ready(compiled(state, key))
        times.append(time.perf_counter() - began)
    return statistics.median(times[2:])


first = jax.random.uniform(jax.random.key(99), (POPULATION, GENES), minval=-LIMIT, maxval=LIMIT)
found = {
    "differential": seconds(differential, (first, cost(first))),
    "cma-es": seconds(cma_es, (first[0], 4 * jnp.eye(GENES))),
}
print(json.dumps(found))
