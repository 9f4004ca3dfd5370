#!/usr/bin/env python3
"""Fails if Rust files import each other in a circle, against the layers, or past the interface.

A file imports the file that defines an item that it names by a path, in a `use` or in its code.
Re-exports are followed to the definition. Declaring a module or re-exporting from it is no import,
so a `mod.rs` is part of a circle only through its own code. Tests may import anything.
"""

from __future__ import annotations

import graphlib
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

# The top-level modules of each crate. Each may import those before it.
LAYERS = {
    "engine/src": (
        "support graph matching chem depict formats mining index store methods search analysis "
        "session api"
    ).split(),
    "app/src": ["sketch", "window", "cli"],
}
# The commands that show the machinery. Nothing else of the command line may use `internal`.
MACHINERY = {"compare", "fragments", "generate", "replay", "suggest"}

TOKEN = re.compile(
    r"""(?P<skipped> //[^\n]* | /\*.*?\*/ | b?r(?P<hashes>\#*)".*?"(?P=hashes)
                   | "(?:\\.|[^"\\])*" | '(?:\\.[^']*|[^'\\])' )
      | \w+ | :: | \S""",
    re.VERBOSE | re.DOTALL,
)
ONLY_IN_TESTS = ["#", "[", "cfg", "(", "test", ")", "]"]
ITEMS = {"const", "enum", "fn", "static", "struct", "trait", "type"}

RustPath = tuple[str, ...]


@dataclass
class Module:
    """One file, and what its paths can lead to."""

    file: Path
    parent: Module | None
    children: dict[str, Module] = field(default_factory=dict)
    items: set[str] = field(default_factory=set)
    aliases: dict[str, RustPath] = field(default_factory=dict)
    paths: set[RustPath] = field(default_factory=set)

    def all(self) -> Iterator[Module]:
        yield self
        for child in self.children.values():
            yield from child.all()

    def root(self) -> Module:
        return self.parent.root() if self.parent else self

    def resolve(self, path: RustPath) -> Module | None:
        """The module that defines the item of a path. None if it names no item of this crate."""
        first, rest = path[0], path[1:]
        relative = {"crate": self.root(), "self": self, "super": self.parent}
        if rest and (module := relative.get(first) or self.children.get(first)):
            return module.resolve(rest)
        if first in self.items or first == "*":
            return self
        alias = self.aliases.get(first, path)
        is_external = alias[0] == first and first not in self.children
        return None if is_external or alias == path else self.resolve(alias + rest)


def end_of_item(tokens: list[str], start: int) -> int:
    """The position after the semicolon or the block that ends the item at `start`."""
    depth = 0
    for at in range(start, len(tokens)):
        depth += (tokens[at] in "{[(") - (tokens[at] in "}])")
        if depth < 0:
            return at
        if depth == 0 and tokens[at] in ";}":
            return at + 1
    return len(tokens)


def tokens_outside_tests(text: str) -> list[str]:
    tokens = [match[0] for match in TOKEN.finditer(text) if not match["skipped"]]
    kept, at = [], 0
    while at < len(tokens):
        if tokens[at : at + len(ONLY_IN_TESTS)] == ONLY_IN_TESTS:
            at = end_of_item(tokens, at)
        else:
            kept.append(tokens[at])
            at += 1
    return kept


def use_tree(tokens: list[str]) -> Iterator[tuple[str, RustPath]]:
    """Each name that a `use` brings in, with its full path."""
    prefixes: list[RustPath] = [()]
    path: RustPath = ()
    name = ""
    for before, token in zip(["", *tokens], tokens, strict=False):
        if token == "{":
            prefixes.append(path)
            name = ""
        elif token in ",};":
            if name:
                yield name, path
            if token == "}":
                prefixes.pop()
            path, name = prefixes[-1], ""
        elif before == "as":
            name = token
        elif token == "self" and path:
            name = path[-1]
        elif token not in ("::", "as"):
            path, name = (*path, token), token


def read(file: Path, parent: Module | None = None) -> Module:
    module, tokens = Module(file, parent), tokens_outside_tests(file.read_text(encoding="utf-8"))
    folder = file.parent if file.name in ("lib.rs", "mod.rs") else file.with_suffix("")
    at = depth = 0
    while at < len(tokens):
        token, end = tokens[at], at + 1
        depth += (token == "{") - (token == "}")
        if token == "use" and tokens[end] != "<":
            end = tokens.index(";", at) + 1
            for name, path in use_tree(tokens[at + 1 : end]):
                module.aliases[name] = path
                # A re-export counts only if the code below names it too.
                if tokens[at - 1] not in ("pub", ")") or name in tokens[end:]:
                    module.paths.add(path)
        elif token == "mod" and tokens[at + 2] == ";":
            name = tokens[end]
            single = folder / f"{name}.rs"
            child = single if single.exists() else folder / name / "mod.rs"
            module.children[name] = read(child, module)
        elif token in ITEMS and depth == 0:
            module.items.add(tokens[end])
        elif token.isidentifier() and tokens[end : end + 1] == ["::"] and tokens[at - 1] != "::":
            while tokens[end] == "::" and tokens[end + 1].isidentifier():
                end += 2
            module.paths.add(tuple(tokens[at:end:2]))
        at = end
    return module


def imports(modules: list[Module]) -> dict[Path, set[Path]]:
    """The files that each file imports."""
    return {
        module.file: {it.file for it in map(module.resolve, module.paths) if it} - {module.file}
        for module in modules
    }


def circles(graph: dict[Path, set[Path]]) -> Iterator[list[Path]]:
    """Circles, one after another, until the graph without an import of each has none."""
    graph = {file: set(imported) for file, imported in graph.items()}
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
            graph[circle[-2]].remove(circle[-1])
            yield circle
        else:
            return


def faults(source: Path, layers: list[str]) -> Iterator[str]:
    modules = list(read(source / "lib.rs").all())
    graph = imports(modules)
    for module in modules:
        is_internal = any(path[:2] == ("gblender_engine", "internal") for path in module.paths)
        if is_internal and module.file.parent.name == "cli" and module.file.stem not in MACHINERY:
            yield f"{module.file} must use only the engine's public interface"
    for circle in circles(graph):
        yield "a circle: " + " -> ".join(map(str, circle))
    layer_of = {file: file.relative_to(source).parts[0].removesuffix(".rs") for file in graph}
    order = [*layers, "lib"]
    if unknown := set(layer_of.values()) - set(order):
        yield f"{source} has modules that are in no layer: {', '.join(sorted(unknown))}"
        return
    for file, imported in sorted(graph.items()):
        for other in sorted(imported):
            if order.index(layer_of[other]) > order.index(layer_of[file]):
                yield f"{file} imports {other}, which is of a later layer"


def main() -> int:
    found = [fault for source, layers in LAYERS.items() for fault in faults(Path(source), layers)]
    print(*found or ["no file imports another in a circle or against the layers"], sep="\n")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
