//! Why a query finds nothing: the single changes to it that bring hits back.

use std::cmp::Reverse;

use super::{Guide, Remedy, has_next_bonds};
use crate::chem::{Atom, Bond, BondKind, Drawing, Symbol, Topology, Wedge};
use crate::graph::{NodeId, components};
use crate::search::{Query, SearchError, SearchOptions};
use crate::support::Progress;

/// The work grows with the square of the atoms, since each change is a search for all of them.
const MOST_ATOMS: usize = 250;

/// An atom or a bond of a drawing, by its place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum EditTarget {
    Atom(NodeId),
    Bond(usize),
}

/// What is done to an atom or a bond.
#[derive(Debug, Clone, PartialEq)]
pub enum Change {
    Remove,
    /// It loses its charge, its isotope, its wedge, and what it asks of rings and substituents.
    Loosen,
    /// An atom becomes this.
    Symbol(Symbol),
    /// A bond becomes this.
    Kind(BondKind),
}

/// One change that brings hits back.
#[derive(Debug, Clone, PartialEq)]
pub struct QueryEdit {
    pub target: EditTarget,
    pub change: Change,
    /// The drawing after the change.
    pub drawing: Drawing,
    pub count: u64,
    /// Whether the change disconnects the query, which seldom is what was meant.
    pub splits: bool,
}

/// All that can be done about a query with no hits.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Diagnosis {
    /// The usual mistakes that it makes, and then the near hits.
    pub remedies: Vec<Remedy>,
    /// Those that keep the query connected come first, and then most hits first.
    pub edits: Vec<QueryEdit>,
}

impl Guide {
    /// `None` if the query has hits.
    pub fn diagnose(
        &mut self,
        query: &Query,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<Option<Diagnosis>, SearchError> {
        if self.count(query, options, progress)? > 0 {
            return Ok(None);
        }
        let edits = match query {
            Query::Drawing(drawing) if has_next_bonds(options.mode) => {
                self.edits(drawing, options, progress)?
            }
            _ => Vec::new(),
        };
        Ok(Some(Diagnosis {
            remedies: self.remedies(query, options, usize::MAX, progress)?,
            edits,
        }))
    }

    fn edits(
        &mut self,
        drawing: &Drawing,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<Vec<QueryEdit>, SearchError> {
        if drawing.atoms.len() > MOST_ATOMS {
            let cause = format!("no hits. Changes are tried only on up to {MOST_ATOMS} atoms");
            return Err(SearchError::Refused(cause));
        }
        self.steps = 0;
        self.neighbours.complete(self.collection.graphs(), progress)?;
        let component_count = |it: &Drawing| components(it.atoms.len(), it.ends()).len();
        let atoms = (0..drawing.atoms.len() as NodeId).map(EditTarget::Atom);
        let mut edits = Vec::new();
        for target in atoms.chain((0..drawing.bonds.len()).map(EditTarget::Bond)) {
            for change in self.changes_to_try(drawing, target) {
                let Some(changed) = changed(drawing, target, &change) else { continue };
                let count = self.count_trial(changed.clone(), options, progress)?;
                if count > 0 {
                    let splits = component_count(&changed) > component_count(drawing);
                    edits.push(QueryEdit { target, change, drawing: changed, count, splits });
                }
            }
        }
        edits.sort_by_key(|edit| (edit.splits, Reverse(edit.count)));
        Ok(edits)
    }

    /// Of changes with equal counts, the earlier here says more, and is offered first.
    fn changes_to_try(&self, drawing: &Drawing, target: EditTarget) -> Vec<Change> {
        let label = |atom: NodeId| self.label_of(&drawing.atoms[usize::from(atom)].symbol);
        let mut changes = vec![Change::Loosen];
        match target {
            EditTarget::Atom(atom) => {
                // Only a label that some record has next to each of the neighbours can help.
                let mut labels = self.neighbours.around(None);
                let ends = drawing.ends().flat_map(|(from, to)| [(from, to), (to, from)]);
                let neighbours = ends.filter(|&(from, _)| from == atom).map(|(_, to)| label(to));
                for neighbour in neighbours.flatten() {
                    let around = self.neighbours.around(Some(neighbour));
                    labels.retain(|label, _| around.contains_key(label));
                }
                let symbols = labels.into_keys().filter_map(|label| self.symbol_of(label));
                changes.extend(symbols.chain([Symbol::Any]).map(Change::Symbol));
            }
            EditTarget::Bond(bond) => {
                let Bond { from, to, .. } = drawing.bonds[bond];
                let mut kinds = self.kinds_of(self.neighbours.between(label(from), label(to)));
                kinds.retain(|kind| *kind != BondKind::Any);
                changes.extend(kinds.into_iter().chain([BondKind::Any]).map(Change::Kind));
            }
        }
        changes.push(Change::Remove);
        changes
    }
}

/// The drawing after a change, unless the change makes no difference or no sense there.
pub(super) fn changed(drawing: &Drawing, target: EditTarget, change: &Change) -> Option<Drawing> {
    let mut result = drawing.clone();
    match (target, change) {
        (EditTarget::Atom(atom), Change::Remove) => {
            result.bonds.retain(|bond| bond.from != atom && bond.to != atom);
            let own = drawing.ends().filter(|&(from, to)| from == atom || to == atom);
            own.flat_map(<[NodeId; 2]>::from).for_each(|end| result.recount(end));
            result.remove_atom(atom);
        }
        (EditTarget::Atom(id), _) => {
            let atom = &mut result.atoms[usize::from(id)];
            match change {
                Change::Symbol(symbol) if *symbol != atom.symbol => {
                    (atom.symbol, atom.isotope) = (symbol.clone(), 0);
                }
                Change::Loosen if has_conditions(atom) => {
                    let aromatic = atom.aromatic;
                    *atom = Atom { aromatic, ..Atom::new(atom.symbol.clone(), atom.position) };
                }
                _ => return None,
            }
            result.recount(id);
        }
        (EditTarget::Bond(place), _) => {
            let Bond { from, to, kind, .. } = drawing.bonds[place].clone();
            let is_leaf =
                |atom| drawing.ends().filter(|&(a, b)| a == atom || b == atom).count() < 2;
            match change {
                Change::Remove if !is_leaf(from) && !is_leaf(to) => {
                    drop(result.bonds.remove(place))
                }
                Change::Kind(other) if *other != kind => {
                    let bond = &mut result.bonds[place];
                    (bond.kind, bond.wedge) = (other.clone(), Wedge::None);
                }
                Change::Loosen => result.bonds[place] = Bond::new(from, to, kind),
                _ => return None,
            }
            if result.bonds == drawing.bonds {
                return None;
            }
            result.recount(from);
            result.recount(to);
        }
    }
    Some(result)
}

fn has_conditions(atom: &Atom) -> bool {
    (atom.charge, atom.isotope, atom.topology) != (0, 0, Topology::Either)
        || atom.no_further_substituents
}
