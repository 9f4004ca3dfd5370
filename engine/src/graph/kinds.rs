//! The dictionary of a segment: each different node once, so that a record names it by a number.

use rustc_hash::FxHashMap;

use super::flat::{pack_node, unpack_node};
use super::{FlatGraph, Node, NodeId};

/// The number of a kind of node in its dictionary.
pub(super) type KindId = u16;

/// The kinds with a number below this are stored in one byte. It announces each of the others.
pub(super) const RARE: u8 = u8::MAX;

/// The word and the node in full of each kind, the commonest kinds first.
#[derive(Debug, Clone)]
pub struct Kinds {
    /// The first words again, so that a byte finds its own without a test.
    pub(super) common: [u32; 256],
    words: Vec<u32>,
    nodes: Vec<[u16; 5]>,
}

impl Kinds {
    pub(super) fn new(words: &[u32], nodes: &[[u16; 5]]) -> Self {
        let common = std::array::from_fn(|kind| words.get(kind).copied().unwrap_or(0));
        Self { common, words: words.to_vec(), nodes: nodes.to_vec() }
    }

    #[inline]
    pub(super) fn word(&self, kind: KindId) -> u32 {
        self.words.get(usize::from(kind)).copied().unwrap_or(0)
    }

    pub(super) fn node(&self, kind: KindId) -> Node {
        self.nodes.get(usize::from(kind)).map(|it| unpack_node(it)).unwrap_or_default()
    }

    pub(super) fn len(&self) -> usize {
        self.words.len()
    }
}

/// A word, with the node in full unless the word says all of it.
type Key = (u32, Option<[u16; 5]>);

/// Numbers the kinds of a segment that is being written.
#[derive(Debug, Default)]
pub(super) struct KindNumbers {
    numbers: FxHashMap<Key, KindId>,
    pub words: Vec<u32>,
    pub nodes: Vec<[u16; 5]>,
}

impl KindNumbers {
    /// Gives the lowest numbers to the kinds that are commonest in a sample.
    pub fn ranked_in<'a>(sample: impl Iterator<Item = FlatGraph<'a>>) -> Self {
        let mut counts = FxHashMap::<Key, u32>::default();
        for graph in sample {
            graph.node_ids().for_each(|node| *counts.entry(key(&graph, node)).or_default() += 1);
        }
        let mut ranked: Vec<_> = counts.into_iter().collect();
        ranked.sort_unstable_by_key(|&(key, count)| (std::cmp::Reverse(count), key));
        let mut numbers = Self::default();
        for (key, _) in ranked.into_iter().take(RARE.into()) {
            numbers.add(key);
        }
        numbers
    }

    /// The number of a node's kind, which is added if it is new. `None` if there is none left.
    #[inline]
    pub fn number(&mut self, graph: &FlatGraph, node: NodeId) -> Option<KindId> {
        let key = key(graph, node);
        self.numbers.get(&key).copied().or_else(|| self.add(key))
    }

    fn add(&mut self, key @ (word, in_full): Key) -> Option<KindId> {
        let number = KindId::try_from(self.words.len()).ok()?;
        self.numbers.insert(key, number);
        self.words.push(word);
        self.nodes.push(in_full.unwrap_or_else(|| pack_node(&super::word::decode(word))));
        Some(number)
    }
}

#[inline]
fn key(graph: &FlatGraph, node: NodeId) -> Key {
    let word = graph.words[usize::from(node)];
    let in_full = graph.is_wide().then(|| graph.node(node));
    (word, in_full.filter(|it| *it != super::word::decode(word)).map(|it| pack_node(&it)))
}
