//! What is to be plotted, and the plot of the records that are listed.

use egui::Context;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::analysis::Rows;
use gblender_engine::{Collection, Column, Kind, Plot, PlotOptions, Progress, Property};

use crate::window::derived::{Derived, Same};
use crate::window::results::list::List;
use crate::window::task::TaskError;

pub enum PlotMessage {
    SetOptions(PlotOptions),
    /// The record under the pointer, whose tile is then made.
    PointAt(Option<u32>),
    Cancel,
    Plotted(Result<(Plot, PlotOptions), TaskError>),
}

pub struct PlotState {
    pub options: PlotOptions,
    pub pointed_at: Option<u32>,
    plotted: Derived<(Same<Rows>, PlotOptions), (Plot, PlotOptions)>,
}

impl PlotState {
    /// It starts as a histogram of the column that was `measured`, or else of the size.
    pub fn new(collection: &Collection, measured: Option<Column>) -> Self {
        let size = match collection.kind() {
            Kind::Molecules => Column::Computed(Property::Weight),
            Kind::Graphs => Column::Size,
        };
        Self {
            options: PlotOptions::new(measured.unwrap_or(size)),
            pointed_at: None,
            plotted: Derived::default(),
        }
    }

    /// The latest plot with the options that it was made by, or why there is none.
    pub fn plotted(&self) -> Option<Result<&(Plot, PlotOptions), &String>> {
        self.plotted.latest()
    }

    pub fn is_busy(&self) -> bool {
        self.plotted.is_busy()
    }

    pub fn slow_progress(&self) -> Option<&Progress> {
        self.plotted.slow_progress()
    }

    /// Plots `list` unless that has been done. While the plot is not on show, there is no list.
    pub fn follow(&mut self, ctx: &Context, list: Option<&List>) {
        let Some(list) = list else {
            self.pointed_at = None;
            return self.plotted.clear();
        };
        if list.is_listed() {
            self.plotted.follow(
                ctx,
                (Same::of(list.records().inner()), self.options.clone()),
                || {
                    let (collection, records) = (list.collection().clone(), list.records().clone());
                    let options = self.options.clone();
                    move |progress: &Progress| {
                        Ok((collection.plot(&records, &options, progress)?, options))
                    }
                },
            );
        }
    }

    pub fn poll(&self) -> Option<PlotMessage> {
        self.plotted.poll().map(PlotMessage::Plotted)
    }

    pub fn update(&mut self, message: PlotMessage) {
        match message {
            PlotMessage::SetOptions(options) => self.options = options,
            PlotMessage::PointAt(record) => self.pointed_at = record,
            PlotMessage::Cancel => self.slow_progress().into_iter().for_each(Progress::cancel),
            PlotMessage::Plotted(result) => self.plotted.set(result),
        }
    }
}
