use super::sample::Sample;
use super::*;
use crate::chem::Property;
use crate::graph::RecordId;
use crate::search::tests::drugs;

fn labels(scale: Scale, span: std::ops::RangeInclusive<f64>) -> String {
    let axis = Axis { title: String::new(), scale, span };
    Vec::from_iter(axis.ticks(6).into_iter().map(|tick| axis.text(tick))).join(" ")
}

#[test]
fn ticks_lie_at_round_values_on_every_scale() {
    assert_eq!(labels(Scale::Linear, -0.25..=0.75), "-0.2 0 0.2 0.4 0.6");
    assert_eq!(labels(Scale::Linear, 1999.5..=2004.0), "2000 2001 2002 2003 2004");
    assert_eq!(labels(Scale::Log, -1.2..=3.1), "0.1 1 10 100 1000");
    assert_eq!(labels(Scale::Log, -0.1..=1.1), "1 2 5 10");
    assert_eq!(labels(Scale::Counts, 0.0..=2.2), "0 1 2");
    assert_eq!(labels(Scale::Dates, 20.0..=300.0), "1970-03-01 1970-05-01 1970-07-01 1970-09-01");
    assert_eq!(labels(Scale::Dates, 0.0..=2.0), "1970-01-01 1970-01-02 1970-01-03");
}

#[test]
fn a_histogram_has_each_record_in_the_bin_of_its_value() {
    let collection = drugs(7);
    let listed = RoaringBitmap::from_iter(collection.live().iter().step_by(3));
    for property in [Property::Donors, Property::LogP, Property::Fsp3] {
        let (column, progress) = (Column::Computed(property), Progress::default());
        let chart = Chart::new(&collection, &listed, &PlotOptions::new(column), &progress).unwrap();
        let Marks::Histogram(bins) = &chart.marks else { panic!("{chart:?}") };
        let values = listed.iter().filter_map(|it| column.number(&collection, RecordId(it)));
        for bin in bins {
            let inside = values.clone().filter(|it| bin.span.contains(&(it + 1e-12)));
            assert_eq!(inside.count() as u64, bin.count, "{property:?} {bin:?}");
        }
        assert_eq!(bins.iter().map(|bin| bin.count).sum::<u64>(), listed.len());
        assert!(
            (bins.iter().map(|bin| bin.behind).sum::<f64>() - listed.len() as f64).abs() < 1e-6
        );
    }
}

#[test]
fn a_crowded_scatter_plot_keeps_its_outlier_and_says_that_it_is_thinned() {
    let sample = |n: u32| {
        let at = if n == 77_777 { [9.0, 9.0] } else { [f64::from(n % 100) / 100.0, 0.5] };
        Sample { record: RecordId(n), at, qualifiers: [Qualifier::Exact; 2] }
    };
    let axis = Axis { title: String::new(), scale: Scale::Linear, span: 0.0..=10.0 };
    let (samples, mut notices) = (Vec::from_iter((0..100_000).map(sample)), Vec::new());
    let (points, _) = scatter::of([&axis; 2], &samples, None, &mut notices).unwrap();
    assert!(points.len() < 5_000 && points.iter().any(|it| it.record == RecordId(77_777)));
    assert!(notices[0].contains("of 100000 points"));
}
