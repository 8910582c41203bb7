//! Headings: those of Markdown, and the lines that serve as headings in plain text.

use super::lines::{fence, is_rule, list_item, marked_heading};
use crate::document::labels::{has_arrow, is_banner, is_caption, names_question};
use crate::document::limits::title;
use crate::lexicon::states::names_state;

/// Levels below Markdown's six: `Question 2`, a line in bold, `follow:`, and `GOTO`.
const QUESTION: usize = 7;
const BOLD: usize = 8;
const PLAIN: usize = 9;
const BANNER: usize = 10;

pub struct Heading<'a> {
    level: usize,
    text: &'a str,
    /// How many lines it takes up.
    pub length: usize,
}

/// The headings that the current line stands under.
pub struct Outline {
    open: Vec<(usize, String)>,
    /// Among item sets, `Kernel:` and `goto:` are parts of a state.
    among_states: bool,
}

impl Outline {
    pub fn new(stem: &str) -> Self {
        Self { open: vec![(0, stem.to_owned())], among_states: false }
    }

    pub fn titles(&self) -> Vec<String> {
        self.open.iter().map(|(_, text)| text.clone()).collect()
    }

    pub fn enter(&mut self, heading: &Heading) {
        self.open.retain(|&(level, _)| level < heading.level);
        let text = heading.text.trim_matches(['*', '`', '_', ':', '：', ' ']);
        self.open.push((heading.level, title(text)));
        self.among_states = false;
    }

    /// The line as running text. A state's name is that even where it is set as a heading.
    pub fn running_text<'a>(&mut self, line: &'a str) -> &'a str {
        let text = marked_heading(line.trim()).map_or(line, |(_, text)| text);
        let is_state = names_state(text);
        self.among_states |= is_state;
        if is_state { text } else { line }
    }

    /// The heading at the first of `lines`. `is_first` says that no text stands right above it.
    pub fn heading<'a>(
        &self,
        lines: &[&'a str],
        is_first: bool,
        fenced: bool,
        starts_table: fn(&[&str]) -> bool,
    ) -> Option<Heading<'a>> {
        let line = lines[0].trim();
        let heading = |level, text, length| {
            Some(Heading { level, text, length }).filter(|_| !names_state(text))
        };
        if let Some((level, text)) = marked_heading(line) {
            // In a fence it is a comment, which may still say what follows.
            return heading(if fenced { PLAIN } else { level }, text, 1)
                .filter(|_| !fenced || is_caption(text));
        }
        let text = line.trim_matches(['=', '-', '*', '_', '[', ']', '`', '/', ' ']);
        // The `*` of `FIRST(T) = *` is a member, and no ornament.
        let has_member = line.starts_with(text)
            && line[text.len()..].contains(' ')
            && line.rsplit(' ').next().is_some_and(|last| last.len() == 1);
        if !is_caption(text) || text.contains("  ") || has_member {
            return None;
        }
        let underline = lines.get(1).map(|next| next.trim()).filter(|next| is_rule(next));
        match underline.filter(|rule| is_first && !rule.contains([' ', '+', '|'])) {
            Some(rule) if !starts_table(&lines[1..]) || rule.len() < 2 * line.len() => {
                return heading(if rule.starts_with('=') { 1 } else { 2 }, text, 2);
            }
            _ => {}
        }
        let blanks = lines[1..].iter().take_while(|line| line.trim().is_empty()).count();
        let below = &lines[1 + blanks..];
        let next = below.first()?.trim();
        let is_framed = |marks: &[&str]| {
            marks.iter().any(|mark| line.starts_with(mark) && line.ends_with(mark))
        };
        let is_section = line.starts_with('[') && line.ends_with(']') && !text.contains(' ');
        let has_value = text.trim_end_matches([':', '：']).contains([':', '：', ',']);
        // `q1` may be a state of an automaton.
        let is_question = names_question(text)
            && (!text.starts_with('q') || text.ends_with(':'))
            && !starts_table(lines);
        let is_part_of_state = ["kernel", "closure", "item", "goto", "transition", "action"]
            .iter()
            .any(|word| text.to_lowercase().split(' ').any(|own| own.starts_with(word)));
        let level = if is_question || is_framed(&["==", "--"]) || is_section {
            QUESTION
        } else if self.among_states && (!is_first || is_part_of_state && !starts_table(below)) {
            return None;
        } else if is_framed(&["**", "__"]) && is_first {
            BOLD
        } else if text.ends_with([':', '：']) && !has_value && !is_key(line, next) {
            PLAIN
        } else if is_first
            && !has_value
            && !line.starts_with('-')
            && (fence(next).is_some()
                || is_equation(next)
                || starts_table(below) && !starts_table(lines))
        {
            if list_item(line).is_some() { QUESTION } else { PLAIN }
        } else if is_first
            && line.starts_with(|first: char| first.is_ascii_digit())
            && list_item(line).is_some()
            && list_item(next).is_none()
            && (next.contains('⇒') || next.contains("=>") || next.starts_with('['))
            && !next.starts_with(['⇒', '='])
        {
            // `5. Derivation`, over a chain of forms or a tree.
            QUESTION
        } else {
            return None;
        };
        heading(if is_banner(text) { BANNER } else { level }, text, 1)
    }
}

/// Whether `rest:` names an empty set in a list of sets, or a rule, rather than heading a section.
fn is_key(line: &str, next: &str) -> bool {
    const SECTIONS: [&str; 6] = ["first", "follow", "nullable", "predict", "leading", "trailing"];
    let name = line.trim_end_matches([':', '：']).to_lowercase();
    let next_is_key =
        next.split_once(':').is_some_and(|(key, _)| is_caption(key) && !key.contains(' '));
    name.contains('(') && !name.contains(['0', '1'])
        || next_is_key && !name.contains(' ') && !SECTIONS.contains(&name.as_str())
}

/// `FIRST(E) = …`, `E: a b`, a production or a state's name: what no derivation continues with.
fn is_equation(line: &str) -> bool {
    let line = list_item(line).unwrap_or(line).trim_start();
    let name = line.split([':', '=']).next().filter(|name| name.len() < line.len());
    let is_step = line.contains("=>") || line.contains('⇒') || line.starts_with(['-', '→']);
    !is_step
        && (names_state(line)
            || has_arrow(line)
            || name.is_some_and(|name| !name.trim().is_empty() && !name.trim().contains(' ')))
}
