use crate::support::*;
use std::io::BufRead;
use std::process::Child;
use std::time::Duration;

/// Starts a command on a graph with duplicates, since the warning about those is the last thing that loading does.
fn start(dir: &Dir, program: &str, arguments: &[&str]) -> Child {
    dir.write("g.nt", std::fs::read_to_string(EXAMPLE).unwrap().repeat(2));
    let mut child = dir.command(program, arguments).spawn().unwrap();
    std::io::BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    // The first motif takes about 10 ms, so this leaves room for a busy machine.
    std::thread::sleep(Duration::from_millis(250));
    child
}

fn send(dir: &Dir, signal: &str, child: &Child) {
    dir.program("sh", &["-c", &format!("kill -{signal} {}", child.id())]).ok();
}

fn finish(dir: &Dir, signal: &str, child: Child) -> Run {
    send(dir, signal, &child);
    child.wait_with_output().unwrap().into()
}

#[test]
fn a_signal_still_writes_the_best_so_far() {
    let dir = Dir::new();
    for (command, signal, status) in
        [("search", "INT", 130), ("search --strategy paper", "TERM", 143), ("summarize", "TERM", 143)]
    {
        let run = finish(&dir, signal, start(&dir, MOTIVE, &words(&format!("{command} g.nt --time 1h -o r.json"))));
        let result = dir.read_json("r.json");
        assert!(
            run.status == Some(status) && result["run"]["cut_short"] == true && !motifs(&result).is_empty(),
            "{command}"
        );
    }
    let run = finish(&dir, "TERM", start(&dir, MOTIVE, &words("experiment real g.nt --time 1h --top 3")));
    assert_has(&run.out, &["interrupted"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_hangup_interrupts_unless_it_was_to_be_ignored() {
    let dir = Dir::new();
    for (disposition, status) in [("--default-signal=HUP", 129), ("--ignore-signal=HUP", 143)] {
        let child = start(&dir, "env", &[vec![disposition, MOTIVE], words("search g.nt --time 1h -f json")].concat());
        send(&dir, "HUP", &child);
        let run = if status == 129 { child.wait_with_output().unwrap().into() } else { finish(&dir, "TERM", child) };
        assert!(run.status == Some(status) && run.out.contains("log_factor"), "{run:?}");
    }
}

#[test]
fn endless_matching_heeds_a_signal_and_leaves_no_draft() {
    // A graph with two sides has no cycle of odd length, but very many paths that might have been one.
    let sides: String =
        (0..1600).map(|i| format!("<a:l{0}> <a:p> <a:r{1}> .\n<a:r{1}> <a:p> <a:l{0}> .\n", i / 40, i % 40)).collect();
    let endless: String = (0..11).map(|i| format!("?v{i} <a:p> ?v{} . ", (i + 1) % 11)).collect();
    let stop = |command: &str, signals: &[&str]| {
        let dir = Dir::new();
        dir.write("out.tsv", "precious");
        dir.write("sides.nt", &sides);
        let flags = words("--with sides.nt --match-steps 100000000000000 --match-timeout 1h");
        let mut child = start(&dir, MOTIVE, &[words(command), vec!["g.nt", &endless], flags].concat());
        dir.program(
            "sh",
            &["-c", &signals.iter().map(|signal| format!("kill -{signal} {};", child.id())).collect::<String>()],
        );
        assert!(matches!(child.wait().unwrap().code(), Some(130 | 143)), "{command}");
        assert!(dir.read("out.tsv") == "precious" && dir.path("").read_dir().unwrap().count() == 3);
    };
    // Each mostly waits for the matching to be under way.
    std::thread::scope(|scope| {
        scope.spawn(|| stop("instances --all -o out.tsv", &["TERM"]));
        scope.spawn(|| stop("instances --all -o out.tsv", &["INT", "TERM"]));
        stop("score", &["TERM"]);
    });
}

#[test]
fn a_write_that_hits_the_limit_on_file_size_fails_and_leaves_no_draft() {
    let dir = Dir::new();
    dir.write("model.html", "precious");
    let run = dir.program("sh", &["-c", "ulimit -f 1; exec \"$0\" schema \"$1\" -o model.html", MOTIVE, EXAMPLE]);
    run.fails(1, &["cannot write model.html", "File too large"]);
    assert!(dir.read("model.html") == "precious" && dir.path("").read_dir().unwrap().count() == 1);
}

/// Is interrupted from the first progress on.
#[derive(Default)]
struct Impatient(std::sync::atomic::AtomicBool);

impl motive::Observer for Impatient {
    fn progress(&self, _: &motive::Progress<'_>) {
        self.0.store(true, std::sync::atomic::Ordering::Relaxed);
    }

    fn interrupted(&self) -> bool {
        self.0.load(std::sync::atomic::Ordering::Relaxed)
    }

    fn abandoned(&self) -> bool {
        true
    }
}

#[test]
fn counting_and_loading_heed_an_interrupt() {
    let graph = motive::load(EXAMPLE, &Default::default(), &()).unwrap();
    let model = motive::schema(&graph, &Default::default(), &Impatient::default()).unwrap();
    assert!(model.run.cut_short && model.left_out.unwrap().classes > 0);
    let checked = motive::check(&graph, &Default::default(), &Impatient::default()).unwrap();
    assert!(checked.run.cut_short && checked.total_findings == Some(0));
    let error = motive::load(EXAMPLE, &Default::default(), &Impatient::default()).unwrap_err();
    assert_has(&error.to_string(), &["interrupted"]);
}
