//! What the page may ask: for itself, for the answers, to save one, and to mark them. These
//! requests are between the binary and its own page, and may change with any release.

use std::net::TcpListener;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::file::TomlFile;
use super::http::{self, Request, Response, Status};
use grader_core::exercise::Exercise;
use grader_core::results::Feedback;
use grader_core::worksheet::answers::Answers;
use grader_core::worksheet::draft::Draft;
use grader_core::worksheet::editor::Editor;
use grader_core::worksheet::page::{self, Served};
use grader_core::worksheet::review::Reviewer;

pub struct Server<'a> {
    exercise: &'a Exercise,
    editors: Vec<Editor>,
    reviewer: Reviewer<'a>,
    file: TomlFile,
    /// Held from reading the file to replacing it.
    saving: Mutex<()>,
    served: Served,
    page: String,
}

/// The file as the page sees it.
#[derive(Serialize)]
struct Saved<'a> {
    identity: &'a str,
    sections: Vec<Section>,
}

#[derive(Serialize)]
struct Section {
    source: String,
    draft: Option<Draft>,
    strewn: bool,
}

#[derive(Deserialize)]
struct Save {
    identity: String,
    question: usize,
    /// The source that the page last saw. If the file has another, nothing is saved.
    base: String,
    text: String,
    keep: Option<Keep>,
}

/// Which of two rival versions is the answer. The other stays as a comment.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Keep {
    Page,
    File,
}

impl<'a> Server<'a> {
    /// Fails if the file is there and is not one that the worksheet can change.
    pub fn new(exercise: &'a Exercise, file: TomlFile, level: Feedback) -> Result<Self> {
        let editors = page::editors(exercise);
        let ids = exercise.questions.iter().map(|question| question.id.as_str());
        let path = std::path::absolute(file.path())?;
        let served = Served {
            file: file.name().to_owned(),
            identity: format!("{}\n{}", path.display(), ids.collect::<Vec<_>>().join("\n")),
        };
        let page = page::render(exercise, &editors, Some(&served))?;
        let (reviewer, saving) = (Reviewer::new(exercise, level), Mutex::default());
        let server = Self { exercise, editors, reviewer, file, saving, served, page };
        server.document()?;
        Ok(server)
    }

    pub fn run(&self, listener: &TcpListener) -> ! {
        http::serve(listener, |request| {
            let answer = self.answer(request);
            answer.unwrap_or_else(|error| Response::plain(Status::Failed, format!("{error:#}")))
        })
    }

    fn answer(&self, request: &Request) -> Result<Response> {
        match (request.method.as_str(), request.path.as_str()) {
            ("GET", "/") => Ok(Response::ok("text/html", self.page.clone())),
            ("GET", "/answers") => json(Status::Ok, &self.answers(&self.document()?)),
            ("POST", "/answers") => match serde_json::from_slice(&request.body) {
                Ok(save) => self.save(&save),
                Err(error) => Ok(Response::plain(Status::BadRequest, error.to_string())),
            },
            ("POST", "/check") => {
                json(Status::Ok, &self.reviewer.review(&self.document()?, &self.editors)?)
            }
            _ => Ok(Response::plain(Status::NotFound, "There is nothing here but the worksheet.")),
        }
    }

    fn save(&self, save: &Save) -> Result<Response> {
        let Save { question, base, text, .. } = save;
        if save.identity != self.served.identity || *question >= self.editors.len() {
            let message = "the server at this address now has another worksheet";
            return Ok(Response::plain(Status::BadRequest, message));
        }
        let _saving = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let old = self.document()?;
        let source = old.source(*question);
        let is_shown = || old.draft(*question, &self.editors[*question]).is_some();
        let new = match save.keep {
            Some(Keep::File) => old.with_aside(text),
            Some(Keep::Page) if source == *base && !old.is_strewn(*question) => {
                old.with(*question, text, Some(&*source).filter(|source| !source.is_empty()))
            }
            None if source == *base && is_shown() => old.with(*question, text, None),
            _ => return json(Status::Conflict, &self.answers(&old)),
        };
        let saved = new.and_then(|new| self.file.write(new.text()).map(|()| new));
        let new = saved.with_context(|| format!("cannot save {}", self.file.path().display()))?;
        json(Status::Ok, &self.answers(&new))
    }

    /// The file is read for every request, since anything may have changed it.
    fn document(&self) -> Result<Answers<'_>> {
        let read = || Answers::new(self.exercise, self.file.name(), self.file.read()?);
        read().with_context(|| format!("cannot open {}", self.file.path().display()))
    }

    fn answers(&self, document: &Answers) -> Saved<'_> {
        let section = |(question, editor)| Section {
            source: document.source(question),
            draft: document.draft(question, editor),
            strewn: document.is_strewn(question),
        };
        let sections = self.editors.iter().enumerate().map(section).collect();
        Saved { identity: &self.served.identity, sections }
    }
}

fn json(status: Status, value: &impl Serialize) -> Result<Response> {
    Ok(Response { status, ..Response::ok("application/json", serde_json::to_vec(value)?) })
}
