use crate::support::*;
use rand::RngExt;
use rand::seq::SliceRandom;
use serde_json::Value;
use std::collections::HashSet;

const STRATEGIES: [&str; 2] =
    ["search EXAMPLE --iterations 20", "search EXAMPLE --strategy paper --searches 4 --iterations 600"];

#[test]
fn threads_do_not_change_the_motifs_but_seeds_may() {
    let dir = Dir::new();
    for command in STRATEGIES.into_iter().chain(["search EXAMPLE", "summarize EXAMPLE"]) {
        let [one, two, three] =
            ["1", "2", "3"].map(|threads| dir.json(&words(&format!("{command} --seed 7 --threads {threads}"))));
        assert!(
            !motifs(&one).is_empty() && one["motifs"] == two["motifs"] && one["motifs"] == three["motifs"],
            "{command}"
        );
        assert!(one["run"]["cut_short"] == false);
    }
    let [first, second] = ["1", "2"].map(|seed| dir.json(&words(&format!("{} --seed {seed}", STRATEGIES[1]))));
    assert!(first["motifs"] != second["motifs"]);
}

#[test]
fn whatever_is_printed_scores_the_same_when_pasted() {
    let dir = Dir::new();
    for command in STRATEGIES {
        dir.run(&words(&format!("{command} -o r.json -o r.txt -o r.rq"))).ok();
        let (result, table, queries) = (dir.read_json("r.json"), dir.read("r.txt"), dir.read("r.rq"));
        let rows = motifs(&result);
        assert!(rows.windows(2).all(|pair| number(&pair[0]["log_factor"]) >= number(&pair[1]["log_factor"])));

        let column = table.lines().find_map(|line| line.strip_suffix("pattern")).unwrap().len();
        let cell = |row: &str| {
            row.lines().map(|line| line.chars().skip(column).collect::<String>() + "\n").collect::<String>()
        };
        let cells: Vec<String> =
            table.split_once("pattern\n").unwrap().1.split("\n\n").take(rows.len()).map(cell).collect();
        let renamed = |motif: &Value| {
            text(&motif["pattern"])
                .replace("?n", "?z")
                .split_inclusive(" .")
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .collect::<Vec<_>>()
                .join(" ")
        };
        let queries: Vec<String> = queries.split("\n\n").skip(1).map(str::to_owned).collect();
        for patterns in [cells, rows.iter().map(renamed).collect(), queries] {
            let scored = dir.json(&[vec!["score", EXAMPLE], patterns.iter().map(String::as_str).collect()].concat());
            assert!(motifs(&scored).iter().map(numbers).eq(rows.iter().map(numbers)));
        }
        for variant in rows.iter().flat_map(|motif| motif["variants"].as_array().unwrap()).take(3) {
            assert_eq!(
                dir.json(&["score", EXAMPLE, text(&variant["pattern"])])["motifs"][0]["log_factor"],
                variant["log_factor"]
            );
        }
    }
}

/// For each row, the share of its triples that the rows above it cover; for one with fixed predicates, the rows like it.
fn overlaps(dir: &Dir, graph: &str, result: &Value) -> Vec<f64> {
    let (mut all, mut fixed) = (HashSet::new(), HashSet::new());
    let overlap = |motif: &Value| {
        let covered = ground(motif, &dir.run(&["instances", graph, text(&motif["pattern"])]).ok().out);
        let is_fixed = !text(&motif["pattern"]).contains("?p");
        let shared = covered.iter().filter(|triple| if is_fixed { &fixed } else { &all }.contains(*triple)).count();
        all.extend(covered.iter().cloned());
        fixed.extend(covered.iter().filter(|_| is_fixed).cloned());
        shared as f64 / covered.len() as f64
    };
    motifs(result).iter().map(overlap).collect()
}

