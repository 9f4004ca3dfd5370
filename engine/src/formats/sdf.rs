//! SD files: molfiles, each followed by its fields and a line of `$$$$`.

use std::io;

use super::format::TextFormat;
use super::loader::Loader;
use super::molfile::{self, HEADER_LINES, Molfile};
use super::read_query::{ReadQuery, numbered_queries};
use super::record::quoted;
use super::table::{listed, name_rank};
use super::text::{LineReader, RawRecord};
use super::{Problem, ReadOptions, Record};
use crate::graph::Kind;

/// Enough to see a molfile's header and counts line ahead.
const HEADER_BYTES: usize = 1024;

pub(super) type Fields = Vec<(String, String)>;

pub(super) struct Sdf;

impl TextFormat for Sdf {
    fn recognises(&self, head: &str) -> bool {
        let is_molfile_mark = |line: &&str| molfile::has_version(line) || molfile::is_end(line);
        let before = head.split_inclusive('\n').take_while(|line| !is_molfile_mark(line));
        let (before, rest) = head.split_at(before.map(str::len).sum());
        !rest.is_empty() && !is_in_cell(before, rest)
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["sdf", "sd", "mol", "mdl"]
    }

    fn load(
        &self,
        mut text: LineReader,
        options: &ReadOptions,
        loader: &mut Loader,
    ) -> io::Result<()> {
        loader.expect(Kind::Molecules)?;
        let wanted = options.name_column.as_deref();
        let (mut any_record, mut any_named) = (false, false);
        let mut name_fields = Vec::new();
        loader.load(
            || next_record(&mut text),
            parse,
            |loader, line, (mut record, fields): (Record, Fields)| {
                let chosen = fields
                    .iter()
                    .find(|(title, _)| wanted.is_some_and(|it| it.eq_ignore_ascii_case(title)));
                (any_record, any_named) = (true, any_named || chosen.is_some());
                let likely = || {
                    let named = fields
                        .iter()
                        .filter(|(title, value)| name_rank(title) > 0 && !value.is_empty());
                    named.rev().max_by_key(|(title, _)| name_rank(title))
                };
                let chosen = chosen.filter(|(_, value)| !value.is_empty());
                let guessed = (chosen.is_none() && record.name.is_empty()).then(likely).flatten();
                if let Some((title, _)) = guessed.filter(|(it, _)| !name_fields.contains(it)) {
                    name_fields.push(title.clone());
                }
                if let Some((_, value)) = chosen.or(guessed) {
                    value.lines().next().unwrap_or_default().trim().clone_into(&mut record.name);
                }
                for (title, value) in fields {
                    let column = loader.column(&title).map_err(|cause| Problem::at(line, cause))?;
                    record.fields.extend((!value.is_empty()).then_some((column, value)));
                }
                Ok(record)
            },
        )?;
        if !name_fields.is_empty() {
            loader.note(format!("names from {} where the title is empty", listed(&name_fields)));
        }
        match wanted.filter(|_| any_record && !any_named) {
            Some(title) => {
                Err(io::Error::other(format!("no record has the field {}", quoted(title))))
            }
            None => Ok(()),
        }
    }

    fn queries(&self, text: LineReader) -> io::Result<Vec<ReadQuery>> {
        numbered_queries(text, next_record, |raw| {
            Some(parse_molfile(raw)?.map(|molfile| {
                let text = molfile.title.clone();
                let (drawing, unsupported) = molfile.into_query();
                ReadQuery { text, query: Ok(drawing), unsupported }
            }))
        })
    }
}

/// Whether a molfile is in a quoted cell of a table, by the text around its counts line. A title
/// may hold a lone quote too, but no other then follows the molfile's end.
fn is_in_cell(before: &str, rest: &str) -> bool {
    let is_closed = match rest.split_once('"') {
        Some((inner, after)) => {
            ["END", "$$$$"].iter().any(|end| inner.trim_end().ends_with(end))
                && after.starts_with([',', ';', '\t', '|', '\n'])
        }
        None => before.lines().count() > HEADER_LINES && !rest.lines().any(molfile::is_end),
    };
    is_closed && !before.matches('"').count().is_multiple_of(2)
}

