//! Every method on the same query, under the same conditions.
//!
//! All search the same records on the same threads. Their indexes are built beforehand, each has
//! met the records once so that none pays for the disk, and none remembers an answer. The query is
//! then drawn for each in turn, which parts the work before Run from the wait after it.

use std::time::Duration;

use super::{Action, Event, ReplayOptions, Replayed, Session, replay};
use crate::methods::Method;
use crate::search::{Query, SearchError, SearchOptions, Searcher};
use crate::store::Collection;
use crate::support::Progress;

/// The methods that serve one mode, with their indexes ready.
pub struct Comparison {
    methods: Vec<PreparedMethod>,
}

struct PreparedMethod {
    options: SearchOptions,
    session: Session,
    index_bytes: u64,
    build_time: Option<Duration>,
}

/// How one method did on one query.
#[derive(Debug, Clone)]
pub struct Outcome {
    pub method: Method,
    /// The answer with its candidates and tests, the steps, and the times before and after Run.
    pub replayed: Replayed,
    pub index_bytes: u64,
    /// How long its index took when it was built, if it has one.
    pub build_time: Option<Duration>,
    /// Whether its hits are those of the scan, on the records that both could decide.
    pub agrees: bool,
}

impl Comparison {
    /// Opens or builds the index of each method that serves the mode, whatever `options.method` is.
    pub fn prepare(
        collection: &Collection,
        options: &SearchOptions,
        progress: &Progress,
    ) -> Result<Self, SearchError> {
        let mut methods = Vec::new();
        for &method in Method::ALL.iter().filter(|&&method| options.mode.is_served_by(method)) {
            let options = SearchOptions { method, ..options.clone() };
            let mut search = Searcher::new(collection.clone());
            let strategy = search.choose(&options)?;
            strategy.prepare(progress)?;
            let (index_bytes, build_time) = (strategy.index_bytes(), strategy.build_time());
            let session = Session::start(collection.clone(), options.clone(), || {});
            methods.push(PreparedMethod { options, session, index_bytes, build_time });
        }
        Ok(Self { methods })
    }

    /// Draws `query` for each method and presses Run. The outcomes are in the order of
    /// [`Method::ALL`].
    pub fn run(
        &mut self,
        query: &Query,
        drawing: &ReplayOptions,
        progress: &Progress,
    ) -> Result<Vec<Outcome>, SearchError> {
        let mut outcomes = Vec::new();
        let total = self.methods.len() as u64;
        for (done, prepared) in (0..).zip(&mut self.methods) {
            let PreparedMethod { ref options, ref mut session, index_bytes, build_time } =
                *prepared;
            progress.begin(&format!("Drawing the query for {}", options.method), total);
            progress.advance(done)?;
            warm_up(session, query, progress)?;
            let (method, replayed) = (options.method, replay(session, query, drawing)?);
            let agrees = true;
            outcomes.push(Outcome { method, replayed, index_bytes, build_time, agrees });
        }
        check_against_scan(&mut outcomes);
        Ok(outcomes)
    }
}

/// Searches once untimed, which brings the index and the candidates into memory.
fn warm_up(session: &mut Session, query: &Query, progress: &Progress) -> Result<(), SearchError> {
    session.send(Action::replace(query.clone()));
    let run = session.send(Action::Run);
    loop {
        progress.check().inspect_err(|_| session.stop())?;
        let update = session.updates().recv_timeout(Duration::from_millis(50));
        match update.ok().filter(|update| update.number == run).map(|update| update.event) {
            Some(Event::Answered { .. }) => return Ok(()),
            Some(Event::Refused(error)) => return Err(error),
            _ => {}
        }
    }
}

fn check_against_scan(outcomes: &mut [Outcome]) {
    let Some(scan) = outcomes.iter().find(|outcome| outcome.method == Method::Scan) else { return };
    let wanted = scan.replayed.answer.clone();
    for outcome in outcomes {
        let found = &outcome.replayed.answer;
        outcome.agrees =
            (&found.hits ^ &wanted.hits).is_subset(&(&found.undecided | &wanted.undecided));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::search::Mode;
    use crate::search::tests::{drugs, smiles};

    const DRAWING: ReplayOptions = ReplayOptions { think: Duration::from_secs(60), detours: None };

    #[test]
    fn no_method_profits_from_an_earlier_run_and_a_lost_hit_is_noticed() {
        let (query, progress) = (smiles("c1ccccc1CCN(C)C"), Progress::default());
        let mut comparison = Comparison::prepare(&drugs(8), &<_>::default(), &progress).unwrap();
        let mut run = || comparison.run(&query, &DRAWING, &progress).unwrap();
        let tests =
            |all: &[Outcome]| Vec::from_iter(all.iter().map(|it| it.replayed.verified_in_all));
        let (first, mut second) = (run(), run());
        assert_eq!(tests(&first), tests(&second));
        assert!(second.len() >= 3 && second.iter().all(|outcome| outcome.agrees));

        let hits = &mut Arc::make_mut(&mut second[0].replayed.answer).hits;
        hits.remove(hits.min().unwrap());
        check_against_scan(&mut second);
        assert!(!second[0].agrees && second[1..].iter().all(|outcome| outcome.agrees));
    }

    #[test]
    fn only_the_methods_of_the_mode_take_part_until_it_is_cancelled() {
        let (options, progress) =
            (SearchOptions { mode: Mode::ContainedIn, ..<_>::default() }, Progress::default());
        let mut comparison = Comparison::prepare(&drugs(32), &options, &progress).unwrap();
        let outcomes = comparison.run(&smiles("CCO"), &DRAWING, &progress).unwrap();
        assert!(outcomes.len() >= 2 && outcomes.iter().all(|it| it.method != Method::Gblender));
        progress.cancel();
        let stopped = comparison.run(&smiles("CCO"), &DRAWING, &progress);
        assert_eq!(stopped.unwrap_err(), SearchError::Cancelled);
    }
}
