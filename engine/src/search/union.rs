//! Searches for the alternatives of a query, and unites their hits.
//!
//! The drawing as it stands is searched like any pattern, so that the indexes can answer it and the
//! method can learn from it. The others are screened together, as their envelope. Few records are
//! usually left that are not hits already, and those are tested for the envelope before any
//! alternative is compiled.

use std::sync::OnceLock;

use super::context::Context;
use super::envelope::envelope;
use super::highlight::{HighlightPattern, matches_of};
use super::{Answer, Match, SearchError, Trace};
use crate::chem::Alternatives;
use crate::graph::RecordId;
use crate::matching::Pattern;
use crate::methods::Candidates;
use crate::store::Collection;
use crate::support::Progress;

/// Testing this many records takes about as long as screening for one more pattern.
const TESTS_PER_SCREENING: u64 = 150;

pub(super) struct Union {
    collection: Collection,
    alternatives: Alternatives,
    /// Of all but the first, if there are two or more of those.
    envelope: Option<Pattern>,
    /// Made for the first highlight.
    highlighted: OnceLock<Vec<HighlightPattern>>,
}

impl Union {
    pub fn new(collection: &Collection, alternatives: Alternatives) -> Self {
        let envelope = (alternatives.others().len() > 1).then(|| envelope(alternatives.others()));
        Self {
            collection: collection.clone(),
            alternatives,
            envelope,
            highlighted: OnceLock::new(),
        }
    }

    pub fn drawn(&self) -> &Pattern {
        &self.alternatives.drawn().pattern
    }

    pub fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        let Some(other) = self.alternatives.others().first() else {
            return context.filter(self.drawn());
        };
        let of_alternatives = match self.envelope.as_ref().unwrap_or(&other.pattern) {
            nothing if nothing.nodes.is_empty() => context.scope.records.clone(),
            shared => context.filter_alternative(shared).map(|it| it.certain | it.unverified)?,
        };
        // The drawing comes last, since a method learns of the pattern that it last filtered.
        let mut candidates = Candidates { of_alternatives, ..context.filter(self.drawn())? };
        candidates.funnel.push(("with other forms", candidates.at_most()));
        Ok(candidates)
    }

    /// `verify` tests the candidates of one alternative, and is told whether that is the drawing.
    pub fn verify(
        &self,
        context: &mut Context,
        mut candidates: Candidates,
        progress: &Progress,
        verify: impl Fn(&mut Context, &Pattern, Candidates, bool) -> Result<Answer, SearchError>,
    ) -> Result<Answer, SearchError> {
        let at_most = candidates.at_most();
        let mut open = std::mem::take(&mut candidates.of_alternatives);
        let mut answer = verify(context, self.drawn(), candidates, true)?;
        (answer.candidates, answer.limits) = (at_most, self.alternatives.limits.clone());
        open -= &answer.hits;

        let others = self.alternatives.others();
        let is_few = open.len() <= TESTS_PER_SCREENING * others.len() as u64;
        if let Some(envelope) = self.envelope.as_ref().filter(|it| is_few && !it.nodes.is_empty()) {
            let tested = context.verify(envelope, Candidates::to_test(open), progress)?;
            open = tested.hits | tested.undecided;
            answer.verified += tested.verified;
            answer.verifying += tested.verifying;
        }
        for other in others {
            if open.is_empty() {
                break;
            }
            let mut candidates = match others.len() > 1 && open.len() > TESTS_PER_SCREENING {
                true => context.filter_alternative(&other.pattern)?,
                false => Candidates::to_test(open.clone()),
            };
            candidates.unverified &= &open;
            progress.check()?;
            let found = verify(context, &other.pattern, candidates, false)?;
            open -= &found.hits;
            answer.unite(found);
        }
        Ok(answer)
    }

    pub fn matches(&self, record: RecordId, limit: usize) -> Vec<Match> {
        let whole = |number| HighlightPattern::whole(&self.alternatives, number);
        let all = || (0..self.alternatives.list.len()).map(whole).collect();
        matches_of(&self.collection, self.highlighted.get_or_init(all), record, limit)
    }

    pub fn trace(&self, record: RecordId) -> Trace {
        let found = self.matches(record, 1).pop().unwrap_or_default();
        Trace::of_query(&self.collection, &self.alternatives, &found, record)
    }
}
