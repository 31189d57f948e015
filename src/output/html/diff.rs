//! The page of a diff: the counts, and a card for each row, which opens to its nodes.

use super::{SCRIPT, STYLE, preamble};
use crate::output::diff::DiffView;
use crate::output::view::{View, count, plural};
use crate::result::Diff;
use askama::Template;

#[derive(Template)]
#[template(path = "diff.html")]
struct Page<'a> {
    view: &'a View<'a>,
    shown: DiffView<'a>,
}

pub(in crate::output) fn diff(view: &View<'_>, diff: &Diff) -> String {
    Page { view, shown: DiffView::new(view, diff, str::to_owned) }.to_string() + "\n"
}
