use super::*;

/// The cells as their column reads them, and what it had to guess.
fn column(cells: &str) -> (String, usize) {
    let evidence = |cell| Value::read(cell, Conventions::default()).1;
    let all = Conventions(cells.split('|').map(evidence).fold(Evidence::NONE, |a, b| a | b));
    let shown = cells.split('|').map(|cell| match Value::read(cell, all).0 {
        Value::Number(number) => number.to_string(),
        Value::Date(days) => date_text(days),
        Value::Text(_) => "text".to_owned(),
        Value::Missing => "none".to_owned(),
    });
    (Vec::from_iter(shown).join("|"), all.guesses().count())
}

#[test]
fn cells_are_read_as_laboratories_write_them() {
    for (cells, read) in [
        (" 12 |-1e-3|−4|+2|.5|45.5%|7 %|10 000|5.2 ± 0.3", "12|-0.001|-4|2|0.5|45.5|7|10000|5.2"),
        ("<0.5|> 10000|≤3|>=4|~7|=8", "<0.5|>10000|≤3|≥4|~7|8"),
        ("n.d.||N/A|NaN|Na|-|+/-", "none|none|none|none|text|text|text"),
        ("inf|1e999|12 mg|1,2,3|%|<|--1|1-2|1 2", "text|text|text|text|text|text|text|text|text"),
        ("2025-09-21|21-Sep-2025|Sep 21, 2025|21.09.2025", &["2025-09-21"; 4].join("|")),
        ("2025-09-21T14:03:00Z|9/21/25 2:03 PM", "2025-09-21|2025-09-21"),
        ("1234567890123456789|123456789012345", "text|123456789012345"),
        ("64-17-5|50-00-0|1.2.10|31/02/2025|1 2 2025|a:b", "text|text|text|text|text|text"),
    ] {
        assert_eq!(column(cells), (read.to_owned(), 0), "{cells}");
    }
}

#[test]
fn the_whole_column_decides_and_says_when_it_cannot() {
    for (cells, read, guesses) in [
        ("03/04/2025|21/09/2025", "2025-04-03|2025-09-21", 0),
        ("03/04/25|9/21/25", "2025-03-04|2025-09-21", 0),
        ("03/04/2025|05/05/2025", "2025-04-03|2025-05-05", 1),
        ("03/04/2025|21/09/2025|9/21/2025", "2025-04-03|2025-09-21|2025-09-21", 1),
        (">10,000|12.5|1,234,567", ">10000|12.5|1234567", 0),
        ("1,250|2,5|0,125", "1.25|2.5|0.125", 0),
        ("1.250|2,5|1.234,5", "1250|2.5|1234.5", 1),
        ("1,250|80", "1250|80", 1),
        ("7,125|6,500", "7.125|6.5", 1),
        ("7.125|6", "7.125|6", 0),
    ] {
        assert_eq!(column(cells), (read.to_owned(), guesses), "{cells}");
    }
}

#[test]
fn a_qualified_number_sorts_beside_its_number_and_nothing_sorts_last() {
    let sorted = |descending| {
        let mut cells = ["n.d.", ">5", "NSC10", "5", "nsc9", "<5", "4", "2020-01-01"];
        cells.sort_by(|a, b| Value::of(a).order(&Value::of(b), descending));
        cells.join(" ")
    };
    assert_eq!(sorted(false), "4 <5 5 >5 2020-01-01 nsc9 NSC10 n.d.");
    assert_eq!(sorted(true), ">5 5 <5 4 2020-01-01 NSC10 nsc9 n.d.");
}

#[test]
fn a_median_is_qualified_only_if_the_qualified_values_could_move_it() {
    for (cells, median) in [
        ("<1 5 >100", "5"),
        ("0.1 0.2", "0.15"),
        ("3 >100 >100", "≥100"),
        ("<1 <1 7", "≤1"),
        ("1 5 <10", "≤5"),
        ("<1 >3", "~2"),
        ("1 ~5 9", "~5"),
    ] {
        let values = Vec::from_iter(cells.split(' ').filter_map(|it| Value::of(it).quantity()));
        assert_eq!(Measurement::median(&values).unwrap().to_string(), median, "{cells}");
    }
    assert_eq!(Measurement::median(&[]), None);
}

#[test]
fn no_text_makes_it_panic() {
    let (mut rng, letters) =
        (fastrand::Rng::with_seed(3), Vec::from_iter("0129,.:/- T±≤%éSep".chars()));
    for _ in 0..50_000 {
        let cell = String::from_iter((0..rng.usize(..14)).filter_map(|_| rng.choice(&letters)));
        assert!(Value::of(&cell).quantity().is_none_or(|it| it.number.is_finite()), "{cell}");
    }
}
