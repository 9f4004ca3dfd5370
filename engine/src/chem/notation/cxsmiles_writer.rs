//! Writes a drawing as SMILES, with a CXSMILES block for what SMILES alone cannot say.

use std::collections::BTreeMap;

use super::smiles_writer::write_smiles_in_order;
use super::writer::Order;
use crate::chem::{Atom, BondKind, Drawing, Symbol, expand_abbreviations, stereo_marks};
use crate::graph::{Stereo, StereoGroup};

/// The SMILES of a drawing, followed by a block if it has stereo groups, zero-order bonds, generic
/// atoms or R labels. Radicals and dative bonds need none. An abbreviation still becomes its atoms,
/// an atom list `*`, and a query bond `~`.
pub fn write_cxsmiles(drawing: &Drawing) -> String {
    let expansion = expand_abbreviations(drawing);
    let drawing = expansion.as_ref().map_or(drawing, |it| &it.drawing);
    let (smiles, order) = write_smiles_in_order(drawing);
    let fields = labels(drawing, &order).into_iter().chain(zero_order_bonds(drawing, &order));
    let fields: Vec<_> = fields.chain(stereo_groups(drawing, &order)).collect();
    if fields.is_empty() { smiles } else { format!("{smiles} |{}|", fields.join(",")) }
}

fn labels(drawing: &Drawing, order: &Order) -> Option<String> {
    let atoms = order.atoms.iter().map(|&atom| label(&drawing.atoms[usize::from(atom)]));
    let labels: Vec<_> = atoms.collect();
    labels.iter().any(|label| !label.is_empty()).then(|| format!("${}$", labels.join(";")))
}

fn label(atom: &Atom) -> String {
    let label = match (&atom.symbol, atom.or_hydrogen) {
        (Symbol::Any, true) => "AH_p",
        (Symbol::Any, false) if atom.aromaticity == Some(true) => "Ar",
        (Symbol::Hetero, true) => "QH_p",
        (Symbol::Hetero, false) => "Q_e",
        (Symbol::Halogen, true) => "XH_p",
        (Symbol::Halogen, false) => "X_p",
        (Symbol::Metal, true) => "MH_p",
        (Symbol::Metal, false) => "M_p",
        (Symbol::RGroup(0), _) => "R",
        (Symbol::RGroup(number), _) => return format!("_R{number}"),
        (Symbol::Abbreviation(group), _) => group.name(),
        _ => "",
    };
    label.to_owned()
}

fn zero_order_bonds(drawing: &Drawing, order: &Order) -> Option<String> {
    let is_zero = |&(_, &bond): &(usize, &usize)| drawing.bonds[bond].kind == BondKind::Zero;
    let places = order.bonds.iter().enumerate().filter(is_zero).map(|(place, _)| place.to_string());
    let places: Vec<_> = places.collect();
    (!places.is_empty()).then(|| format!("Z:{}", places.join(",")))
}

fn stereo_groups(drawing: &Drawing, order: &Order) -> Vec<String> {
    if drawing.atoms.iter().all(|atom| atom.stereo_group.is_none()) {
        return Vec::new();
    }
    let mut group_of = vec![None; drawing.atoms.len()];
    for mark in stereo_marks(drawing) {
        if let Stereo::Centre { node, group, .. } = mark {
            group_of[usize::from(node)] = group;
        }
    }
    let mut members = BTreeMap::<_, Vec<_>>::new();
    for (place, &atom) in order.atoms.iter().enumerate() {
        if let Some(group) = group_of[usize::from(atom)] {
            members.entry(group).or_default().push(place.to_string());
        }
    }
    let field = |(group, places): (_, Vec<_>)| match group {
        StereoGroup::And(number) => format!("&{number}:{}", places.join(",")),
        StereoGroup::Or(number) => format!("o{number}:{}", places.join(",")),
    };
    members.into_iter().map(field).collect()
}
