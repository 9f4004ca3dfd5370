//! The pop-up of a right click: the properties of an atom or a bond, or ways to copy the drawing.

use egui::text::CCursorRange;
use egui::{
    Align, Button, DragValue, Grid, Key, Layout, Popup, PopupCloseBehavior, Response, RichText,
    TextEdit, Ui,
};
use gblender_engine::Kind;
use gblender_engine::internal::chem::{Atom, Bond, BondKind, Symbol, Topology, Wedge, parse_label};

use super::buttons::bond_name;
use super::properties::PropertiesMessage;
use super::state::Editor;
use crate::sketch::{LARGEST_CHARGE, Notation, Target};
use crate::window::theme::{self, Theme};
use crate::window::trigger::Trigger;

const FIELD_WIDTH: f32 = 190.0;
/// No nuclide is heavier.
const LARGEST_MASS: u16 = 300;

/// `opened` is the view state's copy of the editor's trigger.
pub fn show(ui: &Ui, editor: &Editor, opened: &mut Trigger) -> Vec<PropertiesMessage> {
    let Some(properties) = editor.properties() else { return Vec::new() };
    let (mut is_open, mut out) = (true, Vec::new());
    // Each shape of pop-up has its own id, since egui remembers a size by it.
    let id = ui.id().with(("properties", properties.target.map(|target| target.atom().is_some())));
    let popup = Popup::new(id, ui.ctx().clone(), properties.at, ui.layer_id())
        .open_bool(&mut is_open)
        .gap(theme::PADDING)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    popup.show(|ui| {
        let Some(target) = properties.target else { return copy_menu(ui, editor) };
        let mut label = LabelField {
            text: properties.label.clone(),
            opened: editor.properties_opened(),
            seen: opened,
        };
        Grid::new("properties").num_columns(2).show(ui, |ui| {
            out.extend(target_rows(ui, editor, target, &mut label));
        });
        if label.text != properties.label {
            out.push(match editor.kind() {
                Kind::Molecules => PropertiesMessage::TypeLabel(label.text),
                Kind::Graphs => PropertiesMessage::SetLabel(label.text),
            });
        }
        ui.separator();
        if ui.button("Delete").on_hover_text("Remove it from the drawing (Delete)").clicked() {
            out.push(PropertiesMessage::Delete);
        }
    });
    if !is_open || ui.input(|input| input.key_pressed(Key::Enter)) {
        out.push(PropertiesMessage::Close);
    }
    out
}

/// The rows edit a copy of the atom or bond, which is returned if it has changed.
fn target_rows(
    ui: &mut Ui,
    editor: &Editor,
    target: Target,
    label: &mut LabelField,
) -> Option<PropertiesMessage> {
    let (drawing, is_molecule) = (editor.drawing(), editor.kind() == Kind::Molecules);
    match target {
        Target::Atom(id) => {
            let before = &drawing.atoms[usize::from(id)];
            let mut atom = before.clone();
            if is_molecule {
                atom_rows(ui, &mut atom, label);
            } else if let Some(label) = label.graph_row(ui) {
                atom.symbol = label.map_or(Symbol::Any, Symbol::Label);
            }
            (atom != *before).then_some(PropertiesMessage::SetAtom(atom))
        }
        Target::Bond(place) => {
            let mut bond = drawing.bonds[place].clone();
            if is_molecule {
                bond_rows(ui, &mut bond);
            } else if let Some(label) = label.graph_row(ui) {
                bond.kind = label.map_or(BondKind::Any, BondKind::Label);
            }
            (bond != drawing.bonds[place]).then_some(PropertiesMessage::SetBond(bond))
        }
    }
}

/// The field of a label. It opens with its text selected, so that typing replaces it.
struct LabelField<'a> {
    text: String,
    opened: Trigger,
    seen: &'a mut Trigger,
}

impl LabelField<'_> {
    fn row(&mut self, ui: &mut Ui, name: &str) -> Response {
        let name = ui.label(name);
        let field = TextEdit::singleline(&mut self.text).margin(theme::GAP / 2.0);
        let mut shown =
            field.desired_width(FIELD_WIDTH).min_size([FIELD_WIDTH, 0.0].into()).show(ui);
        let response = shown.response.response.labelled_by(name.id);
        if ui.is_visible() && !ui.is_sizing_pass() && self.seen.catch_up(self.opened) {
            response.request_focus();
            shown.state.cursor.set_char_range(Some(CCursorRange::select_all(&shown.galley)));
            shown.state.store(ui.ctx(), response.id);
        }
        ui.end_row();
        response
    }

    /// The label of a plain graph, if it has just been changed: `None` within stands for any.
    fn graph_row(&mut self, ui: &mut Ui) -> Option<Option<String>> {
        let changed = self.row(ui, "Label").on_hover_text("* matches any label").changed();
        let label = self.text.trim();
        changed.then(|| Some(label.to_owned()).filter(|_| !matches!(label, "" | "*")))
    }
}

