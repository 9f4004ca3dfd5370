//! The tiles around the visible rows, made on background threads and kept for a while.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, unbounded};
use egui::Context;

use super::tile::{Tile, TileMaker};

/// Beyond this many, the tiles that are out of sight are dropped.
const CAPACITY: usize = 600;
/// With two, one large peptide does not hold up the rest of its page.
const THREADS: usize = 2;
/// How long finished tiles may wait for the rest of their page before they are shown.
const REPAINT_DELAY: Duration = Duration::from_millis(40);

/// Records go by their numbers.
pub struct TileCache {
    tiles: HashMap<u32, Arc<Tile>>,
    /// Queued, or being made.
    pending: HashSet<u32>,
    requests: Sender<u32>,
    /// The far end of `requests`, through which they are taken back.
    queue: Receiver<u32>,
    made: Receiver<Arc<Tile>>,
}

impl TileCache {
    /// The threads end when the cache is dropped.
    pub fn new(ctx: &Context, maker: &Arc<TileMaker>, aligned: bool) -> Self {
        let ((requests, queue), (deliver, made)) = (unbounded(), unbounded());
        for _ in 0..THREADS {
            let (queue, deliver, maker, ctx) =
                (queue.clone(), deliver.clone(), maker.clone(), ctx.clone());
            std::thread::spawn(move || {
                while let Ok(record) = queue.recv()
                    && deliver.send(Arc::new(maker.make(record, aligned))).is_ok()
                {
                    let delay = if queue.is_empty() { Duration::ZERO } else { REPAINT_DELAY };
                    ctx.request_repaint_after(delay);
                }
            });
        }
        Self { tiles: HashMap::new(), pending: HashSet::new(), requests, queue, made }
    }

    /// Keeps the tiles that are made, and has `maker` make the others.
    pub fn change_maker(&mut self, ctx: &Context, maker: &Arc<TileMaker>, aligned: bool) {
        *self = Self { tiles: std::mem::take(&mut self.tiles), ..Self::new(ctx, maker, aligned) };
    }

    pub fn get(&self, record: u32) -> Option<&Arc<Tile>> {
        self.tiles.get(&record)
    }

    pub fn is_busy(&self) -> bool {
        !self.pending.is_empty()
    }

    /// The next tile that has been made, for [`Self::insert`].
    pub fn poll(&self) -> Option<Arc<Tile>> {
        self.made.try_recv().ok()
    }

    pub fn insert(&mut self, tile: Arc<Tile>) {
        self.pending.remove(&tile.record);
        self.tiles.insert(tile.record, tile);
    }

    /// Asks for these tiles, most urgent first, in place of all that were asked for before. So a
    /// drag of the scroll bar leaves no queue of rows behind that nobody looks at.
    pub fn request(&mut self, records: &[u32]) {
        for record in self.queue.try_iter() {
            self.pending.remove(&record);
        }
        if self.tiles.len() > CAPACITY {
            let wanted: HashSet<_> = records.iter().collect();
            self.tiles.retain(|record, _| wanted.contains(record));
        }
        for &record in records {
            if !self.tiles.contains_key(&record) && self.pending.insert(record) {
                self.requests.send(record).expect("the cache holds a receiver itself");
            }
        }
    }
}
