//! The page of a check: a card for each rule that has findings, and a list of the others.

use super::drawing::Drawing;
use super::{SCRIPT, STYLE, preamble};
use crate::output::findings::Group;
use crate::output::records::{Record, records};
use crate::output::view::{View, count};
use crate::result::Rule;
use crate::sort::tree_set;
use askama::Template;

/// The findings of a rule that show before the rest are unfolded.
const OPEN: usize = 5;

#[derive(Template)]
#[template(path = "findings.html")]
struct Page<'a> {
    view: &'a View<'a>,
    cards: Vec<(Vec<Record>, Group<'a>)>,
    others: Vec<&'a Rule>,
}

pub(in crate::output) fn findings(view: &View<'_>) -> String {
    // Only a rule that is made of paths has a picture.
    let drawing = |rule: &Rule| match rule.conclusion.len() {
        0 => Vec::new(),
        concluded => records(view, &rule.as_motif(view.lexicon), concluded),
    };
    let cards: Vec<_> = view.groups().into_iter().map(|group| (drawing(group.rule), group)).collect();
    let drawn = tree_set(cards.iter().map(|(_, group)| group.rule.id));
    let others = view.rules().iter().filter(|rule| !drawn.contains(&rule.id)).collect();
    Page { view, cards, others }.to_string() + "\n"
}
