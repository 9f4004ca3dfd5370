//! A user for tests of the whole window. Controls are found by name, the rest is pointer and keys,
//! and every step waits until the window has nothing more to do.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::{App, Storage};
use egui::accesskit::Role;
use egui::epaint::ClippedShape;
use egui::{DroppedFile, Event, Key, Modifiers, PointerButton, Pos2, Rect, Shape, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use gblender_engine::Source;
use gblender_engine::internal::depict::point_of;
use gblender_engine::internal::graph::NodeId;
use tempfile::TempDir;

use super::app::Window;
use super::command::Command;
use super::editor::{Canvas, Editor};
use super::message::Message;
use super::state::{Start, State};

/// Only a window that hangs takes this long.
const HANG: Duration = Duration::from_secs(120);

/// The table that [`User::new`] opens.
pub const COMPOUNDS: &str = "\
Name,SMILES,Melting point,Use
nicotinamide,NC(=O)c1cccnc1,130,vitamin
toluene,Cc1ccccc1,-95,solvent
aspirin,CC(=O)Oc1ccccc1C(=O)O,136,drug
pyridine,c1ccncc1,-42,solvent
cyclohexane,C1CCCCC1,6.5,solvent
benzamide,NC(=O)c1ccccc1,127,
ethanol,CCO,-114,solvent
phenol,Oc1ccccc1,41,antiseptic
";

pub struct User {
    pub harness: Harness<'static, Window>,
    folder: TempDir,
}

impl User {
    /// A window on [`COMPOUNDS`].
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let table = folder.path().join("compounds.csv");
        std::fs::write(&table, COMPOUNDS).unwrap();
        Self::start(folder, Some(Source::Files(vec![table])), None)
    }

    /// A window on a sample or a path.
    pub fn on(source: &str) -> Self {
        Self::start(TempDir::new().unwrap(), Some(Source::parse(source).unwrap()), None)
    }

    fn start(folder: TempDir, source: Option<Source>, storage: Option<&dyn Storage>) -> Self {
        let start = Start { source, ..Start::default() };
        let builder = Harness::builder().with_size([1400.0, 900.0]);
        let harness = builder.build_eframe(|it| Window::new(&it.egui_ctx, storage, start));
        let mut user = Self { harness, folder };
        if !user.state().settings().type_paths {
            user.send(Command::TypePaths);
        }
        user.settle();
        user
    }

    /// Closes the window, and opens a new one with what it stored.
    pub fn restart(mut self) -> Self {
        let mut storage = MemoryStorage::default();
        self.harness.state_mut().save(&mut storage);
        Self::start(self.folder, None, Some(&storage))
    }

    pub fn window(&self) -> &Window {
        self.harness.state()
    }

    pub fn state(&self) -> &State {
        self.window().parts().0
    }

    pub fn editor(&self) -> &Editor {
        self.state().editor()
    }

    pub fn canvas(&self) -> Canvas<'_> {
        self.window().parts().1.editor.canvas(self.editor())
    }

    /// Updates the window between two frames, and waits for nothing.
    pub fn send(&mut self, message: impl Into<Message>) {
        self.harness.state_mut().update([message.into()]);
    }

    /// Runs frames until all work has ended and has been shown.
    pub fn settle(&mut self) {
        let (start, mut quiet_frames) = (Instant::now(), 0);
        while quiet_frames < 3 {
            self.harness.step();
            quiet_frames += 1;
            if !self.window().is_settled() {
                assert!(start.elapsed() < HANG, "the window never settles");
                quiet_frames = 0;
                std::thread::sleep(Duration::from_millis(2));
            }
        }
    }

    /// Runs frames until a text is in sight, while the work goes on.
    pub fn wait_for(&mut self, text: &str) {
        let start = Instant::now();
        while !self.sees(text) {
            assert!(start.elapsed() < HANG, "{text:?} never shows");
            std::thread::sleep(Duration::from_millis(2));
            self.harness.step();
        }
    }

    /// Clicks the control of this name. Of several, it takes the one on top.
    #[track_caller]
    pub fn press(&mut self, name: &str) {
        let controls = self.harness.query_all_by_label(name);
        let control = controls.rev().find(|it| it.accesskit_node().role() != Role::Label);
        control.unwrap_or_else(|| panic!("no control is named {name:?}")).click();
        self.settle();
    }

    /// Opens a menu and clicks one of its lines.
    #[track_caller]
    pub fn choose(&mut self, menu: &str, line: &str) {
        self.press(menu);
        self.press(line);
    }

    pub fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Types wherever the keyboard is.
    pub fn write(&mut self, text: &str) {
        self.harness.event(Event::Text(text.to_owned()));
        self.settle();
    }

    /// Replaces the text of the field of this name.
    #[track_caller]
    pub fn fill(&mut self, field: &str, text: &str) {
        self.press(field);
        self.key(Modifiers::COMMAND, Key::A);
        self.write(text);
    }

    /// Types a query and presses Run.
    pub fn search(&mut self, query: &str) {
        self.fill("Query text", query);
        self.press("Run");
    }

    /// Answers the dialog that asks for a path with a file in the user's own folder.
    pub fn give_path(&mut self, name: &str) {
        self.fill("Path", self.path(name).to_str().unwrap());
        self.key(Modifiers::NONE, Key::Enter);
    }

    pub fn drop_file(&mut self, name: &str) {
        let file = Arc::new(Dropped(self.path(name)));
        self.harness.input_mut().dropped_files.push(file);
        self.settle();
    }

    /// Presses the pointer's button at one point, and lets go at another.
    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        for (pos, pressed) in [(from, true), (to, false)] {
            let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
            self.harness.hover_at(pos);
            self.harness.event(Event::PointerButton { pos, button, pressed, modifiers });
        }
        self.settle();
    }

    pub fn click(&mut self, at: Pos2) {
        self.drag(at, at);
    }

    /// Drags a bond from a point of the canvas, in a direction given clockwise from the right.
    pub fn draw_bond(&mut self, from: Pos2, degrees: f32) {
        let length = self.canvas().view.scale;
        self.drag(from, from + Vec2::angled(degrees.to_radians()) * length);
    }

    pub fn type_over(&mut self, at: Pos2, keys: &str) {
        self.harness.hover_at(at);
        self.write(keys);
    }

    pub fn canvas_middle(&self) -> Pos2 {
        self.canvas().rect.center()
    }

    /// Where an atom of the query is on the screen.
    pub fn atom(&self, atom: NodeId) -> Pos2 {
        self.canvas().view.to_screen(point_of(self.editor().drawing(), atom))
    }

    pub fn query_text(&self) -> String {
        self.harness.get_by_label("Query text").value().unwrap_or_default()
    }

    /// The names of the records that are drawn in the list, in order.
    pub fn records(&self) -> Vec<String> {
        let list = self.harness.get_by_label("Records");
        let records =
            list.query_all_by_role(Role::Button).filter_map(|it| it.accesskit_node().label());
        records.filter(|name| !name.starts_with("Sort by ")).collect()
    }

    /// Where a record is in the list.
    pub fn record_rect(&self, name: &str) -> Rect {
        self.harness.get_by_label("Records").get_by_label(name).rect()
    }

    /// The middle of each place where the last frame painted this text, be it a label or not.
    pub fn painted(&self, text: &str) -> Vec<Pos2> {
        let place = |it: &ClippedShape| match &it.shape {
            Shape::Text(shape) if shape.galley.text() == text => {
                Some(shape.visual_bounding_rect().center())
            }
            _ => None,
        };
        self.harness.output().shapes.iter().filter_map(place).collect()
    }

    /// Whether any label or control holds this text.
    pub fn sees(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// All that a screen reader would be told.
    pub fn labels(&self) -> Vec<String> {
        let nodes = self.harness.query_all_by_label_contains("").map(|it| it.accesskit_node());
        nodes.filter_map(|node| node.label().or_else(|| node.value())).collect()
    }

    /// A place in a folder that lasts as long as the user.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write_file(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read_file(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }
}

#[derive(Default)]
pub struct MemoryStorage(HashMap<String, String>);

impl Storage for MemoryStorage {
    fn get_string(&self, key: &str) -> Option<String> {
        self.0.get(key).cloned()
    }

    fn set_string(&mut self, key: &str, value: String) {
        self.0.insert(key.to_owned(), value);
    }

    fn remove_string(&mut self, key: &str) {
        self.0.remove(key);
    }

    fn flush(&mut self) {}
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}
