//! The meaning of each part of SMARTS.

use super::{assert_finds, smarts};
use crate::chem::parse_smarts;

/// Each row is a pattern, its hits and its misses.
#[track_caller]
fn check(rows: &[(&str, &str, &str)]) {
    for (text, hits, misses) in rows {
        assert_finds(text, &smarts(text), hits, misses);
    }
}

#[test]
fn elements_charges_and_isotopes() {
    check(&[
        ("C", "C", "c1ccccc1"),
        ("c", "c1ccccc1", "C"),
        ("[#6]", "C c1ccccc1", "N"),
        ("a", "n1ccccc1", "C"),
        ("A", "O", "c1ccccc1"),
        ("[Se]", "[SeH2] c1cc[se]c1", "S"),
        ("[se]", "c1cc[se]c1", "[SeH2]"),
        ("[Cr]", "[Cr]", "C1CC1"),
        ("[Hg]", "[Hg]", "Cl"),
        ("[Nh2]", "CN", "CNC"),
        ("[13C]", "[13CH4]", "C [14CH4]"),
        ("[0C]", "C", "[13CH4]"),
        ("[N+]", "[NH4+]", "N"),
        ("[N+0]", "N", "[NH4+]"),
        ("[++]", "[Ca+2]", "[Na+]"),
        ("[+++]", "", "[Al+3] [Ca+2] [Na+]"),
        ("[+3]", "[Al+3]", "[Ca+2]"),
        ("[-{1-2}]", "[Cl-] [O-2]", "[N-3] O [Na+]"),
        ("[+{2-}]", "[Al+3]", "[Na+] [O-2]"),
        ("[C:7]", "C", "N"),
    ]);
}

#[test]
fn h_is_the_element_only_when_it_stands_alone() {
    check(&[
        ("[H]", "[H][H] [2H]C", "Cl"),
        ("[2H]", "[2H]C", "[H][H]"),
        ("[H+]", "[H+]", "C[NH+](C)C"),
        ("[H1]", "Cl", "C"),
        ("[H,N]", "Cl N", "C"),
        ("[O;!H0]", "CO CO[2H]", "COC"),
        ("[Oh]", "CO", "CO[2H] COC"),
    ]);
}

#[test]
fn counts_and_ranges() {
    check(&[
        ("[ND]", "CN", "CNC N"),
        ("[N;D{2-}]", "CNC CN(C)C", "CN"),
        ("[N;D{-1}]", "N CN", "CNC"),
        ("[Od1]", "CO", "COC"),
        ("[CX3]", "C=O", "CO C#N"),
        ("[Sv6]", "CS(C)(=O)=O", "CS(C)=O"),
        ("[Cz2]", "OCO", "OCCO"),
        ("[CZ]", "CN", "Cn1cccc1"),
        ("[R]", "C1CC1", "CCC"),
        ("[R0]", "CC1CC1", "C1CC1"),
        ("[R2]", "C1CC12CC2", "C1CC1C1CC1"),
        ("[Nr6]", "N1CCCCC1", "N12CCCCC1CCC2"),
        ("[r{-5}]", "C1CC1 CC1CCCCC1", "C1CCCCC1"),
        ("[x3]", "C1C2CC12", "C1CC12CC2"),
    ]);
}

#[test]
fn hybridization() {
    check(&[
        ("[C^1]", "C#N C=C=C", "C=C"),
        ("[#6^2]", "C=O c1ccccc1 [CH3+]", "C [CH3]"),
        ("[#7^2]", "CC(=O)N Nc1ccccc1 c1cc[nH]c1 C=N", "CN C#N CS(N)(=O)=O"),
        ("[O^3]", "CO COC", "Oc1ccccc1 C=O"),
        ("[S^3]", "CSc1ccccc1 CS(C)=O", "C=S"),
        ("[^4]", "FP(F)(F)(F)F", "FP(F)F"),
        ("[^5]", "F[P-](F)(F)(F)(F)F", "FP(F)(F)(F)F"),
    ]);
}

