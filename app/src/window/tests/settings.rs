//! What an earlier version has stored.

use eframe::Storage;
use gblender_engine::{Method, Mode, Source};

use crate::window::results::{DisplayOptions, ListView};
use crate::window::settings::Settings;
use crate::window::testing::MemoryStorage;

/// As the first release writes them.
const RELEASED: &str = concat!(
    r#"{"version":1,"#,
    r#""recent":[{"names":["sample:drugs"],"read":{"smiles_column":null,"name_column":null}}],"#,
    r#""query":{"Drawing":{"atoms":["#,
    r#"{"symbol":{"Element":6},"position":[-0.72721356,1.1875],"charge":0,"isotope":0,"#,
    r#""hydrogens":null,"aromatic":false,"no_further_substituents":false,"topology":"Either"},"#,
    r#"{"symbol":{"Element":7},"position":[0.13881183,1.6875],"charge":0,"isotope":0,"#,
    r#""hydrogens":null,"aromatic":false,"no_further_substituents":false,"topology":"Either"}],"#,
    r#""bonds":[{"from":0,"to":1,"kind":"Single","wedge":"None","topology":"Either"}],"#,
    r#""written_stereo":null}},"#,
    r#""mode":{"Near":{"missing":2}},"method":"Scan","stereo":true,"live":true,"#,
    r#""look":{"view":"Table","aligned":false},"type_paths":true}"#,
);

fn load(text: &str) -> Settings {
    let mut storage = MemoryStorage::default();
    storage.set_string("gblender", text.to_owned());
    Settings::load(Some(&storage))
}

#[test]
fn the_settings_of_the_release_load_and_are_stored_whole() {
    let settings = load(RELEASED);
    let search = &settings.search;
    assert_eq!((search.mode, search.method), (Mode::Near { missing: 2 }, Method::Scan));
    assert!(search.stereo && settings.live && settings.type_paths);
    assert_eq!(
        settings.display,
        DisplayOptions { view: ListView::Table, aligned: false, exports_properties: false }
    );
    assert_eq!(settings.recent[0].source(), Some(Source::Sample("drugs".to_owned())));

    let mut storage = MemoryStorage::default();
    settings.store(&mut storage);
    let mut stored = storage.get_string("gblender").unwrap();
    let of_atoms = r#","aromaticity":null,"or_hydrogen":false,"stereo_group":null"#;
    for added in [of_atoms, r#","tautomers":false"#, r#","exports_properties":false"#] {
        stored = stored.replace(added, "");
    }
    assert_eq!(stored, RELEASED);
}

#[test]
fn a_missing_key_has_its_default_and_an_unknown_one_is_ignored() {
    let settings = load(r#"{"mode":"Exact","unheard_of":[1]}"#);
    let search = &settings.search;
    assert_eq!((search.mode, search.method), (Mode::Exact, Method::default()));
    assert!(!search.stereo && settings.display.aligned);
}