fn is_separator(line: &str) -> bool {
    line.trim_end() == "$$$$"
}

/// Takes one record. It ends at `$$$$`, or where that is missing, before the next molfile.
fn next_record(text: &mut LineReader) -> io::Result<Option<RawRecord>> {
    let mut raw = RawRecord::new(text.line(), String::new());
    let (mut in_molfile, mut opens_value) = (false, false);
    // An R-group file holds several connection tables on purpose.
    let has_parts = text.peek()?.is_some_and(|line| line.starts_with("$MDL"));
    loop {
        let Some(line) = text.peek()? else {
            return Ok(Some(raw).filter(|it| !it.text.is_empty()));
        };
        if is_separator(line) {
            text.next_line()?;
            return Ok(Some(raw));
        }
        let (is_counts, is_heading) = (molfile::has_version(line), line.starts_with('>'));
        // Atom and bond lines are most of a file, and are no titles. Looking ahead is slow.
        let may_be_title = !line.starts_with("  ") && !line.starts_with("M  ");
        if in_molfile && !has_parts && may_be_title && !opens_value && starts_molfile(text)? {
            return Ok(Some(raw));
        }
        (in_molfile, opens_value) = (in_molfile || is_counts, is_heading);
        text.extend(&mut raw)?;
    }
}

fn starts_molfile(text: &mut LineReader) -> io::Result<bool> {
    let mut lines = text.ahead(HEADER_BYTES)?.split('\n');
    let is_header =
        |line: &str| !is_separator(line) && !molfile::is_end(line) && !line.starts_with('>');
    Ok(lines.by_ref().take(HEADER_LINES).all(is_header)
        && lines.next().is_some_and(molfile::has_version))
}

/// `None` for the blank lines after the last record.
fn parse_molfile(raw: &RawRecord) -> Option<Result<Molfile, Problem>> {
    (!raw.text.trim().is_empty()).then(|| Molfile::parse(raw))
}

fn parse(raw: &RawRecord) -> Option<Result<(Record, Fields), Problem>> {
    Some(parse_molfile(raw)?.and_then(|molfile| {
        let fields = fields(&raw.text[molfile.length..]);
        Ok((molfile.into_record(raw)?, fields))
    }))
}

/// A value runs to the next heading, so blank lines in it and a missing one after it do no harm.
pub(super) fn fields(text: &str) -> Fields {
    let mut fields = Fields::new();
    let mut after_blank = true;
    for line in text.lines() {
        let is_first_of_value =
            !after_blank && fields.last().is_some_and(|(_, value)| value.is_empty());
        match (heading(line, after_blank, is_first_of_value), fields.last_mut()) {
            (Some(title), _) => fields.push((title.to_owned(), String::new())),
            (None, Some((_, value))) => value.extend([line, "\n"]),
            (None, None) => {}
        }
        after_blank = line.trim().is_empty();
    }
    // A field that comes twice in a record keeps both values.
    let (mut merged, mut places) = (Fields::new(), rustc_hash::FxHashMap::default());
    for (title, value) in &fields {
        let place = *places.entry(title).or_insert(merged.len());
        if place == merged.len() {
            merged.push((title.clone(), String::new()));
        }
        let (known, value) = (&mut merged[place].1, value.trim());
        known.extend([if known.is_empty() || value.is_empty() { "" } else { "\n" }, value]);
    }
    merged
}

/// The title in `> <TITLE>` or `> DT12`. A value such as `> 100` starts in the same way.
fn heading(line: &str, after_blank: bool, is_first_of_value: bool) -> Option<&str> {
    let rest = line.strip_prefix('>')?;
    let bracketed =
        rest.split_once('<').and_then(|(before, rest)| Some((before, rest.rsplit_once('>')?.0)));
    match bracketed {
        Some((before, title)) if !is_first_of_value || before.trim().is_empty() => {
            Some(title.trim())
        }
        _ => Some(rest.trim()).filter(|title| after_blank && title.starts_with("DT")),
    }
}
