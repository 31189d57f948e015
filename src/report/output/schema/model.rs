//! A data model as a reader sees it: a sheet for each class that is not folded away, and a line for each property that
//! says something of its own.

use crate::base::sort::Arrange;
use crate::base::term::{self, RDFS_MEMBER, excerpt, is_item_predicate};
use crate::report::output::view::{View, count, percent, plural};
use crate::report::result::{Class, Property, Target, Triangle};
use crate::report::words::capitalised;
use foldhash::HashMap;
use std::cmp::Reverse;

/// The most targets that a summary of a property's values names. Each needs a twentieth of its triples.
const NAMED_TARGETS: usize = 3;
const NAMED_LANGUAGES: usize = 4;
const LONGEST_VALUE: usize = 32;
const LONGEST_TITLE: usize = 240;

pub(in crate::report::output) struct Model<'a> {
    pub view: &'a View<'a>,
    /// The largest first.
    pub sheets: Vec<Sheet<'a>>,
    /// For each class that is shown, the place of its sheet.
    homes: HashMap<u64, usize>,
}

pub(in crate::report::output) struct Sheet<'a> {
    pub class: &'a Class,
    /// The classes that are shown as part of it.
    pub folded: Vec<&'a Class>,
    pub lines: Vec<Line<'a>>,
}

pub(in crate::report::output) struct Line<'a> {
    pub property: &'a Property,
    /// The predicates that have no line of their own, since they say the same.
    pub parallel: Vec<&'a String>,
}

impl<'a> Model<'a> {
    pub fn new(view: &'a View<'a>) -> Self {
        let classes = view.report.classes.as_deref().unwrap_or_default();
        let mut model = Self { view, sheets: Vec::new(), homes: HashMap::default() };
        let shown = || classes.iter().filter(|class| !class.auxiliary);
        for class in shown().filter(|class| class.folded_into.is_none()) {
            model.add_sheet(class);
        }
        for class in shown().filter(|class| class.folded_into.is_some()) {
            match model.home_of(class.folded_into) {
                Some(place) => {
                    model.homes.insert(class.id, place);
                    model.sheets[place].folded.push(class);
                }
                None => model.add_sheet(class),
            }
        }
        model
    }

    fn add_sheet(&mut self, class: &'a Class) {
        self.homes.insert(class.id, self.sheets.len());
        self.sheets.push(self.sheet_of(class));
    }

    /// Of any class, folded or not.
    pub fn sheet_of(&self, class: &'a Class) -> Sheet<'a> {
        let mut lines: Vec<Line<'a>> = Vec::new();
        for property in class.counts.properties.iter().chain(&class.counts.items) {
            let predicate = &property.predicate;
            if self.view.lexicon.gives_class(predicate)
                || (is_item_predicate(predicate) && class.counts.items.is_some())
            {
                continue;
            }
            let mut twins = lines.iter_mut().filter(|_| !property.parallel.is_empty());
            match twins.find(|line| line.property.parallel.contains(predicate)) {
                Some(line) => line.parallel.push(predicate),
                None => lines.push(Line { property, parallel: Vec::new() }),
            }
        }
        lines.arrange_by_key(|line| Reverse(line.property.nodes));
        Sheet { class, folded: Vec::new(), lines }
    }

    /// The place of the sheet that shows a class.
    pub fn home_of(&self, class: Option<u64>) -> Option<usize> {
        self.homes.get(&class?).copied()
    }

    pub fn triangles(&self) -> &'a [Triangle] {
        self.view.report.triangles.as_deref().unwrap_or_default()
    }

    pub fn is_narrowed(&self) -> bool {
        self.view.report.settings.get("about").and_then(|terms| terms.as_array()).is_some_and(|terms| !terms.is_empty())
    }

