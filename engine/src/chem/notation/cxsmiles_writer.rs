//! Writes a drawing as SMILES, with a CXSMILES block for what SMILES alone cannot say.

use std::collections::BTreeMap;

use super::smiles::parse_plain_smiles;
use super::smiles_writer::write_smiles_in_order;
use super::writer::Order;
use crate::chem::{
    Atom, BondKind, Drawing, Symbol, expand_abbreviations, same_stereo, stereo_marks,
};
use crate::graph::{Adjacency, NodeId, Stereo, StereoGroup};

/// The SMILES of a drawing, followed by a block if it has stereo groups, zero-order bonds, generic
/// atoms, R labels, or double bonds that slashes cannot describe. Radicals and dative bonds need
/// none. An abbreviation still becomes its atoms, an atom list `*`, and a query bond `~`.
pub fn write_cxsmiles(drawing: &Drawing) -> String {
    write_cxsmiles_in_order(drawing).0
}

/// Like [`write_cxsmiles`], with the atoms in the order in which they are written.
pub fn write_cxsmiles_in_order(drawing: &Drawing) -> (String, Vec<NodeId>) {
    let mut drawing =
        expand_abbreviations(drawing).map_or_else(|| drawing.clone(), |it| it.drawing);
    let marks = stereo_marks(&drawing);
    // As an isotope, the number of an R label also reaches programs that read no block.
    for atom in &mut drawing.atoms {
        if let Symbol::RGroup(number @ 1..) = atom.symbol {
            atom.isotope = number;
        }
    }
    let (doubles, centres): (Vec<_>, Vec<_>) = marks.iter().partition(|it| is_double_bond(it));
    let (mut smiles, mut order) = write_smiles_in_order(&drawing, &marks);
    let mut fields = Vec::from_iter(labels(&drawing, &order));
    if !doubles.is_empty() && !slashes_state(&doubles, &smiles, &order) {
        (smiles, order) = write_smiles_in_order(&drawing, &centres);
        fields.extend(cis_and_trans(&drawing, &doubles, &order));
    }
    fields.extend(zero_order_bonds(&drawing, &order));
    fields.extend(stereo_groups(&drawing, &centres, &order));
    if !fields.is_empty() {
        smiles += &format!(" |{}|", fields.join(","));
    }
    (smiles, order.atoms)
}

fn is_double_bond(mark: &Stereo) -> bool {
    matches!(mark, Stereo::DoubleBond { .. })
}

/// Whether a SMILES marks just these double bonds. Slashes cannot leave one open between two that
/// are marked, and round a conjugated ring they may not meet.
fn slashes_state(doubles: &[Stereo], smiles: &str, order: &Order) -> bool {
    parse_plain_smiles(smiles).is_ok_and(|read| {
        let stated: Vec<_> = stereo_marks(&read).into_iter().filter(is_double_bond).collect();
        same_stereo(doubles, &stated, &Adjacency::new(read.atoms.len(), read.ends()), &order.atoms)
    })
}

/// The fields `c` and `t`, which speak of the first neighbour that is written at each end.
fn cis_and_trans(drawing: &Drawing, doubles: &[Stereo], order: &Order) -> Vec<String> {
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let mut places = vec![0; drawing.atoms.len()];
    (0..).zip(&order.atoms).for_each(|(place, &atom)| places[usize::from(atom)] = place);
    let mut tags = vec![None; drawing.bonds.len()];
    for &mark in doubles {
        let Stereo::DoubleBond { ends, neighbours, mut cis } = mark else { continue };
        for (end, named) in ends.into_iter().zip(neighbours) {
            let others = adjacency.of(end).iter().map(|it| it.0).filter(|it| !ends.contains(it));
            cis ^= others.min_by_key(|&atom| places[usize::from(atom)]) != Some(named);
        }
        if let Some(bond) = drawing.bond_between(ends[0], ends[1]) {
            tags[bond] = Some(if cis { "c" } else { "t" });
        }
    }
    let field = |tag| bond_field(tag, order, |bond| tags[bond] == Some(tag));
    ["c", "t"].into_iter().filter_map(field).collect()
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
    bond_field("Z", order, |bond| drawing.bonds[bond].kind == BondKind::Zero)
}

/// A field that lists some bonds, unless there are none.
fn bond_field(tag: &str, order: &Order, is_listed: impl Fn(usize) -> bool) -> Option<String> {
    let listed = order.bonds.iter().enumerate().filter(|&(_, &bond)| is_listed(bond));
    let places: Vec<_> = listed.map(|(place, _)| place.to_string()).collect();
    (!places.is_empty()).then(|| format!("{tag}:{}", places.join(",")))
}

fn stereo_groups(drawing: &Drawing, centres: &[Stereo], order: &Order) -> Vec<String> {
    let mut group_of = vec![None; drawing.atoms.len()];
    for &mark in centres {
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
