//! What the server answers, and to whom. No request ever names a file.
//!
//! | Route | Gives |
//! |---|---|
//! | `GET /` | The page |
//! | `GET /state` | Which take is the latest, its seed, and the messages |
//! | `GET /piece` | That take, as the page reads it |
//! | `GET /download/EXTENSION` | That take as `mid`, `musicxml` or `wav` |
//! | `POST /seed/N` | Asks for another take |

use std::sync::Arc;

use http_body_util::{Either, Full};
use hyper::body::{Bytes, Incoming};
use hyper::header::{self, HeaderMap, HeaderValue};
use hyper::http::uri::Authority;
use hyper::{Method, Request, StatusCode};
use ordinate::{Format, Save, SaveOptions};

use super::download::Download;
use super::studio::{Take, Window};
use crate::{messages, settings};

type Response = hyper::Response<Either<Full<Bytes>, Download>>;

const TEXT: &str = "text/plain; charset=utf-8";
const JSON: &str = "application/json";

const DOWNLOADS: [(Format, &str); 3] = [
    (Format::Midi, "audio/midi"),
    (Format::MusicXml, "application/vnd.recordare.musicxml+xml"),
    (Format::Wav, "audio/wav"),
];

pub(super) struct Site {
    window: Window,
    options: SaveOptions,
    page: Bytes,
}

impl Site {
    pub(super) fn new(window: Window, options: SaveOptions) -> Self {
        Self { window, options, page: ordinate_preview::html::live_page().into() }
    }

    pub(super) async fn answer(&self, request: Request<Incoming>) -> Response {
        let path = request.uri().path();
        if !names_this_machine(&request) {
            return refusal(StatusCode::FORBIDDEN, "ask for this page at 127.0.0.1 or localhost");
        }
        // Any site may link to the page, but none may use its other routes.
        if path != "/" && is_from_another_site(request.headers()) {
            return refusal(StatusCode::FORBIDDEN, "only the preview's own page may ask for this");
        }
        let reads = [Method::GET, Method::HEAD].contains(request.method());
        let route = path.rsplit_once('/').unwrap_or_default();
        match (route, self.window.take()) {
            (("", ""), _) if reads => whole("text/html; charset=utf-8", self.page.clone()),
            (("", "state"), _) if reads => whole(JSON, self.window.state().to_string()),
            (("", "piece"), Some(take)) if reads => whole(JSON, take.piece.clone()),
            (("/download", extension), Some(take)) if reads => self.download(take, extension).await,
            (("", "piece") | ("/download", _), None) if reads => {
                refusal(StatusCode::CONFLICT, "there is no piece yet")
            }
            (("/seed", seed), _) if request.method() == Method::POST => {
                match settings::seed(seed) {
                    Ok(seed) => {
                        self.window.choose(seed);
                        whole(TEXT, "")
                    }
                    Err(reason) => refusal(StatusCode::BAD_REQUEST, reason),
                }
            }
            _ => not_found(),
        }
    }

    async fn download(&self, take: Arc<Take>, extension: &str) -> Response {
        let known = DOWNLOADS.iter().find(|(format, _)| format.extension() == extension);
        let Some(&(format, kind)) = known else { return not_found() };
        let (name, options) = (format!("{}.{format}", take.stem), self.options.clone());
        let disposition = format!("attachment; filename*=UTF-8''{}", percent_encoded(&name));
        let download = Download::start(move |out| {
            let written = take.score.write_to(format, &options, out);
            match &written {
                Ok(warnings) => messages::warn(warnings.iter().map(|it| it.clone().about(&name))),
                Err(error) if error.io_kind().is_none() => messages::say(error),
                Err(_) => {}
            }
            written.map(drop)
        });
        match download.await {
            Ok(body) => {
                let mut response = respond(kind, Either::Right(body));
                let disposition = HeaderValue::try_from(disposition).ok();
                response
                    .headers_mut()
                    .extend(disposition.map(|it| (header::CONTENT_DISPOSITION, it)));
                response
            }
            Err(error) => refusal(StatusCode::UNPROCESSABLE_ENTITY, error.to_string()),
        }
    }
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

fn percent_encoded(name: &str) -> String {
    let encoded = |byte: u8| match byte {
        b'-' | b'.' | b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    name.bytes().map(encoded).collect()
}

fn respond(kind: &'static str, body: Either<Full<Bytes>, Download>) -> Response {
    let mut response = Response::new(body);
    let headers = [
        (header::CONTENT_TYPE, kind),
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    response.headers_mut().extend(headers.map(|(name, it)| (name, HeaderValue::from_static(it))));
    response
}

fn whole(kind: &'static str, body: impl Into<Bytes>) -> Response {
    respond(kind, Either::Left(Full::new(body.into())))
}

fn refusal(status: StatusCode, reason: impl Into<Bytes>) -> Response {
    let mut response = whole(TEXT, reason);
    *response.status_mut() = status;
    response
}

fn not_found() -> Response {
    refusal(StatusCode::NOT_FOUND, "the preview has no such route")
}
