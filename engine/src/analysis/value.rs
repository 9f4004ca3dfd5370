//! What the text of a cell means when it is sorted or compared.

/// A cell as it sorts.
#[derive(Debug, PartialEq)]
pub(super) enum Value {
    Number(f64),
    Text(String),
    Blank,
}

impl Value {
    pub fn of(cell: &str) -> Self {
        match parse_number(cell) {
            Some(number) => Self::Number(number),
            None if cell.trim().is_empty() => Self::Blank,
            None => Self::Text(natural_key(cell.trim())),
        }
    }

    /// The order between values of different kinds.
    pub fn rank(&self) -> u8 {
        match self {
            Self::Number(_) => 0,
            Self::Text(_) => 1,
            Self::Blank => 2,
        }
    }
}

/// A finite number, with a decimal point or a decimal comma. Where there are both, or several
/// commas, the commas separate thousands. A percentage counts as the number that it shows.
pub fn parse_number(cell: &str) -> Option<f64> {
    let cell = cell.trim();
    let cell = cell.strip_suffix('%').map_or(cell, str::trim_end);
    let number = cell.parse().ok().or_else(|| {
        let is_decimal = !cell.contains('.') && cell.matches(',').count() == 1;
        let groups_of_three =
            cell.split('.').next()?.split(',').skip(1).all(|group| group.len() == 3);
        let comma = if is_decimal { Some(".") } else { groups_of_three.then_some("") };
        cell.replace(',', comma?).parse().ok()
    });
    number.filter(|number: &f64| number.is_finite())
}

/// Lower case, with each run of digits led by its length, so that `NSC9` sorts before `NSC10`.
fn natural_key(text: &str) -> String {
    let (mut key, mut rest) = (String::new(), text);
    while let Some(start) = rest.find(|it: char| it.is_ascii_digit()) {
        let digits = rest[start..].bytes().take_while(u8::is_ascii_digit).count();
        key += &rest[..start].to_lowercase();
        key += &format!("{digits:02}{}", &rest[start..start + digits]);
        rest = &rest[start + digits..];
    }
    key + &rest.to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_write_them() {
        let cells =
            [" 12 ", "-1e-3", "2,5", "1,234.5", "1,234,567", "1,2,3", "NaN", "inf", "12 mg", ""];
        let numbers = [12.0, -0.001, 2.5, 1234.5, 1_234_567.0].map(Some);
        assert_eq!(cells.map(parse_number).to_vec(), [numbers, [None; 5]].concat());
    }

    #[test]
    fn a_percentage_is_the_number_that_it_shows() {
        assert_eq!(["45.5%", "7,5 %", "%"].map(parse_number), [Some(45.5), Some(7.5), None]);
    }

    #[test]
    fn numbers_inside_names_sort_as_numbers() {
        let mut names = ["NSC10", "nsc9", "Aspirin", "NSC100a", "NSC100"];
        names.sort_by_key(|name| natural_key(name));
        assert_eq!(names, ["Aspirin", "nsc9", "NSC10", "NSC100", "NSC100a"]);
    }
}
