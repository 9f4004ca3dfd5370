//! The switch for tautomers, and what the window says while it is off.

use crate::window::testing::User;

fn user(records: &str) -> User {
    let mut user = User::new();
    user.write_file("records.smi", records);
    user.drop_file("records.smi");
    user
}

#[test]
fn the_hits_among_tautomers_are_counted_and_a_click_lists_them_as_such() {
    let mut user = user("COc1ccccn1 ether\nO=c1cccc[nH]1 pyridone\nCn1ccccc1=O methyl\n");
    user.search("Oc1ccccn1");
    assert_eq!(user.records(), ["ether"]);
    user.press("1 more as tautomers");
    assert_eq!(user.records(), ["pyridone", "ether"]);
    assert!(!user.sees("more as tautomers"));
    let marks = user.painted("As a tautomer");
    assert!(marks.len() == 1 && user.record_rect("pyridone").contains(marks[0]));
}

#[test]
fn too_many_tautomers_make_the_count_a_lower_bound() {
    let peptide = "NCC(=O)".repeat(12);
    let mut user = user(&format!("{peptide}O peptide\nCCO ethanol\n"));
    user.press("Tautomers");
    user.search(&peptide);
    assert!(user.sees("at least 1 hit") && user.sees("too many tautomers"));
}
