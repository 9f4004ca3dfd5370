//! The records that go by the text in the query field.

use std::time::Duration;

use egui::Context;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::chem::Drawing;
use gblender_engine::internal::depict::{Picture, lay_out};
use gblender_engine::internal::graph::RecordId;
use gblender_engine::{Collection, Error, Progress};

use crate::window::derived::Derived;
use crate::window::phrases::{record_title, thousands};
use crate::window::task::TaskError;

pub(super) const MOST_OFFERS: usize = 6;
/// Every name is read, so in a large collection that waits for a pause in the typing.
const LARGE: u64 = 100_000;
const PAUSE: Duration = Duration::from_millis(200);

#[derive(Default)]
pub struct Names(Derived<String, Vec<Offer>>);

pub struct Offer {
    pub(super) title: String,
    /// Its number, and the field that was typed if that is not its name.
    pub(super) note: String,
    pub(super) drawing: Drawing,
    pub(super) picture: Picture,
}

impl Names {
    /// `typed` is the text of the field while it has a fault.
    pub fn follow(&mut self, ctx: &Context, collection: &Collection, typed: Option<&str>) {
        let could_be_name = |text: &&str| text.len() > 1 && !text.contains(['=', '@', '$']);
        let Some(text) = typed.map(str::trim).filter(could_be_name) else { return self.0.clear() };
        self.0.follow(ctx, text.to_owned(), || {
            let (collection, text) = (collection.clone(), text.to_owned());
            move |progress: &Progress| {
                if collection.records() > LARGE {
                    std::thread::sleep(PAUSE);
                }
                let found = collection.find(&text, MOST_OFFERS + 1, progress)?.into_iter();
                Ok(found.map(|it| Offer::new(&collection, it, &text)).collect::<Result<_, _>>()?)
            }
        });
    }

    pub fn poll(&self) -> Option<Result<Vec<Offer>, TaskError>> {
        self.0.poll()
    }

    pub fn set(&mut self, found: Result<Vec<Offer>, TaskError>) {
        self.0.set(found);
    }

    pub fn is_busy(&self) -> bool {
        self.0.is_busy()
    }

    pub(super) fn slow_progress(&self) -> Option<&Progress> {
        self.0.slow_progress()
    }

    pub(super) fn offers(&self) -> &[Offer] {
        self.0.latest().and_then(Result::ok).map_or(&[], Vec::as_slice)
    }

    /// Whether the text's fault is beside the point, since it is or may yet be a name.
    pub fn hides_fault(&self) -> bool {
        self.is_busy() || self.is_shown()
    }

    pub fn is_shown(&self) -> bool {
        !self.offers().is_empty() || self.0.slow_progress().is_some()
    }
}

impl Offer {
    fn new(collection: &Collection, number: u32, sought: &str) -> Result<Self, Error> {
        let record = collection.record(number)?;
        let is_id = |it: &&String| it.eq_ignore_ascii_case(sought) && *it != record.name();
        let id = record.fields().iter().find(is_id).map(|id| format!(" · {id}"));
        let drawing = lay_out(&collection.inner().drawing(RecordId(number - 1)));
        Ok(Self {
            title: record_title(number, record.name()),
            note: format!("#{}{}", thousands(number.into()), id.unwrap_or_default()),
            picture: Picture::new(&drawing),
            drawing,
        })
    }
}
