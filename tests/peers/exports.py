"""Checks with RDKit that an export is the same molecule, name and fields as its input.

Each file is exported in every format. Its SD file is then exported again, so that SMILES is also
written from molfiles. A record that differs counts as silent unless GBlender's warnings own up to
it, and any silent one makes the exit status 1.
"""

import argparse
import csv
import gzip
import io
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from rdkit import Chem, rdBase

FORMATS = ["csv", "smi", "sdf"]
# The records that a warning counts, and those of them that it names.
WARNING = re.compile(r"in (\d+) records? \((?:number )?([\d, ]+)")
SHOWN = 10


@dataclass
class Record:
    """As RDKit reads it. The molecule is None if RDKit refuses it."""

    molecule: Chem.Mol | None
    name: str = ""
    fields: dict[str, str] = field(default_factory=dict)


def text_of(path: Path) -> str:
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return content.decode(errors="replace")


def sd_records(text: str) -> Iterator[Record]:
    for block in re.split(r"^\$\$\$\$.*\n?", text, flags=re.MULTILINE):
        if block.strip():
            supplier = Chem.SDMolSupplier()
            supplier.SetData(block.rstrip() + "\n\n$$$$\n")
            if (molecule := next(supplier, None)) is None:
                yield Record(None)
                continue
            fields = {title: molecule.GetProp(title) for title in molecule.GetPropNames()}
            yield Record(molecule, molecule.GetProp("_Name"), fields)


def csv_records(text: str) -> Iterator[Record]:
    for row in csv.DictReader(io.StringIO(text, newline="")):
        smiles = row.pop(next(title for title in row if title.lower() == "smiles"))
        name = row.pop(next((title for title in row if title.lower() == "name"), ""), "")
        yield Record(Chem.MolFromSmiles(smiles), name, row)


def smiles_records(text: str) -> Iterator[Record]:
    for line in text.splitlines():
        if line.strip() and not line.lower().startswith(("#", "smiles")):
            molecule = Chem.MolFromSmiles(line.strip())
            has_name = molecule is not None and molecule.HasProp("_Name")
            yield Record(molecule, molecule.GetProp("_Name").split("\t")[0] if has_name else "")


def records(path: Path) -> list[Record]:
    suffixes = {suffix.lower() for suffix in path.suffixes}
    if suffixes & {".sdf", ".sd", ".mol"}:
        return list(sd_records(text_of(path)))
    return list((csv_records if ".csv" in suffixes else smiles_records)(text_of(path)))


def canonical(molecule: Chem.Mol) -> str:
    """SMILES with stereo groups. It is read and written again, to forget where it came from."""
    molecule = Chem.RWMol(molecule)
    groups = molecule.GetStereoGroups()
    molecule.SetStereoGroups([it for it in groups if it.GetGroupType().name != "STEREO_ABSOLUTE"])
    wanted = Chem.SmilesWriteParams(), Chem.CXSmilesFields.CX_ENHANCEDSTEREO
    smiles: str = Chem.MolToCXSmiles(molecule, *wanted)
    if (again := Chem.MolFromSmiles(smiles)) is not None:
        smiles = Chem.MolToCXSmiles(again, *wanted)
    return smiles


def are_same(one: Chem.Mol, other: Chem.Mol) -> bool:
    """RDKit's SMILES is not canonical for every symmetric ring, so the last word is a match."""
    first, second = canonical(one), canonical(other)
    if first == second:
        return True
    one, other = Chem.MolFromSmiles(first), Chem.MolFromSmiles(second)
    if one is None or other is None:
        return False
    matching = Chem.SubstructMatchParameters()
    matching.useChirality = matching.useEnhancedStereo = True
    return bool(
        Chem.MolToSmiles(one, isomericSmiles=False) == Chem.MolToSmiles(other, isomericSmiles=False)
        and one.HasSubstructMatch(other, matching)
        and other.HasSubstructMatch(one, matching)
    )


def difference(record: Record, copy: Record, has_fields: bool) -> str | None:
    if copy.molecule is None:
        return "RDKit refuses the export"
    if not are_same(record.molecule, copy.molecule):
        return f"{canonical(record.molecule)} became {canonical(copy.molecule)}"
    # A record with no name may take one from its fields.
    texts = [(record.name, copy.name)] if record.name.strip() else []
    if has_fields:
        for title, value in record.fields.items():
            # A title that the format uses itself gets a number.
            texts.append((value, copy.fields.get(f"{title} (2)", copy.fields.get(title, ""))))
    changed = (pair for pair in texts if pair[0].strip() != pair[1].strip())
    return next((f"{text!r} became {copied!r}" for text, copied in changed), None)


def export(binary: Path, source: Path, target: Path) -> str:
    """Writes every record of `source`, and returns the warnings."""
    command = [str(binary), "search", str(source), "*", "--smarts", "--max-edges", "1", "--format"]
    with target.open("wb") as out:
        done = subprocess.run([*command, target.suffix[1:]], stdout=out, stderr=subprocess.PIPE)
    if done.returncode not in (0, 1):
        print(f"  {done.stderr.decode().strip()}", file=sys.stderr)
    return done.stderr.decode()


def check(binary: Path, source: Path, folder: Path, label: str) -> int:
    """Prints a row for each format, and returns how many records changed in silence."""
    originals, silent = records(source), 0
    numbers: list[int] = []
    for form in FORMATS:
        target = folder / f"export.{form}"
        counted = WARNING.findall(export(binary, source, target))
        copies = records(target)
        # Only CSV says which records were read, so it goes first.
        numbers = numbers or [int(copy.fields["record"]) for copy in copies]
        if len(copies) != len(numbers) or max(numbers, default=0) > len(originals):
            print(f"{label}\t{form}\tRDKit finds another number of records")
            return silent + 1
        pairs = [
            (number, originals[number - 1], it) for number, it in zip(numbers, copies, strict=True)
        ]
        pairs = [pair for pair in pairs if pair[1].molecule is not None]
        found = {number: difference(record, copy, form != "smi") for number, record, copy in pairs}
        named = {int(number) for _, listed in counted for number in re.findall(r"\d+", listed)}
        unnamed = sum(int(count) - len(re.findall(r"\d+", listed)) for count, listed in counted)
        differing = [number for number in found if found[number]]
        unexplained = [number for number in differing if number not in named]
        in_silence = max(len(unexplained) - unnamed, 0)
        print(f"{label}\t{form}\t{len(pairs)}\t{len(differing)}\t{in_silence}", flush=True)
        for number in unexplained[:SHOWN]:
            print(f"  {label}, record {number}, as {form}: {found[number]}", file=sys.stderr)
        silent += in_silence
    return silent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("files", type=Path, nargs="+", help="SMILES, CSV, MOL or SDF, or gzipped")
    arguments = parser.parse_args()
    binary = arguments.binary.resolve()
    rdBase.DisableLog("rdApp.*")
    csv.field_size_limit(1 << 24)
    print("file\tformat\trecords\tdiffer\tsilent")
    silent = 0
    for path in arguments.files:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            silent += check(binary, path, folder, path.name)
            if any(it.stat().st_size for it in folder.glob("export.sdf")):
                molfiles = (folder / "export.sdf").rename(folder / "molfiles.sdf")
                silent += check(binary, molfiles, folder, f"{path.name} as SDF")
    sys.exit(1 if silent else 0)


if __name__ == "__main__":
    main()
