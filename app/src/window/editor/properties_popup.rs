//! The pop-up of a right click: the properties of an atom or a bond, or ways to copy the drawing.

use egui::{
    Align, Button, DragValue, Grid, Key, Layout, Popup, PopupCloseBehavior, Pos2, Response,
    RichText, TextEdit, Ui,
};
use gblender_engine::Kind;
use gblender_engine::internal::chem::{Atom, Bond, BondKind, Symbol, Topology, Wedge};
use gblender_engine::internal::depict::symbol_text;

use super::Editor;
use super::buttons::bond_name;
use crate::sketch::{
    LARGEST_CHARGE, Notation, OpenStep, Sketch, Target, change_atom, change_bond, parse_symbol,
};
use crate::window::theme::{self, Theme};

const FIELD_WIDTH: f32 = 190.0;
/// No nuclide is heavier.
const LARGEST_MASS: u16 = 300;

/// An open pop-up. Changes show at once, and together make one undo step.
pub(super) struct Properties {
    /// `None` for the empty canvas.
    target: Option<Target>,
    /// The revision in which `target` is valid.
    revision: u64,
    at: Pos2,
    label: String,
    step: OpenStep,
    is_new: bool,
}

impl Properties {
    pub fn new(sketch: &Sketch, target: Option<Target>, at: Pos2) -> Self {
        let drawing = sketch.drawing();
        let label = match target {
            Some(Target::Atom(atom)) => match &drawing.atoms[usize::from(atom)].symbol {
                Symbol::Label(label) => label.clone(),
                Symbol::Any => "*".to_owned(),
                symbol => symbol_text(symbol).replace(['[', ']'], ""),
            },
            Some(Target::Bond(bond)) => match &drawing.bonds[bond].kind {
                BondKind::Label(label) => label.clone(),
                _ => "*".to_owned(),
            },
            None => String::new(),
        };
        Self {
            target,
            revision: sketch.revision(),
            at,
            label,
            step: OpenStep::default(),
            is_new: true,
        }
    }

    /// What is being inspected, unless the drawing has changed under the pop-up.
    pub fn target(&self, sketch: &Sketch) -> Option<Target> {
        self.target.filter(|_| self.revision == sketch.revision())
    }

    fn target_ui(&mut self, ui: &mut Ui, target: Target, sketch: &mut Sketch, kind: Kind) {
        let mut edit = sketch.edit();
        Grid::new("properties").num_columns(2).show(ui, |ui| match (target, kind) {
            (Target::Atom(id), Kind::Molecules) => {
                change_atom(&mut edit, id, |atom| self.atom_ui(ui, atom));
            }
            (Target::Bond(place), Kind::Molecules) => {
                change_bond(&mut edit, place, |bond| bond_ui(ui, bond))
            }
            (Target::Atom(id), Kind::Graphs) => {
                if let Some(label) = self.graph_label_ui(ui) {
                    edit.change_atom(id, |it| it.symbol = label.map_or(Symbol::Any, Symbol::Label));
                }
            }
            (Target::Bond(place), Kind::Graphs) => {
                if let Some(label) = self.graph_label_ui(ui) {
                    let kind = label.map_or(BondKind::Any, BondKind::Label);
                    edit.change_bond(place, |it| it.kind = kind);
                }
            }
        });
        sketch.apply(&edit, &mut self.step);
        self.revision = sketch.revision();
        ui.separator();
        if ui.button("Delete").on_hover_text("Remove it from the drawing (Delete)").clicked() {
            sketch.select(target.into());
            sketch.delete(None);
        }
    }

