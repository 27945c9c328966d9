"""A modular ship's constraints and metrics in NumPy and SciPy.

As in Vagary, schemas are parsed and parts prepared beforehand, and only the box round the right
half is drawn. It handles the schemas that mutation makes, which never go left.
"""
import math
import re

import numpy as np
from scipy import ndimage

HALF_WIDTH, HEIGHT = 100, 360
CROSS = ndimage.generate_binary_structure(2, 1)
OPPOSITE = {"U": "D", "D": "U", "R": "L"}


class Part:
    def __init__(self, name, text):
        self.kind = name[0]
        self.mask = np.array([[cell == "#" for cell in row] for row in text.split()], np.uint8)
        self.height, self.width = self.mask.shape
        self.area = int(self.mask.sum())
        lines = {"U": self.mask[0], "D": self.mask[-1], "L": self.mask[:, 0], "R": self.mask[:, -1]}
        places = {side: np.flatnonzero(line).tolist() for side, line in lines.items()}
        self.edge = {side: sum(1 << i for i in at) for side, at in places.items()}
        self.middle = {side: at[0] + at[-1] for side, at in places.items()}


def parse(text, parts):
    commands, stack, current = [], [], -1
    for opens, side, name, closes in re.findall(r"(\[?)([UDR])([A-Z]\d+)(\]*)", text):
        if opens:
            stack.append(current)
        commands.append((current, side, parts[name]))
        current = len(commands) - 1
        for _ in closes:
            current = stack.pop()
    return commands


def place(commands):
    """Each part as (part, x, y, on the axis), and the share of unmatched pixels on the joints."""
    first = commands[0][2]
    placed, pixels, unmatched = [(first, -(first.width // 2), (HEIGHT - first.height) // 2, True)], 0, 0
    for parent, side, part in commands[1:]:
        host, x, y, axis = placed[parent]
        along = (host.middle[side] - part.middle[OPPOSITE[side]]) // 2
        if side == "R":
            x, y, axis = x + host.width, y + along, False
        else:
            x = -(part.width // 2) if axis else x + along
            y += host.height if side == "D" else -part.height
        placed.append((part, x, y, axis))
        a, b = host.edge[side], part.edge[OPPOSITE[side]]
        if axis:
            a, b = a >> host.width // 2, b >> part.width // 2
        else:
            a, b = a << max(-along, 0), b << max(along, 0)
        pixels += a.bit_count() + b.bit_count()
        unmatched += (a ^ b).bit_count()
    return placed, unmatched / max(pixels, 1)


def stamp(placed):
    """The parts at each pixel, those that are no connectors, both lanes, and the share off canvas."""
    top = max(0, min(y for _, _, y, _ in placed))
    height = min(HEIGHT, max(y + p.height for p, _, y, _ in placed)) - top
    width = min(HALF_WIDTH, max(max(x + p.width, -x) for p, x, _, _ in placed))
    count, solid, fire, exhaust = np.zeros((4, height, width), np.uint8)
    total = 0
    for part, x, y, axis in placed:
        y -= top
        total += part.area // 2 if axis else part.area
        copies = [(part.mask, x)]
        if x < 0 and not axis:
            copies.append((part.mask[:, ::-1], -x - part.width))
        for mask, x in copies:
            piece = mask[max(-y, 0) : max(height - y, 0), max(-x, 0) : max(width - x, 0)]
            rows = slice(max(y, 0), max(y, 0) + piece.shape[0])
            columns = slice(max(x, 0), max(x, 0) + piece.shape[1])
            count[rows, columns] += piece
            if part.kind != "N":
                solid[rows, columns] |= piece
            if part.kind == "W":
                fire[: max(y, 0), columns] = 1
            elif part.kind == "T":
                exhaust[max(y + part.height, 0) :, columns] = 1
    return count, solid, fire, exhaust, 1 - int(count.sum()) / total


def up_to(sums, place):
    whole = int(place)
    before = sums[whole - 1] if whole else 0
    return before + (sums[whole] - before) * (place - whole)


def largest_segment(half, area):
    labels, count = ndimage.label(half, CROSS)
    if count == 1:
        return 2 * area
    areas = np.bincount(labels.ravel())
    areas[0] = 0
    return max(areas.max(), 2 * areas[labels[:, 0]].max())


def measure(commands):
    placed, mismatch = place(commands)
    count, solid, fire, exhaust, outside = stamp(placed)
    half = count > 0
    rows, columns = np.trim_zeros(half.sum(1)), np.trim_zeros(half.sum(0), "b")
    height, width = len(rows), 2 * len(columns)
    rows, columns = rows.cumsum().tolist(), columns.cumsum().tolist()
    area = rows[-1]
    inside = half[1:-1, :-1] & half[:-2, :-1] & half[2:, :-1] & half[1:-1, 1:]
    inside[:, 1:] &= half[1:-1, :-2]
    top, inner = up_to(rows, height / 2), up_to(columns, width / 4)
    middle = up_to(rows, 3 * height / 4) - up_to(rows, height / 4)
    outline = 2 * (area - np.count_nonzero(inside)) / (2 * (width + height) - 4)
    ratios = [x / (area - x) for x in (top, inner, middle)] + [width / height, outline]
    violations = [
        outside,
        1 - largest_segment(half, area) / (2 * area),
        np.count_nonzero(count > 1) / area,
        np.count_nonzero(fire & half) / area,
        np.count_nonzero(exhaust & solid) / area,
        max(0, 1 - width * height / 1024),
    ]
    metrics = [1 / (1 + math.exp(-5 * (x - 1))) for x in ratios]
    return metrics + [2 * area / (width * height), mismatch] + [v / 6 for v in violations]


def evaluate(given):
    parts = {name: Part(name, text) for name, text in given["parts"].items()}
    schemas = [parse(text, parts) for text in given["schemas"]]

    def work():
        return [number for commands in schemas for number in measure(commands)]

    return work, work()
