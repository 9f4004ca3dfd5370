//! The way from a public type to the machinery inside it, and back.

use std::sync::Arc;

use roaring::RoaringBitmap;

use super::{Collection, Hits, Plot, Query, RGroups, RecordList};
use crate::analysis::plot::Chart;
use crate::analysis::rgroups::Decomposition;
use crate::analysis::{ResultSet, Rows};
use crate::graph::RecordSet;
use crate::{search, store};

/// A public type that holds one of the engine's own.
pub trait Wrapper {
    type Inner;

    fn wrap(inner: Self::Inner) -> Self;

    fn inner(&self) -> &Self::Inner;
}

macro_rules! wrappers {
    ($($public:ty => $inner:ty),* $(,)?) => {$(
        impl Wrapper for $public {
            type Inner = $inner;

            fn wrap(inner: $inner) -> Self {
                Self(inner)
            }

            fn inner(&self) -> &$inner {
                &self.0
            }
        }
    )*};
}

wrappers! {
    Collection => store::Collection,
    Hits => Arc<ResultSet>,
    Plot => Arc<Chart>,
    RGroups => Arc<Decomposition>,
    Query => Arc<search::Query>,
    RecordList => Arc<Rows>,
    RecordSet => Arc<RoaringBitmap>,
}