#[test]
fn each_row_is_new_unless_the_user_wants_otherwise() {
    let dir = Dir::new();
    let results = ["", "--max-overlap 0", "--max-overlap 0.9", "--keep-variants"]
        .map(|flag| dir.json(&words(&format!("search EXAMPLE --iterations 20 --top 12 {flag}"))));
    let [usual, none, loose, kept] =
        results.each_ref().map(|result| overlaps(&dir, EXAMPLE, result).into_iter().fold(0.0, f64::max));
    assert!(usual <= 0.5 && none == 0.0 && loose > 0.5 && loose <= 0.9 && kept > 0.9, "{usual} {none} {loose} {kept}");
    assert!(motifs(&results[0]).len() > 1 && motifs(&results[0]).iter().any(|motif| motif["variants"][0].is_object()));
    assert!(motifs(&results[3]).iter().all(|motif| motif["variants"][0].is_null()));
}

#[test]
fn a_record_of_sixty_triples_is_found_whole_and_two_are_not_glued() {
    let dir = Dir::new();
    let part = |i: u32, j: u32| {
        format!("<a:r{i}> <a:has{j}> <a:r{i}/{j}> . <a:r{i}/{j}> a <a:Part{j}> ; <a:value{j}> 'v{i}/{j}' .\n")
    };
    let winner = |i: u32| {
        format!(
            "<a:w{i}> <a:name> 'w{i}' ; <a:prize> <a:p{i}> ; <a:gender> '{}' . <a:p{i}> <a:won> <a:w{i}> .\n",
            i % 2
        )
    };
    let text: String = (0..100).flat_map(|i| (0..20).map(move |j| part(i, j))).chain((0..400).map(winner)).collect();
    let result = dir.json(&["search", dir.write("g.ttl", text)]);
    let sizes: Vec<(usize, f64)> = motifs(&result)
        .iter()
        .map(|motif| (motif["triples"].as_array().unwrap().len(), number(&motif["instances"])))
        .collect();
    assert_eq!(sizes, [(60, 100.0), (4, 400.0)]);
    assert!(
        motifs(&dir.json(&words("search g.ttl --min-triples 5"))).iter().all(|motif| motif["triples"][4].is_array())
    );
}

#[test]
fn restatements_of_the_best_motif_leave_room_for_others() {
    let result = Dir::new().json(&words("search EXAMPLE"));
    let patterns = || motifs(&result).iter().map(|motif| text(&motif["pattern"]));
    assert!(patterns().all(|pattern| pattern.matches("/wrote>").count() < 2 || pattern.contains("/item>")));
    assert!(patterns().any(|pattern| pattern.contains("/lentAt>")));
}

#[test]
fn a_variable_with_one_value_becomes_it_unless_that_is_a_blank_node() {
    let dir = Dir::new();
    let lines = (0..300).map(|i| {
        format!(
            "<a:{i}> <a:p> <a:x{i}> .\n<a:x{i}> <a:q> <a:{i}> .\n<a:{i}> <a:in> <a:hub> .\n<a:{i}> <a:of> _:hub .\n"
        )
    });
    let result = dir.json(&["search", dir.write("g.nt", lines.collect::<String>())]);
    assert_has(text(&result["motifs"][0]["pattern"]), &["<a:in> <a:hub>", "<a:of> ?n"]);
    for motif in motifs(&result) {
        assert!(!text(&motif["pattern"]).contains("_:"));
        assert!(
            motif["variables"]
                .as_object()
                .unwrap()
                .values()
                .all(|values| values["distinct"] != 1 || values["commonest"][0]["term"] == "_:hub")
        );
    }
}

#[test]
fn limits_on_patterns_hold_for_both_strategies() {
    for command in STRATEGIES {
        let result = Dir::new().json(&words(&format!("{command} --max-triples 2 --fixed-predicates --top 3")));
        assert_eq!(motifs(&result).len(), 3);
        assert!(
            motifs(&result)
                .iter()
                .all(|motif| motif["triples"][2].is_null() && !text(&motif["pattern"]).contains("?p"))
        );
    }
}