    /// Such as `22 classes, and 3 groups of nodes without one`.
    pub fn census(&self) -> String {
        let all = self.view.report.classes.as_deref().unwrap_or_default();
        let groups = all.iter().filter(|class| class.term.is_none()).count() as u64;
        let left_out = self.view.report.left_out.as_ref().filter(|_| !self.is_narrowed()).map_or(0, |it| it.classes);
        let classes = (all.len() as u64 - groups).saturating_add(left_out);
        let named = format!("{} class{}", count(classes), if classes == 1 { "" } else { "es" });
        match (classes, groups) {
            (_, 0) => named,
            (0, _) => format!("{} of nodes without a class", plural(groups, "group")),
            _ => format!("{named}, and {} of nodes without one", plural(groups, "group")),
        }
    }

    pub fn title(&self, class: &Class) -> String {
        match &class.term {
            Some(term) if self.view.plain => self.view.abridged(term, LONGEST_TITLE),
            _ => capitalised(&excerpt(&class.name, LONGEST_TITLE)),
        }
    }

    /// Its best-known members, by their labels if they have any. A blank node without one is no example.
    pub fn examples(&self, class: &Class) -> Vec<String> {
        class.examples.iter().filter_map(|member| self.example(member)).collect()
    }

    fn example(&self, term: &str) -> Option<String> {
        match self.view.report.labels.get(term) {
            Some(label) => Some(excerpt(label, LONGEST_VALUE)),
            None if term::is_blank(term) => None,
            None => Some(self.view.abridged(term, LONGEST_VALUE)),
        }
    }

    /// Such as `1,064 nodes; with Capital (57)`.
    pub fn subtitle(&self, sheet: &Sheet<'_>, most_folded: usize) -> String {
        let mut parts = vec![plural(sheet.class.counts.nodes, "node")];
        if let Some(parent) = self.home_of(sheet.class.parent) {
            parts.push(format!("a kind of {}", self.title(self.sheets[parent].class)));
        }
        let (equal, within): (Vec<&Class>, Vec<&Class>) = sheet
            .folded
            .iter()
            .partition(|other| other.parent.is_none() && other.counts.nodes == sheet.class.counts.nodes);
        let sized = |class: &&Class| format!("{} ({})", self.title(class), count(class.counts.nodes));
        let lists = [
            ("also", equal.iter().map(|class| self.title(class)).collect::<Vec<_>>()),
            ("with", within.iter().map(sized).collect()),
        ];
        for (word, names) in lists.into_iter().filter(|(_, names)| !names.is_empty()) {
            parts.push(format!("{word} {}", first_of(names, most_folded)));
        }
        parts.join("; ")
    }

    /// A predicate in words.
    pub fn word(&self, predicate: &str) -> String {
        if self.view.plain {
            self.view.abridged(predicate, 48)
        } else if predicate == RDFS_MEMBER {
            "items".to_owned()
        } else {
            self.view.lexicon.phrase(predicate)
        }
    }

    /// A predicate as it is pasted, or for a container's items what they stand for.
    pub fn term(&self, sheet: &Sheet<'_>, property: &Property, limit: usize) -> String {
        if sheet.class.counts.items.as_ref().is_some_and(|items| std::ptr::eq(items, property)) {
            return "rdf:_1, rdf:_2, …".to_owned();
        }
        self.view.glossed(&property.predicate, limit)
    }

    pub fn target_name(&self, target: &Target) -> String {
        match &target.term {
            Some(term) if self.view.plain => self.view.abridged(term, 48),
            Some(_) if target.class.is_none() => excerpt(&target.name, 48).replace("langString", "text"),
            _ => capitalised(&excerpt(&target.name, 48)),
        }
    }

    /// What most of a property's values are, or most items of its lists.
    pub fn main_targets(&self, property: &'a Property) -> Vec<(&'a Target, String)> {
        let (all, others) = if property.list_items.is_empty() {
            (&property.targets, property.other_targets)
        } else {
            (&property.list_items, property.other_list_items)
        };
        let total = all.iter().fold(others, |sum: u64, target| sum.saturating_add(target.count));
        let main = all.iter().enumerate().filter(|(place, target)| *place == 0 || target.count >= total / 20);
        main.take(NAMED_TARGETS).map(|(_, target)| (target, percent(target.count, total))).collect()
    }

