//! A first look at a graph.

use crate::output::{Format, bits, columns, count, percent, to_csv, to_json};
use crate::result::{GraphInfo, SCHEMA, TermCount};
use crate::term::{Prefixes, printable, to_ntriples};
use crate::{Error, Graph};
use std::collections::BTreeMap;

/// The sizes and commonest relations of a graph.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The version of the JSON format.
    pub schema: u32,
    /// The version of motive that made it.
    pub version: String,
    /// Always `stats`.
    pub command: String,
    /// The sizes.
    pub graph: GraphInfo,
    /// The commonest relations, with their numbers of triples.
    pub commonest_relations: Vec<TermCount>,
    /// The prefixes that patterns can use on this graph, but for built-in ones that no relation has.
    pub prefixes: BTreeMap<String, String>,
}

impl Stats {
    /// Describes a graph, with its `top` commonest relations.
    pub fn new(graph: &Graph, top: usize) -> Self {
        let store = graph.store();
        let relation =
            |id| TermCount { term: to_ntriples(graph.relation(id)), count: store.with_relation(id).len() as u64 };
        let mut relations: Vec<TermCount> = store.relations().map(relation).collect();
        let mut prefixes = graph.prefixes().used_by(relations.iter().map(|relation| &relation.term));
        let built_in = Prefixes::built_in();
        prefixes.extend(
            graph.prefixes().0.clone().into_iter().filter(|(name, namespace)| built_in.0.get(name) != Some(namespace)),
        );
        relations.sort_by(|a, b| b.count.cmp(&a.count).then_with(|| a.term.cmp(&b.term)));
        relations.truncate(top);
        let (version, command) = (env!("CARGO_PKG_VERSION").to_owned(), "stats".to_owned());
        Self { schema: SCHEMA, version, command, graph: graph.info(), commonest_relations: relations, prefixes }
    }

    /// Says whether `render` takes a format, so that a caller can ask before it loads a large graph.
    ///
    /// # Errors
    /// If the format is none of table, JSON and CSV.
    pub fn check_format(format: Format) -> Result<(), Error> {
        let known = matches!(format, Format::Table | Format::Json | Format::Csv);
        known.then_some(()).ok_or_else(|| Error::Options("stats can be written as table, json or csv".to_owned()))
    }

    /// The text in a format.
    ///
    /// # Errors
    /// As `check_format`.
    pub fn render(&self, format: Format) -> Result<String, Error> {
        let rows =
            self.commonest_relations.iter().map(|relation| vec![relation.term.clone(), relation.count.to_string()]);
        Self::check_format(format).map(|()| match format {
            Format::Json => to_json(self),
            Format::Csv => to_csv(&["relation", "triples"], rows),
            _ => self.table(),
        })
    }

    fn table(&self) -> String {
        let (graph, prefixes) = (&self.graph, Prefixes(self.prefixes.clone()));
        let mut sizes = vec![
            [count(graph.triples), "triples".to_owned()],
            [count(graph.nodes), "nodes".to_owned()],
            [count(graph.relations), "relations".to_owned()],
            [bits(graph.null_bits), "bits under the null model".to_owned()],
        ];
        let odd = graph.irregularities;
        let odd = [
            (odd.duplicates, "duplicates counted once"),
            (odd.skipped, "invalid statements skipped"),
            (odd.ignored, "triples ignored"),
        ];
        sizes.extend(
            odd.into_iter().filter(|&(number, _)| number > 0).map(|(number, what)| [count(number), what.to_owned()]),
        );
        let mut lines = vec![format!("{} (fingerprint {})", graph.name(), graph.fingerprint), String::new()];
        lines.extend(columns(&sizes.into_iter().map(Vec::from).collect::<Vec<_>>()));

        let mut rows = vec![Vec::new(), ["triples", "share", "relation"].map(str::to_owned).into()];
        for TermCount { term, count: triples } in &self.commonest_relations {
            rows.push(vec![count(*triples), percent(*triples, graph.triples), prefixes.shorten(term)]);
        }
        let more = graph.relations - self.commonest_relations.len() as u64;
        rows.extend(
            (more > 0)
                .then(|| vec![String::new(), String::new(), format!("and {} more (--top shows them)", count(more))]),
        );
        if graph.triples > 0 {
            lines.extend(columns(&rows));
        }
        lines.push(String::new());
        lines
            .extend(self.prefixes.iter().map(|(name, namespace)| format!("PREFIX {name}: <{}>", printable(namespace))));
        lines.join("\n").trim_end().to_owned() + "\n"
    }
}
