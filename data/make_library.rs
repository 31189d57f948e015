//! Writes the example graph: `cargo run --example make_library > data/library.nt`.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::io::{self, Write};

const AUTHORS: u32 = 90;
const BOOKS: u32 = 260;
const BRANCHES: u32 = 12;
const MEMBERS: u32 = 150;
const LOANS: usize = 240;
const GENRES: [&str; 6] = ["crime", "fantasy", "history", "poetry", "science", "travel"];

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

    // Authors keep to one genre. The catalogue states authorship in both directions.
    let genres: Vec<&str> = (0..AUTHORS).map(|_| GENRES[rng.random_range(0..GENRES.len())]).collect();
    let mut latest: Vec<Option<String>> = vec![None; AUTHORS as usize];
    let mut copies: Vec<(String, u32)> = Vec::new();
    for number in 1..=BOOKS {
        let (book, writer) = (format!("book{number}"), rng.random_range(0..AUTHORS) as usize);
        let author = format!("author{}", writer + 1);
        state(&book, "a", "Book");
        state(&book, "author", &author);
        state(&author, "wrote", &book);
        state(&book, "genre", genres[writer]);
        if rng.random_bool(0.9) {
            state(&book, "year", &format!("\"{}\"", rng.random_range(1995..2025)));
        }
        if let Some(earlier) = latest[writer].replace(book.clone()).filter(|_| rng.random_bool(0.4)) {
            state(&book, "sequelTo", &earlier);
        }
        for _ in 0..rng.random_range(1..=2) {
            let (copy, branch) = (format!("copy{}", copies.len() + 1), rng.random_range(1..=BRANCHES));
            state(&copy, "copyOf", &book);
            state(&copy, "heldAt", &format!("branch{branch}"));
            copies.push((copy, branch));
        }
    }

    // Members have a home branch, and nine loans in ten are made there.
    let home = |member: u32| member % BRANCHES + 1;
    for number in 1..=MEMBERS {
        state(&format!("member{number}"), "a", "Member");
        state(&format!("member{number}"), "homeBranch", &format!("branch{}", home(number)));
    }
    for number in 1..=LOANS {
        let (copy, branch) = copies.swap_remove(rng.random_range(0..copies.len()));
        let at_home = rng.random_bool(0.9);
        let mut members = std::iter::repeat_with(|| rng.random_range(1..=MEMBERS));
        let member = members.find(|&member| !at_home || home(member) == branch).unwrap_or(1);
        let loan = format!("loan{number}");
        state(&loan, "a", "Loan");
        state(&loan, "item", &copy);
        state(&loan, "borrower", &format!("member{member}"));
    }
    writeln!(io::stdout(), "{}", lines.join("\n"))
}
