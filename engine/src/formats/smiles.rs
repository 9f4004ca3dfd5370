//! One SMILES or CXSMILES as a record.

use super::record::quoted;
use super::{Entry, Problem, Record};
use crate::chem::{
    Drawing, INCHI_KEY_IS_NO_STRUCTURE, Symbol, abbreviation_warnings, expand_abbreviations,
    is_inchi_key, opens_block, parse_cxsmiles, split_smiles,
};

/// The record of a text that holds no name. A block that cannot be read costs only itself.
pub(super) fn smiles_record(text: &str, line: u64) -> Entry {
    let (smiles, block, rest) = split_smiles(text);
    if smiles.is_empty() {
        return Record::molecule(&Drawing::default(), line, Vec::new());
    }
    let mut source = match block {
        Some(block) if rest.is_empty() => format!("{smiles} {block}"),
        _ => text.trim().to_owned(),
    };
    let has_block = if block.is_some() { rest.is_empty() } else { opens_block(rest) };
    let (drawing, remarks) = match parse_cxsmiles(&source) {
        Ok(read) if has_block => as_molecule(read.with_remarks()),
        Ok(read) => read.with_remarks(),
        Err(fault) if has_block && let Ok(plain) = parse_cxsmiles(smiles) => {
            // No other program could read an export that kept it.
            smiles.clone_into(&mut source);
            (plain.drawing, vec![format!("{fault}; the SMILES is read without the block")])
        }
        Err(_) if is_inchi_key(smiles) => return Err(Problem::at(line, INCHI_KEY_IS_NO_STRUCTURE)),
        Err(fault) => return Err(Problem::at(line, format!("{fault} in {}", quoted(&source)))),
    };
    Ok(Record { source, ..Record::molecule(&drawing, line, remarks)? })
}

/// Writes out the abbreviations, and remarks on the labels that stand for no one atom.
fn as_molecule((drawing, mut remarks): (Drawing, Vec<String>)) -> (Drawing, Vec<String>) {
    let warnings = abbreviation_warnings(&drawing).into_iter();
    remarks.extend(warnings.map(|it| format!("atom {}: {}", it.atom + 1, it.cause)));
    let is_definite = |symbol: &Symbol| {
        matches!(symbol, Symbol::Element(_) | Symbol::Any | Symbol::Abbreviation(_))
    };
    if !drawing.atoms.iter().all(|atom| is_definite(&atom.symbol)) {
        remarks.push("its generic atoms and R labels match only wildcards".to_owned());
    }
    (expand_abbreviations(&drawing).map_or(drawing, |expansion| expansion.drawing), remarks)
}
