//! The `Authorization` header of each request.

use super::super::Credentials;
use super::exchange::Reply;
use base64::prelude::{BASE64_STANDARD, Engine};
use http_auth::{DigestClient, PasswordParams};

pub(super) struct Login {
    credentials: Option<Credentials>,
    scheme: Scheme,
}

/// How a password is sent.
enum Scheme {
    Basic,
    /// Not at all. Virtuoso names its scheme only to a request that tries none.
    Withheld,
    Digest(Box<DigestClient>),
}

impl Login {
    pub fn new(credentials: Option<Credentials>) -> Self {
        Self { credentials, scheme: Scheme::Basic }
    }

    pub fn is_given(&self) -> bool {
        self.credentials.is_some()
    }

    /// What a server's message must not repeat.
    pub fn secrets(&self) -> Vec<String> {
        match &self.credentials {
            Some(Credentials::Basic { user, password }) => vec![basic(user, password), password.clone()],
            Some(Credentials::Bearer(token)) => vec![token.trim().to_owned()],
            None => Vec::new(),
        }
    }

    /// `target` is the path and the parameters of the request.
    pub fn header(&mut self, method: &str, target: &str) -> Option<String> {
        match (self.credentials.as_ref()?, &mut self.scheme) {
            (Credentials::Bearer(token), _) => Some(format!("Bearer {}", token.trim())),
            (Credentials::Basic { user, password }, Scheme::Basic) => Some(format!("Basic {}", basic(user, password))),
            (Credentials::Basic { .. }, Scheme::Withheld) => None,
            (Credentials::Basic { user, password }, Scheme::Digest(digest)) => {
                digest.respond(&PasswordParams { username: user, password, uri: target, method, body: None }).ok()
            }
        }
    }

    /// After a reply with status 401. Says whether there is another way to try.
    pub fn try_another_way(&mut self, reply: &Reply) -> bool {
        if !matches!(self.credentials, Some(Credentials::Basic { .. })) {
            return false;
        }
        let headers = reply.headers("WWW-Authenticate");
        let mut challenges = headers.flat_map(|header| http_auth::parse_challenges(header).unwrap_or_default());
        self.scheme = match challenges.find_map(|challenge| DigestClient::try_from(&challenge).ok()) {
            Some(digest) => Scheme::Digest(Box::new(digest)),
            None if reply.header("WWW-Authenticate").is_none() && !matches!(self.scheme, Scheme::Withheld) => {
                Scheme::Withheld
            }
            None => return false,
        };
        true
    }
}

fn basic(user: &str, password: &str) -> String {
    BASE64_STANDARD.encode(format!("{user}:{password}"))
}
