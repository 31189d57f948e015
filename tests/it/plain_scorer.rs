//! docs/method.md, written out plainly and slowly. It uses nothing of the library.

use std::collections::{BTreeMap, BTreeSet};

/// Terms in N-Triples syntax without escapes, or variables.
pub type Triple = [String; 3];
/// A value for each variable.
pub type Match = BTreeMap<String, String>;

fn log_factorial(x: usize) -> f64 {
    (1..=x).map(|factor| (factor as f64).log2()).sum()
}

fn nat(x: usize) -> f64 {
    ((x + 1) as f64 * (x + 2) as f64).log2()
}

fn signed(z: i64) -> f64 {
    1.0 + nat(if z <= 0 { -z } else { z - 1 } as usize)
}

fn crp(sequence: &[i64], a: f64, d: f64) -> f64 {
    let (mut seen, mut bits) = (BTreeMap::<i64, f64>::new(), 0.0);
    for (i, value) in sequence.iter().enumerate() {
        let weight = seen.get(value).map_or(a + d * seen.len() as f64, |f| f - d);
        bits -= (weight / (i as f64 + a)).log2();
        *seen.entry(*value).or_default() += 1.0;
    }
    bits
}

fn first_appearances<T: PartialEq + Clone>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut distinct = Vec::new();
    for item in items {
        if !distinct.contains(&item) {
            distinct.push(item);
        }
    }
    distinct
}

fn py(sequence: &[i64]) -> f64 {
    let values: Vec<i64> = sequence.iter().copied().collect::<BTreeSet<_>>().into_iter().collect();
    let gaps: f64 = values.windows(2).map(|pair| nat((pair[1] - pair[0]) as usize)).sum();
    log_factorial(values.len()) + nat(values.len()) + signed(values[0]) + gaps + crp(sequence, 0.5, 0.1)
}

fn py_tuned(sequence: &[i64]) -> f64 {
    let values = first_appearances(sequence.iter().copied());
    let gaps: f64 = values.windows(2).map(|pair| signed(pair[1] - pair[0])).sum();
    let tunings = (1..16).flat_map(|a| (0..16).map(move |d| crp(sequence, f64::from(a) / 16.0, f64::from(d) / 16.0)));
    nat(values.len()) + signed(values[0]) + gaps + 8.0 + tunings.fold(f64::MAX, f64::min)
}

fn orders(sequence: &[i64]) -> f64 {
    sequence.iter().map(|&entry| log_factorial(entry as usize)).sum()
}

fn edge_list(sequences: &[Vec<i64>; 3]) -> f64 {
    2.0 * log_factorial(sequences[2].iter().sum::<i64>() as usize)
        - sequences.iter().map(|sequence| orders(sequence)).sum::<f64>()
}

/// How often each of the terms occurs among the uses.
fn counts<'a>(terms: &[String], uses: impl Iterator<Item = &'a String>) -> Vec<i64> {
    let mut counts: BTreeMap<&String, i64> = BTreeMap::new();
    uses.for_each(|term| *counts.entry(term).or_default() += 1);
    terms.iter().map(|term| counts.get(term).copied().unwrap_or(0)).collect()
}

fn is_variable(term: &str) -> bool {
    term.starts_with('?')
}

pub fn ground(pattern: &[Triple], values: &Match) -> Vec<Triple> {
    pattern.iter().map(|triple| triple.clone().map(|term| values.get(&term).cloned().unwrap_or(term))).collect()
}

/// Triples, with their nodes and relations in the order of their numbers.
pub struct PlainGraph {
    pub triples: BTreeSet<Triple>,
    nodes: Vec<String>,
    relations: Vec<String>,
    /// Whether the null model is `relations`, and not the paper's.
    pub knows_relations: bool,
}

impl PlainGraph {
    pub fn new(triples: &[Triple]) -> Self {
        let text = |term: &String| term.trim_start_matches('<').trim_end_matches('>').to_owned();
        let has = |place: usize, term: &String| triples.iter().any(|triple| triple[place] == *term);
        let node = |term: &String| (!(has(0, term) && has(2, term)), text(term));
        let mut sorted = triples.to_vec();
        sorted.sort_by_cached_key(|[subject, predicate, object]| (node(subject), text(predicate), node(object)));
        Self {
            nodes: first_appearances(sorted.iter().flat_map(|[subject, _, object]| [subject.clone(), object.clone()])),
            relations: first_appearances(sorted.iter().map(|triple| triple[1].clone())),
            triples: sorted.into_iter().collect(),
            knows_relations: false,
        }
    }

    /// Out-degrees, in-degrees and relation frequencies.
    fn degrees(&self, triples: &BTreeSet<Triple>) -> [Vec<i64>; 3] {
        [(&self.nodes, 0), (&self.nodes, 2), (&self.relations, 1)]
            .map(|(terms, place)| counts(terms, triples.iter().map(|triple| &triple[place])))
    }

    fn dimensions(&self) -> f64 {
        nat(self.nodes.len()) + nat(self.relations.len()) + nat(self.triples.len())
    }

    /// Each relation as a graph of its own.
    fn by_relation(&self, triples: &BTreeSet<Triple>) -> f64 {
        let mut bits = 0.0;
        for relation in &self.relations {
            let own: BTreeSet<Triple> = triples.iter().filter(|triple| triple[1] == *relation).cloned().collect();
            let [out, into, _] = self.degrees(&own);
            bits += log_factorial(own.len()) + py(&out) - orders(&out) + py(&into) - orders(&into);
        }
        bits
    }

