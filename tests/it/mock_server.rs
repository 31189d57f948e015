//! A server on loopback that answers SPARQL requests as a test tells it to.

use crate::support::gzip;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

#[derive(Clone)]
pub struct Request {
    pub head: String,
    pub query: String,
}

pub struct Mock {
    pub url: String,
    pub requests: Arc<Mutex<Vec<Request>>>,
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
    /// If it gives nothing, the connection is closed.
    pub fn new(respond: impl Fn(usize, &Request) -> String + Send + 'static) -> Self {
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
                let Some((head, body)) = response.split_once("\r\n\r\n") else { continue };
                let body = if head.contains("Encoding: gzip") { gzip(body.as_bytes()) } else { body.into() };
                let _ = reader.get_mut().write_all(&[format!("HTTP/1.1 {head}\r\n\r\n").into_bytes(), body].concat());
            }
        });
        mock
    }

    pub fn heads(&self) -> Vec<String> {
        self.requests.lock().unwrap().iter().map(|request| request.head.to_lowercase()).collect()
    }

    pub fn queries(&self) -> Vec<String> {
        self.requests.lock().unwrap().iter().map(|request| request.query.clone()).collect()
    }
}
