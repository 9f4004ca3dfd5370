//! One SMARTS, searched as text and drawn if it can be.
#![no_main]

use gblender_engine::Query;
use gblender_engine::internal::chem::drawing_from_smarts;
use gblender_fuzz::{use_drawing, use_query};

libfuzzer_sys::fuzz_target!(init: gblender_fuzz::use_one_thread(), |text: &str| {
    if let Ok(query) = Query::smarts(text) {
        use_query(&query, text.len());
    }
    if let Ok(Some(drawing)) = drawing_from_smarts(text) {
        use_drawing(&drawing);
    }
});
