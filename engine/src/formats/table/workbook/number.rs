//! Numbers as a sheet shows them, by the format codes of ECMA-376 part 1, section 18.8.31.
//!
//! A format may add to a number: zeros, a prefix, a unit. It never takes digits away, since those
//! of a measurement would be lost for good. Nor does it group thousands, which could be mistaken
//! for a decimal comma, or put a negative number in brackets.

/// The format of a cell that has none.
pub(super) const GENERAL: &str = "General";
/// Excel's own limit.
const LONGEST_CODE: usize = 255;

pub(super) fn shown_number(number: f64, code: &str) -> String {
    if !number.is_finite() {
        return number.to_string();
    }
    let digits = Digits::of(number);
    let format = (code != GENERAL && code.len() <= LONGEST_CODE).then(|| Format::parse(code));
    let unsigned = match format.flatten() {
        Some(format) => format.apply(digits),
        None => digits.general(),
    };
    if number < 0.0 { format!("-{unsigned}") } else { unsigned }
}

/// Whether a sheet may show words such as `>10` or `n.d.` where [`shown_number`] gives the number.
pub(super) fn may_show_words(number: f64, code: &str) -> bool {
    let has_words = |section: &str| {
        let mut quoted = section.split('"').skip(1).step_by(2);
        quoted.any(|text| text.contains(|it: char| it.is_alphanumeric() || "<>".contains(it)))
    };
    let for_zero = || code.split(';').nth(2).filter(|_| number == 0.0);
    code.len() <= LONGEST_CODE
        && has_words(code)
        && (Format::parse(code).is_none() || for_zero().is_some_and(has_words))
}

/// Whether the text that a sheet shows for a number keeps to the rules of this module.
pub(super) fn shows_every_digit(text: &str, number: f64) -> bool {
    let digits = Digits::of(number);
    let shown = text.replace(|it: char| !it.is_ascii_digit(), "");
    let is_grouped = !text.replace('-', "").contains(&digits.whole()) && !text.contains("E+");
    let is_signed = number >= 0.0 || text.contains('-');
    !shown.is_empty() && shown.contains(&digits.significant) && is_signed && !is_grouped
}

/// The size of a number in decimal.
struct Digits {
    /// Without zeros at either end.
    significant: String,
    /// How many of them come before the point. It may lie beyond either end.
    point: i32,
}

impl Digits {
    fn of(number: f64) -> Self {
        // A spreadsheet shows 15 digits, which hides the noise in sums such as 0.1 + 0.2. A whole
        // number of 16 may be an id.
        let is_exact = number.fract() == 0.0 && number.abs() < 2_f64.powi(53);
        let text = format!("{:.*e}", if is_exact { 15 } else { 14 }, number.abs());
        let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
        let significant = mantissa.replace('.', "").trim_end_matches('0').to_owned();
        let point = if significant.is_empty() { 0 } else { exponent.parse().unwrap_or(0) + 1 };
        Self { significant, point }
    }

    /// Empty for a number below 1.
    fn whole(&self) -> String {
        let length = self.point.max(0) as usize;
        format!("{:0<length$.length$}", self.significant)
    }

    fn fraction(&self) -> String {
        let rest = self.significant.get(self.point.max(0) as usize..).unwrap_or_default();
        "0".repeat((-self.point).max(0) as usize) + rest
    }

    fn general(self) -> String {
        let is_long = self.point > 16 || (self.point < -3 && self.fraction().len() > 9);
        let whole = vec![Place::Digit { is_padded: true }];
        Format { whole, exponent: is_long.then_some(2), ..Format::default() }.apply(self)
    }
}

/// The first section of a format code, which is the one for positive numbers.
#[derive(Default)]
struct Format {
    /// What comes before the point. Text may stand between the digits, as in `000-00-0`.
    whole: Vec<Place>,
    /// The least number of decimals, and of digits in the exponent if there is one.
    decimals: usize,
    exponent: Option<usize>,
    suffix: String,
    is_percentage: bool,
}

enum Place {
    Digit { is_padded: bool },
    Text(char),
}

impl Format {
    /// `None` for a code that shows something else than the number: a fraction, thousands, a word.
    fn parse(code: &str) -> Option<Self> {
        let code = code.replace(GENERAL, "0");
        let (mut format, mut letters) = (Self::default(), code.chars().peekable());
        let mut is_past_point = false;
        while let Some(letter) = letters.next().filter(|&letter| letter != ';') {
            let mut text = String::new();
            match letter {
                '0' | '#' | '?' => match &mut format.exponent {
                    Some(digits) => *digits += 1,
                    None if is_past_point => format.decimals += usize::from(letter == '0'),
                    None => format.whole.push(Place::Digit { is_padded: letter == '0' }),
                },
                '.' if !is_past_point => is_past_point = true,
                ',' if letters.peek().is_some_and(|next| "0#?".contains(*next)) => {}
                ',' | '/' | '@' => return None,
                'E' | 'e' if letters.next_if(|next| "+-".contains(*next)).is_some() => {
                    (format.exponent, is_past_point) = (Some(0), true);
                }
                '%' => (format.is_percentage, text) = (true, "%".to_owned()),
                '"' => text.extend(letters.by_ref().take_while(|&it| it != '"')),
                '\\' => text.extend(letters.next()),
                // These two only align the cell.
                '_' | '*' => drop(letters.next()),
                '[' => text = bracketed(letters.by_ref().take_while(|&it| it != ']').collect())?,
                other => text.push(other),
            }
            match is_past_point {
                true => format.suffix += &text,
                false => format.whole.extend(text.chars().map(Place::Text)),
            }
        }
        // Decimals that the code has no place for go before the unit.
        format.whole.iter().find(|place| matches!(place, Place::Digit { .. }))?;
        while let Some(&Place::Text(letter)) = format.whole.last() {
            format.suffix.insert(0, letter);
            format.whole.pop();
        }
        Some(format)
    }

