//! Imports and calls run one way: between the ten folders, and between the files of each folder.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each uses only those before it. The last is the command, which the compiler holds to the public items.
const FOLDERS: [&str; 10] = ["base", "report", "rdf", "schema", "motifs", "diff", "check", "sample", "request", "cli"];

/// The files that call each other by design.
const RECURSIVE: [(&str, &str); 3] = [
    // A triple term holds terms.
    ("base/term", "scan triple"),
    // A store numbers its runs when they are first asked for.
    ("rdf/graph", "runs store"),
    // A format is guessed by trying the readers, which hand their statements to a sink that knows the format.
    ("rdf/input", "document format lines options sink table"),
];

/// A file of the library.
struct Source {
    /// From the root, such as `check`, `kinds`, `ring`. That of a `mod.rs` is its folder's.
    path: Vec<String>,
    /// Without comments and tests.
    code: String,
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

fn source(path: &str, text: &str) -> Source {
    let path = path.trim_end_matches(".rs").split(['/', '\\']).filter(|part| !["mod", "lib"].contains(part));
    let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = product.lines().filter(|line| !line.trim_start().starts_with("//"));
    Source { path: path.map(str::to_owned).collect(), code: lines.collect::<Vec<_>>().join("\n") }
}

fn sources_in(folder: &str) -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let read = |file: PathBuf| {
        source(file.strip_prefix(&root).unwrap().to_str().unwrap(), &std::fs::read_to_string(&file).unwrap())
    };
    let is_other = |part: &String| ["main", "cli", "tests"].contains(&part.as_str());
    files(&root).into_iter().map(read).filter(|source| !source.path.iter().any(is_other)).collect()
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

/// The child of a folder that a name stands for: the child of that name, or the one from which the folder imports it.
fn child<'a>(sources: &'a [Source], folder: &'a Source, name: &str) -> Option<&'a str> {
    let children = sources.iter().filter_map(|source| match source.path.strip_prefix(&folder.path[..]) {
        Some([child]) => Some(child.as_str()),
        _ => None,
    });
    let imports = |child: &&str| names(&folder.code, &format!("use {child}::")).contains(&name);
    children.clone().find(|child| *child == name).or_else(|| children.clone().find(imports))
}

/// How the functions that a file adds to types of other files are called: as `Type::name`, and as `.name(` if no other
/// function has that name.
fn added_calls(definitions: &[&str], source: &Source) -> Vec<String> {
    let mut calls = Vec::new();
    for block in source.code.split("\nimpl").skip(1) {
        let (head, body) = block.split_once('{').unwrap();
        let after_generics = if head.starts_with('<') { head.split_once("> ").unwrap().1 } else { head };
        let owner = word(after_generics);
        if head.contains(" for ") || ["struct ", "enum "].iter().any(|it| names(&source.code, it).contains(&owner)) {
            continue;
        }
        for name in names(body.split("\n}").next().unwrap(), "fn ") {
            calls.extend(["(", ")"].map(|end| format!("{owner}::{name}{end}")));
            if definitions.iter().filter(|other| **other == name).count() == 1 {
                calls.push(format!(".{name}("));
            }
        }
    }
    calls
}

/// All in the code that may be such a call: each `Type::name` with the bracket after it, and each `.name(`.
fn calls_in(code: &str) -> BTreeSet<&str> {
    let bytes = code.as_bytes();
    let start_of_word = |end: usize| {
        bytes[..end].iter().rposition(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_').map_or(0, |at| at + 1)
    };
    let mut calls = BTreeSet::new();
    for (bracket, _) in bytes.iter().enumerate().filter(|(_, byte)| matches!(byte, b'(' | b')')) {
        let name = start_of_word(bracket);
        match bytes[..name] {
            [.., b'.'] => calls.insert(&code[name - 1..=bracket]),
            [.., b':', b':'] => calls.insert(&code[start_of_word(name - 2)..=bracket]),
            _ => false,
        };
    }
    calls
}

/// For the children of a folder, the others that each one imports or calls.
fn uses<'a>(sources: &'a [Source], folder: &'a Source) -> BTreeMap<&'a str, BTreeSet<&'a str>> {
    let depth = folder.path.len();
    let inside: Vec<&Source> =
        sources.iter().filter(|it| it.path.len() > depth && it.path.starts_with(&folder.path)).collect();
    let definitions: Vec<&str> = sources.iter().flat_map(|source| names(&source.code, "fn ")).collect();
    let calls: Vec<(&str, Vec<String>)> =
        inside.iter().map(|source| (source.path[depth].as_str(), added_calls(&definitions, source))).collect();
    let from_root: String = folder.path.iter().fold("crate::".to_owned(), |path, part| format!("{path}{part}::"));
    let mut uses: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for source in inside {
        let upward = "super::".repeat(source.path.len() - depth);
        let code = source.code.replace(&format!("super::{upward}"), "");
        let imported = [names(&code, &from_root), names(&code, &upward)].concat();
        let mut used: BTreeSet<&str> = imported.iter().filter_map(|name| child(sources, folder, name)).collect();
        let made = calls_in(&code);
        for (home, calls) in &calls {
            if calls.iter().any(|call| made.contains(call.as_str())) {
                used.insert(home);
            }
        }
        used.remove(source.path[depth].as_str());
        uses.entry(&source.path[depth]).or_default().extend(used);
    }
    uses
}

/// What is left when all that uses nothing, or that nothing uses, is taken away again and again.
fn circles<'a>(mut uses: BTreeMap<&'a str, BTreeSet<&'a str>>) -> BTreeMap<&'a str, BTreeSet<&'a str>> {
    loop {
        let before = uses.clone();
        uses.retain(|user, used| {
            used.retain(|other| before.contains_key(other));
            !used.is_empty() && before.values().any(|used| used.contains(user))
        });
        if uses == before {
            return uses;
        }
    }
}

