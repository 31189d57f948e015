use super::integers::{nat, signed};
use super::pitman_yor::{crp, pitman_yor};
use super::*;
use crate::base::histogram::{Bin, Changes, histogram};
use crate::base::logarithms::{log_gamma, rough_log2};
use crate::base::random::RngExt;
use crate::rdf::tests::check;

/// The process itself: the cost of each symbol in turn.
fn symbol_by_symbol(sequence: &[i64], a: f64, d: f64) -> f64 {
    let mut seen = std::collections::HashMap::new();
    let mut bits = 0.0;
    for (i, symbol) in sequence.iter().enumerate() {
        let weight = seen.get(symbol).map_or(a + d * seen.len() as f64, |f| f - d);
        bits -= (weight / (i as f64 + a)).log2();
        *seen.entry(*symbol).or_insert(0.0) += 1.0;
    }
    bits
}

#[test]
fn closed_form_equals_the_process() {
    check(300, |rng| {
        let longest = if rng.random_ratio(1, 30) { 20_000 } else { 60 };
        let (spread, length) = (rng.random_range(1..200i64), rng.random_range(1..longest));
        let sequence: Vec<i64> = (0..length).map(|_| rng.random_range(0..spread) * rng.random_range(-1..3)).collect();
        let (a, d) = (rng.random_range(0.05..1.0), rng.random_range(0.0..0.95));
        let bins = histogram(sequence.iter().copied());
        let counts: Vec<u64> = bins.iter().map(|bin| bin.count).collect();
        assert!((crp(&counts, a, d) - symbol_by_symbol(&sequence, a, d)).abs() < 1e-6);

        let gaps: f64 = bins.windows(2).map(|pair| nat((pair[1].value - pair[0].value) as u64)).sum();
        let orders: f64 = (1..=bins.len()).map(|k| (k as f64).log2()).sum();
        let values = orders + nat(bins.len() as u64) + signed(bins[0].value) + gaps;
        assert!((pitman_yor(&bins) - values - symbol_by_symbol(&sequence, 0.5, 0.1)).abs() < 1e-6);
        true
    });
}

#[test]
fn sequences_cost_what_an_independent_scorer_says() {
    let cases: [(&[i64], f64, f64); 4] = [
        (&[0], 4.584963, 12.584963),
        (&[1, 0], 10.491853, 17.217231),
        (&[0, 1, 1, 2, 0, 0, 0, 7], 35.420449, 36.983893),
        (&[-1, -2, 40, 3, 3], 39.711639, 48.368619),
    ];
    for (sequence, fixed, tuned) in cases {
        assert!((pitman_yor(&histogram(sequence.iter().copied())) - fixed).abs() < 1e-5);
        assert!((TunedCode::default().bits(sequence.iter().map(|&value| value as u64)) - tuned).abs() < 1e-5);
    }
}

#[test]
fn edits_equal_counting_afresh() {
    check(20, |rng| {
        let mut sequence: Vec<i64> = (0..200).map(|_| rng.random_range(0..150)).collect();
        let base = histogram(sequence.iter().copied());
        let mut changes = Changes::default();
        for value in &mut sequence[..120] {
            changes.add(*value, -1);
            *value = rng.random_range(0..150);
            changes.add(*value, 1);
        }
        let mut edited = Vec::new();
        changes.apply(&base, &mut edited);
        sequence.sort();
        let expected = sequence.chunk_by(|a, b| a == b).map(|run| Bin { value: run[0], count: run.len() as u64 });
        assert_eq!(edited, expected.collect::<Vec<_>>());
        true
    });
}

#[test]
fn the_quick_logarithms_are_as_exact_as_they_claim() {
    for x in (1..30_000).map(|i| f64::from(i) * 7.3) {
        assert!((f64::from(rough_log2(x as f32)) - x.log2()).abs() < 2e-3, "{x}");
        assert!((log_gamma(x) - statrs::function::gamma::ln_gamma(x) / std::f64::consts::LN_2).abs() < 1e-8, "{x}");
    }
}
