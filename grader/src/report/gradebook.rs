//! `grades.csv`: a row per student, which a spreadsheet opens without running anything.

use std::borrow::Cow;

use super::class::{Class, Row};
use grader_core::render::text::visible;

pub fn render(class: &Class) -> csv::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    let ids = class.questions.iter().map(|question| question.0.as_str());
    for heading in ["student", "score", "max_score"].into_iter().chain(ids) {
        writer.write_field(&*inert(heading))?;
    }
    writer.write_field("needs_review")?;
    let has_standing = class.students.iter().any(|row| !standing(row).concat().is_empty());
    writer.write_record(["name", "group", "remark"].into_iter().filter(|_| has_standing))?;
    for row in &class.students {
        writer.write_field(&*inert(&row.student))?;
        let answers = (0..class.questions.len()).map(|at| Some(row.answers.get(at)?.score));
        for points in [row.score, Some(row.max_score)].into_iter().chain(answers) {
            writer.write_field(points.map(|points| points.to_string()).unwrap_or_default())?;
        }
        writer.write_field(if row.needs_review() { "true" } else { "false" })?;
        writer.write_record(standing(row).into_iter().filter(|_| has_standing))?;
    }
    writer.flush()?;
    drop(writer);
    Ok(bytes)
}

fn standing(row: &Row) -> [String; 3] {
    let texts =
        [row.standing.name.clone(), row.standing.group.clone(), Some(row.standing.remark())];
    texts.map(|text| inert(&text.unwrap_or_default()).into_owned())
}

/// Text that no spreadsheet takes for a formula. One that splits at semicolons starts a cell after
/// each, so those places get the apostrophe too.
pub fn inert(text: &str) -> Cow<'_, str> {
    if text.chars().all(char::is_alphanumeric) {
        return text.into();
    }
    let text: String = text.chars().map(visible).collect();
    let guarded = text.split(';').map(|part| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    });
    guarded.collect::<Vec<_>>().join(";").into()
}

#[cfg(test)]
mod tests {
    use super::inert;

    #[test]
    fn formulas_become_text_and_names_stay() {
        assert_eq!(inert("=1+1"), "'=1+1");
        assert_eq!(inert("\t@SUM(A1)"), "' @SUM(A1)");
        assert_eq!(inert("a;-2"), "a;'-2");
        assert_eq!(inert("s-001, Team A"), "s-001, Team A");
    }
}
