//! What a person should look at.

use serde::{Deserialize, Serialize};

use crate::document::Location;

/// One reason for review.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Doubt {
    /// The same from run to run while the submission is.
    pub id: String,
    /// The question's id, or null for a doubt about the whole submission.
    pub question: Option<String>,
    pub kind: DoubtKind,
    pub file: Option<String>,
    pub line: Option<usize>,
    pub page: Option<usize>,
    /// A sentence or two, without the file and line.
    pub message: String,
    #[serde(skip)]
    pub location: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DoubtKind {
    /// A file could not be decoded.
    UnreadFile,
    /// Text in an answer has no reading.
    Unreadable,
    /// Text that no question used could account for lost points.
    UnusedText,
    /// A picture could account for lost points.
    Figure,
    /// Points were lost on a table whose columns were rebuilt.
    InferredLayout,
    /// Something has two readings, or was guessed at.
    TwoReadings,
    /// There are several answers to one question, and they differ.
    RivalAnswers,
    /// A search or a reader stopped at a limit.
    Limit,
    /// The answer fits another student's exercise.
    OtherExercise,
    /// Only a person can mark the answer.
    Pending,
    /// The submission was not marked at all.
    NotMarked,
    /// The submission has changed since a ruling was made on it.
    LapsedRuling,
}

impl Doubt {
    /// Its `id` and `question` are set when it joins a result.
    pub fn new(kind: DoubtKind, location: Option<&Location>, message: impl Into<String>) -> Self {
        let place = location.map(Location::place);
        Self {
            id: String::new(),
            question: None,
            kind,
            file: location.map(|location| location.source.file.clone()),
            line: place.and_then(|place| place.line()),
            page: place.and_then(|place| place.page()),
            message: message.into(),
            location: location.cloned(),
        }
    }

    /// The same doubt about one question.
    pub fn about(self, question: &str) -> Self {
        Self { question: Some(question.to_owned()), ..self }
    }

    /// `hw.md:4: message`.
    pub fn placed(&self) -> String {
        match &self.location {
            Some(location) => format!("{location}: {}", self.message),
            None => self.message.clone(),
        }
    }

    /// `first: hw.md:4: message`.
    pub fn reason(&self) -> String {
        match &self.question {
            Some(id) => format!("{id}: {}", self.placed()),
            None => self.placed(),
        }
    }
}

/// The FNV-1a hash, which unlike the standard library's is the same in every release.
pub fn fingerprint(bytes: impl IntoIterator<Item = u8>) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, step)
}
