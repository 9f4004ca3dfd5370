"""What the benchmarks share: reading structures, and running the program against a clock."""

import contextlib
import csv
import gzip
import json
import re
import resource
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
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
    cpu_seconds: float
    rows: list[dict[str, Any]]
    heap_megabytes: int

    def total(self, key: str) -> int:
        return sum(row.get(key, 0) for row in self.rows)


def gblender(binary: Path, *arguments: object) -> Run:
    """Runs a command. A query that is refused has its error in its row; any other error raises."""
    command = [str(binary), *map(str, arguments), "--format", "json"]
    with tempfile.TemporaryFile() as results, tempfile.TemporaryFile() as messages:
        started, cpu_before = time.perf_counter(), cpu_of_children()
        process = subprocess.Popen(command, stdout=results, stderr=messages)
        with ThreadPoolExecutor() as watcher:
            heap = watcher.submit(largest_heap, process)
            process.wait()
            seconds = time.perf_counter() - started
        results.seek(0)
        rows = [json.loads(line) for line in results]
        if process.returncode not in (0, 1) and not any("error" in row for row in rows):
            messages.seek(0)
            raise SystemExit(f"{' '.join(command)} failed:\n{messages.read().decode()}")
    return Run(seconds, cpu_of_children() - cpu_before, rows, heap.result())


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def largest_heap(process: subprocess.Popen[bytes]) -> int:
    """The most memory that is no mapped file, in MB, looked at every 20 ms. Only Linux tells."""
    kilobytes = 0
    with contextlib.suppress(OSError):
        while process.returncode is None:
            status = Path(f"/proc/{process.pid}/status").read_text()
            kilobytes = max([kilobytes, *map(int, re.findall(r"RssAnon:\s*(\d+)", status))])
            time.sleep(0.02)
    return kilobytes // 1000
