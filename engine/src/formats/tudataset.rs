//! Plain graphs in the TUDataset format: a folder with one file for each property.
//!
//! Line `n` of `NAME_graph_indicator.txt` gives the graph of node `n`, and each line of
//! `NAME_A.txt` is an edge. The label files are optional, and run line by line beside those two.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::gspan::TextGraph;
use super::loader::{BATCH_RECORDS, Loader};
use super::record::quoted;
use super::{Entry, Input, Problem};
use crate::graph::{Kind, NodeId};
use crate::support::Progress;

const EDGES: &str = "_a.txt";
const INDICATOR: &str = "_graph_indicator.txt";
const NODE_LABELS: &str = "_node_labels.txt";
const EDGE_LABELS: &str = "_edge_labels.txt";
/// The files that give each graph a field, with the title of that field.
const FIELDS: [(&str, &str); 2] =
    [("_graph_labels.txt", "label"), ("_graph_attributes.txt", "attributes")];

pub(super) struct Dataset {
    /// The files that share its name, by the rest of their names in lower case.
    files: BTreeMap<String, PathBuf>,
}

/// A graph being put together, with the line of its first node.
type PartialGraph = (u64, Result<TextGraph, Problem>);

impl Dataset {
    /// The data set in a folder, if `input` is one.
    pub fn at(input: &Input) -> io::Result<Option<Self>> {
        let Input::Path(path) = input else { return Ok(None) };
        if !path.is_dir() {
            let is_part =
                [EDGES, INDICATOR].iter().any(|ending| plain_name(path).ends_with(ending));
            let folder = std::path::absolute(path)?.with_file_name("");
            if is_part && Self::in_folder(&folder).is_ok_and(|it| it.has(path)) {
                return Err(io::Error::other("it is one part of a TUDataset; open its folder"));
            }
            return Ok(None);
        }
        Self::in_folder(path).map(Some)
    }

    fn has(&self, path: &Path) -> bool {
        self.files.values().any(|file| file.file_name() == path.file_name())
    }

    fn in_folder(folder: &Path) -> io::Result<Self> {
        let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
        let paths = paths.collect::<io::Result<Vec<_>>>()?;
        let stem = |path: &PathBuf| Some(plain_name(path).strip_suffix(INDICATOR)?.to_owned());
        // macOS leaves a hidden twin of each file in archives.
        let stems: Vec<_> =
            paths.iter().filter_map(stem).filter(|it| !it.starts_with('.')).collect();
        let [stem] = &stems[..] else {
            return Err(io::Error::other(match stems.len() {
                0 => {
                    "it is a folder that holds neither a database nor a TUDataset; name the files in it"
                }
                _ => "it holds several TUDatasets; give each a folder of its own",
            }));
        };
        let part = |path: PathBuf| Some((plain_name(&path).strip_prefix(stem)?.to_owned(), path));
        let files: BTreeMap<_, _> = paths.into_iter().filter_map(part).collect();
        if !files.contains_key(EDGES) {
            return Err(io::Error::other("the TUDataset has no file of edges, NAME_A.txt"));
        }
        Ok(Self { files })
    }

    pub fn load(&self, loader: &mut Loader) -> io::Result<()> {
        loader.expect(Kind::Graphs)?;
        let progress = loader.progress;
        let mut graphs = BTreeMap::new();
        let nodes = self.read_nodes(&mut graphs, progress)?;
        self.read_edges(&nodes, &mut graphs, progress)?;
        let mut fields = Vec::new();
        for (ending, title) in FIELDS {
            if let Some(values) = self.lines(ending, Some(graphs.len()), progress)? {
                fields.push((loader.column(title).map_err(io::Error::other)?, values));
            }
        }
        loader.file = self.name(INDICATOR);
        let mut graphs = graphs.into_values().enumerate().peekable();
        while graphs.peek().is_some() {
            let entries =
                graphs.by_ref().take(BATCH_RECORDS).map(|(place, (line, graph))| -> Entry {
                    let mut record = graph?.into_record(line, &mut loader.schema.labels)?;
                    let values =
                        fields.iter().map(|(column, values)| (*column, values[place].1.clone()));
                    record.fields = values.collect();
                    Ok(record)
                });
            let entries = entries.collect();
            loader.deliver(entries)?;
        }
        Ok(())
    }

