//! How likely a fault is to be an error. docs/method.md has the formulas.
//!
//! A learned rule is either a *law*, which only errors break, or a *tendency*, which sound data breaks at some rate.
//! A law has about as many exceptions as the graph's error rate predicts, and a tendency any number. So the number of
//! its exceptions says which it is. The error rate is the one that best explains all rules together.

use super::evidence::Evidence;
use super::explain::{Fault, Support};
use super::violation::Standing;
use crate::base::sort::{Arrange, arranged_set, grouped};
use crate::base::term::{TypePredicates, is_variable};
use crate::report::result::{Level, Rule};

/// The slips that a law has even in a careful graph, on average. If doubled, about twice as many exceptions pass for
/// errors.
const SLIPS: f64 = 0.7;
/// A tendency is broken at any rate up to this one, beyond which it would not have been learned by default.
const WIDEST_TENDENCY: f64 = 0.15;
/// The error rates that are tried, as shares of the triples. Beyond the last, laws and tendencies look alike.
const ERROR_RATES: [f64; 7] = [0.0001, 0.0003, 0.0006, 0.0012, 0.0025, 0.005, 0.01];
/// What was only learned is never certain.
const SUREST: f64 = 0.95;
/// An expected exception counts as this much of a fault. A rule that needs thousands of excuses is no law.
const EXCUSED: f64 = 0.05;
/// The factor on the odds of an error where one changed end mends two exceptions.
const SWAP_ODDS: f64 = 3.0;
/// The factor on the odds against a link that fits fairly well, if it is also one too many. It is still never likely to
/// be false.
const SURPLUS_ODDS: f64 = 30.0;
/// What is left of the probability if the suspect is one of two, and if other rules speak for it.
const TOSS_UP: f64 = 0.6;
const VOUCHED: f64 = 0.5;
/// The most probability for an exception that has an innocent explanation.
const UNLIKELY: f64 = 0.2;
/// The prior for a family of rules: this number of laws, and as many tendencies.
const PRIOR_RULES: f64 = 2.0;
/// The fewest rules that are judged together because they differ only in their values. Even then, this share of them
/// may be laws.
const LEAST_SIBLINGS: usize = 5;
const LEAST_LAWS: f64 = 0.02;
/// The number of rounds in which the share of laws is refined.
const ROUNDS: usize = 30;

/// What is known of one learned rule.
#[derive(Clone, Copy, Default)]
struct Record {
    cases: f64,
    exceptions: f64,
    /// The triples that an error could have hit. About half of a case's triples break it when they go wrong.
    exposure: f64,
    /// The faults that break it.
    faults: f64,
    /// The share of laws among the rules like it.
    laws: f64,
}

impl Record {
    /// The chance of its number of faults under a law. It is geometric, since errors come in runs.
    fn as_law(self, error_rate: f64) -> f64 {
        let mean = SLIPS + error_rate * self.exposure;
        (mean / (1.0 + mean)).powf(self.faults) / (1.0 + mean)
    }

    fn as_tendency(self) -> f64 {
        1.0 / (1.0 + WIDEST_TENDENCY * self.cases)
    }

    fn chance_of_law(self, error_rate: f64) -> f64 {
        let as_law = self.laws * self.as_law(error_rate);
        as_law / (as_law + (1.0 - self.laws) * self.as_tendency())
    }

    /// The share of errors among the `sound` exceptions and the errors that the error rate predicts.
    fn stray_share(self, error_rate: f64, sound: f64) -> f64 {
        error_rate * self.exposure / (error_rate * self.exposure + sound).max(f64::MIN_POSITIVE)
    }

    /// The share of its faults that are errors. Even a tendency has some.
    fn error_share(self, error_rate: f64, systematic: f64) -> f64 {
        let law = self.chance_of_law(error_rate);
        SUREST * (law + (1.0 - law) * systematic.max(self.stray_share(error_rate, self.faults)))
    }
}

/// Gives each fault its probability and level, and puts the likeliest errors first.
pub(super) fn judge(rules: &[Rule], evidence: &Evidence, faults: &mut [Fault]) {
    let mut records = records(rules, evidence, faults);
    let error_rate = error_rate(rules, &records);
    estimate_laws(rules, &mut records, error_rate);
    pool_siblings(rules, &mut records, error_rate);
    for fault in faults.iter_mut() {
        let (mut best, mut is_certain) = (0.0f64, false);
        for exception in fault.exceptions.iter().map(|&place| &evidence.exceptions[place]) {
            let (record, violation) = (records[exception.rule], &exception.violation);
            let probability = match exception.standing {
                Standing::Standard => 1.0,
                Standing::Fixed(share) => share * violation.plausibility,
                Standing::Learned { .. } if violation.is_exempt => 0.0,
                Standing::Learned { .. } if violation.is_expected() => {
                    record.stray_share(error_rate, record.exceptions).min(UNLIKELY)
                }
                Standing::Learned { systematic } => record.error_share(error_rate, systematic) * violation.plausibility,
            };
            is_certain |= exception.standing == Standing::Standard;
            best = best.max(probability);
        }
        fault.probability = match fault.support {
            Support::Plain => best,
            Support::Swap => SUREST * SWAP_ODDS * best / (SWAP_ODDS * best + SUREST - best),
            Support::TossUp => TOSS_UP * best,
            Support::Vouched => VOUCHED * best,
            Support::Fitting { odds } => 0.5 * SURPLUS_ODDS * odds / (1.0 + SURPLUS_ODDS * odds),
        };
        // Sums over the rules differ in their last digits with the order of those, which must not reorder the findings.
        fault.probability = (fault.probability * 1e12).round() / 1e12;
        fault.level = match fault.probability {
            _ if is_certain => Level::Error,
            0.5.. => Level::Likely,
            _ => Level::Unusual,
        };
    }
    let bits = |fault: &Fault| evidence.exceptions[fault.exceptions[0]].bits;
    faults.arrange_by(|a, b| b.probability.total_cmp(&a.probability).then(bits(b).total_cmp(&bits(a))));
}

