//! The queries that an empty canvas offers.

use gblender_engine::internal::chem::kekulized;
use gblender_engine::internal::depict::{Picture, lay_out};
use gblender_engine::internal::formats::parse_query;
use gblender_engine::internal::search::Query;
use gblender_engine::internal::store::{SAMPLES, sample};
use gblender_engine::{Collection, Kind, Source};

/// A query to try with one click.
pub struct Example {
    pub caption: &'static str,
    pub query: Query,
    pub picture: Picture,
}

/// A sample's own examples. Other molecules get those of the first sample, but no example would
/// fit the labels of other graphs.
pub fn examples(collection: &Collection) -> Vec<Example> {
    let texts = match collection.source() {
        Some(Source::Sample(name)) if let Ok(sample) = sample(name) => &sample.examples[..],
        _ if collection.kind() == Kind::Molecules => &SAMPLES[0].examples,
        _ => &[],
    };
    let example = |&(caption, text)| {
        let drawing = lay_out(&kekulized(&parse_query(text).query.ok()?));
        Some(Example { caption, picture: Picture::new(&drawing), query: Query::Drawing(drawing) })
    };
    texts.iter().filter_map(example).collect()
}
