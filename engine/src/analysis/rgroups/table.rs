//! The core and the groups of every hit. Each different one is kept once.

use std::collections::BTreeSet;
use std::fmt::{self, Write};
use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::parts::{Core, Substituent, attachment_point};
use super::placement::{Site, Slot};
use crate::chem::element::HYDROGEN;
use crate::chem::{Symbol, write_graph_smiles};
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
}

impl TableBuilder {
    pub fn push(&mut self, record: RecordId, parts: Option<(Core, Vec<Substituent>)>) {
        let Some((core, groups)) = parts else { return };
        let first = self.cells.len() as u32;
        self.cells.extend(groups.into_iter().map(|it| GroupId(number_in(&mut self.groups, it))));
        let (core, cells) = (number_in(&mut self.cores, core), first..self.cells.len() as u32);
        self.rows.push(Row { record, core, cells });
    }

    pub fn finish(
        mut self,
        collection: Collection,
        query: Arc<Query>,
        drawn: &[(NodeId, Site)],
    ) -> Decomposition {
        let used = self.cores.keys().flat_map(|core| &core.sites);
        let sites = used.chain(drawn.iter().map(|(_, site)| site)).copied().collect();
        let positions = numbered(sites, &query);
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
        let table =
            Decomposition { collection, query, positions, groups, cores, rows, cells, varies };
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

/// An R label that was drawn keeps its number, and the other sites take those that are left.
fn numbered(sites: BTreeSet<Site>, query: &Query) -> Vec<(u16, Site)> {
    let mut taken = BTreeSet::new();
    let mut drawn_number = |site: &Site| match (site.slot, query) {
        (Slot::Drawn(atom), Query::Drawing(drawing)) => {
            match drawing.atoms[usize::from(atom)].symbol {
                Symbol::RGroup(number @ 1..) => taken.insert(number).then_some(number),
                _ => None,
            }
        }
        _ => None,
    };
    let sites = Vec::from_iter(sites.into_iter().map(|site| (drawn_number(&site), site)));
    let mut free = (1..u16::MAX).filter(|number| !taken.contains(number));
    let with_number =
        |(drawn, site): (Option<u16>, _)| Some((drawn.or_else(|| free.next())?, site));
    let mut positions = Vec::from_iter(sites.into_iter().filter_map(with_number));
    positions.sort_unstable();
    positions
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
