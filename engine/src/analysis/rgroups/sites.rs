//! The places on a query where groups hang, and their R numbers.

use std::collections::BTreeSet;

use crate::chem::{Atom, Symbol, parse_smarts, parse_smiles};
use crate::graph::{Adjacency, NodeId};
use crate::search::Query;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    /// The atom of the query that bears the group.
    pub atom: NodeId,
    pub slot: Slot,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// The query has an R label or another generic atom there, which is this atom.
    Drawn(NodeId),
    /// It is the atom's largest further group, or its second largest, and so on.
    Free(u16),
}

/// The generic atoms at the ends of a query. They are where the chemist expects groups, and so no
/// part of the core. Each may have a number, as `R2` and `[*:2]` do.
pub(super) struct DrawnSites(Vec<(Site, Option<u16>)>);

impl DrawnSites {
    pub fn of(query: &Query) -> Self {
        let (is_generic, ends, atoms): (Vec<_>, Vec<_>, _) = match query {
            Query::Drawing(drawing) => {
                let is_generic =
                    |it: &Atom| !matches!(it.symbol, Symbol::Element(_) | Symbol::Abbreviation(_));
                (
                    drawing.atoms.iter().map(is_generic).collect(),
                    drawing.ends().collect(),
                    drawing.atoms.clone(),
                )
            }
            Query::Smarts(text) => {
                let pattern = parse_smarts(text, false).unwrap_or_default();
                let is_generic = pattern.nodes.iter().map(|test| test.fixed_label().is_none());
                // A pattern keeps no atom maps, so they are read where it is also a SMILES.
                (
                    is_generic.collect(),
                    pattern.ends().collect(),
                    parse_smiles(text).unwrap_or_default().atoms,
                )
            }
        };
        let adjacency = Adjacency::new(is_generic.len(), ends.iter().copied());
        let is_open_end =
            |atom: NodeId| is_generic[usize::from(atom)] && adjacency.of(atom).len() == 1;
        let number = |end: NodeId| match atoms.get(usize::from(end))? {
            &Atom { symbol: Symbol::RGroup(number), .. } | &Atom { map: number, .. } => {
                (number > 0).then_some(number)
            }
        };
        let both_ways = ends.iter().flat_map(|&(from, to)| [(from, to), (to, from)]);
        let sites = both_ways.filter(|&(end, atom)| is_open_end(end) && !is_open_end(atom));
        Self(
            sites.map(|(end, atom)| (Site { atom, slot: Slot::Drawn(end) }, number(end))).collect(),
        )
    }

    /// The site that an atom of the query marks, if it marks one.
    pub fn at(&self, atom: NodeId) -> Option<Site> {
        self.0.iter().map(|it| it.0).find(|site| site.slot == Slot::Drawn(atom))
    }

    /// These and the other sites that are `used`, by number. Those that were given none, or one that
    /// is taken, get the numbers that are left.
    pub fn numbered(&self, used: impl Iterator<Item = Site>) -> Vec<(u16, Site)> {
        let mut taken = BTreeSet::new();
        let given = self.0.iter().filter_map(|&(site, number)| Some((number?, site)));
        let mut positions = Vec::from_iter(given.filter(|&(number, _)| taken.insert(number)));
        let mut others = BTreeSet::from_iter(used.chain(self.0.iter().map(|it| it.0)));
        positions.iter().for_each(|(_, site)| _ = others.remove(site));
        positions.extend((1..=u16::MAX).filter(|number| !taken.contains(number)).zip(others));
        positions.sort_unstable();
        positions
    }
}
