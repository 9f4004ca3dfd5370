"""Counts the faults in pictures of large and bridged rings, beside CoordGen and RDKit.

GBlender's pictures are those of its SDF export, and its time is that of the whole process.
"""

import argparse
import itertools
import math
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from common import gblender, structures, write_lines
from rdkit import Chem, rdBase
from rdkit.Chem import rdCoordGen, rdDepictor
from rdkit.Chem import rdMolDescriptors as calc

LARGE_RING = 12
Picture = list[complex]


def is_hard(molecule: Chem.Mol) -> bool:
    has_large_ring = any(len(ring) >= LARGE_RING for ring in molecule.GetRingInfo().AtomRings())
    return has_large_ring or calc.CalcNumBridgeheadAtoms(molecule) > 0


def ends(bond: Chem.Bond) -> tuple[int, int]:
    return bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()


def picture_of(molecule: Chem.Mol) -> Picture:
    """Its points, with the median bond as the unit."""
    points = [complex(x, y) for x, y, _ in molecule.GetConformer().GetPositions()]
    unit = statistics.median(abs(points[a] - points[b]) for a, b in map(ends, molecule.GetBonds()))
    # A layout that has failed may leave all its atoms on one point.
    return [point / (unit or 1) for point in points]


def side(start: complex, end: complex, point: complex) -> float:
    return ((end - start).conjugate() * (point - start)).imag


def collides(molecule: Chem.Mol, at: Picture) -> bool:
    """Two atoms within 0.4 of a bond, a bond twice too long, or a crossing outside a cage."""
    rings, bonds = molecule.GetRingInfo(), list(molecule.GetBonds())

    def cross(one: Chem.Bond, other: Chem.Bond) -> bool:
        a, b, c, d = (at[atom] for atom in ends(one) + ends(other))
        return max(side(a, b, c) * side(a, b, d), side(c, d, a) * side(c, d, b)) < -1e-6

    def in_one_cage(*pair: Chem.Bond) -> bool:
        small = [set(ring) for ring in rings.BondRings() if len(ring) < 9]
        first, second = ([ring for ring in small if bond.GetIdx() in ring] for bond in pair)
        return any(one & other for one in first for other in second)

    return (
        any(abs(one - other) < 0.4 for one, other in itertools.combinations(at, 2))
        or any(abs(at[a] - at[b]) > 2 for a, b in map(ends, bonds))
        or any(cross(*it) and not in_one_cage(*it) for it in itertools.combinations(bonds, 2))
    )


def angles(ring: tuple[int, ...], at: Picture) -> list[float]:
    def angle(before: complex, here: complex, after: complex) -> float:
        product = (before - here).conjugate() * (after - here)
        return abs(math.degrees(math.atan2(product.imag, product.real)))

    return [angle(at[ring[it - 2]], at[ring[it - 1]], at[ring[it]]) for it in range(len(ring))]


def is_distorted(molecule: Chem.Mol, at: Picture) -> bool:
    """A large ring with a median angle over 140°, or an aromatic one with angles 20° apart."""
    for ring in molecule.GetRingInfo().AtomRings():
        own = angles(ring, at)
        if len(ring) >= LARGE_RING:
            if statistics.median(own) > 140:
                return True
        elif max(own) - min(own) > 20:
            if all(molecule.GetAtomWithIdx(atom).GetIsAromatic() for atom in ring):
                return True
    return False


def ours(binary: Path, smiles: list[str]) -> tuple[list[str], float]:
    with tempfile.TemporaryDirectory() as folder:
        source, database = write_lines(Path(folder, "hard.smi"), smiles), Path(folder, "database")
        gblender(binary, "index", source, "--out", database)
        command = [binary, "search", database, "*", "--format", "sdf", "--threads", "1"]
        started = time.perf_counter()
        text = subprocess.run(list(map(str, command)), capture_output=True, check=True).stdout
        return text.decode().split("$$$$\n")[:-1], time.perf_counter() - started


def theirs(lay_out: Callable[[Chem.Mol], object], smiles: list[str]) -> tuple[list[str], float]:
    molecules, started = list(map(Chem.MolFromSmiles, smiles)), time.perf_counter()
    for molecule in molecules:
        lay_out(molecule)
    seconds = time.perf_counter() - started
    return list(map(Chem.MolToMolBlock, molecules)), seconds


def has_lost_stereo(drawn: Chem.Mol, smiles: str) -> bool:
    """A picture may state more than its SMILES, but not less, and nothing else."""
    return not drawn.HasSubstructMatch(Chem.MolFromSmiles(smiles), useChirality=True)


def row(name: str, smiles: list[str], molfiles: Iterable[str], seconds: float) -> str:
    drawn = list(map(Chem.MolFromMolBlock, molfiles))
    counts = [sum(it(each, picture_of(each)) for each in drawn) for it in (collides, is_distorted)]
    counts.append(sum(itertools.starmap(has_lost_stereo, zip(drawn, smiles, strict=True))))
    return f"| {name} | {' | '.join(map(str, counts))} | {1000 * seconds / len(smiles):.1f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("molecules", type=Path, help="SMILES, one to a line or first in a CSV row")
    parser.add_argument("--records", type=int, help="choose among this many, evenly spread")
    parser.add_argument("--alone", action="store_true", help="leave out the peers")
    asked = parser.parse_args()
    rdBase.DisableLog("rdApp.*")
    read = ((it, Chem.MolFromSmiles(it)) for it in structures(asked.molecules, asked.records))
    smiles = [text for text, molecule in read if molecule and is_hard(molecule)]
    print(f"{len(smiles):,} molecules\n")
    print("| Layout | Collisions | Distortions | Stereo lost or wrong | ms a molecule |")
    print("|---|--:|--:|--:|--:|")
    print(row("GBlender", smiles, *ours(asked.binary, smiles)))
    peers: dict[str, Callable[[Chem.Mol], object]] = {
        "CoordGen": rdCoordGen.AddCoords,
        "RDKit": lambda it: rdDepictor.Compute2DCoords(it, useRingTemplates=True),
    }
    for name, lay_out in [] if asked.alone else peers.items():
        print(row(name, smiles, *theirs(lay_out, smiles)))


if __name__ == "__main__":
    main()
