//! Drawing from the keyboard, the library, and pictures for the clipboard.

use egui::{Key, Modifiers};
use gblender_engine::internal::chem::{formula, perceive};

use crate::window::library::Section;
use crate::window::testing::User;

fn drawn(user: &User) -> String {
    formula(&perceive(user.editor().drawing()).graph)
}

#[test]
fn a_whole_query_is_drawn_from_the_keyboard() {
    let mut user = User::new();
    user.key(Modifiers::NONE, Key::ArrowRight);
    // Benzene, and on it a carbonyl, a nitrogen and a ring of five.
    "r1k1n15".chars().for_each(|key| user.write(&key.to_string()));
    assert_eq!(drawn(&user), "C12H15NO");
    let before = user.editor().hovered();
    for arrow in [Key::ArrowLeft, Key::ArrowUp, Key::ArrowDown, Key::ArrowRight] {
        if user.editor().hovered() == before {
            user.key(Modifiers::NONE, arrow);
        }
    }
    // One step leads to a bond, on which a ring is fused.
    user.write("6");
    assert_eq!(drawn(&user), "C16H21NO");
}

#[test]
fn a_template_is_found_by_name_and_attached_at_the_hotspot() {
    let mut user = User::new();
    user.search("c1ccccc1");
    user.key(Modifiers::NONE, Key::ArrowRight);
    user.key(Modifiers::COMMAND, Key::J);
    user.write("amide");
    user.key(Modifiers::NONE, Key::Enter);
    assert_eq!(drawn(&user), "C7H7NO");
}

#[test]
fn saved_and_recent_queries_and_templates_outlast_a_restart() {
    let mut user = User::new();
    user.search("c1ccncc1");
    for section in ["Saved queries…", "Templates…"] {
        user.choose("Edit", section);
        user.fill("Name for your drawing", "My core");
        user.press("Save");
        user.press("Close");
    }
    user.press("Clear the canvas");
    let mut user = user.restart();
    let counts = |user: &User| {
        let sections = [Section::Templates, Section::Saved, Section::Recent];
        sections.map(|it| user.state().settings().library.entries(it).len())
    };
    assert_eq!(counts(&user), [1, 1, 1]);
    user.choose("Edit", "Saved queries…");
    user.press("My core");
    assert_eq!(drawn(&user), "C5H5N");
    user.choose("Edit", "Templates…");
    user.press("Remove My core");
    assert_eq!(counts(&user), [0, 1, 1]);
}

#[test]
fn the_query_is_copied_as_a_picture() {
    let mut user = User::new();
    user.search("c1ccncc1");
    user.choose("Edit", "Copy as picture");
    user.wait_for("Copied the query as a picture");
}
