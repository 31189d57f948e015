//! Sends one query by the SPARQL 1.1 Protocol, and says what became of it.

use super::super::{Credentials, SampleOptions};
use crate::term::{excerpt, percent_decoded};
use crate::{Error, Observer, Progress};
use base64::prelude::{BASE64_STANDARD, Engine};
use std::path::Path;
use std::time::{Duration, Instant, SystemTime};
use ureq::http::{Response, StatusCode};
use ureq::tls::{PemItem, RootCerts, TlsConfig, parse_pem};
use ureq::{Agent, Body};

const USER_AGENT: &str = concat!("motive/", env!("CARGO_PKG_VERSION"), " (samples a graph, one query at a time)");
const ACCEPT: &str = "application/sparql-results+json, application/sparql-results+xml;q=0.8";
/// A longer URL is refused by many servers, so its query is posted.
const LONGEST_URL: usize = 2000;
const MOST_REDIRECTS: usize = 5;
/// A busy server is asked so many times, after a pause that starts at this and doubles.
const TRIES: u32 = 6;
const FIRST_PAUSE: Duration = Duration::from_secs(1);
/// A server that asks for a longer pause is given up on.
const LONGEST_PAUSE: Duration = Duration::from_secs(600);
const MOST_BYTES: u64 = 256 << 20;
/// How often a wait looks for an interrupt.
const TICK: Duration = Duration::from_millis(50);

pub(super) enum Failure {
    /// A smaller query might do. This says why this one did not.
    TooLarge(String),
    Interrupted,
    Fatal(Error),
}

pub(super) struct Reply {
    pub content_type: String,
    pub body: Vec<u8>,
}

/// All that is needed of a response.
struct Answer {
    status: StatusCode,
    location: Option<String>,
    retry_after: Option<String>,
    is_partial: bool,
    reply: Reply,
}

pub(super) struct Client<'a> {
    agent: Agent,
    url: String,
    /// The URL without what may be secret: its user and its parameters.
    pub name: String,
    authorization: Option<String>,
    /// What a server's message must not repeat.
    secrets: Vec<String>,
    observer: &'a dyn Observer,
}

impl<'a> Client<'a> {
    pub fn new(given: &str, options: &SampleOptions, observer: &'a dyn Observer) -> Result<Self, Error> {
        let given = given.split('#').next().unwrap_or(given);
        let (scheme, rest) = given.split_once("://").unwrap_or(("http", given));
        let (authority, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let (user, host) = authority.rsplit_once('@').unzip();
        let url = format!("{}://{}{path}", scheme.to_ascii_lowercase(), host.unwrap_or(authority));
        let in_url = user.map(|user| {
            let (user, password) = user.split_once(':').unwrap_or((user, ""));
            Credentials::Basic { user: percent_decoded(user), password: percent_decoded(password) }
        });
        let (authorization, mut secrets) = match in_url.or(options.authorization.clone().map(|secret| secret.0)) {
            Some(Credentials::Basic { user, password }) => {
                let encoded = BASE64_STANDARD.encode(format!("{user}:{password}"));
                (Some(format!("Basic {encoded}")), vec![encoded, password])
            }
            Some(Credentials::Bearer(token)) => {
                (Some(format!("Bearer {}", token.trim())), vec![token.trim().to_owned()])
            }
            None => (None, Vec::new()),
        };
        let (name, parameters) = url.split_once('?').unwrap_or((&url, ""));
        secrets.extend(
            parameters
                .split('&')
                .filter_map(|it| it.split_once('='))
                .map(|(_, value)| value.to_owned())
                .filter(|it| it.len() > 5),
        );
        secrets.retain(|secret| !secret.is_empty());
        // The proxy is that of the environment, and redirects are followed here, where credentials can be held back.
        let config = Agent::config_builder().http_status_as_error(false).max_redirects(0).user_agent(USER_AGENT);
        #[allow(deprecated, reason = "the provider that rustls prefers takes far longer to compile")]
        let tls =
            TlsConfig::builder().unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into());
        let tls = tls.root_certs(trusted_roots(options.certificates.as_deref())?).build();
        let agent = config.tls_config(tls).timeout_global(Some(options.timeout)).build().new_agent();
        Ok(Self { agent, name: name.to_owned(), url: url.clone(), authorization, secrets, observer })
    }

