//! Everything that the user can ask of the window. Menus, keys, tooltips and the help sheet are
//! all made from this one list.

use std::borrow::Cow;

use egui::{Key, KeyboardShortcut, Modifiers, ThemePreference};
use gblender_engine::{ExportFormat, Method, Mode};

use super::library::Section;
use super::results::ListView;
use super::switch::Switch;
use crate::sketch::{self, Flip};

/// The format that has a key, and comes first in the menus.
const USUAL_EXPORT: ExportFormat = ExportFormat::Sdf;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Command {
    Open,
    OpenFolder,
    OpenByPath,
    MakeMolecules,
    MakeSynthetic,
    ChooseColumns,
    ShowProblems,
    SaveDatabase,
    AddRecords,
    RemoveRecords,
    OpenQuery,
    SaveQuery,
    SaveQueryPicture,
    SavePlot,
    Export(ExportFormat),
    ExportProperties,
    TypePaths,
    Quit,

    Undo,
    Redo,
    Cut,
    Copy,
    CopyPicture,
    Paste,
    Delete,
    SelectAll,
    Reshape(sketch::Reshape),
    Library(Section),
    Clear,

    Run,
    /// One of [`Mode::ALL`].
    SetMode(Mode),
    Toggle(Switch),
    Live,
    SearchWithin,
    SearchExcluding,
    SearchEverywhere,
    SetMethod(Method),

    SetView(ListView),
    Align,
    Filter,
    Explain,
    Replay,
    SetTheme(ThemePreference),
    ZoomIn,
    ZoomOut,
    ZoomReset,

    Help,
    About,
}

/// A menu of the menu bar. Lines separate its groups.
pub struct Menu {
    pub title: &'static str,
    pub groups: Vec<Vec<Command>>,
}

#[derive(Debug, Clone, Copy)]
pub struct CommandState {
    pub enabled: bool,
    /// Whether it is a switch that is on, or the choice that is made.
    pub checked: bool,
}

impl Command {
    pub const SCOPES: [Self; 3] =
        [Self::SearchWithin, Self::SearchExcluding, Self::SearchEverywhere];

    /// The menu bar, which holds every command once.
    pub fn menus() -> [Menu; 5] {
        use Command::*;
        let themes = [ThemePreference::System, ThemePreference::Light, ThemePreference::Dark];
        let file = vec![
            vec![
                Open,
                OpenFolder,
                OpenByPath,
                MakeMolecules,
                MakeSynthetic,
                ChooseColumns,
                ShowProblems,
            ],
            vec![SaveDatabase, AddRecords, RemoveRecords],
            vec![OpenQuery, SaveQuery, SaveQueryPicture, SavePlot],
            Self::exports(),
            vec![TypePaths, Quit],
        ];
        let edit = vec![
            vec![Undo, Redo],
            vec![Cut, Copy, CopyPicture, Paste, Delete, SelectAll, Clear],
            sketch::Reshape::ALL.map(Reshape).into(),
            [Section::Templates, Section::Saved, Section::Recent].map(Library).into(),
        ];
        let search =
            vec![vec![Run], Self::modes(), Self::switches(), Self::SCOPES.into(), Self::methods()];
        let view = vec![
            Self::views(),
            vec![Align, Filter],
            vec![Explain, Replay],
            themes.map(SetTheme).into(),
            vec![ZoomIn, ZoomOut, ZoomReset],
        ];
        [
            ("File", file),
            ("Edit", edit),
            ("Search", search),
            ("View", view),
            ("Help", vec![vec![Help, About]]),
        ]
        .map(|(title, groups)| Menu { title, groups })
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Self::menus().into_iter().flat_map(|menu| menu.groups).flatten()
    }

    pub fn modes() -> Vec<Self> {
        Mode::ALL.iter().copied().map(Self::SetMode).collect()
    }

    /// Those of the search, and Live results.
    pub fn switches() -> Vec<Self> {
        Switch::ALL.iter().copied().map(Self::Toggle).chain([Self::Live]).collect()
    }

