//! A class diagram as SVG: a wide one in columns, and a narrow one in a single column. Neither is ever scaled.

use super::layout::{GUTTER, Layout, Port, Problem, Span, Wire};
use crate::output::schema::{Diagram, Figure, Link, elided};
use askama::Template;
use unicode_width::UnicodeWidthChar;

const HEAD: f64 = 40.0;
const ROW: f64 = 19.0;
/// The further line of a row, for its inverse.
const INVERSE: f64 = 15.0;
const PADDING: f64 = 10.0;
/// Room for arrows that pass above or below all boxes.
const MARGIN: f64 = 26.0;
const MOST_COLUMNS: usize = 4;
/// What the page has room for in a window 1,280 pixels wide.
const WIDEST: f64 = 1190.0;
/// What a phone has for the boxes, and for the arrows beside them.
const NARROW_BOX: f64 = 270.0;
const NARROW_GUTTER: f64 = 54.0;
/// Dark enough for white text, and for thin lines on white.
const COLOURS: [&str; 9] =
    ["#2563b0", "#b4530a", "#1d7a4d", "#8a3fa8", "#b3372f", "#0e7490", "#7a6400", "#b02f76", "#4b5a6e"];

#[derive(Template)]
#[template(path = "classes.svg", escape = "html")]
pub(super) struct ClassDrawing<'a> {
    class: &'static str,
    width: f64,
    height: f64,
    frames: Vec<Frame<'a>>,
    arrows: Vec<Arrow>,
}

struct Frame<'a> {
    figure: &'a Figure,
    title: String,
    colour: &'static str,
    x: f64,
    y: f64,
    width: f64,
    height: f64,
    texts: Vec<Text>,
}

/// Within its frame.
struct Text {
    text: String,
    x: f64,
    y: f64,
    ends_there: bool,
    size: f64,
    colour: &'static str,
}

struct Arrow {
    line: String,
    head: String,
    colour: &'static str,
    is_to_parent: bool,
}

/// An upper bound for the common sans-serif fonts.
fn text_width(text: &str, size: f64) -> f64 {
    let in_ems = |c: char| match c {
        'i' | 'j' | 'l' | '.' | ',' | ' ' | '\'' | ':' => 0.33,
        'f' | 't' | 'r' | 'I' | '(' | ')' | '[' | ']' => 0.42,
        'm' | 'M' | 'W' | '%' | '@' | '…' => 1.0,
        'w' | 'A'..='Z' | '=' | '#' | '&' | '<' | '>' | '+' | '~' | '^' => 0.8,
        _ if c.is_ascii() => 0.64,
        _ => 0.8 * c.width().unwrap_or(1) as f64,
    };
    size * text.chars().map(in_ems).sum::<f64>()
}

fn fitted(text: &str, size: f64, room: f64) -> String {
    let shortened = (1..=text.chars().count()).rev().map(|length| elided(text, length));
    shortened.into_iter().find(|kept| text_width(kept, size) <= room).unwrap_or_default()
}

/// Bold type is wider: this is the size at which plain type would be as wide.
const TITLE_WIDTH_SIZE: f64 = 14.6;
const CARDINALITY: f64 = 34.0;
const SOFT: &str = "#5b6675";

fn natural_width(figure: &Figure) -> f64 {
    let mut widest = text_width(&figure.title, TITLE_WIDTH_SIZE).max(text_width(&figure.subtitle, 11.0));
    for row in &figure.rows {
        widest = widest.max(text_width(&row.name, 12.0) + 8.0 + text_width(&row.kind, 11.0) + CARDINALITY);
        if let Some((name, _)) = &row.inverse {
            widest = widest.max(text_width(&inverse_text(name), 11.0) + 8.0 + CARDINALITY);
        }
    }
    (widest + 2.0 * PADDING).ceil().min(NARROW_BOX)
}

fn inverse_text(name: &str) -> String {
    format!("inverse: {name}")
}

