//! Which module implements each method.

use super::blend::Blend;
use super::cross_filter::CrossFilter;
use super::eindex::Eindex;
use super::fg_star::FgStar;
use super::gblender::Gblender;
use super::own_index::OnFirstUse;
use super::path_index::PathIndex;
use super::scan::Scan;
use super::similar::Fingerprints;
use super::{Direction, Method, Strategy};
use crate::store::Collection;

/// Starts a method on a collection. It has yet to be prepared.
pub fn strategy(
    method: Method,
    direction: Direction,
    collection: &Collection,
) -> Box<dyn Strategy> {
    let collection = collection.clone();
    match method {
        Method::Blend if direction == Direction::Similar => Box::new(Fingerprints::new(collection)),
        Method::Blend => Box::new(Blend::new(collection)),
        Method::Scan => Box::new(Scan(collection)),
        Method::Gblender => Box::new(OnFirstUse::new(collection, Gblender::open)),
        Method::FgStar => Box::new(OnFirstUse::new(collection, FgStar::open)),
        Method::CrossFilter => Box::new(OnFirstUse::new(collection, CrossFilter::open)),
        Method::PathIndex => Box::new(OnFirstUse::new(collection, PathIndex::open)),
        Method::Eindex => Box::new(OnFirstUse::new(collection, Eindex::open)),
    }
}
