//! The nodes and bonds of a fragment, with the atoms of each label in its place.
//!
//! ChemDraw stores what it took a label such as CO2Me to mean as a fragment inside the node. There
//! an *external connection point* stands for each neighbour of the label.

use std::ops::Range;

use emath::{Pos2, Rot2, Vec2, pos2};
use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::chem::Wedge;
use crate::formats::Problem;
use crate::formats::record::quoted;
use crate::graph::{MAX_EDGES, MAX_NODES, TooLarge};

/// A label with more bonds is read from its text.
const MAX_CONNECTIONS: usize = 16;
/// An atom may come with a label and a connection point, neither of which stays.
const MAX_UNSPLICED: usize = 3 * MAX_NODES;

pub(super) struct Node<'a> {
    pub element: &'a Element<'a>,
    /// On the page, where `y` points down.
    pub position: Pos2,
    /// It is a label or a connection point, and atoms have taken its place.
    pub is_replaced: bool,
    /// It is part of a label that hangs on something.
    pub is_in_label: bool,
    /// A bond of it no longer points where it was drawn.
    pub is_distorted: bool,
}

pub(super) struct Link<'a> {
    pub element: &'a Element<'a>,
    /// Places in the list of nodes.
    pub ends: [usize; 2],
    pub wedge: Wedge,
    /// Which of `ends` is the narrow one of the wedge.
    pub narrow_end: usize,
    /// Its id, and those of the bonds to connection points that it has replaced.
    pub ids: Vec<&'a str>,
    pub is_replaced: bool,
}

#[derive(Default)]
pub(super) struct Fragment<'a> {
    pub nodes: Vec<Node<'a>>,
    pub links: Vec<Link<'a>>,
    /// The labels that are seen on the page, each with the places of its nodes.
    pub labels: Vec<(String, Range<usize>)>,
    pub remarks: Vec<String>,
}

impl Node<'_> {
    pub fn kind(&self) -> &str {
        self.element.get("NodeType").unwrap_or("Element")
    }
}

impl<'a> Fragment<'a> {
    pub fn read(element: &'a Element<'a>) -> Result<Self, Problem> {
        let mut fragment = Self::default();
        fragment.add(element)?;
        Ok(fragment)
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Node<'a>> {
        self.nodes.iter().filter(|node| !node.is_replaced)
    }

    /// Its own nodes come first, then those of its labels.
    fn add(&mut self, fragment: &'a Element<'a>) -> Result<(), Problem> {
        let (first, mut places) = (self.nodes.len(), FxHashMap::default());
        for element in fragment.all("n") {
            if let Some(id) = element.get("id")
                && places.insert(id, self.nodes.len()).is_some()
            {
                return Err(element.problem(format_args!("there are two atoms {}", quoted(id))));
            }
            self.add_node(element)?;
        }
        let mut links_at = vec![Vec::new(); self.nodes.len() - first];
        for element in fragment.all("b") {
            let end = |key| {
                let id = element.get(key).unwrap_or_default();
                let missing = || element.problem(format_args!("there is no atom {}", quoted(id)));
                places.get(id).copied().ok_or_else(missing)
            };
            let ends = [end("B")?, end("E")?];
            ends.iter().for_each(|end| links_at[end - first].push(self.links.len()));
            self.add_link(element, ends)?;
        }
        (first..).zip(links_at).try_for_each(|(place, links)| self.expand(place, &links))
    }

    fn add_node(&mut self, element: &'a Element<'a>) -> Result<(), Problem> {
        if self.nodes.len() == MAX_UNSPLICED {
            return Err(element.problem(TooLarge));
        }
        let [x, y] = element.coordinates("p")?.or(element.coordinates("xyz")?).unwrap_or_default();
        let position = pos2(x, y);
        self.nodes.push(Node {
            element,
            position,
            is_replaced: false,
            is_in_label: false,
            is_distorted: false,
        });
        Ok(())
    }

    fn add_link(&mut self, element: &'a Element<'a>, ends: [usize; 2]) -> Result<(), Problem> {
        if self.links.len() == MAX_EDGES {
            return Err(element.problem(TooLarge));
        }
        let display = element.get("Display").unwrap_or_default();
        let wedge = match display.trim_end_matches("Begin").trim_end_matches("End") {
            "Wedge" | "HollowWedge" => Wedge::Up,
            "WedgedHash" => Wedge::Down,
            "Wavy" | "WavyWedge" => Wedge::Either,
            _ => Wedge::None,
        };
        let (narrow_end, ids) = (display.ends_with("End").into(), element.list("id").collect());
        self.links.push(Link { element, ends, wedge, narrow_end, ids, is_replaced: false });
        Ok(())
    }

