//! What real endpoints do only on a bad day, from a mock on loopback that serves sixty triples.

use crate::mock_server::{Mock, Request};
use crate::support::*;
use serde_json::{Value, json};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

fn number_after(query: &str, word: &str) -> Option<usize> {
    query.split_once(word)?.1.split(' ').next()?.parse().ok()
}

/// The answer of a store in which each of thirty subjects has two values. It has at most `most` rows.
fn answer(query: &str, most: usize) -> String {
    let iri = |name: String| json!({"type": "uri", "value": format!("http://example.org/{name}")});
    let is_asked = |subject: &usize| !query.contains("VALUES ?s") || query.contains(&format!("/s{subject}>"));
    let mut rows: Vec<Value> = Vec::new();
    for subject in (0..30).filter(is_asked).filter(|_| !query.contains("(isBlank")) {
        for value in 0..if query.contains("DISTINCT ?s WHERE") { 1 } else { 2 } {
            rows.push(json!({"s": iri(format!("s{subject}")), "p": iri("p".into()), "o": {"type": "literal", "value": format!("{value}")}}));
        }
    }
    // A slice of the subjects is the first or the second half.
    if query.contains("MD5") {
        let bound =
            |sign: &str| query.split_once(sign).map(|(_, rest)| rest.split('"').next().unwrap().to_owned()).unwrap();
        let mut places = (0..30).map(|place| format!("{:04x}", place * 2184));
        rows.retain(|_| places.next().is_some_and(|place| (bound(">= \"")..bound("< \"")).contains(&place)));
    }
    rows.drain(..number_after(query, "OFFSET ").unwrap_or(0).min(rows.len()));
    rows.truncate(number_after(query, "LIMIT ").unwrap_or(usize::MAX));
    if query.contains("GROUP BY") {
        rows.clear();
    } else if query.contains("COUNT") {
        rows = vec![json!({"n": {"type": "literal", "value": rows.len().to_string()}})];
    }
    rows.truncate(most);
    let results = json!({"head": {"vars": ["s", "p", "o", "n"]}, "results": {"bindings": rows}});
    format!("200 OK\r\nContent-Type: application/sparql-results+json\r\n\r\n{results}")
}

fn sample(dir: &Dir, url: &str, variables: &[(&str, &str)], flags: &[&str]) -> Run {
    let settings: Vec<String> = variables.iter().map(|(name, value)| format!("{name}={value}")).collect();
    let settings: Vec<&str> = settings.iter().map(String::as_str).collect();
    dir.program("env", &[&["-i"], &settings[..], &[MOTIVE, "sample", url, "-o", "out.nt"], flags].concat())
}

#[track_caller]
fn assert_all_come(mock: &Mock) {
    let dir = Dir::new();
    sample(&dir, &mock.url, &[], &["--timeout", "2s"]).ok();
    assert_eq!(dir.read("out.nt").lines().count(), 60, "{}", dir.read("out.nt"));
}

#[test]
fn a_cut_partial_or_refused_reply_is_asked_for_in_halves() {
    let is_large = |query: &str| query.matches("/s").count() > 8;
    assert_all_come(&Mock::new(|_, request| answer(&request.query, 10)));
    assert_all_come(&Mock::new(|_, request| answer(&request.query, 7)));
    for trouble in [
        "413 Too Large\r\n\r\n",
        "500 Error\r\n\r\ntimed out",
        "200 OK\r\nContent-Type: application/json\r\n\r\n{\"head\":",
    ] {
        assert_all_come(&Mock::new(
            move |_, it| if is_large(&it.query) { trouble.to_owned() } else { answer(&it.query, 99) },
        ));
    }
    // Here even the count agrees with the partial answer.
    assert_all_come(&Mock::new(move |_, request| match is_large(&request.query) {
        true => answer(&request.query.replace("/s1", "/none"), 99).replacen("\r\n", "\r\nX-SQL-State: S1TAT\r\n", 1),
        false => answer(&request.query, 99),
    }));
}

