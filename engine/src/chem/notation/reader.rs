//! What SMILES and SMARTS share: chains, branches, ring closures and stereo marks.
//!
//! A [`Dialect`] reads the atoms and bonds, and [`read`] joins them up.

use smallvec::SmallVec;

use crate::graph::{Adjacency, MAX_EDGES, MAX_NODES, NodeId, Stereo, TooLarge, is_odd};

/// Why a SMILES or SMARTS could not be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{cause} (column {column})")]
pub struct SyntaxError {
    pub cause: String,
    /// Counted in characters, from 1.
    pub column: usize,
}

pub(super) type Parsed<T> = Result<T, SyntaxError>;

/// A place in a text.
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    /// Starts after leading white space, and leaves off trailing white space.
    pub fn new(text: &'a str) -> Self {
        let text = text.trim_end();
        Self { text, at: text.len() - text.trim_start().len() }
    }

    #[inline]
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    pub fn eat_text(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text.as_bytes());
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, byte: u8) -> Parsed<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(&format!("'{}'", char::from(byte)))) }
    }

    /// Reads a number if one stands here. `what` names it in the error if it does not fit `T`.
    pub fn number<T: TryFrom<u64>>(&mut self, what: &str) -> Parsed<Option<T>> {
        let start = self.at;
        let mut value = 0_u64;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            value = value.saturating_mul(10).saturating_add((digit - b'0').into());
            self.at += 1;
        }
        let too_large = |_| self.error_at(start, format!("the {what} is too large"));
        (self.at > start).then(|| T::try_from(value).map_err(too_large)).transpose()
    }

    #[cold]
    pub fn error_at(&self, at: usize, cause: impl Into<String>) -> SyntaxError {
        let before = self.text.char_indices().take_while(|&(start, _)| start < at).count();
        SyntaxError { cause: cause.into(), column: before + 1 }
    }

    #[cold]
    pub fn expected(&self, what: &str) -> SyntaxError {
        let cause = match self.text.get(self.at..).and_then(|rest| rest.chars().next()) {
            Some(found) => format!("expected {what}, found {found:?}"),
            None => format!("expected {what}, but the text ends"),
        };
        self.error_at(self.at, cause)
    }
}

/// The `@` or `@@` of an atom.
#[derive(Debug, Clone, Copy)]
pub(super) struct Chirality {
    pub clockwise: bool,
    /// Whether the brackets hold a hydrogen as well.
    pub hydrogen: bool,
}

/// A bond symbol, and for `/` (true) and `\` whether it rises in the direction of reading.
pub(super) type BondSymbol<B> = (B, Option<bool>);

/// Reads atoms and bonds, and collects them in the order given.
pub(super) trait Dialect {
    type Bond;

    /// Reads and adds an atom.
    fn atom(&mut self, cursor: &mut Cursor) -> Parsed<Option<Chirality>>;
    /// Reads a bond symbol, if one stands here.
    fn bond(&mut self, cursor: &mut Cursor) -> Parsed<Option<BondSymbol<Self::Bond>>>;
    /// Adds a bond, whose symbol was read on the way from `from` to `to`.
    fn join(&mut self, from: NodeId, to: NodeId, bond: Option<Self::Bond>);
    fn is_double(&self, bond: usize) -> bool;
}

/// Where a bond was written.
struct WrittenBond {
    ends: [NodeId; 2],
    /// For each end, the place in the text that orders this bond among that atom's bonds.
    places: [usize; 2],
    rises: Option<bool>,
    closes_ring: bool,
    atoms_read: NodeId,
}

struct OpenRing<B> {
    number: u32,
    atom: NodeId,
    place: usize,
    symbol: Option<BondSymbol<B>>,
}

struct Reader<'a, D: Dialect> {
    dialect: &'a mut D,
    atoms: usize,
    bonds: Vec<WrittenBond>,
    rings: SmallVec<[OpenRing<D::Bond>; 8]>,
    /// Each marked atom, and whether it starts a chain.
    centres: SmallVec<[(NodeId, Chirality, bool); 8]>,
}

