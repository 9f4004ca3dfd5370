//! Finds the records of an older database that today's readers would read differently.

use rayon::prelude::*;
use roaring::RoaringBitmap;
use rustc_hash::FxHashMap;

use super::manifest::Records;
use super::record_reader::RecordReader;
use super::{FORMAT_VERSION, StoreError};
use crate::chem::element::is_metal;
use crate::formats::export::is_molfile;
use crate::formats::reread;
use crate::graph::{FlatGraph, Kind, RecordId};
use crate::support::Progress;

/// How many records one core reads in a row, so that they share their blocks of text.
const RUN: usize = 512;

/// What the stored text of a database shows.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Review {
    /// The places whose text now gives another graph or another warning.
    pub outdated: RoaringBitmap,
    /// How many records may have lost something, and have too little of their text left to tell.
    pub unconfirmed: u64,
}

impl Review {
    /// Reviews the records in `places`, all of which are live.
    pub fn among(
        collection: &RecordReader,
        places: &RoaringBitmap,
        progress: &Progress,
    ) -> Result<Self, StoreError> {
        let Records { version, kind, unconfirmed, .. } = collection.records;
        if version == FORMAT_VERSION || kind != Kind::Molecules {
            return Ok(Self { unconfirmed, ..Self::default() });
        }
        let problems = collection.problems()?.into_iter();
        let warnings: FxHashMap<_, _> = problems.map(|it| (it.record, it.problem.cause)).collect();
        let include = |mut review: Self, id: RecordId| {
            progress.advance(1)?;
            let text = collection.text(id)?;
            match reread(&text.source, &text.name) {
                Some(record) => {
                    let warning = record.warning.map(|warning| warning.cause);
                    if !record.graph.is_same_graph(&collection.graphs.get(id))
                        || warning.as_ref() != warnings.get(&id.number())
                        || record.source != text.source
                    {
                        review.outdated.insert(id.0);
                    }
                }
                None => {
                    let graph = collection.graphs.get(id);
                    review.unconfirmed +=
                        u64::from(may_have_lost_something(&text.source, &graph.view()));
                }
            }
            Ok::<_, StoreError>(review)
        };
        progress.begin("Reviewing the records of an older format", places.len());
        let slots = (0..collection.graphs.slots()).into_par_iter().with_min_len(RUN);
        let live = slots.filter(|&place| places.contains(place)).map(RecordId);
        let review =
            live.try_fold(Self::default, include).try_reduce(Self::default, |one, other| {
                let unconfirmed = one.unconfirmed + other.unconfirmed;
                Ok(Self { outdated: one.outdated | other.outdated, unconfirmed })
            })?;
        collection.graphs.check_integrity()?;
        Ok(review)
    }
}

/// Whether a record that cannot be read again has anything for a dropped CXSMILES block to act on:
/// a stereocentre to group, a wildcard to label, or a metal to coordinate. Of a molfile that was
/// not kept, nothing is known.
fn may_have_lost_something(source: &str, graph: &FlatGraph) -> bool {
    let is_bound_metal =
        |node| graph.degree(node) > 0 && u8::try_from(graph.label(node)).is_ok_and(is_metal);
    source.is_empty()
        || (!is_molfile(source)
            && (source.contains(['@', '*']) || graph.node_ids().any(is_bound_metal)))
}
