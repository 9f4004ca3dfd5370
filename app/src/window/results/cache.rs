//! What is in sight or near it, such as tiles, made on background threads and kept for a while.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, unbounded};
use egui::Context;

/// Beyond this many, the items that are out of sight are dropped.
const CAPACITY: usize = 600;
/// With two, one large peptide does not hold up the rest of its page.
const THREADS: usize = 2;
/// How long finished items may wait for the rest of their page before they are shown.
const REPAINT_DELAY: Duration = Duration::from_millis(40);

/// Items go by numbers.
pub struct Cache<T> {
    items: HashMap<u32, Arc<T>>,
    /// Queued, or being made.
    pending: HashSet<u32>,
    requests: Sender<u32>,
    /// The far end of `requests`, through which they are taken back.
    queue: Receiver<u32>,
    made: Receiver<(u32, Arc<T>)>,
}

impl<T: Send + Sync + 'static> Cache<T> {
    /// The threads end when the cache is dropped.
    pub fn new(ctx: &Context, make: impl Fn(u32) -> T + Clone + Send + 'static) -> Self {
        let ((requests, queue), (deliver, made)) = (unbounded(), unbounded());
        for _ in 0..THREADS {
            let (queue, deliver, make, ctx) =
                (queue.clone(), deliver.clone(), make.clone(), ctx.clone());
            std::thread::spawn(move || {
                while let Ok(number) = queue.recv()
                    && deliver.send((number, Arc::new(make(number)))).is_ok()
                {
                    let delay = if queue.is_empty() { Duration::ZERO } else { REPAINT_DELAY };
                    ctx.request_repaint_after(delay);
                }
            });
        }
        Self { items: HashMap::new(), pending: HashSet::new(), requests, queue, made }
    }

    /// Keeps the items that are made, and has `make` make the others.
    pub fn change_maker(
        &mut self,
        ctx: &Context,
        make: impl Fn(u32) -> T + Clone + Send + 'static,
    ) {
        *self = Self { items: std::mem::take(&mut self.items), ..Self::new(ctx, make) };
    }

    pub fn get(&self, number: u32) -> Option<&Arc<T>> {
        self.items.get(&number)
    }

    pub fn is_busy(&self) -> bool {
        !self.pending.is_empty()
    }

    /// The next item that has been made, for [`Self::insert`].
    pub fn poll(&self) -> Option<(u32, Arc<T>)> {
        self.made.try_recv().ok()
    }

    pub fn insert(&mut self, number: u32, item: Arc<T>) {
        self.pending.remove(&number);
        self.items.insert(number, item);
    }

    /// Asks for these items, most urgent first, in place of all that were asked for before. So a
    /// drag of the scroll bar leaves no queue of rows behind that nobody looks at.
    pub fn request(&mut self, numbers: &[u32]) {
        for number in self.queue.try_iter() {
            self.pending.remove(&number);
        }
        if self.items.len() > CAPACITY {
            let wanted: HashSet<_> = numbers.iter().collect();
            self.items.retain(|number, _| wanted.contains(number));
        }
        for &number in numbers {
            if !self.items.contains_key(&number) && self.pending.insert(number) {
                self.requests.send(number).expect("the cache holds a receiver itself");
            }
        }
    }
}