#[test]
fn a_busy_server_is_left_alone_for_as_long_as_it_asks() {
    let times = Arc::new(Mutex::new(Vec::new()));
    let seen = times.clone();
    assert_all_come(&Mock::new(move |number, request| {
        seen.lock().unwrap().push(std::time::Instant::now());
        match number {
            0 => "429 Too Many Requests\r\nRetry-After: 2\r\n\r\n".to_owned(),
            3 => "503 Unavailable\r\nRetry-After: Thu, 01 Jan 2015 00:00:00 GMT\r\n\r\n".to_owned(),
            _ => answer(&request.query, 99),
        }
    }));
    let times = times.lock().unwrap();
    assert!((times[1] - times[0]).as_secs_f64() >= 2.0);
    let closed = Mock::new(|_, _| "503 Unavailable\r\nRetry-After: 86400\r\n\r\n".to_owned());
    sample(&Dir::new(), &closed.url, &[], &[]).fails(1, &["86400 seconds"]);
}

#[test]
fn credentials_reach_the_endpoint_and_nothing_else() {
    let dir = Dir::new();
    let other = Mock::new(|_, request| answer(&request.query, 99));
    let target = other.url.clone();
    let first = Mock::new(move |_, _| format!("307 Moved\r\nLocation: {target}\r\n\r\n"));
    let url = format!("{}?key=hushhush", first.url);
    let run = sample(&dir, &url, &[("MOTIVE_ENDPOINT_TOKEN", "sesame")], &["--triples", "40"]).ok();
    let is_proper =
        |head: &String| ["bearer sesame", "key=hushhush", "user-agent: motive/"].iter().all(|part| head.contains(part));
    assert!(first.heads().iter().all(is_proper));
    assert!(!other.heads().is_empty());
    for text in other.heads().into_iter().chain([run.err, dir.read("out.nt")]) {
        assert!(!text.contains("sesame") && !text.contains("hushhush"), "{text}");
    }

    let echo = Mock::new(|_, request| {
        format!("401 Unauthorized\r\nWWW-Authenticate: Basic\r\n\r\n{}", request.head.rsplit_once("asic").unwrap().1)
    });
    let run = sample(&dir, &echo.url.replace("://", "://ada:sesame@"), &[], &[]);
    assert!(
        echo.heads()[0].contains("basic ywrhonnlc2ftzq==") && !run.err.contains("sesame") && !run.err.contains("YWRh"),
        "{}",
        run.err
    );
    run.fails(1, &["401", "MOTIVE_ENDPOINT_USER"]);
}

#[test]
fn a_proxy_of_the_environment_is_used() {
    let (endpoint, proxy) =
        (Mock::new(|_, request| answer(&request.query, 99)), Mock::new(|_, _| "403 No\r\n\r\n".to_owned()));
    let (dir, address) = (Dir::new(), proxy.url.trim_end_matches("/sparql"));
    assert_eq!(sample(&dir, &endpoint.url, &[("http_proxy", address)], &[]).status, Some(1));
    assert!(endpoint.heads().is_empty() && proxy.heads().len() == 1);
    sample(&dir, &endpoint.url, &[("http_proxy", address), ("no_proxy", "127.0.0.1")], &[]).ok();
}

#[test]
#[ignore = "needs openssl and socat"]
fn https_works_with_a_trusted_certificate_and_no_other() {
    let (dir, port) = (Dir::new(), free_port());
    let mock = Mock::new(|_, request| answer(&request.query, 99));
    for name in ["own", "other"] {
        let request = format!(
            "req -x509 -newkey rsa:2048 -nodes -keyout {name}.key -out {name}.pem -subj /CN={name} \
             -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
        );
        dir.program("openssl", &request.split_whitespace().collect::<Vec<_>>()).ok();
    }
    let front = format!("OPENSSL-LISTEN:{port},bind=127.0.0.1,fork,reuseaddr,cert=own.pem,key=own.key,verify=0");
    let back = mock.url.replace("http://", "TCP:").replace("/sparql", "");
    let _server = Daemon::start(&mut dir.command("socat", &[&front, &back]), port);
    let url = format!("https://127.0.0.1:{port}/sparql");

    sample(&dir, &url, &[], &[]).fails(1, &["certificate is refused", "SSL_CERT_FILE"]);
    sample(&dir, &url, &[("SSL_CERT_FILE", "other.pem")], &[]).fails(1, &["certificate is refused"]);
    sample(&dir, &url, &[("SSL_CERT_FILE", "own.key")], &[]).fails(1, &["own.key", "no certificate"]);
    assert!(mock.heads().is_empty());
    sample(&dir, &url, &[("SSL_CERT_FILE", "own.pem")], &[]).ok();
    assert_eq!(dir.read("out.nt").lines().count(), 60);
}

