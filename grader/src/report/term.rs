//! The whole term: a gradebook with a column for each assignment, and a page that leads to each.

use std::collections::{BTreeSet, HashMap};

use askama::Template;

use super::class::{Class, Row, insight};
use super::class_page::{SCRIPT, STYLE};
use super::gradebook::inert;
use super::names::in_url;
use crate::course::spellings;
use grader_core::render::html::Frame;
use grader_core::results::Points;

pub const GRADEBOOK: &str = "term.csv";
pub const PAGE: &str = "index.html";

/// One assignment, with the name of its folder of reports.
pub struct Graded {
    pub name: String,
    pub class: Class,
}

#[derive(Template)]
#[template(path = "term.html")]
pub struct Term<'a> {
    assignments: &'a [Graded],
    students: Vec<Student<'a>>,
}

/// One person, with their row in each assignment that has one.
struct Student<'a> {
    rows: Vec<Option<&'a Row>>,
}

impl<'a> Term<'a> {
    /// A person's rows are joined by an id or a name that is theirs alone in both classes, since a
    /// platform may call them otherwise in each download.
    pub fn of(assignments: &'a [Graded]) -> Self {
        let mut students: Vec<Student> = Vec::new();
        let mut known = HashMap::<String, usize>::new();
        for (index, Graded { class, .. }) in assignments.iter().enumerate() {
            for (row, keys) in class.students.iter().zip(unique_keys(class)) {
                let mut candidates = keys.iter().filter_map(|key| known.get(key).copied());
                let place = candidates.find(|&at| students[at].may_be(row, index));
                let place = place.unwrap_or_else(|| {
                    students.push(Student { rows: vec![None; assignments.len()] });
                    students.len() - 1
                });
                students[place].rows[index] = Some(row);
                keys.into_iter().for_each(|key| _ = known.entry(key).or_insert(place));
            }
        }
        students.sort_by_key(Student::id);
        Self { assignments, students }
    }

    pub fn gradebook(&self) -> anyhow::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let names = self.assignments.iter().map(|one| one.name.as_str());
        let headings = ["student", "name"].into_iter().chain(names).chain([
            "score",
            "max_score",
            "needs_review",
        ]);
        writer.write_record(headings.map(|heading| inert(heading).into_owned()))?;
        for student in &self.students {
            writer.write_field(&*inert(student.id()))?;
            writer.write_field(&*inert(student.name()))?;
            for row in &student.rows {
                let score = row.and_then(|row| row.score);
                writer.write_field(score.map(|score| score.to_string()).unwrap_or_default())?;
            }
            let unsettled = student.rows.iter().flatten().any(|row| row.needs_review());
            writer.write_record([
                student.total().to_string(),
                self.most(student).to_string(),
                unsettled.to_string(),
            ])?;
        }
        Ok(writer.into_inner()?)
    }

    pub fn page(&self) -> askama::Result<String> {
        let policy = ";script-src 'unsafe-inline'";
        Frame { title: "The term", policy, style: STYLE, main: &self.render()?, script: SCRIPT }
            .render()
    }

    /// The points of all assignments but those that the student is excused from.
    fn most(&self, student: &Student) -> Points {
        let all = self.assignments.iter().zip(&student.rows);
        let owed = all.filter(|(_, row)| !row.is_some_and(|row| row.standing.is_excused()));
        owed.map(|(assignment, _)| assignment.points()).sum()
    }
}

impl Graded {
    fn points(&self) -> Points {
        self.class.questions.iter().map(|question| question.1).sum()
    }

    fn mean(&self) -> String {
        insight::spread(&self.class).map(|it| format!("{:.1}%", it.mean)).unwrap_or_default()
    }
}

impl<'a> Student<'a> {
    fn id(&self) -> &'a str {
        self.rows.iter().flatten().next().map_or("", |row| &row.student)
    }

    fn name(&self) -> &'a str {
        self.rows.iter().flatten().find_map(|row| row.standing.name.as_deref()).unwrap_or_default()
    }

    fn total(&self) -> Points {
        self.rows.iter().flatten().filter_map(|row| row.score).sum()
    }

    /// Nobody has two rows in one assignment, or two ids in Canvas.
    fn may_be(&self, row: &Row, assignment: usize) -> bool {
        let mut ids = self.rows.iter().flatten().filter_map(|own| canvas_id(own));
        self.rows[assignment].is_none() && canvas_id(row).is_none_or(|id| ids.all(|own| own == id))
    }
}

fn canvas_id(row: &Row) -> Option<&String> {
    row.account.canvas.as_ref().map(|[_, id, _]| id).filter(|id| !id.is_empty())
}

/// For each row, what that student and no other in the class is called, surest first.
fn unique_keys(class: &Class) -> Vec<Vec<String>> {
    let keys = |row: &Row| {
        let names = [&row.student].into_iter().chain(canvas_id(row)).chain(&row.account.names);
        let mut seen = BTreeSet::new();
        let keys =
            names.chain(&row.standing.name).flat_map(|name| match name.contains([' ', ',']) {
                true => spellings(name),
                false => vec![name.to_lowercase()],
            });
        keys.filter(|key| seen.insert(key.clone())).collect::<Vec<_>>()
    };
    let mut all: Vec<_> = class.students.iter().map(keys).collect();
    let mut uses = HashMap::<String, usize>::new();
    all.iter().flatten().for_each(|key| *uses.entry(key.clone()).or_default() += 1);
    all.iter_mut().for_each(|keys| keys.retain(|key| uses[key] == 1));
    all
}
