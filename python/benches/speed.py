"""Holds the installed module to its floors, and prints a table. docs/performance.md has the figures.

MOTIVE_DATA=folder python speed.py PATH_OF_THE_COMMAND
"""

import gzip
import json
import os
import random
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path

import pandas
import polars

import pymotive

DATA = Path(os.environ["MOTIVE_DATA"])
ROUNDS = 5
# A search is only about 5% ahead of the command, and medians of five runs vary by twice that.
SEARCH_ROUNDS = 41
Work = Callable[[], object]


def side_by_side(*works: Work, rounds: int = ROUNDS) -> list[float]:
    """The median seconds of each, from alternating runs."""
    seconds: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, own in zip(works, seconds, strict=True):
            started = time.perf_counter()
            work()
            own.append(time.perf_counter() - started)
    return [statistics.median(own) for own in seconds]


def unpacked(name: str, folder: Path) -> Path:
    path = folder / f"{name}.nt"
    path.write_bytes(gzip.decompress((DATA / f"data/{name}.nt.gz").read_bytes()))
    return path


def hold(what: str, figure: float, limit: float, detail: str = "") -> bool:
    print(f"| {what} | {figure:.2f} | {limit} | {detail} |")
    return figure <= limit


def scores(folder: Path) -> bool:
    graph = pymotive.load(unpacked("aifb", folder))
    rows = map(json.loads, (DATA / "expected/published.jsonl").read_text().splitlines())
    patterns = [row["pattern"] for row in rows if row["dataset"] == "aifb"]
    fixed = [pattern for pattern in patterns if "?p" not in pattern]

    def calls(patterns: list[str]) -> Work:
        return lambda: [graph.score(pattern)[0].log_factor for pattern in (patterns * 200)[:200]]

    best, of_fixed, of_all = side_by_side(calls(fixed[:1]), calls(fixed), calls(patterns))
    is_met = hold("200 calls of `score` on AIFB, in seconds", best, 1.0, "the paper's best with fixed predicates")
    print(f"| The same | {of_fixed:.2f} | goal: 1.0 | its {len(fixed)} with fixed predicates, in turn |")
    print(f"| The same | {of_all:.2f} | goal: 1.0 | all its {len(patterns)}, in turn |")
    return is_met


def search(name: str, command: str, folder: Path) -> bool:
    path = unpacked(name, folder)
    graph = pymotive.load(path)
    arguments = [command, "search", str(path)]
    own, theirs = side_by_side(
        graph.search, lambda: subprocess.run(arguments, capture_output=True, check=True), rounds=SEARCH_ROUNDS
    )
    return hold(f"`search` on {name}, against the command", own / theirs, 1.0, f"{own:.2f} s; {theirs:.2f} s")


def frames(folder: Path) -> bool:
    rng, path = random.Random(0), folder / "rows.tsv"
    rows = (f"e{rng.randrange(200_000)}\tr{rng.randrange(200)}\te{rng.randrange(200_000)}\n" for _ in range(10**6))
    path.write_text("".join(dict.fromkeys(rows)))
    of_pandas = pandas.read_csv(path, sep="\t", header=None)
    of_polars = polars.read_csv(path, separator="\t", has_header=False)
    file, *others = side_by_side(
        lambda: pymotive.load(path), lambda: pymotive.load(of_pandas), lambda: pymotive.load(of_polars)
    )
    return all(
        [
            hold(f"A million rows of {name}, against their TSV", own / file, 2.0, f"{own:.2f} s; {file:.2f} s")
            for name, own in zip(("pandas", "Polars"), others, strict=True)
        ]
    )


def seconds_to_stop(work: Work) -> float:
    """From Ctrl-C, which comes after a fifth of a second, to KeyboardInterrupt."""
    delay = 0.2
    # In the background, SIGINT would be ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    started = time.perf_counter()
    try:
        threading.Timer(delay, signal.raise_signal, [signal.SIGINT]).start()
        while True:
            work()
    except KeyboardInterrupt:
        return time.perf_counter() - started - delay


def interrupts(folder: Path) -> bool:
    path = unpacked("npg", folder)
    graph = pymotive.load(path)
    works: list[Work] = [graph.search, graph.summarize, graph.schema, graph.check, lambda: pymotive.load(path)]
    works.append(lambda: pymotive.diff(graph, graph))
    return hold("The longest wait after Ctrl-C on NPG, in seconds", max(map(seconds_to_stop, works)), 1.0)


def main() -> int:
    print("| what | figure | limit | from |\n| --- | ---: | ---: | --- |")
    with tempfile.TemporaryDirectory() as name:
        folder, command = Path(name), sys.argv[1]
        met = [scores(folder), search("aifb", command, folder), search("dogfood", command, folder), frames(folder)]
        met.append(interrupts(folder))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
