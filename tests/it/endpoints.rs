//! `motive sample` on two real SPARQL servers, which each test starts on loopback.

use crate::mock_server::Mock;
use crate::sample::{assert_records_are_whole, museum};
use crate::support::*;

/// Blank nodes that are shared, alike, nested or in a long list, a hub, and terms that are dangerous in a query.
fn awkward() -> String {
    let items: String = (0..40).map(|item| format!("[ ex:n 'i{item}' ] ")).collect();
    let hub: String = (0..12_000).map(|item| format!("ex:hub ex:has 'v{item}' .\n")).collect();
    format!(
        "@prefix ex: <http://example.org/> .
        ex:a ex:p _:shared, [ ex:n 'same' ], [ ex:n 'same' ], [] ; ex:list ( {items} ) . ex:b ex:p _:shared .
        _:shared ex:n [ ex:n [ ex:n [ ex:n 'deep' ] ] ] . [] ex:from ex:a ; ex:to ex:b . [] a ex:Lone .
        ex:c ex:n '\" }} ; DROP ALL #', 'back\\\\u0041' ; ex:p <http://example.org/it's#(é)> .
        <http://example.org/it's#(é)> ex:n 'x'@en-gb .\n{hub}"
    )
}

/// `url` gives the URL at which a file's graph is served.
fn hold_server(dir: &Dir, url: &dyn Fn(&str) -> String) {
    for file in ["mondial.nt", "awkward.nt"] {
        let run = dir.run(&["sample", &url(file), "-o", "whole.nt"]).ok();
        assert!(!run.err.contains("warning"), "{}", run.err);
        let [source, copy] = [file, "whole.nt"].map(|name| dir.json(&["stats", name]));
        assert_eq!(copy["graph"]["triples"], source["graph"]["triples"], "{file}");
        // A store may respell numbers, so that two become one. Nodes that are no literals must all be there.
        let resources = |name: &str| {
            let text = dir.run(&["sample", name, "-o", "-"]).ok().out;
            let ends = text.lines().flat_map(|line| [line.split(' ').next(), line.splitn(3, ' ').nth(2)]);
            let ends =
                ends.flatten().filter(|end| !end.starts_with('"')).map(|end| end.trim_end_matches(" .").to_owned());
            ends.collect::<std::collections::BTreeSet<_>>().len()
        };
        assert_eq!(resources("whole.nt"), resources(file), "{file}");
        assert!(file != "awkward.nt" || copy["graph"]["fingerprint"] == source["graph"]["fingerprint"]);
    }
    let museum = url("museum.nt");
    dir.run(&["sample", &museum, "--triples", "3000", "-o", "part.nt"]).ok();
    assert_records_are_whole(dir, "part.nt", 60);
    assert_has(&dir.read("part.nt"), &["# This is a sample", "127.0.0.1", "Rarity"]);
    let about = dir.run(&["sample", &museum, "--about", "http://museum.example/Rarity", "-o", "-"]).ok().out;
    assert_eq!(about.lines().count(), 3, "{about}");
    dir.run(&["sample", &url("absent"), "-o", "-"]).fails(1, &["no triples", "default-graph-uri"]);
}

const FILES: [&str; 3] = ["mondial.nt", "awkward.nt", "museum.nt"];

fn with_graphs() -> Dir {
    let dir = Dir::new();
    dir.write("mondial.nt", gunzip(&data("data/mondial.nt.gz")));
    for (name, turtle) in [("awkward.nt", awkward()), ("museum.nt", museum(1000))] {
        dir.run(&["sample", dir.write("graph.ttl", turtle), "-o", name]).ok();
    }
    dir
}

/// Starts Oxigraph with some files, each as a graph of its own, and gives the URL of a file's graph.
fn oxigraph(dir: &Dir, files: &[&str]) -> (Daemon, impl Fn(&str) -> String + use<>) {
    let port = free_port();
    for file in files {
        dir.program("oxigraph", &["load", "-l", "store", "-f", file, "--graph", &format!("urn:x:{file}")]).ok();
    }
    let serve = ["serve", "-l", "store", "-b", &format!("127.0.0.1:{port}")];
    let server = Daemon::start(&mut dir.command("oxigraph", &serve), port);
    (server, move |file: &str| format!("http://127.0.0.1:{port}/query?default-graph-uri=urn:x:{file}"))
}

fn virtuoso(dir: &Dir, files: &[&str]) -> (Daemon, impl Fn(&str) -> String + use<>) {
    let [sql, http] = [free_port(), free_port()];
    let settings = format!(
        "[Database]\nDatabaseFile=v.db\nErrorLogFile=v.log\nLockFile=v.lck\nTransactionFile=v.trx\nxa_persistent_file=v.pxa\n\
         [TempDatabase]\nDatabaseFile=t.db\nTransactionFile=t.trx\n\
         [Parameters]\nServerPort=127.0.0.1:{sql}\nDisableUnixSocket=1\nDirsAllowed=.\nNumberOfBuffers=100000\n\
         [HTTPServer]\nServerPort=127.0.0.1:{http}\nServerRoot=.\nServerThreads=4\n[SPARQL]\nResultSetMaxRows=10000\n"
    );
    let server = Daemon::start(&mut dir.command("virtuoso-t", &["-f", "-c", dir.write("v.ini", settings)]), sql);
    for file in files {
        let load = format!("exec=log_enable(2); DB.DBA.TTLP(file_to_string_output('./{file}'), '', 'urn:x:{file}');");
        let run = dir.program("isql-vt", &[&format!("127.0.0.1:{sql}"), "dba", "dba", &load]).ok();
        assert!(!run.err.contains("Error"), "{}", run.err);
    }
    (server, move |file: &str| format!("http://127.0.0.1:{http}/sparql?default-graph-uri=urn:x:{file}"))
}

