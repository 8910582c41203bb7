//! The class page: whom to look at, and what to teach again.

use askama::Template;

use crate::report::class::insight::{self, MisconceptionTally, Outcome, Spread};
use crate::report::class::pairs::{self, Pair};
use crate::report::class::{Class, MAX_REASON_CHARACTERS, OpenItem, Row};
use crate::report::folder::ORIGINALS;
use crate::report::names::in_url;
use grader_core::exercise::Exercise;
use grader_core::form::{Entry, Grid, Position};
use grader_core::render::escape::{Markup, message};
use grader_core::render::html::Frame;
use grader_core::render::text::{self, clipped, counted};
use grader_core::render::toml;
use grader_core::results::{Slip, Status};

pub const SCRIPT: &str = include_str!("../../templates/class.js");
pub const STYLE: &str = include_str!("../../templates/class.css");
/// Rows of a table that are laid out at first. The script shows more on request.
const FIRST_ROWS: usize = 100;
const MAX_PAIRS: usize = 200;
const FILES_SHOWN: usize = 5;
const SLIPS_SHOWN: usize = 5;
const EXAMPLES_SHOWN: usize = 3;
/// Of a larger key, the rows where most students went wrong are shown.
const MAX_HEAT_CELLS: usize = 3_000;

#[derive(Template)]
#[template(path = "class.html")]
struct Page<'a> {
    title: &'a str,
    class: &'a Class,
    review: Vec<&'a Row>,
    has_names: bool,
    warnings: &'a [String],
    spread: Option<Spread>,
    questions: Vec<Topic<'a>>,
    /// The most students who went wrong in one place. All heat maps share this scale.
    hottest: usize,
    misconceptions: Vec<MisconceptionTally<'a>>,
    pairs: Vec<Pair<'a>>,
    pair_count: usize,
}

struct Topic<'a> {
    id: &'a str,
    outcome: Outcome<'a>,
    /// Left empty for a question without mistakes.
    key: Grid,
}

/// `exercise` is the one that the class was marked with.
pub fn render(exercise: &Exercise, class: &Class, warnings: &[String]) -> askama::Result<String> {
    let topics = exercise.questions.iter().enumerate().map(|(index, question)| {
        let outcome = insight::outcome(class, index);
        let key = (!outcome.heat.is_empty()).then(|| question.problem.key().grid());
        Topic { id: &question.id, outcome, key: key.unwrap_or_default() }
    });
    let questions: Vec<_> = topics.collect();
    let counts = questions.iter().flat_map(|topic| topic.outcome.heat.values());
    let keys: Vec<_> = questions.iter().map(|topic| &topic.key).collect();
    let (pairs, pair_count) = pairs::alike(class, &keys, MAX_PAIRS);
    let page = Page {
        title: &exercise.title,
        class,
        review: class.review_list().collect(),
        has_names: class.students.iter().any(|row| row.standing.name.is_some()),
        warnings,
        spread: insight::spread(class),
        hottest: counts.copied().max().unwrap_or(1),
        questions,
        misconceptions: insight::misconceptions(class),
        pairs,
        pair_count,
    };
    let title = format!("{}: the class", exercise.title);
    let policy = ";script-src 'unsafe-inline'";
    Frame { title: &title, policy, style: STYLE, main: &page.render()?, script: SCRIPT }.render()
}

