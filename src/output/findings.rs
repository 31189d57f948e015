//! How all formats word the rules and findings of a check.

use super::view::{View, count, plural};
use crate::result::{Finding, Level, Rule};
use crate::sort::tree_map;
use crate::term::{excerpt, is_variable};
use std::collections::BTreeMap;

/// A rule with its listed findings.
pub(super) struct Group<'a> {
    pub rule: &'a Rule,
    pub findings: Vec<&'a Finding>,
}

impl<'a> View<'a> {
    pub fn rules(&self) -> &'a [Rule] {
        self.report.rules.as_deref().unwrap_or_default()
    }

    pub fn findings(&self) -> &'a [Finding] {
        self.report.findings.as_deref().unwrap_or_default()
    }

    /// The rules that have listed findings, in the order of their first.
    pub fn groups(&self) -> Vec<Group<'a>> {
        let rules = tree_map(self.rules().iter().map(|rule| (rule.id, rule)));
        let (mut groups, mut places) = (Vec::<Group<'_>>::new(), BTreeMap::new());
        for (finding, rule) in self.findings().iter().filter_map(|finding| Some((finding, *rules.get(&finding.rule)?)))
        {
            let place = *places.entry(rule.id).or_insert(groups.len());
            if place == groups.len() {
                groups.push(Group { rule, findings: Vec::new() });
            }
            groups[place].findings.push(finding);
        }
        groups
    }

    /// What a check found, in a few lines.
    pub fn verdict(&self) -> Vec<String> {
        let (rules, listed) = (self.rules(), self.findings().len() as u64);
        let total = self.report.total_findings.unwrap_or(listed);
        let (weaker, accepted) = (self.report.weaker_findings.unwrap_or(0), self.report.accepted_findings.unwrap_or(0));
        let all = plural(rules.len() as u64, "rule");
        let mut lines = Vec::new();
        if rules.is_empty() {
            lines.push("No rule, so no finding: nothing holds here much more often than by chance.".to_owned());
        } else if total > 0 {
            let broken = rules.iter().filter(|rule| rule.findings > 0).count();
            lines.push(format!("{}, under {} of {all}.", plural(total, "finding"), count(broken as u64)));
            if self.findings().iter().any(|finding| finding.level != Level::Error) {
                lines.push(
                    "An error breaks a standard. Other findings are suggestions: an exception may be only rare."
                        .to_owned(),
                );
            }
        } else if rules.iter().all(|rule| rule.exceptions == 0) {
            lines.push(format!("No finding: the graph keeps {all} without exception."));
        } else {
            lines.push(format!("No finding under {all}."));
        }
        if listed < total {
            lines.push(format!("The first {} are kept; --top keeps more.", count(listed)));
        }
        if weaker > 0 {
            let is_strict = self.report.settings.get("level").is_some_and(|level| level == "error");
            let what = if is_strict { "Likely or unusual" } else { "Only unusual" };
            lines.push(format!("{what}, and left out: {}; --level unusual shows all.", count(weaker)));
        }
        if accepted > 0 {
            lines.push(format!("Left out because the baseline has them: {}.", count(accepted)));
        }
        let idle =
            rules.iter().filter(|rule| !rule.condition.is_empty() && rule.support == 0 && rule.exceptions == 0).count();
        if idle > 0 {
            lines.push(format!("This graph has no case of {}.", plural(idle as u64, "rule")));
        }
        lines
    }

    /// A rule as a sentence. If plain, one that is made of paths is shown as those.
    pub fn statement(&self, rule: &Rule) -> String {
        if !self.plain || rule.conclusion.is_empty() {
            return excerpt(&rule.text, 400);
        }
        let [condition, conclusion] = [&rule.condition, &rule.conclusion].map(|part| self.lines(part).join(" "));
        let exactly = rule.exactly.map(|count| format!("exactly {count} of ")).unwrap_or_default();
        format!("IF {condition} THEN {exactly}{conclusion}")
    }

    /// What is wrong, and how often. If plain, or in a result that does not say, only where.
    pub fn complaint(&self, finding: &Finding) -> String {
        let text = if self.plain || finding.text.is_empty() {
            self.glossed(&finding.node, 80)
        } else {
            excerpt(&finding.text, 400)
        };
        if finding.count > 1 { format!("{text} ({} have this fault.)", plural(finding.count, "triple")) } else { text }
    }

    pub fn standing(&self, rule: &Rule) -> String {
        format!("{} of {}", count(rule.support), plural(rule.support.saturating_add(rule.exceptions), "case"))
    }

    /// The triples of a finding, each with what it is. Labels are left out where they would be said twice.
    pub fn edits(&self, finding: &Finding) -> Vec<(&'static str, String)> {
        let spell = |term: &String| match () {
            () if is_variable(term) => "?".to_owned(),
            () if *term == finding.node => self.abridged(term, 60),
            () => self.glossed(term, 44),
        };
        let edits = [("missing", &finding.missing), ("suspect", &finding.suspect)].into_iter();
        edits.filter_map(|(kind, triple)| Some((kind, triple.as_ref()?.each_ref().map(spell).join(" ")))).collect()
    }
}
