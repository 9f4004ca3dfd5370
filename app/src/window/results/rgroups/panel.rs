//! The core and the controls, and under them the chosen tab.

use egui::{Rect, StrokeKind, Ui, UiBuilder, vec2};
use gblender_engine::internal::analysis::plot::gradient_legend;

use super::counts::{Counts, CountsInput, GroupOrder, MATRIX_SIDE};
use super::pictures::{GroupColumns, GroupPainter, GroupPictures};
use super::state::{Decomposed, RGroupsMessage, Tab};
use super::{groups, matrix};
use crate::window::derived::Same;
use crate::window::message::Message;
use crate::window::paint::Paint;
use crate::window::phrases::shortened;
use crate::window::results::list::List;
use crate::window::results::scroller::Scroller;
use crate::window::results::state::{Results, ResultsMessage};
use crate::window::results::{columns, remarks};
use crate::window::theme::{CARD_RADIUS, GAP, PADDING, Theme};
use crate::window::widgets::{self, dropdown, menu_choice};

const CORE_HEIGHT: f32 = 132.0;

#[derive(Default)]
pub struct RGroupsViewState {
    pictures: Option<GroupPictures>,
    scroller: Scroller,
    /// What the groups were last scrolled under.
    scrolled: Option<(CountsInput, u64)>,
}

/// Shows the view in `rect`. `table` shows the compounds in the rectangle that it is given.
pub fn show(
    ui: &mut Ui,
    rect: Rect,
    results: &Results,
    view: &mut RGroupsViewState,
    table: impl FnOnce(&mut Ui, Rect, GroupColumns, &mut Vec<Message>),
    out: &mut Vec<Message>,
) {
    let (list, state) = (results.shown(), results.rgroups());
    let decomposed = match (list.hits(), state.decomposed(list)) {
        (_, Some(Ok(decomposed))) => decomposed,
        (_, Some(Err(error))) => return remarks::centred(ui, rect, "No R-groups", error),
        (None, _) => {
            return remarks::centred(
                ui,
                rect,
                "What varies?",
                "Draw a core and press Run to see what hangs on each of its positions.",
            );
        }
        (Some(hits), _) if hits.is_partial() => {
            return remarks::centred(ui, rect, "No R-groups yet", "They need the whole answer.");
        }
        _ => return,
    };
    let counts = state.counts(decomposed).filter(|_| state.tab != Tab::Compounds);
    let top = top(ui, rect, results, decomposed, counts.and_then(Result::ok), out);
    let below = rect.with_min_y(top + GAP);
    let mut body = ui.new_child(UiBuilder::new().id_salt("groups").max_rect(below));
    body.shrink_clip_rect(below);

    view.pictures.take_if(|pictures| pictures.table != Same::of(&decomposed.table));
    let pictures =
        view.pictures.get_or_insert_with(|| GroupPictures::new(ui.ctx(), &decomposed.table));
    let mut painter = GroupPainter { decomposed, pictures, chosen: &results.input().groups };
    let now = Some((state.input, list.records().count()));
    if std::mem::replace(&mut view.scrolled, now) != now {
        view.scroller.jump_to(0);
    }
    match (state.tab, counts) {
        (Tab::Compounds, _) => {
            let has_structure = decomposed.table.cores_differ || decomposed.varying.is_empty();
            table(
                &mut body,
                below,
                GroupColumns { painter, has_structure, first: state.input.column },
                out,
            )
        }
        (_, None) => {}
        (_, Some(Err(error))) => remarks::centred(&mut body, below, "No counts", error),
        (Tab::Groups, Some(Ok(counts))) => {
            groups::show(&mut body, below, counts, &mut painter, &mut view.scroller, out)
        }
        (Tab::Matrix, Some(Ok(Counts { matrix: Some(matrix), scale, .. }))) => {
            matrix::show(&mut body, matrix, scale.as_ref(), &mut painter, out)
        }
        (Tab::Matrix, _) => {
            remarks::centred(&mut body, below, "No matrix", "It takes two positions that vary.")
        }
    }
    pictures.end_frame(ui.ctx());
}

