//! Draws an amide atom by atom, watches the count fall, and prints the first hits.
//!
//! `cargo run --release -p gblender-engine --example amides -- compounds.sdf`

use std::time::Duration;

use gblender_engine::{Action, Collection, Error, Session, Update};

/// How long the user takes over the next gesture.
const PAUSE: Duration = Duration::from_millis(200);

fn main() -> Result<(), Error> {
    let source = std::env::args().nth(1).unwrap_or_else(|| "sample:drugs".to_owned());
    let collection = Collection::open(&source)?;
    collection.problems()?.iter().for_each(|problem| eprintln!("{problem}"));
    println!("{} records", collection.records());

    let mut session = Session::new(&collection);
    for action in [
        Action::AddNode("C"),
        Action::AddNode("O"),
        Action::AddEdge(0, 1, "="),
        Action::AddNode("N"),
        Action::AddEdge(0, 2, "-"),
    ] {
        session.send(action)?;
        while let Some(update) = session.update(PAUSE) {
            if let Update::Ready(hits) = update {
                println!("{action:?}: {} hits", hits.count());
            }
        }
    }

    for record in session.run()?.records().take(5) {
        println!("{record} {}", collection.name(record)?.escape_debug());
    }
    Ok(())
}
