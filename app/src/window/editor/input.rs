//! The canvas: turns the pointer and the keys into gestures.

use egui::{
    CursorIcon, Event, Key, PointerButton, Popup, Pos2, Response, Sense, Ui, WidgetInfo, WidgetType,
};
use gblender_engine::Kind;

use super::Editor;
use super::properties::Properties;
use crate::sketch::{Selection, Target, Tool};

/// The zoom for one point of scrolling, as a logarithm.
const WHEEL_ZOOM: f32 = 0.003;

impl Editor {
    /// Fills the space that is left with the canvas.
    pub fn canvas_ui(&mut self, ui: &mut Ui) {
        // Not focusable, or Space and Enter would count as clicks on it.
        let (rect, response) =
            ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "Canvas"));
        self.viewport.set_rect(rect);

        // The click that closes a menu should draw nothing.
        let is_covered =
            self.properties.is_some() || Popup::is_any_open(ui.ctx()) || ui.ctx().any_popup_open();
        if is_covered || self.pan_and_zoom(ui, &response) {
            self.sketch.cancel();
            self.pointer = None;
        } else {
            self.follow_events(ui, &response);
            self.open_properties(&response);
        }
        if let (Some(label), Some(at)) =
            (response.dnd_release_payload::<Tool>(), ui.ctx().pointer_latest_pos())
        {
            self.sketch.commit(self.sketch.preview_click(&label, self.view().to_page(at), false));
        }
        self.paint_scene(ui, &response);
        self.canvas_buttons_ui(ui, rect);
        self.properties_ui(ui);
    }

    /// Returns whether the pointer is for panning just now.
    fn pan_and_zoom(&mut self, ui: &Ui, response: &Response) -> bool {
        if let Some(at) = response.hover_pos() {
            let (wheel, pinch) =
                ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
            self.viewport.zoom(pinch * (wheel.y * WHEEL_ZOOM).exp(), at);
            self.viewport.pan(wheel * egui::Vec2::X);
        }
        let space = ui.input(|input| input.key_down(Key::Space)) && !ui.ctx().text_edit_focused();
        let is_panning =
            response.dragged_by(PointerButton::Middle) || (space && response.contains_pointer());
        if is_panning {
            self.viewport.pan(response.drag_delta());
            ui.ctx().set_cursor_icon(if response.dragged() {
                CursorIcon::Grabbing
            } else {
                CursorIcon::Grab
            });
        }
        is_panning
    }

    /// Takes the events one by one, so that none is lost when several fall into one frame.
    fn follow_events(&mut self, ui: &Ui, response: &Response) {
        let is_ours =
            response.hovered() || response.is_pointer_button_down_on() || response.clicked();
        let takes_keys =
            !ui.ctx().text_edit_focused() && ui.memory(|memory| memory.top_modal_layer().is_none());
        let view = self.view();
        let on_page = |at: Pos2| (is_ours && response.rect.contains(at)).then(|| view.to_page(at));
        let (events, shift) = ui.input(|input| (input.events.clone(), input.modifiers.shift));
        for event in events {
            match event {
                Event::PointerMoved(at) => {
                    self.pointer = on_page(at);
                    self.sketch.move_to(view.to_page(at), shift);
                }
                Event::PointerButton {
                    pos,
                    button: PointerButton::Primary,
                    pressed: true,
                    modifiers,
                } => {
                    if let Some(point) = on_page(pos) {
                        ui.memory_mut(egui::Memory::stop_text_input);
                        self.sketch.press(point, modifiers.shift);
                    }
                }
                Event::PointerButton {
                    pos,
                    button: PointerButton::Primary,
                    pressed: false,
                    modifiers,
                } => {
                    self.sketch.move_to(view.to_page(pos), modifiers.shift);
                    self.release(pos, response.double_clicked());
                }
                Event::Key { key: Key::Escape, pressed: true, .. } if takes_keys => self.escape(),
                Event::Text(text) if takes_keys && !self.is_drawing() => {
                    text.chars().for_each(|key| self.type_key(key));
                }
                _ => {}
            }
        }
        self.pointer = ui.ctx().pointer_hover_pos().and_then(on_page);
        if !ui.input(|input| input.pointer.primary_down()) {
            self.sketch.cancel();
        }
    }

    /// Ends the gesture. A double click opens the properties instead, except where clicking again
    /// has a meaning of its own.
    fn release(&mut self, at: Pos2, is_double_click: bool) {
        let Some(gesture) = self.sketch.gesture() else { return };
        let (target, is_click) = (gesture.target, !gesture.is_drag());
        let opens_properties = match (self.sketch.tool(), target) {
            (_, None) | (Tool::Erase | Tool::Charge(_), _) => false,
            (tool, Some(Target::Bond(_))) => *tool == Tool::Select,
            (_, Some(Target::Atom(_))) => true,
        };
        match self.last_click.take() {
            Some((first, revision)) if is_double_click && first == target && opens_properties => {
                self.sketch.cancel();
                if self.revision() == revision + 1 {
                    self.sketch.discard_last_step();
                }
                self.properties = Some(Properties::new(&self.sketch, target, at));
            }
            _ => {
                self.last_click = is_click.then(|| (target, self.revision()));
                self.sketch.release();
            }
        }
    }

    fn open_properties(&mut self, response: &Response) {
        if let Some(at) = response.interact_pointer_pos().filter(|_| response.secondary_clicked()) {
            let target = Target::at(self.drawing(), self.view().to_page(at));
            self.properties = Some(Properties::new(&self.sketch, target, at));
        }
    }

    /// Gives up the gesture, or else the selection, or else the tool.
    fn escape(&mut self) {
        if self.is_drawing() {
            self.sketch.cancel();
        } else if !self.sketch.selection().is_empty() {
            self.sketch.select(Selection::default());
        } else {
            self.sketch.choose(Tool::Select);
        }
    }

    fn type_key(&mut self, key: char) {
        self.last_click = None;
        match self.kind {
            Kind::Molecules => self.sketch.type_key(key, self.hovered()),
            Kind::Graphs => {
                if let Some(tool) = self.labels.graph_tool(key, self.hovered()) {
                    self.sketch.apply_or_choose(tool, self.hovered());
                }
            }
        }
    }
}