    /// Puts the fragment inside a node in its place, if it has one that fits its `links`.
    fn expand(&mut self, place: usize, links: &[usize]) -> Result<(), Problem> {
        let label = self.nodes[place].element;
        // The fragment in a label that ChemDraw could not interpret is left from earlier text.
        let is_meant =
            !matches!(self.nodes[place].kind(), "Unspecified" | "AnonymousAlternativeGroup");
        let Some(inner) = label.all("fragment").next().filter(|_| is_meant) else { return Ok(()) };
        let (first_node, first_link, labels) =
            (self.nodes.len(), self.links.len(), self.labels.len());
        let points = (first_node..).zip(inner.all("n"));
        let points: Vec<_> =
            points.filter(|(_, it)| it.is("NodeType", "ExternalConnectionPoint")).collect();
        if !(links.len()..=MAX_CONNECTIONS).contains(&points.len())
            || inner.all("n").count() == points.len()
        {
            return Ok(());
        }
        self.add(inner)?;
        let stated = self.stated_points(place, links, inner, &points);
        let is_stated = stated.is_some();
        let paired = stated.unwrap_or_else(|| points.iter().map(|it| it.0).collect());
        let connections = links.iter().zip(paired).map(|(&outer, point)| {
            let is_its = |link: &Link| !link.is_replaced && link.ends.contains(&point);
            let inner = self.links[first_link..].iter().position(is_its);
            let inner = inner
                .ok_or_else(|| label.problem("a label has a connection point with no bond"))?;
            Ok(Connection::new(&self.links, [outer, first_link + inner], [place, point]))
        });
        let connections = connections.collect::<Result<Vec<_>, Problem>>()?;

        let text = label.label();
        if links.len() < points.len() {
            self.remarks
                .push(format!("the free end of {}: taken as an unknown atom", quoted(&text)));
        } else if !is_stated && connections.iter().any(|it| it.atom != connections[0].atom) {
            self.remarks
                .push(format!("the ends of {}: joined in the order of the file", quoted(&text)));
        }
        self.nodes[place].is_replaced = true;
        self.labels.truncate(labels);
        if !links.is_empty() {
            self.align(place, first_node, &connections);
            connections.iter().for_each(|connection| self.splice(connection, links.len() > 1));
            self.nodes[first_node..].iter_mut().for_each(|node| node.is_in_label = true);
            self.labels.push((text, first_node..self.nodes.len()));
        }
        Ok(())
    }

    /// The connection point for each of the `links` of a label, if the file says which is which: by
    /// numbers on the bonds, or by two lists that run side by side.
    fn stated_points(
        &self,
        label: usize,
        links: &[usize],
        inner: &Element,
        points: &[(usize, &Element)],
    ) -> Option<Vec<usize>> {
        let point_with = |key, value| points.iter().find(|it| it.1.is(key, value)).map(|it| it.0);
        let by_number = |link: &Link<'a>| {
            let key = if link.ends[0] == label { "BeginExternalNum" } else { "EndExternalNum" };
            point_with("ExternalConnectionNum", link.element.get(key)?)
        };
        let bond_order = self.nodes[label].element.list("BondOrdering");
        let orders: Vec<_> =
            bond_order.zip(inner.list("ConnectionOrder")).take(MAX_CONNECTIONS).collect();
        let by_order =
            |link: &Link| point_with("id", orders.iter().find(|it| link.ids.contains(&it.0))?.1);
        let links = links.iter().map(|&link| &self.links[link]);
        links.map(|link| by_order(link).or_else(|| by_number(link))).collect()
    }

    /// Moves the nodes from `first` on to where their label is, and turns them so that their bonds
    /// leave as those of the label do. Wedges and double bonds on both sides then keep their meaning.
    fn align(&mut self, label: usize, first: usize, connections: &[Connection]) {
        let at = |node: usize| self.nodes[node].position;
        let (mut centre, mut turn, target) = (Vec2::ZERO, Vec2::ZERO, at(label));
        for connection in connections {
            let (from, to) =
                (at(connection.point) - at(connection.atom), at(connection.neighbour) - target);
            centre += at(connection.atom).to_vec2() / connections.len() as f32;
            turn += Vec2::angled(to.angle() - from.angle());
        }
        let rotation = Rot2::from_angle(turn.angle());
        for node in &mut self.nodes[first..] {
            node.position = target + rotation * (node.position.to_vec2() - centre);
        }
    }

    /// Makes one bond of the two that meet in a connection.
    fn splice(&mut self, connection: &Connection, is_distorted: bool) {
        let &Connection { outer, inner, side, neighbour, point, atom } = connection;
        let inner = &mut self.links[inner];
        inner.is_replaced = true;
        let (ids, wedge) = (std::mem::take(&mut inner.ids), inner.wedge);
        let starts_inside = inner.ends[inner.narrow_end] == atom;
        let outer = &mut self.links[outer];
        outer.ends[side] = atom;
        outer.ids.extend(ids);
        if outer.wedge == Wedge::None && starts_inside {
            (outer.wedge, outer.narrow_end) = (wedge, side);
        }
        self.nodes[point].is_replaced = true;
        self.nodes[atom].is_distorted |= is_distorted;
        self.nodes[neighbour].is_distorted |= is_distorted;
    }
}

/// Where a label hangs on the rest: `neighbour` ─`outer`─ label, and `point` ─`inner`─ `atom`.
struct Connection {
    outer: usize,
    inner: usize,
    /// The end of `outer` that is at the label.
    side: usize,
    neighbour: usize,
    point: usize,
    atom: usize,
}

impl Connection {
    fn new(links: &[Link], [outer, inner]: [usize; 2], [label, point]: [usize; 2]) -> Self {
        let side = usize::from(links[outer].ends[1] == label);
        let atom = links[inner].ends[usize::from(links[inner].ends[0] == point)];
        Self { outer, inner, side, neighbour: links[outer].ends[1 - side], point, atom }
    }
}
