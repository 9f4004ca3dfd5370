//! The graph of a record that is being tested, unpacked only as far as the test needs.

use std::cell::OnceCell;

use super::{BitGraph, CompactGraph, Detail, FlatGraph, PackedGraph, StoredGraph};

/// One thread keeps one, and loads record after record into it.
#[derive(Debug, Default)]
pub struct RecordGraph<'a> {
    /// The first 64 nodes, and for a larger record all of them.
    pub small: BitGraph<1>,
    pub large: Option<Box<BitGraph<4>>>,
    pub flat: LazyFlatGraph<'a>,
    compact: Option<CompactGraph<'a>>,
}

#[derive(Debug, Default)]
pub struct LazyFlatGraph<'a> {
    stored: StoredGraph<'a>,
    packed: OnceCell<PackedGraph>,
}

impl<'a> RecordGraph<'a> {
    #[inline(always)]
    pub fn load(&mut self, stored: StoredGraph<'a>) {
        self.small.unload();
        self.large.iter_mut().for_each(|large| large.unload());
        self.flat = LazyFlatGraph { stored, packed: OnceCell::new() };
        self.compact = stored.compact();
    }

    #[inline(always)]
    pub fn node_count(&self) -> usize {
        self.compact.map_or_else(|| self.flat.get().node_count(), |it| it.node_count())
    }

    /// Its compact form, if a [`BitGraph`] of that decides every test of a word with this detail.
    #[inline(always)]
    pub fn if_narrow(&self, detail: Detail) -> Option<CompactGraph<'a>> {
        self.compact.filter(|it| it.is_narrow(detail))
    }
}

impl LazyFlatGraph<'_> {
    pub fn get(&self) -> FlatGraph<'_> {
        self.packed.get_or_init(|| self.stored.unpack()).view()
    }
}
