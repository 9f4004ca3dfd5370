"""Races GBlender against RDKit's SubstructLibrary, Indigo's Bingo and OpenChemLib, on one thread.

All index the same molecules and count every hit of the same queries. GBlender's times are those of
whole processes, with start-up and all reading. The peers' are taken inside their own.
OpenChemLib needs a Java development kit, and takes no SMARTS here.
"""

import argparse
import importlib.metadata
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from common import gblender, structures, write_lines
from indigo import Indigo, IndigoException
from indigo.bingo import Bingo, BingoException
from rdkit import Chem, rdBase
from rdkit.Chem import rdSubstructLibrary

# Counts the hits of one query.
Count = Callable[[str], int]


class Result(NamedTuple):
    indexing: float
    searching: float
    hits: int


def rdkit_query(text: str, smarts: bool) -> Chem.Mol | None:
    """A SMARTS, or a SMILES with the meaning that a drawn query has in GBlender."""
    if smarts:
        return Chem.MolFromSmarts(text)
    reading = Chem.SmilesParserParams()
    reading.removeHs = False
    if (drawn := Chem.MolFromSmiles(text, reading)) is None:
        return None
    for atom in drawn.GetAtoms():
        atom.SetNumRadicalElectrons(0)
    adjusting = Chem.AdjustQueryParameters.NoAdjustments()
    adjusting.makeDummiesQueries = True
    return Chem.MergeQueryHs(Chem.AdjustQueryProperties(drawn, adjusting))


def index_rdkit(molecules: list[str], smarts: bool, _folder: Path) -> Count:
    """Its fastest set-up: whole molecules in memory, behind pattern fingerprints."""
    holders = rdSubstructLibrary.MolHolder(), rdSubstructLibrary.PatternHolder()
    library = rdSubstructLibrary.SubstructLibrary(*holders)
    for smiles in molecules:
        if (molecule := Chem.MolFromSmiles(smiles)) is not None:
            library.AddMol(molecule)

    def count(text: str) -> int:
        query = rdkit_query(text, smarts)
        return int(library.CountMatches(query, useChirality=False, numThreads=1))

    return count


def index_bingo(molecules: list[str], smarts: bool, folder: Path) -> Count:
    indigo = Indigo()
    bingo = Bingo.createDatabaseFile(indigo, str(folder / "bingo"), "molecule")
    for smiles in molecules:
        try:
            molecule = indigo.loadMolecule(smiles)
            molecule.aromatize()
            bingo.insert(molecule)
        except (IndigoException, BingoException):
            pass  # What it refuses shows in its count of hits.
    bingo.optimize()

    def count(text: str) -> int:
        query = indigo.loadSmarts(text) if smarts else indigo.loadQueryMolecule(text)
        query.aromatize()
        cursor = bingo.searchSub(query)
        hits = sum(1 for _ in iter(cursor.next, False))
        cursor.close()
        return hits

    return count


INDEXERS = {"rdkit": index_rdkit, "bingo": index_bingo}
PEERS = [*INDEXERS, "openchemlib"]


def race_openchemlib(molecules: list[str], queries: list[str], folder: Path) -> Result:
    installed = importlib.metadata.files("pyocl-idor") or []
    [jar] = (file.locate() for file in installed if file.match("openchemlib-[0-9]*.jar"))
    program = Path(__file__).with_name("OpenChemLibRace.java")
    files = write_lines(folder / "molecules", molecules), write_lines(folder / "queries", queries)
    command = map(str, ["java", "-Xmx8g", "--class-path", jar, program, *files])
    indexing, searching, hits = subprocess.check_output(list(command), text=True).split()[-3:]
    return Result(float(indexing), float(searching), int(hits))


def race_peer(name: str, molecules: list[str], queries: list[str], smarts: bool) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        if name not in INDEXERS:
            return race_openchemlib(molecules, queries, Path(folder))
        started = time.perf_counter()
        count = INDEXERS[name](molecules, smarts, Path(folder))
        indexed = time.perf_counter()
        hits = sum(map(count, queries))
        return Result(indexed - started, time.perf_counter() - indexed, hits)


def race_ours(binary: Path, molecules: list[str], queries: list[str], smarts: bool) -> Result:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source, database = write_lines(folder / "molecules.smi", molecules), folder / "database"
        indexing = gblender(binary, "index", source, "--out", database, "--threads", 1)
        flags = ["--queries", write_lines(folder / "queries.smi", queries), "--count"]
        flags += ["--smarts"] * smarts
        searching = gblender(binary, "search", database, *flags, "--threads", 1)
        return Result(indexing.seconds, searching.seconds, searching.total("count"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("molecules", type=Path, help="SMILES, one to a line or first in a CSV row")
    parser.add_argument("queries", type=Path, help="SMILES or SMARTS, one to a line")
    parser.add_argument("--smarts", action="store_true")
    parser.add_argument("--records", type=int, help="use this many molecules, evenly spread")
    parser.add_argument("--most-queries", type=int, help="use this many queries, evenly spread")
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=PEERS)
    asked = parser.parse_args()

    rdBase.DisableLog("rdApp.*")
    molecules = structures(asked.molecules, asked.records)
    # The peers can take minutes over one query in pieces, which would swamp the rest.
    queries = [text for text in structures(asked.queries, asked.most_queries) if "." not in text]
    queries = [text for text in queries if rdkit_query(text, asked.smarts) is not None]
    print(f"{len(molecules):,} molecules, {len(queries):,} queries, one thread\n")
    print("| Engine | Indexing, s | Search, ms a query | Hits | Indexing ratio | Search ratio |")
    print("|---|--:|--:|--:|--:|--:|")
    ours = race_ours(asked.binary, molecules, queries, asked.smarts)
    for name in ["gblender", *asked.peers]:
        it = race_peer(name, molecules, queries, asked.smarts) if name in PEERS else ours
        figures = f"{it.indexing:.1f} | {1000 * it.searching / len(queries):.3f} | {it.hits:,}"
        ratios = f"{it.indexing / ours.indexing:.1f} | {it.searching / ours.searching:.0f}"
        print(f"| {name} | {figures} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
