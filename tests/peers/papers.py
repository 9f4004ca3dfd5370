#!/usr/bin/env python3
"""Repeats experiments of the GBLENDER and PathIndex papers, and prints Markdown tables.

AIDS is the antiviral screen as a SMILES table. GRAPHS is a folder with aids10k.txt and its query
sets aids10k-q4.txt to aids10k-q24.txt, in gSpan's format.
"""

import argparse
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import mean, median
from typing import Any

from common import gblender, structures, write_lines

Line = dict[str, Any]

# The GBLENDER paper draws its six queries in a figure. Its text lists the edges of Q4, which as a
# chain are the fourth query here. The others are ours, and like its own have at most 10 edges.
FREQUENT = ["CCCCCCN", "C1CCCCC1CCCO", "C1CCCCC1NCC"]
INFREQUENT = ["SCSCCNC", "ClC1CCCCC1SN", "C1CCCCC1NNS"]
QUERIES = FREQUENT + INFREQUENT
METHODS = ["blend", "gblender", "fg-star", "cross-filter", "path-index", "scan"]
REPEATS = 5
# Each α and β needs an index of its own, so they are tried on this many of the compounds.
SLICE = 10_000
ORDERS = range(1, 6)

SIZES = [4, 8, 12, 16, 20, 24]
# Table 3 of Gouda and Hassaan (2013): mean candidates on AIDS_10K.
TABLE_3 = {
    "Filter 1": [2607, 543.8, 124.4, 41, 20.1, 9.5],
    "Filter 2": [2315, 257, 39.8, 16.2, 8.2, 4.8],
    "Hits": [2303.6, 210.8, 26.4, 10.1, 5.7, 3.9],
}


@dataclass
class Bench:
    binary: Path
    scratch: Path

    def run(self, *arguments: object) -> list[Line]:
        """The JSON that a command prints. Methods that disagree end the script."""
        return gblender(self.binary, *arguments).rows

    def index(self, source: Path, name: str, *flags: object) -> Path:
        database = self.scratch / name
        self.run("index", source, "--out", database, *flags)
        return database

    def ask(self, verb: str, database: Path, *flags: object) -> list[Line]:
        """Draws each query REPEATS times, on one thread."""
        queries = write_lines(self.scratch / "queries.smi", QUERIES * REPEATS)
        return self.run(verb, database, "--queries", queries, "--threads", 1, *flags)

    def replay(self, database: Path, *flags: object) -> list[Line]:
        return self.ask("replay", database, "--method", "gblender", "--count", *flags)


def where(lines: Iterable[Line], **wanted: object) -> list[Line]:
    return [line for line in lines if all(line[key] == it for key, it in wanted.items())]


def milliseconds(micros: Iterable[int]) -> str:
    middle = median(micros) / 1000
    return f"{middle:.3f}" if middle < 1 else f"{middle:.1f}"


def srt(lines: Iterable[Line]) -> str:
    return milliseconds(line["srt_micros"] for line in lines)


def megabytes(size: int) -> str:
    return f"{size / 1e6:.2f}"


