//! What is read in parallel is read as it would be in order.

use crate::support::*;
use rand::RngExt;
use rand::seq::IndexedRandom;

/// The triples, by way of the matches of a pattern that all of them have, and the warnings without their places.
fn loaded(dir: &Dir, graph: &str, flags: &[&str]) -> (String, Vec<String>) {
    let run = dir.run(&[&["instances", graph, "?s ?p ?o", "--all", "--skip-invalid"], flags].concat()).ok();
    (run.out, run.err.lines().map(|line| line.rsplit(": ").next().unwrap().to_owned()).collect())
}

/// A blank line after each line keeps any run of plain lines from forming.
#[test]
fn runs_of_plain_lines_mean_what_each_line_does() {
    let (dir, mut rng) = (Dir::new(), seeded(0));
    let terms = [
        "<a:b/../c>",
        "<relative>",
        "_:anon1",
        "_:b1",
        "_:0123456789abcdef0123456789",
        "\"x\"^^<t>",
        "\"a\"\"b\"",
        "\"\"",
    ];
    let cells = ["é", " padded", "a b", ".", "x.", "", ",", "\"quoted\"", "_x", "<open", "a;b", "[]"];
    let odd: Vec<&str> = HOSTILE.into_iter().chain(terms).chain(cells).collect();
    for round in 0..40 {
        let (name, gap, end) =
            [("g.ttl", " ", " ."), ("g.n3", " ", " ."), ("g.tsv", "\t", ""), ("g.csv", ",", ""), ("g.txt", " ", "")]
                [round % 5];
        let mut cell = |line: usize, column: usize| match rng.random_range(0..if column == 1 { 5 } else { 400 }) {
            _ if line > 1100 && rng.random_range(0..if column == 2 { 40 } else { 300 }) == 0 => {
                (*odd.choose(&mut rng).unwrap()).to_owned()
            }
            number if end.is_empty() && round % 2 == 0 => format!("x{column}{number}"),
            number => format!("<a:{column}{number}>"),
        };
        let lines: Vec<String> =
            (0..4000).map(|line| [0, 1, 2].map(|column| cell(line, column)).join(gap) + end).collect();
        let flags =
            if end.is_empty() { words("--input-format table --columns head,relation,tail") } else { Vec::new() };
        let [together, apart] =
            ["\n", "\n\n"].map(|between| loaded(&dir, dir.write(name, lines.join(between)), &flags));
        assert!(together == apart, "round {round}: {:?} {:?}", together.1, apart.1);
    }
}

#[test]
fn plain_lines_within_a_statement_or_a_string_are_no_triples() {
    let dir = Dir::new();
    let lines: String = (0..100).map(|i| format!("<a:s{i}> <a:p> <a:o> .\n")).collect();
    assert_eq!(dir.graph("g.ttl", format!("<a:s> <a:text> '''\n{lines}''' .\n{lines}"), &[])["triples"], 101);
    dir.run(&["stats", dir.write("g.ttl", format!("{lines}<a:s>\n\n{lines}"))]).fails(1, &["g.ttl:103:"]);
    dir.run(&["stats", dir.write("g.tsv", lines.replace(" .", "").replace(' ', "\t") + "a\tb\n")])
        .fails(1, &["g.tsv:101:"]);
}

#[test]
fn the_files_of_a_folder_keep_their_numbers_whichever_are_read_ahead() {
    let dir = Dir::new();
    for number in 10..40 {
        let (name, text) = match number % 7 {
            0 => ("tsv", "a\tApple\nb\tBall\n".to_owned()),
            1 => ("nt", format!("_:b <a:p> <a:o{number}> .\nbroken\n")),
            _ => ("ttl", format!("_:b <a:p> <a:o{number}> .\n")),
        };
        dir.write(&format!("dump/{number}.{name}"), text);
    }
    let (triples, warnings) = loaded(&dir, "dump", &[]);
    for (place, number) in (1..).zip((10..40).filter(|number| number % 7 != 0)) {
        assert_has(&triples, &[&format!("_:f{place}_b\t<a:p>\t<a:o{number}>")]);
    }
    assert_eq!(warnings.last().unwrap(), "skipped 4 invalid statements");
}
