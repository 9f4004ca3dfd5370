//! All that the window knows, and the one function that changes it.
//!
//! The fields are private to this folder, where `update` is the way in. It passes commands on to
//! `commands`, and what opens or writes a file to `files`. Everything else can only read.

mod commands;
mod files;
mod library;
mod update;

use std::path::Path;

use gblender_engine::{Kind, Method, OpenOptions, RecordList, SearchOptions, Source};

pub use self::commands::command_state;
pub use self::update::{init, update};
use super::dialogs::Dialog;
use super::editor::Editor;
use super::explain::Explain;
use super::jobs::Job;
use super::message::Message;
use super::notice::Notice;
use super::open_collection::OpenCollection;
use super::settings::Settings;
use super::trigger::Trigger;

/// What the command line asked for.
#[derive(Default)]
pub struct Start {
    pub source: Option<Source>,
    pub options: OpenOptions,
    /// SMILES, SMARTS, or the path of a query file.
    pub query: Option<String>,
}

#[derive(Default)]
pub struct State {
    settings: Settings,
    editor: Editor,
    explain: Explain,
    /// `None` only until the first collection has loaded.
    open: Option<OpenCollection>,
    collection_changed: Trigger,
    jobs: Vec<Job>,
    dialog: Option<Dialog>,
    notice: Option<Notice>,
    /// The query of the command line, until there is a collection to read it for.
    first_query: Option<String>,
    /// Whether Run was given, and has yet to be sent.
    run_pending: bool,
    /// Whether the default sample has been tried in place of the first collection.
    fell_back: bool,
}

impl State {
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn editor(&self) -> &Editor {
        &self.editor
    }

    pub fn explain(&self) -> &Explain {
        &self.explain
    }

    pub fn open(&self) -> Option<&OpenCollection> {
        self.open.as_ref()
    }

    pub fn collection_changed(&self) -> Trigger {
        self.collection_changed
    }

    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    pub fn dialog(&self) -> Option<&Dialog> {
        self.dialog.as_ref()
    }

    pub fn notice(&self) -> Option<&Notice> {
        self.notice.as_ref()
    }

    /// What the open collection was opened from.
    pub fn source(&self) -> Option<&Source> {
        self.open()?.collection.source()
    }

    /// The records on show, unless they are about to give way to others.
    pub fn listed(&self) -> Option<&RecordList> {
        self.open()?.results.listed()
    }

    /// The options to search with. The chosen method returns with a mode that it serves.
    pub fn search_options(&self) -> SearchOptions {
        let mut options = self.settings.search.clone();
        if !options.mode.is_served_by(options.method) {
            options.method = Method::default();
        }
        options
    }

    /// The settings with the query on the canvas, for the next start.
    pub fn settings_to_store(&self) -> Settings {
        let mut settings = self.settings.clone();
        if self.open.is_some() {
            settings.query = self.editor.query().clone();
        }
        settings
    }

    /// Whether a collection is open and no work is under way that would change what is shown.
    pub fn is_settled(&self) -> bool {
        self.jobs.is_empty()
            && !self.explain.is_busy()
            && !self.dialog().is_some_and(Dialog::is_busy)
            && !self.run_pending
            && self.open().is_some_and(|open| !open.is_busy())
    }

    /// The next result of work on another thread. It must go to `update` before the next call.
    pub fn poll(&self) -> Option<Message> {
        let finished = |(place, job): (_, &Job)| Some(Message::JobFinished(place, job.poll()?));
        (self.jobs.iter().enumerate().find_map(finished))
            .or_else(|| self.open()?.client.poll().map(Message::Search))
            .or_else(|| self.open()?.results.poll().map(Message::Results))
            .or_else(|| self.open()?.guidance.poll().map(Message::Guidance))
            .or_else(|| self.open()?.names.poll().map(Message::NamesFound))
            .or_else(|| self.editor.poll().map(Message::Editor))
            .or_else(|| self.explain.poll().map(Message::Explain))
            .or_else(|| self.dialog()?.poll().map(Message::Dialog))
    }

    fn kind(&self) -> Kind {
        self.open().map_or(Kind::Molecules, |open| open.collection.kind())
    }

    /// The folder of the open collection, if it is a database.
    fn database(&self) -> Option<&Path> {
        match self.source()? {
            Source::Database(path) => Some(path),
            _ => None,
        }
    }
}
