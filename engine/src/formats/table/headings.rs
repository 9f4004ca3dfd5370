//! What a heading says about its column, and the titles that columns go by.

use rustc_hash::{FxHashMap, FxHashSet};

/// The lowest [`structure_rank`] of a heading that can mean nothing else.
pub(super) const CERTAIN: u8 = 2;
/// The [`name_rank`] of the heading `Name`.
pub(super) const PLAIN_NAME: u8 = 7;
/// With its number, this is the title of a column that has no heading.
pub(super) const UNTITLED: &str = "Column ";
/// A longer cell is no heading.
const LONGEST: usize = 200;

/// Words for the record itself, and for kinds of names that only it has.
const THE_RECORD: &str = "compound cmpd cpd molecule ligand drug substance chemical product \
    reagent analyte item sample generic iupac systematic inhibitor metabolite";
/// Words for the things that an activity table or an inventory names beside it.
const SOMETHING_ELSE: &str = "target assay doc protein gene enzyme receptor kinase organism \
    species cell tissue strain disease pathway uniprot swissprot trembl pdb pubmed journal patent \
    article reference author chemist scientist user owner project study experiment protocol \
    method activity parameter source src library plate well rack box location file sheet class \
    category cluster series scaffold salt";
/// Their name is not the record's, but their number for it is.
const SELLERS: &str = "vendor supplier manufacturer company";
/// What may stand before `ID` in the number of a compound.
const REGISTRIES: &str = "chembl chebi zinc pubchem coconut catalog reg corporate monomer";

/// Only the letters and digits, in lower case.
pub(super) fn bare(heading: &str) -> String {
    if heading.len() > LONGEST {
        return String::new();
    }
    heading.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// How surely a heading names the column of structures, from 0.
pub(super) fn structure_rank(heading: &str) -> u8 {
    match bare(heading).as_str() {
        "smiles" | "cxsmiles" => 4,
        "isomericsmiles" | "isosmiles" | "smilesisomeric" => 3,
        "canonicalsmiles" | "smilescanonical" | "smile" | "smi" => CERTAIN,
        "inchi" | "standardinchi" | "stdinchi" => CERTAIN,
        "mol" | "molfile" | "molblock" | "molecule" => 1,
        "saltsmiles" | "counterionsmiles" | "solventsmiles" => 0,
        other if other.contains("key") => 0,
        other => last_of("smiles inchi structur struktur", other).is_some().into(),
    }
}

/// Whether a heading may stand over peptides in one-letter code, many of which are valid SMILES.
pub(super) fn announces_sequences(heading: &str) -> bool {
    last_of("seq peptide epitope", &bare(heading)).is_some()
}

/// Whether a heading says that its structures have their stereo.
pub(super) fn promises_stereo(heading: &str) -> bool {
    let heading = bare(heading);
    last_of("iso absolute stereo chiral cxsmiles", &heading).is_some()
        && last_of("non nostereo without achiral flat", &heading).is_none()
}

/// How surely a heading names the column of names, from 0.
pub(in crate::formats) fn name_rank(heading: &str) -> u8 {
    let (heading, whole) = (heading.trim(), bare(heading));
    let last_word = bare(heading.rsplit([' ', '_', '-', '.']).next().unwrap_or_default());
    let is_name = whole.ends_with("name");
    let is_id = ["id", "cid"].contains(&&*last_word) || heading.ends_with("ID");
    let is_own = last_of(THE_RECORD, &whole).is_some();
    match whole.as_str() {
        "name" => PLAIN_NAME,
        "title" => 6,
        "molname" | "prefname" | "preferredname" | "commonname" => 5,
        "id" | "identifier" | "compound" | "code" | "molid" | "idnumber" | "cid" => 4,
        _ if is_about_something_else(heading) => 0,
        _ if is_name && is_own => 5,
        _ if is_id && is_own => 4,
        _ if is_id && last_of(REGISTRIES, &whole).is_some() => 3,
        _ if is_name => 2,
        _ => is_id.into(),
    }
}

/// Whether a heading is about a target, an assay or the like. Its last noun decides, as in
/// `Drug target name`.
pub(super) fn is_about_something_else(heading: &str) -> bool {
    let heading = bare(heading);
    let seller = last_of(SELLERS, &heading).filter(|_| !heading.ends_with("id"));
    last_of(SOMETHING_ELSE, &heading).max(seller) > last_of(THE_RECORD, &heading)
}

/// Where the last of `words` that a bare heading contains ends.
fn last_of(words: &str, heading: &str) -> Option<usize> {
    words.split(' ').filter_map(|word| Some(heading.rfind(word)? + word.len())).max()
}

/// Titles that all differ and are not empty: a second `IC50` becomes `IC50 (2)`.
pub fn distinct_titles<'a>(headings: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let (mut taken, mut repeats) = (FxHashSet::default(), FxHashMap::default());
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
    format!("{UNTITLED}{}", place + 1)
}
