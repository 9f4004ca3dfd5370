//! The editor as a user meets it: buttons are found by name, and the rest is pointer and keys.

use egui::{CentralPanel, Event, Key, Modifiers, Panel, PointerButton, Pos2, Ui, Vec2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use gblender_engine::Kind;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::chem::{
    BondKind, Drawing, Symbol, Topology, Wedge, formula, parse_smiles, perceive,
};
use gblender_engine::internal::depict::point_of;
use gblender_engine::internal::formats::write_molfile;
use gblender_engine::internal::graph::{Graph, Labels, NodeId};
use gblender_engine::internal::index::Parameters;
use gblender_engine::internal::search::Query;
use gblender_engine::internal::store::Collection;

use super::*;
use crate::sketch::{Target, typed_label};
use crate::window::theme;

/// The editor alone, in a loop like the window's.
struct Fixture(Harness<'static, Option<(Editor, EditorViewState)>>);

impl Fixture {
    fn new() -> Self {
        let show = |ui: &mut Ui, parts: &mut Option<(Editor, EditorViewState)>| {
            // The fonts hold from the next frame.
            let Some((editor, view)) = parts else { return theme::install(ui.ctx()) };
            canvas_input(ui, editor, view, false).into_iter().for_each(|it| editor.update(it));
            let messages = [
                Panel::left("palette").show(ui, |ui| palette(ui, editor, |_| None)).inner,
                Panel::bottom("text").show(ui, |ui| text_field(ui, editor, false, view)).inner,
                CentralPanel::default().show(ui, |ui| canvas(ui, editor, view)).inner,
            ];
            messages.into_iter().flatten().for_each(|it| editor.update(it));
        };
        let mut harness = Harness::builder().with_size([900.0, 700.0]).build_ui_state(show, None);
        *harness.state_mut() = Some(Default::default());
        harness.run();
        Self(harness)
    }

    fn with(text: &str) -> Self {
        let mut fixture = Self::new();
        fixture.paste(text);
        fixture
    }

    fn editor(&self) -> &Editor {
        self.canvas().editor
    }

    fn canvas(&self) -> Canvas<'_> {
        let (editor, view) = self.0.state().as_ref().unwrap();
        view.canvas(editor)
    }

    fn edit<T>(&mut self, change: impl FnOnce(&mut Editor) -> T) -> T {
        let result = change(&mut self.0.state_mut().as_mut().unwrap().0);
        self.settle();
        result
    }

    fn send(&mut self, message: EditorMessage) {
        self.edit(|editor| editor.update(message));
    }

    fn paste(&mut self, text: &str) {
        self.send(EditorMessage::Paste(text.to_owned()));
    }

    fn settle(&mut self) {
        self.0.run_steps(3);
    }

    fn middle(&self) -> Pos2 {
        self.canvas().rect.center()
    }

    fn atom(&self, atom: NodeId) -> Pos2 {
        self.canvas().view.to_screen(point_of(self.editor().drawing(), atom))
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

    fn key(&mut self, key: Key) {
        self.0.key_press(key);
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
    let mut fixture = Fixture::new();
    fixture.click(fixture.middle());
    fixture.click(fixture.atom(1));
    fixture.drag(&[fixture.atom(2), fixture.atom(0)]);
    fixture.assert_shows("C1CC1");
    for expected in ["C1=CC1", "C1#CC1", "C1CC1"] {
        fixture.click(fixture.bond(0, 1));
        fixture.assert_shows(expected);
    }
}

#[test]
fn each_ring_tool_draws_its_ring() {
    let rings =
        (3..=8).map(|size| (format!("Ring of {size}"), format!("C1{}1", "C".repeat(size - 1))));
    let mut fixture = Fixture::new();
    for (name, smiles) in rings.chain([("Benzene".to_owned(), "c1ccccc1".to_owned())]) {
        fixture.press(&name);
        fixture.click(fixture.middle());
        fixture.assert_shows(&smiles);
        fixture.press("Clear the canvas");
    }
}

#[test]
fn aspirin_takes_eleven_gestures() {
    let mut fixture = Fixture::new();
    fixture.press("Benzene");
    fixture.click(fixture.middle());
    for (atom, key) in
        [(1, "1"), (6, "k"), (6, "1"), (8, "o"), (2, "1"), (9, "o"), (9, "1"), (10, "k"), (10, "1")]
    {
        fixture.type_over(fixture.atom(atom), key);
    }
    fixture.assert_shows("CC(=O)Oc1ccccc1C(=O)O");
}

#[test]
fn the_chain_tool_draws_as_far_as_the_drag_in_one_undo_step() {
    let mut fixture = Fixture::new();
    fixture.press("Chain");
    let reach =
        |bonds: f32| fixture.middle() + Vec2::X * bonds * 0.866 * fixture.canvas().view.scale;
    fixture.drag(&[reach(0.0), reach(2.0), reach(5.0)]);
    fixture.assert_shows("CCCCCC");
    fixture.press("Undo the last step");
    assert_eq!(fixture.text(), "");
    fixture.press("Redo the step");
    assert_eq!(fixture.text(), "CCCCCC");
}

#[test]
fn labels_and_charges_come_from_the_palette_or_the_keys() {
    let mut fixture = Fixture::with("CCC");
    fixture.press("Element N");
    fixture.click(fixture.atom(0));
    fixture.press("Raise the charge");
    fixture.click(fixture.atom(0));
    fixture.type_over(fixture.atom(2), "o-");
    fixture.assert_shows("[NH3+]C[O-]");
    fixture.drag(&[
        fixture.0.get_by_label("Element Cl").rect().center(),
        fixture.middle(),
        fixture.atom(1),
    ]);
    assert_eq!(fixture.editor().drawing().atoms[1].symbol, Symbol::Element(17));
}

#[test]
fn wedge_and_hash_give_opposite_hands() {
    let mut fixture = Fixture::with("CC(N)O");
    let hands = ["Wedge bond", "Hashed bond"].map(|name| {
        fixture.press(name);
        fixture.drag(&[fixture.atom(1), fixture.atom(0)]);
        assert_ne!(fixture.editor().drawing().bonds[0].wedge, Wedge::None);
        perceive(fixture.editor().drawing()).graph.stereo
    });
    assert!(hands[0].len() == 1 && hands[1].len() == 1 && hands[0] != hands[1]);
}

#[test]
fn a_lasso_selects_what_is_then_moved_copied_and_deleted() {
    let mut fixture = Fixture::with("CCCO");
    fixture.press("Select and move");
    let around = [(-20.0, -20.0), (20.0, -20.0), (20.0, 20.0), (-20.0, 20.0)]
        .map(|by| fixture.atom(3) + by.into());
    let start = around.iter().position(|&at| {
        Target::at(fixture.editor().drawing(), fixture.canvas().view.to_page(at)).is_none()
    });
    let mut outline = around;
    outline.rotate_left(start.unwrap());
    fixture.drag(&outline);
    let (from, by) = (fixture.atom(3), vec2(0.0, 60.0));
    fixture.drag(&[from, from + by]);
    assert!(fixture.atom(3).distance(from + by) < 0.1);

    let copied = fixture.edit(Editor::copy).unwrap();
    fixture.send(EditorMessage::Delete);
    fixture.assert_shows("CCC");
    fixture.paste(&copied);
    fixture.click(fixture.atom(1));
    fixture.assert_shows("CC(O)C");
}

#[test]
fn the_eraser_removes_atoms_and_bonds() {
    let mut fixture = Fixture::with("OC1CC1");
    fixture.press("Erase");
    fixture.click(fixture.bond(2, 3));
    fixture.click(fixture.atom(0));
    fixture.assert_shows("CCC");
}

#[test]
fn escape_gives_up_a_gesture() {
    let mut fixture = Fixture::with("CC");
    fixture.0.hover_at(fixture.atom(0));
    fixture.button(fixture.atom(0), PointerButton::Primary, true);
    fixture.key(Key::Escape);
    fixture.button(fixture.atom(0), PointerButton::Primary, false);
    fixture.settle();
    fixture.assert_shows("CC");
}

#[test]
fn space_drag_pans_and_draws_nothing() {
    let mut fixture = Fixture::with("CC");
    let (from, by) = (fixture.atom(0), vec2(80.0, 30.0));
    fixture.0.key_down(Key::Space);
    fixture.drag(&[from, from + by]);
    assert!(fixture.atom(0).distance(from + by) < 0.1);
    fixture.assert_shows("CC");
}

#[test]
fn properties_make_one_undo_step_and_turn_the_text_to_smarts() {
    let mut fixture = Fixture::with("CCC");
    fixture.right_click(fixture.atom(0));
    fixture.write("!n,o");
    fixture.press("No further substituents");
    fixture.press("Ring");
    fixture.click(fixture.canvas().rect.right_top() + vec2(-20.0, 20.0));
    let atom = &fixture.editor().drawing().atoms[0];
    assert_eq!((&atom.symbol, atom.topology), (&Symbol::NotList(vec![7, 8]), Topology::Ring));
    assert!(atom.no_further_substituents && fixture.text().contains("!#7"));
    fixture.send(EditorMessage::Undo);
    assert_eq!(fixture.text(), "CCC");

    fixture.right_click(fixture.bond(0, 1));
    fixture.press("Single or aromatic");
    assert_eq!(fixture.editor().drawing().bonds[0].kind, BondKind::SingleOrAromatic);
}

#[test]
fn typed_text_is_drawn_in_one_undo_step_and_a_fault_is_named() {
    let mut fixture = Fixture::new();
    fixture.press("Query text");
    fixture.write("OCC1CC");
    fixture.0.get_by_label_contains("Not valid SMILES: ring 1");
    assert!(fixture.editor().text_fault().is_some());
    fixture.write("1");
    fixture.assert_shows("OCC1CC1");
    assert_eq!((fixture.text().as_str(), fixture.editor().text_fault()), ("OCC1CC1", None));
    fixture.send(EditorMessage::Undo);
    assert_eq!(fixture.text(), "");
}

#[test]
fn the_switch_reads_typed_text_again_and_a_pattern_with_no_drawing_stays_text() {
    let mut fixture = Fixture::new();
    fixture.press("Query text");
    fixture.write("S=O");
    fixture.press("SMARTS");
    assert_eq!(*fixture.editor().query(), Query::Smarts("S=O".to_owned()));
    fixture.press("SMILES");
    fixture.assert_shows("S=O");
}

#[test]
fn smiles_smarts_and_molfiles_are_pasted_and_other_text_is_refused() {
    let mut fixture = Fixture::with("c1ccncc1");
    let molfile = fixture.editor().molfile().unwrap();
    fixture.paste("[#6]-[#7,#8]");
    assert_eq!(fixture.editor().drawing().atoms[1].symbol, Symbol::List(vec![7, 8]));
    fixture.paste("[$(C=O)]");
    assert_eq!(fixture.text(), "[$(C=O)]");
    fixture.paste(&molfile);
    fixture.paste("dear colleague");
    fixture.0.get_by_label_contains("Cannot paste this");
    fixture.assert_shows("c1ccncc1");
}

#[test]
fn a_typed_label_takes_effect_whole_in_one_undo_step() {
    for keys in ["tOMe", "tome", "OMe"] {
        let mut fixture = Fixture::with("c1ccccc1C");
        fixture.type_over(fixture.atom(6), keys);
        fixture.assert_shows("c1ccccc1C");
        fixture.key(Key::Enter);
        assert_eq!(typed_label(fixture.editor().drawing(), 6), "OMe", "{keys}");
        fixture.send(EditorMessage::Undo);
        fixture.assert_shows("c1ccccc1C");
    }
}

#[test]
fn a_label_may_begin_with_keys_that_have_a_meaning_of_their_own() {
    let spelt_otherwise = [("t-Bu", "tBu"), ("sec-Bu", "sBu"), ("tnBu", "nBu"), ("nOMe", "OMe")];
    let plain = ["tBu", "iPr", "cPr", "2-Py", "13C", "[H,Cl]", "![N,O]"].map(|it| (it, it));
    for (keys, label) in plain.into_iter().chain(spelt_otherwise) {
        let mut fixture = Fixture::with("c1ccccc1C");
        let tool = fixture.editor().sketch().tool().clone();
        fixture.type_over(fixture.atom(6), keys);
        fixture.key(Key::Enter);
        let drawing = fixture.editor().drawing();
        assert_eq!((&*typed_label(drawing, 6), drawing.atoms.len()), (label, 7), "{keys}");
        assert_eq!(fixture.editor().sketch().tool(), &tool, "{keys}");
    }
}

#[test]
fn a_typed_methyl_takes_no_substituents() {
    let mut fixture = Fixture::with("c1ccccc1C");
    fixture.type_over(fixture.atom(6), "CH3");
    fixture.key(Key::Enter);
    assert!(fixture.editor().drawing().atoms[6].no_further_substituents);
}

#[test]
fn a_molfile_that_is_pasted_into_the_field_becomes_the_query() {
    let molfile = write_molfile(Fixture::with("CCO").editor().drawing(), "");
    let mut fixture = Fixture::new();
    fixture.press("Query text");
    fixture.0.event(Event::Paste(molfile));
    fixture.settle();
    fixture.assert_shows("CCO");
}

#[test]
fn text_that_is_no_label_changes_nothing() {
    let mut fixture = Fixture::with("CCC");
    fixture.type_over(fixture.atom(0), "tOMx");
    fixture.key(Key::Enter);
    fixture.0.get_by_label_contains("OMx is not an element or a known group");
    fixture.click(fixture.atom(0) - vec2(0.0, 100.0));
    fixture.0.get_by_label_contains("The label is unchanged");
    fixture.type_over(fixture.atom(0), "tN");
    fixture.key(Key::Escape);
    fixture.right_click(fixture.atom(0));
    fixture.write("OMx");
    fixture.assert_shows("CCC");
}

#[test]
fn a_capital_is_taken_when_the_pointer_moves_on_and_two_meanings_are_named() {
    let mut fixture = Fixture::with("CCC");
    fixture.type_over(fixture.atom(1), "N");
    fixture.type_over(fixture.atom(0), "");
    fixture.assert_shows("CNC");
    fixture.type_over(fixture.atom(0), "Ts");
    fixture.key(Key::Enter);
    fixture.0.get_by_label_contains("Ts is taken as tosyl");
}

#[test]
fn the_field_takes_inchi_and_keeps_stereo_groups() {
    let mut fixture = Fixture::new();
    fixture.press("Query text");
    fixture.write("InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3");
    fixture.assert_shows("CCO");
    fixture.paste("C[C@H](N)O |&1:1|");
    assert!(fixture.text().ends_with(" |&1:1|"), "{}", fixture.text());
}

#[test]
fn a_copy_that_is_not_the_whole_query_says_so() {
    let mut fixture = Fixture::with("CCC");
    fixture.type_over(fixture.atom(0), "tH,Cl");
    fixture.key(Key::Enter);
    fixture.edit(Editor::copy);
    fixture.0.get_by_label_contains("SMARTS cannot say that a label may be a hydrogen");
}

#[test]
fn an_atom_with_a_warning_is_explained() {
    Fixture::with("CC(C)(C)(C)C").0.get_by_label_contains("atom in orange");
}

#[test]
fn a_plain_graph_is_drawn_with_the_labels_of_its_collection() {
    let texts =
        |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect::<Vec<_>>().into();
    let labels = Labels { nodes: texts(&["A", "B", "hub"]), edges: texts(&["x", "y"]) };
    let graphs = [Graph::from_labels(&[0, 1, 2], &[(0, 1, 0), (1, 2, 1)])];
    let collection =
        Collection::from_graphs(Kind::Graphs, labels, &graphs, &Parameters::default()).unwrap();
    let mut fixture = Fixture::with("CC");
    let ctx = fixture.0.ctx.clone();
    fixture.edit(|editor| editor.set_collection(&ctx, &Wrapper::wrap(collection)));
    assert!(fixture.0.query_by_label("Benzene").is_none());

    fixture.click(fixture.middle());
    fixture.click(fixture.atom(0));
    fixture.type_over(fixture.atom(1), "b");
    fixture.press("Edge y");
    fixture.press("Labels…");
    fixture.write("hu");
    fixture.press("Node hub 1");
    fixture.drag(&[fixture.atom(1), fixture.atom(1) + vec2(60.0, 0.0)]);
    let expected = "t # 0\nv 0 A\nv 1 B\nv 2 hub\ne 0 1 x\ne 1 2 y\n";
    assert_eq!(fixture.edit(Editor::copy).as_deref(), Some(expected));
}

#[test]
fn a_double_click_with_the_select_tool_selects_the_piece() {
    let mut fixture = Fixture::with("CCO.CN");
    fixture.press("Select and move");
    let point = point_of(fixture.editor().drawing(), 1);
    for is_double_click in [false, true] {
        fixture.edit(|editor| {
            editor.update(EditorMessage::Press { point, shift: false });
            editor.update(EditorMessage::Release { at: point, is_double_click });
        });
    }
    assert_eq!(fixture.editor().sketch().selection().atoms, [0, 1, 2].into());
}
