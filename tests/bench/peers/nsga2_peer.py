"""NSGA-II in DEAP on ZDT1 to ZDT3, with the operators and settings of Deb et al. (2002).

DEAP's own example clones by deepcopy and uses the standard sort. Tuned, it copies lists and uses the
logarithmic sort.
"""
import copy
import random

from deap import base, benchmarks, creator, tools

creator.create("Costs", base.Fitness, weights=(-1.0, -1.0))
creator.create("Numbers", list, fitness=creator.Costs)

LENGTH, POPULATION, CORNER = 30, 100, 1.1
BOUNDS = {"eta": 20, "low": 0.0, "up": 1.0}


def hypervolume(population):
    area, ceiling = 0, CORNER
    for first, second in sorted(one.fitness.values for one in population):
        if second < ceiling:
            area, ceiling = area + (CORNER - first) * (ceiling - second), second
    return area


def offspring(population, clone):
    children = [clone(one) for one in tools.selTournamentDCD(population, POPULATION)]
    for one, other in zip(children[::2], children[1::2]):
        if random.random() < 0.9:
            tools.cxSimulatedBinaryBounded(one, other, **BOUNDS)
    for child in children:
        tools.mutPolynomialBounded(child, indpb=1 / LENGTH, **BOUNDS)
    return children


def search(problem, evaluations, seed, tuned):
    clone, sort = (creator.Numbers, "log") if tuned else (copy.deepcopy, "standard")
    random.seed(seed)
    costs, population = getattr(benchmarks, problem), []
    batch = [creator.Numbers(random.random() for _ in range(LENGTH)) for _ in range(POPULATION)]
    for _ in range(evaluations // POPULATION):
        batch = offspring(population, clone) if population else batch
        for one in batch:
            one.fitness.values = costs(one)
        population = tools.selNSGA2(population + batch, POPULATION, nd=sort)
    return hypervolume(population)


def nsga2(given):
    answer = []

    def work():
        answer[:] = [search(**given)]

    return work, answer
