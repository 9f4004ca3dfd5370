//! What the keyboard does on the canvas: the keys of the tools, labels, and the hotspot.

use egui::{Pos2, Vec2};
use gblender_engine::Kind;
use gblender_engine::internal::depict::point_of;

use super::Editor;
use crate::sketch::{CARBONYL_KEY, Target, Tool, hotspot_after, next_hotspot};
use crate::window::editor::label_entry::{LabelEntry, LabelMessage};
use crate::window::phrases::sentence;

/// The key that opens the field of a label: t for text.
const LABEL_KEY: char = 't';
/// These begin a label, as a capital does.
const LIST_KEYS: [char; 2] = ['[', '!'];

impl Editor {
    /// Applies a template at the hotspot. Without one, makes it the active tool.
    pub(super) fn stamp(&mut self, tool: Tool) {
        match self.hotspot {
            Some(_) => self.at_hotspot(|editor, point| {
                editor.sketch.commit(editor.sketch.preview_click(&tool, point, false))
            }),
            None => self.sketch.choose(tool),
        }
    }

    pub(super) fn press_key(&mut self, key: char) {
        // A carbonyl oxygen is an end, so the hotspot stays on its carbon.
        match self.hotspot.filter(|_| key != CARBONYL_KEY) {
            Some(_) => self.at_hotspot(|editor, point| editor.type_key_at(point, key)),
            None => self.type_key(key, false),
        }
    }

    /// The first press shows the hotspot on the last atom, unless the pointer is on some part.
    pub(super) fn move_hotspot(&mut self, direction: Vec2, skips_bonds: bool) {
        let drawing = self.drawing();
        let last = self.sketch.last_atom().or((0..).take(drawing.atoms.len()).last());
        self.hotspot = Some(match self.hotspot.or(self.hovered().and(self.pointer)) {
            Some(point) => next_hotspot(drawing, point, direction, skips_bonds),
            None => last.map_or(Pos2::ZERO, |atom| point_of(drawing, atom)),
        });
        if last.is_none() {
            self.fit_requested.fire();
        }
    }

    /// Acts at the hotspot, which then goes to the far end of what was added.
    fn at_hotspot(&mut self, act: impl FnOnce(&mut Self, Pos2)) {
        let (Some(point), atoms) = (self.hotspot, self.drawing().atoms.len()) else { return };
        act(self, point);
        self.hotspot = Some(hotspot_after(self.drawing(), point, atoms));
    }

    /// On the empty canvas, the key's tool is used at once, since no click will follow.
    fn type_key_at(&mut self, point: Pos2, key: char) {
        if self.hovered().is_some() || self.is_typing_a_label() || key == LABEL_KEY {
            return self.type_key(key, false);
        }
        let active = self.sketch.tool().clone();
        self.sketch.choose(Tool::Select);
        self.type_key(key, false);
        self.sketch.commit(self.sketch.preview_click(self.sketch.tool(), point, false));
        self.sketch.choose(active);
    }

    pub(super) fn type_key(&mut self, key: char, is_capital: bool) {
        let hovered = self.hovered();
        self.last_click = None;
        self.label_entry.take_if(|entry| !entry.is_current(&self.sketch));
        let atom = hovered.and_then(Target::atom);
        self.key_run.keep_at(atom, &self.sketch);
        let begins_label = (is_capital || LIST_KEYS.contains(&key)) && atom.is_some();
        match self.kind {
            _ if self.is_drawing() => {}
            Kind::Molecules => match &mut self.label_entry {
                Some(entry) => entry.push(key),
                None if begins_label => {
                    self.open_label(hovered);
                    let follows = self.hotspot.is_none();
                    self.label_entry.iter_mut().for_each(|entry| entry.follows_pointer = follows);
                    self.type_key(key, is_capital);
                }
                None if key.eq_ignore_ascii_case(&LABEL_KEY) => {
                    self.key_run.press(key, atom, &mut self.sketch, |_| {});
                    self.open_label(hovered);
                }
                None => {
                    self.key_run.press(key, atom, &mut self.sketch, |it| it.type_key(key, hovered))
                }
            },
            // Any key may yet turn out to be a label.
            Kind::Graphs if self.counting.is_some() => {}
            Kind::Graphs => {
                if let Some(tool) = self.inventory.graph_tool(key, hovered) {
                    self.sketch.apply_or_choose(tool, hovered);
                }
            }
        }
    }

    pub(super) fn update_label(&mut self, message: LabelMessage) {
        let Some(mut entry) = self.label_entry.take().filter(|it| it.is_current(&self.sketch))
        else {
            return;
        };
        match message {
            LabelMessage::Cancel => return,
            LabelMessage::Typed(text) => entry.set_text(text),
            LabelMessage::Accept | LabelMessage::Leave => {
                match (entry.apply(&mut self.sketch), message) {
                    (Ok(remark), _) => return self.warn_of(remark.as_slice()),
                    (Err(_), LabelMessage::Accept) => {
                        (entry.shows_fault, entry.follows_pointer) = (true, false)
                    }
                    (Err(fault), _) => {
                        return self.warn(sentence(&format!("the label is unchanged: {fault}")));
                    }
                }
            }
        }
        self.label_entry = Some(entry);
    }

    /// Opens the field of a label on an atom, or for a new one on the empty canvas.
    pub(super) fn open_label(&mut self, target: Option<Target>) {
        let pointer =
            self.hotspot.or(self.pointer).filter(|_| !matches!(target, Some(Target::Bond(_))));
        let (atom, lead) = (target.and_then(Target::atom), std::mem::take(&mut self.key_run));
        let entry = |pointer| LabelEntry::new(&self.sketch, atom, pointer, lead);
        self.label_entry = pointer.map(entry);
    }
}
