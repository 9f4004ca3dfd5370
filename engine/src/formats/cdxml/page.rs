//! Finds the structures among all that is drawn on the pages of a document.

use rustc_hash::{FxHashMap, FxHashSet};

use super::captions::{self, Caption};
use super::salts;
use super::structure::{Structure, bounding_box};
use super::xml::Element;
use crate::chem::{AtomLabel, Symbol};
use crate::formats::Problem;

/// Each thing on a page is compared with each structure there.
const MAX_OBJECTS: usize = 5000;
/// The lists of a reaction step that hold its reagents and conditions.
const OVER_ARROW: [&str; 2] = ["ReactionStepObjectsAboveArrow", "ReactionStepObjectsBelowArrow"];
const BESIDE_ARROW: [&str; 2] = ["ReactionStepReactants", "ReactionStepProducts"];
/// The symbols that would give an atom a charge or a radical, if they were attached to it.
const ATOM_SYMBOLS: [&str; 5] =
    ["CirclePlus", "CircleMinus", "Electron", "RadicalCation", "RadicalAnion"];

#[derive(Default)]
pub(super) struct Contents<'a> {
    /// In the order of the file.
    pub structures: Vec<Structure<'a>>,
    /// What is not honoured, and is not about one structure.
    pub ignored: Vec<String>,
}

impl<'a> Contents<'a> {
    pub fn of(documents: &'a [Element<'a>]) -> Result<Self, Problem> {
        if !documents.iter().any(|document| document.name() == "CDXML") {
            return Err(Problem::at(1, "it is not CDXML"));
        }
        let mut contents = Self::default();
        for page in documents.iter().flat_map(|document| document.all("page")) {
            let mut objects = Objects::default();
            objects.gather(page, None);
            if objects.0.len() > MAX_OBJECTS {
                let cause = format!(
                    "the page has more objects than the limit of {MAX_OBJECTS}; save it as SDF"
                );
                return Err(page.problem(cause));
            }
            contents.structures.extend(objects.structures());
            for (name, remark) in [
                ("step", "the reaction: ignored, and each of its structures is taken by itself"),
                ("altgroup", "R-group definitions: ignored"),
                ("embeddedobject", "embedded pictures and objects: ignored"),
            ] {
                if objects.all(name).next().is_some()
                    && !contents.ignored.iter().any(|it| it == remark)
                {
                    contents.ignored.push(remark.to_owned());
                }
            }
        }
        Ok(contents)
    }
}

/// What lies on a page, each with the number of its group.
#[derive(Default)]
struct Objects<'a>(Vec<(&'a Element<'a>, Option<usize>)>);

impl<'a> Objects<'a> {
    fn gather(&mut self, parent: &'a Element<'a>, group: Option<usize>) {
        for child in &parent.children {
            match child.name() {
                // The cells of a table are pages.
                "table" | "page" | "scheme" => self.gather(child, group),
                "group" => {
                    self.0.push((child, group));
                    self.gather(child, Some(self.0.len()));
                }
                "fragment" | "bracketedgroup" => {
                    self.0.push((child, group));
                    self.gather(child, group);
                }
                "t" | "step" | "altgroup" | "embeddedobject" => self.0.push((child, group)),
                "graphic" if is_loose_symbol(child) => self.0.push((child, group)),
                _ => {}
            }
        }
    }

    fn all(&self, name: &'static str) -> impl Iterator<Item = (&'a Element<'a>, Option<usize>)> {
        self.0.iter().copied().filter(move |(element, _)| element.name() == name)
    }

    fn structures(&self) -> Vec<Structure<'a>> {
        let [over_arrow, beside_arrow] = [OVER_ARROW, BESIDE_ARROW].map(|keys| {
            FxHashSet::from_iter(
                self.all("step").flat_map(|(step, _)| keys.map(|key| step.list(key))).flatten(),
            )
        });
        let is_among =
            |ids: &FxHashSet<&str>, it: &Element| it.get("id").is_some_and(|id| ids.contains(id));
        let (mut structures, mut captions) = (Vec::new(), Vec::new());
        for &(element, group) in &self.0 {
            let text = match element.name() {
                "t" => Some(element),
                "fragment" if is_structure(element) => {
                    structures.push(Structure::new(element, group));
                    continue;
                }
                "fragment" => element.all("n").flat_map(|node| node.all("t")).next(),
                _ => None,
            };
            let text = text.filter(|_| !is_among(&over_arrow, element));
            captions.extend(text.and_then(|text| Caption::new(text, group)));
        }
        captions::assign(captions, &mut structures);
        self.remark_on_brackets(&mut structures);
        self.remark_on_symbols(&mut structures);
        salts::join(structures, |structure| {
            [&over_arrow, &beside_arrow].iter().any(|ids| is_among(ids, structure.fragments[0].0))
        })
    }

    fn remark_on_brackets(&self, structures: &mut [Structure]) {
        let mut owners = FxHashMap::default();
        for (place, structure) in structures.iter().enumerate() {
            let fragment = structure.fragments[0].0;
            let ids = fragment.all("n").chain([fragment]).filter_map(|element| element.get("id"));
            owners.extend(ids.map(|id| (id, place)));
        }
        for (brackets, _) in self.all("bracketedgroup") {
            let inside = brackets.list("BracketedObjectIDs").filter_map(|id| owners.get(id));
            for &place in FxHashSet::from_iter(inside) {
                structures[place]
                    .remarks
                    .push("what is in brackets: taken as drawn, once".to_owned());
            }
        }
    }

    fn remark_on_symbols(&self, structures: &mut [Structure]) {
        for symbol in self.all("graphic").filter_map(|(symbol, _)| bounding_box(symbol)) {
            let is_beside =
                |it: &&mut Structure| it.place.bounds.expand(it.bond_length).intersects(symbol);
            if let Some(structure) = structures.iter_mut().find(is_beside) {
                structure
                    .remarks
                    .push("a charge or radical that is attached to no atom: ignored".to_owned());
            }
        }
    }
}

/// A symbol that is attached to an atom is also an attribute of that atom.
fn is_loose_symbol(graphic: &Element) -> bool {
    graphic.get("SymbolType").is_some_and(|it| ATOM_SYMBOLS.contains(&it))
        && graphic.all("represent").next().is_none()
}

/// ChemDraw also makes a fragment of mere text, and of the wavy line that cuts a bond.
fn is_structure(fragment: &Element) -> bool {
    let mut nodes = fragment.all("n");
    match (nodes.next(), nodes.next(), nodes.next()) {
        (None, ..) => false,
        (Some(node), None, _) => match node.get("NodeType") {
            Some("Unspecified" | "GenericNickname" | "AnonymousAlternativeGroup") => {
                AtomLabel::as_spelt(&node.label())
                    .is_some_and(|it| matches!(it.symbol, Symbol::Element(_)))
            }
            _ => true,
        },
        (_, _, None) => !fragment
            .all("b")
            .any(|it| it.is("Display", "Wavy") && it.get("CrossingBonds").is_some()),
        _ => true,
    }
}