    fn atom_ui(&mut self, ui: &mut Ui, atom: &mut Atom) {
        let field = self.label_field(ui, "Element");
        ui.label("");
        match parse_symbol(&self.label) {
            Ok(symbol) => {
                ui.label(RichText::new("N,O is either, !N,O neither; A, Q, X, M").small().weak());
                if field.changed() {
                    atom.symbol = symbol;
                }
            }
            Err(cause) => {
                drop(ui.label(RichText::new(cause).small().color(Theme::of(ui.ctx()).error)))
            }
        }
        ui.end_row();

        let or_any =
            |value: f64, _| if value == 0.0 { "any".to_owned() } else { value.to_string() };
        let name = ui.label("Charge");
        ui.horizontal(|ui| {
            let charge = DragValue::new(&mut atom.charge)
                .range(-LARGEST_CHARGE..=LARGEST_CHARGE)
                .speed(0.05);
            let charge = ui.add(charge.clamp_existing_to_range(false).custom_formatter(or_any));
            charge
                .labelled_by(name.id)
                .on_hover_text("Click to type, or drag. 0 matches any charge");
            let name = ui.label("Isotope");
            let isotope = DragValue::new(&mut atom.isotope).range(0..=LARGEST_MASS).speed(0.1);
            let isotope = ui.add(isotope.clamp_existing_to_range(false).custom_formatter(or_any));
            isotope.labelled_by(name.id).on_hover_text("The mass number. 0 matches any isotope");
        });
        ui.end_row();
        topology_ui(ui, &mut atom.topology);
        ui.label("");
        ui.checkbox(&mut atom.no_further_substituents, "No further substituents")
            .on_hover_text("A hit has no neighbours here but hydrogens and those drawn");
        ui.end_row();
    }

    /// The label if it has just been changed: `None` within stands for any.
    fn graph_label_ui(&mut self, ui: &mut Ui) -> Option<Option<String>> {
        let changed = self.label_field(ui, "Label").on_hover_text("* matches any label").changed();
        let label = self.label.trim();
        changed.then(|| Some(label.to_owned()).filter(|_| !matches!(label, "" | "*")))
    }

    /// A row with the text field, which opens with its text selected so that typing replaces it.
    fn label_field(&mut self, ui: &mut Ui, name: &str) -> Response {
        let name = ui.label(name);
        let field = TextEdit::singleline(&mut self.label).margin(theme::GAP / 2.0);
        let mut shown =
            field.desired_width(FIELD_WIDTH).min_size([FIELD_WIDTH, 0.0].into()).show(ui);
        let response = shown.response.response.labelled_by(name.id);
        if ui.is_visible() && !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
            response.request_focus();
            shown
                .state
                .cursor
                .set_char_range(Some(egui::text::CCursorRange::select_all(&shown.galley)));
            shown.state.store(ui.ctx(), response.id);
        }
        ui.end_row();
        response
    }
}

fn bond_ui(ui: &mut Ui, bond: &mut Bond) {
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
    topology_ui(ui, &mut bond.topology);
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

fn topology_ui(ui: &mut Ui, topology: &mut Topology) {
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

impl Editor {
    pub(super) fn properties_ui(&mut self, ui: &Ui) {
        let is_current = |properties: &Properties| properties.revision == self.sketch.revision();
        let Some(mut properties) = self.properties.take().filter(is_current) else { return };
        let mut open = true;
        // Each shape of pop-up has its own id, since egui remembers a size by it.
        let id =
            ui.id().with(("properties", properties.target.map(|target| target.atom().is_some())));
        Popup::new(id, ui.ctx().clone(), properties.at, ui.layer_id())
            .open_bool(&mut open)
            .gap(theme::PADDING)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| match properties.target {
                Some(target) => properties.target_ui(ui, target, &mut self.sketch, self.kind),
                None => self.copy_menu_ui(ui),
            });
        if open && !ui.input(|input| input.key_pressed(Key::Enter)) {
            self.properties = Some(properties);
        }
    }

    fn copy_menu_ui(&self, ui: &mut Ui) {
        let as_line = |notation: Notation| {
            let fits = self.part_to_copy().map_or(Notation::Smarts, |part| notation.write(&part).0)
                == notation;
            self.written(notation).filter(|_| fits)
        };
        let choices = match self.kind {
            Kind::Molecules => vec![
                ("Copy as SMILES", as_line(Notation::Smiles)),
                ("Copy as SMARTS", as_line(Notation::Smarts)),
                ("Copy as molfile", self.molfile()),
            ],
            Kind::Graphs => vec![("Copy as gSpan text", self.written(Notation::default()))],
        };
        ui.set_width(FIELD_WIDTH);
        ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            for (name, text) in choices {
                let clicked = ui
                    .add_enabled(text.is_some(), Button::new(name).frame_when_inactive(false))
                    .clicked();
                if let Some(text) = text.filter(|_| clicked) {
                    ui.ctx().copy_text(text);
                    ui.close();
                }
            }
        });
    }
}
