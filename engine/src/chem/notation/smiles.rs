//! Reads SMILES into a drawing, as written. Whether it is a sound molecule is left to perception.

use super::reader::{self, BondSymbol, Chirality, Cursor, Dialect, Parsed};
use super::tokens;
use crate::chem::{Atom, Bond, BondKind, Drawing, Symbol, SyntaxError};
use crate::graph::{MAX_NODES, NodeId};

/// Reads one SMILES, with no block or name after it. The drawing has no positions.
pub(in crate::chem) fn parse_plain_smiles(text: &str) -> Result<Drawing, SyntaxError> {
    let room = text.len().min(MAX_NODES);
    let mut drawing = Drawing {
        atoms: Vec::with_capacity(room),
        bonds: Vec::with_capacity(room),
        written_stereo: None,
    };
    drawing.written_stereo = Some(reader::read_all(text, &mut drawing)?);
    Ok(drawing)
}

pub(super) enum SmilesBond {
    Kind(BondKind),
    /// `/` or `\`, which has the order that an unwritten bond would have.
    Directed,
    /// `<-`
    DativeBackwards,
}

impl Dialect for Drawing {
    type Bond = SmilesBond;

    #[inline(always)]
    fn atom(&mut self, cursor: &mut Cursor) -> Parsed<Option<Chirality>> {
        let Some((number, aromatic)) = tokens::bare_element(cursor) else {
            return other_atom(cursor, &mut self.atoms);
        };
        self.atoms.push(Atom { aromatic, ..Atom::new(Symbol::Element(number), [0.0; 2]) });
        Ok(None)
    }

    #[inline]
    fn bond(&mut self, cursor: &mut Cursor) -> Parsed<Option<BondSymbol<SmilesBond>>> {
        use SmilesBond::{DativeBackwards, Directed, Kind};
        let (bond, rises, length) = match cursor.rest() {
            [b'=', ..] => (Kind(BondKind::Double), None, 1),
            [b'-', b'>', ..] => (Kind(BondKind::Dative), None, 2),
            [b'<', b'-', ..] => (DativeBackwards, None, 2),
            [b'-', ..] => (Kind(BondKind::Single), None, 1),
            [b'#', ..] => (Kind(BondKind::Triple), None, 1),
            [b'$', ..] => (Kind(BondKind::Quadruple), None, 1),
            [b':', ..] => (Kind(BondKind::Aromatic), None, 1),
            [b'~', ..] => (Kind(BondKind::Any), None, 1),
            [b'/', ..] => (Directed, Some(true), 1),
            // Files that have been through a program's string escapes double the backslash.
            [b'\\', b'\\', ..] => (Directed, Some(false), 2),
            [b'\\', ..] => (Directed, Some(false), 1),
            _ => return Ok(None),
        };
        cursor.at += length;
        Ok(Some((bond, rises)))
    }

    #[inline(always)]
    fn join(&mut self, from: NodeId, to: NodeId, bond: Option<SmilesBond>) {
        let aromatic = |atom: NodeId| self.atoms[usize::from(atom)].aromatic;
        let (from, to, kind) = match bond {
            Some(SmilesBond::Kind(kind)) => (from, to, kind),
            Some(SmilesBond::DativeBackwards) => (to, from, BondKind::Dative),
            _ if aromatic(from) & aromatic(to) => (from, to, BondKind::Aromatic),
            _ => (from, to, BondKind::Single),
        };
        self.bonds.push(Bond::new(from, to, kind));
    }

    fn is_double(&self, bond: usize) -> bool {
        matches!(self.bonds[bond].kind, BondKind::Double)
    }
}

/// Reads and adds `*` or an atom in brackets.
#[inline(never)]
fn other_atom(cursor: &mut Cursor, atoms: &mut Vec<Atom>) -> Parsed<Option<Chirality>> {
    let atom = atoms.push_mut(Atom::new(Symbol::Any, [0.0; 2]));
    if cursor.eat(b'*') {
        return Ok(None);
    }
    if !cursor.eat(b'[') {
        return Err(cursor.expected("an atom"));
    }
    atom.isotope = cursor.number("isotope")?.unwrap_or(0);
    if let Some((number, aromatic)) = tokens::bracket_element(cursor) {
        (atom.symbol, atom.aromatic) = (Symbol::Element(number), aromatic);
    } else if !cursor.eat(b'*') {
        return Err(cursor.expected("an element"));
    }
    let clockwise = tokens::chirality(cursor)?;
    let hydrogens =
        if cursor.eat(b'H') { cursor.number("hydrogen count")?.unwrap_or(1) } else { 0 };
    atom.hydrogens = Some(hydrogens);
    atom.charge = tokens::charge(cursor)?.unwrap_or(0);
    let map = tokens::close_bracket(cursor)?;
    atom.map = map.try_into().ok().filter(|_| atom.symbol == Symbol::Any).unwrap_or(0);
    Ok(clockwise.map(|clockwise| Chirality { clockwise, hydrogen: hydrogens > 0 }))
}
