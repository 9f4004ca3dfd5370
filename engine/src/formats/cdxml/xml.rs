//! An XML document as a tree of bounded size. No DTD is read, and no entity of one is expanded.

use std::borrow::Cow;
use std::str::FromStr;

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::formats::Problem;
use crate::formats::record::quoted;

/// Labels within labels, in groups within the cells of a table, come to about 20.
const MAX_DEPTH: usize = 64;
const MAX_ELEMENTS: usize = 1_000_000;

pub(super) struct Element<'a> {
    tag: BytesStart<'a>,
    pub line: u64,
    pub children: Vec<Element<'a>>,
    /// Kept only for `s`, a run of text in one style.
    text: String,
}

impl<'a> Element<'a> {
    fn new(tag: BytesStart<'a>, line: u64) -> Self {
        Self { tag, line, children: Vec::new(), text: String::new() }
    }

    pub fn name(&self) -> &str {
        self.tag.name().0
    }

    /// The value of an attribute, as it is written.
    pub fn get(&self, key: &str) -> Option<&str> {
        let mut attributes = self.tag.attributes();
        match attributes.with_checks(false).flatten().find(|it| it.key.0 == key)?.value {
            Cow::Borrowed(value) => Some(value.trim()),
            Cow::Owned(_) => None,
        }
    }

    pub fn is(&self, key: &str, value: &str) -> bool {
        self.get(key).is_some_and(|it| it.eq_ignore_ascii_case(value))
    }

    /// The members of an attribute that is a list.
    pub fn list(&self, key: &str) -> impl Iterator<Item = &str> + Clone + use<'_> {
        self.get(key).unwrap_or_default().split_whitespace()
    }

    pub fn number<T: FromStr>(&self, key: &str) -> Result<Option<T>, Problem> {
        self.get(key).map(|value| value.parse().map_err(|_| self.bad_value(key))).transpose()
    }

    /// The first `N` numbers of a list. Programs that follow the user's locale write decimal commas.
    pub fn coordinates<const N: usize>(&self, key: &str) -> Result<Option<[f32; N]>, Problem> {
        let Some(value) = self.get(key) else { return Ok(None) };
        let (mut numbers, mut words) = ([0.0; N], value.split_whitespace());
        for number in &mut numbers {
            let parsed = words.next().and_then(|word| word.replace(',', ".").parse::<f32>().ok());
            *number = parsed.filter(|it| it.abs() < 1e9).ok_or_else(|| self.bad_value(key))?;
        }
        Ok(Some(numbers))
    }

    pub fn bad_value(&self, key: &str) -> Problem {
        self.problem(format_args!("{key} cannot be {}", quoted(self.get(key).unwrap_or_default())))
    }

    pub fn problem(&self, cause: impl ToString) -> Problem {
        Problem::at(self.line, cause)
    }

    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &Self> + Clone {
        self.children.iter().filter(move |child| child.name() == name)
    }

    /// What a `t` says.
    pub fn text(&self) -> String {
        self.all("s").map(|run| run.text.as_str()).collect::<String>().trim().to_owned()
    }

    /// What the `t` in a node says. Empty if it has none.
    pub fn label(&self) -> String {
        self.all("t").next().map(Self::text).unwrap_or_default()
    }
}

/// The elements at the top, of which files that were joined have several.
pub(super) fn parse(text: &str) -> Result<Vec<Element<'_>>, Problem> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut roots, mut open) = (Vec::new(), Vec::<Element>::new());
    let (mut line, mut counted, mut elements) = (1, 0, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&it| it == b'\n').count() as u64;
        counted = position;
        let fault = |cause: &dyn std::fmt::Display| Err(Problem::at(line, cause));
        let run = open.last_mut().filter(|element| element.name() == "s");
        match (reader.read_event(), run) {
            (Err(error), _) => {
                return fault(&format_args!("the XML is cut short or damaged: {error}"));
            }
            (Ok(Event::Text(letters)), Some(run)) => run.text += &letters,
            (Ok(Event::CData(letters)), Some(run)) => run.text += &letters,
            (Ok(Event::GeneralRef(reference)), Some(run)) => run.text += &resolved(&reference),
            (Ok(Event::DocType(dtd)), _) if dtd.contains("<!ENTITY") => {
                return fault(&"it declares XML entities, which are not expanded");
            }
            (Ok(Event::Start(tag)), _) => {
                elements += 1;
                if open.len() == MAX_DEPTH {
                    return fault(&format_args!(
                        "the XML is nested deeper than the limit of {MAX_DEPTH}"
                    ));
                } else if elements > MAX_ELEMENTS {
                    return fault(&format_args!(
                        "there are more XML elements than the limit of {MAX_ELEMENTS}"
                    ));
                } else if let Some(Err(error)) =
                    tag.attributes().with_checks(false).find(Result::is_err)
                {
                    return fault(&format_args!("the XML is damaged: {error}"));
                }
                open.push(Element::new(tag, line));
            }
            (Ok(Event::End(_)), _) => {
                let Some(mut element) = open.pop() else { continue };
                element.children.shrink_to_fit();
                open.last_mut().map_or(&mut roots, |parent| &mut parent.children).push(element);
            }
            (Ok(Event::Eof), _) => {
                return if open.is_empty() { Ok(roots) } else { fault(&"the XML is cut short") };
            }
            (Ok(_), _) => {}
        }
    }
}

/// A reference to a character, or to one of XML's five entities. Any other stays as it is.
fn resolved(reference: &BytesRef) -> String {
    match (reference.resolve_char_ref(), resolve_xml_entity(reference)) {
        (Ok(Some(letter)), _) => letter.to_string(),
        (_, Some(text)) => text.to_owned(),
        _ => format!("&{};", &**reference),
    }
}
