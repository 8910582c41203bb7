//! Whose submission in a download other work takes the place of.

use std::collections::HashMap;

use super::roster::Roster;
use super::{spellings, squashed};
use crate::intake::Submission;

pub struct Owners<'a> {
    roster: Option<&'a Roster>,
    places: HashMap<Key, Vec<usize>>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Student(String),
    RosterRow(usize),
    Id(String),
    Name(String),
}

impl<'a> Owners<'a> {
    pub fn of(download: &[Submission], roster: Option<&'a Roster>) -> Self {
        let mut places = HashMap::<_, Vec<_>>::new();
        for (place, Submission { student, origin, .. }) in download.iter().enumerate() {
            let origin = origin.as_ref();
            let name = origin.and_then(|origin| origin.name.as_deref()).unwrap_or(student);
            let mut keys = vec![Key::Student(student.clone()), Key::Name(squashed(name))];
            // A group's work bears the id of one member, whose own work does not replace it.
            if roster.is_none_or(|roster| roster.members(student, origin).is_empty()) {
                let person = roster.and_then(|roster| roster.owner(student, origin));
                keys.extend(person.map(|person| Key::RosterRow(person.row)));
                keys.extend(origin.map(|origin| Key::Id(origin.id.clone())));
            }
            keys.into_iter().for_each(|key| places.entry(key).or_default().push(place));
        }
        Self { roster, places }
    }

    /// The place in the download of the one submission that has the same owner.
    pub fn place_of(&self, work: &Submission) -> Option<usize> {
        let (student, origin) = (&work.student, work.origin.as_ref());
        let person = self.roster.and_then(|roster| roster.owner(student, origin));
        let mut keys = vec![Key::Student(student.clone())];
        match (person, origin) {
            (Some(person), _) => keys.push(Key::RosterRow(person.row)),
            (None, Some(origin)) => keys.push(Key::Id(origin.id.clone())),
            (None, None) => {
                keys.push(Key::Id(student.clone()));
                keys.extend(spellings(student).into_iter().map(Key::Name));
            }
        }
        keys.iter().find_map(|key| match self.places.get(key)?[..] {
            [place] => Some(place),
            _ => None,
        })
    }

    /// Puts the work into the download, and returns the name that it has there.
    pub fn add(&self, work: Submission, download: &mut Vec<Submission>) -> String {
        let place = self.place_of(&work).unwrap_or_else(|| {
            let roster = self.roster.filter(|_| work.origin.is_none());
            let listed = roster.and_then(|it| Some(it.student(it.owner(&work.student, None)?)));
            download.push(Submission::empty(listed.unwrap_or_else(|| work.student.clone())));
            download.len() - 1
        });
        let own = &mut download[place];
        own.origin = work.origin.clone().or(own.origin.take());
        own.replace_work(work);
        own.student.clone()
    }
}