#[test]
fn what_is_no_endpoint_is_an_error_and_leaves_the_old_file() {
    let dir = Dir::new();
    dir.write("out.nt", "old");
    let page = Mock::new(|_, _| "200 OK\r\nContent-Type: text/html\r\n\r\n<html>".to_owned());
    sample(&dir, &page.url, &[], &[]).fails(1, &[&page.url, "text/html", "/sparql"]);
    sample(&dir, &Mock::new(|_, _| "404 Not Found\r\n\r\n".to_owned()).url, &[], &[]).fails(1, &["404"]);
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    sample(&dir, &format!("http://{}/", silent.local_addr().unwrap()), &[], &["--timeout", "0.2s"])
        .fails(1, &["--timeout"]);
    sample(&dir, &page.url, &[], &[EXAMPLE]).fails(2, &["only source"]);
    assert_eq!(dir.read("out.nt"), "old");
}

#[test]
#[cfg(unix)]
fn an_interrupt_keeps_what_has_come() {
    let mock =
        Mock::new(|_, request| match request.query.contains("/s7>") && request.query.matches("/s").count() < 8 {
            true => "503 Unavailable\r\nRetry-After: 500\r\n\r\n".to_owned(),
            false => answer(&request.query, if request.query.contains("VALUES") { 10 } else { 99 }),
        });
    let dir = Dir::new();
    let mut child = dir.command("env", &["-i", MOTIVE, "sample", &mock.url, "-o", "out.nt"]).spawn().unwrap();
    let is_stuck = |request: &Request| request.query.contains("/s7>") && request.query.matches("/s").count() < 8;
    wait_until("it is told to wait", || mock.requests.lock().unwrap().iter().any(is_stuck));
    dir.program("bash", &["-c", &format!("kill -TERM {}", child.id())]).ok();
    assert_eq!(child.wait().unwrap().code(), Some(143));
    assert_has(&dir.run(&words("stats out.nt")).ok().out, &["sample of", "cut short"]);
}

const QLEVER: &str = "429 Too Many Requests\r\nContent-Type: application/json\r\n\r\n\
    {\"exception\": \"Operation timed out. Last operation: Sort on ?s\", \"query\": \"SELECT\", \"status\": \"ERROR\"}";
const FUSEKI: &str = "503 Service Unavailable\r\nContent-Type: text/plain\r\n\r\nQuery timed out";
const GRAPHDB: &str = "503 \r\nContent-Type: text/plain\r\n\r\nQuery evaluation took too long";
const CLOUDFLARE: &str = "524 \r\nContent-Type: text/html\r\n\r\n<html><body>A timeout occurred</body></html>";
const BLAZEGRAPH: &str = "500 Server Error\r\nContent-Type: text/plain\r\n\r\nSPARQL-QUERY: queryStr=SELECT\n\
    java.util.concurrent.TimeoutException\n\tat org.eclipse.jetty.server.HttpConnection.onFillable(HttpConnection.java:279)\n\
    \tat org.eclipse.jetty.io.ConnectionPool.connect(ConnectionPool.java:1)";
/// The mock closes the connection without a word.
const RESET: &str = "";

/// A store that has a trouble with some queries.
fn troubled(trouble: &'static str, has_it: fn(&str) -> bool) -> Mock {
    Mock::new(move |_, it| if has_it(&it.query) { trouble.to_owned() } else { answer(&it.query, 99) })
}

#[test]
fn a_query_that_ran_out_of_time_is_not_asked_again() {
    for trouble in [QLEVER, FUSEKI, GRAPHDB, CLOUDFLARE, BLAZEGRAPH] {
        let mock = troubled(trouble, |query| query.matches("/s").count() > 8);
        assert_all_come(&mock);
        assert!(mock.queries().windows(2).all(|pair| pair[0] != pair[1]), "{trouble}");
    }
}

#[test]
fn a_query_that_breaks_a_server_which_is_up_is_made_smaller() {
    for trouble in ["502 Bad Gateway\r\n\r\n", RESET] {
        assert_all_come(&troubled(trouble, |query| query.matches("/s").count() > 16));
    }
}