/// Where each row starts, and last where the rows end.
fn row_tops(figure: &Figure) -> Vec<f64> {
    let mut tops = vec![HEAD + 4.0];
    for row in &figure.rows {
        tops.push(tops[tops.len() - 1] + ROW + if row.inverse.is_some() { INVERSE } else { 0.0 });
    }
    tops
}

fn height(figure: &Figure) -> f64 {
    row_tops(figure)[figure.rows.len()] + 5.0 + if figure.more > 0 { INVERSE } else { 0.0 }
}

fn colour(figure: usize) -> &'static str {
    COLOURS[figure % COLOURS.len()]
}

impl<'a> ClassDrawing<'a> {
    pub fn wide(diagram: &'a Diagram) -> Self {
        // About as many columns as make the picture half again as wide as it is high.
        let stacked: f64 = diagram.figures.iter().map(height).sum();
        let columns =
            ((stacked / 130.0).sqrt().ceil() as usize).clamp(1, MOST_COLUMNS).min(diagram.figures.len().max(1));
        for gutter in [GUTTER, NARROW_GUTTER] {
            let drawing = Self::new(diagram, "wide", columns, gutter);
            if drawing.width <= WIDEST {
                return drawing;
            }
        }
        Self::new(diagram, "wide", (columns - 1).max(1), GUTTER)
    }

    pub fn narrow(diagram: &'a Diagram) -> Self {
        Self::new(diagram, "narrow", 1, NARROW_GUTTER)
    }

    fn new(diagram: &'a Diagram, class: &'static str, columns: usize, gutter: f64) -> Self {
        let figures = &diagram.figures;
        // A row that leads back to its own box says so by its kind.
        let links: Vec<&Link> = diagram.links.iter().filter(|link| link.from != link.to).collect();
        let wire = |link: &&Link| match link.row {
            Some(row) => {
                Wire { from: link.from, start: row_tops(&figures[link.from])[row] + ROW / 2.0, to: link.to, end: 14.0 }
            }
            None => Wire { from: link.from, start: 30.0, to: link.to, end: 30.0 },
        };
        let (wires, heights): (Vec<Wire>, Vec<f64>) =
            (links.iter().map(wire).collect(), figures.iter().map(height).collect());
        let problem = Problem { heights: &heights, wires: &wires };
        let layout = problem.solve(columns);
        let routes: Vec<Vec<Span>> = wires
            .iter()
            .map(|&wire| {
                let mut spans = Vec::new();
                problem.route(&layout, wire, &mut spans);
                spans
            })
            .collect();

        let grid = Grid::new(&layout, figures, &routes, gutter);
        let frame = |(place, figure): (usize, &'a Figure)| {
            let [left, right] = grid.columns[layout.column_of[place]];
            Frame {
                figure,
                title: fitted(&figure.title, TITLE_WIDTH_SIZE, right - left - 2.0 * PADDING),
                colour: colour(place),
                x: left,
                y: layout.tops[place] + MARGIN,
                width: right - left,
                height: heights[place],
                texts: texts(diagram, place, right - left),
            }
        };
        Self {
            class,
            width: grid.width,
            height: layout.height + 2.0 * MARGIN,
            frames: figures.iter().enumerate().map(frame).collect(),
            arrows: links.iter().zip(&routes).map(|(link, spans)| grid.arrow(link, spans)).collect(),
        }
    }
}

