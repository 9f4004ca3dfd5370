//! What the library's dialog does to the library and to the canvas.

use gblender_engine::internal::search::Query;

use super::State;
use crate::sketch::{Stamp, Tool};
use crate::window::dialogs::{Dialog, LibraryMessage, LibraryView};
use crate::window::editor::EditorMessage;
use crate::window::library::{Entry, Section};

pub fn show(state: &mut State, section: Section) {
    let drawn = match section {
        Section::Templates => state.editor.part_to_copy().map(Query::Drawing),
        _ => Some(state.editor.query().clone()).filter(|query| *query != Query::default()),
    };
    let view = LibraryView::new(&state.settings.library, section, state.kind(), drawn);
    state.dialog = Some(Dialog::Library(Box::new(view)));
}

pub fn update(state: &mut State, message: LibraryMessage) {
    let Some(Dialog::Library(view)) = &mut state.dialog else { return };
    let (section, library) = (view.section, &mut state.settings.library);
    match message {
        LibraryMessage::Show(section) => show(state, section),
        LibraryMessage::SetFilter(text) => view.filter = text,
        LibraryMessage::SetName(text) => view.name = text,
        LibraryMessage::Save => {
            let name = view.name.trim().to_owned();
            if let Some(query) = view.drawn.clone().filter(|_| !name.is_empty()) {
                library.add(section, Entry { name, query });
                show(state, section);
            }
        }
        LibraryMessage::Remove(name) => {
            library.remove(section, &name);
            show(state, section);
        }
        LibraryMessage::Take(query) => {
            state.dialog = None;
            match (section, query) {
                (Section::Templates, Query::Drawing(drawing)) => {
                    let stamp = Stamp::template(&drawing).map(Tool::Stamp);
                    stamp.into_iter().for_each(|it| state.editor.update(EditorMessage::Stamp(it)));
                }
                (_, query) => {
                    state.editor.update(EditorMessage::SetQuery(query));
                    state.run_pending = true;
                }
            }
        }
    }
}

/// Puts the query first among the recent ones, under its text.
pub fn note_run(state: &mut State) {
    let query = state.editor.query().clone();
    if query != Query::default() {
        let name = state.editor.query_as_text();
        state.settings.library.add(Section::Recent, Entry { name, query });
    }
}
