//! Names, similar records, R-groups and plots.

use egui::{Key, Modifiers, vec2};

use crate::window::testing::User;

#[test]
fn a_name_in_the_query_field_offers_its_record_and_enter_runs_it() {
    let mut user = User::new();
    user.fill("Query text", "amide");
    assert!(user.sees("Draw nicotinamide"));
    user.press("Draw benzamide");
    assert_eq!(user.editor().drawing().atoms.len(), 9);
    user.fill("Query text", "Aspirin");
    user.key(Modifiers::NONE, Key::Enter);
    assert_eq!(user.records(), ["aspirin"]);
}

#[test]
fn find_similar_lists_the_best_first_and_exports_their_scores() {
    let mut user = User::new();
    user.press("benzamide");
    user.press("Find similar");
    assert_eq!(user.records(), ["benzamide", "nicotinamide"]);
    assert!(user.painted("1.00").len() == 1 && user.sees("Most similar first"));
    user.choose("At least", "The most similar");
    assert_eq!(user.records().len(), 8);

    user.choose("Export", "With computed columns");
    user.choose("Export", "Export as CSV…");
    user.give_path("hits.csv");
    let file = user.read_file("hits.csv");
    assert!(
        file.contains("similarity,Melting point,Use,MW") && file.contains("1.0000,127,,121.14"),
        "{file}"
    );
}

#[test]
fn a_click_on_a_group_narrows_the_list_until_the_next_search() {
    let mut user = User::new();
    user.search("c1ccccc1");
    user.press("R-groups");
    user.press("Groups");
    assert!(user.sees("Median of: Melting point") && !user.painted("-95").is_empty());
    user.press("R1 = C(=O)N");
    user.press("Cards");
    assert_eq!(user.records(), ["benzamide"]);
    user.search("C=O");
    assert_eq!(user.records().len(), 3);
}

#[test]
fn a_pair_that_a_filter_hides_does_not_pass_for_one_that_was_never_made() {
    let mut user = User::new();
    user.write_file("grid.smi", "Fc1ccncc1 a1\nFc1ccnc(O)c1 a2\nClc1ccncc1 a3\nClc1ccnc(O)c1 b4\n");
    user.drop_file("grid.smi");
    user.search("c1ccncc1");
    user.press("R-groups");
    user.press("Matrix");
    assert_eq!((user.painted("n = 1").len(), user.painted("filtered").len()), (4, 0));
    user.press("Filter");
    user.write("a");
    assert_eq!((user.painted("n = 1").len(), user.painted("filtered").len()), (3, 1));
}

#[test]
fn a_drag_on_the_plot_filters_the_list_and_the_plot_is_saved() {
    let mut user = User::new();
    user.press("Plot");
    user.press("Save plot…");
    user.give_path("plot.svg");
    assert!(user.read_file("plot.svg").contains("Melting point"));
    let chart = user.record_rect("Chart");
    user.drag(
        chart.left_center() + vec2(2.0, 0.0),
        chart.center() - vec2(0.08 * chart.width(), 0.0),
    );
    user.press("Cards");
    assert_eq!(user.records(), ["toluene", "pyridine", "ethanol"]);
}
