//! What the reader of an answer has to say about its own guesses.

#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// How something was read.
    pub readings: Vec<String>,
    /// What has two readings, or met a limit. Each puts the student on the review list.
    pub doubts: Vec<String>,
}

impl Notes {
    pub fn note(&mut self, reading: impl Into<String>) {
        push_once(&mut self.readings, reading.into());
    }

    pub fn doubt(&mut self, doubt: impl Into<String>) {
        push_once(&mut self.doubts, doubt.into());
    }

    pub fn absorb(&mut self, other: Self) {
        other.readings.into_iter().for_each(|note| self.note(note));
        other.doubts.into_iter().for_each(|note| self.doubt(note));
    }
}

/// More notes than this on one answer tell a reader nothing new.
const MOST_NOTES: usize = 20;

fn push_once(notes: &mut Vec<String>, note: String) {
    if notes.len() < MOST_NOTES && !notes.contains(&note) {
        notes.push(note);
    }
}
