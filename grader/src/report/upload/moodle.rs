//! Moodle's grading worksheet, with the grades filled in and every other byte as it was.

use std::collections::HashMap;

use super::{Unsettled, Upload, scaled, scaling, score};
use crate::course::roster::{Edit, Kind, Roster, decimal};
use crate::report::class::Class;
use grader_core::render::escape::Markup;
use grader_core::render::text::counted;
use grader_core::results::{Adjustment, Cause, Points};

/// `None` unless the roster is a worksheet.
pub fn worksheet(class: &Class, roster: &Roster, unsettled: Unsettled) -> Option<Upload> {
    let Kind::Moodle(columns) = roster.kind else { return None };
    let upload = |bytes, remark| Some(Upload { bytes, remark });
    let Some(grade) = columns.grade else {
        return upload(None, "the assignment is graded on a scale; give it points".into());
    };
    let rows: HashMap<_, _> =
        class.students.iter().filter_map(|row| Some((row.account.moodle.as_ref()?, row))).collect();
    let (mut values, mut count, mut scale) = (Vec::new(), 0, String::new());
    let mut capped = 0;
    for person in &roster.people {
        let Some(row) = rows.get(&person.id).filter(|row| !unsettled.leaves_out(row)) else {
            continue;
        };
        let maximum = roster.table.rows[person.row].cell(grade + 1);
        if let Some(score) = score(row, unsettled) {
            let points = decimal(maximum).map(Points::nearest);
            // Moodle skips a grade above the maximum without a word.
            capped += usize::from(score > row.max_score);
            let cell =
                format!("{:.2}", scaled(score.min(row.max_score), row.max_score, points).value());
            let has_comma = maximum.rfind(',') > maximum.rfind('.');
            let value = if has_comma { cell.replace('.', ",") } else { cell };
            values.push(Edit { row: person.row, column: grade, value });
            (count, scale) = (count + 1, scaling(row.max_score, points));
        }
        let adjustments = &row.standing.adjustments;
        // A comment that is in Moodle already gives way only to another of the instructor's.
        let is_free = |&column: &usize| {
            roster.table.rows[person.row].cell(column).is_empty()
                || row.standing.has(Cause::Comment)
        };
        if let Some(column) = columns.comment.filter(is_free).filter(|_| !adjustments.is_empty()) {
            let sentences: Vec<_> = adjustments.iter().map(Adjustment::sentence).collect();
            // Moodle shows a comment as HTML, where `<expr>` would vanish.
            let mut comment = Markup::default();
            comment.whole_text(&sentences.join(" "));
            values.push(Edit { row: person.row, column, value: comment.finish() });
        }
    }
    if capped > 0 {
        scale += &format!("; {capped} cut to the maximum, since Moodle takes no more");
    }
    match roster.table.with(values) {
        Some(text) => upload(Some(text.into_bytes()), counted(count, "grade") + &scale),
        None => upload(None, "the worksheet was saved as a workbook; give Moodle's own CSV".into()),
    }
}
