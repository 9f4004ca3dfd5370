//! `gblender generate`: writes seeded synthetic graphs or molecules.

use std::fs::File;
use std::path::PathBuf;

use clap::Args;
use gblender_engine::internal::formats::Synthetic;
use gblender_engine::write_random_molecules;

use super::{CliError, Status, terminal};

/// A name that ends so would promise what the file does not hold.
const OTHER_FORMATS: [&str; 10] =
    ["sdf", "sd", "mol", "csv", "xlsx", "gz", "bz2", "xz", "zst", "zip"];

#[derive(Args)]
pub struct GenerateCommand {
    /// The file to write, as SMILES or in gSpan's text format. It must not exist yet
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Make drug-like molecules, by joining parts of approved drugs
    #[arg(long, conflicts_with_all = ["edges", "density", "labels", "edge_labels"])]
    molecules: bool,
    /// How many graphs or molecules
    #[arg(long, value_name = "N", default_value_t = Synthetic::default().count)]
    count: u32,
    /// Their mean number of edges
    #[arg(long, value_name = "N", default_value_t = Synthetic::default().edges)]
    edges: usize,
    /// The share of the pairs of nodes that are joined
    #[arg(long, value_name = "SHARE", default_value_t = Synthetic::default().density)]
    density: f64,
    /// How many different node labels there are
    #[arg(long, value_name = "N", default_value_t = Synthetic::default().labels)]
    labels: u16,
    /// How many different edge labels there are
    #[arg(long, value_name = "N", default_value_t = Synthetic::default().edge_labels)]
    edge_labels: u16,
    /// The same seed and settings give the same file
    #[arg(long, default_value_t = Synthetic::default().seed)]
    seed: u64,
}

impl GenerateCommand {
    pub fn run(self) -> Result<Status, CliError> {
        let Self { out, molecules, count, edges, density, labels, edge_labels, seed } = self;
        let settings = Synthetic { count, edges, density, labels, edge_labels, seed };
        settings.validate().map_err(CliError::Usage)?;
        if out
            .extension()
            .is_some_and(|it| OTHER_FORMATS.iter().any(|other| it.eq_ignore_ascii_case(other)))
        {
            let (what, name) = if molecules { ("SMILES", ".smi") } else { ("gSpan text", ".txt") };
            return Err(CliError::Usage(format!(
                "generate writes plain {what}; end the name in {name}"
            )));
        }
        let failed = |error| CliError::Usage(format!("cannot write {}: {error}", out.display()));
        // A slip of the hand must not replace someone's data with random graphs.
        let file = File::create_new(&out).map_err(failed)?;
        let written = terminal::with_progress(|progress| match molecules {
            true => write_random_molecules(count, seed, file, progress),
            false => settings.write(file, progress),
        });
        if let Err(error) = written {
            std::fs::remove_file(&out).ok();
            return Err(failed(error));
        }
        Ok(Status::Success)
    }
}
