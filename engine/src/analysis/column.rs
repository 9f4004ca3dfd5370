//! The columns that records can be shown, sorted and filtered by.

use crate::chem::weight;
use crate::graph::{Kind, RecordId};
use crate::store::{Collection, RecordText};
use crate::support::Corrupt;

/// Something that every record of a collection has a cell for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Column {
    /// The record's number.
    Number,
    /// Its name.
    Name,
    /// The number of heavy atoms, or of nodes.
    Size,
    /// The molecular weight. A plain graph has none.
    Weight,
    /// One of the file's own columns, counted from 0.
    Field(usize),
}

impl Column {
    pub(crate) fn all(collection: &Collection) -> Vec<Self> {
        let fields = (0..collection.columns().len()).map(Self::Field);
        let weight = (collection.kind() == Kind::Molecules).then_some(Self::Weight);
        [Self::Number, Self::Name]
            .into_iter()
            .chain(fields)
            .chain([Self::Size])
            .chain(weight)
            .collect()
    }

    pub(crate) fn title(self, collection: &Collection) -> &str {
        match self {
            Self::Number => "Record",
            Self::Name => "Name",
            Self::Size if collection.kind() == Kind::Molecules => "Atoms",
            Self::Size => "Nodes",
            Self::Weight => "Weight",
            Self::Field(field) => collection.columns().get(field).map_or("", String::as_str),
        }
    }

    /// The cell of a record whose text is at hand.
    pub(crate) fn cell(
        self,
        collection: &Collection,
        record: RecordId,
        text: &RecordText,
    ) -> String {
        let graph = || collection.graphs().get(record);
        match self {
            Self::Number => record.number().to_string(),
            Self::Name => text.name.clone(),
            Self::Size => graph().view().node_count().to_string(),
            Self::Weight if collection.kind() == Kind::Graphs => String::new(),
            Self::Weight => format!("{:.2}", weight(&graph().to_graph())),
            Self::Field(field) => text.fields.get(field).cloned().unwrap_or_default(),
        }
    }

    /// The cell of a record. Its text is read only if the column needs it.
    pub(crate) fn read(self, collection: &Collection, record: RecordId) -> Result<String, Corrupt> {
        let text = match self {
            Self::Name | Self::Field(_) => collection.text(record)?,
            Self::Number | Self::Size | Self::Weight => RecordText::default(),
        };
        Ok(self.cell(collection, record, &text))
    }
}
