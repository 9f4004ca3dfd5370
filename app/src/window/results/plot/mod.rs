//! The listed records as a histogram or a scatter plot.

mod chart;
mod panel;
mod state;

pub use panel::show;
pub use state::{PlotMessage, PlotState};
