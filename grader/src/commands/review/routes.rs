//! What the page may ask. These requests are between the binary and its own page, and may change
//! with any release.
//!
//! Every address starts with a random token, since other users of this computer can reach the port
//! too. Students' files have a token of their own, because a PDF can tell where it is served.

use std::collections::BTreeSet;
use std::net::TcpListener;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Result, anyhow};
use serde::de::DeserializeOwned;
use serde_json::json;

use super::desk::Desk;
use super::item::Place;
use super::overview::Overview;
use super::rulings::{ClassRuling, Ruling};
use crate::intake::Viewable;
use crate::server::http::{self, Request, Response, Status};
use grader_core::render::html;
use grader_core::results::fingerprint;
use grader_core::worksheet::page as worksheet;

macro_rules! assets {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../templates/desk/", $name)))),*] };
}

const PAGE: &str = include_str!("../../../templates/desk/desk.html");
/// Served under their paths in the project, so that imports are the same on disk and in the page.
const ASSETS: [(&str, &str); 10] = assets![
    "api.js",
    "dialogs.js",
    "keyboard.js",
    "main.js",
    "marks.js",
    "names.js",
    "queue.js",
    "style.css",
    "transcription.js",
    "viewer.js"
];

const PAGE_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
                           img-src 'self' data:; frame-src 'self'; connect-src 'self'; base-uri 'none'; \
                           form-action 'none'; frame-ancestors 'none'";
/// Opened by itself, a file has no origin, runs nothing and loads nothing.
const FILE_POLICY: &str =
    "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";
/// Browsers show a PDF in a viewer with an origin of its own, which not all will start in a sandbox.
const PDF_POLICY: &str = "script-src 'none'; frame-ancestors 'self'";

pub struct Routes {
    desk: Mutex<Desk>,
    token: String,
    file_token: String,
}

impl Routes {
    pub fn new(desk: Desk) -> Result<Self> {
        Ok(Self { desk: Mutex::new(desk), token: token()?, file_token: token()? })
    }

    /// The path of the page.
    pub fn home(&self) -> String {
        format!("/{}/", self.token)
    }

    pub fn serve(&self, listener: &TcpListener) -> ! {
        http::serve(listener, |request| {
            let answer = self.answer(request);
            answer.unwrap_or_else(|error| Response::plain(Status::Conflict, format!("{error:#}")))
        })
    }

    fn answer(&self, request: &Request) -> Result<Response> {
        let (token, path) =
            request.path.trim_start_matches('/').split_once('/').unwrap_or_default();
        let found = match request.method.as_str() {
            "GET" if token == self.file_token => self.file(path),
            _ if token != self.token => {
                let advice = "Open the whole address that `parsegrade review` printed this time.";
                return Ok(Response::plain(Status::Forbidden, advice));
            }
            "GET" => asset(path),
            "POST" => self.call(path, &request.body)?,
            _ => None,
        };
        Ok(found
            .unwrap_or_else(|| Response::plain(Status::NotFound, "The desk has no such thing.")))
    }

    fn desk(&self) -> MutexGuard<'_, Desk> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn call(&self, name: &str, body: &[u8]) -> Result<Option<Response>> {
        let desk = &mut *self.desk();
        desk.follow_file()?;
        let files = |student: &str| format!("/{}/{}/", self.file_token, pseudonym(student));
        let edits = match name {
            "overview" => return json(&Overview::of(desk)),
            "item" => return json(&parsed::<Place>(body)?.item(desk, files)?),
            "key" => return json(&parsed::<Place>(body)?.key(desk)?),
            "finish" => return json(&desk.finish()?),
            "undo" => {
                desk.undo(parsed(body)?)?;
                return json(&Overview::of(desk));
            }
            "preview" => {
                let edits = parsed::<ClassRuling>(body)?.edits(desk)?;
                return json(&desk.preview(&edits)?);
            }
            "change" => parsed::<ClassRuling>(body)?.edits(desk)?,
            "rule" => parsed::<Ruling>(body)?.edits(desk)?,
            _ => return Ok(None),
        };
        let entries = BTreeSet::from_iter(edits.iter().map(|edit| &edit.table)).len();
        let step = desk.commit(edits)?;
        json(&json!({ "step": step, "entries": entries, "overview": Overview::of(desk) }))
    }

    /// A file is asked for by its number in a submission, so no path ever leads to the disk.
    fn file(&self, path: &str) -> Option<Response> {
        let (student, index) = path.split_once('/')?;
        let submission = {
            let desk = self.desk();
            desk.assignment.submissions.iter().find(|it| pseudonym(&it.student) == student)?.clone()
        };
        let file = submission.originals().into_iter().nth(index.parse().ok()?)?;
        let (media_type, policy) = match file.viewable() {
            Some(Viewable::Pdf) => ("application/pdf", PDF_POLICY),
            Some(Viewable::Picture(media_type)) => (media_type, FILE_POLICY),
            None => ("application/octet-stream", FILE_POLICY),
        };
        Some(Response { policy, ..Response::ok(media_type, file.bytes?) })
    }
}

fn asset(path: &str) -> Option<Response> {
    let among = |all: &[(&str, &'static str)], folder| {
        let name = path.strip_prefix(folder)?;
        all.iter().find(|(own, _)| *own == name).map(|(_, text)| *text)
    };
    let (media_type, text) = match path {
        "" => ("text/html", PAGE),
        "core/templates/page.css" => ("text/css", html::STYLE),
        "core/templates/worksheet/style.css" => ("text/css", worksheet::STYLE),
        _ => (
            if path.ends_with(".css") { "text/css" } else { "text/javascript" },
            among(&ASSETS, "templates/desk/")
                .or_else(|| among(&worksheet::MODULES, "core/templates/worksheet/"))?,
        ),
    };
    Some(Response { policy: PAGE_POLICY, ..Response::ok(media_type, text) })
}

/// 128 bits from the system.
fn token() -> Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| anyhow!("cannot make a token: {error}"))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

fn pseudonym(student: &str) -> String {
    format!("{:016x}", fingerprint(student.bytes()))
}

fn parsed<T: DeserializeOwned>(body: &[u8]) -> Result<T> {
    Ok(serde_json::from_slice(body)?)
}

fn json(value: &impl serde::Serialize) -> Result<Option<Response>> {
    Ok(Some(Response::ok("application/json", serde_json::to_vec(value)?)))
}
