//! A suggestion as the user meets it: a few words, a count, and what a click does.

use gblender_engine::Kind;
use gblender_engine::internal::analysis::guidance::{
    Cause, Change, EditTarget, NextBond, QueryEdit, Remedy,
};
use gblender_engine::internal::chem::{BondKind, Symbol};
use gblender_engine::internal::depict::symbol_text;
use gblender_engine::internal::graph::NodeId;
use gblender_engine::internal::session::Edit;

use super::distance::distance;
use crate::sketch::join;
use crate::window::editor::bond_name;
use crate::window::phrases::{counted, sentence, shortened};

/// The labels of plain graphs can be any text.
const LONGEST_LABEL: usize = 10;

#[derive(Debug, Clone)]
pub struct Suggestion {
    /// The bond that is painted in front of the caption.
    pub bond: Option<BondKind>,
    pub caption: String,
    /// What it does, in full.
    pub action: String,
    pub count: u64,
    pub effect: Effect,
}

#[derive(Debug, Clone)]
pub enum Effect {
    AddBond { edit: Edit, go_on_from: NodeId },
    Edit { edit: Edit, target: EditTarget, splits: bool },
    Search(Remedy),
}

impl Suggestion {
    pub fn next_bond(mut edit: Edit, next: &NextBond, kind: Kind) -> Self {
        let drawing = edit.drawing();
        let (from, to, bond) = (next.bond.from, next.bond.to, bond_words(&next.bond.kind, kind));
        let (caption, action) = match (&next.new_atom, distance(drawing, from, to)) {
            (Some(atom), _) => {
                let symbol = symbol_words(&atom.symbol, kind);
                (symbol.clone(), format!("Add {symbol} by {bond}"))
            }
            (None, Some(bonds)) => {
                let size = bonds + 1;
                (format!("{size}-ring"), format!("Close a ring of {size} by {bond}"))
            }
            (None, None) => {
                let symbol = symbol_words(&drawing.atoms[usize::from(to)].symbol, kind);
                (format!("join {symbol}"), format!("Join {symbol} by {bond}"))
            }
        };
        if let Some(atom) = &next.new_atom {
            edit.add_atom(atom.clone());
        }
        join(&mut edit, next.bond.clone());
        let effect = Effect::AddBond { edit, go_on_from: to };
        Self { bond: Some(next.bond.kind.clone()), caption, action, count: next.count, effect }
    }

    pub fn edit(mut edit: Edit, counted_edit: QueryEdit, kind: Kind) -> Self {
        let QueryEdit { target, count, splits, .. } = counted_edit;
        let old = match target {
            EditTarget::Atom(atom) => {
                symbol_words(&edit.drawing().atoms[usize::from(atom)].symbol, kind)
            }
            EditTarget::Bond(_) => in_terms_of(kind, "bond"),
        };
        carry_out(&mut edit, &counted_edit);
        let changed = |new: String| (format!("{old} → {new}"), format!("Change {old} to {new}"));
        let (caption, action) = match counted_edit.change {
            Change::Remove => (format!("Remove {old}"), format!("Remove {old}")),
            Change::Loosen => (format!("Plain {old}"), format!("Clear the properties of {old}")),
            Change::Symbol(symbol) => changed(symbol_words(&symbol, kind)),
            Change::Kind(new) => {
                let (caption, action) = changed(kind_word(&new));
                (sentence(&caption), action)
            }
        };
        Self { bond: None, caption, action, count, effect: Effect::Edit { edit, target, splits } }
    }

    pub fn remedy(remedy: Remedy, kind: Kind) -> Self {
        let (caption, action) = match remedy.cause {
            Cause::KekuleSmarts | Cause::LiteralSmarts => ("As SMILES", "Read it as SMILES".into()),
            Cause::OpenRing => ("Or aromatic", "Let these bonds be aromatic too".into()),
            Cause::Uncharged => ("Add the charge", "Make these atoms cations".into()),
            Cause::Tautomers => ("Tautomers", "Search for its tautomers too".into()),
            Cause::Stereo => ("Ignore stereo", "Search without stereo".into()),
            Cause::Scope => ("Search all", "Search the whole collection".into()),
            Cause::ChargeElsewhere => {
                ("Any charge", "Let the charge lie anywhere, or nowhere".into())
            }
            Cause::MetalBonds => ("Metal apart", "Leave open how the metal is bound".into()),
            Cause::Threshold => {
                ("Most similar", "List the most similar records all the same".into())
            }
            Cause::Mode => ("Contains", "Search in mode Contains".into()),
            Cause::Near { missing } => (
                "Near hits",
                format!("List the records that lack {}", counted(missing.into(), "bond")),
            ),
        };
        let (caption, action, count) =
            (caption.to_owned(), in_terms_of(kind, &action), remedy.count);
        Self { bond: None, caption, action, count, effect: Effect::Search(remedy) }
    }
}

/// Makes the change that was counted. What an atom or a bond becomes is read from its result.
fn carry_out(edit: &mut Edit, QueryEdit { target, change, drawing, .. }: &QueryEdit) {
    match (*target, change) {
        (EditTarget::Atom(atom), Change::Remove) => edit.remove(&[atom].into(), &[].into()),
        (EditTarget::Bond(bond), Change::Remove) => edit.remove(&[].into(), &[bond].into()),
        (EditTarget::Atom(place), _) => {
            edit.change_atom(place, |atom| atom.clone_from(&drawing.atoms[usize::from(place)]))
        }
        (EditTarget::Bond(place), _) => {
            let new = &drawing.bonds[place];
            edit.change_bond(place, |bond| bond.clone_from(new));
            [new.from, new.to].into_iter().for_each(|atom| edit.recount(atom));
        }
    }
    debug_assert_eq!(edit.drawing(), drawing);
}

/// Words of our own about molecules, as they are said of this kind of collection.
pub(super) fn in_terms_of(kind: Kind, words: &str) -> String {
    match kind {
        Kind::Molecules => words.to_owned(),
        Kind::Graphs => words.replace("bond", "edge").replace("atom", "node"),
    }
}

fn symbol_words(symbol: &Symbol, kind: Kind) -> String {
    match symbol {
        Symbol::Any => in_terms_of(kind, "any atom"),
        _ => shortened(&symbol_text(symbol), LONGEST_LABEL),
    }
}

fn kind_word(kind: &BondKind) -> String {
    match kind {
        BondKind::Label(label) => shortened(label, LONGEST_LABEL),
        _ => bond_name(kind).to_lowercase(),
    }
}

fn bond_words(bond: &BondKind, kind: Kind) -> String {
    match (bond, kind) {
        (BondKind::Label(_), _) => format!("an edge {}", kind_word(bond)),
        (_, Kind::Graphs) => "any edge".to_owned(),
        (BondKind::Aromatic, _) => "an aromatic bond".to_owned(),
        _ => format!("a {} bond", kind_word(bond)),
    }
}
