"""CPPNs in NumPy: single precision, and one matrix product for each node over all the points."""
import numpy as np

ACTIVATIONS = {
    "sigmoid": lambda x: 1 / (1 + np.exp(-x)),
    "step": lambda x: x > 0,
    "gaussian": lambda x: np.exp(-0.5 * x * x),
    "sine": lambda x: 0.5 + 0.5 * np.sin(x + x),
    "ramp": lambda x: np.minimum(np.maximum(0.5 + 0.25 * x, 0), 1),
    "fold": lambda x: np.minimum(0.5 * np.abs(x), 1),
}
SIDE, HALF = 49, 25
# The bias, x and C for the tops of the columns and then for their bottoms.
HULL_POINTS = np.float32([np.ones(2 * HALF), np.tile(np.linspace(0, 1, HALF), 2), np.repeat([-0.5, 0.5], HALF)])
CENTRES = np.float32((np.arange(SIDE) + 0.5) / SIDE)


def compile_network(nodes: list, inputs: int) -> list:
    """For each node, its activation and its weights from the bias and every earlier node."""
    compiled = []
    for i, (activation, bias, links) in enumerate(nodes):
        weights = np.zeros(1 + inputs + i, np.float32)
        weights[0] = bias
        for source, weight in links:
            weights[1 + source] = weight
        compiled.append((ACTIVATIONS[activation], weights))
    return compiled


def run(network: list, points: np.ndarray) -> np.ndarray:
    """The values of every node, a row each."""
    values = np.empty((len(points) + len(network), points.shape[1]), np.float32)
    values[: len(points)] = points
    for row, (activation, weights) in enumerate(network, len(points)):
        values[row] = activation(weights.dot(values[:row]))
    return values


def half_hull(network: list) -> np.ndarray:
    """The left half's pixels, a row for each column of the sprite."""
    y = run(network, HULL_POINTS)[-1]
    return (y[:HALF, None] < CENTRES) & (CENTRES <= y[HALF:, None])


def hulls(genomes: list):
    networks = [compile_network(nodes, 2) for nodes in genomes]

    def work():
        return [half_hull(network) for network in networks]

    return work, np.ravel(work())


def image(nodes: list):
    network, side = compile_network(nodes, 3), 256
    x, y = (grid.ravel() for grid in np.meshgrid(*[(2 * np.arange(side) + 1) / side - 1] * 2))
    # Strips that stay in the cache are quicker than the whole picture at once.
    strips = np.split(np.float32([np.ones_like(x), x, y, np.hypot(x, y)]), 8, axis=1)

    def work():
        return np.hstack([(run(network, strip)[-3:] * 255 + 0.5).astype(np.uint8) for strip in strips]).T

    return work, np.ravel(work())