#[test]
fn a_hash_that_is_too_slow_gives_way_to_windows() {
    let mock = troubled(FUSEKI, |query| query.contains("MD5"));
    let dir = Dir::new();
    assert_has(&sample(&dir, &mock.url, &[], &["--triples", "40"]).ok().err, &["too slow", "random places"]);
    assert_eq!(dir.read("out.nt").matches(" .\n").count(), 40);
    assert_eq!(mock.queries().iter().filter(|query| query.contains("MD5")).count(), 1);
    assert_all_come(&troubled(QLEVER, |query| query.contains("isIRI")));
}

#[test]
fn a_count_that_fails_narrows_nothing_without_a_word() {
    let dir = Dir::new();
    let without_totals = troubled(QLEVER, |query| query.contains("COUNT") && !query.contains("VALUES ?s"));
    assert_all_come(&without_totals);
    assert_all_come(&troubled("400 Bad Request\r\n\r\nno aggregates", |query| query.contains("COUNT")));
    let run = sample(&dir, &without_totals.url, &[], &["--triples", "20"]).ok();
    assert_has(&run.err, &["cannot count", "Operation timed out"]);
    let late = |subject: usize| dir.read("out.nt").contains(&format!("/s{subject}>"));
    assert!((20..30).any(late), "it has only the subjects that the server lists first");
    sample(&dir, &without_totals.url, &[], &["--about", "http://example.org/p"]).ok();
    assert_eq!(dir.read("out.nt").matches(" .\n").count(), 60);

    let short_sighted =
        troubled(FUSEKI, |query| query.contains("LIMIT 20000000") || number_after(query, "OFFSET ") > Some(30));
    assert_has(&sample(&dir, &short_sighted.url, &[], &["--triples", "20"]).ok().err, &["too slow to skip far"]);
}

#[test]
fn passing_trouble_is_waited_out() {
    let since = Mutex::new(None);
    let down_for_a_while = Mock::new(move |number, request| {
        if number >= 4 && since.lock().unwrap().get_or_insert_with(std::time::Instant::now).elapsed().as_secs() < 4 {
            return "502 Bad Gateway\r\n\r\n".to_owned();
        }
        answer(&request.query, 99)
    });
    let resetting =
        Mock::new(|number, it| if [0, 4, 5, 6].contains(&number) { RESET.to_owned() } else { answer(&it.query, 99) });
    // Both mostly wait, so they do it side by side.
    std::thread::scope(|scope| {
        scope.spawn(|| assert_all_come(&down_for_a_while));
        assert_all_come(&resetting);
    });
}

#[test]
fn giving_up_writes_what_has_come_and_fails() {
    let is_down = Mutex::new(false);
    let mock = Mock::new(move |_, request| {
        let mut is_down = is_down.lock().unwrap();
        *is_down |= request.query.contains("/s7>") && request.query.matches("/s").count() < 8;
        if *is_down {
            "502 Bad Gateway\r\n\r\n".to_owned()
        } else {
            answer(&request.query, if request.query.contains("VALUES") { 10 } else { 99 })
        }
    });
    let dir = Dir::new();
    sample(&dir, &mock.url, &[], &["--retry-for", "1s"])
        .fails(1, &["502", "--retry-for", "in out.nt, marked as cut short"]);
    assert_has(&dir.run(&words("stats out.nt")).ok().out, &["sample of", "cut short"]);
    // Now nothing comes, and nothing is written.
    let written = dir.read("out.nt");
    sample(&dir, &mock.url, &[], &["--retry-for", "0s"]).fails(1, &["502"]);
    assert_eq!(dir.read("out.nt"), written);
}

#[test]
fn a_refused_method_gives_way_to_the_other() {
    let refusal = || "405 Method Not Allowed\r\n\r\n".to_owned();
    let only_post = Mock::new(move |_, it| if it.head.starts_with("GET") { refusal() } else { answer(&it.query, 99) });
    assert_all_come(&only_post);
    assert_eq!(only_post.heads().iter().filter(|head| head.starts_with("get")).count(), 1);
    let mut only_get =
        Mock::new(move |_, it| if it.head.starts_with("POST") { refusal() } else { answer(&it.query, 99) });
    only_get.url += &format!("?padding={}", "x".repeat(1300));
    assert_all_come(&only_get);
    assert!(only_get.heads().iter().any(|head| head.starts_with("post")));
}

