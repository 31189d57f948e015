//! Imports run one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// What any module may use. Each of these may use those before it.
const BASE: [&str; 8] = ["parallel", "sort", "bitset", "random", "term", "observer", "error", "file"];

/// What else each module may use. Only modules above it can be named, so there is no circle.
const LAYERS: &[(&str, &str)] = &[
    ("result", ""),
    ("rule", "result"),
    ("shapes", "result"),
    ("words", "result rule"),
    ("code", ""),
    ("graph", "code"),
    ("input", "graph"),
    ("pattern", "graph"),
    ("about", "graph pattern"),
    ("load", "graph input pattern"),
    ("matcher", "code graph pattern"),
    ("implication", "result graph pattern matcher"),
    ("ties", "rule graph"),
    ("schema", "result rule graph ties"),
    ("describe", "result code graph pattern about matcher schema"),
    ("stats", "result graph"),
    ("score", "result code graph pattern matcher implication describe"),
    ("search", "result code graph pattern about matcher implication ties describe score"),
    ("summary", "result code graph pattern matcher describe score search"),
    ("check", "result rule words code graph about ties schema"),
    ("diff", "result graph about"),
    ("sample", "graph input pattern about load shapes schema"),
    ("saved", "result rule words graph input pattern load"),
    ("output", "result rule shapes words"),
    ("instances", "graph pattern matcher score output"),
    ("experiment", "result code graph pattern load matcher score search output"),
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

fn word(text: &str) -> &str {
    let text = text.trim_start();
    &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())]
}

/// The first name of each path that starts with `root`, also where braces follow it.
fn names<'a>(code: &'a str, root: &str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for rest in code.match_indices(root).map(|(at, _)| &code[at + root.len()..]) {
        names.push(word(rest));
        let mut depth = 0;
        for (at, c) in rest.char_indices().take_while(|_| rest.starts_with('{')) {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (0, _) => break,
                (1, '{' | ',') => names.push(word(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    names.into_iter().filter(|name| !name.is_empty()).collect()
}

#[test]
fn no_import_runs_the_wrong_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut allowed: BTreeMap<&str, Vec<&str>> =
        (0..BASE.len()).map(|place| (BASE[place], BASE[..place].to_vec())).collect();
    for (module, uses) in LAYERS {
        assert!(
            uses.split_whitespace().all(|used| allowed.contains_key(used)),
            "{module} is listed before what it uses"
        );
        allowed
            .insert(module, uses.split_whitespace().chain(BASE.into_iter().filter(|_| *module != "result")).collect());
    }
    let lib = std::fs::read_to_string(root.join("lib.rs")).unwrap();
    let exports = lib.split("pub use ").skip(1).map(|line| line.split(';').next().unwrap());
    let homes: BTreeMap<&str, &str> =
        exports.flat_map(|line| names(line, "::").into_iter().map(|name| (name, word(line)))).collect();

    let (mut wrong, mut seen) = (BTreeSet::new(), 0);
    for path in sources(&root) {
        let inner = path.strip_prefix(&root).unwrap();
        let (module, name) = (word(inner.to_str().unwrap()), inner.file_stem().unwrap());
        if ["lib", "main", "cli", "tests"].contains(&module) || name == "tests" {
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let code: String = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        let to_root = "super::".repeat(inner.components().count() - usize::from(name == "mod"));
        for name in [names(&code, "crate::"), names(&code, &to_root)].concat() {
            // `schema` is a module, and also a function of another.
            let used = if allowed.contains_key(name) { name } else { homes.get(name).copied().unwrap_or(name) };
            seen += 1;
            if used != module && !allowed[module].contains(&used) {
                wrong.insert(format!("{} uses {used}", inner.display()));
            }
        }
    }
    assert!(wrong.is_empty() && seen > 100, "{wrong:#?}");
}
