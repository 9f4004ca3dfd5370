//! Symbols, aliases, superatoms and stereo groups in molfiles.

use super::molfiles::{molfile, v3000};
use super::{bytes, load};
use crate::chem::{Abbreviation, Drawing, Symbol, parse_label, parse_smiles};
use crate::depict::{label_text, lay_out};
use crate::formats::molfile::Molfile;
use crate::formats::{parse_query, write_molfile};
use crate::graph::StereoGroup;

fn aliased(atoms: &str, alias: &str) -> String {
    molfile(atoms, &["1 2 1"], &format!("A    2\n{alias}\n"))
}

/// The record's SMILES, a part of its warning or nothing, and whether its text can be exported.
#[track_caller]
fn check_record(text: &str, smiles: &str, warning: &str, is_portable: bool) {
    let loaded = load(&bytes("f", text)).unwrap();
    let causes = loaded.causes().concat();
    assert_eq!(loaded.summary(), [smiles], "{causes}");
    assert!(causes.contains(warning) && causes.is_empty() == warning.is_empty(), "{causes}");
    assert_eq!(Molfile::molecule_of(text).unwrap().is_portable, is_portable);
}

/// The labels of a query's atoms, and a part of its remarks or nothing.
#[track_caller]
fn check_query(text: &str, labels: &str, remark: &str) {
    let read = parse_query(text);
    assert_eq!(Vec::from_iter(read.query.unwrap().atoms.iter().map(label_text)).join(" "), labels);
    let remarks = read.unsupported.concat();
    assert!(remarks.contains(remark) && remarks.is_empty() == remark.is_empty(), "{remarks}");
}

#[test]
fn a_record_gets_the_atoms_of_its_labels() {
    let bond = ["1 2 1"];
    check_record(&molfile("N Et", &bond, ""), "NCC", "", false);
    check_record(&molfile("C OH", &bond, ""), "CO", "", false);
    check_record(&molfile("C O-", &bond, "M  CHG  1   1   1\n"), "[CH2+][O-]", "", false);
    check_record(&aliased("N C", "MeO"), "NOC", "", false);
    check_record(&aliased("N R", "C\\s2\\nH\\s5"), "NCC", "", false);
    check_record(&aliased("C N,0,3", "NO2"), "C[N+](=O)[O-]", "", false);
    check_record(&aliased("C C", "NH2"), "CN", "", false);
    check_record(&aliased("C N", "N3"), "CN=[N+]=[N-]", "", false);
    let superatom = "BEGIN SGROUP\n1 SUP 0 ATOMS=(1 2) LABEL=Et\nEND SGROUP\n";
    let atoms = ["1 N 0 0 0 0", "2 C 1 0 0 0"];
    check_record(&v3000(&atoms, &["1 1 1 2"], superatom), "NCC", "", false);
}

#[test]
fn an_alias_that_only_names_its_atom_changes_nothing() {
    for alias in ["N", "NH2", "N12", "7"] {
        check_record(&aliased("C N", alias), "CN", "", true);
    }
    check_record(&molfile("C N", &["1 2 1"], "A    1\nC2\nA    2\nN3\n"), "CN", "", true);
    check_record(&aliased("N C", "CA"), "NC", "not expanded", true);
    check_record(&aliased("C N", "Boc"), "CN", "not expanded", true);
}

#[test]
fn a_label_that_does_not_fit_its_bonds_is_an_unknown_atom() {
    let between = molfile("C Ph C", &["1 2 1", "2 3 1"], "");
    check_record(&between, "C*C", "Ph takes one single bond", false);
    check_query(&between, "C Ph C", "Ph takes one single bond");
    check_record(&molfile("TMS", &[], ""), "*", "unknown atom", false);
}

#[test]
fn the_bonds_decide_between_a_group_and_an_element() {
    check_record(&molfile("N Pr", &["1 2 1"], ""), "NCCC", "n-propyl, not praseodymium", false);
    check_record(&aliased("N Pr", "Pr"), "NCCC", "n-propyl, not praseodymium", false);
    check_record(&molfile("Pr,0,1", &[], ""), "[Pr+3]", "taken as the element", true);
    check_record(&molfile("Ar", &[], ""), "[Ar]", "", true);
    check_query(&molfile("N Ar", &["1 2 1"], ""), "N Ar", "not argon");
    let actinium = write_molfile(&lay_out(&parse_smiles("Cl[Ac]").unwrap()), "");
    check_record(&actinium, "Cl[Ac]", "", true);
}

