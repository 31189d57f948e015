//! The page of a check: a card for each rule that has findings, and a list of the others.

use super::{SCRIPT, STYLE, names_of, preamble};
use crate::base::sort::arranged_set;
use crate::report::output::drawing::Drawing;
use crate::report::output::findings::{Group, where_it_is};
use crate::report::output::records::{Record, records};
use crate::report::output::view::{View, count};
use crate::report::result::{Finding, Rule};
use askama::Template;
use foldhash::HashSet;

/// The findings of a rule that show before the rest are unfolded.
const OPEN: usize = 5;

#[derive(Template)]
#[template(path = "findings.html")]
struct Page<'a> {
    view: &'a View<'a>,
    cards: Vec<(Vec<Record>, Group<'a>)>,
    others: Vec<&'a Rule>,
    /// Those that the findings have.
    levels: Vec<&'static str>,
    kinds: Vec<&'a str>,
}

pub(in crate::report::output) fn findings(view: &View<'_>) -> String {
    // Only a rule that is made of paths has a picture.
    let drawing = |rule: &Rule| match rule.conclusion.len() {
        0 => Vec::new(),
        concluded => records(view, &rule.as_motif(view.lexicon), concluded),
    };
    let cards: Vec<_> = view.groups().into_iter().map(|group| (drawing(group.rule), group)).collect();
    let drawn: HashSet<u64> = cards.iter().map(|(_, group)| group.rule.id).collect();
    let others = view.rules().iter().filter(|rule| !drawn.contains(&rule.id)).collect();
    let levels =
        arranged_set(view.findings().iter().map(|finding| finding.level)).into_iter().map(|it| it.name()).collect();
    let kinds = arranged_set(cards.iter().map(|(_, group)| group.rule.kind.as_str()));
    Page { view, cards, others, levels, kinds }.to_string() + "\n"
}

fn names_in(view: &View<'_>, finding: &Finding) -> String {
    names_of(view, finding.terms().chain(finding.beside.iter().flat_map(|other| &other.triple)))
}
