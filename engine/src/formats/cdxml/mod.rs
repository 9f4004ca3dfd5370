//! ChemDraw's XML, as records and as queries.
//!
//! A document is a set of pages with things drawn on them. `page` finds the structures there, with
//! their counter-ions and captions. `fragment` puts the atoms of each label in its place, and
//! `ctab` states the result as a connection table, which is then interpreted as a molfile's is.

mod captions;
mod ctab;
mod fragment;
mod page;
mod salts;
mod stereo;
mod structure;
mod xml;

use std::io;

use rayon::prelude::*;

use page::Contents;
use structure::Structure;

use super::foreign::xml_root;
use super::format::TextFormat;
use super::loader::Loader;
use super::text::LineReader;
use super::{Entry, Problem, ReadOptions, ReadQuery, Record, molfile};
use crate::graph::Kind;

/// A document is held in memory whole.
const MAX_DOCUMENT: usize = 64 << 20;
const BATCH_STRUCTURES: usize = 256;
/// The field for a caption that says more than a name.
const CAPTION: &str = "Caption";

pub(super) struct Cdxml;

impl TextFormat for Cdxml {
    fn recognises(&self, head: &str) -> bool {
        xml_root(head) == Some("CDXML")
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["cdxml"]
    }

    fn load(&self, text: LineReader, _: &ReadOptions, loader: &mut Loader) -> io::Result<()> {
        let text = whole(text)?;
        let document = xml::parse(&text).map_err(refusal)?;
        let Contents { structures, ignored } = Contents::of(&document).map_err(refusal)?;
        loader.expect(Kind::Molecules)?;
        ignored.into_iter().for_each(|remark| loader.warn(remark));
        if structures.is_empty() {
            loader.warn("no structure is drawn in it");
        } else if structures.iter().any(|structure| structure.fragments.len() > 1) {
            loader.note("counter-ions, acids and water are taken with the structure beside them");
        }
        for batch in structures.chunks(BATCH_STRUCTURES) {
            let mut entries: Vec<_> = batch.par_iter().map(record).collect();
            for (entry, structure) in entries.iter_mut().zip(batch) {
                if let (Ok(record), Some(caption)) = (entry, &structure.caption)
                    && *caption != record.name
                {
                    let column = loader.column(CAPTION).map_err(io::Error::other)?;
                    record.fields.push((column, caption.clone()));
                }
            }
            loader.deliver(entries)?;
        }
        Ok(())
    }

    fn queries(&self, text: LineReader) -> io::Result<Vec<ReadQuery>> {
        let text = whole(text)?;
        let document = xml::parse(&text).map_err(refusal)?;
        let Contents { structures, ignored } = Contents::of(&document).map_err(refusal)?;
        let queries = structures.iter().zip(1..).map(|(structure, number)| {
            let text = structure.name().map_or_else(|| format!("query {number}"), str::to_owned);
            match ctab::of(structure).map(molfile::query) {
                Ok((drawing, mut unsupported)) => {
                    unsupported.extend_from_slice(&ignored);
                    ReadQuery { text, query: Ok(drawing), unsupported }
                }
                Err(problem) => ReadQuery { text, ..ReadQuery::unreadable(problem) },
            }
        });
        Ok(queries.collect())
    }
}

fn record(structure: &Structure) -> Entry {
    let molfile::Molecule { drawing, remarks, .. } = molfile::molecule(ctab::of(structure)?);
    let record = Record::molecule(&drawing, structure.line, remarks)?;
    Ok(Record { name: structure.name().unwrap_or_default().to_owned(), ..record })
}

fn whole(mut text: LineReader) -> io::Result<String> {
    let mut document = String::new();
    while let Some(line) = text.next_line()? {
        document += &line.within_limit().map_err(refusal)?.text;
        if document.len() > MAX_DOCUMENT {
            let limit = MAX_DOCUMENT >> 20;
            return Err(io::Error::other(format!(
                "it is larger than the limit of {limit} MiB for CDXML; save it as SDF"
            )));
        }
    }
    Ok(document)
}

fn refusal(problem: Problem) -> io::Error {
    io::Error::other(problem.to_string())
}
