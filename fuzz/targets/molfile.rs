//! Molfiles and SD files, V2000 and V3000.
#![no_main]

use gblender_fuzz::use_file;

libfuzzer_sys::fuzz_target!(init: gblender_fuzz::use_one_thread(), |bytes: &[u8]| {
    use_file(bytes, "sdf");
});
