//! One SMILES, with no block.
#![no_main]

use gblender_fuzz::use_query_text;

libfuzzer_sys::fuzz_target!(init: gblender_fuzz::use_one_thread(), |text: &str| {
    if !text.contains(['|', '\n', '\r']) {
        use_query_text(text);
    }
});
