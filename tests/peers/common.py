"""What the benchmarks share: reading structures, and running the program against a clock."""

import csv
import gzip
import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any


def structures(path: Path, most: int | None = None) -> list[str]:
    """The first word of each line, or first cell of each CSV row, thinned evenly to `most`."""
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as file:
        rows = list(csv.reader(file))[1:] if ".csv" in path.suffixes else list(map(str.split, file))
    every = [row[0] for row in rows if row]
    count = min(most or len(every), len(every))
    return [every[place * len(every) // count] for place in range(count)]


def write_lines(path: Path, lines: list[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines))
    return path


@dataclass
class Run:
    """One whole process, from its start to its end."""

    seconds: float
    rows: list[dict[str, Any]]

    def total(self, key: str) -> int:
        return sum(row.get(key, 0) for row in self.rows)


def gblender(binary: Path, *arguments: object) -> Run:
    """Runs a command. A query that is refused has its error in its row; any other error raises."""
    command = [str(binary), *map(str, arguments), "--format", "json"]
    started = time.perf_counter()
    ended = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - started
    rows = [json.loads(line) for line in ended.stdout.splitlines()]
    if ended.returncode not in (0, 1) and not any("error" in row for row in rows):
        raise SystemExit(f"{' '.join(command)} failed:\n{ended.stderr}")
    return Run(seconds, rows)