#[test]
fn ranking_by_frequency_orders_by_matches() {
    let result = Dir::new().json(&words(&format!("{} --rank frequency", STRATEGIES[1])));
    assert!(motifs(&result).windows(2).all(|pair| number(&pair[0]["frequency"]) >= number(&pair[1]["frequency"])));
    assert!(number(&result["motifs"][0]["frequency"]) > number(&result["graph"]["triples"]));
}

#[test]
fn starts_are_ranked_even_if_they_do_not_compress() {
    let result =
        Dir::new().json(&["search", EXAMPLE, "--iterations", "0", "--start", "?a ex:wrote ex:book1", "--start", PAIR]);
    let [good, bad] = motifs(&result) else { panic!() };
    assert!(number(&good["log_factor"]) > 0.0 && number(&bad["log_factor"]) < 0.0);
}

#[test]
fn starts_are_shown_beyond_the_top_and_resumed_patterns_keep_to_the_limits() {
    let dir = Dir::new();
    let result = dir.json(&["search", EXAMPLE, "--top", "1", "--start", "?a ex:wrote ex:book1", "--start", PAIR]);
    assert_eq!(
        motifs(&result).iter().map(|motif| motif["triples"].as_array().unwrap().len()).collect::<Vec<_>>(),
        [4, 2, 1]
    );

    dir.run(&["score", EXAMPLE, PAIR, "?a ?p ?b . ?b ?q ?a", &format!("{PAIR} . ?book a ex:Book"), "-o", "r.json"])
        .ok();
    let run = dir.run(&words(
        "search EXAMPLE --resume r.json --iterations 0 --max-triples 2 --fixed-predicates --keep-variants -f json",
    ));
    assert_has(&run.err, &["leaves out 2"]);
    assert_eq!(motifs(&run.json()).len(), 1);
}

#[test]
fn the_guided_search_ranks_all_that_it_kept_by_frequency() {
    let [folded, kept] = ["", "--keep-variants"]
        .map(|flag| Dir::new().json(&words(&format!("search EXAMPLE --iterations 15 --rank frequency {flag}"))));
    assert_eq!(folded["motifs"][0]["frequency"], kept["motifs"][0]["frequency"]);
}

#[test]
fn an_empty_list_says_why() {
    for (line, cause) in [
        ("search EXAMPLE --match-steps 3", "--match-steps"),
        ("summarize EXAMPLE --match-steps 3", "--match-steps"),
        ("search EXAMPLE --iterations 0", "--iterations 0"),
    ] {
        let out = Dir::new().run(&words(line)).ok().out;
        assert!(out.contains(cause) && !out.contains("No motif found"), "{out}");
    }
}

#[test]
fn results_merge_and_those_of_another_graph_are_refused() {
    let dir = Dir::new();
    dir.run(&words("search EXAMPLE --iterations 10 --max-triples 2 --top 3 -o a.json")).ok();
    dir.run(&words("search EXAMPLE --iterations 10 --max-triples 4 --top 3 --seed 1 -o b.json")).ok();
    let merged = dir.json(&words("search EXAMPLE --resume a.json --resume b.json --resume a.json --iterations 0"));
    assert_eq!(numbers(&merged["motifs"][0]), numbers(&dir.read_json("b.json")["motifs"][0]));
    let listed = merged["motifs"].to_string();
    for name in ["a.json", "b.json"] {
        assert!(
            motifs(&dir.read_json(name)).iter().all(|motif| listed.matches(&motif["pattern"].to_string()).count() == 1)
        );
    }
    dir.write("other.nt", "<a:a> <a:p> <a:b> .");
    dir.run(&words("search other.nt --resume a.json")).fails(1, &["a.json", "another graph"]);
}

#[test]
fn a_time_limit_ends_the_search_and_is_reported() {
    for command in ["search EXAMPLE", "search EXAMPLE --strategy paper", "summarize EXAMPLE"] {
        let result = Dir::new().json(&words(&format!("{command} --time 300ms")));
        assert!(
            result["run"]["cut_short"] == true && result["settings"]["time"] == 0.3 && !motifs(&result).is_empty(),
            "{command}"
        );
    }
}

