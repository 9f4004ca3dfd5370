//! What the records have around the skeleton of a query, which rules most of its next bonds out.
//!
//! The skeleton is the query's elements, joined by any bonds. Whatever one more bond does to the
//! perception of the query, each hit still contains that.

use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::Guide;
use crate::chem::Drawing;
use crate::graph::{Label, NodeId, RecordId};
use crate::matching::{Matcher, NodeTest, Pattern, PatternEdge, Scratch, Test, Verdict};
use crate::search::SearchError;
use crate::support::Progress;

/// The atoms that are looked around, over all matches. Each symmetric branch doubles the matches.
const MOST_LOOKS: usize = 20_000_000;

#[derive(Default)]
pub(super) struct Surroundings {
    /// The skeleton's node for each atom. A wildcard or a hydrogen has none.
    node_of: Vec<Option<NodeId>>,
    has_match: bool,
    neighbours: FxHashSet<(NodeId, Label)>,
    closures: FxHashSet<(NodeId, NodeId)>,
}

impl Surroundings {
    pub fn allow_new_atom(&self, atom: NodeId, label: Label) -> bool {
        let node = self.node_of[usize::from(atom)];
        node.map_or(self.has_match, |node| self.neighbours.contains(&(node, label)))
    }

    pub fn allow_closure(&self, from: NodeId, to: NodeId) -> bool {
        let ends = self.node_of[usize::from(from)].zip(self.node_of[usize::from(to)]);
        ends.map_or(self.has_match, |ends| self.closures.contains(&ends))
    }
}

impl Guide {
    /// `None` if the skeleton has too many matches to go through.
    pub(super) fn surroundings(
        &mut self,
        drawing: &Drawing,
        progress: &Progress,
    ) -> Result<Option<Surroundings>, SearchError> {
        let (skeleton, node_of) = self.skeleton(drawing);
        if skeleton.nodes.is_empty() {
            return Ok(None);
        }
        let candidates = self.search.filter_pattern(&skeleton)?;
        let matcher = Matcher::new(&skeleton, self.collection.index().statistics());
        let mut seen = Surroundings { node_of, ..Surroundings::default() };
        let (mut looks, mut scratch, mut node_on) = (0, Scratch::default(), Vec::new());
        for record in candidates.certain | candidates.unverified {
            progress.check()?;
            let graph = self.collection.graphs().get(RecordId(record));
            let graph = graph.view();
            let ending = matcher.for_each_match(&graph, &mut scratch, |image| {
                node_on.clear();
                node_on.resize(graph.node_count(), None);
                (0..).zip(image).for_each(|(node, &on)| node_on[usize::from(on)] = Some(node));
                for (node, &on) in (0..).zip(image) {
                    for link in graph.links(on) {
                        match node_on[usize::from(link.to)] {
                            Some(other) => seen.closures.insert((node, other)),
                            None => seen.neighbours.insert((node, graph.label(link.to))),
                        };
                    }
                }
                (seen.has_match, looks) = (true, looks + image.len());
                if looks < MOST_LOOKS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            if ending != Verdict::Miss {
                return Ok(None);
            }
        }
        self.collection.graphs().check_integrity()?;
        Ok(Some(seen))
    }

    fn skeleton(&self, drawing: &Drawing) -> (Pattern, Vec<Option<NodeId>>) {
        let (mut skeleton, mut node_of) = (Pattern::default(), Vec::new());
        for label in drawing.atoms.iter().map(|atom| self.label_of(&atom.symbol)) {
            node_of.push(label.map(|_| skeleton.nodes.len() as NodeId));
            skeleton.nodes.extend(label.map(NodeTest::label));
        }
        skeleton.edges.extend(drawing.ends().filter_map(|(from, to)| {
            let (from, to) = node_of[usize::from(from)].zip(node_of[usize::from(to)])?;
            Some(PatternEdge { from, to, test: Test::Any })
        }));
        (skeleton, node_of)
    }
}
