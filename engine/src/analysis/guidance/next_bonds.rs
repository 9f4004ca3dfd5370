//! The bonds that can be added to a query and still leave hits, each with its exact count.
//!
//! Drawing is not monotone, so nothing is concluded from the hits of the query as it stands. Each
//! bond is drawn, and the result is perceived. That pattern less the new bond is its *base*, and
//! its hits do lie among those of the base. Most bonds share one base, and are counted together.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Guide;
use super::extensions::{Extension, count_extensions};
use super::surroundings::Surroundings;
use crate::chem::element::HYDROGEN;
use crate::chem::{Atom, Bond, BondKind, Drawing, Position, Symbol};
use crate::graph::{Kind, Label, NodeId};
use crate::matching::Pattern;
use crate::methods::Method;
use crate::search::{Mode, Query, SearchError, SearchOptions, alternatives, compile};
use crate::support::Progress;

/// A search costs about as much as going through all the matches in this many records.
const RECORDS_PER_SEARCH: u64 = 40;
/// The whole query is perceived once for each bond that is tried. This bounds the atoms in all.
const MOST_PERCEIVED_ATOMS: usize = 800_000;

/// Says where a new atom goes that hangs on an atom by a bond of some kind. Stereo is read from
/// positions, so they must be known before anything is counted.
pub type Placer = fn(&Drawing, NodeId, &BondKind) -> Position;

/// One more bond, and what the query then finds.
#[derive(Debug, Clone, PartialEq)]
pub struct NextBond {
    /// It leads from the atom that was asked about.
    pub bond: Bond,
    /// The atom at its other end, unless the drawing had that one already.
    pub new_atom: Option<Atom>,
    pub count: u64,
}

impl NextBond {
    /// The drawing that was counted, given the one that it was worked out for.
    pub fn added_to(&self, drawing: &Drawing) -> Drawing {
        let mut grown = drawing.clone();
        grown.atoms.extend(self.new_atom.clone());
        grown.bonds.push(self.bond.clone());
        grown.recount(self.bond.from);
        grown.recount(self.bond.to);
        grown
    }
}

/// Whether next bonds and edits are offered in a mode.
pub fn has_next_bonds(mode: Mode) -> bool {
    mode.has_next_bonds()
}

impl Guide {
    /// The next bonds at one atom or at all, most hits first.
    pub fn next_bonds(
        &mut self,
        drawing: &Drawing,
        at: Option<NodeId>,
        options: &SearchOptions,
        place: Placer,
        progress: &Progress,
    ) -> Result<Vec<NextBond>, SearchError> {
        compile(&self.collection, &Query::Drawing(drawing.clone()), options)?;
        if !options.mode.has_next_bonds() {
            return Ok(Vec::new());
        }
        self.neighbours.complete(self.collection.graphs(), progress)?;
        self.steps = 0;
        let contains =
            SearchOptions { mode: Mode::Contains, method: Method::Blend, ..options.clone() };
        self.search.choose(&contains)?;
        let mut bonds = self.bonds_within_budget(drawing, at, place, progress)?;
        let (by_base, mut to_search) = self.group_by_base(drawing, &bonds, &contains, progress)?;
        for (base, group) in by_base {
            let Some(counts) = self.count_together(base, &group, progress)? else {
                to_search.extend(group.iter().map(|&(at, _)| at));
                continue;
            };
            for (&(at, ref extension), count) in group.iter().zip(counts) {
                if extension.is_whole && options.mode == Mode::Contains {
                    bonds[at].count = count;
                } else if count > 0 {
                    to_search.push(at);
                }
            }
        }
        for at in to_search {
            bonds[at].count = self.count_trial(bonds[at].added_to(drawing), options, progress)?;
        }
        bonds.retain(|bond| bond.count > 0);
        bonds.sort_by_key(|bond| Reverse(bond.count));
        Ok(bonds)
    }

    /// The bonds that may have hits, as yet uncounted. A large query has too many, until a look at
    /// the records in which it lies rules most of them out.
    fn bonds_within_budget(
        &mut self,
        drawing: &Drawing,
        at: Option<NodeId>,
        place: Placer,
        progress: &Progress,
    ) -> Result<Vec<NextBond>, SearchError> {
        if let Some(bonds) = self.bonds_to_try(drawing, at, place, None) {
            return Ok(bonds);
        }
        let seen = self.surroundings(drawing, progress)?;
        seen.and_then(|seen| self.bonds_to_try(drawing, at, place, Some(&seen))).ok_or_else(|| {
            SearchError::refused("this query has too many possible next bonds to try: draw less")
        })
    }