impl Page<'_> {
    /// Where the work in question is, and what to write to settle it, as markup.
    fn advice(&self, row: &Row, item: &OpenItem) -> String {
        let mut out = Markup::default();
        if item.text.ends_with('…') && item.line().chars().count() > MAX_REASON_CHARACTERS {
            out.raw("The rest of this reason is in the report. ");
        }
        let (file, page) = item.doubt.map_or((None, None), |it| (it.file.as_ref(), it.page));
        let is_meant = |path: &&String| item.doubt.is_some() && file.is_none_or(|it| it == *path);
        let paths: Vec<_> = row.originals.keys().filter(is_meant).collect();
        for &path in paths.iter().take(FILES_SHOWN) {
            let page = page.map(|page| format!("#page={page}")).unwrap_or_default();
            let address = format!("{ORIGINALS}/{}{page}", in_url(&row.originals[path]));
            out.raw("<a href=\"").text(&address).raw("\">Open ").text(&clipped(path, 80));
            out.raw("</a> · ");
        }
        if paths.len() > FILES_SHOWN {
            out.text(&counted(paths.len() - FILES_SHOWN, "more file")).raw(" at the desk · ");
        }
        if let Some(index) = self.questions.iter().position(|it| item.question == Some(it.id)) {
            let address = format!("students/{}.html#q{index}", in_url(&row.stem));
            out.raw("<a href=\"").text(&address).raw("\">What was read</a> · ");
        }
        let question = item.question.map(|id| format!(".question.{}", toml::key(id)));
        let table =
            format!("[student.{}{}]", toml::key(&row.student), question.unwrap_or_default());
        out.raw("Under <code>").text(&table).raw("</code> write ");
        out.raw(if item.needs_score { "" } else { "<code>reviewed = true</code> or " });
        out.raw("a <code>score</code>.");
        out.finish()
    }

    /// `table: row 2, column +: wrong r1`.
    fn shared(&self, id: &u32) -> String {
        let (question, slip) = self.class.slip(*id);
        let topic = &self.questions[*question];
        format!("{}: {}", topic.id, topic.describe(slip))
    }
}

impl Topic<'_> {
    /// A mistake, placed in the key's own names.
    fn describe(&self, slip: &Slip) -> String {
        let what = format!("{} {}", text::verdict(slip.verdict), slip.text);
        let Some(Position { row, column }) = slip.position else { return what };
        let name = self.key.rows.get(row).and_then(|row| row.first()?.first());
        let row = match name {
            _ if self.key.numbered => format!("step {}", row + 1),
            Some(name) => format!("row {}", name.text),
            None => return what,
        };
        match self.key.header.get(column).filter(|_| self.key.header.len() > 2 && column > 0) {
            Some(column) => format!("{row}, {column}: {what}"),
            None => format!("{row}: {what}"),
        }
    }

    /// The key as a table, with the number of students who went wrong in each cell.
    fn heat_map(&self, hottest: usize) -> String {
        let (key, heat) = (&self.key, &self.outcome.heat);
        let mut out = Markup::default();
        out.raw("<div class=\"scroll\" tabindex=\"0\"><table class=\"grid\"><thead><tr>");
        out.raw(if key.numbered { "<th>step" } else { "" });
        for heading in &key.header {
            out.raw("<th>").text(heading);
        }
        out.raw("<tbody>");
        let rows = self.rows_shown();
        for &row in &rows {
            out.raw("<tr>");
            if key.numbered {
                out.raw("<th>").number(row + 1);
            }
            for (column, entries) in key.rows[row].iter().enumerate() {
                let count = heat.get(&Position { row, column });
                out.raw(if column == 0 && !key.numbered { "<th" } else { "<td" });
                if let Some(count) = count {
                    out.raw(" class=\"heat").number((4 * count).div_ceil(hottest)).raw("\"");
                }
                out.raw(">").text(&Entry::joined(entries, &key.separator));
                if let Some(count) = count {
                    out.raw(" <b class=\"count\">").number(count).raw("</b>");
                }
            }
        }
        out.raw("</table></div>");
        if rows.len() < key.rows.len() {
            out.raw("<p class=\"quiet\">The ").number(rows.len()).raw(" rows of ");
            out.number(key.rows.len()).raw(" where most students went wrong.</p>");
        }
        out.finish()
    }

    fn rows_shown(&self) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..self.key.rows.len()).collect();
        let most = (MAX_HEAT_CELLS / self.key.header.len().max(1)).max(1);
        if rows.len() > most {
            let mut totals = vec![0; rows.len()];
            for (position, count) in self.outcome.heat.iter().filter(|at| at.0.row < rows.len()) {
                totals[position.row] += count;
            }
            rows.retain(|&row| totals[row] > 0);
            rows.sort_by_key(|&row| std::cmp::Reverse(totals[row]));
            rows.truncate(most);
            rows.sort_unstable();
        }
        rows
    }
}

/// The height of a bar of the histogram, in percent of the tallest.
fn bar(spread: &Spread, count: &usize) -> usize {
    100 * count / spread.tenths.iter().copied().max().unwrap_or(0).max(1)
}