    pub fn null_bits(&self) -> f64 {
        if self.knows_relations {
            return self.dimensions() + self.by_relation(&self.triples);
        }
        let empirical = |sequence: &Vec<i64>| {
            let share =
                |entry: &i64| sequence.iter().filter(|other| *other == entry).count() as f64 / sequence.len() as f64;
            sequence.iter().map(|entry| -share(entry).log2()).sum::<f64>()
        };
        let degrees = self.degrees(&self.triples);
        edge_list(&degrees) + degrees.iter().map(empirical).sum::<f64>()
    }

    /// Every match, by trying every triple for every triple of the pattern.
    pub fn matches(&self, pattern: &[Triple]) -> Vec<Match> {
        let mut found = vec![Match::new()];
        for wanted in pattern {
            let extend = |values: &Match, triple: &Triple| {
                let is_unbound = |term: &'_ String| is_variable(term) && !values.contains_key(term);
                let fits = |(term, value)| is_unbound(term) || values.get(term).unwrap_or(term) == value;
                if !wanted.iter().zip(triple).all(fits) {
                    return None;
                }
                let mut values = values.clone();
                for (term, value) in wanted.iter().zip(triple).filter(|(term, _)| is_variable(term)) {
                    if values.entry(term.clone()).or_insert_with(|| value.clone()) != value {
                        return None;
                    }
                }
                Some(values)
            };
            found = found
                .iter()
                .flat_map(|values| self.triples.iter().filter_map(|triple| extend(values, triple)))
                .collect();
        }
        found.retain(|values| self.is_match(pattern, values));
        found
    }

    pub fn is_match(&self, pattern: &[Triple], values: &Match) -> bool {
        let nodes: BTreeSet<&String> = pattern
            .iter()
            .flat_map(|[subject, _, object]| [subject, object])
            .filter(|term| is_variable(term))
            .collect();
        let triples: BTreeSet<Triple> = ground(pattern, values).into_iter().collect();
        nodes.iter().map(|&node| &values[node]).collect::<BTreeSet<_>>().len() == nodes.len()
            && triples.len() == pattern.len()
            && triples.is_subset(&self.triples)
    }

    /// The pattern part and the instances part.
    fn own_bits(&self, pattern: &[Triple], instances: &[Match]) -> [f64; 2] {
        let own = Self::new(pattern);
        let [out, into, mut frequencies] = own.degrees(&own.triples);
        let mut nodes: Vec<(i64, i64)> = into.into_iter().zip(out).collect();
        nodes.sort_by_key(|&(into, out)| (into, -out));
        frequencies.sort_unstable();
        let sequences =
            [nodes.iter().map(|node| node.1).collect(), nodes.iter().map(|node| node.0).collect(), frequencies];

        let with_range = |terms: &'_ [String], range| {
            terms.iter().map(move |term| (term.clone(), range)).collect::<Vec<(String, &Vec<String>)>>()
        };
        let mut variables = [with_range(&own.nodes, &self.nodes), with_range(&own.relations, &self.relations)].concat();
        variables.retain(|(term, _)| is_variable(term));
        let label = |term: &String, range: &[String]| match variables.iter().position(|variable| variable.0 == *term) {
            Some(place) => -1 - place as i64,
            None => range.iter().position(|known| known == term).unwrap() as i64,
        };
        let labels: Vec<i64> = own
            .nodes
            .iter()
            .map(|node| label(node, &self.nodes))
            .chain(pattern.iter().map(|triple| label(&triple[1], &self.relations)))
            .collect();
        let shape = edge_list(&sequences)
            + nat(own.nodes.len())
            + nat(own.relations.len())
            + sequences.iter().map(|sequence| py_tuned(sequence)).sum::<f64>();

        let columns = variables.iter().map(|(name, range)| counts(range, instances.iter().map(|values| &values[name])));
        let table = (variables.len() as f64 - 1.0) * log_factorial(instances.len())
            + columns.map(|uses| py(&uses) - orders(&uses)).sum::<f64>();
        [shape + py(&labels), table]
    }

    /// Dimensions, patterns, template and instances. Panics unless the instances are matches that share no triple.
    pub fn parts(&self, motifs: &[(Vec<Triple>, Vec<Match>)]) -> [f64; 4] {
        let (mut rest, mut patterns, mut tables) = (self.triples.clone(), 0.0, 0.0);
        for (pattern, instances) in motifs {
            for values in instances {
                assert!(
                    self.is_match(pattern, values) && ground(pattern, values).iter().all(|triple| rest.remove(triple)),
                    "{values:?}"
                );
            }
            let [shape, table] = self.own_bits(pattern, instances);
            (patterns, tables) = (patterns + shape, tables + table);
        }
        if self.knows_relations {
            return [self.dimensions(), patterns, self.by_relation(&rest), tables];
        }
        let (degrees, sizes) = (self.degrees(&rest), nat(self.nodes.len()) + nat(self.relations.len()));
        let template = edge_list(&degrees) + sizes + degrees.iter().map(|sequence| py(sequence)).sum::<f64>();
        [self.dimensions(), patterns, template, tables]
    }

    pub fn set_log_factor(&self, motifs: &[(Vec<Triple>, Vec<Match>)]) -> f64 {
        self.null_bits() - self.parts(motifs).iter().sum::<f64>() - nat(motifs.len())
    }
}
