//! The query that is being edited, as a graph whose atoms and bonds keep their ids.
//!
//! A `StableGraph` keeps its indices over a removal, but hands a freed one to the next addition. So
//! the ids are counted apart from them. They rise with each addition and are the order of the dense
//! [`Drawing`], which puts an atom back in its old place when its removal is undone.

use std::sync::{Arc, OnceLock};

use petgraph::stable_graph::{EdgeIndex, NodeIndex, StableUnGraph};

use crate::chem::{Atom, Bond, BondKind, Drawing, Topology, Wedge};
use crate::graph::{NodeId, Stereo};
use crate::search::Query;

/// Names an atom of a [`QueryGraph`], whatever is added or removed around it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct AtomId(pub(super) usize);

/// Names a bond of a [`QueryGraph`], whatever is added or removed around it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct BondId(pub(super) usize);

/// A [`Bond`] whose ends are named by id.
#[derive(Debug, Clone, PartialEq)]
pub struct QueryBond {
    pub from: AtomId,
    pub to: AtomId,
    pub kind: BondKind,
    pub wedge: Wedge,
    pub topology: Topology,
}

impl QueryBond {
    pub(super) fn new(bond: Bond, id_of: impl Fn(NodeId) -> AtomId) -> Self {
        let Bond { from, to, kind, wedge, topology } = bond;
        Self { from: id_of(from), to: id_of(to), kind, wedge, topology }
    }
}

/// Why the graph was left as it was.
pub(super) type Refusal = &'static str;

const NO_NODE: Refusal = "there is no such node";
const NO_EDGE: Refusal = "there is no such edge";

static EMPTY: Drawing = Drawing { atoms: Vec::new(), bonds: Vec::new(), written_stereo: None };

/// Atoms and bonds, or else a SMARTS pattern, which has none to edit.
///
/// A *place* is where an atom or bond stands in [`Self::drawing`].
#[derive(Debug, Clone, Default)]
pub struct QueryGraph {
    graph: StableUnGraph<Atom, (BondId, QueryBond)>,
    /// Both are sorted by id, so that an entry's position is its place.
    atoms: Vec<(AtomId, NodeIndex)>,
    bonds: Vec<(BondId, EdgeIndex)>,
    next_atom: AtomId,
    next_bond: BondId,
    written_stereo: Option<Vec<Stereo>>,
    smarts: Option<String>,
    /// Derived on first use after a change.
    dense: OnceLock<Arc<Query>>,
}

impl QueryGraph {
    /// The dense form, which is what is perceived, depicted and saved.
    pub fn query(&self) -> &Arc<Query> {
        self.dense.get_or_init(|| Arc::new(self.derive()))
    }

    /// It is empty while the query is SMARTS.
    pub fn drawing(&self) -> &Drawing {
        match &**self.query() {
            Query::Drawing(drawing) => drawing,
            Query::Smarts(_) => &EMPTY,
        }
    }

    pub fn is_smarts(&self) -> bool {
        self.smarts.is_some()
    }

    pub fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    /// The id that a new atom takes.
    pub fn next_atom(&self) -> AtomId {
        self.next_atom
    }

    /// The id that a new bond takes.
    pub fn next_bond(&self) -> BondId {
        self.next_bond
    }

    /// The id of the atom at a place. Past the end it is one that no atom has.
    pub fn atom_id(&self, place: NodeId) -> AtomId {
        self.atoms.get(usize::from(place)).map_or(self.next_atom, |&(id, _)| id)
    }

    /// The id of the bond at a place. Past the end it is one that no bond has.
    pub fn bond_id(&self, place: usize) -> BondId {
        self.bonds.get(place).map_or(self.next_bond, |&(id, _)| id)
    }

    pub fn atom_place(&self, id: AtomId) -> Option<NodeId> {
        find(&self.atoms, id).ok().map(|place| place as NodeId)
    }

    pub fn atom(&self, id: AtomId) -> Option<&Atom> {
        self.graph.node_weight(self.node(id).ok()?)
    }

    pub fn bond(&self, id: BondId) -> Option<&QueryBond> {
        let (_, edge) = self.bonds[find(&self.bonds, id).ok()?];
        Some(&self.graph[edge].1)
    }

    /// The place of the bond between the atoms at two places.
    pub fn bond_between(&self, a: NodeId, b: NodeId) -> Option<usize> {
        let [a, b] = [a, b].map(|place| self.node(self.atom_id(place)).ok());
        find(&self.bonds, self.graph[self.graph.find_edge(a?, b?)?].0).ok()
    }

    /// A bond with its ends named by id.
    pub fn query_bond(&self, bond: Bond) -> QueryBond {
        QueryBond::new(bond, |place| self.atom_id(place))
    }

    /// A bond with its ends named by place, if both are there.
    pub fn dense_bond(&self, bond: &QueryBond) -> Option<Bond> {
        let QueryBond { from, to, kind, wedge, topology } = bond.clone();
        Some(Bond { from: self.atom_place(from)?, to: self.atom_place(to)?, kind, wedge, topology })
    }

    pub(super) fn bonds_at(&self, id: AtomId) -> impl Iterator<Item = &(BondId, QueryBond)> {
        self.node(id).into_iter().flat_map(|node| self.graph.edges(node)).map(|edge| edge.weight())
    }

    pub(super) fn has_written_stereo(&self) -> bool {
        self.written_stereo.as_ref().is_some_and(|marks| !marks.is_empty())
    }

