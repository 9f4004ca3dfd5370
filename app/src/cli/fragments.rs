//! `gblender fragments`: the frequent and the discriminative infrequent fragments.

use std::cmp::Reverse;

use clap::Args;
use gblender_engine::internal::Wrapper;
use gblender_engine::internal::chem::element;
use gblender_engine::internal::graph::{Edge, Graph, Kind, Label, NodeId, bond};
use gblender_engine::internal::index::{Fragment, FragmentKind};
use gblender_engine::internal::store::Collection;
use serde_json::json;

use super::flags::SourceArgs;
use super::report::ReportFlags;
use super::{CliError, Output, Status, terminal};

#[derive(Args)]
pub struct FragmentsCommand {
    #[command(flatten)]
    report: ReportFlags,
    #[command(flatten)]
    source: SourceArgs,
}

impl FragmentsCommand {
    pub fn run(self, out: &mut Output) -> Result<Status, CliError> {
        let collection = self.source.open()?.inner().clone();
        warn_of_gaps(&collection);
        let mut fragments = collection.index().fragments();
        fragments.sort_by_key(|Fragment { kind, graph, support, .. }| {
            (*kind != FragmentKind::Frequent, graph.edges.len(), Reverse(*support))
        });
        let rows = fragments.iter().map(|Fragment { kind, graph, support, .. }| {
            let code = code(&collection, graph);
            Ok(vec![json!(kind), json!(graph.edges.len()), json!(support), json!(code)])
        });
        self.report.format.print_rows(out, &["kind", "edges", "support", "code"], rows)?;
        Ok(Status::Success)
    }
}

/// Says why the list is not that of a full mining of today's records, if it is not.
fn warn_of_gaps(collection: &Collection) {
    let index = collection.index().summary();
    if index.mined_edges < collection.parameters().max_edges {
        let size = terminal::counted(index.mined_edges as u64, "edge");
        terminal::warn(&format_args!("mining reached its budget, and stopped at {size}"));
    }
    if index.sampled {
        terminal::warn(&"the fragments were chosen from a sample, and then counted in all records");
    }
    if index.unindexed > 0 {
        let records = terminal::counted(index.unindexed, "record");
        terminal::warn(&format_args!(
            "the supports leave out {records}, with too many embeddings to index"
        ));
    }
    if collection.has_changed() {
        terminal::warn(&"the supports are from before the latest records were added or removed");
    }
}

/// gSpan's minimum DFS code, with the labels spelt as the user knows them.
fn code(collection: &Collection, fragment: &Graph) -> String {
    let node_name = |node: NodeId| {
        let label = fragment.nodes[usize::from(node)].label;
        match collection.kind() {
            Kind::Molecules => element::symbol(label as u8),
            Kind::Graphs => collection.labels().nodes.text(label),
        }
    };
    let edge_name = |label| match collection.kind() {
        _ if collection.parameters().ignore_edge_labels => "~",
        Kind::Molecules => bond_name(label),
        Kind::Graphs => collection.labels().edges.text(label),
    };
    let tuple = |&Edge { from, to, label }| {
        format!("({from},{to},{},{},{})", node_name(from), edge_name(label), node_name(to))
    };
    fragment.edges.iter().map(tuple).collect()
}

fn bond_name(label: Label) -> &'static str {
    match label {
        bond::SINGLE => "-",
        bond::DOUBLE => "=",
        bond::TRIPLE => "#",
        bond::AROMATIC => ":",
        bond::QUADRUPLE => "$",
        bond::DATIVE => "->",
        _ => "?",
    }
}
