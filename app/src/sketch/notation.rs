//! Queries as text: SMILES, SMARTS and pasted files, and the label of one atom.

use gblender_engine::Kind;
use gblender_engine::internal::chem::{
    Drawing, Symbol, SyntaxError, drawing_from_smarts, element, has_query_features, parse_smarts,
    parse_smiles, write_smarts, write_smiles,
};
use gblender_engine::internal::depict::is_plain_graph;
use gblender_engine::internal::formats::parse_query;
use gblender_engine::internal::search::Query;

/// The two languages for a query on one line. Much text is valid in both, with different meanings.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Smiles,
    Smarts,
}

impl Notation {
    pub fn name(self) -> &'static str {
        match self {
            Self::Smiles => "SMILES",
            Self::Smarts => "SMARTS",
        }
    }

    /// Writes a drawing in this notation, or as SMARTS if SMILES would lose a query feature.
    pub fn write(self, drawing: &Drawing) -> (Self, String) {
        if self == Self::Smiles && !has_query_features(drawing) {
            (self, write_smiles(drawing))
        } else {
            (Self::Smarts, write_smarts(drawing))
        }
    }

    /// Reads text in this notation, or as SMARTS if only that makes sense of more of it.
    pub fn read(self, text: &str) -> (Self, Result<Query, SyntaxError>) {
        if text.trim().is_empty() {
            return (self, Ok(Query::default()));
        }
        let smarts = || parse_smarts(text, true).map(|_| Query::Smarts(text.to_owned()));
        if self == Self::Smarts {
            return (self, smarts());
        }
        match parse_smiles(text) {
            Ok(drawing) => (self, Ok(Query::Drawing(drawing))),
            Err(fault) => match smarts() {
                Err(other) if other.column <= fault.column => (self, Err(fault)),
                read => (Self::Smarts, read),
            },
        }
    }
}

/// What to tell someone who gave a name where a structure belongs.
pub const NAMES_ARE_FILTERED: &str =
    "Names are not looked up here. To find one, use Filter above the list";

/// Whether text that is neither SMILES nor SMARTS reads like the name of a compound.
pub fn is_like_a_name(text: &str) -> bool {
    let letters = text.trim_start().chars().take_while(|letter| letter.is_alphabetic());
    letters.clone().count() > 3 && letters.skip(1).any(|letter| "eiuy".contains(letter))
}

/// Turns a pattern into the drawing that means the same, if there is one.
pub(super) fn drawn_if_possible(query: Query) -> Query {
    match &query {
        Query::Smarts(text) => {
            drawing_from_smarts(text).ok().flatten().map_or(query, Query::Drawing)
        }
        _ => query,
    }
}

/// Why pasted text gave no query.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("there is no text")]
    Empty,
    #[error("it is not valid {}: {}", .0.name(), .1)]
    Line(Notation, SyntaxError),
    #[error("it looks like a name. {NAMES_ARE_FILTERED}")]
    Name,
    #[error("{0}")]
    File(String),
    #[error("it is a plain graph, and the open collection holds molecules")]
    NotAMolecule,
    #[error("it is a molecule, and the open collection holds plain graphs")]
    NotAGraph,
}

/// The query in a SMILES, a SMARTS, a molfile or gSpan text, and the features that it had to drop.
pub fn read_pasted(
    text: &str,
    notation: Notation,
    kind: Kind,
) -> Result<(Query, Vec<String>), Unreadable> {
    let (query, unsupported) = match text.trim().lines().count() {
        0 => return Err(Unreadable::Empty),
        1 => {
            let (notation, query) = notation.read(text.trim());
            if query.is_err() && is_like_a_name(text) {
                return Err(Unreadable::Name);
            }
            (query.map_err(|fault| Unreadable::Line(notation, fault))?, Vec::new())
        }
        _ => {
            let read = parse_query(text);
            (
                Query::Drawing(read.query.map_err(|fault| Unreadable::File(fault.to_string()))?),
                read.unsupported,
            )
        }
    };
    match (kind, matches!(&query, Query::Drawing(drawing) if is_plain_graph(drawing))) {
        (Kind::Molecules, true) => Err(Unreadable::NotAMolecule),
        (Kind::Graphs, false) => Err(Unreadable::NotAGraph),
        _ => Ok((query, unsupported)),
    }
}

/// Reads the label of an atom: `Cl`, `Q`, a list such as `N,O`, or a NOT list such as `!N,O`.
pub fn parse_symbol(text: &str) -> Result<Symbol, String> {
    let text = text.trim();
    let (negated, list) = text.strip_prefix('!').map_or((false, text), |rest| (true, rest));
    match text.to_ascii_uppercase().as_str() {
        "A" | "*" => return Ok(Symbol::Any),
        "Q" => return Ok(Symbol::Hetero),
        "X" => return Ok(Symbol::Halogen),
        "M" => return Ok(Symbol::Metal),
        _ => {}
    }
    let mut numbers = Vec::new();
    for word in list.split([',', ' ', '[', ']']).filter(|word| !word.is_empty()) {
        let mut symbol = word.to_ascii_lowercase();
        symbol.get_mut(..1).map(str::make_ascii_uppercase).unwrap_or_default();
        let number = element::number(&symbol).filter(|&number| number != 0);
        let number = number.ok_or_else(|| format!("{word} is not an element"))?;
        if !numbers.contains(&number) {
            numbers.push(number);
        }
    }
    match numbers[..] {
        [] => Err("Type an element, or several with commas".to_owned()),
        _ if negated => Ok(Symbol::NotList(numbers)),
        [number] => Ok(Symbol::Element(number)),
        _ => Ok(Symbol::List(numbers)),
    }
}
