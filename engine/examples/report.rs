//! Finds the beta-lactams of a collection, and writes the lightest ten as CSV and the first as SVG.
//!
//! `cargo run --release -p gblender-engine --example report -- compounds.sdf lightest.svg`

use std::error::Error;

use gblender_engine::{
    Collection, Column, ExportFormat, Filter, ListOptions, Progress, Query, SearchOptions, Sort,
};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let collection = Collection::open(arguments.next().as_deref().unwrap_or("sample:drugs"))?;
    let unwatched = Progress::default();

    let hits = collection.search(&Query::smiles("O=C1CCN1")?, &SearchOptions::default())?;
    eprintln!("{} hits, {} undecided", hits.count(), hits.undecided().count());

    let mut options = ListOptions::default();
    options.filters.push(Filter::range(Column::Weight, 250.0..=500.0));
    options.sort = Some(Sort::ascending(Column::Weight));
    let list = hits.list(&options, &unwatched)?;
    collection.export(list.page(0..10), ExportFormat::Csv, std::io::stdout(), &unwatched)?;

    if let (Some(path), Some(lightest)) = (arguments.next(), list.records().next()) {
        std::fs::write(path, hits.svg(lightest)?)?;
    }
    Ok(())
}