def table(title: str, heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"### {title}\n")
    print("| " + " | ".join(heading) + " |")
    print("|---|" + "--:|" * (len(heading) - 1))
    for row in rows:
        cells = (f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |")
    print(flush=True)


def response_times(bench: Bench, database: Path) -> None:
    lines = bench.ask("compare", database)

    def per_method(query: str) -> list[list[Line]]:
        return [where(lines, query=query, method=method) for method in METHODS]

    table(
        "SRT in ms",
        ["Query", "Hits", *METHODS],
        ([f"`{q}`", per_method(q)[0][0]["count"], *map(srt, per_method(q))] for q in QUERIES),
    )
    table(
        "Isomorphism tests",
        ["Query", *METHODS],
        ([f"`{q}`", *(runs[0]["verified"] for runs in per_method(q))] for q in QUERIES),
    )
    indexed = [runs[0] for runs in per_method(QUERIES[0]) if "build_micros" in runs[0]]
    table(
        "Indexes",
        ["Method", "MB", "Seconds to build"],
        (
            [it["method"], megabytes(it["index_bytes"]), f"{it['build_micros'] / 1e6:.1f}"]
            for it in indexed
        ),
    )


def effect_of_alpha(bench: Bench, databases: dict[float, Path]) -> None:
    runs = [bench.replay(database) for database in databases.values()]

    def cell(lines: list[Line]) -> str:
        return f"{srt(lines)} ({lines[0]['verified']:,})"

    table(
        f"The effect of α on gblender, on {SLICE:,} compounds: SRT in ms (tests)",
        ["Query", *(f"α {alpha}" for alpha in databases)],
        ([f"`{q}`", *(cell(where(lines, query=q)) for lines in runs)] for q in QUERIES),
    )


def effect_of_beta(bench: Bench, databases: dict[int, Path]) -> None:
    rows = []
    for beta, database in databases.items():
        [info] = bench.run("info", database)
        lines = [line for line in bench.replay(database) if line["query"] in FREQUENT]
        slowest = (max(step["micros"] for step in line["steps"]) for line in lines)
        sizes = (megabytes(info[part]) for part in ("mf_bytes", "df_bytes", "a2i_bytes"))
        rows.append([beta, *sizes, milliseconds(slowest), srt(lines)])
    table(
        f"The effect of β on gblender, on {SLICE:,} compounds with the frequent queries",
        ["β", "MF in MB", "DF in MB", "A²I in MB", "Slowest step in ms", "SRT in ms"],
        rows,
    )


def effect_of_order(bench: Bench, database: Path) -> None:
    orders = [bench.replay(database, "--detours", seed) for seed in ORDERS]
    rows = []
    for query in QUERIES:
        runs = [where(lines, query=query) for lines in orders]
        tests = [lines[0]["verified"] for lines in runs]
        times = sorted(map(srt, runs), key=float)
        rows.append([f"`{query}`", min(tests), max(tests), times[0], times[-1]])
    table(
        f"The effect of drawing order on gblender, over {len(ORDERS)} random orders",
        ["Query", "Fewest tests", "Most tests", "Least SRT in ms", "Most SRT in ms"],
        rows,
    )


def candidates(bench: Bench, graphs: Path) -> None:
    database = bench.index(graphs / "aids10k.txt", "graphs")
    # Only counts are read here, so the drawing is given no pauses.
    runs = [
        bench.run("compare", database, "--queries", graphs / f"aids10k-q{n}.txt", "--think-ms", 0)
        for n in SIZES
    ]

    def means(method: str, *path: str | int) -> list[float]:
        def figure(value: Any) -> int:
            for key in path:
                value = value[key]
            return int(value)

        return [mean(map(figure, where(lines, method=method))) for lines in runs]

    rows = {
        "path-index, filter 1": means("path-index", "funnel", 0, "left"),
        "The paper's filter 1": TABLE_3["Filter 1"],
        "path-index, filter 2": means("path-index", "candidates"),
        "The paper's filter 2 on 3-edge paths": TABLE_3["Filter 2"],
        "Hits": means("scan", "count"),
        "The paper's hits": TABLE_3["Hits"],
        **{method: means(method, "candidates") for method in ("blend", "fg-star", "cross-filter")},
    }
    table(
        "Mean candidates on 10,000 graphs",
        ["", *(f"Q{size}" for size in SIZES)],
        ([name, *(f"{value:,.1f}" for value in values)] for name, values in rows.items()),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, metavar="BINARY")
    parser.add_argument("aids", type=Path, metavar="AIDS")
    parser.add_argument("graphs", type=Path, metavar="GRAPHS")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.binary.resolve(), Path(scratch))
        usual = bench.index(arguments.aids, "usual", "--ignore-edge-labels")
        response_times(bench, usual)
        effect_of_order(bench, usual)

        some = write_lines(bench.scratch / "some.smi", structures(arguments.aids, SLICE))

        @cache
        def sliced(alpha: float, beta: int) -> Path:
            flags = ("--ignore-edge-labels", "--alpha", alpha, "--beta", beta)
            return bench.index(some, f"slice-{alpha}-{beta}", *flags)

        effect_of_alpha(bench, {alpha: sliced(alpha, 8) for alpha in (0.05, 0.1, 0.2)})
        effect_of_beta(bench, {beta: sliced(0.1, beta) for beta in (3, 8, 11)})
        candidates(bench, arguments.graphs)


if __name__ == "__main__":
    main()
