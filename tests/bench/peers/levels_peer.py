"""Playability as a flood fill over bitboards: Python's big integers hold a whole level each."""

from typing import Any, Callable

RISE, LEVEL_STEPS = 4, 2  # the default jump: 4 high, across a gap of 9


def reach(rows: list[str]) -> int:
    """The farthest column that a player touches. A column has a spare bit below its last row."""
    height, width = len(rows), len(rows[0])
    step = height + 1
    columns = "".join("".join(column) + "!" for column in zip(*rows))[::-1]

    def board(symbols: str) -> int:
        table = {ord(s): "1" if s in symbols else "0" for s in set(columns)}
        return int(columns.translate(table), 2)

    free, floor = board("-oE|%"), board("X#S?Q<>[]Bb%") >> 1

    def sideways(places: int) -> int:
        return (places << step | places >> step) & free

    def up(places: int) -> int:
        above = places >> 1 & free
        return above | sideways(above) | sideways(places) >> 1 & free

    def down(places: int) -> int:
        places &= ~floor
        below = places << 1 & free
        return below | sideways(below) | (sideways(places) & ~floor) << 1 & free

    footholds = free & floor
    new = seen = stood = 1 << ((footholds & (1 << height) - 1).bit_length() - 1)
    fallen = 0
    while new and not seen >> (width - 1) * step:
        air, flown = new, 0
        for _ in range(RISE):
            air = up(air)
            flown |= air
        air = flown
        for _ in range(LEVEL_STEPS):
            air = sideways(air)
            flown |= air
        air = (flown | sideways(new)) & ~fallen
        while air:
            fallen |= air
            air = down(air) & ~fallen
        seen |= fallen
        new = seen & footholds & ~stood
        stood |= new
    return (seen.bit_length() - 1) // step + 1


def play(given: dict[str, Any]) -> tuple[Callable[[], list[int]], list[int]]:
    levels = [text.split() for text in given["levels"]]

    def work() -> list[int]:
        return [reach(rows) for rows in levels]

    return work, work()
