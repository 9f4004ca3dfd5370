"""Holds computed columns, similarity and R-groups to RDKit, and races FPSim2 and RGroupDecompose.

Each race has one thread. GBlender's times are those of whole processes, with start-up, the search
and all printing. The peers' are taken inside their own, with their molecules already read.
"""

import argparse
import multiprocessing
import re
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from common import gblender, structures, write_lines
from FPSim2 import FPSim2Engine
from FPSim2.io import create_db_file
from rdkit import Chem, DataStructs, rdBase
from rdkit.Chem import Crippen, Descriptors, rdFingerprintGenerator, rdRGroupDecomposition
from rdkit.Chem import rdMolDescriptors as calc

PROPERTIES: dict[str, Callable[[Chem.Mol], float]] = {
    "MW": Descriptors.MolWt,
    "cLogP": Crippen.MolLogP,
    "TPSA": calc.CalcTPSA,
    "HBD": calc.CalcNumHBD,
    "HBA": calc.CalcNumHBA,
    "RotB": calc.CalcNumRotatableBonds,
    "HeavyAtoms": calc.CalcNumHeavyAtoms,
    "Fsp3": calc.CalcFractionCSP3,
}
CORES = ["c1ccc2ncncc2c1", "c1ccc2[nH]ccc2c1", "NS(=O)(=O)c1ccccc1", "c1cscn1", "C1CNCCN1"]
NO_ZIP = re.compile(r"\]:|:\[|^\[\*:\d+\].?\[\*:\d+\]$")
NEAREST = 100
# RDKit gets only the first hits, since its time and memory grow faster than their number.
MOST_HITS, MOST_SECONDS = 1000, 30


class Data:
    """The same molecules for both sides. Record `n` is `smiles[n - 1]`."""

    def __init__(self, binary: Path, smiles: list[str], folder: Path) -> None:
        self.binary, self.smiles, self.folder = binary, smiles, folder
        self.database = folder / "database"
        source = write_lines(folder / "molecules.smi", smiles)
        gblender(binary, "index", source, "--out", self.database)

    def molecule(self, record: int) -> Chem.Mol | None:
        return Chem.MolFromSmiles(self.smiles[record - 1])


def report(what: str, differing: list[str], total: int) -> None:
    print(f"{what}: {len(differing)} of {total:,} differ", *differing[:3], sep="\n    ")


