//! Which stereo marks mean something, and how they carry over when atoms are renumbered.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::molecule::Molecule;
use super::rings::{Rings, collect_system};
use super::substituents::{ascending_neighbours, substituents};
use super::wedges;
use crate::chem::element::{ARSENIC, HYDROGEN, NITROGEN, PHOSPHORUS, SELENIUM, SULFUR};
use crate::graph::{Adjacency, NodeId, Stereo, bond, is_odd};

/// A double bond in a smaller ring can only be cis.
const SMALLEST_TRANS_RING: usize = 8;
/// Neighbours that are alike this far out keep their mark unexamined, which bounds the time.
const MOST_ROUNDS: usize = 200;

/// Whether a bond lies in a ring that is too small for it to be trans, and whose other bonds all
/// `count`.
pub(in crate::chem) fn is_in_small_ring(
    adjacency: &Adjacency,
    ends: [NodeId; 2],
    counts: impl Fn(usize) -> bool,
) -> bool {
    let mut seen = vec![false; adjacency.node_count()];
    seen[usize::from(ends[0])] = true;
    let mut reached = vec![ends[0]];
    (2..SMALLEST_TRANS_RING).any(|_| {
        let links = reached
            .iter()
            .flat_map(|&atom| adjacency.of(atom).iter().filter(move |link| [atom, link.0] != ends));
        let further = links.filter(|link| counts(link.1)).map(|&(next, _)| next);
        reached = further
            .filter(|&next| !std::mem::replace(&mut seen[usize::from(next)], true))
            .collect();
        reached.contains(&ends[1])
    })
}

/// The same mark after the atoms are renumbered, and hydrogens without a number are dropped.
pub(in crate::chem) fn renumber(
    mark: &Stereo,
    adjacency: &Adjacency,
    node_of: &[Option<NodeId>],
) -> Option<Stereo> {
    let new = |atom: NodeId| node_of[usize::from(atom)];
    match *mark {
        Stereo::Centre { node, clockwise, group } => {
            let mut order = ascending_neighbours(adjacency, node);
            order.iter_mut().for_each(|atom| *atom = new(*atom).unwrap_or(NodeId::MAX));
            let left = order.iter().filter(|&&atom| atom != NodeId::MAX).count();
            let clockwise = clockwise ^ is_odd(&order);
            Some(Stereo::Centre { node: new(node)?, clockwise, group }).filter(|_| left >= 3)
        }
        Stereo::DoubleBond { ends, neighbours, mut cis } => {
            let [first, second] = [0, 1].map(|side| {
                new(neighbours[side]).or_else(|| {
                    cis = !cis;
                    substituents(adjacency, ends, side).find_map(new)
                })
            });
            let ends = [new(ends[0])?, new(ends[1])?];
            Some(Stereo::DoubleBond { ends, neighbours: [first?, second?], cis })
        }
    }
}

/// Whether a copy of a molecule has just its marks. `order` holds the atom that each atom of the
/// copy stands for, and `adjacency` is that of the copy.
pub fn same_stereo(
    marks: &[Stereo],
    copied: &[Stereo],
    adjacency: &Adjacency,
    order: &[NodeId],
) -> bool {
    let original: Vec<_> = order.iter().copied().map(Some).collect();
    let is_marked = |copy: Stereo| marks.iter().any(|mark| agree(mark, &copy));
    marks.len() == copied.len()
        && copied.iter().all(|copy| renumber(copy, adjacency, &original).is_some_and(is_marked))
}

/// Whether two marks say the same of one centre or double bond.
pub(super) fn agree(one: &Stereo, other: &Stereo) -> bool {
    let (
        Stereo::DoubleBond { ends, neighbours, cis },
        Stereo::DoubleBond { ends: other_ends, neighbours: others, cis: other_cis },
    ) = (one, other)
    else {
        return one == other;
    };
    let swaps = neighbours.iter().filter(|neighbour| !others.contains(neighbour)).count();
    ends.iter().all(|end| other_ends.contains(end)) && (cis == other_cis) == (swaps % 2 == 0)
}

/// The atom at which a mark is kept track of.
fn anchor_atom(mark: &Stereo) -> NodeId {
    match *mark {
        Stereo::Centre { node, .. } => node,
        Stereo::DoubleBond { ends, .. } => ends[0],
    }
}

