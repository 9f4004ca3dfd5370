//! Writes a drawing as SMILES, as it was drawn: a Kekulé ring stays one, and hydrogens stay atoms.

use super::tokens;
use super::writer::{self, Order, Spelling};
use crate::chem::perception::molecule::Molecule;
use crate::chem::{BondKind, Drawing, Symbol, expand_abbreviations, stereo_marks};
use crate::graph::{NodeId, Stereo};

/// The SMILES of a drawing, with its stereo. It is not canonical. A query atom becomes `*` and a
/// query bond `~`, and an abbreviation becomes its atoms.
pub fn write_smiles(drawing: &Drawing) -> String {
    let expansion = expand_abbreviations(drawing);
    let drawing = expansion.as_ref().map_or(drawing, |it| &it.drawing);
    write_smiles_in_order(drawing, &stereo_marks(drawing)).0
}

pub(super) fn write_smiles_in_order(drawing: &Drawing, marks: &[Stereo]) -> (String, Order) {
    let molecule = Molecule::new(drawing);
    writer::write_in_order(&molecule.adjacency, marks, &Smiles(&molecule))
}

struct Smiles<'a>(&'a Molecule<'a>);

impl Smiles<'_> {
    fn is_lower_case(&self, atom: NodeId) -> bool {
        self.0.node(atom).aromatic && tokens::may_be_lower_case(self.0.element(atom))
    }

    /// Whether a bond with no symbol would be read as aromatic here.
    fn joins_lower_case(&self, bond: usize) -> bool {
        let bond = &self.0.drawing.bonds[bond];
        self.is_lower_case(bond.from) && self.is_lower_case(bond.to)
    }
}

impl Spelling for Smiles<'_> {
    fn atom(&self, atom: NodeId, chirality: &str, text: &mut String) {
        let (drawn, number) = (&self.0.drawing.atoms[usize::from(atom)], self.0.element(atom));
        let bare = (tokens::is_organic(number) || !matches!(drawn.symbol, Symbol::Element(1..)))
            && (drawn.charge, drawn.isotope, drawn.hydrogens, chirality) == (0, 0, None, "");
        let brackets = (drawn.isotope, chirality, self.0.node(atom).hydrogens, drawn.charge);
        tokens::write_atom(number, self.is_lower_case(atom), (!bare).then_some(brackets), text);
    }

    fn bond(&self, bond: usize, from: NodeId, slash: &str, text: &mut String) {
        let drawn = &self.0.drawing.bonds[bond];
        text.push_str(match drawn.kind {
            _ if !slash.is_empty() => slash,
            BondKind::Single if self.joins_lower_case(bond) => "-",
            BondKind::Aromatic if !self.joins_lower_case(bond) => ":",
            BondKind::Single | BondKind::Aromatic => "",
            BondKind::Double => "=",
            BondKind::Triple => "#",
            BondKind::Quadruple => "$",
            BondKind::Dative if drawn.from == from => "->",
            BondKind::Dative => "<-",
            _ => "~",
        });
    }

    fn shows_hydrogen(&self, atom: NodeId) -> bool {
        self.0.node(atom).hydrogens > 0
    }

    fn is_double(&self, bond: usize) -> bool {
        self.0.drawing.bonds[bond].kind == BondKind::Double
    }

    fn takes_slash(&self, bond: usize) -> bool {
        match self.0.drawing.bonds[bond].kind {
            BondKind::Single => true,
            BondKind::Aromatic => self.joins_lower_case(bond),
            _ => false,
        }
    }
}
