//! The columns that records can be shown, sorted and filtered by.

use crate::chem::Property;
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
    /// The number of nodes. In a molecule, plain hydrogens are none.
    Size,
    /// [`Property::Weight`], under the heading `Weight`.
    Weight,
    /// One of the file's own columns, counted from 0.
    Field(usize),
    /// A number that is computed when it is asked for. A plain graph has none.
    Computed(Property),
}

impl Column {
    pub(crate) fn all(collection: &Collection) -> Vec<Self> {
        let fields = (0..collection.columns().len()).map(Self::Field);
        let computed = Property::ALL.iter().copied().map(Self::Computed);
        let of_molecules = [Self::Weight].into_iter().chain(computed);
        let of_molecules = of_molecules.filter(|_| collection.kind() == Kind::Molecules);
        let own = [Self::Number, Self::Name].into_iter().chain(fields).chain([Self::Size]);
        own.chain(of_molecules).collect()
    }

    /// The same, without those that say what a computed one says.
    pub(crate) fn distinct(collection: &Collection) -> Vec<Self> {
        let mut all = Self::all(collection);
        all.retain(|it| {
            collection.kind() == Kind::Graphs || !matches!(it, Self::Size | Self::Weight)
        });
        all
    }

    /// The column with this heading, in these letters or else in any case. One of the file's own
    /// comes before one of ours.
    pub(crate) fn titled(collection: &Collection, title: &str) -> Option<Self> {
        let fields = (0..collection.columns().len()).map(Self::Field);
        let mut all = fields.chain(Self::all(collection));
        let lower_case = title.to_lowercase();
        (all.clone().find(|it| it.title(collection) == title))
            .or_else(|| all.find(|it| it.title(collection).trim().to_lowercase() == lower_case))
    }

    /// Says that a title is unknown, and which are not.
    pub(crate) fn unknown(collection: &Collection, title: &str) -> String {
        let all = Vec::from_iter(Self::distinct(collection).iter().map(|it| it.title(collection)));
        format!("there is no column {title:?}; the columns are {}", all.join(", "))
    }

    pub(crate) fn title(self, collection: &Collection) -> &str {
        match self {
            Self::Number => "Record",
            Self::Name => "Name",
            Self::Size if collection.kind() == Kind::Molecules => "Atoms",
            Self::Size => "Nodes",
            Self::Weight => "Weight",
            Self::Field(field) => collection.columns().get(field).map_or("", String::as_str),
            Self::Computed(property) => {
                let is_taken = |field: &String| field.eq_ignore_ascii_case(property.name());
                property.titles()[usize::from(collection.columns().iter().any(is_taken))]
            }
        }
    }

    pub(super) fn property(self) -> Option<Property> {
        match self {
            Self::Weight => Some(Property::Weight),
            Self::Computed(property) => Some(property),
            Self::Number | Self::Name | Self::Size | Self::Field(_) => None,
        }
    }

    /// The number of a record in a column that is not read from text.
    pub(super) fn number(self, collection: &Collection, record: RecordId) -> Option<f64> {
        let graph = || collection.graphs().get(record);
        match self {
            Self::Number => Some(record.number().into()),
            Self::Size => Some(graph().view().node_count() as f64),
            _ if collection.kind() == Kind::Graphs => None,
            _ => Some(self.property()?.of(&graph().view())),
        }
    }

    /// The cell of a record whose text is at hand.
    pub(crate) fn cell(
        self,
        collection: &Collection,
        record: RecordId,
        text: &RecordText,
    ) -> String {
        let decimals = self.property().map_or(0, Property::decimals);
        match self {
            Self::Name => text.name.clone(),
            Self::Field(field) => text.fields.get(field).cloned().unwrap_or_default(),
            _ => match self.number(collection, record).map(|it| format!("{it:.decimals$}")) {
                Some(zero) if zero == "-0.00" => zero[1..].to_owned(),
                cell => cell.unwrap_or_default(),
            },
        }
    }

    /// The cell of a record. Its text is read only if the column needs it.
    pub(crate) fn read(self, collection: &Collection, record: RecordId) -> Result<String, Corrupt> {
        let text = match self {
            Self::Name | Self::Field(_) => collection.text(record)?,
            _ => RecordText::default(),
        };
        Ok(self.cell(collection, record, &text))
    }
}
