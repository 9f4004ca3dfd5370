//! A structure as it was drawn or written, before any perception.
//!
//! The canvas edits one, and SMILES, molfiles and graph files are read into one. It may be half
//! drawn, disconnected, or no valid molecule at all.

use serde::{Deserialize, Serialize};

use super::Abbreviation;
use super::element::HYDROGEN;
use crate::graph::{NodeId, Stereo, StereoGroup};

/// A place on the page, in bond lengths, with `y` pointing up as in a molfile.
pub type Position = [f32; 2];

/// What stands at an atom.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Symbol {
    /// An element, by atomic number.
    Element(u8),
    /// `*` or A: any atom, or any node of a plain graph.
    Any,
    /// Q: any atom but carbon and hydrogen.
    Hetero,
    /// X: any halogen.
    Halogen,
    /// M: any metal.
    Metal,
    /// One of these elements.
    List(Vec<u8>),
    /// None of these elements.
    NotList(Vec<u8>),
    /// The label of a node of a plain graph.
    Label(String),
    /// R1, R2 and so on, or plain R for 0: any atom, or a hydrogen.
    RGroup(u16),
    /// A group such as OMe. Until it is expanded, perception takes it as an unknown atom.
    Abbreviation(Abbreviation),
}

/// Whether a query atom or bond must lie in a ring.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Topology {
    #[default]
    Either,
    Ring,
    Chain,
}

/// An atom, or a node of a plain graph.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Atom {
    pub symbol: Symbol,
    pub position: Position,
    pub charge: i8,
    /// The mass number, or 0 if none is given.
    pub isotope: u16,
    /// The hydrogens written in SMILES brackets or implied by a molfile's valence or radical, if
    /// any. They guide perception and are no constraint on a hit.
    pub hydrogens: Option<u8>,
    /// Written as aromatic, in lower-case SMILES.
    pub aromatic: bool,
    /// A hit may have no heavy neighbours here but those drawn.
    pub no_further_substituents: bool,
    pub topology: Topology,
    /// A hit must be aromatic here, or must not.
    #[serde(default)]
    pub aromaticity: Option<bool>,
    /// A generic atom also stands for a hydrogen, as in AH, QH, XH and MH.
    #[serde(default)]
    pub or_hydrogen: bool,
    /// The centres with which its hand may be turned over.
    #[serde(default)]
    pub stereo_group: Option<StereoGroup>,
    /// The number of a wildcard that is written `[*:2]`, or 0. It only names an R-group.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub map: u16,
}

fn is_zero(number: &u16) -> bool {
    *number == 0
}

impl Atom {
    #[inline]
    pub fn new(symbol: Symbol, position: Position) -> Self {
        Self {
            symbol,
            position,
            charge: 0,
            isotope: 0,
            hydrogens: None,
            aromatic: false,
            no_further_substituents: false,
            topology: Topology::Either,
            aromaticity: None,
            or_hydrogen: false,
            stereo_group: None,
            map: 0,
        }
    }

    /// Whether a hit may have a hydrogen in its place, besides the atoms that its symbol names.
    pub fn may_be_hydrogen(&self) -> bool {
        match &self.symbol {
            Symbol::RGroup(_) => true,
            Symbol::List(list) => list.contains(&HYDROGEN),
            Symbol::Any | Symbol::Hetero | Symbol::Halogen | Symbol::Metal => self.or_hydrogen,
            _ => false,
        }
    }
}

/// The type of a bond as drawn.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum BondKind {
    Single,
    Double,
    Triple,
    Quadruple,
    Aromatic,
    /// From the donor to the acceptor.
    Dative,
    /// A zero-order or hydrogen bond.
    Zero,
    /// Any bond, or any edge of a plain graph.
    Any,
    SingleOrDouble,
    SingleOrAromatic,
    DoubleOrAromatic,
    /// The label of an edge of a plain graph.
    Label(String),
}

/// A stereo mark on a bond. The narrow end of a wedge is at the bond's `from` atom.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Wedge {
    #[default]
    None,
    Up,
    Down,
    /// Stated to be unknown: a wavy single bond, or a double bond whose sides mean nothing.
    Either,
}

/// A bond, or an edge of a plain graph.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Bond {
    pub from: NodeId,
    pub to: NodeId,
    pub kind: BondKind,
    pub wedge: Wedge,
    pub topology: Topology,
}

impl Bond {
    #[inline]
    pub fn new(from: NodeId, to: NodeId, kind: BondKind) -> Self {
        Self { from, to, kind, wedge: Wedge::None, topology: Topology::Either }
    }

    /// Whether the bond lies between these two atoms, in either direction.
    pub fn joins(&self, a: NodeId, b: NodeId) -> bool {
        (self.from, self.to) == (a, b) || (self.from, self.to) == (b, a)
    }
}

/// Atoms and bonds. No bond joins an atom to itself, and no two bonds join the same atoms.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    pub atoms: Vec<Atom>,
    pub bonds: Vec<Bond>,
    /// The stereo marks of a structure that has no positions yet, such as one read from SMILES.
    /// With `None`, wedges and positions state the stereo.
    pub written_stereo: Option<Vec<Stereo>>,
}

impl Drawing {
    /// Adds an atom and returns its position in the list.
    pub fn add_atom(&mut self, atom: Atom) -> NodeId {
        self.atoms.push(atom);
        (self.atoms.len() - 1) as NodeId
    }

    /// The position in the list of the bond between two atoms.
    pub fn bond_between(&self, a: NodeId, b: NodeId) -> Option<usize> {
        self.bonds.iter().position(|bond| bond.joins(a, b))
    }

    /// Removes an atom with its bonds. Later atoms move down by one, and written stereo is lost.
    pub fn remove_atom(&mut self, atom: NodeId) {
        self.atoms.remove(atom.into());
        self.bonds.retain(|bond| bond.from != atom && bond.to != atom);
        for end in self.bonds.iter_mut().flat_map(|bond| [&mut bond.from, &mut bond.to]) {
            *end -= NodeId::from(*end > atom);
        }
        if let Some(marks) = &mut self.written_stereo {
            marks.clear();
        }
    }

    /// Forgets what a SMILES or a molfile said of an atom whose bonds have since changed.
    pub fn recount(&mut self, atom: NodeId) {
        let mut own = self.bonds.iter().filter(|bond| bond.from == atom || bond.to == atom);
        let aromatic = own.any(|bond| bond.kind == BondKind::Aromatic);
        let atom = &mut self.atoms[usize::from(atom)];
        atom.hydrogens = None;
        atom.aromatic &= aromatic;
    }

    /// The two ends of each bond.
    pub fn ends(&self) -> impl Iterator<Item = (NodeId, NodeId)> + Clone {
        self.bonds.iter().map(|bond| (bond.from, bond.to))
    }

    /// Whether it has a list, a generic atom or a query bond, which no one molecule has.
    pub fn has_choices(&self) -> bool {
        use BondKind::{Any, DoubleOrAromatic, SingleOrAromatic, SingleOrDouble};
        use Symbol::{Halogen, Hetero, List, Metal, NotList};
        let is_open_atom =
            |it: &Atom| matches!(it.symbol, Hetero | Halogen | Metal | List(_) | NotList(_));
        let is_open_bond = |it: &Bond| {
            matches!(it.kind, Any | SingleOrDouble | SingleOrAromatic | DoubleOrAromatic)
        };
        self.atoms.iter().any(is_open_atom) || self.bonds.iter().any(is_open_bond)
    }
}
