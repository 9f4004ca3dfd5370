#!/usr/bin/env python3
"""Repeats experiments of the GBLENDER and PathIndex papers, and prints Markdown tables.

AIDS is the antiviral screen as a SMILES table. GRAPHS is a folder with aids10k.txt and its query
sets aids10k-q4.txt to aids10k-q24.txt, in gSpan's format.
"""

import argparse
import os
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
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

# Table 2 of the GBLENDER paper: the MB of A²I for so many thousand records.
TABLE_2_AIDS = {1: 0.025, 5: 0.128, 10: 0.306, 20: 0.724, 40: 1.55}
TABLE_2_SYNTHETIC = {20: 14.2, 40: 29.7, 60: 45, 80: 60.6, 100: 76}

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
        "Isomorphism tests, of all steps and Run together",
        ["Query", *METHODS],
        ([f"`{q}`", *(runs[0]["verified_in_all"] for runs in per_method(q))] for q in QUERIES),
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


def evict(database: Path) -> None:
    """Drops the index of method gblender from the system's cache. Only Linux can."""
    for path in database.glob("*.gblender.*.extra"):
        with path.open("rb") as file:
            os.fsync(file)
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def effect_of_beta(bench: Bench, databases: dict[int, Path]) -> None:
    query, sizes, times = FREQUENT[1], [], []

    def cell(steps: Sequence[Line]) -> str:
        return milliseconds(step["micros"] for step in steps) + "\\*" * int(
            steps[0]["clusters_read"]
        )

    for beta, database in databases.items():
        [info] = bench.run("info", database)
        sizes.append([beta, *(megabytes(info[f"{part}_bytes"]) for part in ("mf", "df", "a2i"))])
        lines = []
        for _ in range(1 + REPEATS):
            evict(database)
            lines += bench.run("replay", database, query, "--method", "gblender", "--count")
        # The first run builds the index.
        edges = zip(*(where(line["steps"], action="add edge") for line in lines[1:]), strict=True)
        times.append([beta, *map(cell, edges), srt(lines[1:])])
    table(f"The effect of β, on {SLICE:,} compounds: MB", ["β", "MF", "DF", "A²I"], sizes)
    heading = ["β", *map(str, range(1, len(times[0]) - 1)), "SRT"]
    table(f"The time of each edge of `{query}` in ms, from a cold disk", heading, times)


def size_of_a2i(bench: Bench, title: str, published: dict[int, float], ours: list[Path]) -> None:
    sizes = (megabytes(bench.run("info", database)[0]["a2i_bytes"]) for database in ours)
    heading = [title, *(f"{thousands},000" for thousands in published)]
    table("A²I in MB", heading, [["Ours", *sizes], ["The paper", *published.values()]])


def parts_of_first_graphs(graphs: Path) -> list[str]:
    """Queries of 4, 6, 8 and 10 edges. The first edges of a synthetic graph are a tree."""
    lines = []
    for edges, text in zip(range(4, 12, 2), graphs.read_text().split("t # ")[1:], strict=False):
        nodes, tree = ([it for it in text.splitlines() if it[0] == kind] for kind in "ve")
        lines += [f"t # {edges}", *nodes[: edges + 1], *tree[:edges]]
    return lines


def synthetic(bench: Bench) -> None:
    rows, at_higher_alpha = [], []
    for thousands in TABLE_2_SYNTHETIC:
        source = bench.scratch / f"synthetic-{thousands}.txt"
        count = str(1000 * thousands)
        subprocess.run([bench.binary, "generate", "--count", count, "--out", source], check=True)
        queries = write_lines(bench.scratch / "parts.txt", parts_of_first_graphs(source) * REPEATS)
        row: list[object] = [1000 * thousands]
        for alpha in (0.01, 0.05):
            database = bench.index(source, f"{source.stem}-{alpha}", "--alpha", alpha, "--beta", 4)
            for method in ("gblender", "fg-star"):
                flags = ("--queries", queries, "--method", method, "--count", "--threads", 1)
                lines = bench.run("replay", database, *flags)
                row.append(f"{srt(lines)} ({median(line['verified'] for line in lines):,.0f})")
        rows.append(row)
        at_higher_alpha.append(database)
    heading = [f"{it}, α {alpha}" for alpha in (0.01, 0.05) for it in ("gblender", "fg-star")]
    table("SRT in ms (tests) on synthetic graphs", ["Graphs", *heading], rows)
    size_of_a2i(bench, "Synthetic graphs", TABLE_2_SYNTHETIC, at_higher_alpha)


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

        def sliced(alpha: float = 0.1, beta: int = 8, count: int = SLICE) -> Path:
            some = write_lines(bench.scratch / "some.smi", structures(arguments.aids, count))
            flags = ("--ignore-edge-labels", "--alpha", alpha, "--beta", beta)
            return bench.index(some, f"slice-{alpha}-{beta}-{count}", *flags)

        effect_of_alpha(bench, {alpha: sliced(alpha=alpha) for alpha in (0.05, 0.1, 0.2)})
        effect_of_beta(bench, {beta: sliced(beta=beta) for beta in (3, 5, 8, 11)})
        slices = [sliced(count=1000 * thousands) for thousands in TABLE_2_AIDS]
        size_of_a2i(bench, "AIDS compounds", TABLE_2_AIDS, slices)
        synthetic(bench)
        candidates(bench, arguments.graphs)


if __name__ == "__main__":
    main()
