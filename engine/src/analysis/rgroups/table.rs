//! The core and the groups of every hit. Each different one is kept once.

use std::fmt::{self, Write};
use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::parts::{Core, Parts, Substituent, attachment_point};
use super::sites::{DrawnSites, Site};
use crate::chem::element::HYDROGEN;
use crate::chem::write_graph_smiles;
use crate::graph::{Edge, NodeId, RecordId, bond};
use crate::search::Query;
use crate::store::Collection;

/// One of the groups of a decomposition. A group at two positions is two groups.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GroupId(pub u32);

pub struct Decomposition {
    pub collection: Collection,
    pub(super) query: Arc<Query>,
    /// The columns, each with its R number, ascending. Positions are places in this list.
    pub(super) positions: Vec<(u16, Site)>,
    /// The first ones are the hydrogens at each position.
    pub(super) groups: Vec<Group>,
    /// The SMILES of each core, and the positions at which it has a hydrogen.
    cores: Vec<(String, Vec<u32>)>,
    /// In the order of their records.
    rows: Vec<Row>,
    /// The groups of one row, and then those of the next.
    cells: Vec<GroupId>,
    /// For each position, whether the hits differ there.
    varies: Vec<bool>,
    /// Whether hits with the same groups may yet differ, in the atoms or the stereo of their cores.
    pub cores_differ: bool,
    /// A sentence on each thing that the groups do not show.
    pub notices: Vec<String>,
}

pub(super) struct Group {
    pub smiles: String,
    /// More than one if it closes a ring.
    pub positions: SmallVec<[u32; 2]>,
}

struct Row {
    record: RecordId,
    core: u32,
    cells: std::ops::Range<u32>,
}

impl Decomposition {
    /// `R1` and so on, for each position.
    pub fn labels(&self) -> Vec<String> {
        self.positions.iter().map(|(number, _)| format!("R{number}")).collect()
    }

    /// Whether the hits differ at a position.
    pub fn varies(&self, position: usize) -> bool {
        self.varies.get(position) == Some(&true)
    }

    /// The hits that have a row, ascending. The matcher may have given up on some others.
    pub fn records(&self) -> impl ExactSizeIterator<Item = RecordId> {
        self.rows.iter().map(|row| row.record)
    }

    pub fn core(&self, record: RecordId) -> Option<&str> {
        Some(&self.cores[self.row(record)?.core as usize].0)
    }

    /// `None` where the record has neither a group nor a hydrogen.
    pub fn group(&self, record: RecordId, position: usize) -> Option<GroupId> {
        self.group_in(self.row(record)?, position.try_into().ok()?)
    }

    pub fn has(&self, record: RecordId, group: GroupId) -> bool {
        self.group(record, self.groups[group.0 as usize].positions[0] as usize) == Some(group)
    }

    pub fn smiles(&self, group: GroupId) -> &str {
        &self.groups[group.0 as usize].smiles
    }

    /// The positions that a group is bound at.
    pub fn positions_of(&self, group: GroupId) -> impl ExactSizeIterator<Item = usize> {
        self.groups[group.0 as usize].positions.iter().map(|&position| position as usize)
    }

    pub fn group_written(&self, smiles: &str) -> Option<GroupId> {
        self.groups.iter().position(|it| it.smiles == smiles).map(|at| GroupId(at as u32))
    }

    fn row(&self, record: RecordId) -> Option<&Row> {
        self.rows.binary_search_by_key(&record, |row| row.record).ok().map(|at| &self.rows[at])
    }

    fn group_in(&self, row: &Row, position: u32) -> Option<GroupId> {
        let cells = &self.cells[row.cells.start as usize..row.cells.end as usize];
        let own = cells.iter().find(|it| self.groups[it.0 as usize].positions.contains(&position));
        let has_hydrogen = || self.cores[row.core as usize].1.contains(&position);
        own.copied().or_else(|| has_hydrogen().then_some(GroupId(position)))
    }
}

/// Two are the same only if they are one.
impl PartialEq for Decomposition {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Debug for Decomposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} positions in {} hits", self.positions.len(), self.rows.len())
    }
}

#[derive(Default)]
pub(super) struct TableBuilder {
    cores: FxHashMap<Core, u32>,
    groups: FxHashMap<Substituent, u32>,
    rows: Vec<Row>,
    cells: Vec<GroupId>,
    /// The hits that have no row, the core in a counter-ion, and a cut through cis or trans.
    unplaced: u64,
    aside: u64,
    cut_isomers: u64,
}

impl TableBuilder {
    pub fn push(&mut self, record: RecordId, parts: Option<Parts>) {
        let Some(Parts { core, groups, is_aside, cuts_isomer }) = parts else {
            return self.unplaced += 1;
        };
        self.aside += u64::from(is_aside);
        self.cut_isomers += u64::from(cuts_isomer);
        let first = self.cells.len() as u32;
        self.cells.extend(groups.into_iter().map(|it| GroupId(number_in(&mut self.groups, it))));
        let (core, cells) = (number_in(&mut self.cores, core), first..self.cells.len() as u32);
        self.rows.push(Row { record, core, cells });
    }