def values(data: Data) -> None:
    """Every computed column, to the last printed digit, and every score for five queries."""
    [found] = gblender(data.binary, "search", data.database, "*", "--properties").rows
    read = [(place, data.molecule(record)) for place, record in enumerate(found["records"])]
    molecules = [(place, it) for place, it in read if it is not None]
    for name, right in PROPERTIES.items():
        ours = found["properties"][name]
        wrong = [Chem.MolToSmiles(it) for at, it in molecules if abs(ours[at] - right(it)) > 0.0055]
        report(name, wrong, len(molecules))
    morgan = rdFingerprintGenerator.GetMorganGenerator(radius=2, fpSize=2048)
    prints, wrong = [morgan.GetFingerprint(it) for _, it in molecules], []
    for _, query in molecules[:: len(molecules) // 5 + 1]:
        flags = [Chem.MolToSmiles(query), "--mode", "similar", "--threshold", 0]
        ours = gblender(data.binary, "search", data.database, *flags).rows[0]["scores"]
        scores = DataStructs.BulkTanimotoSimilarity(morgan.GetFingerprint(query), prints)
        pairs = zip(molecules, scores, strict=True)
        wrong += [Chem.MolToSmiles(it) for (at, it), score in pairs if abs(ours[at] - score) > 1e-9]
    report("Similarity", sorted(set(wrong)), len(molecules))


def similar(data: Data) -> None:
    """The hundred nearest neighbours of a thousand of the records."""
    queries = [it for it in data.smiles[:: len(data.smiles) // 1000 + 1] if Chem.MolFromSmiles(it)]
    flags = ["--mode", "similar", "--top", NEAREST, "--threads", 1]
    first = gblender(data.binary, "search", data.database, queries[0], *flags)
    batch = write_lines(data.folder / "queries.smi", queries)
    ours = gblender(data.binary, "search", data.database, "--queries", batch, *flags)

    started, path = time.perf_counter(), str(data.folder / "prints.h5")
    records = [[text, number] for number, text in enumerate(data.smiles, 1)]
    create_db_file(records, path, "smiles", "Morgan", {"radius": 2, "fpSize": 2048})
    engine, built = FPSim2Engine(path), time.perf_counter()
    theirs = [engine.top_k(query, NEAREST, 0.0, n_workers=1) for query in queries]
    seconds = time.perf_counter() - built

    worst = zip(queries, ours.rows, theirs, strict=True)
    wrong = [q for q, row, it in worst if abs(min(row["scores"]) - min(it["coeff"])) > 1e-6]
    report("The last of the top scores", wrong, len(queries))
    print(f"Fingerprints: {first.seconds:.1f} s, FPSim2 {built - started:.1f} s")
    each = [1000 * it / len(queries) for it in (ours.seconds, seconds)]
    print(f"A query: {each[0]:.3f} ms, FPSim2 {each[1]:.2f} ms, {each[1] / each[0]:.0f} times")


def rebuilt(parts: set[str]) -> str | None:
    """What a core and its groups make, with its stereo."""
    whole = Chem.MolFromSmiles(".".join(sorted(parts)))
    if whole is None:
        return None
    return str(Chem.CanonSmiles(Chem.MolToSmiles(Chem.RemoveHs(Chem.molzip(whole)))))


def rdkit_seconds(core: str, molecules: list[Chem.Mol]) -> float:
    started = time.perf_counter()
    rdRGroupDecomposition.RGroupDecompose([Chem.MolFromSmiles(core)], molecules)
    return time.perf_counter() - started


def rgroups(data: Data) -> None:
    """The time for the same hits, and whether each hit's parts make it again."""
    print("| Core | Hits | GBlender, ms | RDKit, ms | Ratio | Rebuilt | As another molecule |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for core in CORES:
        [hits] = gblender(data.binary, "search", data.database, core, "--limit", MOST_HITS).rows
        first = ["--where", f"Record <= {hits['records'][-1]}", "--threads", 1]
        ours = gblender(data.binary, "rgroups", data.database, core, *first)
        read = [(row, data.molecule(row["record"])) for row in ours.rows]
        rows = [(row, it) for row, it in read if it is not None]
        with multiprocessing.Pool(1) as pool:
            theirs = pool.apply_async(rdkit_seconds, [core, [it for _, it in rows]])
            theirs.wait(MOST_SECONDS)
            over, seconds = ("", theirs.get()) if theirs.ready() else ("over ", MOST_SECONDS)

        # molzip takes no aromatic bond and no bare one, and counter-ions are in no part.
        parts = [({row["core"], *row["groups"].values()}, it) for row, it in rows]
        parts = [(all, it) for all, it in parts if not any(map(NO_ZIP.search, all))]
        parts = [(all, it) for all, it in parts if len(Chem.GetMolFrags(it)) == 1]
        wrong = [all for all, it in parts if rebuilt(all) != Chem.CanonSmiles(Chem.MolToSmiles(it))]
        times = f"{1000 * ours.seconds:.0f} | {over}{1000 * seconds:,.0f}"
        times += f" | {over}{seconds / ours.seconds:,.0f}"
        print(f"| `{core}` | {len(rows):,} | {times} | {len(parts):,} | {len(wrong)} |", *wrong[:3])


def main() -> None:
    checks: dict[str, Callable[[Data], None]] = {
        "values": values,
        "similar": similar,
        "rgroups": rgroups,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("check", choices=checks)
    parser.add_argument("binary", type=Path)
    parser.add_argument("molecules", type=Path, help="SMILES, one to a line or first in a CSV row")
    parser.add_argument("--records", type=int, help="use this many molecules, evenly spread")
    asked = parser.parse_args()
    rdBase.DisableLog("rdApp.*")
    with tempfile.TemporaryDirectory() as folder:
        smiles = structures(asked.molecules, asked.records)
        checks[asked.check](Data(asked.binary, smiles, Path(folder)))


if __name__ == "__main__":
    main()
