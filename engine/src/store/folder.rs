//! The names of the files in the folder of a database.

use std::fs;
use std::path::Path;

pub(super) const MANIFEST: &str = "gblender.manifest";
/// Made before any other file, so it also marks a folder whose first build was stopped.
pub(super) const LOCK: &str = "gblender.lock";

/// Lies there only while a build of several segments is unfinished.
pub(super) const CHECKPOINT: &str = "gblender.checkpoint";

/// The endings of the numbered files.
pub(super) mod ending {
    pub const GRAPHS: &str = "graphs";
    pub const TEXT: &str = "text";
    pub const PROBLEMS: &str = "problems";
    pub const LIVE: &str = "live";
    pub const TERMS: &str = "index";
    pub const POSTINGS: &str = "postings";
    /// An index that is built on first use. It bears the number of the file that it goes with.
    pub const SECONDARY: &str = "extra";
    /// A file that is to be renamed once it is whole.
    pub const PART: &str = "part";

    pub(super) const ALL: [&str; 8] =
        [GRAPHS, TEXT, PROBLEMS, LIVE, TERMS, POSTINGS, SECONDARY, PART];
}

pub(super) fn is_database(path: &Path) -> bool {
    path.join(MANIFEST).is_file() || path.join(LOCK).is_file()
}

/// The number in the name of a stored file. Files with other names are never touched.
pub(super) fn file_number(name: &str) -> Option<u64> {
    let ((number, _), (_, end)) = (name.split_once('.')?, name.rsplit_once('.')?);
    let ours = number.len() >= 6 && ending::ALL.contains(&end) && !name.contains(['/', '\\']);
    number.parse().ok().filter(|_| ours)
}

/// The names of the stored files that lie in a folder, whether or not the manifest has them.
pub(super) fn stored_names(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    names.filter(|name| file_number(name).is_some())
}
