use super::lines::{parse_with_oxttl, statement};
use super::*;
use crate::base::random::{IndexedRandom, RngExt};
use crate::rdf::tests::check;

#[test]
fn the_fast_lane_reads_lines_as_oxttl_does() {
    let terms = [
        "<a:b>",
        "<a:b c>",
        "<a:\\u00e9>",
        "<a:\"#%#>",
        "_:b1",
        "_:b.c",
        "\"\"",
        "\"x y\"",
        "\"\\\"\\\\\\n\\U0001F600é\"",
        "\"x\"@en-GB",
        "\"x\"@abcdefghijk",
        "\"x\"^^<a:t>",
        "\"x\"^^<http://www.w3.org/2001/XMLSchema#string>",
        "\"1\"^^<http://www.w3.org/2001/XMLSchema#int>",
        "\"\\ud83d\\ude00\"",
        "\"\\q\"",
        "<a:open",
        "x",
        "<<( _:b1 <a:b> \"x\"@en--ltr )>>",
        "<<(<a:b> <a:b> <<(<a:b> <a:b> _:b1)>>)>>",
    ];
    let agreed = check(40_000, |rng| {
        let mut line = String::new();
        for _ in 0..rng.random_range(2..5) {
            let among = if rng.random_bool(0.6) { &terms[..4] } else { &terms[..] };
            line += among.choose(rng).unwrap();
            line += [" ", "\t", "  "].choose(rng).unwrap();
        }
        line += [".", ". # c", "", ". x"].choose(rng).unwrap();
        let quads = rng.random_bool(0.5);
        match (statement(&line, quads), parse_with_oxttl(&line, quads, false)) {
            (Some(ours), theirs) => assert_eq!(Ok(Some(ours)), theirs, "{line}"),
            (None, theirs) => {
                assert!(theirs.is_err() || line.contains("<a:open"), "{line}");
                return false;
            }
        }
        true
    });
    assert!(agreed > 3000);
}

#[test]
fn a_graph_past_the_integer_width_is_refused() {
    let options = LoadOptions::default();
    for name in ["g.nt", "g.ttl"] {
        let mut sink = Sink::new(&options, &()).unwrap();
        sink.capacity = 3;
        let text = "<a:a> <a:p> <a:b> .\n<a:c> <a:p> <a:d> .\n";
        let stream = Stream::new(name.to_owned(), Box::new(text.as_bytes()));
        let outcome = match name {
            "g.nt" => lines::read(stream, lines::Flavour::Triples, &mut sink),
            _ => turtle::read(stream, InputFormat::Turtle, &mut sink),
        };
        let error = outcome.unwrap_err();
        assert!(error.to_string().contains("more than 3 statements or nodes"), "{error}");
    }
}

#[test]
fn a_crlf_at_the_edge_of_a_block_is_one_line_end() {
    for padding in 0..4 {
        let text = format!("#{}\r\n#\r\nbad\r\n", "x".repeat((1 << 20) - 1 - padding));
        let options = LoadOptions::default();
        let mut sink = Sink::new(&options, &()).unwrap();
        let stream = Stream::new("g.nt".to_owned(), Box::new(text.as_bytes()));
        let Err(Error::Syntax(error)) = lines::read(stream, lines::Flavour::Triples, &mut sink) else { panic!() };
        assert_eq!(error.line, 3);
    }
}
