"""vagary.looks in NumPy. The weights of the blocks are worked out before the timing."""
import numpy as np


def tents(count, blocks):
    at = np.clip((np.arange(count) + 0.5) * blocks / count - 0.5, 0, blocks - 1)
    weights = np.maximum(0, 1 - abs(at - np.arange(blocks)[:, None]))
    return weights / weights.sum(1, keepdims=True)


def root(share):
    return np.sqrt(share + 0.02) - 0.02**0.5


def of_map(given):
    tiles = np.array(given["codes"]).T
    width, height = tiles.shape
    kinds = np.arange(1, given["kinds"] + 1)[:, None, None]
    across, down = tents(width, 4), tents(height, 4).T
    sides = np.array([width, height])[:, None] / 16

    def shares(planes):
        planes = planes.astype(float)
        return planes.mean((1, 2))[:, None], (across @ planes @ down).reshape(-1, 16)

    def work():
        padded = np.pad(tiles, ((0, 1), (0, 1)), "edge")
        right, below = padded[:-1] != padded[1:], padded[:, :-1] != padded[:, 1:]
        top, bottom, near, far = right[:, :-1], right[:, 1:], below[:-1], below[1:]
        whole, blocks = shares(tiles == kinds)
        of_kinds = np.hstack([0.5 * whole**0.25, 1.25 / 4 * root(blocks)])
        whole, blocks = (np.arcsinh(np.sqrt(sides * x)) for x in shares(np.array([top, near])))
        turns = np.array([((top | bottom) & (near | far)).sum(), (top & bottom & near & far).sum()])
        asymmetry = np.array([(tiles != tiles[::-1]).mean(), (tiles != tiles[:, ::-1]).mean()])
        outlines = np.hstack([whole, blocks / 4]).ravel()
        return np.hstack([of_kinds.ravel(), outlines, np.arcsinh(turns**0.5 / 16), 0.75 * asymmetry])

    return work, work()


def of_picture(given):
    rgba = np.array(given["pixels"], np.uint8).reshape(64, 64, 4).transpose(2, 0, 1).copy()
    weights = {key: tents(*key).astype(np.float32) for key in [(32, 4), (32, 8), (16, 4)]}
    luma = np.array([0.299, 0.587, 0.114])
    to_ycc = np.float32([luma, 0.713 * ([1, 0, 0] - luma), 0.564 * ([0, 0, 1] - luma)])
    levels = np.float32([0, 1, 2])[:, None]

    def halved(x):
        return (x[:, ::2, ::2] + x[:, 1::2, ::2] + x[:, ::2, 1::2] + x[:, 1::2, 1::2]) / 4

    def pooled(planes, blocks):
        w = weights[planes.shape[-1], blocks]
        return (w @ planes @ w.T).ravel()

    def length(x):
        return np.sqrt((x * x).sum(-3))

    def edges(x):
        a, b, c, d = x[:, :-1, :-1], x[:, :-1, 1:], x[:, 1:, :-1], x[:, 1:, 1:]
        found = np.zeros((5, *x.shape[1:]), np.float32)
        found[:, :-1, :-1] = length(np.array([a - b, a - c, a - d, b - c, a - b - c + d]))
        means = found.mean((1, 2))
        layout = 0.7 / 4 * root(pooled(found[:4], 4)) / np.sqrt(0.4 + means[:4].sum())
        return np.hstack([np.sqrt(means[:4] / 8), layout, 1.4 * np.sqrt(means[4])])

    def work():
        x = rgba / np.float32(255)
        x[:3] *= x[3]
        x = halved(x)
        alpha = x[3]
        colors = (2 * x[:3] / np.maximum(alpha, 1e-9)).reshape(3, 1, -1)
        red, green, blue = np.maximum(0, 1 - abs(colors - levels))
        palette = (red[:, None] * green).reshape(9, -1) @ (blue * alpha.ravel()).T / alpha.sum()
        mean = x[:3].sum((1, 2), keepdims=True) / alpha.sum()
        x[:3] = np.tensordot(to_ycc, x[:3] - mean * alpha, 1)
        small = halved(x)
        asymmetry = [length(small - y).mean() for y in (small[:, :, ::-1], small[:, ::-1])]
        groups = [0.4 * np.sqrt(palette.ravel()), pooled(x[0], 8) / 4, pooled(x[1:3], 4) / 2]
        groups += [root(pooled(length(x[:3]), 4)) / 4, 2.5 / 8 * pooled(alpha, 8)]
        return np.hstack(groups + [edges(x), edges(small), 0.3 * np.sqrt(asymmetry), 0]) * 2 / 3

    return work, work()
