//! Sums up how data files were read, as a notice for the corner of the window.

use gblender_engine::{Change, Collection, Error, Problem, Source};

use super::notice::Notice;
use super::phrases::{counted, sentence, shortened};

/// The dialog of problems has the rest.
const SHOWN: usize = 3;
const LONGEST_LINE: usize = 280;

/// For a collection that was opened. Whoever built a database has heard of its files already.
/// Without `with_notes` it is silent unless something is wrong.
pub fn opening_notice(collection: &Collection, with_notes: bool) -> Result<Option<Notice>, Error> {
    let with_files = matches!(collection.source(), Some(Source::Files(_)));
    let mut notices = collection.notices();
    notices.retain(|it| (with_files || it.file().is_none()) && (with_notes || it.is_warning()));
    let (info, problems) = match with_files {
        true => (Some(collection.info()), collection.record_problems()?),
        false => (None, Vec::new()),
    };
    let count = info.map_or(0, |info| info.skipped + info.warnings);
    let title = collection.source().map(Source::title).unwrap_or_default();
    let summary = || summary(None, &title, &notices, &problems, count);
    Ok((!notices.is_empty() || count > 0).then(summary))
}

/// For records that were added or removed, which `verb` says.
pub fn change_notice(verb: &str, change: &Change) -> Notice {
    let heading = format!("{verb} {}", counted(change.records, "record"));
    summary(Some(heading), "", &change.notices, &change.problems, change.skipped + change.warnings)
}

/// A notice names its file, unless that is the one of the window's `title`. `count` goes beyond
/// `problems` if there were too many to keep.
fn summary(
    heading: Option<String>,
    title: &str,
    notices: &[gblender_engine::Notice],
    problems: &[Problem],
    count: u64,
) -> Notice {
    let (warnings, notes): (Vec<_>, Vec<_>) = notices.iter().partition(|it| it.is_warning());
    // The path of a file would take most of the room.
    let told = |notice: &&gblender_engine::Notice| match notice
        .file()
        .and_then(|path| path.rsplit(['/', '\\']).next())
    {
        Some(file) if file != title => format!("in {file}: {}", notice.text()),
        _ => notice.text().to_owned(),
    };
    let fault = |problem: &Problem| {
        let fate = if problem.is_skipped() { " is skipped" } else { "" };
        format!("Record {}{fate}: {}", problem.record(), problem.cause())
    };
    let lines = warnings.iter().map(told).chain(problems.iter().map(fault));
    let lines = lines.chain(notes.iter().map(told)).take(SHOWN);
    let mut lines: Vec<_> = lines.map(|line| shortened(&line, LONGEST_LINE)).collect();
    if let more @ 1.. = (count + notices.len() as u64).saturating_sub(lines.len() as u64) {
        lines.push(format!("See File > Skipped records for {more} more"));
    }
    let lines: Vec<_> = heading.iter().chain(&lines).map(|line| sentence(line)).collect();
    let text = lines.join("\n");
    if warnings.is_empty() && count == 0 { Notice::done(text) } else { Notice::warning(text) }
}
