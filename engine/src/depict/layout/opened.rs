//! A molecule with one bond of each macrocycle cut, so that its large rings are chains.

use std::collections::VecDeque;

use super::component::Component;
use crate::chem::{Atom, Bond, BondKind, Drawing, Symbol};
use crate::graph::{Adjacency, NodeId, cycle_edges};

/// A smaller ring looks best as a regular polygon.
const SMALLEST_MACROCYCLE: usize = 10;
// Beyond these, the search for a shape would be slow and seldom end well.
const MOST_ATOMS: usize = 240;
const MOST_CUTS: usize = 4;

pub(super) struct Opened {
    /// The atoms of the molecule, and then the stubs.
    pub component: Component,
    pub cuts: Vec<Cut>,
}

pub(super) struct Cut {
    /// The atoms of the macrocycle, from one end of the cut bond to the other.
    pub ring: Vec<usize>,
    /// On each of those ends, an atom that stands in for the other end.
    pub stubs: [usize; 2],
    /// The ring with its stubs before and after it.
    pub chain: Vec<usize>,
}

impl Cut {
    pub fn ends(&self) -> [usize; 2] {
        [self.ring[0], self.ring[self.ring.len() - 1]]
    }
}

impl Opened {
    /// `None` if there is no macrocycle, or too many.
    pub fn new(whole: &Component) -> Option<Self> {
        let atoms = whole.atoms.len();
        if !(SMALLEST_MACROCYCLE..=MOST_ATOMS).contains(&atoms) {
            return None;
        }
        let (mut drawing, mut doubles) = (whole.drawing.clone(), whole.doubles.clone());
        let mut cuts = Vec::new();
        while let Some((bond, ring)) = next_cut(&drawing) {
            if cuts.len() == MOST_CUTS {
                return None;
            }
            let Bond { from, to, kind, .. } = drawing.bonds.remove(bond);
            let stubs = [(from, to), (to, from)].map(|(end, other)| {
                let stub = drawing.add_atom(Atom::new(Symbol::Element(6), [0.0; 2]));
                drawing.bonds.push(Bond::new(end, stub, kind.clone()));
                for ([a, b, c, d], _) in &mut doubles {
                    let neighbours = [(*b, a), (*c, d)].into_iter();
                    let cut =
                        neighbours.filter(|(at, it)| [*at, **it] == [end, other].map(usize::from));
                    cut.for_each(|(_, it)| *it = stub.into());
                }
                usize::from(stub)
            });
            cuts.push(Cut { chain: [&stubs[..1], &ring, &stubs[1..]].concat(), ring, stubs });
        }
        let all = (0..drawing.atoms.len() as NodeId).collect();
        (!cuts.is_empty()).then(|| Self {
            component: Component { doubles, ..Component::new(&drawing, all, &[], &[]) },
            cuts,
        })
    }
}

/// A bond that lies in no small ring, and its ring. It is in the smallest macrocycle, and has the
/// fewest substituents.
fn next_cut(drawing: &Drawing) -> Option<(usize, Vec<usize>)> {
    let adjacency = Adjacency::new(drawing.atoms.len(), drawing.ends());
    let on_cycle = cycle_edges(&adjacency);
    let can_be_cut = |&bond: &usize| on_cycle[bond] && drawing.bonds[bond].kind != BondKind::Double;
    let rings = (0..on_cycle.len()).filter(can_be_cut).filter_map(|bond| {
        let Bond { from, to, .. } = drawing.bonds[bond];
        let ring = smallest_ring(&adjacency, &on_cycle, bond, [from, to])?;
        let branches = adjacency.of(from).len() + adjacency.of(to).len();
        (ring.len() >= SMALLEST_MACROCYCLE).then_some((branches, bond, ring))
    });
    let best = rings.min_by_key(|(branches, _, ring)| (ring.len(), *branches));
    best.map(|(_, bond, ring)| (bond, ring))
}

/// The shortest other way from one end of a bond to its other end.
fn smallest_ring(
    adjacency: &Adjacency,
    on_cycle: &[bool],
    bond: usize,
    [from, to]: [NodeId; 2],
) -> Option<Vec<usize>> {
    let (mut towards_end, mut queue) = (vec![None; adjacency.node_count()], VecDeque::from([to]));
    while towards_end[usize::from(from)].is_none() {
        let atom = queue.pop_front()?;
        for &(next, over) in adjacency.of(atom) {
            if over != bond && on_cycle[over] && next != to {
                towards_end[usize::from(next)].get_or_insert_with(|| {
                    queue.push_back(next);
                    usize::from(atom)
                });
            }
        }
    }
    Some(std::iter::successors(Some(from.into()), |&atom| towards_end[atom]).collect())
}
