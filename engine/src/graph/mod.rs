//! Labelled graphs: as plain lists, packed flat or as bits for matching, and stored in millions.

mod bit_graph;
mod canonical;
mod code;
mod compact;
mod flat;
mod kinds;
mod label_graph;
mod labels;
mod node_bits;
mod plain;
mod record_graph;
mod record_set;
mod table;
mod table_writer;
mod topology;
mod word;

pub use bit_graph::BitGraph;
pub use code::{Code, CodeEdge, MAX_CODE_EDGES};
pub use compact::{CompactGraph, Detail, SHORT_LABELS, StoredGraph};
pub use flat::{FlatGraph, Link, PackedGraph};
pub use label_graph::{Arc, LabelGraph, edge_bit};
pub use labels::{Kind, Labels, Vocabulary};
pub use node_bits::NodeBits;
pub use plain::{
    Edge, Graph, Label, MAX_EDGES, MAX_NODES, Node, NodeId, Stereo, StereoGroup, TooLarge, bond,
    is_odd,
};
pub use record_graph::{LazyFlatGraph, RecordGraph};
pub use record_set::RecordSet;
pub use table::{GraphTable, Graphs, RecordId};
pub use table_writer::GraphWriter;
pub use topology::{Adjacency, components, cycle_edges};
pub(crate) use word::{Environment, Field};