#[test]
fn a_deadline_that_is_far_enough_changes_nothing_of_the_first_search() {
    let dir = Dir::new();
    let [plain, timed] =
        ["", "--time 10m"].map(|flag| dir.json(&words(&format!("search EXAMPLE --iterations 40 {flag}"))));
    assert!(plain["motifs"] == timed["motifs"] && plain["run"]["patterns_scored"] == timed["run"]["patterns_scored"]);
}

#[test]
fn the_smallest_graphs_have_no_motif() {
    let dir = Dir::new();
    for graph in ["<a:a> <a:p> <a:a> .", "_:a <a:p> _:b .", "<a:a> <a:p> <a:b> .\n<a:b> <a:p> <a:a> ."] {
        dir.write("g.nt", graph);
        for flags in ["", "--max-triples 1 --fixed-predicates", "--time 0"] {
            assert_has(&dir.run(&words(&format!("search g.nt {flags}"))).ok().out, &["No motif found"]);
            assert_has(
                &dir.run(&words(&format!("search g.nt --strategy paper --iterations 50 {flags}"))).ok().out,
                &["No motif found"],
            );
            assert_has(&dir.run(&words(&format!("summarize g.nt {flags}"))).ok().out, &["The set is empty"]);
        }
    }
}

/// A connected pattern of 2 to 4 variables that has a cycle.
fn cyclic_pattern(rng: &mut Rng, relations: u32) -> String {
    let nodes = rng.random_range(2..=4);
    let length = rng.random_range(2..=nodes);
    let mut pairs: Vec<[u32; 2]> = (0..length).map(|i| [i, (i + 1) % length]).collect();
    pairs.extend((length..nodes).map(|node| [node, rng.random_range(0..node)]));
    pairs.extend(rng.random_bool(0.3).then_some([0, nodes - 1]));
    let mut triples: Vec<String> = Vec::new();
    for mut pair in pairs {
        pair.shuffle(rng);
        let mut choices =
            std::iter::repeat_with(|| format!("?v{} :r{} ?v{} .", pair[0], rng.random_range(0..relations), pair[1]));
        let triple = choices.find(|triple| !triples.contains(triple));
        triples.extend(triple);
    }
    triples.join(" ")
}

fn finds_planted_cycles_and_nothing_else(sizes: &str, relations: u32, cases: u64) {
    let (dir, mut rng) = (Dir::new(), seeded(cases));
    for seed in 0..cases {
        let pattern = cyclic_pattern(&mut rng, relations);
        let generate = format!("generate {sizes} --relations {relations} --seed {seed} -o g.nt");
        dir.run(&[words(&generate), vec!["--instances", "100", "--plant", &pattern]].concat()).ok();
        let planted = number(&dir.json(&["score", "g.nt", &pattern])["motifs"][0]["log_factor"]);
        let found = dir.json(&["search", "g.nt", "--seed", &seed.to_string()]);
        assert!(
            planted > 0.0 && number(&found["motifs"][0]["log_factor"]) >= planted,
            "{pattern}: {planted} and {}",
            found["motifs"][0]
        );
        if seed % 4 == 0 {
            dir.run(&words(&generate)).ok();
            assert_has(&dir.run(&words("search g.nt -o r.json -o -")).ok().out, &["No motif found"]);
            assert!(motifs(&dir.read_json("r.json")).is_empty());
        }
    }
}

#[test]
fn planted_cycles_are_found_in_small_random_graphs() {
    finds_planted_cycles_and_nothing_else("--nodes 3000 --triples 6000", 12, 4);
}

#[test]
#[ignore = "takes a minute or two"]
fn planted_cycles_are_found_at_the_size_of_mutag() {
    finds_planted_cycles_and_nothing_else("--nodes 23644 --triples 74567", 24, 20);
}
