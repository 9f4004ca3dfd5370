//! Queries as text: SMILES, SMARTS, InChI and pasted files.

use gblender_engine::Kind;
use gblender_engine::internal::chem::{
    Drawing, SmartsLoss, SyntaxError, drawing_from_smarts, has_query_features, is_inchi,
    parse_cxsmiles, parse_inchi, parse_smarts, smarts_loss, write_cxsmiles, write_smarts,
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

/// A query that was read from text.
#[derive(Debug, Default, PartialEq)]
pub struct ParsedQuery {
    pub query: Query,
    /// What the text says and the query does not, and what was chosen where it leaves a choice.
    pub remarks: Vec<String>,
}

impl From<(Drawing, Vec<String>)> for ParsedQuery {
    fn from((drawing, remarks): (Drawing, Vec<String>)) -> Self {
        Self { query: Query::Drawing(drawing), remarks }
    }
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
            (self, write_cxsmiles(drawing))
        } else {
            (Self::Smarts, write_smarts(drawing))
        }
    }

    /// Why the text that [`Notation::write`] gives is another query than the drawing, if it is.
    pub fn loss(self, drawing: &Drawing) -> Option<SmartsLoss> {
        (self == Self::Smarts || has_query_features(drawing)).then(|| smarts_loss(drawing))?
    }

    /// Reads text in this notation, or as SMARTS if only that makes sense of more of it. An InChI
    /// is a structure, like SMILES.
    pub fn read(self, text: &str) -> (Self, Result<ParsedQuery, SyntaxError>) {
        if text.trim().is_empty() {
            return (self, Ok(ParsedQuery::default()));
        } else if is_inchi(text.trim()) {
            let read = parse_inchi(text.trim()).map_err(|cause| SyntaxError { cause, column: 1 });
            return (Self::Smiles, read.map(|it| it.with_remarks().into()));
        }
        let smarts = || {
            let query = Query::Smarts(text.to_owned());
            parse_smarts(text, true).map(|_| ParsedQuery { query, remarks: Vec::new() })
        };
        if self == Self::Smarts {
            return (self, smarts());
        }
        match parse_cxsmiles(text) {
            Ok(read) => (self, Ok(read.with_remarks().into())),
            Err(fault) => match smarts() {
                Err(other) if other.column <= fault.column => (self, Err(fault)),
                read => (Self::Smarts, read),
            },
        }
    }

    /// What to tell the user of a fault that [`Notation::read`] has found in `text`.
    pub fn describe(self, text: &str, fault: &SyntaxError) -> String {
        if is_inchi(text.trim()) {
            fault.cause.clone()
        } else if is_like_a_name(text) {
            "no record of this collection goes by this name".to_owned()
        } else {
            format!("not valid {}: {fault}", self.name())
        }
    }
}

/// Whether text that is neither SMILES nor SMARTS reads like the name of a compound.
fn is_like_a_name(text: &str) -> bool {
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
    #[error("{0}")]
    Malformed(String),
    #[error("it is a plain graph, and the open collection holds molecules")]
    NotAMolecule,
    #[error("it is a molecule, and the open collection holds plain graphs")]
    NotAGraph,
}

/// The query in a line of text, or in the text of a query file.
pub fn read_pasted(text: &str, notation: Notation, kind: Kind) -> Result<ParsedQuery, Unreadable> {
    let line = text.trim();
    let parsed = match line.lines().count() {
        0 => return Err(Unreadable::Empty),
        1 if !line.starts_with('<') => {
            let (notation, parsed) = notation.read(line);
            parsed.map_err(|fault| Unreadable::Malformed(notation.describe(line, &fault)))?
        }
        _ => {
            let read = parse_query(text);
            let drawing = read.query.map_err(|fault| Unreadable::Malformed(fault.to_string()))?;
            (drawing, read.unsupported).into()
        }
    };
    match (kind, matches!(&parsed.query, Query::Drawing(drawing) if is_plain_graph(drawing))) {
        (Kind::Molecules, true) => Err(Unreadable::NotAMolecule),
        (Kind::Graphs, false) => Err(Unreadable::NotAGraph),
        _ => Ok(parsed),
    }
}
