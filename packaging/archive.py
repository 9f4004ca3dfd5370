"""Builds the release archive for this machine, laid out like /usr/local, and prints its path."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from notices import cargo, notices

ROOT = Path(__file__).resolve().parent.parent

COPIES = {
    "packaging/gblender.desktop": "share/applications/gblender.desktop",
    "assets/icon/gblender.svg": "share/icons/hicolor/scalable/apps/gblender.svg",
    "README.md": "share/doc/gblender/README.md",
    "LICENSE": "share/doc/gblender/LICENSE",
}
COMPLETIONS = {
    "bash": "share/bash-completion/completions/gblender",
    "zsh": "share/zsh/site-functions/_gblender",
    "fish": "share/fish/vendor_completions.d/gblender.fish",
    "powershell": "share/powershell/gblender.ps1",
}


def output(*command: object) -> str:
    return subprocess.check_output(list(map(str, command)), encoding="utf-8")


def build() -> Path:
    messages = cargo(ROOT, "build", "--release", "--message-format=json-render-diagnostics")
    executables = (json.loads(line).get("executable") for line in messages.splitlines())
    return Path(list(filter(None, executables))[-1])


def fill(folder: Path, binary: Path, host: str) -> None:
    def place(name: str) -> Path:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        return folder / name

    shutil.copy(binary, place(f"bin/{binary.name}"))
    for source, name in COPIES.items():
        shutil.copy(ROOT / source, place(name))
    shutil.copytree(ROOT / "docs", place("share/doc/gblender/docs"))
    for shell, name in COMPLETIONS.items():
        place(name).write_text(output(binary, "completions", shell), encoding="utf-8")
    output(binary, "man", place("share/man/man1"))
    place("share/doc/gblender/THIRD-PARTY.txt").write_text(notices(ROOT, host), encoding="utf-8")


def main() -> None:
    binary = build()
    host = output("rustc", "--print", "host-tuple").strip()
    name = f"gblender-{output(binary, '--version').split()[-1]}-{host}"
    with tempfile.TemporaryDirectory() as staging:
        fill(Path(staging) / name, binary, host)
        kind = "zip" if sys.platform == "win32" else "gztar"
        print(shutil.make_archive(str(binary.parent / name), kind, staging, name))


if __name__ == "__main__":
    main()
