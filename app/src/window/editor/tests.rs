//! The editor as a user meets it: buttons are found by name, and the rest is pointer and keys.

use egui::{CentralPanel, Event, Key, Modifiers, Panel, PointerButton, Pos2, Ui, Vec2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use gblender_engine::internal::chem::{Topology, Wedge, formula, parse_smiles, perceive};
use gblender_engine::internal::depict::point_of;
use gblender_engine::internal::graph::{Graph, Labels, NodeId};
use gblender_engine::internal::index::Parameters;

use super::*;
use crate::window::theme;

struct Desk(Harness<'static, Option<Editor>>);

impl Desk {
    fn new() -> Self {
        let show = |ui: &mut Ui, editor: &mut Option<Editor>| {
            // The fonts hold from the next frame.
            let Some(editor) = editor else { return theme::install(ui.ctx()) };
            Panel::left("palette").show(ui, |ui| editor.palette_ui(ui, |_, _| None));
            Panel::bottom("text").show(ui, |ui| editor.text_field_ui(ui));
            CentralPanel::default().show(ui, |ui| editor.canvas_ui(ui));
        };
        let mut harness = Harness::builder().with_size([900.0, 700.0]).build_ui_state(show, None);
        *harness.state_mut() = Some(Editor::new());
        harness.run();
        Self(harness)
    }

    fn with(text: &str) -> Self {
        let mut desk = Self::new();
        desk.edit(|editor| editor.paste(text));
        desk
    }

    fn editor(&self) -> &Editor {
        self.0.state().as_ref().unwrap()
    }

    fn edit<T>(&mut self, change: impl FnOnce(&mut Editor) -> T) -> T {
        let result = change(self.0.state_mut().as_mut().unwrap());
        self.settle();
        result
    }

    fn settle(&mut self) {
        self.0.run_steps(3);
    }

    fn middle(&self) -> Pos2 {
        self.editor().canvas_rect().center()
    }

    fn atom(&self, atom: NodeId) -> Pos2 {
        self.editor().view().to_screen(point_of(self.editor().drawing(), atom))
    }

    fn bond(&self, from: NodeId, to: NodeId) -> Pos2 {
        self.atom(from).lerp(self.atom(to), 0.5)
    }

    fn press(&mut self, name: &str) {
        self.0.get_by_label(name).click();
        self.settle();
    }

    fn button(&self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.0.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
    }

    /// Presses at the first point, and lets go at the last.
    fn drag(&mut self, path: &[Pos2]) {
        self.0.hover_at(path[0]);
        self.button(path[0], PointerButton::Primary, true);
        path[1..].iter().for_each(|&point| self.0.hover_at(point));
        self.button(path[path.len() - 1], PointerButton::Primary, false);
        self.settle();
    }

    fn click(&mut self, at: Pos2) {
        self.drag(&[at]);
    }

    fn right_click(&mut self, at: Pos2) {
        self.0.hover_at(at);
        [true, false].into_iter().for_each(|down| self.button(at, PointerButton::Secondary, down));
        self.settle();
    }

    fn write(&mut self, text: &str) {
        text.chars().for_each(|key| self.0.event(Event::Text(key.into())));
        self.settle();
    }

    fn type_over(&mut self, at: Pos2, keys: &str) {
        self.0.hover_at(at);
        self.write(keys);
    }

    fn escape(&mut self) {
        self.0.key_press(Key::Escape);
        self.settle();
    }

    fn text(&self) -> String {
        self.0.get_by_label("Query text").value().unwrap_or_default()
    }

    /// Compares the formula, and each bond with the atoms at its ends.
    #[track_caller]
    fn assert_shows(&self, smiles: &str) {
        let outline = |drawing: &Drawing| {
            let graph = perceive(drawing).graph;
            let node = |id: NodeId| graph.nodes[usize::from(id)];
            let end = |id| (node(id).label, node(id).charge, node(id).hydrogens);
            let bonds = graph.edges.iter().map(|edge| (end(edge.from), end(edge.to), edge.label));
            let mut bonds: Vec<_> =
                bonds.map(|(a, b, label)| (a.min(b), a.max(b), label)).collect();
            bonds.sort_unstable();
            (formula(&graph), bonds)
        };
        assert_eq!(
            outline(self.editor().drawing()),
            outline(&parse_smiles(smiles).unwrap()),
            "{}",
            self.text()
        );
    }
}

#[test]
fn the_bond_tool_draws_grows_joins_and_raises_the_order() {
    let mut desk = Desk::new();
    desk.click(desk.middle());
    desk.click(desk.atom(1));
    desk.drag(&[desk.atom(2), desk.atom(0)]);
    desk.assert_shows("C1CC1");
    for expected in ["C1=CC1", "C1#CC1", "C1CC1"] {
        desk.click(desk.bond(0, 1));
        desk.assert_shows(expected);
    }
}

#[test]
fn each_ring_tool_draws_its_ring() {
    let rings =
        (3..=8).map(|size| (format!("Ring of {size}"), format!("C1{}1", "C".repeat(size - 1))));
    let mut desk = Desk::new();
    for (name, smiles) in rings.chain([("Benzene".to_owned(), "c1ccccc1".to_owned())]) {
        desk.press(&name);
        desk.click(desk.middle());
        desk.assert_shows(&smiles);
        desk.press("Clear the canvas");
    }
}

#[test]
fn aspirin_takes_eleven_gestures() {
    let mut desk = Desk::new();
    desk.press("Benzene");
    desk.click(desk.middle());
    for (atom, key) in
        [(1, "1"), (6, "k"), (6, "1"), (8, "o"), (2, "1"), (9, "o"), (9, "1"), (10, "k"), (10, "1")]
    {
        desk.type_over(desk.atom(atom), key);
    }
    desk.assert_shows("CC(=O)Oc1ccccc1C(=O)O");
}

#[test]
fn the_chain_tool_draws_as_far_as_the_drag_in_one_undo_step() {
    let mut desk = Desk::new();
    desk.press("Chain");
    let reach = |bonds: f32| desk.middle() + Vec2::X * bonds * 0.866 * desk.editor().view().scale;
    desk.drag(&[reach(0.0), reach(2.0), reach(5.0)]);
    desk.assert_shows("CCCCCC");
    desk.press("Undo the last step");
    assert_eq!(desk.text(), "");
    desk.press("Redo the step");
    assert_eq!(desk.text(), "CCCCCC");
}

#[test]
fn labels_and_charges_come_from_the_palette_or_the_keys() {
    let mut desk = Desk::with("CCC");
    desk.press("Element N");
    desk.click(desk.atom(0));
    desk.press("Raise the charge");
    desk.click(desk.atom(0));
    desk.type_over(desk.atom(2), "o-");
    desk.assert_shows("[NH3+]C[O-]");
    desk.drag(&[desk.0.get_by_label("Element Cl").rect().center(), desk.middle(), desk.atom(1)]);
    assert_eq!(desk.editor().drawing().atoms[1].symbol, Symbol::Element(17));
}

#[test]
fn wedge_and_hash_give_opposite_hands() {
    let mut desk = Desk::with("CC(N)O");
    let hands = ["Wedge bond", "Hashed bond"].map(|name| {
        desk.press(name);
        desk.drag(&[desk.atom(1), desk.atom(0)]);
        assert_ne!(desk.editor().drawing().bonds[0].wedge, Wedge::None);
        perceive(desk.editor().drawing()).graph.stereo
    });
    assert!(hands[0].len() == 1 && hands[1].len() == 1 && hands[0] != hands[1]);
}

#[test]
fn a_lasso_selects_what_is_then_moved_copied_and_deleted() {
    let mut desk = Desk::with("CCCO");
    desk.press("Select and move");
    let around = [(-20.0, -20.0), (20.0, -20.0), (20.0, 20.0), (-20.0, 20.0)]
        .map(|by| desk.atom(3) + by.into());
    let start = around.iter().position(|&at| {
        Target::at(desk.editor().drawing(), desk.editor().view().to_page(at)).is_none()
    });
    let mut outline = around;
    outline.rotate_left(start.unwrap());
    desk.drag(&outline);
    let (from, by) = (desk.atom(3), vec2(0.0, 60.0));
    desk.drag(&[from, from + by]);
    assert!(desk.atom(3).distance(from + by) < 0.1);

    let copied = desk.edit(Editor::copy).unwrap();
    desk.edit(Editor::delete_selection);
    desk.assert_shows("CCC");
    desk.edit(|editor| editor.paste(&copied));
    desk.click(desk.atom(1));
    desk.assert_shows("CC(O)C");
}

#[test]
fn the_eraser_removes_atoms_and_bonds() {
    let mut desk = Desk::with("OC1CC1");
    desk.press("Erase");
    desk.click(desk.bond(2, 3));
    desk.click(desk.atom(0));
    desk.assert_shows("CCC");
}

#[test]
fn escape_gives_up_a_gesture() {
    let mut desk = Desk::with("CC");
    desk.0.hover_at(desk.atom(0));
    desk.button(desk.atom(0), PointerButton::Primary, true);
    desk.escape();
    desk.button(desk.atom(0), PointerButton::Primary, false);
    desk.settle();
    desk.assert_shows("CC");
}

#[test]
fn space_drag_pans_and_draws_nothing() {
    let mut desk = Desk::with("CC");
    let (from, by) = (desk.atom(0), vec2(80.0, 30.0));
    desk.0.key_down(Key::Space);
    desk.drag(&[from, from + by]);
    assert!(desk.atom(0).distance(from + by) < 0.1);
    desk.assert_shows("CC");
}

#[test]
fn properties_make_one_undo_step_and_turn_the_text_to_smarts() {
    let mut desk = Desk::with("CCC");
    desk.right_click(desk.atom(0));
    desk.write("!n,o");
    desk.press("No further substituents");
    desk.press("Ring");
    desk.click(desk.editor().canvas_rect().right_top() + vec2(-20.0, 20.0));
    let atom = &desk.editor().drawing().atoms[0];
    assert_eq!((&atom.symbol, atom.topology), (&Symbol::NotList(vec![7, 8]), Topology::Ring));
    assert!(atom.no_further_substituents && desk.text().contains("!#7"));
    desk.edit(Editor::undo);
    assert_eq!(desk.text(), "CCC");

    desk.right_click(desk.bond(0, 1));
    desk.press("Single or aromatic");
    assert_eq!(desk.editor().drawing().bonds[0].kind, BondKind::SingleOrAromatic);
}

#[test]
fn typed_text_is_drawn_in_one_undo_step_and_a_fault_is_named() {
    let mut desk = Desk::new();
    desk.press("Query text");
    desk.write("OCC1CC");
    desk.0.get_by_label_contains("Not valid SMILES: ring 1");
    assert!(desk.editor().text_fault().is_some());
    desk.write("1");
    desk.assert_shows("OCC1CC1");
    assert_eq!((desk.text().as_str(), desk.editor().text_fault()), ("OCC1CC1", None));
    desk.edit(Editor::undo);
    assert_eq!(desk.text(), "");
}

#[test]
fn the_switch_reads_typed_text_again_and_a_pattern_with_no_drawing_stays_text() {
    let mut desk = Desk::new();
    desk.press("Query text");
    desk.write("CO");
    desk.press("SMARTS");
    assert_eq!(*desk.editor().query(), Query::Smarts("CO".to_owned()));
    desk.press("SMILES");
    desk.assert_shows("CO");
}

#[test]
fn smiles_smarts_and_molfiles_are_pasted_and_other_text_is_refused() {
    let mut desk = Desk::with("c1ccncc1");
    let molfile = desk.editor().molfile().unwrap();
    desk.edit(|editor| editor.paste("[#6]-[#7,#8]"));
    assert_eq!(desk.editor().drawing().atoms[1].symbol, Symbol::List(vec![7, 8]));
    desk.edit(|editor| editor.paste("[$(C=O)]"));
    assert_eq!(desk.text(), "[$(C=O)]");
    desk.edit(|editor| editor.paste(&molfile));
    desk.edit(|editor| editor.paste("dear colleague"));
    desk.0.get_by_label_contains("Cannot paste this");
    desk.assert_shows("c1ccncc1");
}

#[test]
fn a_doubtful_atom_is_explained() {
    Desk::with("CC(C)(C)(C)C").0.get_by_label_contains("atom in orange");
}

#[test]
fn a_plain_graph_is_drawn_with_the_labels_of_its_collection() {
    let texts =
        |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect::<Vec<_>>().into();
    let labels = Labels { nodes: texts(&["A", "B", "hub"]), edges: texts(&["x", "y"]) };
    let graphs = [Graph::from_labels(&[0, 1, 2], &[(0, 1, 0), (1, 2, 1)])];
    let collection =
        Collection::from_graphs(Kind::Graphs, labels, &graphs, &Parameters::default()).unwrap();
    let mut desk = Desk::with("CC");
    desk.edit(|editor| editor.set_collection(&collection));
    assert!(desk.0.query_by_label("Benzene").is_none());

    desk.click(desk.middle());
    desk.click(desk.atom(0));
    desk.type_over(desk.atom(1), "b");
    desk.press("Edge y");
    desk.press("Labels…");
    desk.write("hu");
    desk.press("Node hub 1");
    desk.drag(&[desk.atom(1), desk.atom(1) + vec2(60.0, 0.0)]);
    let expected = "t # 0\nv 0 A\nv 1 B\nv 2 hub\ne 0 1 x\ne 1 2 y\n";
    assert_eq!(desk.edit(Editor::copy).as_deref(), Some(expected));
}
