//! Reads the coordinates of records.

use roaring::RoaringBitmap;

use super::axis::Scale;
use crate::analysis::batches::for_each_record;
use crate::analysis::values::Values;
use crate::formats::value::{Qualifier, Value};
use crate::graph::RecordId;
use crate::mining::even_sample;
use crate::search::SearchError;
use crate::support::Progress;

/// A record with its coordinates. A histogram has only the first.
pub(super) struct Sample {
    pub record: RecordId,
    pub at: [f64; 2],
    pub qualifiers: [Qualifier; 2],
}

/// A column is of dates if more of a few of its cells are dates than numbers.
pub(super) fn scale_of(
    values: &Values,
    records: &RoaringBitmap,
    is_log: bool,
) -> Result<Scale, SearchError> {
    let mut lead = 0;
    for record in even_sample(records, 200) {
        lead += match values.get(RecordId(record))? {
            Value::Date(_) => 1,
            Value::Number(_) => -1,
            Value::Text(_) | Value::Missing => 0,
        };
    }
    Ok(if lead > 0 {
        Scale::Dates
    } else if is_log {
        Scale::Log
    } else {
        Scale::Linear
    })
}

/// The records that have a place on every axis.
pub(super) fn read(
    axes: &[Values],
    scales: [Scale; 2],
    records: &[u32],
    progress: &Progress,
) -> Result<Vec<Sample>, SearchError> {
    let sample = |record| {
        let mut sample = Sample { record, at: [0.0; 2], qualifiers: [Qualifier::Exact; 2] };
        for (side, values) in axes.iter().enumerate() {
            let value = values.get(record)?;
            let suits = matches!(value, Value::Date(_)) == (scales[side] == Scale::Dates);
            let Some(measurement) = value.quantity().filter(|_| suits) else { return Ok(None) };
            let Some(at) = scales[side].coordinate(measurement.number) else { return Ok(None) };
            (sample.at[side], sample.qualifiers[side]) = (at, measurement.qualifier);
        }
        Ok(Some(sample))
    };
    let mut samples = Vec::new();
    for_each_record(records.iter().copied(), progress, sample, |_, it| samples.extend(it))?;
    Ok(samples)
}
