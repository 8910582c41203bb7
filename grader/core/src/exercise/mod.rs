//! The exercise file: read, checked and solved, once for the whole class.

mod copy;
pub mod directions;
mod givens;
mod grammars;
mod own;
mod question;
pub mod sheet;
pub mod statement;

use std::fmt;
use std::path::{Path, PathBuf};

pub use copy::for_students;
pub use own::{GrammarFrom, identity};
pub use question::{Question, penalties};

use crate::kinds::{Keys, Refusal};
use crate::results::Feedback;
use grammars::{GRAMMAR_KEYS, Grammars};

/// The version of the exercise format.
pub const FORMAT: usize = 1;

const KEYS: [&str; 4] = ["format", "title", "feedback", "question"];

/// Gives the text of a `grammar_file`, or why it cannot be had.
pub type Fetch<'a> = &'a dyn Fn(&Path) -> Result<String, String>;

pub struct Exercise {
    pub title: String,
    /// The level that the exercise makes the default, if it names one.
    pub feedback: Option<Feedback>,
    pub questions: Vec<Question>,
    /// Each `grammar_file`, as it is written.
    pub grammar_files: Vec<String>,
    /// What may be a mistake in the exercise, but does not stop it from being set.
    pub warnings: Vec<Error>,
}

/// A fault in an exercise or another of the instructor's files, with its file and line.
#[derive(Debug)]
pub struct Error {
    file: PathBuf,
    /// 0 where none applies.
    line: usize,
    cause: String,
}

impl Exercise {
    /// `path` names the exercise in errors, and `grammar_file` is found beside it.
    pub fn parse(text: &str, path: &Path, fetch: Fetch) -> Result<Self, Error> {
        Self::solve(text, path, fetch).map_err(|refusal| Error::of(refusal, path))
    }

    /// The keys that may stand at the top of the file.
    pub fn known_keys() -> Vec<&'static str> {
        [&KEYS[..], &GRAMMAR_KEYS, &question::INHERITED_KEYS].concat()
    }

    fn solve(text: &str, path: &Path, fetch: Fetch) -> Result<Self, Refusal> {
        let keys = Keys::parse(text)
            .or_else(|refusal| Keys::parse(&with_plain_marks(text)).map_err(|_| refusal))?;
        if keys.whole("format", 1..=u16::MAX.into())?.is_some_and(|format| format > FORMAT) {
            return Err(keys.refuse("format", "this exercise needs a later release of parsegrade"));
        }
        keys.allow_only(&Self::known_keys())?;
        let levels =
            [("score", Feedback::Score), ("hints", Feedback::Hints), ("full", Feedback::Full)];
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut exercise = Self {
            title: keys.text("title")?.unwrap_or(&stem).to_owned(),
            feedback: keys.choice("feedback", &levels)?,
            questions: Vec::new(),
            grammar_files: keys.text("grammar_file")?.map(str::to_owned).into_iter().collect(),
            warnings: Vec::new(),
        };
        let mut grammars = Grammars::new(&keys, path.parent().unwrap_or(Path::new("")), fetch);
        let mut warnings = Vec::new();
        for own in keys.tables("question")?.unwrap_or_default() {
            let question =
                Question::solve(own, &keys, &exercise.questions, &mut grammars, &mut warnings)?;
            exercise.questions.push(question);
            exercise.grammar_files.extend(own.text("grammar_file")?.map(str::to_owned));
        }
        if exercise.questions.is_empty() {
            let cause =
                "the exercise has no question; add a [[question]] with an `id` and a `kind`";
            return Err(keys.refuse("question", cause));
        }
        warnings.splice(0..0, grammars.warnings);
        exercise.warnings = warnings.into_iter().map(|warning| Error::of(warning, path)).collect();
        Ok(exercise)
    }

    pub fn max_score(&self) -> crate::results::Points {
        self.questions.iter().map(|question| question.points).sum()
    }
}

/// The text of an exercise as plain TOML, to write others like it.
pub fn table(text: &str, path: &Path) -> Result<toml::Table, Error> {
    let table = text.parse().or_else(|_| with_plain_marks(text).parse::<toml::Table>());
    table.map_err(|error| Error::at(path, 0, error.message()))
}

/// A [`Fetch`] for where there are no files.
pub fn no_files(_: &Path) -> Result<String, String> {
    Err("no file can be read here".to_owned())
}

/// Undoes what a word processor does to quotes and blanks.
fn with_plain_marks(text: &str) -> String {
    let plain = |character: char| match character {
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '＝' => '=',
        '，' => ',',
        _ if character.is_whitespace() && !character.is_ascii() => ' ',
        _ => character,
    };
    text.chars().filter(|next| !['\u{200b}', '\u{feff}'].contains(next)).map(plain).collect()
}

impl Error {
    pub fn at(file: &Path, line: usize, cause: impl Into<String>) -> Self {
        Self { file: file.to_owned(), line, cause: cause.into() }
    }

    fn of(refusal: Refusal, path: &Path) -> Self {
        let file = refusal.file.map_or_else(|| path.into(), PathBuf::from);
        Self { file, line: refusal.line, cause: refusal.cause }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            0 => write!(formatter, "{}: {}", self.file.display(), self.cause),
            line => write!(formatter, "{}:{line}: {}", self.file.display(), self.cause),
        }
    }
}

impl std::error::Error for Error {}