#[test]
#[ignore = "needs the oxigraph command, and the reference data"]
fn oxigraph_gives_whole_graphs_and_whole_records() {
    let dir = with_graphs();
    let (_server, url) = oxigraph(&dir, &FILES);
    hold_server(&dir, &url);
}

#[test]
#[ignore = "needs Virtuoso, and the reference data"]
fn virtuoso_does_too_though_it_cuts_its_replies() {
    let dir = with_graphs();
    let (_server, url) = virtuoso(&dir, &FILES);
    hold_server(&dir, &url);
}

#[test]
#[ignore = "needs Virtuoso and the oxigraph command"]
fn a_store_that_is_too_large_to_hash_still_gives_whole_records() {
    let dir = Dir::new();
    dir.write("large.ttl", museum(180_000));
    assert!(number(&dir.json(&["stats", "large.ttl"])["graph"]["triples"]) > 3e6);
    let hold = |url: &str| {
        dir.run(&["sample", url, "--triples", "3000", "-o", "part.nt"]).ok();
        assert_records_are_whole(&dir, "part.nt", 60);
        // A window may fall on the catalogue, which lists every work.
        assert!(number(&dir.json(&["stats", "part.nt"])["graph"]["triples"]) > 2900.0);
    };
    {
        let (_server, url) = virtuoso(&dir, &["large.ttl"]);
        hold(&url("large.ttl"));
    }
    let (_server, url) = oxigraph(&dir, &["large.ttl"]);
    hold(&url("large.ttl"));
}

#[test]
#[ignore = "needs Virtuoso"]
fn virtuoso_takes_a_digest_login_and_what_it_adds_or_respells_gets_a_warning() {
    let dir = Dir::new();
    dir.write(
        "values.ttl",
        "<a:trip> <a:takes> 'P3D'^^<http://www.w3.org/2001/XMLSchema#duration> ; <a:to> <a:Rome> .",
    );
    let (_server, url) = virtuoso(&dir, &["values.ttl"]);
    let guarded = url("values.ttl").replace("/sparql?", "/sparql-auth?");
    let log_in = |password: &str| {
        let password = format!("MOTIVE_ENDPOINT_PASSWORD={password}");
        dir.program("env", &["MOTIVE_ENDPOINT_USER=dba", &password, MOTIVE, "sample", &guarded, "-o", "-"])
    };
    let run = log_in("dba").ok();
    assert!(run.out.lines().count() == 2 && !run.err.contains("default-graph-uri"), "{run:?}");
    assert_has(&run.err, &["1 of the values", "259200", "a dump"]);
    log_in("wrong").fails(1, &["401", "Check MOTIVE_ENDPOINT_USER"]);

    let all = dir.run(&["sample", url("").split('?').next().unwrap(), "--triples", "500", "-o", "-"]).ok();
    assert_has(&all.err, &["triples of the server's own", "?default-graph-uri="]);
}

/// Sends queries on to a real server, but says that it ran out of time on those that hash, count all, or count a hub.
fn impatient_front(url: String) -> Mock {
    Mock::new(move |_, request| {
        let has = |part: &str| request.query.contains(part);
        let has_all_sources = has("NOT EXISTS") && has("UNION") && !has("OFFSET");
        if has("MD5") || has("COUNT") && (has("LIMIT 20000000") || has("/hub>")) || has_all_sources {
            return "503 Service Unavailable\r\n\r\nQuery timed out".to_owned();
        }
        format!("307 Temporary Redirect\r\nLocation: {url}\r\n\r\n")
    })
}

#[test]
#[ignore = "needs Virtuoso, the oxigraph command, and the reference data"]
fn windows_give_whole_graphs_and_whole_records_too() {
    let dir = with_graphs();
    let hold = |url: &dyn Fn(&str) -> String| {
        dir.run(&["sample", &impatient_front(url("awkward.nt")).url, "-o", "whole.nt"]).ok();
        let [source, copy] = ["awkward.nt", "whole.nt"].map(|name| dir.json(&["stats", name]));
        assert_eq!(
            (&copy["graph"]["fingerprint"], &copy["sample"]),
            (&source["graph"]["fingerprint"], &source["sample"])
        );
        dir.run(&["sample", &impatient_front(url("museum.nt")).url, "--triples", "3000", "-o", "part.nt"]).ok();
        assert_records_are_whole(&dir, "part.nt", 60);
    };
    let (_virtuoso, url) = virtuoso(&dir, &FILES[1..]);
    hold(&url);
    let (_oxigraph, url) = oxigraph(&dir, &FILES[1..]);
    hold(&url);
}