    /// Such as `River 60%, Lake 40%`, `list of Person` or `text (en, de)`.
    pub fn values(&self, property: &'a Property) -> String {
        let mut names: Vec<String> = Vec::new();
        for (target, share) in self.main_targets(property) {
            let name = self.target_name(target);
            names.push(if share == "100%" { name } else { format!("{name} {share}") });
        }
        if names.is_empty() {
            names.push(if property.other_targets > 0 { "classes that are left out" } else { "triple term" }.to_owned());
        }
        let mut text = names.join(", ");
        if !property.list_items.is_empty() {
            text = format!("list of {text}");
        }
        if !property.languages.is_empty() {
            let mut tags: Vec<(&String, &u64)> = property.languages.iter().collect();
            tags.arrange_by_key(|&(_, count)| Reverse(*count));
            text +=
                &format!(" ({})", first_of(tags.iter().map(|(tag, _)| excerpt(tag, 12)).collect(), NAMED_LANGUAGES));
        }
        text
    }

    /// The range of its numbers or dates, or else an example. A blank node is none.
    pub fn sample(&self, property: &Property) -> Option<String> {
        let bare = |term: &String| term::split_literal(term).map(|(text, _)| excerpt(text, LONGEST_VALUE));
        if let Some([Some(least), Some(greatest)]) = property.range.as_ref().map(|range| range.each_ref().map(bare)) {
            return Some(if least == greatest { format!("always {least}") } else { format!("{least} to {greatest}") });
        }
        let example = &property.example;
        if term::is_blank(example) {
            return None;
        }
        let shown = match (bare(example), self.view.lexicon.gloss(example)) {
            (Some(text), _) => format!("\"{text}\""),
            (_, Some(label)) => excerpt(&label, LONGEST_VALUE),
            _ => self.view.abridged(example, LONGEST_VALUE),
        };
        Some(format!("e.g. {shown}"))
    }

    /// What says the same as a line, each as `spell` writes it.
    pub fn twins(&self, line: &Line<'_>, spell: impl Fn(&str) -> String) -> Vec<String> {
        let mut twins: Vec<String> =
            line.parallel.iter().map(|predicate| format!("same as {}", spell(predicate))).collect();
        match &line.property.inverse {
            Some(inverse) if *inverse == line.property.predicate => twins.push("both ways".to_owned()),
            Some(inverse) => twins.push(format!("inverse of {}", spell(inverse))),
            None => {}
        }
        twins
    }

    /// The pattern as it is pasted into `score`.
    pub fn pattern(&self, triangle: &Triangle) -> String {
        self.view.lines(&triangle.triples).join(" ")
    }
}

/// The fewest and the most values, as `1` or `0..3`.
pub(super) fn bounds(property: &Property) -> String {
    if property.min == property.max { property.min.to_string() } else { format!("{}..{}", property.min, property.max) }
}

impl Sheet<'_> {
    /// Whether its nodes are no more than the values of what leads to them: not one in ten has any property.
    pub fn is_bare(&self) -> bool {
        self.lines.iter().all(|line| line.property.nodes < self.class.counts.nodes / 10)
    }
}

impl Line<'_> {
    pub fn bounds(&self) -> String {
        bounds(self.property)
    }

    pub fn share(&self, sheet: &Sheet<'_>) -> String {
        percent(self.property.nodes, sheet.class.counts.nodes)
    }
}

pub(super) fn first_of(mut names: Vec<String>, most: usize) -> String {
    if names.len() <= most {
        return names.join(", ");
    }
    let rest = names.split_off(most).len();
    format!("{} and {rest} more", names.join(", "))
}