fn mix(value: impl std::hash::Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value);
    // Sums of these are compared, so the last step must not be linear.
    (hash ^ (hash >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(31)
}

impl Molecule<'_> {
    /// The marks of the drawing that tell stereoisomers apart, with the groups of their atoms.
    pub(in crate::chem) fn stereo(&self, rings: &Rings) -> Vec<Stereo> {
        let marks = match &self.drawing.written_stereo {
            Some(written) => written.clone(),
            None => wedges::read(self.drawing, &self.adjacency),
        };
        let mut marks = self.meaningful(marks, rings);
        for mark in &mut marks {
            if let Stereo::Centre { node, group, .. } = mark {
                *group = self.drawing.atoms[usize::from(*node)].stereo_group;
            }
        }
        marks
    }

    pub(in crate::chem) fn meaningful(&self, mut marks: Vec<Stereo>, rings: &Rings) -> Vec<Stereo> {
        marks.retain(|mark| self.has_shape_for(mark, rings));
        if marks.is_empty() {
            return marks;
        }
        let (open, classes) = self.unresolved(&marks);
        if !open.is_empty() {
            let void = self.without_ring_partner(&open, &classes, rings);
            marks.retain(|mark| !void.contains(mark));
        }
        marks
    }

    /// Whether the atoms of a mark hold their shape, whatever their substituents are.
    fn has_shape_for(&self, mark: &Stereo, rings: &Rings) -> bool {
        let exists = |atom: NodeId| usize::from(atom) < self.nodes.len();
        let ligands = |atom| self.links(atom).len() + usize::from(self.node(atom).hydrogens);
        match *mark {
            Stereo::Centre { node, .. } if exists(node) && self.links(node).len() >= 3 => {
                let (valence, charge) = (self.node(node).valence, self.node(node).charge);
                match (ligands(node), self.element(node)) {
                    (4, _) | (3, PHOSPHORUS | ARSENIC) => true,
                    (3, SULFUR | SELENIUM) => valence == 4 || (valence, charge) == (3, 1),
                    (3, NITROGEN) => self.is_rigid_amine(node, rings),
                    _ => false,
                }
            }
            Stereo::DoubleBond { ends, neighbours, .. } if ends.into_iter().all(exists) => {
                let link = self.links(ends[0]).iter().find(|&&(next, _)| next == ends[1]);
                // The middle of an allene or an azide is straight, however it is drawn.
                let bends = |&(_, edge): &(NodeId, usize)| {
                    matches!(self.edges[edge].label, bond::SINGLE | bond::AROMATIC)
                };
                let sound = |side: usize| {
                    ligands(ends[side]) <= 3
                        && self.links(ends[side]).iter().any(bends)
                        && substituents(&self.adjacency, ends, side)
                            .any(|it| it == neighbours[side])
                };
                // As in RDKit, the bond of a ligand to its metal closes no ring.
                let is_covalent = |edge: usize| {
                    self.edges[edge].label < bond::DATIVE && !self.coordinate_bonds.contains(&edge)
                };
                link.is_some_and(|&(_, edge)| {
                    self.edges[edge].label == bond::DOUBLE
                        && (0..2).all(sound)
                        && !(rings.ring_bond[edge]
                            && is_in_small_ring(&self.adjacency, ends, is_covalent))
                })
            }
            _ => false,
        }
    }

    /// An amine turns inside out unless a three-membered ring or a bridge holds it, and it is flat
    /// next to a pi system.
    fn is_rigid_amine(&self, atom: NodeId, rings: &Rings) -> bool {
        let unsaturated = |atom: NodeId| {
            self.element(atom) <= 10
                && self.links(atom).iter().any(|&(_, edge)| self.edges[edge].label != bond::SINGLE)
        };
        if self.links(atom).iter().any(|&(next, _)| unsaturated(next)) {
            return false;
        }
        let through: Vec<_> =
            rings.iter().filter(|ring| ring.iter().any(|it| it.0 == atom)).take(16).collect();
        let bridged = |one: usize| {
            (0..through.len()).filter(|&other| other != one).any(|other| {
                let shared =
                    |&&(_, edge): &&(NodeId, usize)| through[other].iter().any(|it| it.1 == edge);
                through[one].iter().filter(shared).count() >= 2
            })
        };
        self.node(atom).smallest_ring == 3
            || (self.links(atom).iter().all(|&(_, edge)| rings.ring_bond[edge])
                && (0..through.len()).all(bridged))
    }

    /// Sorts the atoms into ever finer classes by their environments, until the substituents at
    /// every mark differ or no class splits. Returns the marks that are left, and the classes.
    fn unresolved(&self, marks: &[Stereo]) -> (Vec<Stereo>, Vec<u64>) {
        let mut classes: Vec<_> = self.atoms().map(|atom| self.first_class(atom)).collect();
        let (mut open, mut spare) = (marks.to_vec(), classes.clone());
        let (mut resolved, mut count) = (Vec::new(), 0);
        for round in 0..MOST_ROUNDS {
            open.retain(|mark| self.parity(mark, &classes).map(|_| resolved.push(*mark)).is_none());
            if open.is_empty() {
                break;
            }
            // Most marks are resolved within a few rounds, so only then is counting worth it.
            if round >= 3 {
                spare.copy_from_slice(&classes);
                spare.sort_unstable();
                let now = spare.chunk_by(u64::eq).count();
                if std::mem::replace(&mut count, now) == now {
                    if resolved.is_empty() {
                        return (open, classes);
                    }
                    // Two branches may still differ in nothing but their own marks.
                    self.add_parities(&std::mem::take(&mut resolved), &mut classes);
                    count = 0;
                }
            }
            for atom in self.atoms() {
                let heavy = self.links(atom).iter().filter(|&&(next, _)| !self.is_protium(next));
                let around = heavy
                    .map(|&(next, edge)| mix((classes[usize::from(next)], self.edges[edge].label)));
                let own = classes[usize::from(atom)];
                spare[usize::from(atom)] = if self.is_protium(atom) {
                    own
                } else {
                    mix((own, around.fold(0, u64::wrapping_add)))
                };
            }
            std::mem::swap(&mut classes, &mut spare);
        }
        (Vec::new(), classes)
    }

    fn add_parities(&self, marks: &[Stereo], classes: &mut [u64]) {
        let parities: Vec<_> = marks.iter().map(|mark| self.parity(mark, classes)).collect();
        for (mark, parity) in marks.iter().zip(parities) {
            let atoms = match mark {
                Stereo::Centre { node, .. } => std::slice::from_ref(node),
                Stereo::DoubleBond { ends, .. } => ends,
            };
            for &atom in atoms {
                classes[usize::from(atom)] = mix((classes[usize::from(atom)], parity));
            }
        }
    }

    fn is_protium(&self, atom: NodeId) -> bool {
        self.element(atom) == HYDROGEN && self.node(atom).isotope == 0
    }

    /// A hydrogen is in class 0, whether it is drawn or implied.
    fn first_class(&self, atom: NodeId) -> u64 {
        if self.is_protium(atom) {
            return 0;
        }
        let node = self.node(atom);
        let drawn = self.links(atom).iter().filter(|&&(next, _)| self.is_protium(next)).count();
        mix((
            node.label,
            node.isotope,
            node.charge,
            node.valence,
            drawn + usize::from(node.hydrogens),
        ))
    }

    /// The classes of the substituents of `atom`, hydrogens last, if they all differ.
    fn distinct(
        &self,
        atom: NodeId,
        around: impl Iterator<Item = NodeId>,
        classes: &[u64],
    ) -> Option<SmallVec<[u64; 4]>> {
        let implied = std::iter::repeat_n(0, self.node(atom).hydrogens.into());
        let found: SmallVec<_> =
            around.map(|next| classes[usize::from(next)]).chain(implied).collect();
        (0..found.len()).all(|place| !found[..place].contains(&found[place])).then_some(found)
    }

    /// The parity of a mark with its substituents ordered by class, if their classes all differ.
    fn parity(&self, mark: &Stereo, classes: &[u64]) -> Option<bool> {
        match *mark {
            Stereo::Centre { node, clockwise, .. } => {
                let around = ascending_neighbours(&self.adjacency, node).into_iter();
                Some(clockwise ^ is_odd(&self.distinct(node, around, classes)?))
            }
            Stereo::DoubleBond { ends, neighbours, cis } => (0..2).try_fold(cis, |parity, side| {
                let around =
                    self.distinct(ends[side], substituents(&self.adjacency, ends, side), classes)?;
                Some(
                    parity ^ (around.iter().max() == Some(&classes[usize::from(neighbours[side])])),
                )
            }),
        }
    }

    /// A centre whose two ways round a ring are alike still says cis or trans, together with
    /// another such centre in that ring system. Returns the marks of `open` that do not.
    fn without_ring_partner(&self, open: &[Stereo], classes: &[u64], rings: &Rings) -> Vec<Stereo> {
        let across_ring = |mark: &&Stereo| {
            let Stereo::Centre { node, .. } = **mark else { return false };
            let outside = self.links(node).iter().filter(|&&(_, edge)| !rings.ring_bond[edge]);
            self.node(node).ring_count > 0
                && self.distinct(node, outside.map(|it| it.0), classes).is_some()
        };
        let mut candidate = vec![false; self.nodes.len()];
        open.iter()
            .filter(across_ring)
            .for_each(|mark| candidate[usize::from(anchor_atom(mark))] = true);
        let (mut seen, mut system) = (vec![false; self.nodes.len()], Vec::new());
        for first in self.atoms() {
            if candidate[usize::from(first)] && !seen[usize::from(first)] {
                collect_system(&self.adjacency, &rings.ring_bond, first, &mut seen, &mut system);
                candidate[usize::from(first)] =
                    system[1..].iter().any(|&it| candidate[usize::from(it)]);
            }
        }
        open.iter().copied().filter(|mark| !candidate[usize::from(anchor_atom(mark))]).collect()
    }
}
