//! `--since` and `--baseline` stop just what a change broke or made worse.

use crate::faults::{PREFIXES, edited, gallery};
use crate::support::*;
use serde_json::Value;

/// The numbers of findings with `--since` and with `--baseline`.
fn gates(dir: &Dir, old: &str, new: &str) -> [f64; 2] {
    dir.run(&["check", dir.write("old.ttl", old), "-o", "accepted.json"]).ok();
    let found =
        |flag: &str, file: &str| number(&dir.json(&["check", dir.write("new.ttl", new), flag, file])["total_findings"]);
    [found("--since", "old.ttl"), found("--baseline", "accepted.json")]
}

fn offers(bad: &[(usize, usize)]) -> String {
    let product = |number: usize| {
        let offer = |place: usize| {
            let date = if bad.contains(&(number, place)) { "2020-13-45" } else { "2020-01-01" };
            format!("[ ex:price [ ex:until '{date}'^^xsd:date ] ]")
        };
        format!("ex:p{number} ex:offer {}, {} .\n", offer(0), offer(1))
    };
    PREFIXES.to_owned() + &(0..10).map(product).collect::<String>()
}

#[test]
fn an_old_error_in_a_blank_node_hides_no_new_one_like_it() {
    let (dir, old) = (Dir::new(), offers(&[(1, 0)]));
    assert_eq!(gates(&dir, &old, &offers(&[(1, 1)])), [0.0, 0.0]);
    assert_eq!(gates(&dir, &old, &offers(&[(1, 0), (4, 0), (5, 1)])), [2.0, 2.0]);
    assert_eq!(gates(&dir, &old, &offers(&[(1, 0), (1, 1)])), [1.0, 1.0]);
    assert_eq!(gates(&dir, &old, &offers(&[(2, 0)])), [1.0, 1.0]);
}

#[test]
fn more_values_too_many_are_worse_and_fewer_are_not() {
    let dir = Dir::new();
    let names = |count: usize| {
        edited("", &(0..count).map(|it| format!("ex:p7 ex:fullName 'Alias {it}' .")).collect::<String>())
    };
    assert_eq!(gates(&dir, &names(1), &names(4)), [1.0, 1.0]);
    assert_eq!(gates(&dir, &names(4), &names(2)), [0.0, 0.0]);
}

fn since(dir: &Dir, old: &str, new: &str) -> f64 {
    let [old, new] =
        [("old.ttl", old), ("new.ttl", new)].map(|(name, text)| dir.write(name, PREFIXES.to_owned() + text));
    number(&dir.json(&["check", new, "--since", old])["total_findings"])
}

#[test]
fn a_fault_stays_old_under_another_text_or_name() {
    let dir = Dir::new();
    assert_eq!(since(&dir, "ex:a ex:note 'teh ' .", "ex:a ex:note 'the ' ."), 0.0);
    assert_eq!(since(&dir, "ex:a ex:note 'teh ' .", "ex:a ex:note 'teh ', 'end ' ."), 1.0);
    // Either of the two may be the new one.
    assert_eq!(since(&dir, "ex:a ex:note 'teh ' .", "ex:a ex:note 'the ', 'end ' ."), 2.0);
    assert_eq!(since(&dir, "ex:a ex:note 'teh ' .", "ex:a ex:note 'the' ; ex:remark 'the ' ."), 1.0);
    assert_eq!(since(&dir, "ex:a skos:prefLabel 'a'@en, 'b'@en .", "ex:a skos:prefLabel 'a'@en, 'c'@en ."), 0.0);
    assert_eq!(since(&dir, "ex:a skos:prefLabel 'a'@en, 'b'@en .", "ex:a skos:prefLabel 'a'@de, 'b'@de ."), 1.0);
    let old = edited("ex:p7 ex:fullName", "");
    assert_eq!(since(&dir, &gallery(), &old), 1.0);
    assert_eq!(since(&dir, &old, &old.replace("ex:Painter", "ex:Artist")), 0.0);
}

