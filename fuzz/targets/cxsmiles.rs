//! The block of a CXSMILES, as a query and as a record.
#![no_main]

use gblender_fuzz::use_file;

libfuzzer_sys::fuzz_target!(init: gblender_fuzz::use_one_thread(), |text: &str| {
    if text.contains(" |") && !text.contains(['\n', '\r']) {
        use_file(text.as_bytes(), "smi");
    }
});
