//! The inner loops, each by itself, on `sample:nci`: `cargo bench -p gblender-tests --bench kernels`.

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use gblender_engine::internal::chem::{drawn_pattern, parse_smarts, parse_smiles, perceive};
use gblender_engine::internal::graph::{Code, RecordGraph, RecordId};
use gblender_engine::internal::matching::{Matcher, Scratch, Verdict};
use gblender_engine::internal::search::{Mode, Query, SearchOptions, Searcher};
use gblender_engine::internal::store::{Collection, Source};
use gblender_engine::internal::support::Progress;

const QUERIES: [(&str, &str); 4] = [
    ("phenol", "Oc1ccccc1"),
    ("anilide", "CC(=O)Nc1ccccc1"),
    ("decalin", "C1CCC2CCCCC2C1"),
    ("sulfadiazine", "Nc1ccc(cc1)S(=O)(=O)Nc1ncccn1"),
];

fn sample() -> Collection {
    let source = Source::parse("sample:nci").unwrap();
    Collection::open(&source, &Default::default(), &Progress::default()).unwrap()
}

fn reading(criterion: &mut Criterion) {
    let statistics = sample().index().statistics().clone();
    let mut group = criterion.benchmark_group("reading");
    for (name, smiles) in QUERIES {
        let drawing = parse_smiles(smiles).unwrap();
        let graph = perceive(&drawing).graph;
        group.bench_function(format!("perceive/{name}"), |bench| {
            bench.iter(|| perceive(&parse_smiles(black_box(smiles)).unwrap()));
        });
        group.bench_function(format!("compile/{name}"), |bench| {
            bench.iter(|| Matcher::new(&drawn_pattern(&drawing, false).pattern, &statistics));
        });
        group.bench_function(format!("code/{name}"), |bench| bench.iter(|| Code::of(&graph)));
    }
}

fn matching(criterion: &mut Criterion) {
    let collection = sample();
    let drawn =
        QUERIES.map(|(name, it)| (name, drawn_pattern(&parse_smiles(it).unwrap(), false).pattern));
    let recursive = ("amine", parse_smarts("[NX3;H2,H1;!$(NC=O)]", false).unwrap());
    let mut group = criterion.benchmark_group("matching");
    group.throughput(Throughput::Elements(collection.live().len()));
    for (name, pattern) in drawn.into_iter().chain([recursive]) {
        let (matcher, mut scratch) =
            (Matcher::new(&pattern, collection.index().statistics()), Scratch::default());
        let mut graph = RecordGraph::default();
        let mut is_hit = |record: &u32| {
            graph.load(collection.graphs().stored(RecordId(*record)));
            matcher.test_record(&mut graph, &mut scratch) == Verdict::Hit
        };
        group.bench_function(name, |bench| {
            bench.iter(|| collection.live().iter().filter(&mut is_hit).count())
        });
    }
}

fn indexes(criterion: &mut Criterion) {
    let collection = sample();
    let index = collection.index();
    let mut group = criterion.benchmark_group("indexes");
    for (name, smiles) in QUERIES {
        let graph = perceive(&parse_smiles(smiles).unwrap()).graph;
        let fingerprint = [index.fingerprint(&graph)];
        group.bench_function(format!("features/{name}"), |bench| {
            bench.iter(|| index.fingerprint(&graph))
        });
        group.bench_function(format!("intersect/{name}"), |bench| {
            bench.iter(|| index.screened(&fingerprint))
        });
        group.bench_function(format!("walk/{name}"), |bench| {
            bench.iter(|| index.walk(&graph, |fragment, _| _ = black_box(fragment)));
        });
    }
    group.sample_size(10).bench_function("build", |bench| {
        bench.iter(|| collection.reindexed(collection.parameters(), &Progress::default()));
    });
}

fn searching(criterion: &mut Criterion) {
    let mut search = Searcher::new(sample());
    let mut group = criterion.benchmark_group("searching");
    for (name, smiles) in QUERIES {
        let query = Query::Drawing(parse_smiles(smiles).unwrap());
        for (kind, mode) in [("contains", Mode::Contains), ("near", Mode::Near { missing: 1 })] {
            let mut options = SearchOptions::default();
            options.mode = mode;
            group.bench_function(format!("{kind}/{name}"), |bench| {
                bench.iter(|| {
                    search.forget();
                    search.run(&query, &options, &Progress::default()).unwrap()
                });
            });
        }
    }
}

criterion_group!(kernels, reading, matching, indexes, searching);
criterion_main!(kernels);
