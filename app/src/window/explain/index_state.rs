//! The state of the Index tab: the fragments around the query, and the α and β to rebuild with.

use egui::Context;
use gblender_engine::internal::Wrapper;

use super::neighbourhood::{Layer, QueryPath};
use crate::window::derived::Derived;
use crate::window::open_collection::OpenCollection;
use crate::window::task::TaskError;
use crate::window::trigger::Trigger;

pub enum IndexMessage {
    /// There is room for so many fragments of each size.
    Resized(usize),
    SetParameters {
        alpha: f64,
        beta: usize,
    },
    LayersFound(Result<Vec<Layer>, TaskError>),
}

#[derive(Default)]
pub struct IndexState {
    rows: Option<usize>,
    /// They depend on the step log's revision, and on the rows.
    layers: Derived<(u64, usize), Vec<Layer>>,
    layers_replaced: Trigger,
    parameters: Option<(f64, usize)>,
}

impl IndexState {
    pub fn rows(&self) -> Option<usize> {
        self.rows
    }

    pub fn layers(&self) -> Option<Result<&Vec<Layer>, &String>> {
        self.layers.latest()
    }

    pub fn layers_replaced(&self) -> Trigger {
        self.layers_replaced
    }

    /// α and β as they stand in their fields, once either has been changed.
    pub fn parameters(&self) -> Option<(f64, usize)> {
        self.parameters
    }

    pub fn is_busy(&self) -> bool {
        self.layers.is_busy()
    }

    pub fn poll(&self) -> Option<IndexMessage> {
        self.layers.poll().map(IndexMessage::LayersFound)
    }

    pub fn update(&mut self, message: IndexMessage) {
        match message {
            IndexMessage::Resized(rows) => self.rows = Some(rows),
            IndexMessage::SetParameters { alpha, beta } => self.parameters = Some((alpha, beta)),
            IndexMessage::LayersFound(layers) => {
                self.layers.set(layers);
                self.layers_replaced.fire();
            }
        }
    }

    pub fn end_frame(&mut self, ctx: &Context, open: &OpenCollection) {
        let (collection, client) = (open.collection.inner(), &open.client);
        let Some(rows) = self.rows else { return };
        self.layers.follow(ctx, (client.step_log().revision(), rows), || {
            let (path, collection) = (QueryPath::of(client), collection.clone());
            move |_| path.neighbourhood(&collection, rows)
        });
    }
}
