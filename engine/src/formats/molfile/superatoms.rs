//! Contracts the superatoms of a query to the labels that the chemist saw.

use super::ctab::Sgroup;
use crate::chem::{
    Abbreviation, Atom, Bond, BondKind, Drawing, Symbol, Topology, Wedge, parse_label, perceive,
};
use crate::graph::{Adjacency, NodeId};

/// Labels each superatom whose atoms are those of its abbreviation, and returns the atoms that the
/// labels replace. Any other superatom is searched as its atoms stand.
pub(super) fn contract(drawing: &mut Drawing, superatoms: &[Sgroup]) -> Vec<NodeId> {
    // Removing an atom would lose the stereo of a query in three dimensions.
    if superatoms.is_empty() || drawing.written_stereo.as_ref().is_some_and(|it| !it.is_empty()) {
        return Vec::new();
    }
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let (mut is_taken, mut replaced) = (vec![false; drawing.atoms.len()], Vec::new());
    for superatom in superatoms {
        let Ok(Symbol::Abbreviation(group)) = parse_label(&superatom.label).map(|it| it.symbol)
        else {
            continue;
        };
        if superatom.atoms.iter().any(|&atom| is_taken[atom]) {
            continue;
        }
        let mut atoms: Vec<_> = superatom.atoms.iter().map(|&atom| atom as NodeId).collect();
        atoms.sort_unstable();
        atoms.dedup();
        let Some(attachment) = attachment_of(group, drawing, &adjacency, &atoms) else { continue };
        superatom.atoms.iter().for_each(|&atom| is_taken[atom] = true);
        let label = &mut drawing.atoms[usize::from(attachment)];
        *label = Atom::new(Symbol::Abbreviation(group), label.position);
        replaced.extend(atoms.into_iter().filter(|&atom| atom != attachment));
    }
    replaced
}

/// The atom by which `atoms`, which ascend, hang on the rest, if they are just `group`.
fn attachment_of(
    group: Abbreviation,
    drawing: &Drawing,
    adjacency: &Adjacency,
    atoms: &[NodeId],
) -> Option<NodeId> {
    let mut fragment = Drawing { written_stereo: Some(Vec::new()), ..Drawing::default() };
    fragment.add_atom(Atom::new(Symbol::Any, [0.0; 2]));
    let mut attachment = None;
    for (place, &atom) in (1..).zip(atoms) {
        let own = &drawing.atoms[usize::from(atom)];
        (own.topology == Topology::Either && own.aromaticity.is_none()).then_some(())?;
        fragment.add_atom(own.clone());
        for &(next, bond) in adjacency.of(atom) {
            let bond = &drawing.bonds[bond];
            (bond.wedge == Wedge::None || bond.from != atom).then_some(())?;
            let other = match atoms.binary_search(&next) {
                Ok(_) if next > atom => continue,
                Ok(other) => other as NodeId + 1,
                Err(_) if bond.kind == BondKind::Single && attachment.replace(atom).is_none() => 0,
                Err(_) => return None,
            };
            fragment.bonds.push(Bond::new(other, place, bond.kind.clone()));
        }
    }
    attachment.filter(|_| layers(&fragment) == layers(group.drawing()))
}

/// What each atom is and how far it lies from the first, sorted. That tells the groups of the table
/// from their isomers.
fn layers(fragment: &Drawing) -> Vec<impl Ord + use<>> {
    let graph = perceive(fragment).graph;
    let adjacency = Adjacency::new(graph.nodes.len(), graph.ends());
    let (mut distances, mut queue) = (vec![None; graph.nodes.len()], vec![(0, 0_usize)]);
    let mut next = 0;
    while let Some(&(node, distance)) = queue.get(next) {
        if distances[usize::from(node)].is_none() {
            distances[usize::from(node)] = Some(distance);
            queue.extend(adjacency.of(node).iter().map(|&(further, _)| (further, distance + 1)));
        }
        next += 1;
    }
    let mut layers: Vec<_> = (graph.nodes.iter().zip(distances))
        .map(|(it, distance)| (distance, it.label, it.charge, it.isotope, it.hydrogens, it.valence))
        .collect();
    layers.sort_unstable();
    layers
}
