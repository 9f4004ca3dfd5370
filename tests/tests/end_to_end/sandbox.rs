//! A folder of one test's own, and the program run in it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_gblender-under-test");

/// Five records, of which the third cannot be read.
pub const FEW: &str = "\
CCO ethanol
Cc1ccccc1 toluene
C1CC broken
Oc1ccccc1 phenol
CC(=O)Oc1ccccc1C(=O)O aspirin
";

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With `smiles` in the file `first.smi`, and indexed as the database `db`.
    pub fn with_database(smiles: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("first.smi", smiles);
        sandbox.run("index first.smi --out db").ends_with(0);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in a folder, in order. None, if it is missing.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten().flatten();
        let mut names: Vec<_> = entries.map(|it| it.file_name().display().to_string()).collect();
        names.sort();
        names
    }

    /// Any program, set to work in this folder and away from the user's cache.
    pub fn prepare(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("GBLENDER_CACHE", self.path("cache"));
        command
    }

    /// The program, with the words of `line` as its arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.prepare(PROGRAM);
        command.args(line.split_whitespace());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.command(line).output().unwrap().into()
    }

    /// The one line of JSON that a command prints.
    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        let run = self.run(&format!("{line} --format json"));
        let [only] = run.lines().try_into().unwrap_or_else(|_| panic!("{line}: {run:?}"));
        only
    }

    /// The numbers of the hits of `search`.
    #[track_caller]
    pub fn hits(&self, arguments: &str) -> Vec<u64> {
        records(&self.json(&format!("search {arguments}")))
    }
}

/// A run of the program that has ended.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn ends_with(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:?}");
        self
    }

    /// It must have ended with status 2 and said all of these things.
    #[track_caller]
    pub fn fails_saying(self, phrases: &[&str]) -> Self {
        for phrase in phrases {
            assert!(self.err.contains(phrase), "no {phrase:?} in {self:?}");
        }
        self.ends_with(2)
    }

    /// Its output as lines of JSON.
    pub fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

#[track_caller]
pub fn records(answer: &Value) -> Vec<u64> {
    let records = answer["records"].as_array().unwrap_or_else(|| panic!("{answer}"));
    records.iter().map(|number| number.as_u64().unwrap()).collect()
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

/// The rows of a tab-separated fixture, without its comments.
pub fn table<const COLUMNS: usize>(name: &str) -> Vec<[String; COLUMNS]> {
    let text = fs::read_to_string(fixture(name)).unwrap();
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with("# "));
    let cells = |line: &str| line.split('\t').map(str::to_owned).collect::<Vec<_>>();
    let rows: Vec<_> = lines.map(|line| cells(line).try_into().unwrap()).collect();
    assert!(!rows.is_empty());
    rows
}

/// Makes `to` a copy of the folder `from`, whatever it held.
pub fn copy_folder(from: &Path, to: &Path) {
    fs::remove_dir_all(to).ok();
    fs::create_dir(to).unwrap();
    for file in fs::read_dir(from).unwrap().flatten() {
        fs::copy(file.path(), to.join(file.file_name())).unwrap();
    }
}

/// Lines of a SMILES file, which are the same for the same seed.
pub fn molecules(count: usize, seed: u64) -> String {
    const LINKS: [&str; 8] =
        ["C", "CC", "N", "O", "C(=O)", "c1ccc(cc1)", "c1ccc(nc1)", "C1CCN(CC1)"];
    const ENDS: [&str; 4] = ["C", "Cl", "O", "C#N"];
    let mut random = fastrand::Rng::with_seed(seed);
    let line = |number| {
        let links: String = (0..random.usize(1..6)).flat_map(|_| random.choice(LINKS)).collect();
        format!("{links}{} made-{seed}-{number}\n", ENDS[random.usize(..ENDS.len())])
    };
    (1..=count).map(line).collect()
}
