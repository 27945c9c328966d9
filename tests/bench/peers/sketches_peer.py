"""The distance from feasibility of map sketches, with SciPy."""
import numpy as np
from scipy import ndimage


def violations(given):
    """Labels each map on its own, as a search does, and counts the joined pairs for all at once."""
    tiles = np.array([[list(row) for row in text.split()] for text in given["maps"]])
    passable, bases, resources = tiles != "#", np.nonzero(tiles == "B"), np.nonzero(tiles == "R")
    cross = ndimage.generate_binary_structure(2, 1)
    labels = np.empty(tiles.shape, np.int32)

    def work():
        for grid, out in zip(passable, labels):
            ndimage.label(grid, cross, out)
        at_bases = labels[bases].reshape(len(tiles), -1, 1)
        at_resources = labels[resources].reshape(len(tiles), 1, -1)
        b = at_bases.shape[1]
        apart = (at_bases != at_bases.transpose(0, 2, 1)).sum((1, 2)) / (b * (b - 1))
        return (apart + (at_bases != at_resources).mean((1, 2))) / 2

    return work, work
