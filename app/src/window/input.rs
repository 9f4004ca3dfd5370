//! The input that is read before the panels are shown: the canvas, shortcuts, paste and drop.

use egui::{Context, Event, Key};

use super::command::Command;
use super::editor::{self, EditorMessage};
use super::message::Message;
use super::panels::ViewState;
use super::state::State;

pub fn read(ctx: &Context, state: &State, view: &mut ViewState) -> Vec<Message> {
    let mut canvas = editor::canvas_input(ctx, state.editor(), &mut view.editor, view.is_covered);
    // Explain steps through a match with the arrow keys.
    if state.explain().is_open() && !state.editor().has_attention() {
        canvas.retain(|message| !matches!(message, EditorMessage::Arrow { .. }));
    }
    let mut out: Vec<_> = canvas.into_iter().map(Message::Editor).collect();
    if view.is_covered {
        return out;
    }
    let is_typing = ctx.text_edit_focused();
    ctx.input(|input| {
        for event in input.events.iter().filter(|_| !is_typing) {
            if let Event::Paste(text) = event {
                out.push(EditorMessage::Paste(text.clone()).into());
            }
        }
        let dropped = &input.raw.dropped_files;
        if !dropped.is_empty() {
            out.push(Message::DropFiles(dropped.iter().map(|it| it.path().to_owned()).collect()));
        }
    });
    out.extend(shortcuts(ctx, is_typing).into_iter().map(Message::Command));
    out
}

/// The commands whose keys were pressed.
fn shortcuts(ctx: &Context, is_typing: bool) -> Vec<Command> {
    let is_on_button = !is_typing && ctx.memory(|memory| memory.focused().is_some());
    let commands = Command::all().filter(|command| !(is_typing && command.yields_to_text()));
    let mut keys: Vec<_> =
        commands.flat_map(|it| it.shortcuts().into_iter().map(move |key| (key, it))).collect();
    // egui takes Ctrl+Shift+Z for Ctrl+Z too, so the longer one must be asked first.
    keys.sort_by_key(|(shortcut, _)| !shortcut.modifiers.shift);
    let mut pressed = Vec::new();
    ctx.input_mut(|input| {
        for (shortcut, command) in keys {
            let presses = match shortcut.logical_key {
                // Left in place, for the text field to see as well.
                Key::Enter => usize::from(input.key_pressed(Key::Enter) && !is_on_button),
                key => input.count_and_consume_key(shortcut.modifiers, key),
            };
            pressed.extend(std::iter::repeat_n(command, presses));
        }
        // The system reports the clipboard's keys as events of their own.
        for event in input.events.iter().filter(|_| !is_typing) {
            match event {
                Event::Cut => pressed.push(Command::Cut),
                Event::Copy => pressed.push(Command::Copy),
                _ => {}
            }
        }
    });
    pressed
}
