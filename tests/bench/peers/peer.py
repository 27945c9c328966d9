"""Times one peer for tests/bench/main.lua: peer.py SCRIPT FUNCTION INPUT.json [once].

The function takes the input and returns `work, answer`. `work()` is timed as Vagary's side is, and
`answer` is a sequence of numbers, or a function that gives one after the timing. A peer that does
a stated fraction of the work returns that fraction third.
"""
import importlib
import json
import sys
import time


def timing(work, calls):
    start = time.perf_counter()
    for _ in range(calls):
        work()
    return (time.perf_counter() - start) / calls


def median_time(work):
    calls = 1
    while timing(work, calls) * calls < 0.05:
        calls *= 2
    return sorted(timing(work, calls) for _ in range(7))[3]


def main(script, function, path, once=None):
    with open(path) as file:
        work, answer, *fraction = getattr(importlib.import_module(script), function)(json.load(file))
    seconds = (timing(work, 1) if once else median_time(work)) / (fraction[0] if fraction else 1)
    answer = answer() if callable(answer) else answer
    json.dump({"seconds": seconds, "answer": [float(x) for x in answer]}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
