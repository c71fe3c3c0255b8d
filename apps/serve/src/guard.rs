//! Admits only requests that come from the app's own page.
//!
//! Any web page, and any other user of the machine, can send requests to a loopback port. The token
//! keeps both out. It is in the path and not in a cookie, since a browser shares a host's cookies
//! among all its ports. The check of `Host` stops DNS rebinding.

use crate::refused::Refused;
use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use std::io;
use undercount_app::Refusal;

const TOKEN_BYTES: usize = 16;

const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("cache-control", "no-store"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
];

#[derive(Clone)]
pub(crate) struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub(crate) fn new(port: u16) -> io::Result<Self> {
        let mut bytes = [0; TOKEN_BYTES];
        getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
        Ok(Self { port, token: bytes.iter().map(|byte| format!("{byte:02x}")).collect() })
    }

    /// The path under which everything is served.
    pub(crate) fn root(&self) -> String {
        format!("/{}/", self.token)
    }

    pub(crate) fn address(&self) -> String {
        format!("http://127.0.0.1:{}{}", self.port, self.root())
    }

    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
    }

    fn admits(&self, request: &Request) -> bool {
        let values = |name| {
            request.headers().get_all(name).into_iter().map(|value| value.to_str().unwrap_or(""))
        };
        let hosts: Vec<_> = values(header::HOST).collect();
        let [host] = hosts[..] else { return false };
        let token = request.uri().path().split('/').nth(1).unwrap_or("");
        // Every byte is compared, so that the time taken says nothing of the token.
        let differences =
            token.bytes().zip(self.token.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        self.is_own_host(host)
            && values(header::ORIGIN).all(|origin| origin.strip_prefix("http://") == Some(host))
            && token.len() == self.token.len()
            && differences == 0
    }
}

pub(crate) async fn check(State(guard): State<Guard>, request: Request, next: Next) -> Response {
    let mut response = match guard.admits(&request) {
        true => next.run(request).await,
        false => Refused::from(Refusal::new(
            "forbidden",
            "open the whole address that `undercount serve` printed",
        ))
        .into_response(),
    };
    let headers = HEADERS
        .map(|(name, value)| (HeaderName::from_static(name), HeaderValue::from_static(value)));
    response.headers_mut().extend(headers);
    response
}
