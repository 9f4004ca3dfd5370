//! Says on standard error how data files were read: the columns taken, and what was wrong.

use gblender_engine::{Change, Collection, Notice, Problem, Source};

use super::CliError;
use super::terminal::{self, counted, harmless};

/// How many lines of each kind a command prints if reading the files is its job.
const IN_FULL: usize = 20;
/// And how many if it opens a file on the way to something else.
const IN_BRIEF: usize = 5;

/// For `index`, which made `collection` from `source`.
pub fn report_indexed(collection: &Collection, source: &Source) -> Result<(), CliError> {
    report(collection, !matches!(source, Source::Database(_)), IN_FULL)
}

/// For a command that opens a collection. Whoever built a database has heard of its files already.
pub fn report_opened(collection: &Collection) -> Result<(), CliError> {
    report(collection, matches!(collection.source(), Some(Source::Files(_))), IN_BRIEF)
}

/// For `add` and `remove`.
pub fn report_change(change: &Change) {
    say_notices(&change.notices, IN_FULL);
    say_problems(&change.problems, change.skipped, change.warnings, IN_FULL);
}

fn report(collection: &Collection, with_files: bool, most: usize) -> Result<(), CliError> {
    let mut notices = collection.notices();
    notices.retain(|notice| with_files || notice.file().is_none());
    say_notices(&notices, most);
    if with_files {
        let info = collection.info();
        say_problems(&collection.record_problems()?, info.skipped, info.warnings, most);
    }
    Ok(())
}

/// Prints up to `most` notes, and as many warnings.
pub fn say_notices(notices: &[Notice], most: usize) {
    for is_warning in [false, true] {
        let say = if is_warning { terminal::warn } else { terminal::note };
        let mut of_level = notices.iter().filter(|notice| notice.is_warning() == is_warning);
        of_level.by_ref().take(most).for_each(|notice| say(&harmless(&notice.to_string())));
        if let more @ 1.. = of_level.count() {
            say(&and_more(more as u64, "notice", ""));
        }
    }
}

/// The counts go beyond the list if there were too many problems to keep.
fn say_problems(problems: &[Problem], skipped: u64, warnings: u64, most: usize) {
    for (is_skipped, count, fate) in
        [(true, skipped, "skipped"), (false, warnings, "kept as written")]
    {
        for problem in problems.iter().filter(|it| it.is_skipped() == is_skipped).take(most) {
            let record = problem.record();
            terminal::warn(&harmless(&format!("{problem}; record {record} is {fate}")));
        }
        if let more @ 1.. = count.saturating_sub(most as u64) {
            let kind = if is_skipped { " skipped" } else { " with a warning" };
            terminal::warn(&and_more(more, "record", kind));
        }
    }
}

fn and_more(count: u64, noun: &str, kind: &str) -> String {
    let more = counted(count, &format!("more {noun}"));
    format!("and {more}{kind}; see `gblender info SOURCE --problems`")
}
