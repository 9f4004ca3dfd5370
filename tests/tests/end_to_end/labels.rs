//! Labels in molfiles, as records and as queries: abbreviations, lists with hydrogen, and the rest.

use crate::sandbox::{Sandbox, copy_folder, fixture};

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    copy_folder(&fixture("labels"), &sandbox.path("in"));
    sandbox
}

#[test]
fn a_label_in_a_query_finds_what_it_shows() {
    let sandbox = sandbox();
    assert_eq!(sandbox.hits("in/aryl.smi in/q-hcl.mol"), [1, 2, 3, 4]);
    assert_eq!(sandbox.hits("in/aryl.smi in/q-alias.mol"), [1]);
}

#[test]
fn a_label_that_is_not_honoured_is_named() {
    let answer = sandbox().json("search in/het.smi in/q-gen.mol");
    assert!(answer["unsupported"][0].as_str().unwrap().contains("CHC"), "{answer}");
}

#[test]
fn abbreviations_in_records_are_searched_and_exported_as_their_atoms() {
    let sandbox = sandbox();
    let export = sandbox.command("search in/alias-on-carbon.sdf * --format sdf").output().unwrap();
    assert!(!String::from_utf8_lossy(&export.stdout).contains("\nA  "));
    sandbox.write("export.sdf", export.stdout);
    for file in ["in/alias-on-carbon.sdf", "export.sdf"] {
        assert_eq!(sandbox.hits(&format!("{file} Cc1ccccc1")), [2]);
        assert_eq!(sandbox.hits(&format!("{file} CC(C)(C)OC(=O)Nc1ccccc1")), [4]);
    }
}

#[test]
fn a_symbol_that_is_also_a_group_gets_a_warning() {
    let sandbox = sandbox();
    assert_eq!(sandbox.hits("in/labels-like-elements.sdf NS(=O)=O"), [2]);
    let output = sandbox.command("info in/labels-like-elements.sdf --problems").output().unwrap();
    let problems = String::from_utf8_lossy(&output.stdout);
    assert!(problems.contains("Ts is taken as tosyl, not tennessine"), "{problems}");
}