    pub fn methods() -> Vec<Self> {
        Method::ALL.iter().copied().map(Self::SetMethod).collect()
    }

    pub fn views() -> Vec<Self> {
        ListView::ALL.iter().copied().map(Self::SetView).collect()
    }

    pub fn exports() -> Vec<Self> {
        let others = ExportFormat::ALL.iter().copied().filter(|&format| format != USUAL_EXPORT);
        [USUAL_EXPORT]
            .into_iter()
            .chain(others)
            .map(Self::Export)
            .chain([Self::ExportProperties])
            .collect()
    }

    pub fn label(self) -> Cow<'static, str> {
        match (self, self.wording().0) {
            (Self::Export(_), format) => format!("Export as {format}…").into(),
            (_, label) => label.into(),
        }
    }

    /// What it does, for its tooltip.
    pub fn hint(self) -> &'static str {
        self.wording().1
    }

    #[rustfmt::skip] // A table reads best with a row to a line.
    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::Open => ("Open…", "Open SMILES, CSV, Excel, SDF or graph files"),
            Self::OpenFolder => ("Open database or folder…", "Open a database or a TUDataset folder"),
            Self::OpenByPath => ("Open by path…", "Type the path of a file or a database"),
            Self::MakeMolecules => ("Make random molecules…", "Make and open a database of millions of drug-like molecules"),
            Self::MakeSynthetic => ("Make synthetic graphs…", "Make and open a collection of random graphs"),
            Self::ChooseColumns => ("Choose columns…", "Choose the table's structure and name columns"),
            Self::ShowProblems => ("Skipped records…", "List the records that were skipped or are doubtful"),
            Self::SaveDatabase => ("Save as database…", "Save the collection as a folder that opens at once and can be changed"),
            Self::AddRecords => ("Add records…", "Add the records of files to a saved database"),
            Self::RemoveRecords => ("Remove listed records…", "Remove the listed records from a saved database"),
            Self::OpenQuery => ("Open query…", "Put a molfile, SMILES or graph file on the canvas"),
            Self::SaveQuery => ("Save query…", "Save the query with its features"),
            Self::SaveQueryPicture => ("Save query as SVG…", "Save a picture of the query"),
            Self::Export(format) => (format.name(), export_hint(format)),
            Self::ExportProperties => ("With computed columns", "Add MW, cLogP and the other computed columns to exports"),
            Self::SavePlot => ("Save plot…", "Save the plot on show as SVG"),
            Self::TypePaths => ("Always type paths", "Ask for paths here instead of in the system's file dialog"),
            Self::Quit => ("Quit", "Close the window"),
            Self::Undo => ("Undo", "Take back the last gesture"),
            Self::Redo => ("Redo", "Repeat the gesture that was taken back"),
            Self::Cut => ("Cut", "Copy the selection and delete it"),
            Self::Copy => ("Copy", "Copy the selection or the whole query as text"),
            Self::Paste => ("Paste", "Paste SMILES, SMARTS, InChI, a molfile or CDXML"),
            Self::Delete => ("Delete", "Delete the selection"),
            Self::SelectAll => ("Select all", "Select the whole drawing"),
            Self::CopyPicture => ("Copy as picture", "Copy the selection or the drawing as a picture, for a slide"),
            Self::Reshape(sketch::Reshape::CleanUp) => ("Clean up", "Lay the selection or the drawing out afresh, the same way up"),
            Self::Reshape(sketch::Reshape::Flip(Flip::Horizontal)) => ("Flip horizontally", "Turn the selection or the drawing over, keeping its stereo"),
            Self::Reshape(sketch::Reshape::Flip(Flip::Vertical)) => ("Flip vertically", "Turn the selection or the drawing upside down, keeping its stereo"),
            Self::Reshape(sketch::Reshape::Expand) => ("Expand abbreviations", "Write the selected abbreviations, or all, out as atoms"),
            Self::Reshape(sketch::Reshape::Contract) => ("Contract to abbreviation", "Replace the selected group with its label"),
            Self::Library(Section::Templates) => ("Templates…", "Find a ring system or a group by name, or save your own"),
            Self::Library(Section::Saved) => ("Saved queries…", "Keep this query under a name, or run one that you kept"),
            Self::Library(Section::Recent) => ("Recent queries…", "Run a recent query again"),
            Self::Clear => ("Clear", "Empty the canvas"),
            Self::Run => ("Run", "Show the hits"),
            Self::SetMode(mode) => mode_wording(mode),
            Self::Toggle(switch) => switch.wording(),
            Self::Live => ("Live results", "Show the hits after every gesture, without Run"),
            Self::SearchWithin => ("Search within these hits", "Search only the listed records from now on"),
            Self::SearchExcluding => ("Search excluding these hits", "Leave the listed records out from now on"),
            Self::SearchEverywhere => ("Search all records", "Search the whole collection again"),
            Self::SetMethod(method) => (method.name(), "Every method finds the same hits, in its own time"),
            Self::SetView(ListView::Cards) => ("Cards", "Show the records as cards"),
            Self::SetView(ListView::Table) => ("Table", "Show the records as a table with all columns"),
            Self::SetView(ListView::RGroups) => ("R-groups", "Show what hangs on each position of the query"),
            Self::SetView(ListView::Plot) => ("Plot", "Show the records as a histogram or a scatter plot"),
            Self::Align => ("Align to query", "Turn each hit to lie like the query"),
            Self::Filter => ("Filter", "Filter the list by text, or by a range of numbers or dates"),
            Self::Explain => ("Explain", "Show or hide how the search works"),
            Self::Replay => ("Replay", "Have the query draw itself, an edge at a time"),
            Self::SetTheme(ThemePreference::System) => ("System theme", "Be light or dark as the system is"),
            Self::SetTheme(ThemePreference::Light) => ("Light theme", "Draw dark on light"),
            Self::SetTheme(ThemePreference::Dark) => ("Dark theme", "Draw light on dark"),
            Self::ZoomIn => ("Zoom in", "Make everything larger"),
            Self::ZoomOut => ("Zoom out", "Make everything smaller"),
            Self::ZoomReset => ("Actual size", "Return to the usual size"),
            Self::Help => ("Keys and gestures", "List the keys and gestures"),
            Self::About => ("About GBlender", "Show the version and the credits"),
        }
    }

    /// The keys that give the command. The first is the one that is shown.
    pub fn shortcuts(self) -> Vec<KeyboardShortcut> {
        let plain = |key| KeyboardShortcut::new(Modifiers::NONE, key);
        let control = |key| KeyboardShortcut::new(Modifiers::COMMAND, key);
        let shifted = |key| KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, key);
        match self {
            Self::Open => vec![control(Key::O)],
            Self::OpenFolder => vec![shifted(Key::O)],
            Self::OpenByPath => vec![control(Key::L)],
            Self::SaveQuery => vec![control(Key::S)],
            Self::SaveDatabase => vec![shifted(Key::S)],
            Self::Export(USUAL_EXPORT) => vec![control(Key::E)],
            Self::Quit => vec![control(Key::Q)],
            Self::Undo => vec![control(Key::Z)],
            Self::Redo => vec![shifted(Key::Z), control(Key::Y)],
            Self::Cut => vec![control(Key::X)],
            Self::Copy => vec![control(Key::C)],
            Self::Paste => vec![control(Key::V)],
            Self::Delete => vec![plain(Key::Delete), plain(Key::Backspace)],
            Self::SelectAll => vec![control(Key::A)],
            Self::Reshape(sketch::Reshape::CleanUp) => vec![shifted(Key::L), shifted(Key::K)],
            Self::Reshape(sketch::Reshape::Flip(Flip::Horizontal)) => vec![shifted(Key::H)],
            Self::Reshape(sketch::Reshape::Flip(Flip::Vertical)) => vec![shifted(Key::Y)],
            Self::CopyPicture => vec![control(Key::D)],
            Self::Library(Section::Templates) => vec![control(Key::J)],
            Self::Library(Section::Saved) => vec![control(Key::B)],
            Self::Library(Section::Recent) => vec![shifted(Key::B)],
            Self::Clear => vec![control(Key::N)],
            Self::Run => vec![plain(Key::Enter)],
            Self::SetMode(mode) => Vec::from_iter(mode_key(mode).map(control)),
            Self::Live => vec![control(Key::R)],
            Self::SetView(ListView::Cards) => vec![control(Key::G)],
            Self::SetView(ListView::Table) => vec![control(Key::T)],
            Self::SetView(ListView::RGroups) => vec![shifted(Key::R)],
            Self::SetView(ListView::Plot) => vec![shifted(Key::P)],
            Self::Filter => vec![control(Key::F)],
            Self::Explain => vec![control(Key::I)],
            Self::Replay => vec![control(Key::P)],
            Self::ZoomIn => vec![control(Key::Plus), control(Key::Equals)],
            Self::ZoomOut => vec![control(Key::Minus)],
            Self::ZoomReset => vec![control(Key::Num0)],
            Self::Help => vec![plain(Key::F1)],
            _ => Vec::new(),
        }
    }

    /// Whether a text field that has the keyboard has its own use for the command's keys.
    pub fn yields_to_text(self) -> bool {
        use Command::*;
        matches!(self, Undo | Redo | Cut | Copy | Paste | Delete | SelectAll)
    }
}