/// The core, and the controls beside it. Returns where they end.
fn top(
    ui: &mut Ui,
    rect: Rect,
    results: &Results,
    decomposed: &Decomposed,
    counts: Option<&Counts>,
    out: &mut Vec<Message>,
) -> f32 {
    let (theme, inside) = (Theme::of(ui), rect.shrink2(vec2(PADDING, 0.0)));
    let core =
        Rect::from_min_size(inside.min, vec2((inside.width() * 0.38).min(320.0), CORE_HEIGHT));
    ui.painter().rect(core, CARD_RADIUS, theme.card, theme.outline(), StrokeKind::Inside);
    decomposed.core.paint_fitted(ui.painter(), core.shrink(6.0), 26.0, &theme.card_ink(), None);

    let mut ui = ui.new_child(UiBuilder::new().max_rect(inside.with_min_x(core.right() + PADDING)));
    let state = results.rgroups();
    let mut send = |message| out.push(ResultsMessage::RGroups(message).into());
    let tabs = [
        (Tab::Compounds, "Compounds", "Each hit with its groups"),
        (Tab::Groups, "Groups", "Each group with its count and median"),
        (Tab::Matrix, "Matrix", "Two positions crossed. An empty cell is a pair that no hit has"),
    ];
    ui.horizontal(|ui| {
        widgets::track(ui, &tabs, |ui, &(tab, label, hint)| {
            if ui.add(widgets::choice(ui, label, state.tab == tab)).on_hover_text(hint).clicked() {
                send(RGroupsMessage::SetTab(tab));
            }
        })
    });
    let mut input = state.input;
    if state.tab != Tab::Compounds {
        let crossed = counts.and_then(|it| it.matrix.as_ref()).filter(|_| state.tab == Tab::Matrix);
        ui.horizontal_wrapped(|ui| {
            controls(ui, results.shown(), decomposed, crossed.map(|it| it.positions), &mut input)
        });
        if crossed.is_some_and(|it| it.is_cut_short) {
            ui.weak(format!("The {MATRIX_SIDE} commonest groups of a position are shown."));
        }
    }
    if input != state.input {
        send(RGroupsMessage::SetInput(input));
    }
    if let Some(scale) = counts.and_then(|counts| counts.scale.as_ref()) {
        remarks::legend(
            &mut ui,
            gradient_legend(scale).into_iter().map(|(colour, it)| (Some(colour), it)),
        );
    }
    remarks::warnings(
        &mut ui,
        decomposed.table.notices.iter().chain(counts.iter().flat_map(|it| &it.notices)),
    );
    let fixed = (0..decomposed.labels.len()).filter(|it| !decomposed.varying.contains(it));
    let fixed =
        fixed.filter_map(|it| decomposed.table.group(decomposed.table.records().next()?, it));
    let mut fixed = Vec::from_iter(fixed.map(|group| shortened(&decomposed.caption(group), 40)));
    fixed.dedup();
    if !fixed.is_empty() {
        ui.weak(format!("In every hit, {}", shortened(&fixed.join("; "), 200)));
    }
    ui.min_rect().bottom().max(core.bottom())
}

/// Edits `input`, which is a copy. `crossed` are the positions of the matrix, if that is on show.
fn controls(
    ui: &mut Ui,
    list: &List,
    decomposed: &Decomposed,
    crossed: Option<[usize; 2]>,
    input: &mut CountsInput,
) {
    let wording = ["Median of", "The column whose median each group shows"];
    columns::menu(ui, list.collection(), wording, Some("None"), &mut input.column);
    dropdown(ui, input.order.label(), "The order of the groups", |ui| {
        for order in GroupOrder::ALL {
            if menu_choice(ui, order.label(), input.order == order).clicked() {
                input.order = order;
            }
        }
    });
    let Some(crossed) = crossed else { return };
    for (side, name) in ["Rows", "Columns"].into_iter().enumerate() {
        let label = format!("{name}: {}", decomposed.labels[crossed[side]]);
        dropdown(ui, label, "The position on this side of the matrix", |ui| {
            for &position in &decomposed.varying {
                if menu_choice(ui, &decomposed.labels[position], crossed[side] == position)
                    .clicked()
                {
                    // Choosing the other side's position swaps the two.
                    let mut new = crossed.map(|it| if it == position { crossed[side] } else { it });
                    new[side] = position;
                    input.crossed = Some(new);
                }
            }
        });
    }
}
