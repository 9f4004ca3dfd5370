"""Measures GBlender against itself: one figure to a command, each on a database that exists."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from common import Run, gblender, structures, write_lines

# Runs a command on the database and the queries.
Ask = Callable[..., Run]


def answered(run: Run) -> int:
    return sum("error" not in row for row in run.rows)


def milliseconds(run: Run, key: str = "micros") -> float:
    return run.total(key) / answered(run) / 1000


def search(ask: Ask) -> str:
    """Search from cold on one thread, and the memory that it takes."""
    run = ask("search", "--threads", 1)
    tests = run.total("verified") / answered(run)
    return (
        f"{1000 * run.seconds / answered(run):.3f} ms and {tests:,.0f} tests a query, "
        f"{run.heap_megabytes} MB of heap at most"
    )


def replay(ask: Ask) -> str:
    """The wait after Run, beside a search from cold. Both use every core."""
    cold, drawn = ask("search"), ask("replay")
    if [row.get("count") for row in cold.rows] != [row.get("count") for row in drawn.rows]:
        raise SystemExit("replay and search give different counts")
    searching, waiting = milliseconds(cold), milliseconds(drawn, "srt_micros")
    return (
        f"ready before Run for {drawn.total('ready_before_run')} of {answered(drawn)} queries; "
        f"{waiting:.4f} ms after Run and {searching:.3f} ms from cold: {searching / waiting:.0f}x"
    )


def replay_cpu(ask: Ask) -> str:
    """The CPU time of whole replays under blend, beside that of scans. Both have one thread."""
    drawn, scan = ask("replay", "--threads", 1), ask("search", "--threads", 1, "--method", "scan")
    replays, scans = (1000 * run.cpu_seconds / answered(run) for run in (drawn, scan))
    return (
        f"{replays:.1f} ms a replay and {scans:.1f} ms a scan: {replays / scans:.2f} scans; "
        f"ready before Run for {drawn.total('ready_before_run')} of {answered(drawn)} queries"
    )


def slowest_queries(ask: Ask) -> list[tuple[int, str]]:
    """The ten that take longest from cold on one thread, each with its middle time of three."""
    runs = zip(*(ask("search", "--threads", 1).rows for _ in range(3)), strict=True)
    times = ((median(row.get("micros", 0) for row in rows), rows[0]["query"]) for rows in runs)
    return sorted(times, reverse=True)[:10]


def slowest(ask: Ask) -> str:
    """The slowest query, in full scans for a benzene ring."""
    micros, query = slowest_queries(ask)[0]
    scans = ask("search", "--threads", 1, "--method", "scan", queries=["c1ccccc1"] * 5)
    scan = median(row["micros"] for row in scans.rows)
    return f"{query}: {micros / 1000:.1f} ms, a scan {scan / 1000:.1f} ms: {micros / scan:.2f}"


def first_page(ask: Ask) -> str:
    """The first page of the slowest queries when Run comes with no pause, beside their whole."""
    queries = [query for _, query in slowest_queries(ask)]
    # The first round brings the records into memory, as the earlier queries did for `search`.
    rows = ask("replay", "--threads", 1, "--think-ms", 0, queries=queries * 2).rows[len(queries) :]

    def line(query: str, row: dict[str, Any]) -> str:
        # Both count from the last edge, since the engine may take that up before Run is sent.
        whole = row["micros"] - sum(step["micros"] for step in row["steps"][:-1])
        page = whole - row["srt_micros"] + row["first_page_micros"]
        return f"{page / 1000:.1f} of {whole / 1000:.1f} ms, or {page / whole:.2f}: {query}"

    return "\n".join(map(line, queries, rows))


def near(ask: Ask) -> str:
    """Mode near with one missing bond, beside the plain search."""
    return beside_plain(ask, "--mode", "near", "--missing", 1)


def tautomers(ask: Ask) -> str:
    """The search with tautomers, beside the plain one."""
    return beside_plain(ask, "--tautomers")


def beside_plain(ask: Ask, *flags: object) -> str:
    """The middle of 9 turns of each."""

    def turn() -> tuple[Run, Run]:
        plain = ask("search", "--threads", 1)
        return plain, ask("search", "--threads", 1, *flags)

    def ratio(runs: tuple[Run, Run]) -> float:
        return milliseconds(runs[1]) / milliseconds(runs[0])

    turns = sorted((turn() for _ in range(9)), key=ratio)
    plain, wider = middle = turns[len(turns) // 2]
    return (
        f"{milliseconds(wider):.3f} ms a query and {milliseconds(plain):.3f} ms plain: "
        f"{ratio(middle):.1f}x the time ({ratio(turns[0]):.1f}x to {ratio(turns[-1]):.1f}x), "
        f"for {wider.total('count') / plain.total('count'):.1f}x the hits "
        f"and {wider.total('verified') / plain.total('verified'):.1f}x the tests"
    )


def pieces(ask: Ask) -> str:
    """Queries in pieces, in full scans for a benzene ring."""
    run = ask("search", "--threads", 1)
    scan = ask("search", "--threads", 1, "--method", "scan", queries=["c1ccccc1"] * 10)
    undecided = sum(len(row.get("undecided", [])) for row in run.rows)
    return (
        f"{milliseconds(run):.1f} ms a query and {milliseconds(scan):.1f} ms a scan: "
        f"{milliseconds(run) / milliseconds(scan):.1f} scans, {undecided} records undecided"
    )


ALL = search, replay, replay_cpu, slowest, first_page, near, tautomers, pieces
FIGURES = {figure.__name__: figure for figure in ALL}


def main() -> None:
    figures = "; ".join(f"{name}: {figure.__doc__}" for name, figure in FIGURES.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=figures)
    parser.add_argument("figure", choices=FIGURES)
    parser.add_argument("binary", type=Path)
    parser.add_argument("database", type=Path)
    parser.add_argument("queries", type=Path, help="SMILES, one to a line")
    parser.add_argument("--most-queries", type=int, help="use this many queries, evenly spread")
    asked = parser.parse_args()
    chosen = structures(asked.queries, asked.most_queries)

    def ask(command: str, *flags: object, queries: list[str] = chosen) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            path = write_lines(Path(folder) / "queries.smi", queries)
            return gblender(
                asked.binary, command, asked.database, "--queries", path, "--count", *flags
            )

    print(FIGURES[asked.figure](ask))


if __name__ == "__main__":
    main()
