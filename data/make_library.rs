//! Writes the example graph: `cargo run --example make_library > data/library.nt`.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::io::{self, Write};

const AUTHORS: u32 = 150;
const BOOKS: u32 = 400;
const BRANCHES: u32 = 30;
const MEMBERS: u32 = 200;
const LOANS: u32 = 200;

fn main() -> io::Result<()> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut lines: Vec<String> = Vec::new();
    let mut state = |subject: &str, predicate: &str, object: &str| {
        let term = |name: &str| match name {
            "a" => "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>".to_owned(),
            _ if name.starts_with('"') => name.to_owned(),
            _ => format!("<http://example.org/{name}>"),
        };
        lines.push(format!("{} {} {} .", term(subject), term(predicate), term(object)));
    };

    // The catalogue states authorship in both directions.
    for number in 1..=BOOKS {
        let (book, author) = (format!("book{number}"), format!("author{}", rng.random_range(1..=AUTHORS)));
        state(&book, "a", "Book");
        state(&book, "author", &author);
        // The faults for `motive check`: two digits swapped, a link forgotten, and a field left empty.
        match number {
            213 => state(&author, "wrote", "book231"),
            77 => {}
            _ => state(&author, "wrote", &book),
        }
        let year = format!("\"{}\"", rng.random_range(1995..2025));
        if number != 305 {
            state(&book, "year", &year);
        }
    }

    let homes: Vec<u32> = (0..MEMBERS).map(|_| rng.random_range(1..=BRANCHES)).collect();
    for (number, home) in (1..).zip(&homes) {
        state(&format!("member{number}"), "homeBranch", &format!("branch{home}"));
    }
    // A member has moved, and the old branch was not struck out.
    state("member42", "homeBranch", &format!("branch{}", homes[41] % BRANCHES + 1));

    // Nine loans in ten are made at the borrower's home branch. A few books get most of them.
    for number in 1..=LOANS {
        let (loan, member) = (format!("loan{number}"), rng.random_range(0..MEMBERS));
        let branch = if rng.random_bool(0.9) { homes[member as usize] } else { rng.random_range(1..=BRANCHES) };
        let shortlist = rng.random_range(1..=BOOKS / 10);
        state(&loan, "item", &format!("book{}", rng.random_range(1..=shortlist)));
        state(&loan, "borrower", &format!("member{}", member + 1));
        state(&loan, "lentAt", &format!("branch{branch}"));
    }
    writeln!(io::stdout(), "{}", lines.join("\n"))
}
