"""Spells each molecule as toolkits and vendors do, and counts the spellings that find it again.

python3 tests/peers/respell.py target/release/gblender sample:drugs
"""

import argparse
import csv
import io
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from indigo import Indigo
from rdkit import Chem, RDLogger
from rdkit.Chem.MolStandardize import rdMolStandardize

Spelling = Callable[[Any], str]


def shifted(pattern: str, *moves: tuple[int, int]) -> Spelling:
    """In each match, moves an electron pair from one atom towards another: into their bond if the
    first is an anion, and otherwise out of their bond onto the second."""
    query = Chem.MolFromSmarts(pattern)
    orders = [Chem.BondType.SINGLE, Chem.BondType.DOUBLE, Chem.BondType.TRIPLE]

    def spell(molecule: Any) -> str:
        if not molecule.HasSubstructMatch(query):
            return str(Chem.MolToSmiles(molecule))
        changed = Chem.RWMol(molecule)
        Chem.Kekulize(changed, clearAromaticFlags=True)
        for match in molecule.GetSubstructMatches(query):
            for donor, acceptor in ((match[a], match[b]) for a, b in moves):
                atoms = [changed.GetAtomWithIdx(at) for at in (donor, acceptor)]
                bond = changed.GetBondBetweenAtoms(donor, acceptor)
                step = 1 if atoms[0].GetFormalCharge() < 0 else -1
                bond.SetBondType(orders[orders.index(bond.GetBondType()) + step])
                for atom, gain in zip(atoms, (1, -1), strict=True):
                    atom.SetFormalCharge(atom.GetFormalCharge() + gain)
        return str(Chem.MolToSmiles(changed))

    return spell


def by_indigo(molecule: Any) -> str:
    read = Indigo().loadMolecule(Chem.MolToSmiles(molecule, kekuleSmiles=True))
    read.aromatize()
    return str(read.smiles())


def tautomer(molecule: Any) -> str:
    enumerator = rdMolStandardize.TautomerEnumerator()
    enumerator.SetMaxTautomers(30)
    return str(Chem.MolToSmiles(enumerator.Canonicalize(molecule)))


# Each with the ending of its file, and the flags beside `--mode exact`.
SPELLINGS: dict[str, tuple[Spelling, str, str]] = {
    "Kekulé SMILES": (lambda it: Chem.MolToSmiles(it, kekuleSmiles=True), "smi", "--stereo"),
    "Shuffled atoms": (lambda it: Chem.MolToRandomSmilesVect(it, 1, 7)[0], "smi", "--stereo"),
    "Hydrogens as atoms": (lambda it: Chem.MolToSmiles(Chem.AddHs(it)), "smi", "--stereo"),
    "Indigo's SMILES": (by_indigo, "smi", "--stereo"),
    "V2000": (lambda it: Chem.MolToMolBlock(it) + "$$$$", "sdf", "--stereo"),
    "V3000": (lambda it: Chem.MolToV3KMolBlock(it) + "$$$$", "sdf", "--stereo"),
    "Oxides with double bonds": (shifted("[O-]-[#7,#15,#16,#33,#34;+]", (0, 1)), "smi", "--stereo"),
    "Oxides with charges": (shifted("[#15,#16,#33,#34]=O", (0, 1)), "smi", "--stereo"),
    "Azide and diazo": (shifted("[#6,#7]=[N+]=[N-]", (2, 1), (1, 0)), "smi", "--stereo"),
    "RDKit's canonical tautomer": (tautomer, "smi", "--tautomers"),
    "InChI": (Chem.MolToInchi, "inchi", "--tautomers"),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("source")
    args = parser.parse_args()
    RDLogger.DisableLog("rdApp.*")

    def search(*arguments: str) -> str:
        command = [args.binary, "search", args.source, *arguments]
        return subprocess.run(command, capture_output=True, text=True).stdout

    rows = csv.DictReader(io.StringIO(search("*", "--format", "csv")))
    records = [(row, it) for row in rows if (it := Chem.MolFromSmiles(row["smiles"]))]
    print("| Spelling | Differ from RDKit's SMILES | Not found |\n|---|--:|--:|")
    for name, (spell, ending, flag) in SPELLINGS.items():
        texts = [(row, text) for row, it in records if (text := spell(it)) != Chem.MolToSmiles(it)]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"queries.{ending}")
            path.write_text("".join(f"{text}\n" for _, text in texts))
            answers = search("--queries", str(path), "--mode", "exact", flag, "--format", "json")
        missed = [
            (row["name"], row["smiles"], text if ending != "sdf" else "")
            for (row, text), line in zip(texts, answers.splitlines(), strict=True)
            if int(row["record"]) not in json.loads(line).get("records", [])
        ]
        print(f"| {name} | {len(texts):,} | {len(missed):,} |")
        for miss in missed:
            print(name, *miss, sep="\t", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
