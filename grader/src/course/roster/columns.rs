//! Which column of a roster holds what. Moodle translates its headers, so there the order of the
//! columns decides.

use super::export::Row;
use crate::course::squashed;

/// Headers of columns that tell people apart, the best name for a student first.
#[rustfmt::skip]
const IDS: [&str; 24] = [
    "githubusername", "username", "user", "login", "loginid", "netid", "id", "studentid", "sid",
    "idnumber", "studentnumber", "orgdefinedid", "identifier", "canvasuserid", "userid",
    "sisuserid", "sisloginid", "github", "rollno", "rollnumber", "student", "email",
    "emailaddress", "mail",
];
const FULL_NAMES: [&str; 4] = ["name", "fullname", "studentname", "student"];
const FIRST_NAMES: [&str; 2] = ["firstname", "givenname"];
const LAST_NAMES: [&str; 3] = ["lastname", "surname", "familyname"];
const GROUPS: [&str; 9] =
    ["group", "groupname", "team", "teamname", "gruppe", "groupe", "grupo", "gruppo", "groep"];

const DUE_DATES: [&str; 6] = [
    "duedate",
    "fälligkeitsdatum",
    "datederemise",
    "fechadeentrega",
    "datadeentrega",
    "uitersteinleverdatum",
];
/// Rows that may stand above the header.
const MOST_TITLE_ROWS: usize = 10;

#[derive(Default)]
pub struct Columns {
    pub kind: Kind,
    /// The first that a row fills is the person's id.
    pub ids: Vec<usize>,
    /// The parts of the name, in the order of speech.
    pub name: Vec<usize>,
    pub group: Option<usize>,
    /// How many rows stand above the people.
    pub header_rows: usize,
}

#[derive(Clone, Copy, Default)]
pub enum Kind {
    #[default]
    List,
    Canvas {
        section: Option<usize>,
    },
    Moodle(Worksheet),
}

/// The columns of Moodle's grading worksheet.
#[derive(Clone, Copy)]
pub struct Worksheet {
    /// `None` if the assignment is graded on a scale. The maximum stands right of it.
    pub grade: Option<usize>,
    pub submitted: Option<usize>,
    /// A student's own deadline.
    pub due: Option<usize>,
    pub comment: Option<usize>,
}

impl Columns {
    /// `rows` is not empty.
    pub fn of(rows: &[Row]) -> Self {
        let headers: Vec<String> = rows[0].cells().map(squashed).collect();
        let all = |names: &[&str]| -> Vec<usize> {
            names.iter().filter_map(|name| headers.iter().position(|one| one == name)).collect()
        };
        let find = |names: &[&str]| all(names).first().copied();
        let name = match (find(&FIRST_NAMES), find(&LAST_NAMES)) {
            (Some(first), Some(last)) => vec![first, last],
            (first, last) => find(&FULL_NAMES).or(last).or(first).into_iter().collect(),
        };
        let mut columns =
            Self { kind: Kind::List, ids: all(&IDS), name, group: find(&GROUPS), header_rows: 1 };
        let section = find(&["section"]);
        let canvas_id = find(&["id"]).filter(|_| {
            find(&["sisloginid"]).is_some() || section.is_some() && headers[0] == "student"
        });
        if let Some(id) = canvas_id.or(find(&["canvasuserid"])) {
            columns.kind = Kind::Canvas { section };
            columns.ids.retain(|column| *column != id && !columns.name.contains(column));
            columns.ids.insert(0, id);
        } else if let Some(worksheet) = worksheet(rows) {
            let is_mail = |&column: &usize| rows[1].cell(column).contains('@');
            let others =
                columns.ids.iter().copied().chain((2..headers.len().min(6)).filter(is_mail));
            columns.ids = [0].into_iter().chain(others.filter(|&column| column != 0)).collect();
            // Under blind marking the second column is the status: `Submitted - 2 days late`.
            let is_status = ["status", "statut", "estado", "stato"].contains(&headers[1].as_str())
                || rows[1..].iter().any(|row| row.cell(1).contains(" - "));
            columns.name = if is_status { Vec::new() } else { vec![1] };
            columns.kind = Kind::Moodle(worksheet);
        } else if columns.ids.is_empty() && columns.name.is_empty() {
            return Self {
                ids: vec![0],
                name: (1..headers.len().min(2)).collect(),
                ..Self::default()
            };
        } else if columns.ids.len() > 1 || columns.name.len() == 1 && columns.ids != columns.name {
            // `student` is the id beside a `name`, and the name beside an `id`.
            columns.ids.retain(|column| !columns.name.contains(column));
        }
        columns
    }
}

