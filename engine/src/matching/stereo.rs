//! Checks the stereo marks of a pattern against a record, once every node is placed.

use crate::graph::{Adjacency, FlatGraph, NodeId, Stereo, is_odd};

/// A mark of a pattern, stated by the steps that place its nodes.
#[derive(Debug, Clone)]
pub(super) enum StereoConstraint {
    Centre { node: u16, neighbours: Vec<u16>, clockwise: bool },
    DoubleBond { ends: [u16; 2], neighbours: [u16; 2], cis: bool },
}

impl StereoConstraint {
    /// `None` for a centre with too few neighbours to be chiral.
    pub fn new(mark: &Stereo, adjacency: &Adjacency, step_of: &[u16]) -> Option<Self> {
        let step = |node: NodeId| step_of[usize::from(node)];
        Some(match *mark {
            Stereo::Centre { node, clockwise } => {
                let mut neighbours: Vec<_> = adjacency.of(node).iter().map(|link| link.0).collect();
                neighbours.sort_unstable();
                let neighbours: Vec<_> = neighbours.into_iter().map(step).collect();
                (neighbours.len() >= 3).then_some(())?;
                Self::Centre { node: step(node), neighbours, clockwise }
            }
            Stereo::DoubleBond { ends, neighbours, cis } => {
                Self::DoubleBond { ends: ends.map(step), neighbours: neighbours.map(step), cis }
            }
        })
    }

    /// Whether the record bears the same mark, where `image` is the node that each step placed.
    pub fn holds(&self, graph: &FlatGraph, image: &[NodeId]) -> bool {
        let placed = |step: u16| image[usize::from(step)];
        graph.stereo().any(|theirs| match (self, theirs) {
            (
                Self::Centre { node, neighbours, clockwise },
                Stereo::Centre { node: at, clockwise: their_clockwise },
            ) if at == placed(*node) => {
                // A neighbour that the pattern leaves out takes the last place, as its H does.
                let mut order: Vec<_> = neighbours.iter().copied().map(placed).collect();
                let further = graph.links(at).map(|link| link.to).find(|to| !order.contains(to));
                order.extend(further);
                (*clockwise == their_clockwise) != is_odd(&order)
            }
            (
                Self::DoubleBond { ends, neighbours, cis },
                Stereo::DoubleBond { ends: [a, b], neighbours: theirs, cis: side },
            ) if ends.map(placed) == [a, b] || ends.map(placed) == [b, a] => {
                let swaps = neighbours.iter().filter(|&&n| !theirs.contains(&placed(n))).count();
                (*cis == side) != (swaps == 1)
            }
            _ => false,
        })
    }
}
