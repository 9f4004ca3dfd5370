//! The caller's end of the channels to a worker. Nothing here waits.

use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::worker::{Job, UpdateSender, Worker};
use super::{Action, Event, Update};
use crate::methods::Method;
use crate::search::SearchOptions;
use crate::store::Collection;
use crate::support::Progress;

/// A query that is being drawn, and the thread that searches for it meanwhile.
///
/// Dropping it stops that thread without waiting for it.
pub struct Session {
    jobs: Sender<Job>,
    updates: Receiver<Update>,
    sender: Arc<UpdateSender>,
    /// The numbers of the last action, and of the last that was not Run.
    sent: u64,
    changed: u64,
    /// Cancels the work on the query as it now stands.
    work: Progress,
    /// Cancels the building of an index, which only another method or the end makes stale.
    building: Progress,
    method: Method,
}

impl Session {
    /// Starts with an empty drawing. `wake` is called after each update, on any thread.
    pub fn start(
        collection: Collection,
        options: SearchOptions,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let ((jobs, queue), (posted, updates)) = (unbounded(), unbounded());
        let sender = Arc::new(UpdateSender::new(posted, Box::new(wake)));
        let (for_worker, method) = (sender.clone(), options.method);
        std::thread::spawn(move || Worker::new(collection, options, for_worker).serve(&queue));
        let (work, building) = Default::default();
        Self { jobs, updates, sender, sent: 0, changed: 0, work, building, method }
    }

    /// Sends an action and returns its number. A change stops the work on all earlier actions.
    pub fn send(&mut self, action: Action) -> u64 {
        self.dispatch(action, false, false)
    }

    /// Sends the actions of one gesture, which are one piece of work. Returns the last number.
    pub fn send_all(&mut self, actions: Vec<Action>) -> u64 {
        for (after, action) in (0..actions.len()).rev().zip(actions) {
            self.dispatch(action, after > 0, false);
        }
        self.sent
    }

    /// Stops the work on the query as it stands. Run starts it again.
    pub fn stop(&mut self) {
        std::mem::take(&mut self.work).cancel();
    }

    /// Clears the drawing, and has the engine forget the answers that it has seen.
    pub fn reset(&mut self) -> u64 {
        self.dispatch(Action::clear(), false, true)
    }

    fn dispatch(&mut self, action: Action, is_continued: bool, forget: bool) -> u64 {
        self.sent += 1;
        if action != Action::Run {
            self.changed = self.sent;
            self.stop();
        } else if let Some(answer) = self.sender.ready_for(self.changed) {
            // Waking the worker would take longer than all the rest of the reply.
            self.sender.post(self.sent, Event::Answered { answer, ready_before_run: true });
            return self.sent;
        }
        if let Action::SetOptions(options) = &action
            && options.method != self.method
        {
            self.method = options.method;
            self.building.cancel();
        }
        // A cancelled build, be it by the caller or by a change of method, does not stop the next.
        if self.building.check().is_err() {
            self.building = Progress::default();
        }
        let (work, building) = (self.work.clone(), self.building.clone());
        // The worker ends only when this end of the channel is dropped.
        let _ =
            self.jobs.send(Job { number: self.sent, action, is_continued, forget, work, building });
        self.sent
    }

    pub fn updates(&self) -> &Receiver<Update> {
        &self.updates
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.work.cancel();
        self.building.cancel();
    }
}