    pub fn error(&self, problem: &str, remedy: &str) -> Error {
        Error::unusable(&self.name, self.shown(problem), remedy)
    }

    fn shown(&self, message: &str) -> String {
        let hidden = self.secrets.iter().fold(message.to_owned(), |text, secret| text.replace(secret, "…"));
        excerpt(&hidden.split_whitespace().collect::<Vec<_>>().join(" "), 300)
    }

    pub fn send(&self, query: &str) -> Result<Reply, Failure> {
        let parameter = format!("query={}", encoded(query));
        let (mut url, mut redirects, mut tries) = (self.url.clone(), 0, 0);
        loop {
            let answer = self.request(&url, &parameter)?;
            let said = format!(
                "it answered {}: {}",
                answer.status,
                String::from_utf8_lossy(&answer.reply.body[..answer.reply.body.len().min(4000)])
            );
            let fatal = |remedy: &str| Err(Failure::Fatal(self.error(&said, remedy)));
            match answer.status.as_u16() {
                200 if !answer.is_partial => return Ok(answer.reply),
                200 | 206 => {
                    return Err(Failure::TooLarge("it ran out of time, and gave a part of its answer".to_owned()));
                }
                301..=303 | 307 | 308 if redirects < MOST_REDIRECTS => {
                    let Some(next) = answer.location.and_then(|location| redirected(&url, &location)) else {
                        return fatal("Give the URL at which the endpoint itself answers.");
                    };
                    (url, redirects) = (next, redirects + 1);
                }
                429 | 503 if tries < TRIES => {
                    let pause =
                        answer.retry_after.as_deref().and_then(asked_pause).unwrap_or(FIRST_PAUSE * 2u32.pow(tries));
                    if pause > LONGEST_PAUSE {
                        return fatal(&format!("It asks for a pause of {} seconds; try again then.", pause.as_secs()));
                    }
                    self.pause(pause)?;
                    tries += 1;
                }
                429 | 503 => return fatal("It stays busy; try again later."),
                401 | 403 => {
                    return fatal("Set MOTIVE_ENDPOINT_USER and MOTIVE_ENDPOINT_PASSWORD, or MOTIVE_ENDPOINT_TOKEN.");
                }
                400 | 408 | 413 | 414 | 431 | 500 | 502 | 504 => return Err(Failure::TooLarge(self.shown(&said))),
                _ => {
                    return fatal(
                        "Check that this is the URL of a SPARQL endpoint, which often ends in /sparql or /query.",
                    );
                }
            }
        }
    }

    /// The exchange has a thread of its own, so that an interrupt need not wait for it.
    fn request(&self, url: &str, parameter: &str) -> Result<Answer, Failure> {
        let authorization = self.authorization.clone().filter(|_| origin(url) == origin(&self.url));
        let (agent, url, parameter) = (self.agent.clone(), url.to_owned(), parameter.to_owned());
        let (sender, receiver) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(exchange(&agent, &url, &parameter, authorization.as_deref())));
        loop {
            if self.observer.interrupted() {
                return Err(Failure::Interrupted);
            }
            let remedy = "Check the URL, the network and any proxy variables.";
            match receiver.recv_timeout(TICK) {
                Ok(Ok(answer)) => return Ok(answer),
                Ok(Err(ureq::Error::Timeout(_))) => {
                    return Err(Failure::TooLarge("it gave no answer within --timeout".to_owned()));
                }
                Ok(Err(ureq::Error::BodyExceedsLimit(_))) => {
                    return Err(Failure::TooLarge("its answer is too long".to_owned()));
                }
                Ok(Err(ureq::Error::Io(cause))) if cause.kind() == std::io::ErrorKind::UnexpectedEof => {
                    return Err(Failure::TooLarge("its answer broke off".to_owned()));
                }
                Ok(Err(cause)) if is_about_a_certificate(&cause) => {
                    let remedy =
                        "If you trust its issuer, set SSL_CERT_FILE to a PEM file with the issuer's certificate.";
                    return Err(Failure::Fatal(self.error(&format!("its certificate is refused: {cause}"), remedy)));
                }
                Ok(Err(cause)) => {
                    return Err(Failure::Fatal(self.error(&format!("it cannot be reached: {cause}"), remedy)));
                }
                Err(std::sync::mpsc::RecvTimeoutError::Timeout) => {}
                Err(_) => return Err(Failure::Fatal(self.error("it cannot be reached", remedy))),
            }
        }
    }

    fn pause(&self, length: Duration) -> Result<(), Failure> {
        let detail = format!("the endpoint is busy; waiting {} s", length.as_secs());
        self.observer.progress(&Progress { stage: "Sampling", fraction: None, detail: &detail });
        let started = Instant::now();
        while started.elapsed() < length {
            if self.observer.interrupted() {
                return Err(Failure::Interrupted);
            }
            std::thread::sleep(TICK);
        }
        Ok(())
    }
}

