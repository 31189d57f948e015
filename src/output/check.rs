//! The result of a check: its wording, its table and its CSV.

use super::table::Paint;
use super::to_csv;
use super::view::{View, bits, count, plural};
use crate::result::{Finding, Rule};
use crate::term::{excerpt, is_variable};
use std::collections::BTreeMap;

/// The findings of one rule that the table shows.
const SHOWN: usize = 3;

/// A rule with its listed findings.
pub(super) struct Group<'a> {
    pub rule: &'a Rule,
    pub findings: Vec<&'a Finding>,
}

impl<'a> View<'a> {
    pub fn rules(&self) -> &'a [Rule] {
        self.report.rules.as_deref().unwrap_or_default()
    }

    fn findings(&self) -> &'a [Finding] {
        self.report.findings.as_deref().unwrap_or_default()
    }

    /// The rules that have listed findings, in the order of their first.
    pub fn groups(&self) -> Vec<Group<'a>> {
        let rules: BTreeMap<u64, &Rule> = self.rules().iter().map(|rule| (rule.id, rule)).collect();
        let (mut groups, mut places) = (Vec::<Group<'_>>::new(), BTreeMap::new());
        for (finding, rule) in self.findings().iter().filter_map(|finding| Some((finding, *rules.get(&finding.rule)?)))
        {
            let place = *places.entry(rule.id).or_insert(groups.len());
            groups.extend((place == groups.len()).then(|| Group { rule, findings: Vec::new() }));
            groups[place].findings.push(finding);
        }
        groups
    }

    /// What a check found, in a few lines.
    pub fn verdict(&self) -> Vec<String> {
        let (rules, listed) = (self.rules(), self.findings().len() as u64);
        let total = self.report.total_findings.unwrap_or(listed);
        let (all, broken) =
            (plural(rules.len() as u64, "rule"), rules.iter().filter(|rule| rule.exceptions > 0).count());
        let idle = rules.iter().filter(|rule| rule.support == 0 && rule.exceptions == 0).count();
        let mut lines = match (rules.len(), total) {
            (0, _) => vec!["No rule, so no finding: nothing holds here much more often than by chance.".to_owned()],
            (_, 0) => vec![format!("No finding: the graph keeps {all} without exception.")],
            _ => vec![
                format!("{}, from the exceptions to {} of {all}.", plural(total, "finding"), count(broken as u64)),
                "Findings are suggestions: an exception may be an error, or only rare.".to_owned(),
            ],
        };
        lines.extend((listed < total).then(|| format!("The first {} are kept; --top keeps more.", count(listed))));
        lines.extend((idle > 0).then(|| format!("This graph has no case of {}.", plural(idle as u64, "rule"))));
        lines
    }

    /// A rule as a sentence, or as triples if plain.
    pub fn statement(&self, rule: &Rule) -> String {
        let [condition, conclusion] = [&rule.condition, &rule.conclusion].map(|part| self.lines(part).join(" "));
        let exactly = rule.exactly.map(|count| format!("exactly {count} of ")).unwrap_or_default();
        if self.plain { format!("IF {condition} THEN {exactly}{conclusion}") } else { excerpt(&rule.text, 400) }
    }

    pub fn standing(&self, rule: &Rule) -> String {
        format!("{} of {}", count(rule.support), plural(rule.support.saturating_add(rule.exceptions), "case"))
    }

    /// The triples of a finding, each with what it is. Labels are left out where they would be said twice.
    pub fn edits(&self, finding: &Finding) -> Vec<(&'static str, String)> {
        let spell = |term: &String| match () {
            () if is_variable(term) => "?".to_owned(),
            () if *term == finding.node => self.abridged(term, 44),
            () => self.glossed(term, 44),
        };
        let edits = [("missing", &finding.missing), ("suspect", &finding.suspect)].into_iter();
        edits.filter_map(|(kind, triple)| Some((kind, triple.as_ref()?.each_ref().map(spell).join(" ")))).collect()
    }
}

pub(super) fn table(view: &View<'_>, paint: Paint) -> String {
    let mut lines =
        [vec![paint.bold(&view.title()), view.sizes(), String::new()], view.notes(), vec![String::new()]].concat();
    let groups = view.groups();
    for Group { rule, findings } in &groups {
        lines.push(paint.bold(&view.statement(rule)));
        let (standing, surprise) = (view.standing(rule), bits(findings[0].bits));
        lines.push(
            paint.dim(&format!("  Rule {} holds in {standing}; an exception is {surprise} bits of surprise.", rule.id)),
        );
        for finding in findings.iter().take(SHOWN) {
            lines.push(format!("  {}", view.glossed(&finding.node, 80)));
            lines.extend(
                view.edits(finding).into_iter().map(|(kind, triple)| format!("    {}  {triple}", paint.dim(kind))),
            );
        }
        let more = rule.findings.max(findings.len() as u64) - findings.len().min(SHOWN) as u64;
        lines.extend((more > 0).then(|| paint.dim(&format!("  and {} more", count(more)))));
        lines.push(String::new());
    }
    let shown = groups.iter().flat_map(|group| group.findings.iter().take(SHOWN)).flat_map(|finding| finding.terms());
    let of_rules = groups.iter().filter(|_| view.plain).flat_map(|group| group.rule.triples().flatten());
    lines.extend(paint.prefixes(view, shown.chain(of_rules)));
    let hint =
        if view.rules().is_empty() { "" } else { " -f html lists every rule, and -f csv every finding that is kept." };
    lines.push(format!("Checked in {:.1} s.{hint}", view.report.run.seconds));
    lines.join("\n") + "\n"
}

/// One row for each finding.
pub(super) fn csv(view: &View<'_>) -> String {
    let header = ["rank", "bits", "node", "missing", "suspect", "rule", "text", "support", "exceptions", "confidence"];
    let rules: BTreeMap<u64, &Rule> = view.rules().iter().map(|rule| (rule.id, rule)).collect();
    let row = |(rank, finding): (u64, &Finding)| {
        let rule = rules.get(&finding.rule)?;
        let triple = |triple: &Option<[String; 3]>| triple.as_ref().map(|triple| triple.join(" ")).unwrap_or_default();
        Some(vec![
            rank.to_string(),
            format!("{:.4}", finding.bits),
            finding.node.clone(),
            triple(&finding.missing),
            triple(&finding.suspect),
            rule.id.to_string(),
            view.statement(rule),
            rule.support.to_string(),
            rule.exceptions.to_string(),
            format!("{:.6}", rule.confidence),
        ])
    };
    to_csv(&header, (1..).zip(view.findings()).filter_map(row))
}
