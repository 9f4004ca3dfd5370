//! Dates in the usual spellings, with or without a time of day.

use chrono::{DateTime, Datelike, NaiveDate};

use super::Evidence;

const SECONDS_A_DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// The days from the start of 1970. `is_day_first` decides only where both orders give a date.
pub(super) fn read(cell: &str, is_day_first: bool) -> Option<(f64, Evidence)> {
    let (date, time) = match cell.find(':') {
        Some(colon) => {
            let (date, _) = cell[..colon].rsplit_once([' ', 'T'])?;
            (date, time_of_day(&cell[date.len() + 1..])?)
        }
        None => (cell, 0.0),
    };
    let mut parts = date.split(['/', '-', '.', ' ', ',']).filter(|part| !part.is_empty());
    let [Some(a), Some(b), Some(c), None] = [(); 4].map(|()| parts.next()) else { return None };
    let is_numeric = date.bytes().all(|it| it.is_ascii_digit() || b"/-.".contains(&it));
    let (days, evidence) = match (month_named(a), month_named(b)) {
        (Some(month), _) => (days(c, month, b)?, Evidence::NONE),
        (_, Some(month)) if a.len() == 4 => (days(a, month, c)?, Evidence::NONE),
        (_, Some(month)) => (days(c, month, a)?, Evidence::NONE),
        _ if !is_numeric || !date.starts_with(a) => return None,
        _ if a.len() == 4 => (days(a, short(b)?, c)?, Evidence::NONE),
        // Nobody puts the month first with points, and `1.2.10` is no date at all.
        _ if date.contains('.') && date.len() < 8 => return None,
        _ if date.contains('.') => (days(c, short(b)?, a)?, Evidence::NONE),
        _ => match (days(c, short(b)?, a), days(c, short(a)?, b)) {
            (Some(one), Some(other)) if one == other => (one, Evidence::NONE),
            (Some(one), Some(other)) => {
                (if is_day_first { one } else { other }, Evidence::OPEN_DATE)
            }
            (Some(days), None) => (days, Evidence::DAY_FIRST),
            (None, days) => (days?, Evidence::MONTH_FIRST),
        },
    };
    Some((days + time, evidence))
}

/// `2025-09-21`.
pub fn date_text(days: f64) -> String {
    let time = DateTime::from_timestamp((days * SECONDS_A_DAY) as i64, 0).unwrap_or_default();
    format!("{:04}-{:02}-{:02}", time.year(), time.month(), time.day())
}

fn month_named(name: &str) -> Option<u32> {
    let starts =
        |month: &&str| month.get(..name.len()).is_some_and(|it| it.eq_ignore_ascii_case(name));
    Some(MONTHS.iter().position(starts).filter(|_| name.len() >= 3)? as u32 + 1)
}

/// A number of one or two digits.
fn short(digits: &str) -> Option<u32> {
    digits.parse().ok().filter(|_| digits.len() <= 2)
}

fn days(year: &str, month: u32, day: &str) -> Option<f64> {
    let year = match (year.len(), year.parse().ok()?) {
        (2, year @ ..69) => 2000 + year,
        (2, year) => 1900 + year,
        (4, year @ 1700..2200) => year,
        _ => return None,
    };
    midnight(year, month, short(day)?)
}

/// The first day of the month that comes so many after January 1970.
pub fn start_of_month(months: i32) -> Option<f64> {
    midnight(1970 + months.div_euclid(12), months.rem_euclid(12) as u32 + 1, 1)
}

fn midnight(year: i32, month: u32, day: u32) -> Option<f64> {
    let time = NaiveDate::from_ymd_opt(year, month, day)?.and_hms_opt(0, 0, 0)?;
    Some(time.and_utc().timestamp() as f64 / SECONDS_A_DAY)
}

/// As a share of the day. A time zone is left aside.
fn time_of_day(text: &str) -> Option<f64> {
    let (clock, rest) = text.split_at(text.find([' ', 'Z', '+', '-']).unwrap_or(text.len()));
    let mut parts = clock.split(':');
    let (hours, minutes) = (short(parts.next()?)?, short(parts.next()?)?);
    let seconds = parts.next().map_or(Ok(0.0), str::parse::<f64>).ok()?;
    let hours = match rest.trim().to_ascii_lowercase().as_str() {
        "am" => hours % 12,
        "pm" => hours % 12 + 12,
        _ => hours,
    };
    let is_time = hours < 24 && minutes < 60 && (0.0..60.0).contains(&seconds);
    is_time.then(|| (f64::from(3600 * hours + 60 * minutes) + seconds) / SECONDS_A_DAY)
}
