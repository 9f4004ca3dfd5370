//! What an export from the window holds.

use std::io::Write;

use gblender_engine::{
    Collection, Error, ExportFormat, ExportOptions, Exported, Hits, Progress, RGroups, RecordList,
};

/// The listed records, with what the list shows beside their fields.
pub struct Export {
    pub format: ExportFormat,
    pub list: RecordList,
    /// The title of the scores, and the hits that have them.
    pub(super) scores: Option<(&'static str, Hits)>,
    pub(super) rgroups: Option<RGroups>,
    pub(super) properties: bool,
}

impl Export {
    pub fn write(
        &self,
        collection: &Collection,
        out: impl Write,
        progress: &Progress,
    ) -> Result<Exported, Error> {
        let labels = self.rgroups.as_ref().map(RGroups::labels).unwrap_or_default();
        let (mut options, positions) = (ExportOptions::default(), 0..labels.len());
        (options.format, options.properties) = (self.format, self.properties);
        options.added_columns = self
            .scores
            .iter()
            .map(|(title, _)| title.to_string())
            .chain(labels)
            .chain(self.rgroups.iter().map(|_| "core".to_owned()))
            .collect();
        let with_values = |record| {
            let score =
                self.scores.iter().map(|(_, hits)| hits.score(record).map(|it| it.to_string()));
            let core = self.rgroups.iter().map(|it| it.core(record).map(str::to_owned));
            let group =
                |position| self.rgroups.as_ref()?.group(record, position).map(str::to_owned);
            (
                record,
                score
                    .chain(positions.clone().map(group))
                    .chain(core)
                    .map(Option::unwrap_or_default)
                    .collect(),
            )
        };
        collection.export_with(self.list.records().map(with_values), &options, out, progress)
    }
}
