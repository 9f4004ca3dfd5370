//! Everything that needs a path from the user.

use gblender_engine::internal::depict::{Highlight, Picture};
use gblender_engine::internal::formats::{Synthetic, write_gspan, write_molfile};
use gblender_engine::internal::search::Query;
use gblender_engine::{Kind, Plot};

use super::random_molecules::RandomMolecules;
use super::results::Export;

pub enum FileAction {
    Open,
    OpenFolder,
    SaveDatabase,
    AddRecords,
    OpenQuery,
    MakeSynthetic(Synthetic),
    MakeMolecules(RandomMolecules),
    Export(Export),
    SaveText { title: &'static str, file_name: String, text: String },
}

/// The kind of path that an action needs.
pub enum PathKind {
    File,
    Files,
    Folder,
    /// A place to write to, with a name to suggest.
    NewFile(String),
}

impl FileAction {
    pub fn save_query(query: &Query, kind: Kind) -> Self {
        let (extension, text) = match query {
            Query::Drawing(drawing) if kind == Kind::Graphs => ("txt", write_gspan(drawing, 1)),
            Query::Drawing(drawing) => ("mol", write_molfile(drawing, "query")),
            Query::Smarts(text) => ("smarts", format!("{text}\n")),
            _ => ("txt", String::new()),
        };
        Self::SaveText { title: "Save the query", file_name: format!("query.{extension}"), text }
    }

    pub fn save_picture(picture: &Picture, title: &str, highlight: Option<&Highlight>) -> Self {
        let stem: String =
            title.chars().take(60).map(|it| if it.is_alphanumeric() { it } else { '-' }).collect();
        Self::SaveText {
            title: "Save the picture",
            file_name: format!("{stem}.svg"),
            text: picture.to_svg(title, highlight),
        }
    }

    pub fn save_plot(plot: &Plot) -> Self {
        Self::SaveText {
            title: "Save the plot",
            file_name: "plot.svg".to_owned(),
            text: plot.svg(),
        }
    }

    /// The title of its dialog.
    pub fn title(&self) -> String {
        let title = match self {
            Self::Open => "Open a collection",
            Self::OpenFolder => "Open a database or folder",
            Self::SaveDatabase => "Save as database",
            Self::AddRecords => "Add records",
            Self::OpenQuery => "Open a query",
            Self::MakeSynthetic(_) => "Save the graphs",
            Self::MakeMolecules(_) => "Save the database",
            Self::Export(Export { format, .. }) => return format!("Export as {}", format.name()),
            Self::SaveText { title, .. } => title,
        };
        title.to_owned()
    }

    pub fn path_kind(&self) -> PathKind {
        match self {
            Self::Open | Self::AddRecords => PathKind::Files,
            Self::OpenFolder => PathKind::Folder,
            Self::OpenQuery => PathKind::File,
            Self::SaveDatabase => PathKind::NewFile("collection.gblender".to_owned()),
            Self::MakeSynthetic(_) => PathKind::NewFile("synthetic.txt".to_owned()),
            Self::MakeMolecules(_) => PathKind::NewFile("random.gblender".to_owned()),
            Self::Export(Export { format, .. }) => {
                PathKind::NewFile(format!("hits.{}", format.extension()))
            }
            Self::SaveText { file_name, .. } => PathKind::NewFile(file_name.clone()),
        }
    }
}