#[test]
fn a_folder_uses_only_those_before_it() {
    let sources = sources_in("src");
    let uses = uses(&sources, sources.iter().find(|source| source.path.is_empty()).unwrap());
    assert!(uses["check"].contains("rdf"));
    let place = |folder: &str| FOLDERS.iter().position(|it| *it == folder).unwrap_or_else(|| panic!("{folder} is new"));
    for (folder, used) in &uses {
        assert!(used.iter().all(|other| place(other) < place(folder)), "{folder} uses {used:?}");
    }
    for source in &sources {
        let through_the_root = names(&source.code, "crate::").into_iter().find(|name| !FOLDERS.contains(name));
        assert_eq!(through_the_root, None, "{:?} must import it from its module", source.path);
    }
}

#[test]
fn the_files_of_a_folder_form_no_circle() {
    let mut wrong = Vec::new();
    for sources in ["src", "python/src"].map(sources_in) {
        let has_files = |folder: &&Source| {
            sources.iter().any(|it| it.path.len() > folder.path.len() && it.path.starts_with(&folder.path))
        };
        for folder in sources.iter().filter(has_files) {
            let (name, circles) = (folder.path.join("/"), circles(uses(&sources, folder)));
            let allowed = RECURSIVE.iter().find(|(own, _)| *own == name).map_or("", |(_, files)| files);
            if Vec::from_iter(circles.keys().copied()).join(" ") != allowed {
                wrong.push(format!("in {name}: {circles:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_circle_is_seen_through_a_call_and_a_reexport() {
    for call in ["cage.feed()", "Cage::new()", "all.map(Cage::new)"] {
        let sources = [
            source("zoo/mod.rs", "pub use cage::Cage;"),
            source("zoo/cage.rs", &format!("pub struct Cage;\nfn open(cage: Cage) {{ {call}; }}")),
            source("zoo/keeper.rs", "use super::Cage;\nimpl Cage {\n    fn feed(&self) {}\n    fn new() {}\n}"),
            source("zoo/visitor.rs", "use crate::zoo::cage::Cage;\nfn new() {}"),
        ];
        assert_eq!(Vec::from_iter(circles(uses(&sources, &sources[0])).into_keys()), ["cage", "keeper"], "{call}");
    }
}
