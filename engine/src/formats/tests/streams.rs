//! What lies under every format: encodings, line ends, gzip, limits, order and cancelling.

use std::io::Write;

use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use flate2::{Compression, write::GzEncoder};

use super::{bytes, check, check_refused, load};
use crate::formats::text::MAX_RECORD;
use crate::formats::{Input, ReadOptions, Schema, read};
use crate::graph::MAX_NODES;
use crate::support::Progress;

pub(super) fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn names_survive_their_encoding() {
    let names = [
        (WINDOWS_1252, "grün, 5 µM bei 20 °C"),
        (WINDOWS_1250, "kyselina šťavelová, žlutý prášek, čistý a suchý"),
        (WINDOWS_1251, "этиловый спирт"),
        (GBK, "无水乙醇溶液"),
        (SHIFT_JIS, "エタノールの表"),
        (EUC_KR, "에탄올 수용액"),
    ];
    for (encoding, name) in names {
        let line = format!("CCO {name}");
        check(encoding.encode(&line).0, &[&line]);
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}CCO {name}\r\n{}", "#\r\n".repeat(20));
            check(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), &[&line]);
            check(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), &[&line]);
        }
    }
}

#[test]
fn joined_files_may_mix_encodings_and_marks() {
    check(
        b"\xef\xbb\xbfCCO gr\xc3\xbcn\n\xef\xbb\xbfCCN gr\xfcn\0\0\0\n\x1a",
        &["CCO grün", "CCN grün"],
    );
    check(["CCO äöü ".as_bytes(), b"\xe9"].concat(), &["CCO äöü é"]);
}

#[test]
fn lines_are_counted_alike_with_every_ending_and_across_blocks() {
    for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
        // Five shifts put a block's end at every place in a line.
        for shift in 0..5 {
            let filler = format!("##{ending}").repeat(30_000);
            check(
                format!("{}CCO{ending}{filler}{ending}C(", " ".repeat(shift)),
                &["CCO", "!30003"],
            );
        }
    }
}

#[test]
fn gzip_is_found_by_content_and_may_be_joined_or_doubled() {
    check([gzip("CCO a\n"), gzip("CCN b\n")].concat(), &["CCO a", "CCN b"]);
    check(gzip(gzip("CCO a\n")), &["CCO a"]);
    let whole = gzip("CCO a\n".repeat(1000));
    check_refused(&bytes("cut.gz", &whole[..whole.len() - 9]), "cut short");
}

#[test]
fn what_cannot_be_read_is_named() {
    check_refused(
        &Input::Path("no/such/file".into()),
        "cannot read no/such/file: there is no such file",
    );
    check_refused(&bytes("f", b"\x07\x04\x03\x02\x01"), "neither text nor a workbook");
}

#[test]
fn a_record_past_a_limit_is_skipped_alone() {
    let lines = [
        "C".repeat(MAX_NODES),
        "C".repeat(MAX_NODES + 1),
        "C".repeat(MAX_RECORD + 99_999),
        "CCO".to_owned(),
    ];
    let loaded = load(&bytes("f", lines.join("\n"))).unwrap();
    assert_eq!(
        loaded.entries.iter().map(Result::is_ok).collect::<Vec<_>>(),
        [true, false, false, true]
    );
    assert!(loaded.causes()[0].contains("4096 atoms") && loaded.causes()[1].contains("16 MiB"));
}

#[test]
fn many_batches_arrive_whole_and_in_order() {
    let text: String = (0..30_000).map(|number| format!("CCO n{number}\n")).collect();
    let names =
        load(&bytes("f", text)).unwrap().entries.into_iter().map(|entry| entry.unwrap().name);
    assert!(names.eq((0..30_000).map(|number| format!("n{number}"))));
}

#[test]
fn cancelling_ends_the_reading() {
    let (input, progress, mut batches) = (bytes("f", "C\n".repeat(50_000)), Progress::default(), 0);
    let outcome =
        read(&input, &ReadOptions::default(), &mut Schema::default(), &progress, &mut |_| {
            progress.cancel();
            batches += 1;
            Ok(())
        });
    assert_eq!((outcome.unwrap_err().cause.as_str(), batches), ("cancelled", 1));
}

#[test]
fn files_share_columns_but_not_kinds() {
    let mut schema = Schema::default();
    let mut add = |text: &str| {
        read(
            &bytes("f", text),
            &ReadOptions::default(),
            &mut schema,
            &Progress::default(),
            &mut |_| Ok(()),
        )
    };
    add("smiles,a,b\nCCO,1,2\n").unwrap();
    add("c,b,smiles\n1,2,CCO\n").unwrap();
    assert!(add("t # 0\nv 0 A\n").unwrap_err().cause.contains("cannot join molecules"));
    assert_eq!(schema.columns, ["a", "b", "c"]);
}
