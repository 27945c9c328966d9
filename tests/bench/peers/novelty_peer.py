"""Novelty through faiss and SciPy. The population comes first among the points, so each query's
nearest is itself, and is dropped."""
import faiss
import numpy as np
from scipy.spatial import cKDTree

K = 20


def points(count, length, state):
    """The same numbers as rows/novelty.lua, by doubling the length of the sequence."""
    modulus, factor = 2147483647, 48271
    values = np.array([state * factor % modulus], dtype=np.int64)
    while len(values) < count * length:
        values = np.concatenate([values, values * factor % modulus])
        factor = factor * factor % modulus
    return (values[: count * length] / modulus).reshape(count, length)


def everything(given):
    return np.vstack([points(200, given["length"], 1), points(given["archived"], given["length"], 99)])


def flat(given):
    base = everything(given).astype(np.float32)

    def work():
        squares, _ = faiss.knn(base[:200], base, K + 1)
        return np.sqrt(squares[:, 1:]).mean(axis=1)

    return work, work()


def tree(given):
    base = everything(given)

    def work():
        built = cKDTree(base, leafsize=64, balanced_tree=False, compact_nodes=False)
        return built.query(base[:200], K + 1)[0][:, 1:].mean(axis=1)

    return work, work()


def binary(given):
    """Three bits a tile, chosen so that any two kinds of tile differ in exactly two."""
    tiles = np.array(given["population"] + given["archive"], dtype=np.int64)
    codes = np.array([[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]], dtype=np.uint8)
    base = np.packbits(codes[tiles - tiles.min()].reshape(len(tiles), -1), axis=1)
    index = faiss.IndexBinaryFlat(base.shape[1] * 8)
    index.add(base)

    def work():
        bits, _ = index.search(base[: len(given["population"])], K + 1)
        return bits[:, 1:].mean(axis=1) / (2 * tiles.shape[1])

    return work, work()
