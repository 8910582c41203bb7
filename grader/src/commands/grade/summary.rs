//! What `grade` says when a class is done.

use anstyle::Style;

use super::assignment::Assignment;
use crate::report::class::changes::{self, Change};
use crate::report::class::{Class, Row, insight};
use crate::report::folder::CLASS_PAGE;
use grader_core::render::text::{clipped, counted, printable};
use grader_core::results::Points;

/// The class page has the whole review list.
const MAX_LISTED: usize = 50;
const BOLD: Style = Style::new().bold();

/// `below` are the students under `--fail-under`, and `uploads` describe the files for the platform.
pub fn render(
    assignment: &Assignment,
    class: &Class,
    below: &[&Row],
    uploads: &[String],
) -> String {
    let title = printable(&assignment.exercise.title);
    let mut lines = vec![format!("{BOLD}{title}{BOLD:#}: {}", figures(class))];
    if !assignment.only.is_empty() {
        let marked = class.students.iter().filter(|row| assignment.includes(&row.student));
        list(&mut lines, "Marked now", marked.map(standing), usize::MAX);
    }
    if let Some(earlier) = &assignment.earlier {
        let changes = changes::between(earlier, class);
        if changes.is_empty() {
            lines.push("  No score has changed.".into());
        }
        // Nothing else records the earlier scores, so all are listed.
        list(&mut lines, "Changed", changes.iter().map(change), usize::MAX);
    }
    list(&mut lines, "To review", class.review_list().map(|row| reason(class, row)), MAX_LISTED);
    let left_out = class
        .students
        .iter()
        .filter(|row| !uploads.is_empty() && assignment.delivery.unsettled.leaves_out(row));
    let heading = "Left out of the upload files until settled, or with --include-unsettled";
    list(&mut lines, heading, left_out.map(|row| row.student.clone()), usize::MAX);
    if class.review_list().next().is_some() {
        let file = printable(&assignment.enrolment.overrides.path.to_string_lossy());
        lines.push(format!(
            "  To settle these, run `parsegrade review`, or give each a `score` or `reviewed = true` in {file}"
        ));
    }
    let absent = class.students.iter().filter(|row| !row.has_work() && !row.standing.is_excused());
    list(&mut lines, "Handed in nothing", absent.map(|row| row.student.clone()), MAX_LISTED);
    list(&mut lines, "Below --fail-under", below.iter().map(|row| standing(row)), MAX_LISTED);
    list(&mut lines, "Given to no student", assignment.unassigned.iter().cloned(), usize::MAX);
    lines.extend(assignment.used.iter().map(|source| format!("  Used {}", printable(source))));
    let enrolment = &assignment.enrolment;
    let roster = enrolment.roster.iter().map(|roster| &roster.path);
    for path in roster.chain([&enrolment.overrides.path]).filter(|path| path.is_file()) {
        lines.push(format!("  Used {}", printable(&path.to_string_lossy())));
    }
    lines.extend(uploads.iter().map(|upload| format!("  Upload {}", printable(upload))));
    lines.push(format!("  Open {}", assignment.out.join(CLASS_PAGE).display()));
    lines.join("\n") + "\n"
}

fn reason(class: &Class, row: &Row) -> String {
    let items = class.open_items(row);
    let first = items.first().map(|item| item.line()).unwrap_or_default();
    let more = if items.len() > 1 { format!(" (and {} more)", items.len() - 1) } else { "".into() };
    format!("{}: {}{more}", row.student, clipped(&first, 200))
}

fn figures(class: &Class) -> String {
    let students = counted(class.students.len(), "student");
    match insight::spread(class) {
        Some(spread) => {
            format!("{students}, mean {:.1}%, median {:.1}%", spread.mean, spread.median)
        }
        None if class.students.is_empty() => "no submissions were found".into(),
        None => students,
    }
}

fn list(lines: &mut Vec<String>, heading: &str, all: impl Iterator<Item = String>, most: usize) {
    let all: Vec<_> = all.collect();
    if !all.is_empty() {
        lines.push(format!("  {heading} ({}):", all.len()));
    }
    lines.extend(all.iter().take(most).map(|line| format!("    {}", printable(line))));
    if all.len() > most {
        lines.push(format!("    … and {} more", all.len() - most));
    }
}

fn standing(row: &Row) -> String {
    format!("{}: {} / {}", row.student, score(row.score), row.max_score)
}

fn change(change: &Change) -> String {
    match *change {
        Change::Score(student, Some(before), Some(after)) => {
            format!("{student}: {before} → {after} ({:+})", after - before)
        }
        Change::Score(student, before, after) => {
            format!("{student}: {} → {}", score(before), score(after))
        }
        Change::Joined(student) => format!("{student}: new"),
        Change::Left(student) => {
            format!("{student}: no longer among the submissions; the old report is kept")
        }
    }
}

fn score(score: Option<Points>) -> String {
    score.map_or("no score".into(), |score| score.to_string())
}
