"""Whole runs of OneMax, a tour and an ant with DEAP's eaSimple, written as its manual suggests.

Usage: deap_runs.py TASK.json, which holds the problems, their settings and the seeds.
Prints the seconds and the best fitness of each run. Starting Python is not timed.
"""
import json
import operator
import random
import sys
import time

from deap import algorithms, base, creator, gp, tools

with open(sys.argv[1]) as file:
    task = json.load(file)

creator.create("Most", base.Fitness, weights=(1.0,))
creator.create("Least", base.Fitness, weights=(-1.0,))
creator.create("Bits", list, fitness=creator.Most)
creator.create("Tour", list, fitness=creator.Least)
creator.create("Program", gp.PrimitiveTree, fitness=creator.Most)


def onemax(toolbox, problem):
    bits = problem["bits"]
    toolbox.register("individual", lambda: creator.Bits(random.randint(0, 1) for _ in range(bits)))
    toolbox.register("evaluate", lambda individual: (sum(individual),))
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("mutate", tools.mutFlipBit, indpb=problem["flip"])


def tour(toolbox, problem):
    distances = problem["distances"]
    count = len(distances)

    def length(cities):
        return (sum(distances[a][b] for a, b in zip(cities, cities[1:] + cities[:1])),)

    def invert(cities):
        low, high = sorted(random.sample(range(count), 2))
        cities[low : high + 1] = reversed(cities[low : high + 1])
        return (cities,)

    toolbox.register("individual", lambda: creator.Tour(random.sample(range(count), count)))
    toolbox.register("evaluate", length)
    toolbox.register("mate", tools.cxOrdered)
    toolbox.register("mutate", invert)


def ant(toolbox, problem):
    ahead, trail, most = problem["ahead"], problem["trail"], problem["moves"]
    food = cell = heading = moves = eaten = None

    def turn(way):
        def action():
            nonlocal heading, moves
            if moves < most:
                heading = (heading + way) % 4
            moves += 1

        return action

    def forward():
        nonlocal cell, moves, eaten
        if moves < most:
            cell = ahead[4 * cell + heading]
            eaten += food[cell]
            food[cell] = 0
        moves += 1

    def score(individual):
        nonlocal food, cell, heading, moves, eaten
        food, cell, heading, moves, eaten = trail[:], 0, 0, 0, 0
        routine = gp.compile(individual, primitives)
        while moves < most:
            routine()
        return (eaten,)

    primitives = gp.PrimitiveSet("main", 0)
    primitives.addPrimitive(
        lambda yes, no: lambda: yes() if food[ahead[4 * cell + heading]] else no(), 2, "if_food"
    )
    primitives.addPrimitive(lambda a, b: lambda: (a(), b()), 2, "both")
    primitives.addPrimitive(lambda a, b, c: lambda: (a(), b(), c()), 3, "three")
    for name, action in dict(forward=forward, left=turn(3), right=turn(1)).items():
        primitives.addTerminal(action, name)

    toolbox.register("individual", lambda: creator.Program(gp.genHalfAndHalf(primitives, 1, 3)))
    toolbox.register("evaluate", score)
    toolbox.register("mate", gp.cxOnePoint)
    toolbox.register("subtree", gp.genGrow, min_=0, max_=4)
    toolbox.register("mutate", gp.mutUniform, expr=toolbox.subtree, pset=primitives)
    for name in ("mate", "mutate"):
        toolbox.decorate(name, gp.staticLimit(operator.attrgetter("height"), 16))
        toolbox.decorate(name, gp.staticLimit(len, problem["nodes"]))


def run(set_up, problem, seed):
    random.seed(seed)
    started = time.perf_counter()
    toolbox = base.Toolbox()
    set_up(toolbox, problem)
    toolbox.register("select", tools.selTournament, tournsize=problem["tournament"])
    population = [toolbox.individual() for _ in range(problem["population"])]
    best = tools.HallOfFame(1)
    rates = problem["crossover"], problem["mutation"]
    rounds = problem["generations"] - 1
    algorithms.eaSimple(population, toolbox, *rates, rounds, halloffame=best, verbose=False)
    return {"seconds": time.perf_counter() - started, "best": best[0].fitness.values[0]}


set_up = {"OneMax": onemax, "tour": tour, "ant": ant}[task["name"]]
print(json.dumps([run(set_up, task["problem"], seed) for seed in task["seeds"]]))
