//! Spells out what a SMARTS pattern implies about its bonds, so that the indexes can use it.
//!
//! A bond that is not written is single or aromatic, which is no label to look up. But both ends of
//! an aromatic bond are aromatic, so next to an aliphatic atom it can only be single.

use crate::graph::bond;
use crate::matching::{EdgeTest, Pattern, Property, Test};

/// Changes no hit among molecules.
pub(super) fn infer_bond_labels(pattern: &mut Pattern) {
    for edge in &mut pattern.edges {
        let is_aliphatic =
            |end| pattern.nodes[usize::from(end)].fixed_value(Property::Aromatic) == Some(0);
        let may_be_aromatic = !(is_aliphatic(edge.from) || is_aliphatic(edge.to));
        let is_possible = |&label: &_| {
            (label != bond::AROMATIC || may_be_aromatic)
                && (edge.test.accepts(label, true) || edge.test.accepts(label, false))
        };
        let labels: Vec<_> = (0..=bond::OTHER).filter(is_possible).collect();
        if let ([label], None) = (&labels[..], edge.test.fixed_label()) {
            edge.test = Test::All(vec![EdgeTest::label(*label), edge.test.clone()]);
        }
    }
    pattern.nodes.iter_mut().for_each(|test| test.for_each_recursive(infer_bond_labels));
}
