//! Whether a line of text can stand for a drawn query.

use crate::chem::{
    Alternatives, Atom, BondKind, Drawing, Reading, Symbol, Topology, abbreviation_warnings,
    expand_abbreviations,
};

/// What the SMARTS of a drawing leaves out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum SmartsLoss {
    #[error("SMARTS cannot say that a label may be a hydrogen")]
    Hydrogen,
    #[error("SMARTS has no AND or OR stereo groups")]
    StereoGroups,
    #[error("an abbreviation that cannot be expanded is written as any atom")]
    Abbreviation,
    #[error("SMARTS finds an oxide, azide or diazo group only in the spelling that is drawn")]
    Spellings,
}

/// Why the SMARTS of a drawing is another query than the drawing, if it is.
pub fn smarts_loss(drawing: &Drawing) -> Option<SmartsLoss> {
    let expansion = expand_abbreviations(drawing);
    let drawing = expansion.as_ref().map_or(drawing, |it| &it.drawing);
    if drawing.atoms.iter().any(Atom::may_be_hydrogen) {
        Some(SmartsLoss::Hydrogen)
    } else if drawing.atoms.iter().any(|atom| atom.stereo_group.is_some()) {
        Some(SmartsLoss::StereoGroups)
    } else if !abbreviation_warnings(drawing).is_empty() {
        Some(SmartsLoss::Abbreviation)
    } else {
        let alternatives = Alternatives::new(drawing, Reading::default());
        (!alternatives.others().is_empty()).then_some(SmartsLoss::Spellings)
    }
}

/// Whether a drawing asks for something that SMILES cannot. An abbreviation does: its atoms take no
/// further substituents.
pub fn has_query_features(drawing: &Drawing) -> bool {
    use BondKind::{Aromatic, Dative, Double, Quadruple, Single, Triple};
    let plain_atoms = drawing.atoms.iter().all(|atom| {
        matches!(atom.symbol, Symbol::Element(_) | Symbol::Any)
            && !(atom.no_further_substituents || atom.may_be_hydrogen())
            && (atom.topology, atom.aromaticity) == (Topology::Either, None)
    });
    let plain_bonds = drawing.bonds.iter().all(|bond| {
        matches!(bond.kind, Single | Double | Triple | Quadruple | Aromatic | Dative)
            && bond.topology == Topology::Either
    });
    !(plain_atoms && plain_bonds)
}
