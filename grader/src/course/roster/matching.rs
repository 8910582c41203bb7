//! Whose a submission is. Nothing is guessed: a name that fits two people fits neither.

use std::collections::HashMap;

use super::{Kind, Person, Roster};
use crate::course::{spellings, squashed};
use crate::intake::{Enrolled, Origin, Platform};

/// The people, by their place in the roster, under each thing that they may be called.
#[derive(Clone, Default)]
pub struct Index {
    ids: HashMap<String, Vec<usize>>,
    aliases: HashMap<String, Vec<usize>>,
    names: HashMap<String, Vec<usize>>,
    groups: HashMap<String, Vec<usize>>,
}

impl Index {
    pub fn of(people: &[Person]) -> Self {
        let mut index = Self::default();
        for (place, person) in people.iter().enumerate() {
            let add = |map: &mut HashMap<String, Vec<usize>>, key: String| {
                let places = map.entry(key).or_default();
                if places.last() != Some(&place) {
                    places.push(place);
                }
            };
            add(&mut index.ids, person.id.clone());
            for alias in person.aliases.iter().chain([&person.id]) {
                add(&mut index.aliases, alias.to_lowercase());
                if let Some((user, _)) = alias.split_once('@') {
                    add(&mut index.aliases, user.to_lowercase());
                }
            }
            person.spellings().into_iter().for_each(|name| add(&mut index.names, name));
            person.group.iter().for_each(|group| add(&mut index.groups, squashed(group)));
        }
        index.groups.remove("");
        index
    }
}

impl Person {
    /// Whether a download may spell this person's name so.
    pub fn is_called(&self, name: &str) -> bool {
        self.spellings().contains(&squashed(name))
    }

    fn spellings(&self) -> Vec<String> {
        // In a list of names alone, the name is the id.
        let name = self.name.as_ref().or(Some(&self.id).filter(|id| id.contains(' ')));
        name.map(|name| spellings(name)).unwrap_or_default()
    }
}

impl Roster {
    pub fn enrolled(&self) -> Enrolled {
        let Index { ids, names, groups, .. } = &self.index;
        Enrolled {
            ids: ids.keys().cloned().collect(),
            names: names.keys().chain(groups.keys()).cloned().collect(),
        }
    }

    /// The person whose work is in the folder `student`, or came from this origin.
    pub fn owner(&self, student: &str, origin: Option<&Origin>) -> Option<&Person> {
        let by_name = |name: &str| self.only(&self.index.names, &squashed(name));
        let by_id = |id: &str| {
            self.only(&self.index.ids, id).or(self.only(&self.index.aliases, &id.to_lowercase()))
        };
        let Some(origin) = origin else {
            // A folder may have the name that the person's reports have.
            let numbered =
                student.rsplit_once('_').and_then(|(_, id)| self.only(&self.index.ids, id));
            let as_in_reports = numbered.filter(|person| self.student(person) == student);
            return by_id(student).or_else(|| by_name(student)).or(as_in_reports);
        };
        if let Some(person) = origin.number.as_deref().and_then(by_id) {
            return Some(person);
        }
        let name = origin.name.as_deref().unwrap_or_default();
        let numbered = self.only(&self.index.ids, &origin.id);
        let numbered_alike = numbered.filter(|one| one.name.is_none() || one.is_called(name));
        let other = || by_id(student).or(by_name(name));
        match (origin.platform, self.kind) {
            (Platform::Canvas, Kind::Canvas { .. }) => numbered,
            // A group's id looks like a participant's, so the name must agree. Blind marking puts
            // the word of the worksheet's identifiers in its place.
            (Platform::Moodle, Kind::Moodle(_)) => {
                let fits = |person: &&Person| {
                    let identifier = squashed(self.table.rows[person.row].cell(0));
                    let group = person.group.as_deref().unwrap_or_default();
                    let own = name.strip_prefix(group).filter(|_| !group.is_empty());
                    person.is_called(name)
                        || own.is_some_and(|own| person.is_called(own))
                        || identifier == squashed(name) + &origin.id
                        // Some sites add the user name.
                        || person.group.is_none()
                            && person.spellings().iter().any(|it| squashed(name).contains(it))
                };
                numbered.filter(fits).or_else(other)
            }
            (Platform::Blackboard, _) => by_id(&origin.id).or_else(other),
            (Platform::Canvas, _) => numbered_alike.or_else(other),
            // Some sites put the student number before the name.
            (Platform::Brightspace | Platform::Moodle, _) => other().or_else(|| {
                let (number, rest) = name.split_once([' ', '-'])?;
                by_id(number).filter(|one| one.name.is_none() || one.is_called(rest))
            }),
        }
    }

    /// The members of the group that a submission is named after. A student's own work is never
    /// taken for their group's, since the column may well mean a lab group.
    pub fn members(&self, student: &str, origin: Option<&Origin>) -> Vec<&Person> {
        let name = origin.and_then(|origin| origin.name.as_deref()).unwrap_or(student);
        // Students and groups may both be numbered from 1.
        let is_person = origin.is_none() && self.owner(student, None).is_some();
        let places = self.index.groups.get(&squashed(name)).filter(|_| !is_person);
        places.into_iter().flatten().map(|&place| &self.people[place]).collect()
    }

    fn only(&self, map: &HashMap<String, Vec<usize>>, key: &str) -> Option<&Person> {
        match map.get(key)?[..] {
            [place] => Some(&self.people[place]),
            _ => None,
        }
    }
}
