//! What a connection table means as a molecule, and as a query.
//!
//! A query feature that a drawing cannot hold is named, and where there is a choice the query is
//! widened rather than narrowed.

use super::ctab::{AS_DRAWN, Ctab, CtabAtom, NONE_AT_ALL};
use super::geometry::{self, Coordinates};
use super::{parity, superatoms};
use crate::chem::{
    Atom, Bond, BondKind, Drawing, Symbol, Topology, Wedge, abbreviation_warnings,
    add_ring_hydrogens, element, expand_abbreviations, implicit_hydrogens, stereo_marks,
};
use crate::graph::{Adjacency, MAX_EDGES, MAX_NODES, NodeId, Stereo, cycle_edges};

/// A substitution count of this many means that many or more.
const MANY_SUBSTITUENTS: i32 = 6;

/// A molfile as a record.
pub(in crate::formats) struct Molecule {
    pub drawing: Drawing,
    /// What a user should know about it.
    pub remarks: Vec<String>,
    /// Whether other programs would read the molfile as this molecule, and could draw it.
    pub is_portable: bool,
    /// Whether the molfile says more than the drawing does.
    pub has_unread: bool,
}

pub(in crate::formats) fn molecule(mut ctab: Ctab) -> Molecule {
    let (mut drawing, coordinates) = drawing_of(&mut ctab);
    if ctab.relabelled {
        drawing = expanded(drawing, &mut ctab);
    }
    let mut remarks = ctab.lost;
    if drawing.has_choices() {
        remarks.push(
            "it is a query: its lists, generic atoms and query bonds match only wildcards"
                .to_owned(),
        );
    }
    let is_portable = coordinates != Coordinates::None && !ctab.mended && !ctab.relabelled;
    let has_unread = ctab.has_unread || !ctab.ignored.is_empty() || has_wedged_axis(&drawing);
    Molecule { drawing, remarks, is_portable, has_unread }
}

/// Whether a wedge starts at a carbon that is flat, as in an atropisomer or an allene.
fn has_wedged_axis(drawing: &Drawing) -> bool {
    let mut is_wedged = vec![false; drawing.atoms.len()];
    for atom in wedged_atoms(drawing).map(usize::from) {
        is_wedged[atom] = drawing.atoms[atom].symbol == Symbol::Element(element::CARBON);
    }
    drawing.bonds.iter().any(|bond| {
        matches!(bond.kind, BondKind::Double | BondKind::Aromatic)
            && (is_wedged[usize::from(bond.from)] || is_wedged[usize::from(bond.to)])
    })
}

/// The narrow end of each wedge.
fn wedged_atoms(drawing: &Drawing) -> impl Iterator<Item = NodeId> {
    let wedges = drawing.bonds.iter().filter(|bond| matches!(bond.wedge, Wedge::Up | Wedge::Down));
    wedges.map(|bond| bond.from)
}

/// A record with the atoms of its abbreviations.
fn expanded(mut drawing: Drawing, ctab: &mut Ctab) -> Drawing {
    let bonded = bond_valences(&drawing);
    for (place, atom) in drawing.atoms.iter_mut().enumerate() {
        // By itself a label may be an ion, a radical or a solvent: Tfa, NO, TMS.
        if let (&Symbol::Abbreviation(group), 0) = (&atom.symbol, bonded[place]) {
            ctab.name_unknown(place, group.name());
            atom.symbol = Symbol::Any;
        }
    }
    ctab.lost.extend(unexpandable(&drawing));
    expand_abbreviations(&drawing).map_or(drawing, |expansion| expansion.drawing)
}

fn unexpandable(drawing: &Drawing) -> impl Iterator<Item = String> {
    let warnings = abbreviation_warnings(drawing).into_iter();
    warnings.map(|warning| format!("atom {}: {}", warning.atom + 1, warning.cause))
}