#[test]
fn operators_bind_from_not_to_semicolon() {
    check(&[
        ("[O,N&H1]", "COC CNC", "CN"),
        ("[O,NH1]", "COC CNC", "CN"),
        ("[O,N;H1]", "CO CNC", "COC"),
        ("[!C&!N]", "CO", "CN"),
        ("[!!N]", "N", "C"),
        ("[!*]", "", "C"),
    ]);
}

#[test]
fn bonds() {
    check(&[
        ("cc", "c1ccccc1", "C=C"),
        ("nc1ccccc1", "c1ccccc1-n1cccc1 c1ccc2ncccc2c1", "Cn1cccc1"),
        ("c-c", "c1ccccc1c1ccccc1", "c1ccccc1"),
        ("C~N", "CN C=N C#N", "C.N"),
        ("C=,#N", "C=N C#N", "CN"),
        ("C!-N", "C=N", "CN"),
        ("C-!@N", "C1CC1N", "C1CN1 C=N"),
        ("C=,-;@N", "C1CN1 C1C=N1", "CN C=N"),
        ("C=1CC1", "C1=CC1", "C1CC1"),
        ("C1CC=1", "C1=CC1", "C1CC1"),
        ("N->[Pt]", "N->[Pt] [Pt]<-N", "N[Pt]"),
        ("[Mo]$[Mo]", "[Mo]$[Mo]", "[Mo]#[Mo]"),
        ("O.O", "OCO O.O", "CO"),
    ]);
}

#[test]
fn recursion_is_anchored_at_its_first_atom_and_may_reuse_atoms() {
    check(&[
        ("[$(CO)]N", "OCN", "OCCN"),
        ("[$(CO)]O", "CO", "CN"),
        ("[N;!$(NC=O)]", "CN NCC(N)=O", "CC(N)=O"),
        ("[$(O[$(C[$(N=O)])])]", "OCN=O", "OCNO OCCN=O"),
        ("[$(C1CC1)]1CCC1", "C1CC12CCC2", "C1CC1C1CCC1"),
        ("[$([OH])_1]", "CO", "COC"),
    ]);
}

#[test]
fn stereo_counts_only_when_it_is_asked_for() {
    let (left, right, flat) = ("N[C@@H](C)C(=O)O", "N[C@H](C)C(=O)O", "NC(C)C(=O)O");
    for text in ["N[C@@H](C)C=O", "N[C@@](C)C=O", "[C@H](N)(C)C=O", "[$([C@H](N)(C)C=O)]"] {
        assert_finds(text, &smarts(text), left, &format!("{right} {flat}"));
        assert_finds(text, &parse_smarts(text, false).unwrap(), &format!("{right} {flat}"), "");
    }
    check(&[
        ("C/C=C/C", r"C/C=C/C C\C=C\C", r"C/C=C\C CC=CC"),
        ("F/C1=C(/F)CCCC1", "FC1=C(F)CCCC1", ""),
    ]);
}

#[test]
fn a_fault_is_named_with_its_column() {
    for (text, column, cause) in [
        ("[]", 2, "expected an element or a property"),
        ("[C,]", 4, "expected an element or a property"),
        ("[C", 3, "']'"),
        ("[#]", 3, "an atomic number"),
        ("[D{-}]", 5, "a number"),
        ("[D{2}]", 5, "'-'"),
        ("C=,C", 4, "a bond"),
        ("[$(C]", 5, "an atom"),
        ("[$(C1C)]", 5, "never closed"),
        ("[C^9]", 3, "^0 to ^5"),
        ("[Ck5]", 3, "not supported"),
    ] {
        let error = parse_smarts(text, true).unwrap_err();
        assert_eq!(error.column, column, "{text}: {error}");
        assert!(error.cause.contains(cause), "{text}: {error}");
    }
}

#[test]
fn nesting_is_bounded() {
    let nested = |depth: usize| format!("{}C{}", "[$(C".repeat(depth), ")]".repeat(depth));
    assert_finds("16 deep", &smarts(&nested(16)), "CC", "CO");
    for depth in [17, 100_000] {
        assert!(parse_smarts(&nested(depth), false).unwrap_err().cause.contains("nested"));
    }
    assert_eq!(smarts(&format!("[{}C]", "!".repeat(100_000))), smarts("C"));
}
