//! Builds eIndex (section 4.1): frequent and discriminative features, each with the records and the
//! other features that contain it, commonest first.

use std::cmp::Reverse;

use roaring::RoaringBitmap;
use serde::{Deserialize, Serialize};

use crate::index::IndexError;
use crate::methods::own_index::{MinedFragment, TableRange, TableWriter, mined_fragments};
use crate::store::Collection;
use crate::support::Progress;

/// A fragment is discriminative if the features in it leave at least this many times its records.
const DISCRIMINATIVE_RATIO: u64 = 2;
/// Fragments of up to this many edges need not be frequent, so that rare labels exclude too.
const INFREQUENT_EDGES: usize = 3;

#[derive(Serialize, Deserialize)]
pub(super) struct StoredFeature {
    pub fragment: u32,
    pub records: TableRange,
    /// The places of the features that contain it.
    pub superfeatures: Vec<u32>,
}

/// What the features that lie in a fragment add up to.
#[derive(Clone)]
struct Covered {
    /// Their places among the fragments.
    features: RoaringBitmap,
    /// The records that have them all. `None` if there are no features.
    records: Option<RoaringBitmap>,
}

pub(super) fn build(
    collection: &Collection,
    progress: &Progress,
    out: &mut TableWriter,
) -> Result<Vec<StoredFeature>, IndexError> {
    let fragments = mined_fragments(collection.index(), INFREQUENT_EDGES, progress)?;
    progress.begin("Choosing discriminative features", fragments.len() as u64);
    // A record's wildcard lies on any atom of the query, so a fragment with one proves nothing.
    let wildcard = collection.kind().wildcard();
    let is_literal =
        |it: &MinedFragment| it.graph.nodes.iter().all(|node| Some(node.label) != wildcard);
    let (mut chosen, mut covered) = (Vec::new(), Vec::<Covered>::new());
    for (place, fragment) in (0..).zip(&fragments) {
        let parents = fragment.parents.iter().map(|&parent| &covered[parent]);
        let mut below = Covered {
            features: parents.clone().fold(RoaringBitmap::new(), |all, it| all | &it.features),
            records: parents.filter_map(|it| it.records.clone()).reduce(|all, it| all & it),
        };
        let least = DISCRIMINATIVE_RATIO * u64::from(fragment.support);
        if is_literal(fragment) && below.records.as_ref().is_none_or(|it| it.len() >= least) {
            let records = below.records.insert(collection.index().records(fragment.id)?);
            chosen.push((place, out.set(records)?));
            below.features.insert(place);
        }
        covered.push(below);
        progress.advance(1)?;
    }

    chosen.sort_by_key(|&(place, _)| Reverse(fragments[place as usize].support));
    let mut superfeatures = vec![Vec::new(); fragments.len()];
    for (feature, &(place, _)) in (0..).zip(&chosen) {
        for inner in covered[place as usize].features.iter().filter(|&inner| inner != place) {
            superfeatures[inner as usize].push(feature);
        }
    }
    let stored = chosen.into_iter().map(|(place, records)| StoredFeature {
        fragment: fragments[place as usize].id.0,
        records,
        superfeatures: std::mem::take(&mut superfeatures[place as usize]),
    });
    Ok(stored.collect())
}
