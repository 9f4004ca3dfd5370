//! The usual reasons for finding nothing. One is named only if avoiding it brings hits back.

use std::fmt;

use super::Guide;
use super::spellings::{with_any_charges, with_loose_metals};
use crate::chem::element::{CARBON, NITROGEN, OXYGEN};
use crate::chem::{BondKind, Drawing, Symbol, drawn_pattern, parse_smiles, perceive};
use crate::graph::{Kind, NodeId, bond};
use crate::search::{Mode, Query, SearchError, SearchOptions};
use crate::support::Progress;

/// What keeps the hits away.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// A SMARTS has an aromatic ring in Kekulé form.
    KekuleSmarts,
    /// A SMARTS means something else as SMILES.
    LiteralSmarts,
    /// Part of an aromatic ring is drawn with double bonds.
    OpenRing,
    /// A nitrogen or oxygen has the bonds of a cation and no charge, which no aromatic ring allows.
    Uncharged,
    /// The records that match are written as a tautomer of the query.
    Tautomers,
    Stereo,
    Scope,
    /// The records that match have a charge of the query on another atom, or not at all.
    ChargeElsewhere,
    /// The records that match have a metal as an ion, or with dative bonds.
    MetalBonds,
    /// The query is part of some records, and the mode asks for more than that.
    Mode,
    /// Some records lack only this many bonds.
    Near {
        missing: u8,
    },
    /// Every record is less similar than the threshold.
    Threshold,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::KekuleSmarts => {
                "SMARTS is taken literally, so a ring typed with double bonds is never aromatic."
            }
            Self::LiteralSmarts => {
                "SMARTS is taken literally: a capital atom is not aromatic, and [CH] has one H."
            }
            Self::OpenRing => "Double bonds count as aromatic only once their ring is closed.",
            Self::Uncharged => {
                "With that many bonds, an N or O is aromatic only if it has its charge."
            }
            Self::Tautomers => "The records that match are written as another tautomer.",
            Self::Stereo => "The records that match have other stereo marks, or none.",
            Self::Scope => "The records that match are not among those being searched.",
            Self::ChargeElsewhere => {
                "The records that match have the charge on another atom, or none."
            }
            Self::MetalBonds => {
                "Some records have these parts with the metal as an ion, or bound otherwise."
            }
            Self::Mode => "The query is found only as a part of larger records.",
            Self::Threshold => "No record is as similar as the threshold asks.",
            Self::Near { missing: 1 } => "Some records have all but one of its bonds.",
            Self::Near { missing } => {
                return write!(f, "Some records have all but {missing} of its bonds.");
            }
        })
    }
}

/// Another search, which avoids one cause and has hits.
#[derive(Debug, Clone, PartialEq)]
pub struct Remedy {
    pub cause: Cause,
    pub query: Query,
    pub options: SearchOptions,
    pub count: u64,
}

