"""Gathers the licences of everything that is built into the program."""

import json
import re
import subprocess
from collections import defaultdict
from pathlib import Path

LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice|(ofl|ufl|hack-regular)\.txt", re.I)

# What we ship that is no crate: who it is by, and the file with its terms.
OTHERS = {
    "The sample collections": "sample_db/README.md",
    "RDKit: the NCI sample, and the algorithms that cosmolkit ports": "sample_db/LICENSE-RDKit",
    "The Inter font": "assets/fonts/LICENSE.txt",
}


def cargo(root: Path, *arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=root, text=True)


def licence_texts(folder: Path) -> list[str]:
    files = sorted(path for path in folder.rglob("*") if path.is_file() and path.suffix != ".rs")
    files = [path for path in files if LICENCE_FILE.search(path.relative_to(folder).as_posix())]
    return [path.read_text(encoding="utf-8", errors="replace").strip() for path in files]


def notices(root: Path, host: str) -> str:
    """Each crate with its licence and authors, then each different licence text once."""
    tree = cargo(root, "tree", "-p", "gblender", "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo(root, "metadata", "--format-version=1", "--filter-platform", host))
    crates, users = [], defaultdict(list)
    for crate in metadata["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            title = f"{crate['name']} {crate['version']}"
            origin = "; ".join(filter(None, [*crate["authors"], crate["repository"]]))
            crates.append(f"{title} ({crate['license']}): {origin}")
            for text in dict.fromkeys(licence_texts(Path(crate["manifest_path"]).parent)):
                users[text].append(title)
    sections = {"The crates that GBlender is built with": "\n".join(crates)}
    sections |= {title: (root / name).read_text(encoding="utf-8") for title, name in OTHERS.items()}
    texts = [*sections.items(), *((", ".join(titles), text) for text, titles in users.items())]
    return "".join(f"{'=' * 80}\n{title}\n\n{text}\n\n" for title, text in texts)