    /// Every bond whose ends lie side by side in some record. `None` if there are too many.
    fn bonds_to_try(
        &self,
        drawing: &Drawing,
        at: Option<NodeId>,
        place: Placer,
        seen: Option<&Surroundings>,
    ) -> Option<Vec<NextBond>> {
        let end = drawing.atoms.len() as NodeId;
        let label = |atom: NodeId| self.label_of(&drawing.atoms[usize::from(atom)].symbol);
        let mut bonds = Vec::new();
        // An abbreviation takes the one bond that attaches it.
        let has_room = |&atom: &NodeId| {
            !matches!(drawing.atoms[usize::from(atom)].symbol, Symbol::Abbreviation(_))
                || drawing.ends().all(|(from, to)| atom != from && atom != to)
        };
        for from in (0..end).filter(|&atom| at.is_none_or(|at| at == atom)).filter(has_room) {
            let around = self.neighbours.around(label(from));
            let is_seen = |&(&label, _): &_| seen.is_none_or(|it| it.allow_new_atom(from, label));
            for (&neighbour, edges) in around.iter().filter(is_seen) {
                let Some(symbol) = self.symbol_of(neighbour) else { continue };
                for kind in self.kinds_of(edges.iter().copied()) {
                    let new_atom = Some(Atom::new(symbol.clone(), place(drawing, from, &kind)));
                    bonds.push(NextBond { bond: Bond::new(from, end, kind), new_atom, count: 0 });
                }
            }
            // A list for all atoms has each ring closure once.
            let others = (0..end).filter(|&to| to > from || (to < from && at.is_some()));
            let others = others
                .filter(|&to| seen.is_none_or(|it| it.allow_closure(from, to)))
                .filter(has_room);
            for to in others.filter(|&to| drawing.bond_between(from, to).is_none()) {
                for kind in self.kinds_of(self.neighbours.between(label(from), label(to))) {
                    let bond = Bond::new(from, to, kind);
                    bonds.push(NextBond { bond, new_atom: None, count: 0 });
                }
            }
            if bonds.len() * drawing.atoms.len() > MOST_PERCEIVED_ATOMS {
                return None;
            }
        }
        Some(bonds)
    }

    /// The label of every node that an atom can lie on, if there is only one. A hydrogen may lie
    /// on none, since it is folded into its neighbour.
    pub(super) fn label_of(&self, symbol: &Symbol) -> Option<Label> {
        match (symbol, self.collection.kind()) {
            (Symbol::Element(HYDROGEN), Kind::Molecules) => None,
            (&Symbol::Element(number), Kind::Molecules) => Some(number.into()),
            (Symbol::Label(text), Kind::Graphs) => Some(self.collection.labels().nodes.label(text)),
            _ => None,
        }
    }

    /// Sorts the bonds, by their places in the list, into those of each base and those with none.
    fn group_by_base(
        &self,
        drawing: &Drawing,
        bonds: &[NextBond],
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<(ByBase, Vec<usize>), SearchError> {
        let (mut by_base, mut ungrouped) = (ByBase::default(), Vec::new());
        for (at, next) in bonds.iter().enumerate() {
            progress.check()?;
            let grown = Query::Drawing(next.added_to(drawing));
            // It is refused only if the query is as large as a query can be.
            let Ok(mut forms) = alternatives(&self.collection, &grown, options.into()) else {
                continue;
            };
            // One pass counts for one pattern. A bond to a hydrogen may have been folded away.
            let only = forms.list.pop().filter(|_| forms.list.is_empty());
            if let Some(only) = only.filter(|it| it.bond_of.last() == Some(&drawing.bonds.len())) {
                let (base, extension) = Extension::split(only.pattern, next.new_atom.is_some());
                by_base.entry(base).or_default().push((at, extension));
            } else {
                ungrouped.push(at);
            }
        }
        Ok((by_base, ungrouped))
    }

    /// Counts the extensions of one base in one pass over its hits, unless searches would be
    /// quicker: the index answers a small query unseen, however many hits it has.
    fn count_together(
        &mut self,
        base: Pattern,
        group: &[(usize, Extension)],
        progress: &Progress,
    ) -> Result<Option<Vec<u64>>, SearchError> {
        if group.len() == 1 {
            return Ok(None);
        }
        let candidates = self.search.filter_pattern(&base)?;
        if candidates.at_most() > RECORDS_PER_SEARCH * group.len() as u64 {
            return Ok(None);
        }
        let records = candidates.certain | candidates.unverified;
        let extensions: Vec<_> = group.iter().map(|(_, extension)| extension).collect();
        count_extensions(&self.collection, &records, &base, &extensions, progress).map(Some)
    }
}

type ByBase = FxHashMap<Pattern, Vec<(usize, Extension)>>;
