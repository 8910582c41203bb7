//! The CSV that Canvas's gradebook imports.

use anyhow::Result;

use super::{Unsettled, Upload, scaled, scaling, score};
use crate::course::roster::{Kind, Roster, decimal};
use crate::course::squashed;
use crate::report::class::Class;
use crate::report::gradebook::inert;
use grader_core::render::text::counted;
use grader_core::results::Points;

/// `titles` are what the assignment may be called in Canvas, the likeliest first. `None` if the
/// class is not from Canvas.
pub fn gradebook(
    class: &Class,
    roster: Option<&Roster>,
    titles: &[&str],
    unsettled: Unsettled,
) -> Result<Option<Upload>> {
    if class.students.iter().all(|row| row.account.canvas.is_none()) {
        return Ok(None);
    }
    let most: Points = class.questions.iter().map(|question| question.1).sum();
    let found = roster.and_then(|roster| column(roster, titles));
    let (heading, points) = found.clone().unwrap_or_else(|| (titles[0].to_owned(), None));
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["Student", "ID", "Section", &heading])?;
    // This row would change the points of an assignment that exists, so it is for a new one only.
    let is_new =
        found.is_none() && roster.is_some_and(|roster| assignments(roster).next().is_some());
    if is_new {
        writer.write_record(["    Points Possible", "", "", &most.to_string()])?;
    }
    let mut count = 0;
    for row in &class.students {
        let Some([name, id, section]) = &row.account.canvas else { continue };
        let cell = match score(row, unsettled) {
            _ if row.standing.is_excused() => "EX".to_owned(),
            Some(score) => format!("{:.2}", scaled(score, row.max_score, points).value()),
            // A blank cell would erase a score that is there.
            None => continue,
        };
        writer.write_record([&*inert(name), &inert(id), &inert(section), &cell])?;
        count += 1;
    }
    let doubt = match found {
        Some(_) => scaling(most, points),
        None if is_new => ", which the roster lacks; `canvas_column` can name another".into(),
        None => format!(", out of {most} points"),
    };
    let remark = format!("{} in the column `{heading}`{doubt}", counted(count, "grade"));
    Ok(Some(Upload { bytes: Some(writer.into_inner()?), remark }))
}

/// The place and title of each column headed `Title (555)`.
fn assignments(roster: &Roster) -> impl Iterator<Item = (usize, &str)> {
    let is_canvas = matches!(roster.kind, Kind::Canvas { .. });
    roster.table.rows[0].cells().enumerate().filter(move |_| is_canvas).filter_map(|(at, cell)| {
        let (title, id) = cell.strip_suffix(')')?.rsplit_once('(')?;
        id.parse::<u64>().is_ok().then_some((at, title))
    })
}

/// The heading and points of the one column that has such a title. `Homework 3` fits
/// `Homework 3: SLR parsing`, but two titles that both go on must agree to the end.
fn column(roster: &Roster, titles: &[&str]) -> Option<(String, Option<Points>)> {
    let header = &roster.table.rows[0];
    let lead = |title: &str| squashed(title.split(':').next().unwrap_or_default());
    let only = |fits: &dyn Fn(usize, &str) -> bool| {
        let mut all = assignments(roster).filter(|&(at, title)| fits(at, title));
        all.next().filter(|_| all.next().is_none()).map(|found| found.0)
    };
    let whole = |&wanted: &&str| {
        only(&|at, title| header.cell(at) == wanted || title.trim() == wanted)
            .or_else(|| only(&|_, title| squashed(title) == squashed(wanted)))
    };
    let start = |&wanted: &&str| {
        only(&|_, title| squashed(title) == lead(wanted) || lead(title) == squashed(wanted))
    };
    let at = titles.iter().find_map(whole).or_else(|| titles.iter().find_map(start))?;
    let above = &roster.table.rows[1..roster.people[0].row];
    let points = above.iter().find_map(|row| decimal(row.cell(at))).filter(|&points| points > 0.0);
    Some((header.cell(at).to_owned(), points.map(Points::nearest)))
}