/// A mode's label and tooltip. One that has no row here goes by the engine's words.
fn mode_wording(mode: Mode) -> (&'static str, &'static str) {
    match mode {
        Mode::Contains => ("Contains", "Find records that contain the query"),
        Mode::ContainedIn => ("Contained in", "Find records that the query contains"),
        Mode::Near { .. } => ("Near", "Find records that contain the query but for a few bonds"),
        Mode::Exact => ("Exact", "Find records that are the same as the query"),
        Mode::Similar { .. } => ("Similar", "Find records whose fingerprints are like the query's"),
        _ => (mode.name(), mode.summary()),
    }
}

/// The modes have the digits, in the order of their buttons.
fn mode_key(mode: Mode) -> Option<Key> {
    let place = Mode::ALL.iter().position(|&it| it == mode)?;
    Key::from_name(&(place + 1).to_string())
}

fn export_hint(format: ExportFormat) -> &'static str {
    match format {
        ExportFormat::Sdf => "Save the listed molecules with their fields",
        ExportFormat::Csv => "Save the listed records as a table",
        ExportFormat::Smiles => "Save the listed SMILES with their fields, as a table with tabs",
        ExportFormat::Excel => "Save the listed records as a workbook, with their pictures",
        _ => "Save the listed records",
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_two_commands_share_a_key_or_a_label() {
        let (mut keys, mut labels) = (HashSet::new(), HashSet::new());
        for command in Command::all() {
            assert!(labels.insert(command.label()), "the label of {command:?} is taken");
            for shortcut in command.shortcuts() {
                assert!(keys.insert(shortcut), "{shortcut:?} of {command:?} is taken");
            }
        }
    }

    #[test]
    fn the_modes_and_the_exports_have_their_labels_order_and_keys() {
        let row = |it: Command| {
            let key = it.shortcuts().first().map_or("no key", |key| key.logical_key.name());
            format!("{}: {key}", it.label())
        };
        let modes = Vec::from_iter(Command::modes().into_iter().map(row));
        assert_eq!(modes[..4], ["Contains: 1", "Contained in: 2", "Near: 3", "Exact: 4"]);
        let exports = Vec::from_iter(Command::exports().into_iter().map(row));
        let wanted = ["Export as SDF…: E", "Export as CSV…: no key", "Export as SMILES…: no key"];
        assert_eq!(exports[..3], wanted);
    }

    #[test]
    fn letters_digits_and_signs_are_left_to_the_canvas() {
        for shortcut in Command::all().flat_map(Command::shortcuts) {
            let types_nothing =
                matches!(shortcut.logical_key, Key::Enter | Key::Delete | Key::Backspace | Key::F1);
            assert!(shortcut.modifiers.command || types_nothing, "{shortcut:?}");
        }
    }
}
