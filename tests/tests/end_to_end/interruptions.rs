//! A kill, a full disk or a second writer leaves the old database or the new one.

use std::io::Write;
use std::process::{Child, Stdio};

use crate::sandbox::{FEW, PROGRAM, Run, Sandbox, copy_folder, molecules};

/// Replacing a database, adding a segment, adding one that is merged with the last, and adding so
/// many records that the index is rebuilt.
const CHANGES: [&str; 4] =
    ["index many.smi --out db", "add db one.smi", "add db few.smi", "add db many.smi"];

/// A database `db` that can be put back as it was, and what it holds before and after a change.
struct Trial {
    sandbox: Sandbox,
    change: &'static str,
    before: String,
    after: String,
    files_after: usize,
}

impl Trial {
    fn new(change: &'static str) -> Self {
        let sandbox = Sandbox::with_database(&molecules(100, 1));
        sandbox.write("few.smi", molecules(40, 2));
        sandbox.write("one.smi", molecules(1, 4));
        sandbox.run("add db few.smi").ends_with(0);
        sandbox.write("many.smi", molecules(300, 3));
        copy_folder(&sandbox.path("db"), &sandbox.path("original"));
        let before = content(&sandbox);
        sandbox.run(change).ends_with(0);
        Self {
            after: content(&sandbox),
            files_after: sandbox.list("db").len(),
            before,
            change,
            sandbox,
        }
    }

    fn reset(&self) {
        copy_folder(&self.sandbox.path("original"), &self.sandbox.path("db"));
    }

    /// Whether the database is the old one. If so, the change must still succeed and tidy up.
    fn is_old(&self) -> bool {
        let is_old = content(&self.sandbox) == self.before;
        if is_old {
            self.sandbox.run(self.change).ends_with(0);
            assert_eq!(self.sandbox.list("db").len(), self.files_after, "{}", self.change);
        }
        assert_eq!(content(&self.sandbox), self.after, "{}", self.change);
        is_old
    }
}

fn content(sandbox: &Sandbox) -> String {
    sandbox.run("check db").ends_with(0);
    sandbox.run("search db C --format csv").ends_with(0).out
}

/// Waits until `has_happened`, and tells whether the process was still running then.
fn outlives(process: &mut Child, mut has_happened: impl FnMut() -> bool) -> bool {
    while process.try_wait().unwrap().is_none() {
        if has_happened() {
            return true;
        }
        std::thread::yield_now();
    }
    false
}

/// Runs the program so that no file can grow beyond `blocks` of 512 bytes. A write past that fails
/// as on a full disk or, if it `kills`, ends the process in the middle of that file.
fn run_with_room(sandbox: &Sandbox, line: &str, blocks: usize, kills: bool) -> Run {
    let signal = if kills { "-" } else { "''" };
    let script = format!("trap {signal} XFSZ; ulimit -c 0; ulimit -f {blocks}; exec \"$0\" {line}");
    sandbox.prepare("sh").args(["-c", &script, PROGRAM]).output().unwrap().into()
}

#[test]
fn a_kill_as_each_file_appears_leaves_the_old_or_the_new() {
    for trial in CHANGES.map(Trial::new) {
        let (sandbox, mut old_ones) = (&trial.sandbox, 0);
        let last_number = |folder| {
            let names = sandbox.list(folder);
            names.iter().filter_map(|name| name.split('.').next()?.parse::<u32>().ok()).max()
        };
        let (first, last) = (last_number("original").unwrap() + 1, last_number("db").unwrap());
        // The new manifest is written under the number after the last.
        for number in first..=last + 1 {
            trial.reset();
            let mut writer = sandbox.command(trial.change).stdout(Stdio::null()).spawn().unwrap();
            outlives(&mut writer, || last_number("db") >= Some(number));
            writer.kill().unwrap();
            writer.wait().unwrap();
            old_ones += usize::from(trial.is_old());
        }
        assert!(old_ones > 0, "no kill came in time for {}", trial.change);
    }
}

