//! Turns the pointer and the keys on the canvas into messages.
//!
//! egui knows at the start of a frame what the pointer does to each widget of the last one. So this
//! can come before the canvas is painted, which then shows a gesture without a frame of delay.

use egui::{Context, CursorIcon, Event, Key, PointerButton, Popup, Pos2, Response, Vec2};
use gblender_engine::internal::depict::View;

use super::canvas::canvas_id;
use super::message::EditorMessage;
use super::state::Editor;
use super::view::EditorViewState;
use super::viewport::Viewport;
use crate::sketch::Tool;

/// The zoom for one point of scrolling, as a logarithm.
const WHEEL_ZOOM: f32 = 0.003;

/// `is_covered` says that a menu or a dialog is open. The click that closes one should draw nothing.
pub fn canvas_input(
    ctx: &Context,
    editor: &Editor,
    view: &mut EditorViewState,
    is_covered: bool,
) -> Vec<EditorMessage> {
    let Some(response) = ctx.read_response(canvas_id()) else { return Vec::new() };
    let is_covered = is_covered
        || editor.properties().is_some()
        || editor.is_typing_a_label()
        || Popup::is_any_open(ctx);
    let mut out = if is_covered || pan_and_zoom(ctx, &response, &mut view.viewport) {
        vec![EditorMessage::CancelGesture, EditorMessage::Hover(None)]
    } else {
        gestures(ctx, &response, view.viewport.view())
    };
    if let Some((label, at)) = response.dnd_release_payload::<Tool>().zip(ctx.pointer_latest_pos())
    {
        out.push(EditorMessage::DropTool((*label).clone(), view.viewport.view().to_page(at)));
    }
    out
}

/// Returns whether the pointer is for panning just now.
fn pan_and_zoom(ctx: &Context, response: &Response, viewport: &mut Viewport) -> bool {
    if let Some(at) = response.hover_pos() {
        let (wheel, pinch) = ctx.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
        viewport.zoom(pinch * (wheel.y * WHEEL_ZOOM).exp(), at);
        viewport.pan(wheel * Vec2::X);
    }
    let space = ctx.input(|input| input.key_down(Key::Space)) && !ctx.text_edit_focused();
    let is_panning =
        response.dragged_by(PointerButton::Middle) || (space && response.contains_pointer());
    if is_panning {
        viewport.pan(response.drag_delta());
        ctx.set_cursor_icon(if response.dragged() {
            CursorIcon::Grabbing
        } else {
            CursorIcon::Grab
        });
    }
    is_panning
}

/// Takes the events one by one, so that none is lost when several fall into one frame.
fn gestures(ctx: &Context, response: &Response, view: View) -> Vec<EditorMessage> {
    let is_ours = response.hovered() || response.is_pointer_button_down_on() || response.clicked();
    let takes_keys = !ctx.text_edit_focused();
    let on_page = |at: Pos2| (is_ours && response.rect.contains(at)).then(|| view.to_page(at));
    let takes_arrows = ctx.memory(|memory| memory.focused().is_none());
    let (events, keys) = ctx.input(|input| (input.events.clone(), input.modifiers));
    // Caps Lock gives capitals too, but the letters are still meant as keys.
    let (mut out, mut is_shifted) = (Vec::new(), true);
    for event in events {
        match event {
            Event::PointerMoved(at) => {
                out.push(EditorMessage::Hover(on_page(at)));
                out.push(EditorMessage::Drag { point: view.to_page(at), keys });
            }
            Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers } => {
                let (shift, is_double_click) = (modifiers.shift, response.double_clicked());
                if !pressed {
                    out.push(EditorMessage::Drag { point: view.to_page(pos), keys: modifiers });
                    out.push(EditorMessage::Release { at: pos, is_double_click });
                } else if let Some(point) = on_page(pos) {
                    ctx.memory_mut(egui::Memory::stop_text_input);
                    out.push(EditorMessage::Press { point, shift });
                }
            }
            Event::Key { key: Key::Escape, pressed: true, .. } if takes_keys => {
                out.push(EditorMessage::Escape)
            }
            Event::Key { key, pressed: true, modifiers, .. } => {
                is_shifted = modifiers.shift;
                let arrow = |direction| EditorMessage::Arrow { direction, skips_bonds: is_shifted };
                out.extend(direction_of(key).filter(|_| takes_arrows).map(arrow));
            }
            Event::Text(text) if takes_keys => {
                out.extend(text.chars().map(|key| match is_shifted && key.is_uppercase() {
                    true => EditorMessage::Capital(key),
                    false => EditorMessage::Key(key),
                }))
            }
            _ => {}
        }
    }
    out.push(EditorMessage::Hover(ctx.pointer_hover_pos().and_then(on_page)));
    if !ctx.input(|input| input.pointer.primary_down()) {
        out.push(EditorMessage::CancelGesture);
    }
    if let Some(at) = response.interact_pointer_pos().filter(|_| response.secondary_clicked()) {
        out.push(EditorMessage::OpenProperties { point: view.to_page(at), at });
    }
    out
}

fn direction_of(key: Key) -> Option<Vec2> {
    match key {
        Key::ArrowLeft => Some(Vec2::LEFT),
        Key::ArrowRight => Some(Vec2::RIGHT),
        Key::ArrowUp => Some(Vec2::UP),
        Key::ArrowDown => Some(Vec2::DOWN),
        _ => None,
    }
}
