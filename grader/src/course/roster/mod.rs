//! Who is in the course: a plain list, or the gradebook export of any platform.

mod columns;
mod export;
mod matching;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub use columns::{Kind, decimal};
pub use export::Edit;

use super::{Error, squashed};
use crate::intake::LocalTime;
use columns::Columns;
use export::{Export, Row};
use matching::Index;

#[derive(Clone)]
pub struct Roster {
    pub path: PathBuf,
    /// In the order of the file.
    pub people: Vec<Person>,
    pub kind: Kind,
    pub table: Export,
    index: Index,
}

#[derive(Clone)]
pub struct Person {
    /// Unique in the roster: Canvas's user id, Moodle's participant id, or else the user name or
    /// what comes nearest. It may hold any character, so it is not safe as a file name.
    pub id: String,
    pub name: Option<String>,
    /// Other ids: login, student number, email address.
    pub aliases: Vec<String>,
    pub group: Option<String>,
    /// Only Moodle's worksheet gives these two.
    pub submitted: Option<LocalTime>,
    pub due: Option<LocalTime>,
    /// The index of the person's row in the table.
    pub row: usize,
}

impl Roster {
    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::parse(&super::read(path)?, path)
    }

    /// What a person is called, surest first. Moodle's participant ids differ between assignments,
    /// so one serves only where there is nothing else.
    pub fn names(&self, person: &Person) -> Vec<String> {
        let is_lasting = !matches!(self.kind, Kind::Moodle(_)) || person.aliases.is_empty();
        let id = Some(&person.id).filter(|_| is_lasting);
        id.into_iter().chain(&person.aliases).chain(&person.name).cloned().collect()
    }

    /// What the person's own download would call them.
    pub fn student(&self, person: &Person) -> String {
        match (self.kind, &person.name) {
            (Kind::Canvas { .. }, Some(name)) => format!("{}_{}", squashed(name), person.id),
            (Kind::Moodle(_), Some(name)) => format!("{name}_{}", person.id),
            _ => person.id.clone(),
        }
    }

    pub fn parse(bytes: &[u8], path: &Path) -> Result<Self, Error> {
        let mut table = Export::parse(bytes, path)?;
        table.rows.drain(..columns::title_rows(&table.rows));
        let nobody = || Error::at(path, 0, "it lists nobody; write one student on each line");
        if table.rows.is_empty() {
            return Err(nobody());
        }
        let columns = Columns::of(&table.rows);
        let (mut people, mut lines) = (Vec::new(), HashMap::new());
        for (index, row) in table.rows.iter().enumerate().skip(columns.header_rows) {
            let Some(person) = person(row, index, &columns) else { continue };
            match lines.insert(person.id.clone(), row.line()) {
                None => people.push(person),
                // Canvas's list of groups repeats those who are in two sections.
                Some(_) if matches!(columns.kind, Kind::Canvas { .. }) => {}
                Some(first) => {
                    let id = person.id;
                    let cause =
                        format!("`{id}` is on line {first} too; each student needs an own id");
                    return Err(Error::at(path, row.line(), cause));
                }
            }
        }
        if people.is_empty() {
            return Err(nobody());
        }
        let index = Index::of(&people);
        Ok(Self { path: path.to_owned(), people, kind: columns.kind, table, index })
    }
}

/// `None` for a row about nobody, such as Canvas's `Points Possible`.
fn person(row: &Row, index: usize, columns: &Columns) -> Option<Person> {
    let filled = |column: usize| Some(row.cell(column)).filter(|cell| !cell.is_empty());
    let parts: Vec<&str> = columns.name.iter().filter_map(|&column| filled(column)).collect();
    let name = (!parts.is_empty()).then(|| parts.join(" "));
    let ids = columns.ids.iter().filter_map(|&column| filled(column));
    // Brightspace writes `#` before each id.
    let mut aliases: Vec<String> = ids.map(|id| id.trim_start_matches('#').to_owned()).collect();
    aliases.retain(|alias| !alias.is_empty());
    let time = |column: Option<usize>| LocalTime::written(row.cell(column?));
    let (mut submitted, mut due) = (None, None);
    let id = match columns.kind {
        // Canvas adds this one to every course, for the instructor's "student view".
        Kind::Canvas { .. }
            if matches!(name.as_deref(), Some("Student, Test" | "Test Student")) =>
        {
            return None;
        }
        Kind::Canvas { .. } => filled(columns.ids[0])?.to_owned(),
        Kind::Moodle(worksheet) => {
            (submitted, due) = (time(worksheet.submitted), time(worksheet.due));
            columns::participant(row.cell(0))?.1.to_owned()
        }
        Kind::List => aliases.first().or(name.as_ref())?.clone(),
    };
    aliases.retain(|alias| *alias != id);
    let group = columns.group.and_then(filled).map(|group| group.replace("&amp;", "&"));
    Some(Person { id, name, aliases, group, submitted, due, row: index })
}

#[cfg(test)]
mod tests;
