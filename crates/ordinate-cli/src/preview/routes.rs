//! What the server answers. No request ever names a file or a program: it gives only numbers.
//!
//! | Route | Gives |
//! |---|---|
//! | `GET /` | The page |
//! | `GET /state` | Which take is the latest, its seed, and the messages |
//! | `GET /piece` | That take, as the page reads it |
//! | `GET /download/EXTENSION` | That take as `mid`, `musicxml`, `pdf` or `wav` |
//! | `GET /sound/FROM/UNTIL/MUTED` | Its sound between two seconds, without the voices in a list |
//! | `GET /pages` | Its engraved pages, as a list of PNG files in Base64 |
//! | `GET /origin/VOICE/NOTE` | The place in the spec that made one of its notes |
//! | `POST /seed/N` | Asks for another take |

use std::sync::Arc;

use http_body_util::{Either, Full};
use hyper::body::{Bytes, Incoming};
use hyper::header::{self, HeaderValue};
use hyper::{Method, Request, StatusCode};
use ordinate::{Engraver, Error, Format, Result, Save, SaveOptions};
use ordinate_preview::wav::{self, Excerpt};

use super::download::Download;
use super::take::Take;
use super::window::Window;
use super::{access, pages};
use crate::{messages, settings};

type Response = hyper::Response<Either<Full<Bytes>, Download>>;

const TEXT: &str = "text/plain; charset=utf-8";
const JSON: &str = "application/json";
const WAV: &str = "audio/wav";

const DOWNLOADS: [(Format, &str); 4] = [
    (Format::Midi, "audio/midi"),
    (Format::MusicXml, "application/vnd.recordare.musicxml+xml"),
    (Format::Pdf, "application/pdf"),
    (Format::Wav, WAV),
];

/// The bytes that are sent at once: of a file, and of sound that a listener waits for.
const FILE_CHUNK: usize = 4 << 20;
const SOUND_CHUNK: usize = 16 << 10;

pub(super) struct Site {
    window: Window,
    options: SaveOptions,
    engraver: Option<Arc<Engraver>>,
    page: Bytes,
}

impl Site {
    pub(super) fn new(window: Window, options: SaveOptions, engraver: Option<Engraver>) -> Self {
        let page = ordinate_preview::html::live_page().into();
        Self { window, options, engraver: engraver.map(Arc::new), page }
    }

    pub(super) async fn answer(&self, request: Request<Incoming>) -> Response {
        if let Some(objection) = access::objection(&request) {
            return refusal(StatusCode::FORBIDDEN, objection);
        }
        let reads = [Method::GET, Method::HEAD].contains(request.method());
        let route: Vec<&str> = request.uri().path().split('/').skip(1).collect();
        match route[..] {
            [""] if reads => whole("text/html; charset=utf-8", self.page.clone()),
            ["state"] if reads => {
                let mut state = self.window.state();
                state["hasEngraver"] = self.engraver.is_some().into();
                state["hasSoundFont"] = self.options.wav().has_soundfont().into();
                whole(JSON, state.to_string())
            }
            ["seed", seed] if request.method() == Method::POST => match settings::seed(seed) {
                Ok(seed) => {
                    self.window.choose(seed);
                    whole(TEXT, "")
                }
                Err(reason) => refusal(StatusCode::BAD_REQUEST, reason),
            },
            ["piece" | "download" | "sound" | "pages" | "origin", ..] if reads => {
                let Some(take) = self.window.take() else {
                    return refusal(StatusCode::CONFLICT, "there is no piece yet");
                };
                let failed = |it: Error| refusal(StatusCode::UNPROCESSABLE_ENTITY, it.to_string());
                self.about(take, &route).await.unwrap_or_else(failed)
            }
            _ => not_found(),
        }
    }

    async fn about(&self, take: Arc<Take>, route: &[&str]) -> Result<Response> {
        match (route, &self.engraver) {
            (["piece"], _) => Ok(whole(JSON, take.piece.clone())),
            (["download", extension], _) => self.download(take, extension).await,
            (["sound", from, until, muted], _) => match excerpt(from, until, muted) {
                Some(excerpt) => self.sound(take, excerpt).await,
                None => Ok(not_found()),
            },
            (["pages"], Some(engraver)) => {
                let engrave = || pages::engrave(engraver, &take, &self.options);
                Ok(whole(JSON, take.pages.get_or_try_init(engrave).await?.clone()))
            }
            (["origin", part, note], _) => {
                let (Ok(part), Ok(note)) = (part.parse(), note.parse()) else {
                    return Ok(not_found());
                };
                let place = tokio::task::spawn_blocking(move || take.origin(part, note)).await;
                Ok(whole(TEXT, place.ok().flatten().map(|it| it.to_string()).unwrap_or_default()))
            }
            _ => Ok(not_found()),
        }
    }

    async fn download(&self, take: Arc<Take>, extension: &str) -> Result<Response> {
        let known = DOWNLOADS.iter().find(|(format, _)| format.extension() == extension);
        let Some(&(format, kind)) = known else { return Ok(not_found()) };
        let (name, options) = (format!("{}.{format}", take.stem), self.options.clone());
        let disposition = format!("attachment; filename*=UTF-8''{}", percent_encoded(&name));
        let download = Download::start(FILE_CHUNK, move |out| {
            let written = take.score.write_to(format, &options, out);
            match &written {
                Ok(warnings) => messages::warn(warnings.iter().map(|it| it.clone().about(&name))),
                Err(error) if error.io_kind().is_none() => messages::say(error),
                Err(_) => {}
            }
            written.map(drop)
        });
        let mut response = respond(kind, Either::Right(download.await?));
        let disposition = HeaderValue::try_from(disposition).ok();
        response.headers_mut().extend(disposition.map(|it| (header::CONTENT_DISPOSITION, it)));
        Ok(response)
    }

    async fn sound(&self, take: Arc<Take>, excerpt: Excerpt) -> Result<Response> {
        let options = self.options.wav().clone();
        let sound = Download::start(SOUND_CHUNK, move |out| {
            wav::write_excerpt(&take.score, &excerpt, &options, out).map(drop)
        });
        Ok(respond(WAV, Either::Right(sound.await?)))
    }
}

fn excerpt(from: &str, until: &str, muted: &str) -> Option<Excerpt> {
    let seconds = |text: &str| text.parse().ok().filter(|it| (0.0..1e9).contains(it));
    let muted = muted.split_terminator(',').map(|part| part.parse().ok());
    let mut muted: Vec<usize> = muted.collect::<Option<_>>()?;
    muted.sort_unstable();
    Some(Excerpt { from: seconds(from)?, until: seconds(until)?, muted })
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
