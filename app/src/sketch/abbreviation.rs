//! Writes an abbreviation out as atoms, and contracts such atoms to their label.

use std::collections::BTreeSet;

use egui::emath::Rot2;
use gblender_engine::internal::chem::{
    Abbreviation, Atom, Bond, BondKind, Drawing, Symbol, abbreviation_warnings, has_query_features,
    perceive,
};
use gblender_engine::internal::depict::{point_of, position_at};
use gblender_engine::internal::graph::{Graph, Label, Node, NodeId};
use gblender_engine::internal::session::Edit;
use petgraph::algo::is_isomorphic_matching;
use petgraph::graph::UnGraph;

use super::arrange::only_link;
use super::edit::{extract, turn_over};
use super::placing::{atom_near, bonds_at, move_atoms, placed, points};
use super::selection::Selection;

/// Replaces a label with its group, which points away from the atom that it hangs on. Returns the
/// group's atoms, or `None` if this is no abbreviation on one single bond.
pub(super) fn expand(edit: &mut Edit, label: NodeId) -> Option<Vec<NodeId>> {
    let drawing = edit.drawing();
    let Symbol::Abbreviation(abbreviation) = drawing.atoms[usize::from(label)].symbol else {
        return None;
    };
    let is_faulty = abbreviation_warnings(drawing).iter().any(|it| it.atom == label);
    let (holder, _) = bonds_at(drawing, label).next().filter(|_| !is_faulty)?;
    let (origin, group) = (point_of(drawing, label), placed(abbreviation.drawing()));
    let (pivot, own_way) = (point_of(&group, 1), point_of(&group, 1) - point_of(&group, 0));
    let sides = [1.0, -1.0].map(|side| {
        let mut group = group.clone();
        let turn = Rot2::from_angle((origin - point_of(drawing, holder)).angle());
        move_atoms(&mut group, |point| {
            let level = Rot2::from_angle(-own_way.angle()) * (point - pivot);
            origin + turn * egui::vec2(level.x, side * level.y)
        });
        group.bonds.iter_mut().filter(|_| side < 0.0).for_each(turn_over);
        group
    });
    let clashes = |group: &Drawing| {
        points(group).skip(2).filter(|&point| atom_near(drawing, point, 0.9).is_some()).count()
    };
    let group = sides.into_iter().min_by_key(clashes)?;

    edit.change_atom(label, |atom| {
        let (topology, aromaticity) = (atom.topology, atom.aromaticity);
        *atom =
            Atom { position: position_at(origin), topology, aromaticity, ..group.atoms[1].clone() }
    });
    let added = group.atoms[2..].iter().map(|atom| edit.add_atom(atom.clone()));
    let atoms = Vec::from_iter([label].into_iter().chain(added));
    for bond in &group.bonds[1..] {
        let [from, to] = [bond.from, bond.to].map(|end| atoms[usize::from(end) - 1]);
        edit.add_bond(Bond { from, to, ..bond.clone() });
    }
    Some(atoms)
}

/// Replaces some atoms with the label that stands for just them, if there is one.
pub(super) fn contract(edit: &mut Edit, atoms: &BTreeSet<NodeId>) -> Option<Abbreviation> {
    let drawing = edit.drawing();
    let [holder, first] = only_link(drawing, atoms)?;
    let link = &drawing.bonds[drawing.bond_between(holder, first)?];
    let with_holder = Selection::of_atoms(drawing, atoms | &[holder].into());
    let mut group = extract(drawing, &with_holder);
    let star = &mut group.atoms[with_holder.atoms.range(..holder).count()];
    *star = Atom::new(Symbol::Any, star.position);
    let graph = perceive(&group).graph;
    // A label could not say what these do.
    if link.kind != BondKind::Single || has_query_features(&group) || !graph.stereo.is_empty() {
        return None;
    }
    let drawn = comparable(&graph);
    let abbreviation = Abbreviation::all().find(|it| {
        it.drawing().atoms.len() == group.atoms.len()
            && is_isomorphic_matching(
                &drawn,
                &comparable(&perceive(it.drawing()).graph),
                Node::eq,
                Label::eq,
            )
    })?;
    edit.change_atom(first, |it| *it = Atom::new(Symbol::Abbreviation(abbreviation), it.position));
    edit.remove(&(atoms - &[first].into()), &BTreeSet::new());
    Some(abbreviation)
}

fn comparable(graph: &Graph) -> UnGraph<Node, Label, NodeId> {
    let mut copy = UnGraph::default();
    graph.nodes.iter().for_each(|&node| _ = copy.add_node(node));
    copy.extend_with_edges(graph.edges.iter().map(|edge| (edge.from, edge.to, edge.label)));
    copy
}
