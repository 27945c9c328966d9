"""FINS in DEAP, with novelty in NumPy. Cloning is a list copy, not DEAP's slower deepcopy."""
import random

import numpy as np
from deap import base, creator, tools
from scipy.spatial.distance import cdist, pdist

creator.create("Score", base.Fitness, weights=(1.0,))
creator.create("Point", list, fitness=creator.Score)


def ranked(population, archive):
    """The feasible and the infeasible, each best first, and the longer archive."""
    feasible, infeasible = [], []
    for point in population:
        violation = point[0] ** 2 + point[1] ** 2 - 1
        if violation > 0:
            point.fitness.values = (max(1 - violation, 0),)
        (infeasible if violation > 0 else feasible).append(point)
    if feasible:
        own = np.array(feasible)
        distances = cdist(own, np.vstack([own, archive]))
        k = min(20, distances.shape[1] - 1)
        novelty = np.partition(distances, k, axis=1)[:, : k + 1].sum(axis=1) / max(k, 1)
        for point, score in zip(feasible, novelty.tolist()):
            point.fitness.values = (score,)
        archive = np.vstack([archive, own[np.argsort(-novelty)[:5]]])
    return [tools.selBest(pool, len(pool)) for pool in (feasible, infeasible)], archive


def offspring(pool):
    children = [creator.Point(parent) for parent in tools.selRoulette(pool, len(pool) - 1)]
    for child in children:
        tools.mutGaussian(child, 0, 0.05, 1.0)
    return pool[:1] + children


def search(seed):
    random.seed(seed)
    population = [creator.Point([random.random(), random.random()]) for _ in range(100)]
    pools, archive = ranked(population, np.empty((0, 2)))
    counts = [len(pools[0])]
    for _ in range(100):
        pools, archive = ranked([one for pool in pools if pool for one in offspring(pool)], archive)
        counts.append(len(pools[0]))
    return counts, archive


def fins(given):
    def outcome():
        ends = [search(seed) for seed in range(given["seeds"])]
        return np.mean([[np.mean(counts), pdist(archive).mean()] for counts, archive in ends], axis=0)

    return lambda: search(1), outcome
