//! Hints on standard error about hits that a single search came close to.

use std::time::Duration;

use crossbeam_channel::RecvTimeoutError;
use gblender_engine::{
    Collection, Hits, Method, Mode, Progress, Query, Remedy, SearchOptions, Searcher,
};

use super::terminal::{self, counted, harmless};

/// The answer is complete by then, so a hint that takes longer than this is left out.
const PATIENCE: Duration = Duration::from_secs(3);

/// With no hit, names the best remedy.
pub fn hint_at_remedy(hits: &Hits, options: &SearchOptions) {
    if let Ok(Some(remedy)) = impatiently(|progress| hits.remedy(progress)) {
        let (count, how) = (counted(remedy.count, "hit"), arguments(&remedy, options));
        terminal::hint(&harmless(format!("{} {count} {how}", remedy.cause).trim_end()));
    }
}

/// Says how many more hits there are as tautomers, if there are any.
pub fn hint_at_tautomers(
    collection: &Collection,
    query: &Query,
    options: &SearchOptions,
    hits: &Hits,
) {
    let mut options = options.clone();
    (options.tautomers, options.method) = (true, Method::default());
    let all = impatiently(|progress| {
        Searcher::new(collection, &options, progress)?.search(query, progress)
    });
    if let Ok(more @ 1..) = all.map(|all| all.count().saturating_sub(hits.count())) {
        terminal::hint(&format_args!("{more} more as tautomers, with --tautomers"));
    }
}

/// What to type otherwise than for `options`.
fn arguments(remedy: &Remedy, options: &SearchOptions) -> String {
    let new = &remedy.options;
    let mode = match new.mode {
        Mode::Near { missing } => format!("with --mode near --missing {missing}"),
        Mode::Similar { top: Some(top), .. } => format!("with --top {top} and no threshold"),
        mode => format!("with --mode {mode}"),
    };
    let differences = [
        remedy.smiles.as_ref().map(|smiles| format!("for the SMILES {smiles}")),
        remedy.smarts.as_ref().map(|smarts| format!("for --smarts {smarts}")),
        (new.mode != options.mode).then_some(mode),
        (new.tautomers && !options.tautomers).then(|| "with --tautomers".to_owned()),
        (options.stereo && !new.stereo).then(|| "without --stereo".to_owned()),
    ];
    differences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Runs `work`, and cancels it once it has taken too long.
fn impatiently<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    std::thread::scope(|scope| {
        // Nothing is ever sent: the wait ends when the sender is dropped.
        let (_working, finished) = crossbeam_channel::bounded::<()>(0);
        scope.spawn(move || {
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                progress.cancel();
            }
        });
        work(progress)
    })
}