/// All of a box but its title.
fn texts(diagram: &Diagram, place: usize, width: f64) -> Vec<Text> {
    let figure = &diagram.figures[place];
    let (left, right) = (PADDING, width - PADDING);
    let mut texts = Vec::new();
    let mut put = |text: String, x: f64, y: f64, size: f64, colour: &'static str| {
        texts.push(Text { text, x, y, ends_there: x > width / 4.0, size, colour });
    };
    put(fitted(&figure.subtitle, 11.0, right - left), left, 33.0, 11.0, "#fff");
    let tops = row_tops(figure);
    for (number, (row, top)) in figure.rows.iter().zip(&tops).enumerate() {
        let (room, y) = (right - left - CARDINALITY - 8.0, top + 14.0);
        let link = diagram.links.iter().find(|link| link.from == place && link.row == Some(number));
        let spare = room - text_width(&row.name, 12.0);
        // Where there is no room for both, an arrow says enough of the kind.
        let is_said = link.is_some_and(|link| link.to != place) && text_width(&row.kind, 11.0) > spare;
        let kind = if is_said { String::new() } else { fitted(&row.kind, 11.0, spare.max(0.35 * room)) };
        put(fitted(&row.name, 12.0, room - text_width(&kind, 11.0) + 0.5), left, y, 12.0, "#1c2430");
        put(kind, right - CARDINALITY, y, 11.0, link.map_or(SOFT, |link| colour(link.to)));
        put(fitted(&row.cardinality, 11.0, CARDINALITY - 2.0), right, y, 11.0, SOFT);
        if let Some((name, cardinality)) = &row.inverse {
            put(fitted(&inverse_text(name), 11.0, room + 0.5), left + 8.0, y + INVERSE, 11.0, SOFT);
            put(fitted(cardinality, 11.0, CARDINALITY - 2.0), right, y + INVERSE, 11.0, SOFT);
        }
    }
    if figure.more > 0 {
        put(format!("and {} more", figure.more), left, tops[figure.rows.len()] + 12.0, 11.0, SOFT);
    }
    texts
}

/// Where the columns lie from left to right.
struct Grid {
    columns: Vec<[f64; 2]>,
    gutter: f64,
    width: f64,
}

impl Grid {
    fn new(layout: &Layout, figures: &[Figure], routes: &[Vec<Span>], gutter: f64) -> Self {
        // An outer gutter holds only arrows that turn back, and has no width without any.
        let outer =
            |number: usize| if routes.iter().flatten().any(|span| span.gutter == number) { NARROW_GUTTER } else { 2.0 };
        let mut x = outer(0);
        let mut columns = Vec::new();
        for column in &layout.columns {
            let width = column.iter().map(|&place| natural_width(&figures[place])).fold(0.0, f64::max);
            columns.push([x, x + width]);
            x += width + gutter;
        }
        Self { width: (x - gutter + outer(columns.len())).max(2.0), columns, gutter }
    }

    fn point(&self, gutter: usize, port: Port) -> (f64, f64) {
        let x = if port.is_left { self.columns[gutter - 1][1] } else { self.columns[gutter][0] };
        (x, port.y + MARGIN)
    }

    fn arrow(&self, link: &Link, spans: &[Span]) -> Arrow {
        const TIP: f64 = 9.0;
        let (mut line, mut head) = (String::new(), String::new());
        for (number, &Span { gutter, ends: [first, second] }) in spans.iter().enumerate() {
            let [(x1, y1), (mut x2, y2)] = [first, second].map(|port| self.point(gutter, port));
            let [out, back] = [first, second].map(|port| if port.is_left { 1.0 } else { -1.0 });
            if number + 1 == spans.len() {
                head = format!("M{x2} {y2:.0}l{} -4.5v9z", back * TIP);
                x2 += back * TIP;
            }
            line += &format!("{}{x1} {y1:.0}", if number == 0 { 'M' } else { 'L' });
            if first.is_left == second.is_left {
                // A longer turn swings out further, so that it runs outside the shorter ones.
                let swing = x1 + out * (20.0 + (NARROW_GUTTER - 24.0) * (1.0 - (-(y1 - y2).abs() / 700.0).exp()));
                let bend = ((y2 - y1) / 2.0).clamp(-12.0, 12.0);
                line += &format!(
                    "Q{swing:.0} {y1:.0} {swing:.0} {:.0}V{:.0}Q{swing:.0} {y2:.0} {x2} {y2:.0}",
                    y1 + bend,
                    y2 - bend
                );
            } else {
                let pull = 0.55 * self.gutter;
                line += &format!("C{:.0} {y1:.0} {:.0} {y2:.0} {x2} {y2:.0}", x1 + out * pull, x2 + back * pull);
            }
        }
        Arrow { line, head, colour: colour(link.to), is_to_parent: link.row.is_none() }
    }
}
