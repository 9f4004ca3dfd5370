//! The open collection, and the parts of the state that begin and end with it.

use egui::Context;
use gblender_engine::{
    Collection, ExportFormat, ExportOptions, Exporter, Info, OpenOptions, SearchOptions, Source,
};

use super::editor::Editor;
use super::examples::{Example, examples};
use super::guidance::Guidance;
use super::names::Names;
use super::phrases::{counted, thousands};
use super::results::Results;
use super::search_client::SearchClient;

pub struct OpenCollection {
    pub collection: Collection,
    /// How it was read and indexed.
    pub options: OpenOptions,
    pub info: Info,
    /// How many of its records and files were read with a warning.
    warnings: u64,
    /// The formats that can hold its records.
    pub export_formats: Vec<ExportFormat>,
    pub examples: Vec<Example>,
    pub client: SearchClient,
    pub results: Results,
    pub guidance: Guidance,
    pub names: Names,
    /// The editor's revision that the engine has.
    sent_revision: Option<u64>,
}

impl OpenCollection {
    pub fn new(
        ctx: &Context,
        collection: Collection,
        options: OpenOptions,
        search: SearchOptions,
        aligned: bool,
    ) -> Self {
        let can_export = |&format: &ExportFormat| {
            let mut options = ExportOptions::default();
            options.format = format;
            // A workbook holds any records, and to try would make a file.
            format == ExportFormat::Excel
                || Exporter::new(&collection, &options, std::io::sink()).is_ok()
        };
        let info = collection.info();
        let file_warnings = collection.notices().iter().filter(|it| it.is_warning()).count();
        Self {
            options,
            warnings: info.warnings + file_warnings as u64,
            info,
            export_formats: ExportFormat::ALL.iter().copied().filter(can_export).collect(),
            examples: examples(&collection),
            client: SearchClient::start(ctx, collection.clone(), search),
            results: Results::new(ctx, collection.clone(), aligned),
            guidance: Guidance::new(&collection),
            names: Names::default(),
            collection,
            sent_revision: None,
        }
    }

    pub fn title(&self) -> String {
        self.collection.source().map(Source::title).unwrap_or_default()
    }

    /// Such as "3 skipped". `None` if nothing went wrong in reading it, or it is a sample.
    pub fn problem_count(&self) -> Option<String> {
        let is_sample = matches!(self.collection.source(), Some(Source::Sample(_)));
        match self.info.skipped {
            0 => (self.warnings > 0 && !is_sample).then(|| counted(self.warnings, "warning")),
            skipped => Some(format!("{} skipped", thousands(skipped))),
        }
    }

    /// Whether the engine, the list or guidance is at work.
    pub fn is_busy(&self) -> bool {
        !self.client.is_idle()
            || self.results.is_busy()
            || self.guidance.is_busy()
            || self.names.is_busy()
    }

    /// Sends the engine what has changed in the query or the options. Returns whether anything has.
    pub fn send_request(&mut self, editor: &mut Editor, options: SearchOptions) -> bool {
        let is_edited = self.sent_revision.replace(editor.revision()) != Some(editor.revision());
        let is_changed = is_edited || options != self.client.request().options;
        if is_changed {
            self.client.send_request(editor.take_actions(), editor.sketch().graph(), options);
        }
        is_changed
    }

    /// Drops it on another thread: giving back a large collection's memory takes more than a frame.
    pub fn close(self) {
        let Self { collection, results, guidance, .. } = self;
        std::thread::spawn(move || drop((collection, results, guidance)));
    }
}