/// The drawing of a query, and each feature that it does not hold.
pub(in crate::formats) fn query(mut ctab: Ctab) -> (Drawing, Vec<String>) {
    let (mut drawing, _) = drawing_of(&mut ctab);
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let on_cycle = cycle_edges(&adjacency);
    let entries = std::mem::take(&mut ctab.atoms);
    for (place, entry) in entries.iter().enumerate() {
        let links = adjacency.of(place as NodeId);
        let is_heavy = |atom: NodeId| {
            drawing.atoms[usize::from(atom)].symbol != Symbol::Element(element::HYDROGEN)
        };
        let heavy = links.iter().filter(|&&(next, _)| is_heavy(next)).count() as i32;
        let in_ring = links.iter().any(|&(_, bond)| on_cycle[bond]);
        let atom = &mut drawing.atoms[place];
        if entry.has_unknown_alias {
            atom.symbol = Symbol::Any;
        }
        match entry.substituents {
            0 => {}
            AS_DRAWN => atom.no_further_substituents = true,
            count if count.max(0) == heavy && count < MANY_SUBSTITUENTS => {
                atom.no_further_substituents = true
            }
            count => ctab.ignore_at(place, format_args!("the substitution count {}", count.max(0))),
        }
        match entry.ring_bonds {
            0 => {}
            NONE_AT_ALL => atom.topology = Topology::Chain,
            AS_DRAWN if !in_ring => atom.topology = Topology::Chain,
            _ => {
                atom.topology = Topology::Ring;
                ctab.ignored.push(format!(
                    "the ring bond count on atom {}: searched as any ring atom",
                    place + 1
                ));
            }
        }
        match entry.hydrogen_count {
            Some(count) if !add_hydrogens(&mut drawing, place as NodeId, count) => {
                ctab.ignore_at(place, format_args!("the hydrogen count H{count}"));
            }
            _ => {}
        }
        // We write a valence or a radical only to state hydrogens, which are no constraint.
        if let Some(valence) = entry.valence.filter(|_| !ctab.is_ours) {
            ctab.ignore_at(place, format_args!("the valence {valence}"));
        }
        if entry.unpaired_electrons > 0 && !ctab.is_ours {
            ctab.ignore_at(place, "the radical");
        }
    }
    ctab.lost.extend(unexpandable(&drawing));
    let mut removed = superatoms::contract(&mut drawing, &ctab.superatoms);
    removed.extend((0..).zip(&entries).filter(|(_, it)| it.is_variable_end).map(|(atom, _)| atom));
    removed.sort_unstable();
    removed.dedup();
    removed.into_iter().rev().for_each(|atom| drawing.remove_atom(atom));
    let mut seen = rustc_hash::FxHashSet::default();
    let remarks = ctab.lost.into_iter().chain(ctab.ignored);
    (drawing, remarks.filter(|remark| seen.insert(remark.clone())).collect())
}

/// "At least so many hydrogens" is what drawn ones mean. Returns whether they could be drawn.
fn add_hydrogens(drawing: &mut Drawing, atom: NodeId, count: u8) -> bool {
    let room = (MAX_NODES - drawing.atoms.len()).min(MAX_EDGES - drawing.bonds.len());
    if count == 0 || usize::from(count) > room {
        return false;
    }
    for position in geometry::free_places(drawing, atom, count) {
        let hydrogen = drawing.add_atom(Atom::new(Symbol::Element(element::HYDROGEN), position));
        drawing.bonds.push(Bond::new(atom, hydrogen, BondKind::Single));
    }
    let stated = &mut drawing.atoms[usize::from(atom)].hydrogens;
    *stated = stated.map(|stated| stated.saturating_sub(count));
    true
}

