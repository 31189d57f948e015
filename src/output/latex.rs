//! A table like the paper's, in plain ASCII that pdflatex sets with only the fonts of a basic installation.

use super::cell::{self, Line};
use super::view::View;
use crate::result::Motif;
use crate::term::push_code_point;
use unicode_normalization::char::decompose_canonical;

/// A longer triple is cut, since one row of the table cannot break across pages.
const LONGEST_TRIPLE: usize = 600;

pub(super) fn render(view: &View<'_>, fragment: bool) -> String {
    let headings = view.headings();
    let count = headings.len() + 1;
    let numbers: Vec<Vec<String>> = view.report.motifs.iter().map(|motif| view.numbers(motif)).collect();
    let longest = |column: usize| numbers.iter().map(|row| &row[column]).max_by_key(|number| number.chars().count());
    let widest: Vec<String> = (0..headings.len()).map(|column| longest(column).cloned().unwrap_or_default()).collect();
    // The pattern gets what the numbers leave of the line. A digit is half an em wide, and a sign rather more.
    let characters =
        headings.iter().zip(&widest).map(|(heading, number)| heading.len().max(number.chars().count() + 1));
    let ems = characters.sum::<usize>().div_ceil(2);
    let width = format!("\\dimexpr\\linewidth-{ems}em-{}\\tabcolsep\\relax", 2 * count);
    let mut lines = vec![
        "% Needs \\usepackage{longtable}.".to_owned(),
        "\\begingroup\\footnotesize\\renewcommand{\\arraystretch}{1.15}".to_owned(),
        format!("\\begin{{longtable}}{{{} p{{{width}}}}}", "r".repeat(count - 1)),
        // A row that is measured and not set, so that the heading lines up after one run.
        format!("{} & \\kill", cells(&widest)),
        "\\hline".to_owned(),
        format!(
            "\\multicolumn{{{count}}}{{p{{0.8\\linewidth}}}}{{\\centering\\texttt{{{}}}}} \\\\",
            typewriter(&view.title())
        ),
        "\\hline".to_owned(),
        format!("{} & pattern \\\\", headings.join(" & ")),
        "\\hline".to_owned(),
        "\\endhead".to_owned(),
    ];
    for (motif, numbers) in view.report.motifs.iter().zip(&numbers) {
        let mut lead = Some(cells(numbers));
        let triples = match view.plain {
            true => view.lines(&motif.triples),
            false => named_lines(view, motif),
        };
        if let Some(title) = view.title_of(motif) {
            let lead = lead.take().unwrap_or_default();
            lines.push(format!(
                "{lead} & \\raggedright\\texttt{{\\textsl{{{}}}}} \\tabularnewline*",
                typewriter(&title)
            ));
        }
        // A short pattern stays on one page.
        let keep_together = triples.iter().map(String::len).sum::<usize>() < LONGEST_TRIPLE;
        for (place, triple) in triples.iter().enumerate() {
            let lead = lead.take().unwrap_or_else(|| "& ".repeat(count - 2).trim_end().to_owned());
            let text = typewriter(&crate::term::excerpt(triple, LONGEST_TRIPLE));
            let text = text.strip_prefix("  ").map_or(text.clone(), |indented| format!("\\hspace*{{1em}}{indented}"));
            let end = if keep_together && place + 1 < triples.len() { "*" } else { "" };
            lines.push(format!("{lead} & \\raggedright\\texttt{{{text}}} \\tabularnewline{end}"));
        }
        lines.push("\\hline".to_owned());
    }
    lines.push("\\end{longtable}".to_owned());
    let prose = |text: &String| {
        text.replace('%', "\\%").replace('≥', "$\\geq$").replace("--", "-{}-").replace('<', "$<$").replace('>', "$>$")
    };
    lines.extend(
        [vec![view.sizes() + "."], view.notes()].concat().iter().map(|note| format!("\\noindent {}\\par", prose(note))),
    );
    lines.push("\\endgroup\n".to_owned());
    let table = lines.join("\n");
    if fragment {
        return table;
    }
    let body = table.split_once('\n').map_or("", |(_, body)| body);
    format!(
        "\\documentclass{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\\usepackage{{longtable}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

fn named_lines(view: &View<'_>, motif: &Motif) -> Vec<String> {
    let text = |Line { code, remark }| if remark.is_empty() { code } else { format!("{code} # {remark}") };
    cell::lines(view, motif).into_iter().map(text).collect()
}

fn cells(numbers: &[String]) -> String {
    let cell = |number: &String| if number.is_empty() { String::new() } else { format!("${}$", math(number)) };
    numbers.iter().map(cell).collect::<Vec<_>>().join(" & ")
}

fn math(number: &str) -> String {
    number.replace(',', "{,}").replace('%', "\\%").replace('≥', "{\\geq}").replace('<', "{<}").replace('>', "{>}")
}

/// Text for `\texttt`. What that font lacks is written `\uXXXX`, which means the same inside a literal or an IRI.
fn typewriter(text: &str) -> String {
    const LONGEST_WORD: usize = 20;
    let mut result = String::new();
    let mut unbroken = 0;
    for c in text.chars() {
        let spelled = spell(c);
        unbroken = if c == ' ' { 0 } else { unbroken + if spelled.starts_with("\\symbol{92}") { 6 } else { 1 } };
        result.push_str(&spelled);
        if unbroken >= LONGEST_WORD || (unbroken > 8 && matches!(c, '/' | '#')) {
            result.push_str("\\allowbreak{}");
            unbroken = 0;
        }
    }
    result
}

fn spell(c: char) -> String {
    let command = match c {
        // By position in the font: this also keeps quotes from babel and backticks from ligatures.
        '\\' | '{' | '}' | '$' | '&' | '#' | '%' | '_' | '^' | '~' | '"' | '<' | '>' | '|' => {
            return format!("\\symbol{{{}}}", u32::from(c));
        }
        '`' => "{}`{}",
        ' '..='~' => return c.to_string(),
        'ß' => "\\ss{}",
        'æ' => "\\ae{}",
        'Æ' => "\\AE{}",
        'œ' => "\\oe{}",
        'Œ' => "\\OE{}",
        'ø' => "\\o{}",
        'Ø' => "\\O{}",
        '…' => "\\dots{}",
        _ => {
            return accented(c).unwrap_or_else(|| {
                let mut escape = String::new();
                push_code_point(&mut escape, c);
                escape.replace('\\', "\\symbol{92}")
            });
        }
    };
    command.to_owned()
}

/// A Latin letter with one of the accents that the typewriter font has.
fn accented(c: char) -> Option<String> {
    let mut parts = Vec::new();
    decompose_canonical(c, |part| parts.push(part));
    let [letter @ ('a'..='z' | 'A'..='Z'), mark] = parts[..] else { return None };
    let marks =
        ['\u{300}', '\u{301}', '\u{302}', '\u{303}', '\u{304}', '\u{306}', '\u{308}', '\u{30a}', '\u{30c}', '\u{327}'];
    let accent = ['`', '\'', '^', '~', '=', 'u', '"', 'r', 'v', 'c'][marks.iter().position(|&known| known == mark)?];
    Some(if letter == 'i' && accent != 'c' { format!("\\{accent}{{\\i}}") } else { format!("\\{accent}{{{letter}}}") })
}
