//! The tiles around the visible rows, made on background threads and kept for a while.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, unbounded};
use egui::Context;
use gblender_engine::internal::graph::RecordId;

use super::tile::{Tile, TileMaker};

/// Beyond this many, the tiles that are out of sight are dropped.
const CAPACITY: usize = 600;
/// With two, one large peptide does not hold up the rest of its page.
const THREADS: usize = 2;
/// How long finished tiles may wait for the rest of their page before they are shown.
const PATIENCE: Duration = Duration::from_millis(40);

pub struct TileCache {
    tiles: HashMap<RecordId, Arc<Tile>>,
    /// Queued, or being made.
    ordered: HashSet<RecordId>,
    orders: Sender<RecordId>,
    /// The far end of `orders`, through which they are taken back.
    queue: Receiver<RecordId>,
    made: Receiver<Tile>,
}

impl TileCache {
    /// The threads end when the cache is dropped.
    pub fn new(ctx: &Context, maker: &Arc<TileMaker>, aligned: bool) -> Self {
        let ((orders, queue), (deliver, made)) = (unbounded(), unbounded());
        for _ in 0..THREADS {
            let (queue, deliver, maker, ctx) =
                (queue.clone(), deliver.clone(), maker.clone(), ctx.clone());
            std::thread::spawn(move || {
                while queue
                    .recv()
                    .is_ok_and(|record| deliver.send(maker.make(record, aligned)).is_ok())
                {
                    ctx.request_repaint_after(if queue.is_empty() {
                        Duration::ZERO
                    } else {
                        PATIENCE
                    });
                }
            });
        }
        Self { tiles: HashMap::new(), ordered: HashSet::new(), orders, queue, made }
    }

    pub fn get(&self, record: RecordId) -> Option<&Arc<Tile>> {
        self.tiles.get(&record)
    }

    /// Takes in the tiles that have been made.
    pub fn collect(&mut self) {
        for tile in self.made.try_iter() {
            self.ordered.remove(&tile.record);
            self.tiles.insert(tile.record, Arc::new(tile));
        }
    }

    /// Orders these tiles, most urgent first, in place of all that were ordered before. So a drag
    /// of the scroll bar leaves no queue of rows behind that nobody looks at.
    pub fn want(&mut self, records: impl Iterator<Item = RecordId> + Clone) {
        for record in self.queue.try_iter() {
            self.ordered.remove(&record);
        }
        if self.tiles.len() > CAPACITY {
            let wanted: HashSet<_> = records.clone().collect();
            self.tiles.retain(|record, _| wanted.contains(record));
        }
        for record in records {
            if !self.tiles.contains_key(&record) && self.ordered.insert(record) {
                self.orders.send(record).expect("the cache holds a receiver itself");
            }
        }
    }

    pub fn is_busy(&self) -> bool {
        !self.ordered.is_empty()
    }
}