    pub(super) fn add_atom(&mut self, id: AtomId, atom: Atom) -> Result<(), Refusal> {
        let place = find(&self.atoms, id).err().ok_or("the node is there already")?;
        if self.atoms.len() > usize::from(NodeId::MAX) {
            return Err("the query is too large");
        }
        self.dense.take();
        self.atoms.insert(place, (id, self.graph.add_node(atom)));
        self.next_atom = self.next_atom.max(AtomId(id.0 + 1));
        Ok(())
    }

    pub(super) fn add_bond(&mut self, id: BondId, bond: QueryBond) -> Result<(), Refusal> {
        let [from, to] = self.free_ends(id, &bond)?;
        let place = find(&self.bonds, id).err().ok_or("the edge is there already")?;
        self.dense.take();
        self.bonds.insert(place, (id, self.graph.add_edge(from, to, (id, bond))));
        self.next_bond = self.next_bond.max(BondId(id.0 + 1));
        Ok(())
    }

    /// Returns the atom, and the bonds that went with it. Written stereo names places, so it is lost.
    pub(super) fn remove_atom(
        &mut self,
        id: AtomId,
    ) -> Result<(Atom, Vec<(BondId, QueryBond)>), Refusal> {
        let place = find(&self.atoms, id).map_err(|_| NO_NODE)?;
        let mut bonds: Vec<_> = self.bonds_at(id).cloned().collect();
        bonds.sort_by_key(|&(bond, _)| bond);
        for &(bond, _) in &bonds {
            self.remove_bond(bond)?;
        }
        self.dense.take();
        self.written_stereo.iter_mut().for_each(Vec::clear);
        let (_, node) = self.atoms.remove(place);
        Ok((self.graph.remove_node(node).ok_or(NO_NODE)?, bonds))
    }

    pub(super) fn remove_bond(&mut self, id: BondId) -> Result<QueryBond, Refusal> {
        let (_, edge) = self.bonds.remove(find(&self.bonds, id).map_err(|_| NO_EDGE)?);
        self.dense.take();
        self.graph.remove_edge(edge).map(|(_, bond)| bond).ok_or(NO_EDGE)
    }

    pub(super) fn atom_mut(&mut self, id: AtomId) -> Result<&mut Atom, Refusal> {
        let node = self.node(id)?;
        self.dense.take();
        Ok(&mut self.graph[node])
    }

    /// Returns the bond as it was. The new one may have other ends.
    pub(super) fn replace_bond(
        &mut self,
        id: BondId,
        bond: QueryBond,
    ) -> Result<QueryBond, Refusal> {
        self.free_ends(id, &bond)?;
        let old = self.remove_bond(id)?;
        self.add_bond(id, bond).map(|()| old)
    }

    pub(super) fn node(&self, id: AtomId) -> Result<NodeIndex, Refusal> {
        find(&self.atoms, id).map(|place| self.atoms[place].1).map_err(|_| NO_NODE)
    }

    /// The ends of a bond, if they are two atoms that no bond other than `id` joins.
    fn free_ends(&self, id: BondId, bond: &QueryBond) -> Result<[NodeIndex; 2], Refusal> {
        let (from, to) = (self.node(bond.from)?, self.node(bond.to)?);
        match self.graph.find_edge(from, to) {
            _ if from == to => Err("it would join a node to itself"),
            Some(other) if self.graph[other].0 != id => Err("the nodes are joined already"),
            _ => Ok([from, to]),
        }
    }

    fn derive(&self) -> Query {
        if let Some(text) = &self.smarts {
            return Query::Smarts(text.clone());
        }
        let bonds = self.bonds.iter().filter_map(|&(_, edge)| self.dense_bond(&self.graph[edge].1));
        Query::Drawing(Drawing {
            atoms: self.atoms.iter().map(|&(_, node)| self.graph[node].clone()).collect(),
            bonds: bonds.collect(),
            written_stereo: self.written_stereo.clone(),
        })
    }
}

/// The ids are the places.
impl From<Query> for QueryGraph {
    fn from(query: Query) -> Self {
        let mut graph = Self::default();
        match &query {
            Query::Smarts(text) => graph.smarts = Some(text.clone()),
            Query::Drawing(drawing) => {
                // What is refused breaks the rules of a drawing, and no action can name it.
                for (place, atom) in drawing.atoms.iter().enumerate() {
                    graph.add_atom(AtomId(place), atom.clone()).ok();
                }
                for (place, bond) in drawing.bonds.iter().enumerate() {
                    graph.add_bond(BondId(place), graph.query_bond(bond.clone())).ok();
                }
                graph.written_stereo = drawing.written_stereo.clone();
            }
        }
        Self { dense: Arc::new(query).into(), ..graph }
    }
}

/// The same query under the same ids, wherever the `StableGraph` has put them.
impl PartialEq for QueryGraph {
    fn eq(&self, other: &Self) -> bool {
        self.query() == other.query()
            && self.atoms.iter().map(|it| it.0).eq(other.atoms.iter().map(|it| it.0))
            && self.bonds.iter().map(|it| it.0).eq(other.bonds.iter().map(|it| it.0))
    }
}

/// The place of an id, or the place where it belongs.
fn find<Id: Ord + Copy, Index>(entries: &[(Id, Index)], id: Id) -> Result<usize, usize> {
    entries.binary_search_by_key(&id, |entry| entry.0)
}