#[test]
fn a_full_disk_or_a_kill_within_a_file_leaves_the_old_database() {
    for trial in CHANGES.map(Trial::new) {
        for blocks in (0..).map(|power| (1 << (2 * power)) / 4) {
            trial.reset();
            let full = run_with_room(&trial.sandbox, trial.change, blocks, false);
            if full.status == Some(0) {
                assert!(blocks > 0 && !trial.is_old());
                break;
            }
            full.fails_saying(&["cannot write to db"]);
            assert_eq!(trial.sandbox.list("db"), trial.sandbox.list("original"));
            assert_eq!(run_with_room(&trial.sandbox, trial.change, blocks, true).status, None);
            assert!(trial.is_old());
        }
    }
}

#[test]
fn a_build_that_is_killed_goes_on_from_the_segments_that_are_done() {
    const BUILD: &str = "index first.smi --out parts --segment-records 64 --threads 1";
    let sandbox = Sandbox::with_database(&molecules(3000, 1));
    let indexed = || {
        let names =
            sandbox.path("parts").exists().then(|| sandbox.list("parts")).into_iter().flatten();
        Vec::from_iter(names.filter(|name| name.ends_with(".postings")))
    };
    let mut writer = sandbox.command(BUILD).stdout(Stdio::null()).spawn().unwrap();
    assert!(outlives(&mut writer, || indexed().len() > 3));
    writer.kill().unwrap();
    writer.wait().unwrap();
    let first = sandbox.path("parts").join(&indexed()[0]);
    let written = || std::fs::metadata(&first).unwrap().modified().unwrap();
    let before = written();
    sandbox.run("search parts CO").fails_saying(&["was stopped"]);

    sandbox.run(BUILD).ends_with(0);
    assert_eq!((written(), indexed().len()), (before, 47));
    sandbox.run("check parts").ends_with(0);
    assert_eq!(sandbox.hits("parts CCN"), sandbox.hits("db CCN"));
}

#[test]
fn a_manifest_that_does_not_fit_removes_nothing() {
    let sandbox = Sandbox::with_database(FEW);
    // One block holds the set of live records, but not the manifest.
    run_with_room(&sandbox, "remove db 1", 1, false).fails_saying(&["cannot write to db"]);
    assert_eq!(run_with_room(&sandbox, "remove db 1", 1, true).status, None);
    assert!(sandbox.list("db").iter().any(|name| name.ends_with(".part")));
    assert_eq!(sandbox.hits("db CO"), [1, 4, 5]);
}

#[test]
fn a_first_build_that_stops_is_never_taken_for_a_database() {
    let sandbox = Sandbox::new();
    sandbox.write("few.smi", FEW);
    run_with_room(&sandbox, "index few.smi --out db", 1, false)
        .fails_saying(&["cannot write to db"]);
    assert!(!sandbox.path("db").exists());
    assert_eq!(run_with_room(&sandbox, "index few.smi --out db", 1, true).status, None);
    sandbox.run("search db CO").fails_saying(&["gblender.manifest", "was stopped"]);
    sandbox.run("index few.smi --out db").ends_with(0);
    assert_eq!(sandbox.hits("db CO"), [1, 4, 5]);
}

#[test]
fn a_data_file_is_searched_even_if_the_cache_has_no_room() {
    let sandbox = Sandbox::new();
    sandbox.write("data.smi", molecules(400, 1) + "CS last\n");
    assert_eq!(
        run_with_room(&sandbox, "search data.smi S --count", 1, false).ends_with(0).out,
        "1\n"
    );
}

#[test]
fn a_second_writer_is_refused_while_readers_go_on() {
    let sandbox = Sandbox::with_database(FEW);
    let files = sandbox.list("db");
    // It holds the database for as long as its input stays open.
    let mut first = sandbox.command("add db /dev/stdin");
    let mut first = first.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    assert!(outlives(&mut first, || sandbox.list("db") != files));

    for second in ["add db first.smi", "remove db 1", "index first.smi --out db"] {
        sandbox.run(second).fails_saying(&["db is being changed by another program"]);
    }
    sandbox.run("check db").ends_with(0);
    assert_eq!(sandbox.hits("db CO"), [1, 4, 5]);

    first.stdin.take().unwrap().write_all(b"CO methanol\n").unwrap();
    assert!(first.wait().unwrap().success());
    assert_eq!(sandbox.hits("db CO"), [1, 4, 5, 6]);
}