fn records(rules: &[Rule], evidence: &Evidence, faults: &[Fault]) -> Vec<Record> {
    let mut records = vec![Record { laws: 0.5, ..Record::default() }; rules.len()];
    for ((record, rule), tally) in records.iter_mut().zip(rules).zip(&evidence.tallies) {
        record.cases = tally.unwrap_or_default().cases() as f64;
        record.exceptions = tally.unwrap_or_default().exceptions as f64;
        record.exposure = record.cases * rule.triples().count() as f64 / 2.0;
    }
    for fault in faults {
        let exceptions = fault.exceptions.iter().map(|&place| &evidence.exceptions[place]);
        let mut broken = arranged_set(exceptions.map(|it| (it.rule, it.violation.is_expected())));
        broken.dedup_by_key(|&mut (rule, _)| rule);
        for (rule, is_expected) in broken {
            records[rule].faults += if is_expected { EXCUSED } else { 1.0 };
        }
    }
    records
}

/// Only the rules on structure have a say, since any lost or misplaced triple can break those.
fn error_rate(rules: &[Rule], records: &[Record]) -> f64 {
    let likelihood = |rate: f64| -> f64 {
        let on_structure = records.iter().zip(rules).filter(|(_, rule)| rule.is_on_structure());
        on_structure.map(|(record, _)| (record.as_law(rate) + record.as_tendency()).ln()).sum()
    };
    let mut best = ERROR_RATES[0];
    for rate in ERROR_RATES {
        if likelihood(rate) > likelihood(best) {
            best = rate;
        }
    }
    best
}

/// In a graph that is generated from a database most rules are laws, and in one that people add to at will few are. So
/// a rule with few cases is judged by its family: the rules on structure that do, or do not, name a particular value.
fn estimate_laws(rules: &[Rule], records: &mut [Record], error_rate: f64) {
    for names_value in [false, true] {
        let is_member = |&place: &usize| rules[place].is_on_structure() && has_value(&rules[place]) == names_value;
        let family: Vec<usize> = (0..rules.len()).filter(is_member).collect();
        for _ in 0..ROUNDS {
            let laws: f64 = family.iter().map(|&place| records[place].chance_of_law(error_rate)).sum();
            let share = (laws + PRIOR_RULES) / (family.len() as f64 + 2.0 * PRIOR_RULES);
            for &place in &family {
                // Rules without exceptions are easy to find, and are no reason to trust the others more.
                records[place].laws = share.min(0.5);
            }
        }
    }
}

/// Rules that differ only in their values, such as one for each year, stand or fall together: each is no likelier to be a
/// law than all of them as one rule.
fn pool_siblings(rules: &[Rule], records: &mut [Record], error_rate: f64) {
    let mut by_predicates: Vec<(Vec<&String>, usize)> = Vec::new();
    for (place, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.is_on_structure() && has_value(rule)) {
        by_predicates.push((rule.triples().map(|[_, predicate, _]| predicate).collect(), place));
    }
    for (_, places) in grouped(by_predicates) {
        if places.len() < LEAST_SIBLINGS {
            continue;
        }
        let mut all = Record { laws: records[places[0]].laws, ..Record::default() };
        for &place in &places {
            all.cases += records[place].cases;
            all.exposure += records[place].exposure;
            all.faults += records[place].faults;
        }
        for &place in &places {
            records[place].laws = all.laws.min(all.chance_of_law(error_rate)).max(LEAST_LAWS);
        }
    }
}

/// Other than a class.
fn has_value(rule: &Rule) -> bool {
    rule.triples().any(|[_, predicate, object]| !is_variable(object) && !TypePredicates::default().include(predicate))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record(cases: f64, faults: f64) -> Record {
        Record { cases, exceptions: faults, exposure: cases, faults, laws: 0.5 }
    }

    #[test]
    fn the_chances_of_all_numbers_of_faults_under_a_law_add_up_to_one() {
        let total: f64 = (0..500).map(|faults| record(400.0, f64::from(faults)).as_law(0.005)).sum();
        assert!((total - 1.0).abs() < 1e-9, "{total}");
    }

    #[test]
    fn one_exception_in_many_is_an_error_and_one_in_ten_is_not() {
        assert!(record(400.0, 1.0).error_share(0.0001, 0.0) > 0.85);
        assert!(record(200.0, 21.0).error_share(0.0001, 0.0) < 0.01);
        assert!(record(200.0, 21.0).error_share(0.0001, 0.6) > 0.5);
    }

    #[test]
    fn a_careless_graph_makes_more_exceptions_pass_for_errors() {
        assert!(record(2000.0, 20.0).error_share(0.0001, 0.0) < 0.5);
        assert!(record(2000.0, 20.0).error_share(0.01, 0.0) > 0.5);
    }

    #[test]
    fn the_error_rate_is_the_one_that_the_rules_share() {
        let rules = vec![Rule { kind: "has".to_owned(), ..Rule::default() }; 30];
        assert_eq!(error_rate(&rules, &[record(4000.0, 0.0); 30]), ERROR_RATES[0]);
        assert_eq!(error_rate(&rules, &[record(4000.0, 20.0); 30]), 0.005);
    }
}