/// How many rows are a title or other remarks above the header, or above a list without one.
pub fn title_rows(rows: &[Row]) -> usize {
    let headings = |at: usize| rows[at].cells().filter(|cell| is_heading(cell)).count();
    // One word alone may be a student's id, unless the row's shape says otherwise.
    let is_header = |&at: &usize| match headings(at) {
        0 => false,
        1 => rows[..at].iter().all(|above| above.filled() < rows[at].filled() || is_title(above)),
        _ => true,
    };
    let headers = (0..rows.len().min(MOST_TITLE_ROWS + 1)).filter(is_header);
    headers.rev().max_by_key(|&at| (headings(at), rows[at].filled())).unwrap_or_else(|| {
        let titles = rows.iter().take_while(|row| is_title(row)).count();
        let people = &rows[titles..];
        let has_columns = !people.is_empty()
            && people.iter().all(|row| row.filled() > 1 && !row.cell(0).contains(' '));
        if has_columns { titles } else { 0 }
    })
}

fn is_heading(cell: &str) -> bool {
    let cell = squashed(cell);
    [&IDS[..], &FULL_NAMES, &FIRST_NAMES, &LAST_NAMES, &GROUPS].concat().contains(&cell.as_str())
}

fn is_title(row: &Row) -> bool {
    row.filled() == 1 && row.cells().any(|cell| cell.contains(' '))
}

/// The number at the end of `Participant 301`.
pub fn participant(identifier: &str) -> Option<(&str, &str)> {
    let word = identifier.trim_end_matches(|character: char| character.is_ascii_digit());
    let number = &identifier[word.len()..];
    (!word.is_empty() && !number.is_empty()).then_some((word, number))
}

/// `10.00` or `10,00`.
pub fn decimal(text: &str) -> Option<f64> {
    let (whole, fraction) = text.rsplit_once(['.', ',']).unwrap_or((text, "0"));
    let whole = whole.replace(['.', ',', ' ', '\u{a0}'], "");
    format!("{whole}.{fraction}").parse().ok().filter(|_| !whole.is_empty())
}

fn worksheet(rows: &[Row]) -> Option<Worksheet> {
    let (header, people) = (&rows[0], &rows[1..]);
    let width = header.cells().len();
    let word = participant(people.first()?.cell(0))?.0;
    let named = |name: &str| header.cells().position(|cell| squashed(cell) == name);
    // `Last modified (submission)` and `Last modified (grade)`.
    let dates: Vec<usize> =
        (0..width).filter(|&at| header.cell(at).contains(['(', '（'])).collect();
    let is_maximum = |&column: &usize| {
        let first = people[0].cell(column);
        first.contains(['.', ','])
            && decimal(first).is_some()
            && people.iter().all(|row| row.cell(column) == first)
    };
    let maximum = named("maximumgrade")
        .or_else(|| (3..dates.iter().nth_back(1).copied().unwrap_or(0)).rfind(is_maximum));
    let is_worksheet =
        people.iter().all(|row| participant(row.cell(0)).is_some_and(|it| it.0 == word))
            && width >= 4
            && (maximum.is_some() || named("lastmodifiedgrade").is_some());
    let after_dates = dates.last().map(|last| last + 1).filter(|&next| next + 1 == width);
    let is_english = named("grade").is_some();
    is_worksheet.then(|| Worksheet {
        grade: maximum.and_then(|maximum| maximum.checked_sub(1)),
        submitted: named("lastmodifiedsubmission").or(dates.iter().nth_back(1).copied()),
        due: DUE_DATES.into_iter().find_map(named),
        comment: named("feedbackcomments").or(after_dates.filter(|_| !is_english)),
    })
}