    fn apply(&self, mut digits: Digits) -> String {
        let is_zero = digits.significant.is_empty();
        if self.is_percentage && !is_zero {
            digits.point += 2;
        }
        let exponent = self.exponent.map(|width| {
            let power = if is_zero { 0 } else { std::mem::replace(&mut digits.point, 1) - 1 };
            format!("E{power:+0width$}", width = width + 1)
        });
        let fraction = format!("{:0<1$}", digits.fraction(), self.decimals);
        let point = if fraction.is_empty() { "" } else { "." };
        let whole = self.fill_places(format!("{:0>1}", digits.whole()));
        [&*whole, point, &fraction, &exponent.unwrap_or_default(), &self.suffix].concat()
    }

    /// From the right. The first place takes all the digits that are left.
    fn fill_places(&self, mut digits: String) -> String {
        let first = self.whole.iter().position(|place| matches!(place, Place::Digit { .. }));
        let mut backwards = Vec::new();
        for (at, place) in self.whole.iter().enumerate().rev() {
            match *place {
                Place::Text(letter) => backwards.push(letter),
                Place::Digit { is_padded } => {
                    backwards.extend(digits.pop().or(is_padded.then_some('0')));
                }
            }
            if Some(at) == first {
                backwards.extend(digits.drain(..).rev());
            }
        }
        backwards.into_iter().rev().collect()
    }
}

/// What `[Red]` or `[$€-407]` shows. `None` for a condition, on which the section would depend.
fn bracketed(inner: String) -> Option<String> {
    let currency = inner.strip_prefix('$').and_then(|rest| rest.split('-').next());
    (!inner.starts_with(['<', '>', '='])).then(|| currency.unwrap_or_default().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(cases: &[(f64, &str, &str)]) {
        for &(number, code, expected) in cases {
            assert_eq!(shown_number(number, code), expected, "{code}");
        }
    }

    #[test]
    fn a_format_adds_zeros_and_text() {
        check(&[
            (123.0, "00000", "00123"),
            (1_234_567.0, "00000", "1234567"),
            (124.0, "\"CPD-\"00000", "CPD-00124"),
            (124.0, r"\C\P\D\-0000", "CPD-0124"),
            (7.0, "\"No. \"General", "No. 7"),
            (7_732_185.0, r"0\-00\-0", "7732-18-5"),
            (1.5, "0.00", "1.50"),
            (0.0, "0.0%", "0.0%"),
            (0.45, "0%", "45%"),
            (12.0, "0.0\" nM\"", "12.0 nM"),
            (1.2e-9, "0.00E+00", "1.20E-09"),
            (5.0, "[Blue]#,##0.00\\ [$€-407];[Red]0", "5.00 €"),
        ]);
    }

    #[test]
    fn a_format_takes_no_digit_and_no_sign_away() {
        check(&[
            (1.23456, "0.00", "1.23456"),
            (0.004, "0", "0.004"),
            (0.4567, "0%", "45.67%"),
            (123_456.0, "0.0E+00", "1.23456E+05"),
            (1234.0, "#,##0", "1234"),
            (-2.5, "0.00_);(0.00)", "-2.50"),
            (1500.0, "0.0,\"k\"", "1500"),
            (0.3, "# ?/?", "0.3"),
            (0.001, "[<0.01]\"<0.01\";0.00", "0.001"),
            (1.0, "\"Yes\";;\"No\"", "1"),
            (3.0, ";;;", "3"),
        ]);
    }

    #[test]
    fn words_that_stand_for_a_number_are_noticed() {
        assert!(may_show_words(12.0, "[>=10]\">10\";0.0"));
        assert!(may_show_words(0.0, "0.0;-0.0;\"n.d.\""));
        assert!(!may_show_words(1.0, "0.0;-0.0;\"n.d.\""));
        assert!(!may_show_words(0.0, "0.0\" nM\""));
    }

    #[test]
    fn a_number_with_no_format_is_short_and_whole() {
        check(&[
            (0.1 + 0.2, GENERAL, "0.3"),
            (0.0, GENERAL, "0"),
            (100.0, GENERAL, "100"),
            (0.00001, GENERAL, "0.00001"),
            (1.2e-9, GENERAL, "1.2E-09"),
            (6.02e23, GENERAL, "6.02E+23"),
            (1_234_567_890_123_456.0, GENERAL, "1234567890123456"),
        ]);
    }

    #[test]
    fn the_text_of_a_sheet_is_trusted_only_with_every_digit() {
        for (text, number) in [("00123", 123.0), ("1,50", 1.5), ("45%", 0.45), ("0", 0.0)] {
            assert!(shows_every_digit(text, number), "{text}");
        }
        for (text, number) in [("1.23", 1.234), ("1,234", 1234.0), ("(2)", -2.0), ("###", 0.0)] {
            assert!(!shows_every_digit(text, number), "{text}");
        }
    }
}
