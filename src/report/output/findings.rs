//! How all formats word the rules and findings of a check.

use super::view::{View, count, plural};
use crate::base::options::{LEVEL, TOP};
use crate::base::term::{as_iri, excerpt, is_blank, is_literal, is_variable, local_name, printable, split_literal};
use crate::report::result::{Finding, Level, Location, PlacedTriple, Rule};
use foldhash::HashMap;

/// The length in characters up to which a term is shown whole, so that it can be searched for.
const LONGEST_TERM: usize = 300;
const LONGEST_TEXT: usize = 1000;

/// `file:line`, as editors follow it.
pub(super) fn where_it_is(Location { file, line, .. }: &Location) -> String {
    printable(file) + &line.map(|line| format!(":{line}")).unwrap_or_default()
}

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

    pub fn findings_with_rules(&self) -> impl Iterator<Item = (&'a Finding, &'a Rule)> + use<'a> {
        let rules: HashMap<u64, &Rule> = self.rules().iter().map(|rule| (rule.id, rule)).collect();
        self.findings().iter().filter_map(move |finding| Some((finding, *rules.get(&finding.rule)?)))
    }

    /// The rules that have listed findings, in the order of their first.
    pub fn groups(&self) -> Vec<Group<'a>> {
        let (mut groups, mut places) = (Vec::<Group<'_>>::new(), HashMap::default());
        for (finding, rule) in self.findings_with_rules() {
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
            lines.push(format!("The first {} are kept; {} keeps more.", count(listed), self.option(TOP)));
        }
        if weaker > 0 {
            let is_strict = self.report.settings.get("level").is_some_and(|level| level == "error");
            let what = if is_strict { "Likely or unusual" } else { "Only unusual" };
            lines.push(format!(
                "{what}, and left out: {}; {} shows all.",
                count(weaker),
                self.option(LEVEL.with("unusual"))
            ));
        }
        if accepted > 0 {
            lines.push(format!("Left out because the baseline has them: {}.", count(accepted)));
        }
        if let Some(earlier @ 1..) = self.report.earlier_findings {
            lines.push(format!("Left out because the earlier version has them too: {}.", count(earlier)));
        }
        if let Some(suppressed @ 1..) = self.report.suppressed_findings {
            lines.push(format!("Suppressed: {}.", count(suppressed)));
        }
        if let unused @ 1.. = self.report.unused_suppressions.len() {
            lines.push(format!("No finding needs {} any more.", plural(unused as u64, "suppression")));
        }
        if let Some(config) = self.report.settings.get("config").and_then(|path| path.as_str()) {
            lines.push(format!("The settings are from {}.", printable(config)));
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
            self.glossed(&finding.node, LONGEST_TERM)
        } else {
            excerpt(&finding.text, LONGEST_TEXT)
        };
        if finding.count > 1 { format!("{text} ({} have this fault.)", plural(finding.count, "triple")) } else { text }
    }

    /// The complaint, with what it takes to know the node where nothing else shows it.
    pub fn message(&self, finding: &Finding) -> String {
        let node = finding.suspect.as_ref().map_or(&finding.node, |[subject, ..]| subject);
        self.placed(&self.complaint(finding), node, finding.way.as_deref())
    }

    /// A sentence, and then its node unless it has that.
    pub fn placed(&self, text: &str, node: &str, way: Option<&str>) -> String {
        let (text, name) = (excerpt(text, LONGEST_TEXT), self.node_name(node, way));
        if text.contains(name.trim_start_matches("the ")) { text } else { format!("{text} At {name}.") }
    }

    pub fn node_name(&self, node: &str, way: Option<&str>) -> String {
        way.map_or_else(|| self.abridged(node, LONGEST_TERM), |way| excerpt(way, LONGEST_TEXT))
    }

    pub fn standing(&self, rule: &Rule) -> String {
        format!("{} of {}", count(rule.support), plural(rule.support.saturating_add(rule.exceptions), "case"))
    }

    /// The triples of a finding, each with what it is. Labels are left out where they would be said twice.
    pub fn edits(&self, finding: &Finding) -> Vec<(&'static str, String)> {
        let subject =
            finding.suspect.as_ref().map(|[subject, ..]| subject).or(Some(&finding.node)).filter(|_| !self.plain);
        let spell = |term: &String, counterpart: Option<&String>| {
            let replaced = counterpart.filter(|&other| other != term && !is_variable(other));
            if is_variable(term) {
                "?".to_owned()
            } else if let Some(contrasted) = replaced.and_then(|other| self.contrasted(term, other)) {
                contrasted
            } else if is_literal(term) {
                self.with_suffix(term, LONGEST_TERM)
            } else if let Some(way) = finding.way.as_ref().filter(|_| is_blank(term) && Some(term) == subject) {
                format!("[{}]", excerpt(way, LONGEST_TEXT))
            } else if is_blank(term) && finding.way.is_some() && !self.plain {
                "[another blank node]".to_owned()
            } else if *term == finding.node {
                self.abridged(term, LONGEST_TERM)
            } else {
                self.glossed(term, LONGEST_TERM)
            }
        };
        let mut edits = Vec::new();
        for (kind, own, other) in
            [("missing", &finding.missing, &finding.suspect), ("suspect", &finding.suspect, &finding.missing)]
        {
            let Some(own) = own else { continue };
            let terms = [0, 1, 2].map(|place| spell(&own[place], other.as_ref().map(|other| &other[place])));
            edits.push((kind, terms.join(" ")));
        }
        for PlacedTriple { triple, location } in &finding.beside {
            let terms = triple.each_ref().map(|term| spell(term, None)).join(" ");
            let place = location.as_ref().map(|location| format!("  at {}", where_it_is(location)));
            edits.push(("beside", terms + &place.unwrap_or_default()));
        }
        edits
    }

    /// A term so that it shows where it differs from another, unless its usual short form does.
    fn contrasted(&self, term: &str, other: &str) -> Option<String> {
        /// The characters that are shown before the first that differs, and from there on.
        const BEFORE: usize = 24;
        const AFTER: usize = 24;
        if let Some((iri, other)) = as_iri(term).zip(as_iri(other)) {
            // A prefix would hide a slip in the namespace.
            return if local_name(iri) == local_name(other) { Some(excerpt(term, LONGEST_TERM)) } else { None };
        }
        let ((text, suffix), (other_text, _)) = split_literal(term).zip(split_literal(other))?;
        if text == other_text || text.chars().count().max(other_text.chars().count()) <= LONGEST_TERM {
            return None;
        }
        let shared = text.chars().zip(other_text.chars()).take_while(|(a, b)| a == b).count();
        let skipped = shared.checked_sub(BEFORE).filter(|&skipped| skipped > 0)?;
        let shown = excerpt(&text.chars().skip(skipped).collect::<String>(), BEFORE + AFTER);
        Some(self.with_suffix(&format!("\"…{shown}\"{suffix}"), 2 * (BEFORE + AFTER)))
    }

    /// A literal with its text cut short, but with its whole language tag or datatype, which may be what is wrong.
    fn with_suffix(&self, literal: &str, limit: usize) -> String {
        let (text, suffix) = split_literal(literal).unwrap_or_default();
        let bare = self.abridged(&format!("\"\"{suffix}"), 200);
        format!("\"{}\"{}", excerpt(text, limit), bare.trim_start_matches('"'))
    }
}