#[test]
fn a_bad_request_gets_the_message_of_the_server() {
    let page = "400 Bad Request\r\nContent-Type: text/html\r\n\r\n<html><head><style>b {}</style></head><b>No such dataset</b>";
    let json = "400 Bad Request\r\n\r\n{\"query\": \"SELECT timeout\", \"exception\": \"No such dataset\"}";
    for mock in [troubled(page, |_| true), troubled(json, |_| true), troubled(json, |query| query.contains("VALUES"))] {
        let run = sample(&Dir::new(), &mock.url, &[], &[]);
        assert!(!run.err.contains("--timeout"), "{}", run.err);
        run.fails(1, &["400 Bad Request: No such dataset\n"]);
    }
}

#[test]
fn replies_may_be_packed_and_the_user_may_say_who_asks() {
    let mock = Mock::new(|_, request| answer(&request.query, 99).replacen("\r\n", "\r\nContent-Encoding: gzip\r\n", 1));
    let dir = Dir::new();
    sample(&dir, &mock.url, &[], &["--user-agent", "study (me@example.org)"]).ok();
    assert_eq!(dir.read("out.nt").lines().count(), 60);
    assert_has(&mock.heads()[0], &["accept-encoding: gzip", "user-agent: study (me@example.org) motive/"]);
    sample(&dir, &mock.url, &[], &["--user-agent", "two\nlines"]).fails(2, &["--user-agent"]);
}

#[test]
fn a_proxy_is_for_its_scheme_and_is_never_passed_over_in_silence() {
    let (dir, endpoint) = (Dir::new(), Mock::new(|_, request| answer(&request.query, 99)));
    let proxy = Mock::new(|_, _| "403 No\r\n\r\n".to_owned());
    let address = proxy.url.trim_end_matches("/sparql");
    let socks = address.replace("http://", "socks5://ada:sesame@");
    let run = sample(&dir, &endpoint.url, &[("ALL_PROXY", &socks)], &[]);
    assert!(!run.err.contains("sesame") && endpoint.heads().is_empty());
    run.fails(1, &["ALL_PROXY", "SOCKS", "NO_PROXY"]);
    sample(&dir, &endpoint.url, &[("http_proxy", "not a proxy")], &[]).fails(1, &["http_proxy"]);

    sample(&dir, &endpoint.url, &[("HTTPS_PROXY", address)], &[]).ok();
    let with_port = endpoint.url.split('/').nth(2).unwrap();
    for exempt in ["localhost, 127.0.0.1", "a.example 127.0.0.1 ", "127.0.0.0/8", "*", with_port] {
        sample(&dir, &endpoint.url, &[("HTTP_PROXY", address), ("NO_PROXY", exempt)], &[]).ok();
    }
    assert!(proxy.heads().is_empty());
    let others = [("HTTP_PROXY", address), ("NO_PROXY", "0.1, 127.0.1.0/24, 127.0.0.1:1,")];
    assert!(sample(&dir, &endpoint.url, &others, &[]).status == Some(1) && proxy.heads().len() == 1);
}

const NO_ROWS: &str = "200 OK\r\nContent-Type: application/sparql-results+json\r\n\r\n\
    {\"head\": {\"vars\": [\"n\", \"s\"]}, \"results\": {\"bindings\": []}}";

#[test]
fn a_server_that_times_out_in_silence_gives_a_sample_and_never_a_whole_graph() {
    let is_slow = |query: &str| query.contains("LIMIT 20000000") || number_after(query, "OFFSET ") >= Some(18);
    let dir = Dir::new();
    assert_has(&sample(&dir, &troubled(NO_ROWS, is_slow).url, &[], &[]).ok().err, &["timeouts", "not called whole"]);
    assert_has(&dir.run(&words("stats out.nt")).ok().out, &["sample of"]);
    sample(&dir, &troubled(NO_ROWS, |_| true).url, &[], &[]).fails(1, &["a count with no row"]);
}

#[test]
fn a_ban_is_told_in_the_words_of_the_server() {
    let ban = "403 Forbidden\r\n\r\nYou have been banned until 2030-01-02T03:04:05Z, please respect throttling.";
    let run = sample(&Dir::new(), &troubled(ban, |_| true).url, &[], &[]);
    assert!(!run.err.contains("--user-agent"), "{}", run.err);
    run.fails(1, &["banned until 2030-01-02T03:04:05Z", "Wait"]);
}
