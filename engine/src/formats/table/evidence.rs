//! What a single cell suggests: a structure, a code that only reads as one, or words.

use crate::chem::{Drawing, Symbol, element, is_inchi, parse_smiles, split_smiles};
use crate::formats::molfile;

/// The [`evidence`] of a cell that is hardly a structure by chance.
pub(super) const CONVINCING: usize = 3;
/// More atoms than this prove no more.
const FULL_EVIDENCE: usize = 8;
/// What people write where they have no value.
const PLACEHOLDERS: [&str; 10] =
    ["", "na", "nan", "nd", "null", "none", "unknown", "invalid", "error", "missing"];
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#NAME?", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NULL!"];

pub(super) fn is_molfile(cell: &str) -> bool {
    cell.contains('\n') && cell.lines().any(molfile::is_end)
}

/// How strongly a cell looks like a structure: 0 if it is none, 1 if it could as well be a word or
/// a code, and from [`CONVINCING`] on more for more atoms.
pub(super) fn evidence(cell: &str) -> usize {
    match split_smiles(cell) {
        _ if is_molfile(cell) => FULL_EVIDENCE,
        (word, None, "") if is_inchi(word) => FULL_EVIDENCE,
        (smiles, _, "") => match parse_smiles(smiles) {
            Ok(read) if is_unmistakable(smiles, &read) => {
                read.atoms.len().clamp(CONVINCING, FULL_EVIDENCE)
            }
            Ok(read) => read.atoms.len().min(1),
            Err(_) => 0,
        },
        _ => 0,
    }
}

/// Whether a SMILES has syntax that no word has, or is a chain of mostly carbon. `No`, `PBS`,
/// `III`, `S/N` and `***` are all valid SMILES.
fn is_unmistakable(smiles: &str, drawing: &Drawing) -> bool {
    let atoms = &drawing.atoms;
    if smiles.contains(|it: char| "[(=#".contains(it) || it.is_ascii_digit()) {
        return atoms.iter().any(|atom| atom.symbol != Symbol::Any);
    }
    let carbons = atoms.iter().filter(|atom| atom.symbol == Symbol::Element(element::CARBON));
    atoms.len() >= CONVINCING
        && 2 * carbons.count() >= atoms.len()
        && !atoms.iter().any(|atom| atom.aromatic)
}

/// Whether a cell gives a column of very small molecules away as one of codes: it is a few letters
/// that are no SMILES (`A`, `Yes`), an aromatic atom outside a ring (`No`, `In`), or plate row `B`.
pub(super) fn is_code(cell: &str) -> bool {
    let is_word = cell.chars().all(|it| it.is_alphabetic() || it == '/') && !is_placeholder(cell);
    is_word
        && match parse_smiles(cell) {
            Ok(read) => cell == "B" || read.atoms.iter().any(|atom| atom.aromatic),
            Err(_) => cell.len() <= 3,
        }
}

/// Whether a cell is empty, or says that it has no value.
pub(super) fn is_placeholder(cell: &str) -> bool {
    let letters = cell.chars().filter(|&it| !it.is_whitespace() && !"#/.-?".contains(it));
    let letters = letters.map(|it| it.to_ascii_lowercase());
    PLACEHOLDERS.iter().any(|word| word.chars().eq(letters.clone()))
}

/// Whether a cell holds what a formula that failed leaves behind. It starts as a comment does.
pub(super) fn is_spreadsheet_error(cell: &str) -> bool {
    SPREADSHEET_ERRORS.contains(&cell.trim())
}

/// Whether a cell reads as words, and not as a SMILES with a slip in it.
pub(super) fn is_wording(cell: &str) -> bool {
    let (mut depth, mut letters, mut foreign, mut has_foreign_lower_case) = (0, 0, 0, false);
    for letter in cell.chars() {
        depth += i32::from(letter == '[') - i32::from(letter == ']');
        if depth <= 0 && letter.is_alphabetic() {
            letters += 1;
            if !"BCNOPSFIHlrbcnops".contains(letter) {
                foreign += 1;
                has_foreign_lower_case |= !letter.is_ascii_uppercase();
            }
        }
    }
    4 * foreign >= letters && (foreign >= 2 || has_foreign_lower_case) && !is_placeholder(cell)
}

/// Whether two cells are numbers, or codes that differ only in their numbers.
pub(super) fn are_of_a_series(one: &str, other: &str) -> bool {
    let stem = |cell: &str| {
        let letters = cell.trim().replace(|it: char| it.is_ascii_digit() || ".,-".contains(it), "");
        cell.contains(|it: char| it.is_ascii_digit()).then_some(letters)
    };
    stem(one).is_some() && stem(one) == stem(other)
}
