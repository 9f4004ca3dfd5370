//! What a single cell suggests: a structure, a heading, or the heading of a certain column.

use rustc_hash::FxHashSet;

use crate::chem::{parse_smiles, split_smiles};
use crate::formats::molfile;

/// Codes such as `NO` and `CN` are SMILES too. From this many atoms on, that is seldom chance.
pub(super) const CONVINCING: usize = 3;
/// More atoms than this prove no more.
const FULL_EVIDENCE: usize = 8;
/// The lowest [`structure_rank`] of a heading that can mean nothing else.
pub(super) const CERTAIN: u8 = 2;
/// What people write where they have no structure.
const PLACEHOLDERS: [&str; 9] =
    ["na", "nan", "nd", "null", "none", "unknown", "invalid", "error", "missing"];

pub(super) fn is_molfile(cell: &str) -> bool {
    cell.contains('\n') && cell.lines().any(molfile::is_end)
}

/// How strongly a cell looks like a structure: 0 if it is none, and more for more atoms.
pub(super) fn evidence(cell: &str) -> usize {
    match split_smiles(cell) {
        _ if is_molfile(cell) => FULL_EVIDENCE,
        (smiles, _, "") => parse_smiles(smiles).map_or(0, |it| it.atoms.len().min(FULL_EVIDENCE)),
        _ => 0,
    }
}

/// Whether a cell is a SMILES, and hardly by chance.
pub(in crate::formats) fn holds_smiles(cell: &str) -> bool {
    evidence(cell) >= CONVINCING
}

/// Only the letters and digits, in lower case.
fn bare(heading: &str) -> String {
    heading.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// How surely a heading names the column of structures, from 0. Isomeric SMILES keep the stereo.
pub(super) fn structure_rank(heading: &str) -> u8 {
    match bare(heading).as_str() {
        "isomericsmiles" | "isosmiles" | "smilesisomeric" => 4,
        "smiles" | "cxsmiles" => 3,
        "canonicalsmiles" | "smilescanonical" | "smile" | "smi" => CERTAIN,
        "mol" | "molfile" | "molblock" | "molecule" => 1,
        other => ["smiles", "structur", "struktur"].iter().any(|it| other.contains(it)).into(),
    }
}

/// How surely a heading names the column of names, from 0.
pub(in crate::formats) fn name_rank(heading: &str) -> u8 {
    let heading = heading.trim();
    let last_word = heading.rsplit([' ', '_', '-', '.']).next().unwrap_or_default();
    match bare(heading).as_str() {
        "name" | "title" => 5,
        "compoundname" | "moleculename" | "molname" | "prefname" | "genericname" | "cmpdname"
        | "drugname" | "commonname" => 4,
        other if other.ends_with("name") && !other.ends_with("filename") => 3,
        "id" | "identifier" | "compound" | "code" | "compoundid" | "molid" | "idnumber" => 2,
        _ => (["id", "cid"].contains(&bare(last_word).as_str()) || heading.ends_with("ID")).into(),
    }
}

/// Whether a cell reads as words, and not as a SMILES with a slip in it.
pub(super) fn is_wording(cell: &str) -> bool {
    let mut depth = 0;
    let outside_brackets = cell.chars().filter(|&letter| {
        depth += i32::from(letter == '[') - i32::from(letter == ']');
        depth <= 0 && letter.is_alphabetic()
    });
    let letters: Vec<_> = outside_brackets.collect();
    let foreign: Vec<_> = letters.iter().filter(|&&it| !"BCNOPSFIHlrbcnops".contains(it)).collect();
    4 * foreign.len() >= letters.len()
        && (foreign.len() >= 2 || foreign.iter().any(|letter| !letter.is_ascii_uppercase()))
        && !PLACEHOLDERS.contains(&bare(cell).as_str())
}

/// Whether two cells are numbers, or codes that differ only in their numbers.
pub(super) fn are_of_a_series(one: &str, other: &str) -> bool {
    let stem = |cell: &str| {
        let letters = cell.trim().replace(|it: char| it.is_ascii_digit() || ".,-".contains(it), "");
        cell.contains(|it: char| it.is_ascii_digit()).then_some(letters)
    };
    stem(one).is_some() && stem(one) == stem(other)
}

/// Titles that all differ and are not empty: a second `IC50` becomes `IC50 (2)`.
pub fn distinct_titles<'a>(headings: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let (mut taken, mut repeats) = (FxHashSet::default(), rustc_hash::FxHashMap::default());
    let titles = headings.into_iter().enumerate().map(|(place, heading)| {
        let heading = match heading.trim() {
            "" => untitled(place),
            heading => heading.replace(char::is_control, " "),
        };
        let mut title = heading.clone();
        while !taken.insert(title.clone()) {
            let count = repeats.entry(heading.clone()).or_insert(1);
            *count += 1;
            title = format!("{heading} ({count})");
        }
        title
    });
    titles.collect()
}

pub(super) fn untitled(place: usize) -> String {
    format!("Column {}", place + 1)
}
