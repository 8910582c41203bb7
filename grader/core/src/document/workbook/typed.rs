//! What the student typed, worked out from what the spreadsheet made of it.

use crate::document::limits::title;
use crate::document::model::Location;

#[derive(Clone, Default)]
pub struct Typed {
    pub text: String,
    /// What the spreadsheet mistook it for.
    taken_for: Option<&'static str>,
}

impl Typed {
    pub fn text(text: &str) -> Self {
        Self { text: text.trim().replace("\r\n", "\n").replace('\r', "\n"), taken_for: None }
    }

    /// No answer holds a date, so this was `1/2` or `1/2/3`: a conflict or a set of numbers, whose
    /// order does not matter. A spreadsheet fills in the current year, or else the first day.
    pub fn date(year: u16, month: u8, day: u8) -> Self {
        let text = match year {
            2020..2030 => format!("{month}/{day}"),
            _ if day == 1 && !(2000..2020).contains(&year) => format!("{month}/{}", year % 100),
            _ => format!("{month}/{day}/{}", year % 100),
        };
        Self { text, taken_for: Some("a date") }
    }

    /// A cell with a formula, given without its `=`. One that works, such as `=A2+1` down a column
    /// of states, stands for its `result`. One that fails, or starts like `+ E1`, was meant as text.
    pub fn formula(formula: &str, result: Self, failed: bool) -> Self {
        let signed = formula.starts_with(['+', '-']);
        let is_lost = formula.contains("#NAME") || formula.contains("#REF") || formula.is_empty();
        if is_lost || !(signed || failed || result.text.is_empty()) || formula.contains('"') {
            return result;
        }
        let formula = without_label_quotes(formula);
        // LibreOffice completes `+T` to its function `T()`.
        let text = match formula.strip_suffix("()") {
            Some(start) if signed && start[1..].trim().chars().all(char::is_alphabetic) => start,
            _ => &formula,
        };
        let text = if signed { text.trim().to_owned() } else { format!("={}", text.trim_end()) };
        Self { text, taken_for: Some("a formula") }
    }

    pub fn note(&self, location: &Location) -> Option<String> {
        Some(format!(
            "The spreadsheet took cell {} for {}. It was read as {}.",
            location.address()?,
            self.taken_for?,
            title(&self.text),
        ))
    }
}

/// LibreOffice saves `-id` as `-'id'` where a column is headed `id`. A prime follows a letter.
fn without_label_quotes(formula: &str) -> String {
    let parts: Vec<&str> = formula.split('\'').collect();
    let (pairs, last) = parts.as_chunks();
    let is_label = |[before, name]: &[&str; 2]| {
        !before.ends_with(char::is_alphanumeric) && name.starts_with(char::is_alphabetic)
    };
    if last.len() == 1 && pairs.iter().all(is_label) { parts.concat() } else { formula.to_owned() }
}
