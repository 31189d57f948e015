//! The page of a data model: one diagram, and a table for each class.

use super::class_drawing::ClassDrawing;
use super::{SCRIPT, STYLE, preamble};
use crate::output::schema::{Diagram, Line, Model};
use crate::output::view::{View, count, percent};
use askama::Template;

#[derive(Template)]
#[template(path = "schema.html")]
struct Page<'a> {
    view: &'a View<'a>,
    model: &'a Model<'a>,
    diagram: &'a Diagram,
    wide: ClassDrawing<'a>,
    narrow: ClassDrawing<'a>,
}

impl Page<'_> {
    fn remarks(&self, line: &Line<'_>) -> String {
        let mut remarks = self.model.twins(line, |predicate| self.view.glossed(predicate, 60));
        remarks.extend(self.model.sample(line.property));
        if line.property.ill_typed > 0 {
            remarks.push(format!("{} ill-typed", count(line.property.ill_typed)));
        }
        remarks.join("; ")
    }
}

pub(in crate::output) fn schema(view: &View<'_>) -> String {
    let model = Model::new(view);
    let diagram = Diagram::new(&model);
    let (wide, narrow) = (ClassDrawing::wide(&diagram), ClassDrawing::narrow(&diagram));
    Page { view, model: &model, diagram: &diagram, wide, narrow }.to_string() + "\n"
}
