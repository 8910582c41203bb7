//! What the reader of an answer has to say about its own guesses.

use crate::document::Location;
use crate::results::{Doubt, DoubtKind};

/// More notes than this on one answer tell a reader nothing new.
const MOST_NOTES: usize = 20;

#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// How something was read.
    pub readings: Vec<String>,
    /// Each puts the question on the review list, whatever it scores.
    pub doubts: Vec<Doubt>,
}

impl Notes {
    pub fn note(&mut self, reading: impl Into<String>) {
        let reading = reading.into();
        if self.readings.len() < MOST_NOTES && !self.readings.contains(&reading) {
            self.readings.push(reading);
        }
    }

    /// Something has two readings, or was guessed at.
    pub fn doubt(&mut self, message: impl Into<String>) {
        self.add(Doubt::new(DoubtKind::TwoReadings, None, message));
    }

    /// A search or a reader stopped at a limit.
    pub fn limit(&mut self, message: impl Into<String>) {
        self.add(Doubt::new(DoubtKind::Limit, None, message));
    }

    pub fn doubt_at(&mut self, kind: DoubtKind, location: &Location, message: impl Into<String>) {
        self.add(Doubt::new(kind, Some(location), message));
    }

    pub fn add(&mut self, doubt: Doubt) {
        let is_same = |known: &Doubt| {
            (&known.message, &known.file, known.line) == (&doubt.message, &doubt.file, doubt.line)
        };
        if self.doubts.len() < MOST_NOTES && !self.doubts.iter().any(is_same) {
            self.doubts.push(doubt);
        }
    }

    pub fn absorb(&mut self, other: Self) {
        other.readings.into_iter().for_each(|note| self.note(note));
        other.doubts.into_iter().for_each(|doubt| self.add(doubt));
    }
}
