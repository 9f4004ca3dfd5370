//! Asks before records are removed from a database.

use egui::Context;

use super::message::DialogMessage;
use super::modal::{buttons, frame};
use crate::window::phrases::{counted, thousands};

pub fn show(ctx: &Context, records: &[u32]) -> Vec<DialogMessage> {
    let records = match records {
        &[record] => format!("record {}", thousands(record.into())),
        records => counted(records.len() as u64, "record"),
    };
    frame(ctx, &format!("Remove {records}?"), 420.0, |ui, _| {
        ui.label("This changes the database on disk and cannot be undone. The other records keep their numbers.");
        buttons(ui, Some(("Remove", true)))
    })
}