    /// Returns the graph of each node and its place there.
    fn read_nodes(
        &self,
        graphs: &mut BTreeMap<u64, PartialGraph>,
        progress: &Progress,
    ) -> io::Result<Vec<(u64, NodeId)>> {
        let indicator = self.lines(INDICATOR, None, progress)?.unwrap_or_default();
        let labels = self.lines(NODE_LABELS, Some(indicator.len()), progress)?;
        let mut nodes = Vec::new();
        for (place, (line, text)) in indicator.iter().enumerate() {
            let number =
                text.parse().map_err(|_| self.fault(INDICATOR, *line, "a graph number", text))?;
            let (_, partial) =
                graphs.entry(number).or_insert_with(|| (*line, Ok(TextGraph::default())));
            let mut node = 0;
            if let Ok(graph) = partial {
                graph.name.clone_from(text);
                match graph.add_node(labels.as_ref().map_or("", |labels| &labels[place].1)) {
                    Ok(added) => node = added,
                    Err(cause) => *partial = Err(Problem::at(*line, cause)),
                }
            }
            nodes.push((number, node));
        }
        Ok(nodes)
    }

    fn read_edges(
        &self,
        nodes: &[(u64, NodeId)],
        graphs: &mut BTreeMap<u64, PartialGraph>,
        progress: &Progress,
    ) -> io::Result<()> {
        let edges = self.lines(EDGES, None, progress)?.unwrap_or_default();
        let labels = self.lines(EDGE_LABELS, Some(edges.len()), progress)?;
        for (place, (line, text)) in edges.iter().enumerate() {
            let words = text.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty());
            let mut ends = words.map(|word| nodes.get(word.parse::<usize>().ok()?.checked_sub(1)?));
            let (from, to) = (ends.next().flatten(), ends.next().flatten());
            let Some(&(number, _)) = from.or(to) else {
                return Err(self.fault(EDGES, *line, "the numbers of two nodes", text));
            };
            let Some((_, partial @ Ok(_))) = graphs.get_mut(&number) else { continue };
            let added = match (from, to, &mut *partial) {
                (Some(from), Some(to), Ok(graph)) if from.0 == to.0 => {
                    let label = labels.as_ref().map_or("", |labels| &labels[place].1);
                    graph.add_edge(from.1, to.1, label).map_err(|it| it.to_string())
                }
                _ => Err(format!("the edge {} does not join two nodes of one graph", quoted(text))),
            };
            if let Err(cause) = added {
                *partial = Err(Problem { file: self.name(EDGES), line: *line, cause });
            }
        }
        Ok(())
    }

    /// The numbered lines of one file that are not blank, or `None` if there is no such file.
    fn lines(
        &self,
        ending: &str,
        expected: Option<usize>,
        progress: &Progress,
    ) -> io::Result<Option<Vec<(u64, String)>>> {
        let Some(path) = self.files.get(ending) else { return Ok(None) };
        let input = Input::Path(path.clone());
        let lines = input.open_text(progress).and_then(|text| text.into_filled_lines());
        let lines =
            lines.map_err(|cause| io::Error::other(format!("{}: {cause}", input.name())))?;
        match expected.filter(|&expected| expected != lines.len()) {
            None => Ok(Some(lines)),
            Some(expected) => Err(io::Error::other(format!(
                "{} has {} lines, and the other files call for {expected}",
                input.name(),
                lines.len()
            ))),
        }
    }

    fn name(&self, ending: &str) -> String {
        self.files[ending].display().to_string()
    }

    fn fault(&self, ending: &str, line: u64, expected: &str, found: &str) -> io::Error {
        let cause = format!("expected {expected}, found {}", quoted(found));
        io::Error::other(Problem { file: self.name(ending), line, cause }.to_string())
    }
}

/// The name of a file in lower case, without `.gz`.
fn plain_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz").to_owned()
}