#[test]
fn a_query_keeps_its_labels() {
    check_query(&aliased("N C", "EtO2C"), "N CO2Et", "");
    check_query(&aliased("N C", "R2"), "N R2", "");
    check_query(&aliased("N C", "CHC"), "N A", "CHC");
    check_query(&molfile("R# XH", &["1 2 1"], "M  RGP  1   1   7\n"), "R7 XH", "");
    let atoms = ["1 R# 0 0 0 0 RGROUPS=(1 3)", "2 NHBoc 1 0 0 0"];
    check_query(&v3000(&atoms, &["1 1 1 2"], ""), "R3 NHBoc", "");
}

#[test]
fn a_contracted_superatom_is_its_label_if_it_has_those_atoms() {
    let with = |label: &str, rest: &str| {
        let group =
            format!("M  STY  1   1 SUP\nM  SAL   1  3   1   2   3\nM  SMT   1 {label}\n{rest}");
        molfile("C C C N", &["1 2 1", "2 3 1", "2 4 1"], &group)
    };
    check_query(&with("i-Pr", ""), "iPr N", "");
    check_query(&with("nPr", ""), "C C C N", "");
    check_query(&with("iPr", "M  SDS EXP  1   1\n"), "C C C N", "");
    check_record(&with("iPr", ""), "CC(C)N", "", true);
}

#[test]
fn the_smarts_of_an_atom_says_whether_it_is_aromatic() {
    for (smarts, expected) in [
        ("[#6;a]", Some(true)),
        ("[#6&A]", Some(false)),
        ("[c]", Some(true)),
        ("[$(*[#6;a;R])]", None),
    ] {
        let read = parse_query(&molfile("C", &[], &format!("M  MRV SMA   1 {smarts}\n")));
        assert_eq!(read.query.unwrap().atoms[0].aromaticity, expected);
        assert_eq!(read.unsupported.is_empty(), expected.is_some());
    }
}

#[test]
fn stereo_groups_are_read_and_written() {
    let mut drawing = lay_out(&parse_smiles("C[C@H](N)[C@H](O)[C@H](F)Cl").unwrap());
    drawing.atoms[1].stereo_group = Some(StereoGroup::And(2));
    drawing.atoms[3].stereo_group = Some(StereoGroup::Or(1));
    let text = write_molfile(&drawing, "");
    for entry in ["STEABS ATOMS=(1 6)", "STERAC2 ATOMS=(1 2)", "STEREL1 ATOMS=(1 4)"] {
        assert!(text.contains(entry), "{text}");
    }
    let groups = |it: &Drawing| Vec::from_iter(it.atoms.iter().map(|atom| atom.stereo_group));
    assert_eq!(groups(&parse_query(&text).query.unwrap()), groups(&drawing));
    assert!(
        parse_query(&text.replace("STERAC2", "STERAC")).unsupported[0].contains("stereo group")
    );
}

#[test]
fn every_label_is_saved_in_both_versions_of_the_format() {
    let groups = Abbreviation::all().map(Abbreviation::name);
    for text in groups.chain(["R", "R5", "AH", "QH", "XH", "MH", "Ar", "[H,Cl]"]) {
        for (group, aromaticity) in [(None, Some(false)), (Some(StereoGroup::And(1)), Some(true))] {
            let mut drawing = Drawing { written_stereo: None, ..parse_smiles("C*").unwrap() };
            drawing.atoms[1].position = [1.0, 0.0];
            parse_label(text).unwrap().apply(&mut drawing.atoms[1]);
            (drawing.atoms[0].stereo_group, drawing.atoms[0].aromaticity) = (group, aromaticity);
            let saved = write_molfile(&drawing, "");
            assert!(saved.contains("version 2") && saved.contains("V3000") == group.is_some());
            let read = parse_query(&saved);
            assert_eq!((read.query, read.unsupported), (Ok(drawing), Vec::new()), "{saved}");
        }
    }
}

#[test]
fn a_query_of_version_1_opens_and_is_saved_unchanged() {
    let text = "query\n  GBlender          2D\nGBlender molfile version 1
  3  2  0  0  0  0  0  0  0  0999 V2000
    0.0000    0.0000    0.0000 Ac  0  0  0  0  0  0  0  0  0  0  0  0
    1.5000    0.0000    0.0000 L   0  0  0  0  0  0  0  0  0  0  0  0
    3.0000    0.0000    0.0000 Q   0  0  0  0  0  0  0  0  0  0  0  0
  1  2  1  0  0  0  0
  2  3  5  0  0  1  0
M  ALS   2  2 F N   O   
M  SUB  1   2  -2
M  MRV SMA   3 [*;R]
M  END
";
    check_query(text, "Ac [N,O] Q", "");
    let drawing = parse_query(text).query.unwrap();
    assert_eq!(drawing.atoms[0].symbol, Symbol::Element(89));
    assert_eq!(write_molfile(&drawing, "query"), text);
}
