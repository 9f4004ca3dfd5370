//! A perfect matching of aromatic atoms, with one pair for each double bond of a Kekulé form.
//!
//! A greedy pass pairs nearly every molecule. Edmonds' blossom search ("Paths, trees, and flowers",
//! 1965) mends the rest, so that no input takes exponential time.

use std::collections::VecDeque;

use crate::graph::{Adjacency, NodeId};

/// Whether an atom takes a double bond.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    None,
    /// A wildcard, which can do with or without.
    Optional,
    Required,
}

pub(super) struct BlossomMatching<'a> {
    adjacency: &'a Adjacency,
    /// For each bond, whether it may become double.
    usable: &'a [bool],
    needs: &'a [Need],
    mates: Vec<Option<NodeId>>,
}

impl<'a> BlossomMatching<'a> {
    pub fn new(adjacency: &'a Adjacency, usable: &'a [bool], needs: &'a [Need]) -> Self {
        Self { adjacency, usable, needs, mates: vec![None; needs.len()] }
    }

    pub fn mate(&self, atom: NodeId) -> Option<NodeId> {
        self.mates[usize::from(atom)]
    }

    fn need(&self, atom: NodeId) -> Need {
        self.needs[usize::from(atom)]
    }

    fn partners(&self, atom: NodeId) -> impl Iterator<Item = NodeId> + use<'a> {
        let (usable, needs) = (self.usable, self.needs);
        let links = self.adjacency.of(atom).iter();
        links
            .filter(move |&&(next, edge)| usable[edge] && needs[usize::from(next)] != Need::None)
            .map(|&(next, _)| next)
    }

    fn pair(&mut self, a: NodeId, b: NodeId) {
        self.mates[usize::from(a)] = Some(b);
        self.mates[usize::from(b)] = Some(a);
    }

    /// Pairs the atoms of one system. The error is an atom that is left without its partner.
    pub fn match_system(&mut self, system: &[NodeId]) -> Result<(), NodeId> {
        let mut complete = true;
        for &atom in system {
            if self.need(atom) != Need::None && self.mate(atom).is_none() {
                match self.partners(atom).filter(|&next| self.mate(next).is_none()).min() {
                    Some(partner) => self.pair(atom, partner),
                    None => complete = false,
                }
            }
        }
        for need in [Need::Required, Need::Optional].into_iter().filter(|_| !complete) {
            for &atom in system {
                let single = self.need(atom) == need && self.mate(atom).is_none();
                if single && !self.augment(atom) && need == Need::Required {
                    return Err(atom);
                }
            }
        }
        Ok(())
    }

    /// Finds `root` a partner by shifting the pairs along a path.
    fn augment(&mut self, root: NodeId) -> bool {
        let mut tree = Tree::new(self.needs.len(), root);
        while let Some(atom) = tree.queue.pop_front() {
            if self.need(root) == Need::Required && self.need(atom) == Need::Optional {
                let freed = self.mates[usize::from(atom)].take();
                self.shift(&tree, freed);
                return true;
            }
            for next in self.partners(atom) {
                if tree.at(next).outer {
                    if tree.base(atom) != tree.base(next) {
                        let base = tree.common_base(self, atom, next);
                        tree.shrink(self, atom, next, base);
                        tree.shrink(self, next, atom, base);
                    }
                } else if tree.at(next).parent.is_none() {
                    tree.at(next).parent = Some(atom);
                    let Some(mate) = self.mate(next) else {
                        self.shift(&tree, Some(next));
                        return true;
                    };
                    tree.make_outer(mate);
                }
            }
        }
        false
    }

    /// Swaps paired and unpaired bonds on the way from `end` to the root.
    fn shift(&mut self, tree: &Tree, mut end: Option<NodeId>) {
        while let Some(atom) = end
            && let Some(parent) = tree.atoms[usize::from(atom)].parent
        {
            end = self.mate(parent);
            self.pair(atom, parent);
        }
    }
}

#[derive(Clone, Copy)]
struct TreeAtom {
    parent: Option<NodeId>,
    /// Leads to the base of the blossom that holds the atom.
    towards_base: NodeId,
    /// Whether an even number of bonds leads here from the root.
    outer: bool,
    visit: u32,
}

/// The alternating paths from one unpaired atom.
struct Tree {
    atoms: Vec<TreeAtom>,
    queue: VecDeque<NodeId>,
    visits: u32,
}

impl Tree {
    fn new(atoms: usize, root: NodeId) -> Self {
        let fresh = |atom| TreeAtom { parent: None, towards_base: atom, outer: false, visit: 0 };
        let atoms = (0..atoms as NodeId).map(fresh).collect();
        let mut tree = Self { atoms, queue: VecDeque::new(), visits: 0 };
        tree.make_outer(root);
        tree
    }

    fn at(&mut self, atom: NodeId) -> &mut TreeAtom {
        &mut self.atoms[usize::from(atom)]
    }

    fn make_outer(&mut self, atom: NodeId) {
        if !std::mem::replace(&mut self.at(atom).outer, true) {
            self.queue.push_back(atom);
        }
    }

    fn base(&mut self, mut atom: NodeId) -> NodeId {
        while self.at(atom).towards_base != atom {
            let next = self.at(atom).towards_base;
            self.at(atom).towards_base = self.at(next).towards_base;
            atom = next;
        }
        atom
    }

    /// Where the paths from two outer atoms to the root meet.
    fn common_base(&mut self, matching: &BlossomMatching, a: NodeId, b: NodeId) -> NodeId {
        self.visits += 1;
        let visit = self.visits;
        let (mut walker, mut waiting) = (Some(a), Some(b));
        loop {
            if let Some(atom) = walker {
                let base = self.base(atom);
                if std::mem::replace(&mut self.at(base).visit, visit) == visit {
                    return base;
                }
                walker = matching.mate(base).and_then(|mate| self.at(mate).parent);
            }
            std::mem::swap(&mut walker, &mut waiting);
        }
    }

    /// Merges one side of an odd cycle into the blossom at `base`.
    fn shrink(
        &mut self,
        matching: &BlossomMatching,
        mut atom: NodeId,
        mut across: NodeId,
        base: NodeId,
    ) {
        while self.base(atom) != base
            && let Some(mate) = matching.mate(atom)
            && let Some(above) = self.at(mate).parent
        {
            self.at(atom).parent = Some(across);
            self.make_outer(mate);
            for member in [atom, mate] {
                if self.base(member) == member {
                    self.at(member).towards_base = base;
                }
            }
            (atom, across) = (above, mate);
        }
    }
}
