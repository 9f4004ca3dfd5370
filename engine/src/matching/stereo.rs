//! Checks the stereo marks of a pattern against a record, once every node is placed.
//!
//! A stereo group, of the record or of the pattern, stands for its centres as marked and for all of
//! them turned over. The marks hold if some choice for each group makes every pair of centres agree.

use smallvec::SmallVec;

use crate::graph::{Adjacency, FlatGraph, NodeId, Stereo, StereoGroup, is_odd};

/// A mark of a pattern, stated by the steps that place its nodes.
#[derive(Debug, Clone)]
pub(super) enum StereoConstraint {
    Centre { node: u16, neighbours: Vec<u16>, clockwise: bool, group: Option<StereoGroup> },
    DoubleBond { ends: [u16; 2], neighbours: [u16; 2], cis: bool },
}

impl StereoConstraint {
    /// `None` for a centre with too few neighbours to be chiral.
    pub fn new(mark: &Stereo, adjacency: &Adjacency, step_of: &[u16]) -> Option<Self> {
        let step = |node: NodeId| step_of[usize::from(node)];
        Some(match *mark {
            Stereo::Centre { node, clockwise, group } => {
                let mut neighbours: Vec<_> = adjacency.of(node).iter().map(|link| link.0).collect();
                neighbours.sort_unstable();
                let neighbours: Vec<_> = neighbours.into_iter().map(step).collect();
                (neighbours.len() >= 3).then_some(())?;
                Self::Centre { node: step(node), neighbours, clockwise, group }
            }
            Stereo::DoubleBond { ends, neighbours, cis } => {
                Self::DoubleBond { ends: ends.map(step), neighbours: neighbours.map(step), cis }
            }
        })
    }

    fn group(&self) -> Option<StereoGroup> {
        match *self {
            Self::Centre { group, .. } => group,
            Self::DoubleBond { .. } => None,
        }
    }

    /// The record's mark at this place, and whether it is the same as written.
    fn counterpart(&self, graph: &FlatGraph, image: &[NodeId]) -> Option<(Stereo, bool)> {
        let placed = |step: u16| image[usize::from(step)];
        graph.stereo().find_map(|mark| match (self, mark) {
            (
                Self::Centre { node, neighbours, clockwise, .. },
                Stereo::Centre { node: at, clockwise: their_clockwise, .. },
            ) if at == placed(*node) => {
                // A neighbour that the pattern leaves out takes the last place, as its H does.
                let mut order: Vec<_> = neighbours.iter().copied().map(placed).collect();
                let further = graph.links(at).map(|link| link.to).find(|to| !order.contains(to));
                order.extend(further);
                Some((mark, (*clockwise == their_clockwise) != is_odd(&order)))
            }
            (
                Self::DoubleBond { ends, neighbours, cis },
                Stereo::DoubleBond { ends: [a, b], neighbours: theirs, cis: side },
            ) if ends.map(placed) == [a, b] || ends.map(placed) == [b, a] => {
                let swaps = neighbours.iter().filter(|&&n| !theirs.contains(&placed(n))).count();
                Some((mark, (*cis == side) != (swaps == 1)))
            }
            _ => None,
        })
    }
}

/// Whether the record bears all the marks, where `image` is the node that each step placed.
pub(super) fn marks_hold(marks: &[StereoConstraint], graph: &FlatGraph, image: &[NodeId]) -> bool {
    let mut turns = Turns::default();
    marks.iter().all(|mark| {
        let Some((theirs, is_same)) = mark.counterpart(graph, image) else { return false };
        match (mark.group(), theirs.group()) {
            (None, None) => is_same,
            (ours, theirs) => turns.relate(
                ours.map_or(Centres::Absolute, Centres::OfPattern),
                theirs.map_or(Centres::Absolute, Centres::OfRecord),
                !is_same,
            ),
        }
    })
}

/// Whether a group could tie one of the marks to another.
pub(super) fn may_share_a_group(marks: &[StereoConstraint], graph: &FlatGraph) -> bool {
    marks.len() > 1
        && (marks.iter().any(|mark| mark.group().is_some())
            || graph.stereo().any(|mark| mark.group().is_some()))
}

/// Centres that are turned over together, or never.
#[derive(Clone, Copy, PartialEq)]
enum Centres {
    Absolute,
    OfPattern(StereoGroup),
    OfRecord(StereoGroup),
}

/// A union-find with parities: each entry has its representative, and whether just one of the two
/// is turned over.
#[derive(Default)]
struct Turns(SmallVec<[(Centres, Centres, bool); 8]>);

impl Turns {
    /// Requires that just one of the two is turned over, or not. False if that is ruled out.
    fn relate(&mut self, one: Centres, other: Centres, differ: bool) -> bool {
        let [(kept, first), (merged, second)] = [one, other].map(|it| self.representative(it));
        let differ = differ ^ first ^ second;
        if kept == merged {
            return !differ;
        }
        for (_, representative, turned) in self.0.iter_mut().filter(|entry| entry.1 == merged) {
            (*representative, *turned) = (kept, *turned ^ differ);
        }
        self.0.push((merged, kept, differ));
        true
    }

    fn representative(&self, centres: Centres) -> (Centres, bool) {
        let entry = self.0.iter().find(|entry| entry.0 == centres);
        entry.map_or((centres, false), |&(_, representative, turned)| (representative, turned))
    }
}
