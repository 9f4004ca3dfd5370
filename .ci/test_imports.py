"""Each fault that imports.py looks for is found, and what is no import is let through."""

import tempfile
import unittest
from pathlib import Path

from imports import faults


def check(**files):
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder)
        for name, text in {"lib": "mod low; mod cli;", "low": "", "cli": "", **files}.items():
            file = source / f"{name.replace('_', '/')}.rs"
            file.parent.mkdir(exist_ok=True)
            file.write_text(text)
        return [it.replace(f"{folder}/", "") for it in faults(source, ["low", "cli"])]


class Imports(unittest.TestCase):
    LOW = "mod a; mod b; pub use a::A; pub use self::b::{Real as B};"

    def test_a_circle_is_found_through_re_exports_and_paths_in_code(self):
        b = "pub struct Real; fn f() { crate::low::A::new() }"
        [fault] = check(low=self.LOW, low_a="use super::B; pub struct A;", low_b=b)
        self.assertRegex(fault, r"^a circle: low/(.)\.rs -> low/.\.rs -> low/\1\.rs$")

    def test_a_module_is_in_a_circle_through_its_own_code(self):
        low = "mod a; pub use a::A; struct Own(A);"
        self.assertEqual(len(check(low=low, low_a="use super::Own; pub struct A;")), 1)

    def test_comments_strings_and_tests_import_nothing(self):
        b = """pub struct Real; // super::A
            const S: &str = "super::A"; const C: char = '"';
            #[cfg(test)] mod tests { use crate::low::A; }"""
        self.assertEqual(check(low=self.LOW, low_a="use super::B; pub struct A;", low_b=b), [])

    def test_a_later_layer_is_not_imported(self):
        self.assertEqual(check(low="pub fn f() {}", cli="use crate::low::f;"), [])
        self.assertEqual(
            check(cli="pub fn f() {}", low="use crate::cli::{self}; fn g() { cli::f() }"),
            ["low.rs imports cli.rs, which is of a later layer"],
        )

    def test_an_everyday_command_keeps_to_the_public_interface(self):
        use = "use gblender_engine::{Query, internal::chem};"
        self.assertEqual(
            check(cli="mod search; mod compare;", cli_search=use, cli_compare=use),
            ["cli/search.rs must use only the engine's public interface"],
        )