/// Takes the bonds out of `ctab`.
fn drawing_of(ctab: &mut Ctab) -> (Drawing, Coordinates) {
    let atoms = ctab.atoms.iter().map(|entry| entry.atom.clone()).collect();
    let mut drawing =
        Drawing { atoms, bonds: std::mem::take(&mut ctab.bonds), written_stereo: None };
    state_hydrogens(&mut drawing, &ctab.atoms);
    // We state every hydrogen that a reader could not know.
    if !ctab.is_ours && drawing.bonds.iter().any(|bond| bond.kind == BondKind::Aromatic) {
        state_ring_hydrogens(&mut drawing, ctab);
    }
    let depths: Vec<_> = ctab.atoms.iter().map(|entry| entry.depth).collect();
    let wedged: Vec<_> = wedged_atoms(&drawing).collect();
    let coordinates = geometry::normalise_coordinates(&mut drawing, &depths);
    match coordinates {
        Coordinates::None => {
            drawing.written_stereo = Some(parity::marks(&drawing, &ctab.atoms));
            ctab.lost.extend(parity::wedge_without_parity(&wedged, &ctab.atoms));
        }
        Coordinates::Flat => ctab.lost.extend(parity::parity_without_wedge(&drawing, &ctab.atoms)),
        Coordinates::InSpace if ctab.is_declared_flat && has_centres(&drawing) => {
            let cause = "it is marked 2D but has z coordinates, and its centres are read from \
                         those, not from wedges";
            ctab.lost.push(cause.to_owned());
        }
        Coordinates::InSpace => {}
    }
    (drawing, coordinates)
}

fn has_centres(drawing: &Drawing) -> bool {
    stereo_marks(drawing).iter().any(|mark| matches!(mark, Stereo::Centre { .. }))
}

/// Gives rings of aromatic bonds their NH: where a hydrogen count says, or else where it is needed.
fn state_ring_hydrogens(drawing: &mut Drawing, ctab: &mut Ctab) {
    let has_hydrogen = |drawing: &Drawing| {
        Vec::from_iter(drawing.atoms.iter().map(|atom| atom.hydrogens.is_some_and(|it| it > 0)))
    };
    let (before, bonded) = (has_hydrogen(drawing), bond_valences(drawing));
    let aromatic = drawing.bonds.iter().filter(|bond| bond.kind == BondKind::Aromatic);
    for place in aromatic.flat_map(|bond| [bond.from, bond.to]).map(usize::from) {
        let atom = &mut drawing.atoms[place];
        // Two aromatic bonds, and no other, take a valence of three.
        if atom.symbol == Symbol::Element(element::NITROGEN) && bonded[place] == 3 {
            atom.hydrogens = atom.hydrogens.or(ctab.atoms[place].hydrogen_count);
        }
    }
    let guesses = add_ring_hydrogens(drawing).into_iter();
    ctab.lost.extend(guesses.map(|guess| format!("atom {}: {}", guess.atom + 1, guess.cause)));
    ctab.mended |= has_hydrogen(drawing) != before;
}

/// A valence or a radical says how many hydrogens an atom has.
fn state_hydrogens(drawing: &mut Drawing, entries: &[CtabAtom]) {
    if entries.iter().all(|entry| entry.valence.is_none() && entry.unpaired_electrons == 0) {
        return;
    }
    let (implied, bonded) = (implicit_hydrogens(drawing), bond_valences(drawing));
    for (place, (atom, entry)) in drawing.atoms.iter_mut().zip(entries).enumerate() {
        if let Some(valence) = entry.valence {
            atom.hydrogens = Some(valence.saturating_sub(bonded[place]));
        } else if entry.unpaired_electrons > 0 && atom.hydrogens.is_none() {
            atom.hydrogens = Some(implied[place].saturating_sub(entry.unpaired_electrons));
        }
    }
}

/// For each atom, the part of its valence that its bonds take.
pub(super) fn bond_valences(drawing: &Drawing) -> Vec<u8> {
    let mut halves = vec![0_u32; drawing.atoms.len()];
    for bond in &drawing.bonds {
        let (at_from, at_to) = match bond.kind {
            BondKind::Double => (4, 4),
            BondKind::Triple => (6, 6),
            BondKind::Quadruple => (8, 8),
            BondKind::Aromatic => (3, 3),
            BondKind::Dative => (0, 2),
            BondKind::Zero => (0, 0),
            _ => (2, 2),
        };
        halves[usize::from(bond.from)] += at_from;
        halves[usize::from(bond.to)] += at_to;
    }
    halves.into_iter().map(|halves| u8::try_from(halves / 2).unwrap_or(u8::MAX)).collect()
}