/// Reads up to the end of the text or a `)` that closes no branch, and returns the stereo marks.
pub(super) fn read<D: Dialect>(cursor: &mut Cursor, dialect: &mut D) -> Parsed<Vec<Stereo>> {
    let bonds = Vec::with_capacity(cursor.rest().len().min(128));
    let mut reader =
        Reader { dialect, atoms: 0, bonds, rings: SmallVec::new(), centres: SmallVec::new() };
    let mut branches = SmallVec::<[(NodeId, usize); 16]>::new();
    let mut last = reader.atom(cursor, None, None)?;
    while let Some(byte) = cursor.peek() {
        let place = cursor.at;
        if byte == b')' {
            let Some((atom, _)) = branches.pop() else { break };
            cursor.at += 1;
            last = atom;
            continue;
        }
        if cursor.eat(b'(') {
            branches.push((last, place));
        }
        if cursor.eat(b'.') {
            last = reader.atom(cursor, None, None)?;
            continue;
        }
        let symbol = reader.dialect.bond(cursor)?;
        match cursor.peek() {
            Some(b'0'..=b'9' | b'%') if byte != b'(' => reader.ring(cursor, last, symbol)?,
            _ => last = reader.atom(cursor, Some(last), symbol)?,
        }
        if reader.bonds.len() > MAX_EDGES {
            return Err(cursor.error_at(place, TooLarge.to_string()));
        }
    }
    if let Some(&(_, place)) = branches.last() {
        return Err(cursor.error_at(place, "this branch is never closed"));
    }
    if let Some(ring) = reader.rings.first() {
        return Err(cursor.error_at(ring.place, format!("ring {} is never closed", ring.number)));
    }
    Ok(reader.stereo())
}

/// Like [`read`], for a text that holds nothing else.
pub(super) fn read_all<D: Dialect>(text: &str, dialect: &mut D) -> Parsed<Vec<Stereo>> {
    let mut cursor = Cursor::new(text);
    let stereo = read(&mut cursor, dialect)?;
    match cursor.peek() {
        Some(_) => Err(cursor.error_at(cursor.at, "this ')' closes no branch")),
        None => Ok(stereo),
    }
}

