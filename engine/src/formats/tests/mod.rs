//! Tests of the readers as a whole: bytes in, records out.

mod archives;
mod cdxml;
mod columns;
mod cxsmiles;
mod foreign;
mod graphs;
mod inchi;
mod molfile_labels;
mod molfile_stereo;
mod molfiles;
mod mutation;
mod round_trip;
mod streams;
mod tables;
mod workbooks;

use std::path::{Path, PathBuf};

use super::{Entry, Input, ReadError, ReadOptions, Schema, read};
use crate::chem::{molecule_drawing, write_smiles};
use crate::support::Progress;

/// Everything that came of reading one input.
struct Loaded {
    entries: Vec<Entry>,
    schema: Schema,
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/files").join(name)
}

fn bytes(name: &str, content: impl AsRef<[u8]>) -> Input {
    Input::Bytes { name: name.to_owned(), bytes: content.as_ref().to_vec().into() }
}

fn load_with(input: &Input, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let (mut entries, mut schema) = (Vec::new(), Schema::default());
    read(input, options, &mut schema, &Progress::default(), &mut |batch| {
        entries.extend(batch);
        Ok(())
    })?;
    Ok(Loaded { entries, schema })
}

fn load(input: &Input) -> Result<Loaded, ReadError> {
    load_with(input, &ReadOptions::default())
}

impl Loaded {
    /// For each record `SMILES name title=value ...`, or `!` and the line if it is skipped.
    fn summary(&self) -> Vec<String> {
        let lines = self.entries.iter().map(|entry| match entry {
            Err(problem) => format!("!{}", problem.line),
            Ok(record) => {
                let smiles = write_smiles(&molecule_drawing(&record.graph.view().to_graph()));
                let fields = record.fields.iter().map(|(column, value)| {
                    format!(" {}={value}", self.schema.columns[*column as usize])
                });
                format!("{smiles} {}{}", record.name, fields.collect::<String>())
                    .trim_end()
                    .to_owned()
            }
        });
        lines.collect()
    }

    fn notices(&self) -> Vec<&str> {
        self.schema.notices.iter().map(|notice| notice.text.as_str()).collect()
    }

    /// What was said of whole files that may cost a hit.
    fn warnings(&self) -> Vec<&str> {
        let warnings = self.schema.notices.iter().filter(|notice| notice.is_warning);
        warnings.map(|notice| notice.text.as_str()).collect()
    }

    /// The causes of the skipped records and the warnings.
    fn causes(&self) -> Vec<&str> {
        let problems = self
            .entries
            .iter()
            .filter_map(|entry| entry.as_ref().map_or_else(Some, |it| it.warning.as_ref()));
        problems.map(|problem| problem.cause.as_str()).collect()
    }
}

#[track_caller]
fn check(content: impl AsRef<[u8]>, expected: &[&str]) {
    assert_eq!(load(&bytes("file", content)).unwrap().summary(), expected);
}

#[track_caller]
fn check_refused(input: &Input, expected: &str) {
    let message = load(input).err().expect("a refusal").to_string();
    assert!(message.contains(expected), "{message}");
}