#[test]
fn of_random_edits_just_those_that_add_an_error_stop_the_gate() {
    use rand::{RngExt, seq::SliceRandom};
    let (dir, mut rng) = (Dir::new(), seeded(1));
    for round in 0..12 {
        let mut is_faulty: Vec<bool> = (0..30).map(|node| node == 0 || node > 1 && rng.random_bool(0.2)).collect();
        let mut version = |is_faulty: &[bool], namespace: &str| {
            let mut lines = Vec::new();
            for (node, &is_faulty) in is_faulty.iter().enumerate() {
                let date = format!("2001-{}-{}", if is_faulty { 13 } else { 11 }, rng.random_range(10..29));
                lines.push(format!("<{namespace}n{node}> ex:id 'id {node}' ; ex:seen '{date}'^^xsd:date .\n"));
            }
            lines.shuffle(&mut rng);
            lines.concat()
        };
        let old = version(&is_faulty, "http://example.org/");
        let namespace = ["http://example.org/", "http://example.net/v2/"][round % 2];
        is_faulty[0] = false;
        assert_eq!(since(&dir, &old, &version(&is_faulty, namespace)), 0.0, "{round}");
        is_faulty[1] = true;
        assert_eq!(since(&dir, &old, &version(&is_faulty, namespace)), 1.0, "{round}");
    }
}

#[test]
fn a_rule_that_only_new_records_teach_blames_no_old_one() {
    let dir = Dir::new();
    let hat = |number: usize| {
        format!("ex:h{number} a ex:Hat{} . ex:b{number} a ex:Box .\n", if number == 3 { "" } else { " ; ex:size 7" })
    };
    let hats = |count: usize| PREFIXES.to_owned() + &(0..count).map(hat).collect::<String>();
    assert_eq!(gates(&dir, &hats(10), &hats(200)), [0.0, 1.0]);
    assert_eq!(dir.json(&words("check new.ttl --since old.ttl"))["earlier_findings"], 1);
}

#[test]
fn a_removed_record_is_blamed_for_the_links_that_it_leaves_dangling() {
    let dir = Dir::new();
    let new: String =
        gallery().lines().filter(|line| !line.starts_with("ex:town79 ")).map(|line| format!("{line}\n")).collect();
    assert!(gates(&dir, &gallery(), &new)[0] >= 1.0);
    dir.run(&words("check new.ttl --since old.ttl --fail-above 0")).stops(3, &["--fail-above"]);
    dir.run(&words("check new.ttl --since new.ttl --fail-above 0 --level unusual")).ok();
    dir.run(&words("check new.ttl --since old.ttl -o old.ttl")).fails(2, &["is the input"]);
    dir.run(&["check", "new.ttl", "--since", dir.write("empty.ttl", ""), "--fail-above", "0"]).stops(3, &[]);
}

#[test]
#[ignore = "needs the reference data"]
fn each_pair_has_the_findings_that_its_change_is_to_blame_for() {
    for pair in std::fs::read_to_string(data("gate/more.jsonl")).unwrap().lines() {
        let pair: Value = serde_json::from_str(pair).unwrap();
        let [old, new] = ["old", "new"].map(|side| data(&format!("gate/{}", text(&pair[side]))));
        assert_eq!(Dir::new().json(&["check", &new, "--since", &old])["total_findings"], pair["findings"], "{pair}");
    }
    let pairs = std::fs::read_to_string(data("gate/pairs.jsonl")).unwrap();
    assert!(pairs.lines().count() >= 3);
    for pair in pairs.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let [old, new] =
            ["old", "new"].map(|side| std::fs::read_to_string(data(&format!("gate/{}", text(&pair[side])))).unwrap());
        let ([since, baseline], wanted) = (gates(&Dir::new(), &old, &new), number(&pair["findings"]));
        assert!(since == wanted && (wanted == 0.0 || baseline == wanted), "{pair}: {since} and {baseline}");
    }
}

#[test]
#[ignore = "needs Python, and the reference data"]
fn since_reports_as_much_of_some_damage_as_a_plain_check() {
    let (dir, tool, sound) = (Dir::new(), data("tools/damage.py"), data("data/aifb.nt.gz"));
    dir.program("python3", &[&tool, "make", &sound, "damaged.nt", "truth.json", "1"]).ok();
    let [plain, since] = [&[][..], &["--since", &sound]].map(|flags| {
        dir.run(&[&["check", "damaged.nt", "-o", "result.json"], flags].concat()).ok();
        let verdict = dir.program("python3", &[&tool, "judge", "truth.json", "result.json"]).ok().out;
        let found: f64 = verdict.split("mean ").nth(1).unwrap().split('%').next().unwrap().parse().unwrap();
        (found, number(&dir.read_json("result.json")["total_findings"]))
    });
    assert!(plain.0 > 40.0 && since.0 >= plain.0 && since.1 < plain.1, "{plain:?} {since:?}");
}

/// The findings of `new/vocab/motive.toml` against the checkout `old`.
fn since_checkout(dir: &Dir) -> Run {
    dir.run(&words("check --config new/vocab/motive.toml --since old --fail-above 0"))
}

