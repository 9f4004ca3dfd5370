//! Times the next bonds of the last drawn atom, at each step of drawing some queries.
//!
//! `cargo bench -p gblender-tests --bench suggestions -- SOURCE QUERIES [EVERY]`
//!
//! With `EVERY`, only one query in that many is drawn. Relative paths start from `tests/`.

use std::error::Error;
use std::time::{Duration, Instant};

use gblender_engine::internal::analysis::guidance::Guide;
use gblender_engine::internal::formats::read_queries;
use gblender_engine::internal::search::{Query, SearchOptions};
use gblender_engine::internal::session::{Action, QueryGraph, drawing_actions};
use gblender_engine::internal::store::{Collection, OpenOptions, Source};
use gblender_engine::internal::support::Progress;

const PATIENCE: Duration = Duration::from_millis(100);

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let [source, queries, rest @ ..] = &arguments[..] else {
        println!("Nothing is timed without arguments: SOURCE QUERIES [EVERY]");
        return Ok(());
    };
    let every = rest.first().map_or(Ok(1), |it| it.parse::<usize>())?.max(1);
    let progress = Progress::default();
    let collection = Collection::open(&Source::parse(source)?, &OpenOptions::default(), &progress)?;

    let mut guide = Guide::new(collection.clone());
    let started = Instant::now();
    let templates = guide.templates(&progress)?.len();
    println!(
        "{} records, {templates} templates in {:.1?}",
        collection.live().len(),
        started.elapsed()
    );

    let (mut times, options) = (Vec::new(), SearchOptions::default());
    for read in read_queries(queries.as_ref())?.into_iter().step_by(every) {
        let mut graph = QueryGraph::default();
        for action in drawing_actions(&Query::Drawing(read.query?), None) {
            let atom = match &action {
                Action::AddNode(atom, _) => *atom,
                Action::AddEdge(_, bond) => bond.from.max(bond.to),
                // All that is left is to set the stereo marks, which these options ignore.
                _ => continue,
            };
            action.apply(&mut graph)?;
            let (drawing, atom) = (graph.drawing(), graph.atom_place(atom));
            let started = Instant::now();
            guide.next_bonds(drawing, atom, &options, |_, _, _| [0.0; 2], &progress)?;
            times.push(started.elapsed());
        }
    }
    report(times);
    Ok(())
}

fn report(mut times: Vec<Duration>) {
    times.sort_unstable();
    let share = times.partition_point(|&time| time <= PATIENCE) as f64 / times.len().max(1) as f64;
    println!("{} steps, {:.1}% within {PATIENCE:?}", times.len(), 100.0 * share);
    for percent in [50, 90, 95, 99, 100] {
        if let Some(time) = times.get((times.len() * percent).div_ceil(100).saturating_sub(1)) {
            println!("{percent:>4}%  {time:.1?}");
        }
    }
}
