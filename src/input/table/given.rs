//! A table of triples that a program hands over, and that therefore needs no parsing.

use super::cells::{Cell, push_key, role_problem};
use super::header::Header;
use crate::graph::Builder;
use crate::input::columns::ROLES;
use crate::input::sink::{SHOWN, SKIP_HELP, Sink};
use crate::input::{InputFormat, LoadOptions};
use crate::term::{excerpt, ill_formed};
use crate::{Error, Observer, Progress, parallel};

/// So many rows are turned into triples on one thread, and so many such batches for each thread before they are merged.
const BATCH_ROWS: usize = 1 << 15;
const BATCHES_PER_THREAD: usize = 4;

/// Rows of head, relation and tail, for [`load_table`](crate::load_table).
///
/// A cell is read as in a file of a table: a term if it is one in N-Triples syntax, and else a bare name.
#[derive(Debug, Default)]
pub struct TripleTable {
    batches: Vec<Batch>,
    prefixes: Vec<(String, String)>,
}

#[derive(Debug, Default)]
struct Batch {
    /// All cells, one after another.
    text: String,
    /// For each row, where its cells end.
    ends: Vec<[usize; 3]>,
}

/// What a batch has given.
#[derive(Default)]
struct Converted {
    triples: Builder,
    /// The first invalid rows, each with its place in the batch; and the number of all.
    problems: Vec<(usize, String)>,
    invalid: usize,
}

impl TripleTable {
    /// Adds a row. An empty cell stands for a missing value, and makes the row invalid.
    pub fn push(&mut self, cells: [&str; 3]) {
        if self.batches.last().is_none_or(|batch| batch.ends.len() == BATCH_ROWS) {
            self.batches.push(Batch::default());
        }
        let last = self.batches.len() - 1;
        let Batch { text, ends } = &mut self.batches[last];
        ends.push(cells.map(|cell| {
            text.push_str(cell);
            text.len()
        }));
    }

    /// As a file of Turtle would.
    pub fn declare_prefix(&mut self, name: &str, namespace: &str) {
        self.prefixes.push((name.to_owned(), namespace.to_owned()));
    }

    /// Which columns of a source hold the head, the relation and the tail: those that the options pick, or that the header
    /// names, or else the only three. A column without a name has an empty one. Errors call the source `name`.
    ///
    /// # Errors
    /// If that does not settle it.
    pub fn columns(
        name: &str,
        header: &[&str],
        options: &LoadOptions,
        observer: &dyn Observer,
    ) -> Result<[usize; 3], Error> {
        let is_named = header.iter().any(|name| !name.is_empty());
        let names = excerpt(&header.join(", "), 200);
        let refusal = |problem: String| {
            let among = if is_named { format!(", or by names from: {names}") } else { String::new() };
            Error::unusable(name, problem, format!("Pick three, as in --columns head=1,relation=2,tail=3{among}."))
        };
        let places = if let Some(picks) = &options.picks {
            picks
                .places(header)
                .map_err(|pick| refusal(format!("not just one column is named {}", excerpt(pick, 60))))?
        } else if let Some(columns) = options.columns {
            columns.places
        } else {
            let cell =
                |&name: &&str| Cell { text: name.to_owned().into(), raw: "", offset: 0, quoted: false, dotted: false };
            match Header::new(&header.iter().map(cell).collect()).readings(&[])[..] {
                [only] => only,
                [] if header.len() == 3 => {
                    if is_named {
                        observer.warn(&format!(
                            "{name}: the columns {names} are read as head, relation and tail; --columns overrules that"
                        ));
                    }
                    [0, 1, 2]
                }
                _ => {
                    return Err(refusal(format!(
                        "it is not clear which of its {} columns make a triple",
                        header.len()
                    )));
                }
            }
        };
        let [head, relation, tail] = places;
        if head.max(relation).max(tail) >= header.len() || head == relation || relation == tail || tail == head {
            return Err(refusal(format!("--columns does not pick three of its {} columns", header.len())));
        }
        Ok(places)
    }

    pub(in crate::input) fn add_to(&self, sink: &mut Sink<'_>) -> Result<(), Error> {
        warn_of_idle(sink);
        sink.formats.push(InputFormat::Table);
        for (name, namespace) in &self.prefixes {
            sink.declare_prefix(name, namespace);
        }
        let (strict, mut batches_done, mut invalid) = (sink.options.strict, 0, 0);
        for some in self.batches.chunks(BATCHES_PER_THREAD * rayon::current_num_threads()) {
            if sink.observer.abandoned() {
                return Err(Error::Read { file: sink.file.clone(), cause: std::io::ErrorKind::Interrupted.into() });
            }
            let fraction = Some(batches_done as f64 / self.batches.len() as f64);
            sink.observer.progress(&Progress { stage: "Loading", fraction, detail: "" });
            for converted in parallel::map(some, |batch| batch.converted(strict)) {
                for (place, problem) in converted.problems.iter().take(SHOWN.saturating_sub(invalid)) {
                    let problem = format!("row {} (counting from 0): {problem}", batches_done * BATCH_ROWS + place);
                    if !sink.options.skip_invalid {
                        return Err(Error::unusable(&sink.file, problem, SKIP_HELP));
                    }
                    sink.warn(&format!("skipped {problem}"));
                }
                invalid += converted.invalid;
                batches_done += 1;
                sink.add_run(converted.triples)?;
            }
        }
        sink.count_skipped(invalid as u64);
        Ok(())
    }
}

fn warn_of_idle(sink: &Sink<'_>) {
    let options = sink.options;
    let on_text = [
        ("--input-format", options.format.is_some()),
        ("--encoding", options.encoding.is_some()),
        ("--base", options.base.is_some()),
        ("--header", options.header.is_some()),
        ("--delimiter", options.delimiter.is_some()),
    ];
    for (flag, _) in on_text.into_iter().filter(|&(_, is_given)| is_given) {
        sink.observer.warn(&format!("{flag} has no effect: it is only for text that is parsed"));
    }
}

impl Batch {
    fn converted(&self, strict: bool) -> Converted {
        let (mut converted, mut keys, mut start) = (Converted::default(), <[String; 3]>::default(), 0);
        for (place, &[head, relation, tail]) in self.ends.iter().enumerate() {
            let cells = [&self.text[start..head], &self.text[head..relation], &self.text[relation..tail]];
            start = tail;
            match (0..3).find_map(|role| write_key(cells[role], role, strict, &mut keys[role]).err()) {
                None => converted.triples.add(&keys[0], &keys[1], &keys[2]),
                Some(problem) => {
                    converted.invalid += 1;
                    if converted.problems.len() < SHOWN {
                        converted.problems.push((place, problem));
                    }
                }
            }
        }
        converted
    }
}

fn write_key(cell: &str, role: usize, strict: bool, key: &mut String) -> Result<(), String> {
    if cell.is_empty() {
        return Err(format!("its {} is missing", ROLES[role]));
    }
    key.clear();
    push_key(key, cell);
    if let Some(problem) = role_problem(role, key) {
        return Err(problem.to_owned());
    }
    if strict { ill_formed(key).map_or(Ok(()), Err) } else { Ok(()) }
}
