//! How the user likes the records shown.

use serde::{Deserialize, Serialize};

/// A way to show the list.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum ListView {
    Cards,
    Table,
    RGroups,
    Plot,
}

impl ListView {
    pub const ALL: &[Self] = &[Self::Cards, Self::Table, Self::RGroups, Self::Plot];
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct DisplayOptions {
    pub view: ListView,
    /// Whether hits are turned to lie like the query.
    pub aligned: bool,
    /// Whether an export has the computed columns.
    #[serde(default)]
    pub exports_properties: bool,
}

impl Default for DisplayOptions {
    fn default() -> Self {
        Self { view: ListView::Cards, aligned: true, exports_properties: false }
    }
}