impl<D: Dialect> Reader<'_, D> {
    #[inline(always)]
    fn atom(
        &mut self,
        cursor: &mut Cursor,
        before: Option<NodeId>,
        symbol: Option<BondSymbol<D::Bond>>,
    ) -> Parsed<NodeId> {
        let (place, atom) = (cursor.at, self.atoms as NodeId);
        if self.atoms == MAX_NODES {
            return Err(cursor.error_at(place, TooLarge.to_string()));
        }
        if let Some(chirality) = self.dialect.atom(cursor)? {
            self.centres.push((atom, chirality, before.is_none()));
        }
        self.atoms += 1;
        if let Some(before) = before {
            self.join([before, atom], [place, 0], symbol, false);
        }
        Ok(atom)
    }

    #[inline(always)]
    fn join(
        &mut self,
        ends: [NodeId; 2],
        places: [usize; 2],
        symbol: Option<BondSymbol<D::Bond>>,
        closes_ring: bool,
    ) {
        let (bond, rises) = symbol.unzip();
        self.dialect.join(ends[0], ends[1], bond);
        let (rises, atoms_read) = (rises.flatten(), self.atoms as NodeId);
        self.bonds.push(WrittenBond { ends, places, rises, closes_ring, atoms_read });
    }

    fn ring(
        &mut self,
        cursor: &mut Cursor,
        atom: NodeId,
        symbol: Option<BondSymbol<D::Bond>>,
    ) -> Parsed<()> {
        let place = cursor.at;
        let number = ring_number(cursor)?;
        let Some(open) = self.rings.iter().position(|ring| ring.number == number) else {
            if self.rings.len() == MAX_EDGES {
                return Err(cursor.error_at(place, TooLarge.to_string()));
            }
            self.rings.push(OpenRing { number, atom, place, symbol });
            return Ok(());
        };
        let open = self.rings.remove(open);
        let (ends, reversed) = ([open.atom, atom], [atom, open.atom]);
        if open.atom == atom {
            return Err(cursor.error_at(place, format!("ring {number} joins an atom to itself")));
        }
        // A bond between the two was written no earlier than the later of them.
        let mut since =
            self.bonds.iter().rev().take_while(|bond| bond.atoms_read > atom.max(open.atom));
        if since.any(|bond| bond.ends == ends || bond.ends == reversed) {
            return Err(cursor.error_at(place, format!("ring {number} repeats a bond")));
        }
        // Where both ends carry a symbol, the first counts, unless only the second has a direction.
        let directed = |symbol: &Option<BondSymbol<_>>| matches!(symbol, Some((_, Some(_))));
        if open.symbol.is_none() || (directed(&symbol) && !directed(&open.symbol)) {
            self.join(reversed, [place, open.place], symbol, true);
        } else {
            self.join(ends, [open.place, place], open.symbol, true);
        }
        Ok(())
    }

    fn stereo(&self) -> Vec<Stereo> {
        let directed = self.bonds.iter().any(|bond| bond.rises.is_some());
        if self.centres.is_empty() && !directed {
            return Vec::new();
        }
        let ends = self.bonds.iter().map(|bond| (bond.ends[0], bond.ends[1]));
        let adjacency = Adjacency::new(self.atoms, ends);
        let centres = self.centres.iter();
        let centres = centres.filter_map(|&(atom, chirality, first)| {
            self.centre(&adjacency, atom, chirality, first)
        });
        let doubles =
            (0..self.bonds.len()).filter(|&bond| directed && self.dialect.is_double(bond));
        centres.chain(doubles.filter_map(|bond| self.double_bond(&adjacency, bond))).collect()
    }

    fn centre(
        &self,
        adjacency: &Adjacency,
        node: NodeId,
        chirality: Chirality,
        first: bool,
    ) -> Option<Stereo> {
        let mut links = SmallVec::<[_; 4]>::from_slice(adjacency.of(node));
        if !(3..=4).contains(&links.len()) {
            return None;
        }
        links.sort_by_key(|&(_, bond)| {
            let bond = &self.bonds[bond];
            bond.places[usize::from(bond.ends[1] == node)]
        });
        let closures = links.iter().filter(|&&(_, bond)| self.bonds[bond].closes_ring).count();
        let saturated = !links.iter().any(|&(_, bond)| self.dialect.is_double(bond));
        let turned =
            links.len() == 3 && inverts_parity(chirality.hydrogen, first, closures, saturated);
        let clockwise = chirality.clockwise ^ turned ^ is_odd(&links);
        Some(Stereo::centre(node, clockwise))
    }

    fn double_bond(&self, adjacency: &Adjacency, bond: usize) -> Option<Stereo> {
        let ends = self.bonds[bond].ends;
        let [Some((first, first_above)), Some((second, second_above))] = ends.map(|end| {
            let mut sides = adjacency.of(end).iter().filter_map(|&(neighbour, bond)| {
                let bond = &self.bonds[bond];
                Some((neighbour, bond.rises? == (bond.ends[0] == end)))
            });
            // Two neighbours on one side contradict each other.
            sides.next().filter(|&(_, above)| sides.all(|(_, other)| other != above))
        }) else {
            return None;
        };
        let cis = first_above == second_above;
        Some(Stereo::DoubleBond { ends, neighbours: [first, second], cis })
    }
}

/// Whether the unwritten fourth neighbour of a centre counts as standing an odd number of places
/// from the end. A hydrogen follows the atom before the centre. So does a lone pair, except that
/// RDKit reads it after a single ring closure.
pub(super) fn inverts_parity(
    hydrogen: bool,
    first: bool,
    closures: usize,
    saturated: bool,
) -> bool {
    if hydrogen { first } else { closures == 1 && saturated }
}

/// Reads `1`, `%12` or `%(123)`.
fn ring_number(cursor: &mut Cursor) -> Parsed<u32> {
    if cursor.eat_text("%(") {
        let number =
            cursor.number("ring number")?.ok_or_else(|| cursor.expected("a ring number"))?;
        cursor.expect(b')')?;
        return Ok(number);
    }
    let digits = if cursor.eat(b'%') { 2 } else { 1 };
    (0..digits).try_fold(0, |number, _| match cursor.peek() {
        Some(digit @ b'0'..=b'9') => {
            cursor.at += 1;
            Ok(10 * number + u32::from(digit - b'0'))
        }
        _ => Err(cursor.expected("two digits after '%'")),
    })
}
