//! What a regrade changed.

use std::collections::HashMap;

use super::{Class, Row};
use grader_core::results::Points;

#[derive(Debug, PartialEq)]
pub enum Change<'a> {
    /// The scores before and after.
    Score(&'a str, Option<Points>, Option<Points>),
    Joined(&'a str),
    Left(&'a str),
}

pub fn between<'a>(before: &'a Class, after: &'a Class) -> Vec<Change<'a>> {
    let entry = |row: &'a Row| (row.student.as_str(), row.score);
    let mut earlier: HashMap<_, _> = before.students.iter().map(entry).collect();
    let mut changes = Vec::new();
    for (student, score) in after.students.iter().map(entry) {
        match earlier.remove(student) {
            Some(old) if old == score => {}
            Some(old) => changes.push(Change::Score(student, old, score)),
            None => changes.push(Change::Joined(student)),
        }
    }
    let gone = before.students.iter().filter(|row| earlier.contains_key(row.student.as_str()));
    changes.extend(gone.map(|row| Change::Left(&row.student)));
    changes
}