/// The issuers in a PEM file, or without one those that browsers trust.
fn trusted_roots(file: Option<&Path>) -> Result<RootCerts, Error> {
    let Some(file) = file else { return Ok(RootCerts::WebPki) };
    let refusal = |problem: &str| {
        let remedy = "Set SSL_CERT_FILE to a PEM file of certificates, or leave it unset.";
        Error::unusable(&file.display().to_string(), problem, remedy)
    };
    let text = std::fs::read(file).map_err(|cause| refusal(&format!("it cannot be read: {cause}")))?;
    let mut certificates = Vec::new();
    for item in parse_pem(&text) {
        if let PemItem::Certificate(certificate) = item.map_err(|cause| refusal(&cause.to_string()))? {
            certificates.push(certificate);
        }
    }
    if certificates.is_empty() {
        return Err(refusal("it has no certificate"));
    }
    Ok(RootCerts::from(certificates))
}

fn is_about_a_certificate(error: &ureq::Error) -> bool {
    let ureq::Error::Io(cause) = error else { return false };
    matches!(cause.get_ref().and_then(|inner| inner.downcast_ref()), Some(rustls::Error::InvalidCertificate(_)))
}

fn exchange(agent: &Agent, url: &str, parameter: &str, authorization: Option<&str>) -> Result<Answer, ureq::Error> {
    let is_short = url.len() + parameter.len() < LONGEST_URL;
    let target = if is_short {
        format!("{url}{}{parameter}", if url.contains('?') { '&' } else { '?' })
    } else {
        url.to_owned()
    };
    let mut request = ureq::http::Request::builder().uri(target).header("Accept", ACCEPT);
    if let Some(value) = authorization {
        request = request.header("Authorization", value);
    }
    let mut response: Response<Body> = if is_short {
        agent.run(request.method("GET").body(())?)?
    } else {
        agent
            .run(request.method("POST").header("Content-Type", "application/x-www-form-urlencoded").body(parameter)?)?
    };
    let body = response.body_mut().with_config().limit(MOST_BYTES).read_to_vec()?;
    let header = |name: &str| response.headers().get(name).and_then(|value| value.to_str().ok()).map(str::to_owned);
    Ok(Answer {
        status: response.status(),
        location: header("Location"),
        retry_after: header("Retry-After"),
        // Virtuoso says so when its time ran out.
        is_partial: header("X-SQL-State").is_some_and(|state| state == "S1TAT"),
        reply: Reply { content_type: header("Content-Type").unwrap_or_default(), body },
    })
}

fn encoded(text: &str) -> String {
    let byte = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    text.bytes().map(byte).collect()
}

/// The scheme, host and port.
fn origin(url: &str) -> String {
    url.splitn(4, ['/', '?']).take(3).collect::<Vec<_>>().join("/").to_ascii_lowercase()
}

/// Where a redirect leads, without the query that it repeats.
fn redirected(from: &str, location: &str) -> Option<String> {
    let next = oxiri::Iri::parse_unchecked(from).resolve_unchecked(location).into_inner();
    let (place, parameters) = next.split_once('?').unwrap_or((&next, ""));
    let kept: Vec<&str> = parameters.split('&').filter(|it| !it.is_empty() && !it.starts_with("query=")).collect();
    let next = if kept.is_empty() { place.to_owned() } else { format!("{place}?{}", kept.join("&")) };
    Some(next).filter(|next| next.starts_with("http://") || next.starts_with("https://"))
}

/// `Retry-After` has seconds, or a date.
fn asked_pause(header: &str) -> Option<Duration> {
    let until = || Some(httpdate::parse_http_date(header).ok()?.duration_since(SystemTime::now()).unwrap_or_default());
    header.trim().parse().ok().map(Duration::from_secs).or_else(until)
}