impl Guide {
    /// How many hits the query gains when its tautomers are searched too.
    pub fn more_as_tautomers(
        &mut self,
        query: &Query,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<u64, SearchError> {
        let is_molecule =
            matches!(query, Query::Drawing(_)) && self.collection.kind() == Kind::Molecules;
        if options.tautomers || !is_molecule || matches!(options.mode, Mode::Similar { .. }) {
            return Ok(0);
        }
        let with = SearchOptions { tautomers: true, ..options.clone() };
        let without = self.count(query, options, progress)?;
        Ok(self.count_or_zero(query, &with, progress)?.saturating_sub(without))
    }

    /// The first `most` of the searches that avoid a usual mistake and have hits.
    pub fn remedies(
        &mut self,
        query: &Query,
        options: &SearchOptions,
        most: usize,
        progress: &Progress,
    ) -> Result<Vec<Remedy>, SearchError> {
        // A missing charge comes first, since it also makes a closed ring look like an open one.
        let is_molecule = self.collection.kind() == Kind::Molecules
            && !matches!(options.mode, Mode::Similar { .. });
        let redrawn =
            |(cause, it)| is_molecule.then(|| (cause, Query::Drawing(it), options.clone()));
        let switched = |(cause, options)| (cause, query.clone(), options);
        let searches = (charged(query).into_iter().chain(reread(query)).filter_map(redrawn))
            .chain(other_switches(options).map(switched))
            .chain(respelt(query, options).filter_map(redrawn))
            .chain(other_modes(options).map(switched));
        let mut remedies = Vec::new();
        for (cause, query, options) in searches {
            let count = self.count_or_zero(&query, &options, progress)?;
            if count > 0 {
                remedies.push(Remedy { cause, query, options, count });
                if remedies.len() == most || matches!(cause, Cause::Near { .. }) {
                    break;
                }
            }
        }
        Ok(remedies)
    }
}

/// The options with one switch eased.
fn other_switches(options: &SearchOptions) -> impl Iterator<Item = (Cause, SearchOptions)> {
    let switches = [
        (Cause::Tautomers, SearchOptions { tautomers: true, ..options.clone() }),
        (Cause::Stereo, SearchOptions { stereo: false, ..options.clone() }),
        (Cause::Scope, SearchOptions { scope: None, ..options.clone() }),
    ];
    switches.into_iter().filter(move |(_, eased)| eased != options)
}

/// Mode `near` comes last, with fewest missing bonds first.
fn other_modes(options: &SearchOptions) -> impl Iterator<Item = (Cause, SearchOptions)> {
    options.mode.fallbacks().into_iter().map(|mode| {
        let cause = match mode {
            Mode::Near { missing } => Cause::Near { missing },
            Mode::Similar { .. } => Cause::Threshold,
            _ => Cause::Mode,
        };
        (cause, SearchOptions { mode, ..options.clone() })
    })
}

/// The query with the places of its charges, or its bonds to metals, left open.
fn respelt(query: &Query, options: &SearchOptions) -> impl Iterator<Item = (Cause, Drawing)> {
    let eased = match query {
        Query::Drawing(drawing) if options.mode.has_next_bonds() => {
            [with_any_charges(drawing), with_loose_metals(drawing)]
        }
        _ => [None, None],
    };
    let causes = [Cause::ChargeElsewhere, Cause::MetalBonds].into_iter();
    causes.zip(eased).filter_map(|(cause, eased)| Some((cause, eased?)))
}

/// What a chemist is likely to have meant.
fn reread(query: &Query) -> Option<(Cause, Drawing)> {
    match query {
        Query::Drawing(drawing) => Some((Cause::OpenRing, maybe_aromatic(drawing)?)),
        Query::Smarts(text) => {
            let drawing = parse_smiles(text).ok()?;
            let is_kekule = !aromatic_doubles(&drawing).is_empty();
            Some((if is_kekule { Cause::KekuleSmarts } else { Cause::LiteralSmarts }, drawing))
        }
    }
}

/// The drawing with a positive charge on each neutral N with four bonds and O with three.
fn charged(query: &Query) -> Option<(Cause, Drawing)> {
    let Query::Drawing(drawing) = query else { return None };
    let (perceived, mut charged) = (perceive(drawing), drawing.clone());
    for (atom, node) in charged.atoms.iter_mut().zip(perceived.node_of) {
        let node = node.map(|node| perceived.graph.nodes[usize::from(node)]);
        let state = node.map(|node| (&atom.symbol, node.charge, node.valence));
        if matches!(
            state,
            Some((Symbol::Element(NITROGEN), 0, 4) | (Symbol::Element(OXYGEN), 0, 3))
        ) {
            atom.charge = 1;
        }
    }
    (charged != *drawing).then_some((Cause::Uncharged, charged))
}

/// The bonds that are drawn double and perceived as aromatic.
fn aromatic_doubles(drawing: &Drawing) -> Vec<usize> {
    let drawn = drawn_pattern(drawing, false);
    let bonds = drawn.bond_of.into_iter().zip(drawn.pattern.edges);
    let aromatic = bonds.filter(|(_, edge)| edge.test.fixed_label() == Some(bond::AROMATIC));
    aromatic.map(|(at, _)| at).filter(|&at| drawing.bonds[at].kind == BondKind::Double).collect()
}

/// The drawing in which each double bond that might belong to an unfinished aromatic ring, and the
/// single bonds beside it, may be aromatic too. `None` if there is no such bond.
fn maybe_aromatic(drawing: &Drawing) -> Option<Drawing> {
    let finished = aromatic_doubles(drawing);
    let fits_a_ring = |atom: NodeId| {
        matches!(drawing.atoms[usize::from(atom)].symbol, Symbol::Element(CARBON | NITROGEN))
    };
    let (mut eased, mut ends) = (drawing.clone(), Vec::new());
    for (at, bond) in eased.bonds.iter_mut().enumerate() {
        let is_open = bond.kind == BondKind::Double && !finished.contains(&at);
        if is_open && fits_a_ring(bond.from) && fits_a_ring(bond.to) {
            bond.kind = BondKind::DoubleOrAromatic;
            ends.extend([bond.from, bond.to]);
        }
    }
    for bond in &mut eased.bonds {
        if bond.kind == BondKind::Single && (ends.contains(&bond.from) || ends.contains(&bond.to)) {
            bond.kind = BondKind::SingleOrAromatic;
        }
    }
    (!ends.is_empty()).then_some(eased)
}