#[test]
fn settings_in_a_subfolder_find_their_inputs_at_the_same_place() {
    let (dir, faulty) = (Dir::new(), PREFIXES.to_owned() + "ex:a ex:seen 'today'^^xsd:date .");
    dir.write("new/vocab/motive.toml", "inputs = ['src']\nexclude = ['src/draft.ttl']");
    dir.write("new/vocab/src/a.ttl", &faulty);
    for path in ["old/fixtures/a.ttl", "old/src/a.ttl", "old/.git", "new/.git"] {
        dir.write(path, &faulty);
    }
    since_checkout(&dir).stops(3, &["old has none of the inputs"]);
    dir.write("old/vocab/src/a.ttl", "<a:a> <a:b> <a:c> .");
    dir.write("old/vocab/src/draft.ttl", &faulty);
    since_checkout(&dir).stops(3, &["--fail-above"]);
    dir.write("old/vocab/src/a.ttl", &faulty);
    since_checkout(&dir).ok();
    dir.run(&words("check --config new/vocab/motive.toml --since old/vocab --fail-above 0")).ok();
}

#[test]
fn a_reference_that_deprecates_a_used_term_is_a_change() {
    let dir = Dir::new();
    dir.write("new/vocab/motive.toml", "inputs = ['a.ttl']\nreferences = ['other.ttl']");
    let reference = |more: &str| format!("{PREFIXES} ex:Hat a owl:Class {more} .");
    for side in ["old", "new"] {
        dir.write(&format!("{side}/vocab/a.ttl"), PREFIXES.to_owned() + "ex:mine a ex:Hat .");
        dir.write(&format!("{side}/vocab/other.ttl"), reference("; owl:deprecated true"));
    }
    since_checkout(&dir).ok();
    dir.write("old/vocab/other.ttl", reference(""));
    since_checkout(&dir).stops(3, &["--fail-above"]);
}

#[test]
fn the_change_that_mends_a_syntax_error_passes() {
    let dir = Dir::new();
    let (faulty, mended) =
        ("ex:a ex:note 'a ' .\nex:b ex:note 'b' 'c' .", "ex:a ex:note 'a ' .\nex:b ex:note 'b', 'c' .");
    assert_eq!(since(&dir, faulty, mended), 0.0);
    assert_has(&dir.run(&words("check new.ttl --since old.ttl")).ok().err, &["earlier version has a syntax error"]);
    dir.run(&words("check old.ttl --since new.ttl")).fails(1, &["old.ttl:"]);
}

#[test]
fn a_fault_stays_old_under_a_renamed_predicate() {
    let (dir, old) = (Dir::new(), edited("ex:p7 ex:fullName", "ex:p8 ex:fullName 'Eight ' ."));
    assert_eq!(since(&dir, &old, &old.replace("ex:fullName", "ex:calledBy")), 0.0);
}

#[test]
fn a_syntax_error_is_an_annotation_that_keeps_its_reason() {
    let dir = Dir::new();
    dir.write("g.ttl", format!("<a:a> <a:b> 1 .\n<a:a> \"{}\" <a:c> .", "long ".repeat(200)));
    let run = dir.run(&words("check g.ttl -f github"));
    assert_has(&run.out, &["::error file=g.ttl,line=2,title=motive (syntax)::", "is not a valid predicate"]);
    dir.run(&words("check g.ttl -o g.sarif")).fails(1, &["g.ttl:2:7", "is not a valid predicate"]);
    let result = &dir.read_json("g.sarif")["runs"][0]["results"][0];
    assert_eq!(result["locations"][0]["physicalLocation"]["region"]["startLine"], 2);
}

#[test]
fn the_change_that_mends_an_xml_file_passes() {
    let dir = Dir::new();
    let start = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Seq rdf:about='a:a'/>";
    for (version, end) in [("old", "</rdf:RDX>"), ("new", "</rdf:RDF>")] {
        dir.write(&format!("{version}/a.rdf"), start.to_owned() + end);
        dir.write(&format!("{version}/b.ttl"), "<a:a> <a:note> 'space ' .");
    }
    assert_has(
        &dir.run(&words("check new --since old --fail-above 0")).ok().err,
        &["nothing can be read of old/a.rdf"],
    );
    dir.run(&words("check new/a.rdf --since old/a.rdf --fail-above 0")).ok();
}

#[test]
fn only_keeps_a_fault_at_the_end_of_a_long_list() {
    let dir = Dir::new();
    dir.write("g.ttl", format!("{PREFIXES}ex:a ex:items ( {} 'x'^^xsd:date ) .", "1 ".repeat(5000)));
    assert_eq!(dir.json(&words("check g.ttl --only ex --level error"))["total_findings"], 1);
}
