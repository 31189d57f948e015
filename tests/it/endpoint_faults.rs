//! What real endpoints do only on a bad day, from a mock on loopback that serves sixty triples.

use crate::support::*;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

#[derive(Clone)]
struct Request {
    head: String,
    query: String,
}

struct Mock {
    url: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

fn decoded(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap().as_bytes().to_vec();
    for part in parts {
        bytes.push(u8::from_str_radix(&part[..2], 16).unwrap());
        bytes.extend(part[2..].bytes());
    }
    String::from_utf8(bytes).unwrap()
}

impl Mock {
    /// `respond` gets each request with its number, and gives the status line, any headers, an empty line and the body.
    fn new(respond: impl Fn(usize, &Request) -> String + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self { url: format!("http://{}/sparql", listener.local_addr().unwrap()), requests: Arc::default() };
        let requests = mock.requests.clone();
        std::thread::spawn(move || {
            for (number, stream) in listener.incoming().enumerate() {
                let (mut reader, mut head) = (BufReader::new(stream.unwrap()), String::new());
                while !head.ends_with("\r\n\r\n") && reader.read_line(&mut head).unwrap() > 0 {}
                let length = head
                    .to_lowercase()
                    .split_once("content-length: ")
                    .map(|(_, rest)| rest.lines().next().unwrap().parse().unwrap());
                let mut body = String::new();
                reader.by_ref().take(length.unwrap_or(0)).read_to_string(&mut body).unwrap();
                let query = (head.clone() + &body)
                    .split_once("query=")
                    .map(|(_, rest)| decoded(rest.split(' ').next().unwrap()));
                let request = Request { head, query: query.unwrap_or_default() };
                requests.lock().unwrap().push(request.clone());
                let response = respond(number, &request).replacen("\r\n", "\r\nConnection: close\r\n", 1);
                let _ = write!(reader.get_mut(), "HTTP/1.1 {response}");
            }
        });
        mock
    }

    fn heads(&self) -> Vec<String> {
        self.requests.lock().unwrap().iter().map(|request| request.head.to_lowercase()).collect()
    }
}

/// The answer of a store in which each of thirty subjects has two values. It has at most `most` rows.
fn answer(query: &str, most: usize) -> String {
    let iri = |name: String| json!({"type": "uri", "value": format!("http://example.org/{name}")});
    let is_asked = |subject: &usize| !query.contains("VALUES") || query.contains(&format!("/s{subject}>"));
    let mut rows: Vec<Value> = Vec::new();
    for subject in (0..30).filter(is_asked).filter(|_| !query.contains("isBlank")) {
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
    if query.contains("COUNT") {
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

    let echo =
        Mock::new(|_, request| format!("401 Unauthorized\r\n\r\n{}", request.head.rsplit_once("asic").unwrap().1));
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
