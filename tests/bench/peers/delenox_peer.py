"""The DeLeNoX study in NumPy, SciPy and faiss, with no pictures or report.

It does a fraction of the work: that share of the runs, through all the iterations so that the
networks grow as they should, and that share of the epochs of every training, on a full-sized set."""
import faiss
import numpy as np
from scipy import ndimage

from cppn_peer import ACTIVATIONS, HALF, SIDE, half_hull
from network_peer import adam, layer, tied_gradients

RUNS, ITERATIONS, GENERATIONS, POPULATION, KEEP = 100, 6, 50, 200, 10
K, L, FEATURES, EPOCHS, BATCH = 20, 5, 64, 1000, 200
FUNCTIONS = list(ACTIVATIONS.values())
WITHIN_SPRITES = np.pad(ndimage.generate_binary_structure(2, 1)[None], ((1, 1), (0, 0), (0, 0)))
SOURCES = 3  # the bias, x and C
rng = np.random.Generator(np.random.SFC64(1))


# A genome is its activations and a matrix with a row for each node and a column for each source
# of a link, which holds 0 where there is none.
def random_genome():
    return [rng.integers(6)], rng.uniform(-3, 3, (1, SOURCES)).astype(np.float32)


def add_node(activations, weights):
    rows, columns = np.nonzero(weights[:, 1:])
    pick = rng.integers(len(rows))
    to, source = rows[pick], columns[pick] + 1
    node = rng.integers(max(0, source - SOURCES + 1), to + 1)
    grown = np.insert(np.insert(weights, node, 0, axis=0), SOURCES + node, 0, axis=1)
    grown[node, [0, source]] = 1e-20, 1
    grown[to + 1, [SOURCES + node, source]] = weights[to, source], 0
    return activations[:node] + [rng.integers(6)] + activations[node:], grown


def mutate(genome):
    (activations, weights), draw = genome, rng.random()
    if draw < 0.05:
        return add_node(activations, weights)
    if draw < 0.15:
        missing = np.flatnonzero((weights == 0) & np.tri(*weights.shape, SOURCES - 1, bool))
        if len(missing):
            weights = weights.copy()
            weights.flat[missing[rng.integers(len(missing))]] = rng.uniform(-3, 3)
            return activations, weights
    elif draw < 0.2:
        activations, node = list(activations), rng.integers(len(activations))
        activations[node] = (activations[node] + rng.integers(1, 6)) % 6
        return activations, weights
    return activations, weights + (rng.random(weights.shape, np.float32) - 0.5) * 0.5 * (weights != 0)


def express(genomes) -> np.ndarray:
    return np.array([
        half_hull([(FUNCTIONS[a], weights[i, : SOURCES + i]) for i, a in enumerate(activations)])
        for activations, weights in genomes
    ])


def mirrored(halves: np.ndarray) -> np.ndarray:
    return np.concatenate([halves, halves[:, -2::-1]], axis=1)


def violations(halves: np.ndarray) -> np.ndarray:
    """1 - f_inf for a whole population, from one labelling."""
    sprites = mirrored(halves)
    labels, count = ndimage.label(sprites, WITHIN_SPRITES)
    last_labels = np.maximum.accumulate(labels.max(axis=(1, 2)))
    largest, area = np.zeros(len(sprites)), np.count_nonzero(sprites, axis=(1, 2))
    owners = np.searchsorted(last_labels, np.arange(1, count + 1))
    np.maximum.at(largest, owners, np.bincount(labels[sprites], minlength=1)[1:])
    total = 1 - largest / np.maximum(area, 1)
    for filled in sprites.any(axis=1), sprites.any(axis=2):
        extent = (SIDE - filled.argmax(axis=1) - filled[:, ::-1].argmax(axis=1)) * (area > 0)
        total += np.maximum(0, 1 - 2 * extent / SIDE)
    return total / 3


def inputs_of(halves: np.ndarray) -> np.ndarray:
    return halves.reshape(len(halves), HALF * SIDE).astype(np.float32)


def train(data: np.ndarray, epochs: int):
    shapes = (data.shape[1], FEATURES), FEATURES, data.shape[1]
    values = [(rng.uniform(-1, 1, shape) / 35).astype(np.float32) for shape in shapes]
    moments, step = [(np.zeros_like(value), np.zeros_like(value)) for value in values], 0
    for _ in range(epochs):
        for rows in rng.permutation(len(data)).reshape(-1, BATCH):
            clean, step = data[rows], step + 1
            draws = rng.bit_generator.random_raw(clean.size // 4).view(np.uint16)
            gradients = tied_gradients(clean, clean * (draws.reshape(clean.shape) >= 6554), *values)[1]
            for value, gradient, moment in zip(values, gradients, moments):
                gradient *= 2 / clean.size
                if value.ndim == 2:
                    gradient += 3e-5 * value
                adam(value, gradient, *moment, 0.03, step)
    return values[:2]


def breed(genomes, members: np.ndarray, scores: np.ndarray) -> list:
    """The best, and children of the rest's number by roulette."""
    if len(members) == 0:
        return []
    chances = (scores + 1e-9).astype(float)
    parents = rng.choice(members, len(members) - 1, p=chances / chances.sum())
    return [genomes[members[scores.argmax()]]] + [mutate(genomes[i]) for i in parents]


def search(genomes, encoder):
    """FINS. Gives the last population, its fittest hulls and their genomes, and the feasible share."""
    archive = np.zeros((0, FEATURES), np.float32)
    for generation in range(GENERATIONS + 1):
        halves = express(genomes)
        broken = violations(halves)
        feasible, infeasible = np.flatnonzero(broken == 0), np.flatnonzero(broken)
        codes = layer(inputs_of(halves[feasible]), *encoder)
        known = np.vstack([codes, archive])
        novelty = np.ones(len(codes))
        if len(known) > 1 and len(codes):
            squares = faiss.knn(codes, known, min(K + 1, len(known)))[0]
            novelty = np.sqrt(np.maximum(squares[:, 1:], 0)).mean(axis=1)
        order = np.argsort(-novelty)
        archive = np.vstack([archive, codes[order[:L]]])
        if generation < GENERATIONS:
            genomes = breed(genomes, feasible, novelty) + breed(genomes, infeasible, 1 - broken[infeasible])
    best = feasible[order[:KEEP]]
    return genomes, halves[best], [genomes[i] for i in best], len(feasible) / POPULATION


def study(job):
    fraction, rows = job["fraction"], []
    drawn = express([random_genome() for _ in range(8000)])
    first_set = inputs_of(drawn[violations(drawn) == 0][: RUNS * KEEP])

    def work():
        data, epochs = first_set, round(EPOCHS * fraction)
        populations = [[random_genome() for _ in range(POPULATION)] for _ in range(round(RUNS * fraction))]
        encoder = train(data, epochs)
        for _ in range(ITERATIONS):
            populations, halves, kept, shares = zip(*[search(genomes, encoder) for genomes in populations])
            halves = np.concatenate(halves)
            data = np.vstack([data[len(halves) :], inputs_of(halves)])
            encoder = train(data, epochs)
            solid, count = mirrored(halves).mean(axis=0), len(halves)
            hidden = np.mean([len(genome[0]) - 1 for genomes in kept for genome in genomes])
            rows.append([hidden, np.mean(shares), np.mean(2 * solid * (1 - solid)) * count / (count - 1)])

    return work, lambda: np.mean(rows, axis=0), fraction
