//! How likely a fault is to be an error. docs/method.md has the formulas.
//!
//! A learned rule is either a *law*, which only errors break, or a *tendency*, which sound data breaks at some rate.
//! A law has about as many exceptions as the graph's error rate predicts, and a tendency any number. So the number of
//! its exceptions says which it is. The error rate is the one that best explains all rules together.

use super::evidence::Evidence;
use super::explain::Fault;
use super::kinds::{self, Standing};
use crate::result::{Level, Rule};
use crate::schema::distinct;
use crate::sort::Arrange;

/// The slips that a law has even in a careful graph, on average. If doubled, about twice as many exceptions pass for
/// errors.
const SLIPS: f64 = 0.7;
/// A tendency is broken at any rate up to this one, beyond which it would not have been learned by default.
const WIDEST_TENDENCY: f64 = 0.15;
/// The error rates that are tried, as shares of the triples. Beyond the last, laws and tendencies look alike.
const ERROR_RATES: [f64; 7] = [0.0001, 0.0003, 0.0006, 0.0012, 0.0025, 0.005, 0.01];
/// What was only learned is never certain.
const SUREST: f64 = 0.95;

/// What is known of one learned rule.
#[derive(Clone, Copy, Default)]
struct Record {
    cases: f64,
    /// The triples that an error could have hit. About half of a case's triples break it when they go wrong.
    exposure: f64,
    /// The faults that break it, but for those that are expected.
    faults: f64,
}

impl Record {
    /// The chance of just so many faults under a law. It is geometric, since errors come in runs.
    fn as_law(self, error_rate: f64) -> f64 {
        let mean = SLIPS + error_rate * self.exposure;
        (mean / (1.0 + mean)).powf(self.faults) / (1.0 + mean)
    }

    fn as_tendency(self) -> f64 {
        1.0 / (1.0 + WIDEST_TENDENCY * self.cases)
    }

    /// The share of its faults that are errors. Even a tendency has those that the error rate predicts.
    fn error_share(self, error_rate: f64, systematic: f64) -> f64 {
        let law = self.as_law(error_rate) / (self.as_law(error_rate) + self.as_tendency());
        let stray = error_rate * self.exposure / (self.faults + error_rate * self.exposure).max(f64::MIN_POSITIVE);
        SUREST * (law + (1.0 - law) * systematic.max(stray))
    }
}

/// Gives each fault its probability and level, and puts the likeliest errors first.
pub(super) fn judge(rules: &[Rule], evidence: &Evidence, faults: &mut [Fault]) {
    let records = records(rules, evidence, faults);
    let error_rate = error_rate(rules, &records);
    for fault in faults.iter_mut() {
        let mut is_certain = false;
        for exception in fault.exceptions.iter().map(|&place| &evidence.exceptions[place]) {
            let share = match exception.standing {
                Standing::Standard => 1.0,
                Standing::Fixed(share) => share,
                Standing::Learned { systematic } => records[exception.rule].error_share(error_rate, systematic),
            };
            is_certain |= exception.standing == Standing::Standard;
            fault.probability = fault.probability.max(share * exception.violation.plausibility * fault.clarity);
        }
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
    let mut records = vec![Record::default(); rules.len()];
    for ((record, rule), tally) in records.iter_mut().zip(rules).zip(&evidence.tallies) {
        record.cases = tally.unwrap_or_default().cases() as f64;
        record.exposure = record.cases * rule.triples().count() as f64 / 2.0;
    }
    for fault in faults {
        let exceptions = fault.exceptions.iter().map(|&place| &evidence.exceptions[place]);
        let unexpected = exceptions.filter(|exception| !exception.violation.is_expected());
        for rule in distinct(unexpected.map(|exception| exception.rule).collect()) {
            records[rule].faults += 1.0;
        }
    }
    records
}

/// Only the rules on structure have a say, since any lost or misplaced triple can break those.
fn error_rate(rules: &[Rule], records: &[Record]) -> f64 {
    let likelihood = |rate: f64| -> f64 {
        let on_structure = records.iter().zip(rules).filter(|(_, rule)| kinds::is_form(rule));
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
