//! Everything that can change the state: what the user does, finished work, and the frame itself.

use std::path::PathBuf;

use gblender_engine::{Mode, Source};

use super::command::Command;
use super::dialogs::DialogMessage;
use super::editor::EditorMessage;
use super::explain::ExplainMessage;
use super::guidance::GuidanceMessage;
use super::jobs::JobOutput;
use super::names::Offer;
use super::results::{RecordAction, RecordTarget, ResultsMessage};
use super::search_client::TimedUpdate;
use super::task::TaskError;

pub enum Message {
    /// Follows the finished work of a frame, and brings what will be shown up to date with it.
    BeginFrame,
    /// Follows the user's messages of a frame, and starts the work that they call for.
    EndFrame,

    /// From a menu, a button or a key. It is ignored while it is disabled.
    Command(Command),
    /// Changes the mode's own settings, such as the bonds that a near hit may lack.
    AdjustMode(Mode),
    /// Opens a sample or a recent collection.
    OpenSource(Source),
    DropFiles(Vec<PathBuf>),
    /// Opens the collection again, with another index.
    Reindex {
        alpha: f64,
        beta: usize,
    },
    Record(RecordAction, RecordTarget),

    /// What the engine has found out.
    Search(TimedUpdate),
    /// Stops the building of a method's own index.
    CancelMethodIndex,
    /// Ends the search that Run waits for, and keeps the hits so far.
    CancelSearch,
    /// The job in this place has ended.
    JobFinished(usize, Result<JobOutput, TaskError>),
    CancelJob(usize),
    DismissNotice,

    Editor(EditorMessage),
    Guidance(GuidanceMessage),
    Results(ResultsMessage),
    /// The records that go by the text in the query field have been found.
    NamesFound(Result<Vec<Offer>, TaskError>),
    Explain(ExplainMessage),
    Dialog(DialogMessage),
}

macro_rules! nested {
    ($($variant:ident($inner:ty)),*) => {$(
        impl From<$inner> for Message {
            fn from(inner: $inner) -> Self {
                Self::$variant(inner)
            }
        }
    )*};
}

nested!(Command(Command), Editor(EditorMessage), Results(ResultsMessage), Explain(ExplainMessage));