    /// Whether the cores differ by more than their sites, and a sentence on what the groups leave out.
    fn review(&self) -> (bool, Vec<String>) {
        let flat =
            self.cores.keys().map(|it| (&it.graph.nodes, &it.graph.edges, &it.atoms, &it.sites));
        let pools_isomers = FxHashSet::from_iter(flat).len() < self.cores.len();
        let skeletons = self.cores.keys().map(|Core { graph, atoms, .. }| {
            let nodes =
                graph.nodes[..atoms.len()].iter().map(|it| (it.label, it.charge, it.isotope));
            let edges =
                graph.edges.iter().filter(|it| usize::from(it.from.max(it.to)) < atoms.len());
            let edges = edges.map(|it| (it.from, it.to, it.label));
            (Vec::from_iter(nodes), Vec::from_iter(edges))
        });
        let pools_cores = FxHashSet::from_iter(skeletons).len() > 1;
        let counted = |count: u64, what: &str| (count > 0).then(|| format!("hits {what}: {count}"));
        let notices = [
            pools_isomers.then(|| "the hits differ in the stereo of the core, and groups pool those isomers; mark it in the query and search with stereo to tell them apart".to_owned()),
            pools_cores.then(|| "the hits differ in the atoms or bonds of the core too".to_owned()),
            counted(self.cut_isomers, "with a cis or trans bond to a group, whose isomers are pooled"),
            counted(self.aside, "that have the core only in a counter-ion or a solvent"),
            counted(self.unplaced, "in which the core could not be placed"),
        ];
        (
            pools_isomers || pools_cores || self.cut_isomers > 0,
            notices.into_iter().flatten().collect(),
        )
    }

    pub fn finish(
        mut self,
        collection: Collection,
        query: Arc<Query>,
        drawn: &DrawnSites,
    ) -> Decomposition {
        let (cores_differ, notices) = self.review();
        let positions = drawn.numbered(self.cores.keys().flat_map(|core| &core.sites).copied());
        let position_of: FxHashMap<_, _> = positions.iter().map(|it| it.1).zip(0..).collect();

        let hydrogens = (0..).zip(&positions).map(|(position, (number, _))| Group {
            smiles: format!("[*:{number}][H]"),
            positions: smallvec::smallvec![position],
        });
        let others = in_order(self.groups).map(|Substituent { smiles, sites }| {
            let own: SmallVec<_> = sites.iter().map(|site| position_of[site]).collect();
            let number = |point: usize| positions[own[point - 1] as usize].0;
            Group { smiles: relabelled(&smiles, number), positions: own }
        });
        let groups = hydrogens.chain(others).collect();
        self.cells.iter_mut().for_each(|cell| cell.0 += positions.len() as u32);

        let cores = in_order(self.cores).map(|core| written_core(core, &positions)).collect();
        let (rows, cells, varies) = (self.rows, self.cells, Vec::new());
        let table = Decomposition {
            collection,
            query,
            positions,
            groups,
            cores,
            rows,
            cells,
            varies,
            cores_differ,
            notices,
        };
        let varies = (0..table.positions.len() as u32).map(|position| {
            let mut groups = table.rows.iter().map(|row| table.group_in(row, position));
            groups.next().is_some_and(|first| groups.any(|other| other != first))
        });
        Decomposition { varies: varies.collect(), ..table }
    }
}

fn number_in<T: Hash + Eq>(numbers: &mut FxHashMap<T, u32>, item: T) -> u32 {
    let next = numbers.len() as u32;
    *numbers.entry(item).or_insert(next)
}

fn in_order<T>(numbers: FxHashMap<T, u32>) -> impl Iterator<Item = T> {
    let mut items = Vec::from_iter(numbers);
    items.sort_unstable_by_key(|(_, number)| *number);
    items.into_iter().map(|(item, _)| item)
}

/// Gives each attachment point `[*:n]` another number.
fn relabelled(smiles: &str, number: impl Fn(usize) -> u16) -> String {
    let mut pieces = smiles.split("[*:");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (point, rest) in pieces.filter_map(|piece| piece.split_once(']')) {
        let _ = write!(text, "[*:{}]{rest}", number(point.parse().unwrap_or(1)));
    }
    text
}

/// Its SMILES, with an attachment point also for each hydrogen that stands at a position, and those
/// positions.
fn written_core(core: Core, positions: &[(u16, Site)]) -> (String, Vec<u32>) {
    let (Core { mut graph, atoms, sites }, mut hydrogens) = (core, Vec::new());
    for (position, &(number, site)) in (0..).zip(positions) {
        if let Some(point) = sites.iter().position(|&it| it == site) {
            graph.nodes[atoms.len() + point].isotope = number;
        } else if let Some(node) = atoms.iter().position(|&atom| atom == site.atom)
            && graph.nodes[node].hydrogens > 0
            && graph.nodes[node].label != u16::from(HYDROGEN)
        {
            // It comes last among the neighbours, as the hydrogen did, so a centre keeps its hand.
            graph.nodes[node].hydrogens -= 1;
            let (from, to) = (node as NodeId, graph.nodes.len() as NodeId);
            graph.edges.push(Edge { from, to, label: bond::SINGLE });
            graph.nodes.push(attachment_point(number.into()));
            hydrogens.push(position);
        }
    }
    (write_graph_smiles(&graph), hydrogens)
}
