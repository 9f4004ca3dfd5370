//! Whether Explain is open and at which tab, the state of each tab, and the replay under way.

use egui::Context;

use super::compare_state::{CompareMessage, CompareState};
use super::index_state::{IndexMessage, IndexState};
use super::match_state::{MatchMessage, MatchState};
use super::replay::{Replay, query_to_replay};
use crate::window::editor::{Editor, EditorMessage};
use crate::window::open_collection::OpenCollection;
use crate::window::search_client::SearchClient;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Steps,
    Index,
    Match,
    Compare,
}

pub enum ExplainMessage {
    Toggle,
    OpenTab(Tab),
    /// Starts a replay, or ends the one under way with the whole query back on the canvas.
    ToggleReplay,
    Index(IndexMessage),
    Match(MatchMessage),
    Compare(CompareMessage),
}

#[derive(Default)]
pub struct Explain {
    is_open: bool,
    tab: Tab,
    tabs: Tabs,
    replay: Option<Replay>,
}

/// What the tabs keep of the open collection.
#[derive(Default)]
pub struct Tabs {
    pub index: IndexState,
    pub matching: MatchState,
    pub compare: CompareState,
}

impl Explain {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn is_replaying(&self) -> bool {
        self.replay.is_some()
    }

    /// Whether what the panel shows is still being worked out.
    pub fn is_busy(&self) -> bool {
        match self.open_tab() {
            None | Some(Tab::Steps) => false,
            Some(Tab::Index) => self.tabs.index.is_busy(),
            Some(Tab::Match) => self.tabs.matching.is_busy(),
            Some(Tab::Compare) => self.tabs.compare.progress().is_some(),
        }
    }

    pub(super) fn open_tab(&self) -> Option<Tab> {
        self.is_open.then_some(self.tab)
    }

    pub(super) fn tabs(&self) -> &Tabs {
        &self.tabs
    }

    pub fn poll(&self) -> Option<ExplainMessage> {
        (self.tabs.index.poll().map(ExplainMessage::Index))
            .or_else(|| self.tabs.matching.poll().map(ExplainMessage::Match))
            .or_else(|| self.tabs.compare.poll().map(ExplainMessage::Compare))
    }

    pub fn update(
        &mut self,
        ctx: &Context,
        message: ExplainMessage,
        open: Option<&OpenCollection>,
        editor: &mut Editor,
    ) {
        let was_open = self.is_open;
        match (message, open) {
            (ExplainMessage::Toggle, _) => self.is_open ^= true,
            (ExplainMessage::OpenTab(tab), _) => (self.is_open, self.tab) = (true, tab),
            (ExplainMessage::Index(message), _) => self.tabs.index.update(message),
            (ExplainMessage::Match(message), _) => self.tabs.matching.update(ctx, message),
            (ExplainMessage::Compare(message), Some(open)) => {
                self.tabs.compare.update(ctx, message, open)
            }
            (ExplainMessage::ToggleReplay, Some(open)) => self.toggle_replay(editor, open),
            (ExplainMessage::Compare(_) | ExplainMessage::ToggleReplay, None) => {}
        }
        // The panel takes its room from the canvas.
        if self.is_open != was_open {
            editor.update(EditorMessage::Fit);
        }
    }

    /// Drops all that belongs to the collection that was open.
    pub fn reset(&mut self) {
        (self.tabs, self.replay) = Default::default();
    }

    /// Draws the next edge of a replay when it is due. Returns whether it is time for Run.
    pub fn advance_replay(
        &mut self,
        ctx: &Context,
        editor: &mut Editor,
        client: &mut SearchClient,
    ) -> bool {
        self.replay.take_if(|replay| replay.is_interrupted(editor));
        self.replay.take_if(|replay| !replay.advance(ctx, editor, client)).is_some()
    }

    /// Starts the work that the open tab needs for the present request.
    pub fn end_frame(&mut self, ctx: &Context, open: &OpenCollection) {
        match self.open_tab() {
            Some(Tab::Index) => self.tabs.index.end_frame(ctx, open),
            Some(Tab::Match) => self.tabs.matching.end_frame(ctx, open),
            None | Some(Tab::Steps | Tab::Compare) => {}
        }
    }

    fn toggle_replay(&mut self, editor: &mut Editor, open: &OpenCollection) {
        if let Some(replay) = self.replay.take() {
            replay.stop(editor);
        } else if let Some(query) = query_to_replay(editor, &open.examples).cloned() {
            self.replay = Some(Replay::start(query, editor));
        }
    }
}
