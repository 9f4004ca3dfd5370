//! What is said beside the records: scores, warnings, and why there is nothing to show.

use egui::{Color32, Label, Rect, RichText, Sense, Ui, UiBuilder, vec2};
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::search::Rank;
use gblender_engine::{Hits, Score};

use crate::window::phrases::{counted, sentence, shortened, thousands};
use crate::window::theme::{PADDING, Theme};

/// The hits by score, and why there may be more. Returns whether the user wants to see the
/// undecided records.
pub fn of_hits(ui: &mut Ui, hits: &Hits) -> bool {
    // To count the ranks through `Hits::ranked` would take more than a frame.
    if let Some(scores) = scores(&hits.inner().answer.ranks) {
        ui.add(Label::new(RichText::new(scores).weak()).wrap());
    }
    // That hits are partial is said in the headline, so that the cards stay where they are.
    warnings(ui, hits.inner().reasons_for_more_hits());
    let undecided = hits.undecided().count() as u64;
    let warn = |ui: &mut Ui| {
        let count = counted(undecided, "undecided record");
        let text = format!("{count}: the search gave up there, so there may be more hits.");
        ui.colored_label(Theme::of(ui).warning, text);
        ui.link("Show").on_hover_text("They are listed after the hits").clicked()
    };
    undecided > 0 && ui.horizontal_wrapped(warn).inner
}

fn scores(ranks: &[Rank]) -> Option<String> {
    let (best, worst) = (ranks.first()?.score, ranks.last()?.score);
    let rank_text = |Rank { score, hits }: &Rank| match (*score, thousands(hits.len())) {
        (Score::MissingBonds(bonds @ 1..), hits) => {
            format!("{hits} with {} missing", counted(bonds.into(), "bond"))
        }
        (_, hits) => format!("{hits} complete"),
    };
    Some(match best {
        Score::MissingBonds(_) => Vec::from_iter(ranks.iter().map(rank_text)).join(" · "),
        _ => format!(
            "Similarity from {best:.2} to {worst:.2}. Atoms that the query has too are shaded."
        ),
    })
}

/// The engine's notices, a line to each.
pub fn warnings(ui: &mut Ui, notices: impl IntoIterator<Item = impl std::fmt::Display>) {
    for notice in notices {
        ui.add(Label::new(RichText::new(sentence(&notice)).color(Theme::of(ui).warning)).wrap());
    }
}

/// Says in the middle of `rect` why it is empty.
pub fn centred(ui: &mut Ui, rect: Rect, title: &str, advice: &str) {
    let middle = rect.with_min_y(rect.top() + rect.height() * 0.35).shrink2(vec2(PADDING, 0.0));
    ui.new_child(UiBuilder::new().max_rect(middle)).vertical_centered(|ui| {
        ui.label(RichText::new(title).heading().weak());
        ui.weak(advice);
    });
}

/// Small captions in a row, each after its colour if it has one.
pub fn legend(ui: &mut Ui, entries: impl IntoIterator<Item = (Option<Color32>, String)>) {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        ui.horizontal_wrapped(|ui| {
            for (colour, caption) in entries {
                if let Some(colour) = colour {
                    let (key, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
                    ui.painter().rect_filled(key.translate(vec2(4.0, 0.0)), 2, colour);
                }
                ui.label(RichText::new(shortened(&caption, 48)).small().weak());
            }
        });
    });
}
