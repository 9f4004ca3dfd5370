//! Tells one build of the program from another, so that no derived file outlives its maker.

use std::fs;

/// Changes with the program, even between two builds that bear one version number.
pub(super) fn program_stamp() -> String {
    let binary = std::env::current_exe().and_then(fs::metadata).ok();
    let build = binary.map(|binary| (binary.len(), binary.modified().ok()));
    format!("{} {build:?}", env!("CARGO_PKG_VERSION"))
}
