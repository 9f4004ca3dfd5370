//! Plain graphs in the TUDataset format: a folder or an archive with one file for each property.
//!
//! Line `n` of `NAME_graph_indicator.txt` gives the graph of node `n`, and each line of
//! `NAME_A.txt` is an edge. The label files are optional, and run line by line beside those two.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::container::{Content, for_each_file};
use super::gspan::TextGraph;
use super::input::FileName;
use super::loader::{BATCH_RECORDS, Loader};
use super::record::quoted;
use super::text::LineReader;
use super::{Entry, Input, Problem, ReadError};
use crate::graph::{Kind, NodeId};
use crate::support::Progress;

const EDGES: &str = "_a.txt";
const INDICATOR: &str = "_graph_indicator.txt";
const NODE_LABELS: &str = "_node_labels.txt";
const EDGE_LABELS: &str = "_edge_labels.txt";
/// The files that give each graph a field, with the title of that field.
const FIELDS: [(&str, &str); 2] =
    [("_graph_labels.txt", "label"), ("_graph_attributes.txt", "attributes")];
const PARTS: [&str; 6] = [EDGES, INDICATOR, NODE_LABELS, EDGE_LABELS, FIELDS[0].0, FIELDS[1].0];

/// The lines of a file that are not blank, with their numbers.
type Lines = Vec<(u64, String)>;

/// A graph being put together, with the line of its first node.
type PartialGraph = (u64, Result<TextGraph, Problem>);

/// The data sets whose files have been read, by the part of their paths that those share.
#[derive(Default)]
pub(super) struct Datasets(BTreeMap<String, Dataset>);

/// The name and the lines of each file of a data set, by the ending of that name.
#[derive(Default)]
struct Dataset(BTreeMap<&'static str, (String, Lines)>);

/// The folder that `input` is, if it is one. Fails for a file that is of no use without its folder.
pub(super) fn folder_of(input: &Input) -> io::Result<Option<&Path>> {
    let Input::Path(path) = input else { return Ok(None) };
    if path.is_dir() {
        return Ok(Some(path));
    }
    let is_part =
        |path: &Path| part_of_path(path).is_some_and(|it| [EDGES, INDICATOR].contains(&it.1));
    let is_beside_it = |part: &PathBuf| part.file_name() == path.file_name();
    let folder = std::path::absolute(path)?.with_file_name("");
    if is_part(path) && parts_in(&folder).is_ok_and(|parts| parts.iter().any(is_beside_it)) {
        return Err(io::Error::other("it is one part of a TUDataset; open its folder"));
    }
    Ok(None)
}

/// The path of its data set and its own ending, if a file is named as a part of one.
fn part_of(name: &FileName) -> Option<(String, &'static str)> {
    let path = name.plain_path();
    PARTS.into_iter().find_map(|ending| Some((path.strip_suffix(ending)?.to_owned(), ending)))
}

fn part_of_path(path: &Path) -> Option<(String, &'static str)> {
    part_of(&FileName::new(path.file_name()?.display().to_string()))
}

/// The files of the one data set in a folder.
fn parts_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    // macOS leaves a hidden twin of each file in archives.
    let parts = paths.iter().filter_map(|path| part_of_path(path));
    let stems = parts.filter(|(stem, ending)| *ending == INDICATOR && !stem.starts_with('.'));
    let stems: Vec<_> = stems.map(|(stem, _)| stem).collect();
    let [stem] = &stems[..] else {
        return Err(io::Error::other(match stems.len() {
            0 => {
                "it is a folder that holds neither a database nor a TUDataset; name the files in it"
            }
            _ => "it holds several TUDatasets; give each a folder of its own",
        }));
    };
    paths.retain(|path| part_of_path(path).is_some_and(|it| it.0 == *stem));
    Ok(paths)
}

impl Datasets {
    pub fn in_folder(input: &Input, folder: &Path, progress: &Progress) -> Result<Self, ReadError> {
        let mut datasets = Self::default();
        for path in parts_in(folder).map_err(|cause| input.error(&cause))? {
            for_each_file(&Input::Path(path), progress, &mut |name, content| {
                datasets.keep(name, content.into_text()?).map(ControlFlow::Continue)
            })?;
        }
        Ok(datasets)
    }

    /// Keeps a member of an archive that is part of a data set, and gives any other back.
    pub fn keep_if_part<'a>(
        &mut self,
        name: &FileName,
        content: Content<'a>,
    ) -> io::Result<Option<Content<'a>>> {
        match (part_of(name).filter(|_| name.is_member()), content) {
            (Some((_, ending)), Content::Text(mut text)) => {
                // `plate_A.txt` may as well be a list of SMILES.
                if ending == EDGES && text.ahead(1024)?.contains(char::is_alphabetic) {
                    return Ok(Some(Content::Text(text)));
                }
                self.keep(name, text).map(|()| None)
            }
            (_, content) => Ok(Some(content)),
        }
    }

    fn keep(&mut self, name: &FileName, text: LineReader) -> io::Result<()> {
        if let Some((stem, ending)) = part_of(name) {
            let file = (name.path.clone(), text.into_filled_lines()?);
            self.0.entry(stem).or_default().0.insert(ending, file);
        }
        Ok(())
    }

    pub fn load(self, loader: &mut Loader) -> io::Result<()> {
        self.0.into_values().try_for_each(|dataset| dataset.load(loader))
    }
}

impl Dataset {
    fn load(self, loader: &mut Loader) -> io::Result<()> {
        if !self.0.contains_key(EDGES) {
            return Err(io::Error::other("the TUDataset has no file of edges, NAME_A.txt"));
        } else if !self.0.contains_key(INDICATOR) {
            return Err(io::Error::other("the TUDataset has no file NAME_graph_indicator.txt"));
        }
        loader.expect(Kind::Graphs)?;
        let mut graphs = BTreeMap::new();
        let nodes = self.read_nodes(&mut graphs)?;
        self.read_edges(&nodes, &mut graphs)?;
        let mut fields = Vec::new();
        for (ending, title) in FIELDS {
            if let Some(values) = self.lines(ending, Some(graphs.len()))? {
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
    ) -> io::Result<Vec<(u64, NodeId)>> {
        let indicator = self.lines(INDICATOR, None)?.unwrap_or_default();
        let labels = self.lines(NODE_LABELS, Some(indicator.len()))?;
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
    ) -> io::Result<()> {
        let edges = self.lines(EDGES, None)?.unwrap_or_default();
        let labels = self.lines(EDGE_LABELS, Some(edges.len()))?;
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

    /// `None` if there is no such file.
    fn lines(&self, ending: &str, expected: Option<usize>) -> io::Result<Option<&[(u64, String)]>> {
        let Some((name, lines)) = self.0.get(ending) else { return Ok(None) };
        match expected.filter(|&expected| expected != lines.len()) {
            None => Ok(Some(lines)),
            Some(expected) => Err(io::Error::other(format!(
                "{name} has {} lines, and the other files call for {expected}",
                lines.len()
            ))),
        }
    }

    fn name(&self, ending: &str) -> String {
        self.0[ending].0.clone()
    }

    fn fault(&self, ending: &str, line: u64, expected: &str, found: &str) -> io::Error {
        let cause = format!("expected {expected}, found {}", quoted(found));
        io::Error::other(Problem { file: self.name(ending), line, cause }.to_string())
    }
}
