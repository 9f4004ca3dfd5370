//! The command line: one file for each command, and a few for what they share.
//!
//! A command is a struct of its arguments with a `run` method, and a line in [`Command`]. It
//! flattens in the groups of `flags` and `queries` that it needs, and prints through `report`.

mod add;
mod advice;
mod answer_flags;
mod answer_line;
mod answers;
mod check;
mod compare;
mod error;
mod find;
mod flags;
mod fragments;
mod generate;
mod given_query;
mod index;
mod info;
mod listing;
mod manual;
mod output;
mod plot;
mod queries;
mod reading;
mod remove;
mod replay;
mod report;
mod rgroups;
mod search;
mod search_args;
mod status;
mod suggest;
mod terminal;
mod window;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use error::CliError;
use output::Output;
use status::Status;

const EXAMPLES: &str = "\
SOURCE is a database, a data file, or one of sample:drugs, sample:nci, sample:series and sample:toy.
With no command, the window opens.

Examples:
  gblender search sample:drugs 'O=C1CCN1'
  gblender index compounds.sdf --out compounds.gbdb
  gblender search compounds.gbdb --smarts '[NX3;H2]c' --format csv > anilines.csv

Exit status: 0 on success or a hit, 1 when a search has no hit, 2 on an error.";

/// Draw part of a molecule and get every compound that contains it.
#[derive(Parser)]
#[command(name = "gblender", version, after_help = EXAMPLES)]
#[command(override_usage = "gblender [SOURCE] [OPTIONS]\n       gblender <COMMAND> [OPTIONS]")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Use this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    window: window::WindowCommand,
}

#[derive(Subcommand)]
enum Command {
    /// Print the records that match a query
    Search(search::SearchCommand),
    /// Print what hangs on each position of the query, in each hit
    Rgroups(rgroups::RgroupsCommand),
    /// Write a histogram or a scatter plot of the hits as SVG
    Plot(plot::PlotCommand),
    /// Print the records that go by a name or an id
    Find(find::FindCommand),
    /// Draw a query step by step as the window would, press Run, and time the wait
    Replay(replay::ReplayCommand),
    /// Draw a query for every search method in turn, and print their figures side by side
    Compare(compare::CompareCommand),
    /// List the bonds that can be added to a query and still leave hits
    Suggest(suggest::SuggestCommand),
    /// Build a database from data files
    Index(index::IndexCommand),
    /// Add the records of data files to a database
    Add(add::AddCommand),
    /// Remove records from a database
    Remove(remove::RemoveCommand),
    /// Verify every checksum of a database
    Check(check::CheckCommand),
    /// Print counts, index parameters and sizes
    Info(info::InfoCommand),
    /// List the frequent and the discriminative infrequent fragments
    Fragments(fragments::FragmentsCommand),
    /// Write seeded random graphs, or drug-like molecules
    Generate(generate::GenerateCommand),
    /// Print a completion script for a shell
    Completions(manual::CompletionsCommand),
    /// Write the man pages to a folder
    Man(manual::ManCommand),
}

/// Runs the command that the arguments of this process name.
pub fn run() -> ExitCode {
    refuse_mistyped_command();
    let mut out = Output::standard();
    let outcome = dispatch(Arguments::parse(), &mut out);
    // What was answered before an error is still printed.
    let flushed = out.flush();
    let status = match outcome.and_then(|status| Ok(flushed.map(|()| status)?)) {
        Ok(status) => status,
        Err(error) if error.is_closed_pipe() => Status::Success,
        Err(error) => {
            terminal::error(&error);
            Status::Failure
        }
    };
    ExitCode::from(status as u8)
}

/// A bare word that names no file is taken for a command, so that clap suggests the right one.
fn refuse_mistyped_command() {
    if let Some(Ok(word)) = std::env::args_os().nth(1).map(OsString::into_string)
        && word.chars().all(|letter| letter.is_ascii_lowercase())
        && word != "help"
        && !Command::has_subcommand(&word)
        && !Path::new(&word).exists()
    {
        let commands = Command::augment_subcommands(clap::Command::new("gblender"));
        commands.get_matches_from(["gblender", &word]);
    }
}

fn dispatch(arguments: Arguments, out: &mut Output) -> Result<Status, CliError> {
    if let Some(threads) = arguments.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
    }
    let Some(command) = arguments.command else { return arguments.window.run() };
    if arguments.window != window::WindowCommand::default() {
        return Err(CliError::Usage("the command must come before its arguments".into()));
    }
    match command {
        Command::Search(command) => command.run(out),
        Command::Rgroups(command) => command.run(out),
        Command::Plot(command) => command.run(out),
        Command::Find(command) => command.run(out),
        Command::Replay(command) => command.run(out),
        Command::Compare(command) => command.run(out),
        Command::Suggest(command) => command.run(out),
        Command::Index(command) => command.run(out),
        Command::Add(command) => command.run(out),
        Command::Remove(command) => command.run(out),
        Command::Check(command) => command.run(out),
        Command::Info(command) => command.run(out),
        Command::Fragments(command) => command.run(out),
        Command::Generate(command) => command.run(),
        Command::Completions(command) => command.run(Arguments::command(), out),
        Command::Man(command) => command.run(Arguments::command()),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn no_two_flags_clash() {
        super::Arguments::command().debug_assert();
    }
}
