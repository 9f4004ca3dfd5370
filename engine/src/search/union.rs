//! Searches for the alternatives of a query, and unites their hits.
//!
//! The drawing as it stands is searched like any pattern, so that the indexes can answer it and the
//! method can learn from it. The others are screened together, as their envelope. Few records are
//! usually left that are not hits already, and those are tested for the envelope before any
//! alternative is compiled.

use std::sync::OnceLock;

use roaring::RoaringBitmap;

use super::context::Context;
use super::envelope::envelope;
use super::highlight::{HighlightPattern, matches_of};
use super::{Answer, Match, MatchLimit, SearchError, Trace};
use crate::chem::Alternatives;
use crate::graph::{FlatGraph, Label, RecordId};
use crate::matching::{NodeTest, Pattern};
use crate::methods::Candidates;
use crate::store::Collection;
use crate::support::Progress;

/// Testing this many records takes about as long as screening for one more pattern.
const TESTS_PER_SCREENING: u64 = 150;

pub(super) struct Union {
    collection: Collection,
    alternatives: Alternatives,
    envelope: OnceLock<Pattern>,
    /// Made for the first highlight.
    highlighted: OnceLock<Vec<HighlightPattern>>,
}

impl Union {
    pub fn new(collection: &Collection, alternatives: Alternatives) -> Self {
        let (envelope, highlighted) = Default::default();
        Self { collection: collection.clone(), alternatives, envelope, highlighted }
    }

    pub fn drawn(&self) -> &Pattern {
        &self.alternatives.drawn().pattern
    }

    pub fn filter(&self, context: &mut Context) -> Result<Candidates, SearchError> {
        if self.alternatives.others().is_empty() {
            return context.filter(self.drawn());
        }
        let of_alternatives = self.filter_others(context)?;
        // The drawing comes last, since a method learns of the pattern that it last filtered.
        let mut candidates = Candidates { of_alternatives, ..context.filter(self.drawn())? };
        if !candidates.of_alternatives.is_empty() {
            candidates.funnel.push(("with other forms", candidates.at_most()));
        }
        Ok(candidates)
    }

    /// The records that may match an alternative other than the drawing.
    fn filter_others(&self, context: &mut Context) -> Result<RoaringBitmap, SearchError> {
        let others = self.alternatives.others();
        // Most queries with alternatives are plain sulfonamides or phosphates, and most collections
        // have few records that spell those with charges.
        let mut open = &context.scope.records;
        if others.iter().all(|it| it.needs_charged_oxide) {
            open = context.charged_oxides()?;
            if open.len() <= TESTS_PER_SCREENING {
                let (graphs, labels) = (self.collection.graphs(), label_counts(&others[0].pattern));
                return Ok(open
                    .iter()
                    .filter(|&it| has_labels(&graphs.get(RecordId(it)).view(), &labels))
                    .collect());
            }
        }
        let shared = self.envelope().unwrap_or(&others[0].pattern);
        if shared.nodes.is_empty() {
            return Ok(open.clone());
        }
        context.filter_alternative(shared).map(|it| (it.certain | it.unverified) & open)
    }

    /// Of all but the drawing, if there are two or more of those.
    fn envelope(&self) -> Option<&Pattern> {
        let others = self.alternatives.others();
        (others.len() > 1).then(|| self.envelope.get_or_init(|| envelope(others)))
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
        let is_few = (1..=TESTS_PER_SCREENING * others.len() as u64).contains(&open.len());
        if let Some(envelope) =
            is_few.then(|| self.envelope()).flatten().filter(|it| !it.nodes.is_empty())
        {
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

    pub fn matches(&self, record: RecordId, limit: MatchLimit) -> Vec<Match> {
        let whole = |number| HighlightPattern::whole(&self.alternatives, number);
        let all = || (0..self.alternatives.list.len()).map(whole).collect();
        matches_of(&self.collection, self.highlighted.get_or_init(all), record, limit)
    }

    pub fn trace(&self, record: RecordId) -> Trace {
        let found = self.matches(record, 1.into()).pop().unwrap_or_default();
        Trace::of_query(&self.collection, &self.alternatives, &found, record)
    }
}

/// How many nodes of a pattern have each label.
fn label_counts(pattern: &Pattern) -> Vec<(Label, usize)> {
    let mut labels: Vec<_> = pattern.nodes.iter().filter_map(NodeTest::fixed_label).collect();
    labels.sort_unstable();
    labels.chunk_by(Label::eq).map(|same| (same[0], same.len())).collect()
}

fn has_labels(record: &FlatGraph, counts: &[(Label, usize)]) -> bool {
    let count = |label| record.node_ids().filter(|&node| record.label(node) == label).count();
    counts.iter().all(|&(label, wanted)| count(label) >= wanted)
}
