//! Headings: those of Markdown, and the lines that serve as headings in plain text.

use super::lines::{fence, is_rule, list_item, marked_heading};
use crate::document::labels::{is_banner, is_caption, names_question};
use crate::document::limits::title;
use crate::lexicon::outline::{SET_LIST, STATE_PART};
use crate::lexicon::signs::{STEP_ARROWS, has_arrow};
use crate::lexicon::states::names_state;

/// Levels below Markdown's six: `Question 2`, a line in bold, `sets:`, and a table's banner.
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

/// Where a line stands.
#[derive(Clone, Copy)]
pub struct Context {
    /// No text stands right above it.
    pub is_first: bool,
    pub is_fenced: bool,
    pub starts_table: fn(&[&str]) -> bool,
}

/// A line of a few words without a heading's mark, and what follows it.
struct Caption<'a> {
    line: &'a str,
    /// The line without its ornaments.
    text: &'a str,
    /// The lines from it on, and those from the next that is not blank.
    lines: &'a [&'a str],
    below: &'a [&'a str],
    context: Context,
}

/// The headings that the current line stands under.
pub struct Headings {
    open: Vec<(usize, String)>,
    /// Among item sets, what looks like a heading may be a part of a state.
    among_states: bool,
}

impl Headings {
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

    /// The heading at the first of `lines`.
    pub fn heading<'a>(&self, lines: &'a [&'a str], context: Context) -> Option<Heading<'a>> {
        let heading = match marked_heading(lines[0].trim()) {
            // In a fence it is a comment, which may still say what follows.
            Some((_, text)) if context.is_fenced => {
                is_caption(text).then_some(Heading { level: PLAIN, text, length: 1 })
            }
            Some((level, text)) => Some(Heading { level, text, length: 1 }),
            None => self.unmarked(&Caption::of(lines, context)?),
        };
        heading.filter(|heading| !names_state(heading.text))
    }

    fn unmarked<'a>(&self, caption: &Caption<'a>) -> Option<Heading<'a>> {
        let text = caption.text;
        if let Some(level) = caption.underlined_level() {
            return Some(Heading { level, text, length: 2 });
        }
        let next = caption.below.first()?.trim();
        let level = match caption.opens_question() {
            true => QUESTION,
            false if self.among_states && caption.may_be_part_of_state() => return None,
            false => caption.level_above(next)?,
        };
        Some(Heading { level: if is_banner(text) { BANNER } else { level }, text, length: 1 })
    }
}

impl<'a> Caption<'a> {
    fn of(lines: &'a [&'a str], context: Context) -> Option<Self> {
        let line = lines[0].trim();
        let text = line.trim_matches(['=', '-', '*', '_', '[', ']', '`', '/', ' ']);
        // The `*` of `f(T) = *` is a member, and no ornament.
        let has_member = line.starts_with(text)
            && line[text.len()..].contains(' ')
            && line.rsplit(' ').next().is_some_and(|last| last.len() == 1);
        if !is_caption(text) || text.contains("  ") || has_member {
            return None;
        }
        let blanks = lines[1..].iter().take_while(|line| line.trim().is_empty()).count();
        Some(Self { line, text, lines, below: &lines[1 + blanks..], context })
    }

    /// A much longer rule is the top of a table.
    fn underlined_level(&self) -> Option<usize> {
        let rule = self.lines.get(1)?.trim();
        let is_underline = self.context.is_first
            && is_rule(rule)
            && !rule.contains([' ', '+', '|'])
            && (rule.len() < 2 * self.line.len() || !self.is_table(&self.lines[1..]));
        is_underline.then_some(if rule.starts_with('=') { 1 } else { 2 })
    }

    /// `Question 2`, `== sets ==` or `[sets]`.
    fn opens_question(&self) -> bool {
        let Self { line, text, .. } = self;
        // `q1` may be a state of an automaton.
        let is_numbered = names_question(text) && (!text.starts_with('q') || text.ends_with(':'));
        is_numbered && !self.is_table(self.lines)
            || self.is_framed(["==", "--"])
            || line.starts_with('[') && line.ends_with(']') && !text.contains(' ')
    }

    fn may_be_part_of_state(&self) -> bool {
        !self.context.is_first || STATE_PART.heads(self.text) && !self.is_table(self.below)
    }

    /// The level that its type, its colon or the `next` line gives it.
    fn level_above(&self, next: &str) -> Option<usize> {
        let Self { line, text, context, .. } = self;
        let has_value = text.trim_end_matches([':', '：']).contains([':', '：', ',']);
        if context.is_first && self.is_framed(["**", "__"]) {
            return Some(BOLD);
        }
        if text.ends_with([':', '：']) && !has_value && !is_key(line, next) {
            return Some(PLAIN);
        }
        if context.is_first && !has_value && !line.starts_with('-') && self.introduces(next) {
            return Some(if list_item(line).is_some() { QUESTION } else { PLAIN });
        }
        (context.is_first && numbers_chain_or_tree(line, next)).then_some(QUESTION)
    }

    /// Whether what follows is plainly an answer.
    fn introduces(&self, next: &str) -> bool {
        fence(next).is_some()
            || is_equation(next)
            || self.is_table(self.below) && !self.is_table(self.lines)
    }

    fn is_framed(&self, marks: [&str; 2]) -> bool {
        marks.iter().any(|mark| self.line.starts_with(mark) && self.line.ends_with(mark))
    }

    fn is_table(&self, lines: &[&str]) -> bool {
        (self.context.starts_table)(lines)
    }
}

/// `5. Derivation`, over a chain of forms or a tree.
fn numbers_chain_or_tree(line: &str, next: &str) -> bool {
    line.starts_with(|first: char| first.is_ascii_digit())
        && list_item(line).is_some()
        && list_item(next).is_none()
        && (has_step_arrow(next) || next.starts_with('['))
        && !next.starts_with(['⇒', '='])
}

/// An arrow that points back may be a relation.
fn has_step_arrow(line: &str) -> bool {
    STEP_ARROWS.iter().any(|arrow| !arrow.starts_with('<') && line.contains(arrow))
}

/// Whether `rest:` names an empty set in a list of sets, or a rule, rather than heading a section.
fn is_key(line: &str, next: &str) -> bool {
    let name = line.trim_end_matches([':', '：']);
    let next_is_key =
        next.split_once(':').is_some_and(|(key, _)| is_caption(key) && !key.contains(' '));
    name.contains('(') && !name.contains(['0', '1'])
        || next_is_key && !name.contains(' ') && !SET_LIST.has(name)
}

/// `f(E) = …`, `E: a b`, a production or a state's name: what no derivation continues with.
fn is_equation(line: &str) -> bool {
    let line = list_item(line).unwrap_or(line).trim_start();
    let name = line.split([':', '=']).next().filter(|name| name.len() < line.len());
    let is_step = has_step_arrow(line) || line.starts_with(['-', '→']);
    !is_step
        && (names_state(line)
            || has_arrow(line)
            || name.is_some_and(|name| !name.trim().is_empty() && !name.trim().contains(' ')))
}
