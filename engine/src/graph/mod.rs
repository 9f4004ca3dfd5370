//! Labelled graphs: as plain lists, packed flat for matching, and in their thousands.

mod code;
mod flat;
mod label_graph;
mod labels;
mod plain;
mod record_set;
mod table;
mod topology;
mod word;

pub use code::{Code, CodeEdge, MAX_CODE_EDGES};
pub use flat::{FlatGraph, Link, PackedGraph};
pub use label_graph::{Arc, LabelGraph, edge_bit};
pub use labels::{Kind, Labels, Vocabulary};
pub use plain::{
    Edge, Graph, Label, MAX_EDGES, MAX_NODES, Node, NodeId, Stereo, StereoGroup, TooLarge, bond,
    is_odd,
};
pub use record_set::RecordSet;
pub use table::{GraphWriter, Graphs, RecordId};
pub use topology::{Adjacency, components, cycle_edges};
pub(crate) use word::{Environment, Field};
