//! Plain graphs in gSpan text.
#![no_main]

use gblender_fuzz::use_file;

libfuzzer_sys::fuzz_target!(init: gblender_fuzz::use_one_thread(), |bytes: &[u8]| {
    use_file(bytes, "txt");
});
