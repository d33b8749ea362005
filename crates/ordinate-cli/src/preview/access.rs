//! Who may ask the server for anything.

use hyper::Request;
use hyper::body::Incoming;
use hyper::header::{self, HeaderMap, HeaderValue};
use hyper::http::uri::Authority;

/// Why `request` is not answered, if it is not.
pub(super) fn objection(request: &Request<Incoming>) -> Option<&'static str> {
    if !names_this_machine(request) {
        return Some("ask for this page at 127.0.0.1 or localhost");
    }
    // Any site may link to the page, but none may use its other routes.
    let is_foreign = request.uri().path() != "/" && is_from_another_site(request.headers());
    is_foreign.then_some("only the preview's own page may ask for this")
}

/// Whether the request is for a name of the loopback. A site that points its own name at this
/// machine cannot say that. Any port passes, so that the port may be forwarded.
fn names_this_machine(request: &Request<Incoming>) -> bool {
    let is_loopback = |authority: &Authority| {
        let names = ["127.0.0.1", "localhost", "[::1]"];
        names.iter().any(|name| authority.host().eq_ignore_ascii_case(name))
            && !authority.as_str().contains('@')
    };
    let hosts: Vec<_> = request.headers().get_all(header::HOST).iter().collect();
    let [host] = hosts[..] else { return false };
    Authority::try_from(host.as_bytes()).is_ok_and(|host| is_loopback(&host))
        && request.uri().authority().is_none_or(is_loopback)
}

fn is_from_another_site(headers: &HeaderMap) -> bool {
    let host = headers.get(header::HOST).map(HeaderValue::as_bytes);
    let is_foreign = |origin: &HeaderValue| origin.as_bytes().strip_prefix(b"http://") != host;
    headers.get(header::ORIGIN).is_some_and(is_foreign)
        || headers.get("sec-fetch-site").is_some_and(|site| site != "same-origin" && site != "none")
}