fn atom_rows(ui: &mut Ui, atom: &mut Atom, label: &mut LabelField) {
    label.row(ui, "Label");
    ui.label("");
    let (note, colour) = match parse_label(&label.text).map(|label| label.warning) {
        Ok(None) => {
            ("Cl, OMe, R1; N,O is either, !N,O neither".to_owned(), Theme::of(ui).faint_text)
        }
        Ok(Some(warning)) => (warning, Theme::of(ui).warning),
        Err(cause) => (cause.to_string(), Theme::of(ui).error),
    };
    ui.label(RichText::new(note).small().color(colour));
    ui.end_row();

    let or_any = |value: f64, _| if value == 0.0 { "any".to_owned() } else { value.to_string() };
    let name = ui.label("Charge");
    ui.horizontal(|ui| {
        let charge =
            DragValue::new(&mut atom.charge).range(-LARGEST_CHARGE..=LARGEST_CHARGE).speed(0.05);
        let charge = ui.add(charge.clamp_existing_to_range(false).custom_formatter(or_any));
        charge.labelled_by(name.id).on_hover_text("Click to type, or drag. 0 matches any charge");
        let name = ui.label("Isotope");
        let isotope = DragValue::new(&mut atom.isotope).range(0..=LARGEST_MASS).speed(0.1);
        let isotope = ui.add(isotope.clamp_existing_to_range(false).custom_formatter(or_any));
        isotope.labelled_by(name.id).on_hover_text("The mass number. 0 matches any isotope");
    });
    ui.end_row();
    topology_row(ui, &mut atom.topology);
    let choices = [(None, "Either"), (Some(true), "Yes"), (Some(false), "No")];
    choice_row(ui, "Aromatic", &mut atom.aromaticity, &choices);
    ui.label("");
    ui.checkbox(&mut atom.no_further_substituents, "No further substituents")
        .on_hover_text("A hit has no neighbours here but hydrogens and those drawn");
    ui.end_row();
}

fn bond_rows(ui: &mut Ui, bond: &mut Bond) {
    use BondKind::*;
    ui.label("Type");
    Grid::new("bond types").show(ui, |ui| {
        for pair in [
            [Single, SingleOrDouble],
            [Double, SingleOrAromatic],
            [Triple, DoubleOrAromatic],
            [Aromatic, Any],
        ] {
            for kind in pair {
                ui.radio_value(&mut bond.kind, kind.clone(), bond_name(&kind));
            }
            ui.end_row();
        }
    });
    ui.end_row();
    topology_row(ui, &mut bond.topology);
    let marks: &[_] = match bond.kind {
        Single => &[
            (Wedge::None, "None"),
            (Wedge::Up, "Wedge"),
            (Wedge::Down, "Hashed"),
            (Wedge::Either, "Wavy"),
        ],
        Double => &[(Wedge::None, "As drawn"), (Wedge::Either, "Cis or trans")],
        _ => return,
    };
    choice_row(ui, "Stereo", &mut bond.wedge, marks);
}

fn topology_row(ui: &mut Ui, topology: &mut Topology) {
    let choices =
        [(Topology::Either, "Either"), (Topology::Ring, "Ring"), (Topology::Chain, "Chain")];
    choice_row(ui, "Lies in", topology, &choices);
}

fn choice_row<T: Copy + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, choices: &[(T, &str)]) {
    ui.label(name);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for &(choice, name) in choices {
            ui.selectable_value(value, choice, name);
        }
    });
    ui.end_row();
}

fn copy_menu(ui: &mut Ui, editor: &Editor) {
    let as_line = |notation: Notation| {
        let able = editor.part_to_copy().map_or(Notation::Smarts, |part| notation.write(&part).0);
        editor.written(notation).filter(|_| able == notation)
    };
    let loss = editor
        .part_to_copy()
        .filter(|_| editor.kind() == Kind::Molecules)
        .and_then(|part| Notation::Smarts.loss(&part));
    let choices = match editor.kind() {
        Kind::Molecules => vec![
            ("Copy as SMILES", as_line(Notation::Smiles)),
            ("Copy as SMARTS", as_line(Notation::Smarts)),
            ("Copy as molfile", editor.molfile()),
        ],
        Kind::Graphs => vec![("Copy as gSpan text", editor.written(Notation::default()))],
    };
    ui.set_width(FIELD_WIDTH);
    ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
        for (name, text) in choices {
            let button =
                ui.add_enabled(text.is_some(), Button::new(name).frame_when_inactive(false));
            if let Some(text) = text.filter(|_| button.clicked()) {
                ui.copy_text(text);
                ui.close();
            }
        }
        if let Some(loss) = loss {
            ui.label(RichText::new(format!("{loss}.")).small().color(Theme::of(ui).warning));
        }
    });
}
