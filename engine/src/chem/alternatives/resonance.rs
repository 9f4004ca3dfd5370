//! Groups whose other spelling has to be perceived afresh: azides and diazo groups, and the oxides
//! of ring atoms, since thiophene S-oxide is aromatic in one spelling only.

use super::oxides::Oxide;
use super::variation::{Variation, charged};
use crate::chem::element::{CARBON, NITROGEN};
use crate::chem::query::drawn_pattern;
use crate::chem::{BondKind, Drawing, DrawnPattern, kekulized};
use crate::graph::{Adjacency, Graph, Label, NodeId, bond};

/// Each such group in its other spelling.
pub(super) fn variations(drawing: &Drawing, drawn: &DrawnPattern) -> Vec<Variation> {
    let mut found = diazo_variations(drawing, drawn);
    let in_ring = |oxide: &Oxide| drawn.graph.nodes[usize::from(oxide.centre)].ring_count > 0;
    for oxide in Oxide::all_of(drawn).iter().filter(|oxide| in_ring(oxide)) {
        let [(_, edge)] = oxide.oxygens[..] else { continue };
        let mut variation = oxide.respelt(drawing, drawn);
        with_kekule_ring(&mut variation, drawing, drawn.atom_of[usize::from(oxide.centre)]);
        // Or the neutral form would be found in a sulfone.
        variation.atoms.iter_mut().for_each(|(place, atom)| {
            let bonds = drawing.ends().filter(|&(from, to)| from == *place || to == *place).count();
            atom.no_further_substituents |=
                *place == drawn.atom_of[usize::from(oxide.centre)] && bonds == 3;
        });
        let mut form = drawing.clone();
        variation.apply(&mut form);
        let after = drawn_pattern(&form, false).graph.edges;
        let mut pairs = drawn.graph.edges.iter().zip(after).enumerate();
        if pairs.any(|(at, (before, after))| at != edge && before.label != after.label) {
            found.push(variation);
        }
    }
    found
}

/// `X=[N+]=[N-]` and `[X-][N+]#N` for each other, where X is C or N.
fn diazo_variations(drawing: &Drawing, drawn: &DrawnPattern) -> Vec<Variation> {
    let graph = &drawn.graph;
    let is_nitrogen = |node: NodeId| graph.nodes[usize::from(node)].label == Label::from(NITROGEN);
    let is_multiple = |label| matches!(label, bond::DOUBLE | bond::TRIPLE);
    if !graph
        .edges
        .iter()
        .any(|it| is_multiple(it.label) && is_nitrogen(it.from) && is_nitrogen(it.to))
    {
        return Vec::new();
    }
    let adjacency = Adjacency::new(graph.nodes.len(), graph.ends());
    let variation = |middle: NodeId| {
        let &[one, other] = adjacency.of(middle) else { return None };
        let groups = [[one, other], [other, one]].into_iter();
        let groups = groups.filter_map(|ends| Some((ends, shift(graph, &adjacency, ends)?)));
        // In `N=[N+]=[N-]` either end could be the last, and the charged one is meant.
        let charge = |node: NodeId| graph.nodes[usize::from(node)].charge;
        let ([inner, outer], shift) = groups.min_by_key(|([_, outer], _)| charge(outer.0))?;
        let (kinds, last_charge) = match shift {
            ..0 => ([BondKind::Single, BondKind::Triple], 0),
            _ => ([BondKind::Double, BondKind::Double], -1),
        };
        let charges =
            [(inner.0, charge(inner.0).saturating_add(shift)), (middle, 1), (outer.0, last_charge)];
        let mut variation = Variation {
            atoms: charges.map(|(node, charge)| charged(drawing, drawn, node, charge)).into(),
            bonds: [inner.1, outer.1]
                .map(|edge| drawn.bond_of[edge])
                .into_iter()
                .zip(kinds)
                .collect(),
            hydrogen_on: None,
        };
        with_kekule_ring(&mut variation, drawing, drawn.atom_of[usize::from(inner.0)]);
        Some(variation)
    };
    (0..graph.nodes.len() as NodeId)
        .filter(|&node| is_nitrogen(node))
        .filter_map(variation)
        .collect()
}

/// How the charge of X changes in the other spelling, if these neighbours of a nitrogen are X and
/// the last nitrogen.
fn shift(graph: &Graph, adjacency: &Adjacency, ends: [(NodeId, usize); 2]) -> Option<i8> {
    let [inner, outer] = ends.map(|(node, _)| graph.nodes[usize::from(node)]);
    let is_group = [CARBON, NITROGEN].map(Label::from).contains(&inner.label)
        && outer.label == Label::from(NITROGEN)
        && adjacency.of(ends[1].0).len() == 1;
    match (ends.map(|(_, edge)| graph.edges[edge].label), inner.charge, outer.charge) {
        ([bond::DOUBLE, bond::DOUBLE], _, -1 | 0) if is_group => Some(-1),
        ([bond::SINGLE, bond::TRIPLE], ..0, 0) if is_group => Some(1),
        _ => None,
    }
}

/// Has a variation also spell out the aromatic ring of `atom`, which may not stay aromatic.
fn with_kekule_ring(variation: &mut Variation, drawing: &Drawing, atom: NodeId) {
    let (kekule, mut ring, mut next) = (kekulized(drawing), vec![atom], 0);
    while let Some(&here) = ring.get(next) {
        for (at, bond) in drawing.bonds.iter().enumerate() {
            let there = if bond.from == here { bond.to } else { bond.from };
            if bond.kind == BondKind::Aromatic && bond.joins(here, there) {
                variation.bonds.push((at, kekule.bonds[at].kind.clone()));
                ring.extend((!ring.contains(&there)).then_some(there));
            }
        }
        let plain = &kekule.atoms[usize::from(here)];
        match variation.atoms.iter_mut().find(|(place, _)| *place == here) {
            Some((_, changed)) => changed.aromatic = plain.aromatic,
            None => variation.atoms.push((here, plain.clone())),
        }
        next += 1;
    }
}
