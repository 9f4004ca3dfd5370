//! Plots of the columns of listed records.

use std::sync::Arc;

use super::error::IntoError;
use super::list::check_columns;
use super::{Collection, Error, RecordList};
use crate::analysis::plot::{Chart, PlotOptions};
use crate::support::Progress;

/// A histogram or a scatter plot. Clones share it.
#[derive(Debug, Clone)]
pub struct Plot(pub(super) Arc<Chart>);

impl Collection {
    /// Plots some of its records.
    pub fn plot(
        &self,
        list: &RecordList,
        options: &PlotOptions,
        progress: &Progress,
    ) -> Result<Plot, Error> {
        check_columns(&self.0, options.columns())?;
        let chart = Chart::new(&self.0, &list.0.hits, options, progress);
        Ok(Plot(Arc::new(chart.map_err(IntoError::into_error)?)))
    }
}

impl Plot {
    /// As an SVG document, with its legend and its notices.
    pub fn svg(&self) -> String {
        self.0.to_svg()
    }

    /// A sentence on all that is left out or was guessed. The user should be told of them.
    pub fn notices(&self) -> &[String] {
        &self.0.notices
    }
}
