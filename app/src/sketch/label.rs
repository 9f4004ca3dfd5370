//! The label of an atom as text that can be typed, and what it leaves open.

use gblender_engine::internal::chem::element::{
    CARBON, HYDROGEN, NITROGEN, OXYGEN, SULFUR, charge_text,
};
use gblender_engine::internal::chem::{
    Atom, AtomLabel, BondKind, Drawing, Symbol, implicit_hydrogens,
};
use gblender_engine::internal::depict::label_text;
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::session::Edit;

use super::placing::bonds_at;

/// The text that gives an atom the label that it has: `13C`, `N+`, `OMe`.
pub fn typed_label(drawing: &Drawing, atom: NodeId) -> String {
    let atom = &drawing.atoms[usize::from(atom)];
    let (symbol, charge) = (label_text(atom), charge_text(atom.charge.into()));
    let Symbol::Element(number) = atom.symbol else { return symbol };
    // Without brackets, Ac would come back as acetyl.
    if AtomLabel::of_ambiguous_symbol(number).is_some_and(|it| it.symbol != atom.symbol) {
        return format!("[{symbol}]");
    }
    let has_mass = atom.isotope != 0 && !matches!(symbol.as_str(), "D" | "T");
    let mass = if has_mass { atom.isotope.to_string() } else { String::new() };
    format!("{mass}{symbol}{}", if atom.charge == 0 { "" } else { &charge })
}

/// Gives an atom a label. Returns what the user should know of how it was taken.
pub fn relabel(edit: &mut Edit, atom: NodeId, label: &AtomLabel) -> Option<String> {
    edit.change_atom(atom, |atom| label.apply(atom));
    edit.recount(atom);
    if bonds_at(edit.drawing(), atom).any(|(_, bond)| bond.kind == BondKind::Aromatic) {
        // Aromatic bonds leave open whether a nitrogen is that of pyridine or of pyrrole.
        edit.change_atom(atom, |atom| atom.hydrogens = label.hydrogens);
    }
    let has = implicit_hydrogens(edit.drawing())[usize::from(atom)];
    // Carbon needs no label, so whoever types CH3 means no more than that.
    if label.symbol == Symbol::Element(CARBON) && label.hydrogens == Some(has) {
        edit.change_atom(atom, |atom| atom.no_further_substituents = true);
    }
    let miscounted = label.hydrogens.filter(|&typed| typed != has).map(|typed| {
        format!("hydrogens follow from the bonds, so this atom has {has} and not {typed}")
    });
    label.warning.clone().or(miscounted)
}

/// An OH, NH2, NH or SH, whose hydrogens stand for any substituent.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OpenHydride {
    pub atom: NodeId,
    pub label: &'static str,
    /// What it finds besides itself.
    pub also_finds: &'static str,
}

pub fn open_hydrides(drawing: &Drawing) -> Vec<OpenHydride> {
    let is =
        |atom: NodeId, number| drawing.atoms[usize::from(atom)].symbol == Symbol::Element(number);
    let has_oxo = |atom| {
        bonds_at(drawing, atom).any(|(end, bond)| bond.kind == BondKind::Double && is(end, OXYGEN))
    };
    let open = |((place, atom), hydrogens): ((NodeId, &Atom), u8)| {
        let (&Symbol::Element(number), 0, false) =
            (&atom.symbol, atom.charge, atom.no_further_substituents)
        else {
            return None;
        };
        let neighbours = || bonds_at(drawing, place).map(|(end, _)| end);
        let (label, also_finds) = match (number, hydrogens) {
            (OXYGEN, 1) if neighbours().any(has_oxo) => ("OH", "esters"),
            (OXYGEN, 1) if neighbours().all(|end| is(end, CARBON)) => ("OH", "ethers and esters"),
            (OXYGEN, 1) => ("OH", "substituted O"),
            (NITROGEN, 1) => ("NH", "substituted N"),
            (NITROGEN, 2) => ("NH2", "substituted N"),
            (SULFUR, 1) => ("SH", "sulfides and sulfones"),
            _ => return None,
        };
        let has_drawn_hydrogen = neighbours().any(|end| is(end, HYDROGEN));
        (!has_drawn_hydrogen).then_some(OpenHydride { atom: place, label, also_finds })
    };
    (0..).zip(&drawing.atoms).zip(implicit_hydrogens(drawing)).filter_map(open).collect()
}
