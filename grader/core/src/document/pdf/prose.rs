//! Writes the items into a flow. It finds headings and paragraphs, and undoes the line breaks that
//! only the width of the page made. Distances are in ems unless they say otherwise.

use std::collections::BTreeMap;

use super::aligned::is_label;
use super::characters::is_ideographic;
use super::page::{Item, Text};
use super::words::{Line, Word};
use crate::document::flow::{Flow, Row};
use crate::document::labels::{is_caption, names_question};
use crate::document::model::{Fidelity, Place};
use crate::lexicon::signs::has_arrow;

/// A heading is this much larger than running text, or is bold.
const HEADING_SIZE: f32 = 1.14;
/// Lines this much further apart than usual belong to two paragraphs.
const PARAGRAPH_SPREAD: f32 = 1.3;
/// A gap that sets two statements of one line apart.
const WIDE_GAP: f32 = 0.9;
/// A line this far in from the text above it is displayed, and not indented.
const DISPLAY: f32 = 7.0;
/// The width of a blank that indents.
const INDENT: f32 = 0.5;
/// Blanks that are written for one gap.
const MOST_BLANKS: usize = 120;

/// How the document sets its running text.
struct Style {
    size: f32,
    pitch: f32,
    /// Where its lines start, in points.
    margin: f32,
    /// The sizes of its headings in half points, from the largest down.
    heading_sizes: Vec<u32>,
}

pub fn write(items: &[Item], flow: &mut Flow) {
    let style = Style::of(items);
    let is_same_paragraph = |one: &Item, next: &Item| match (one, next) {
        (Item::Text(one), Item::Text(next)) => style.is_same_paragraph(one, next),
        _ => false,
    };
    for paragraph in items.chunk_by(is_same_paragraph) {
        match &paragraph[0] {
            Item::Text(_) => style.write_paragraph(&texts(paragraph).collect::<Vec<_>>(), flow),
            Item::Table(rows) => {
                let rows = rows
                    .iter()
                    .map(|it| Row { cells: it.cells.clone(), place: Place::Page(it.page) });
                flow.table(rows.collect(), Fidelity::Inferred);
            }
            &Item::Figure { kind, page } => flow.figure(&kind.note(page), Place::Page(page)),
        }
    }
}

fn texts(items: &[Item]) -> impl Iterator<Item = &Text> {
    items.iter().filter_map(|item| if let Item::Text(text) = item { Some(text) } else { None })
}

fn half_points(size: f32) -> u32 {
    (2.0 * size).round() as u32
}

/// The value that a share of the values lie below.
fn quantile(values: impl Iterator<Item = f32>, share: f32) -> Option<f32> {
    let mut values: Vec<f32> = values.collect();
    values.sort_by(f32::total_cmp);
    values.get((values.len() as f32 * share) as usize).copied()
}

fn is_bold(line: &Line) -> bool {
    let letters = |word: &Word| word.text.chars().filter(|c| c.is_alphanumeric()).count();
    let bold: usize = line.words.iter().filter(|word| word.is_bold).map(letters).sum();
    line.words[0].is_bold && 4 * bold >= 3 * line.words.iter().map(letters).sum::<usize>()
}

impl Style {
    fn of(items: &[Item]) -> Self {
        let mut letters = BTreeMap::<u32, usize>::new();
        for word in texts(items).flat_map(|text| &text.line.words).filter(|it| !it.is_bold) {
            *letters.entry(half_points(word.size)).or_default() += word.text.len();
        }
        // Listings may outweigh the prose, so the largest size that is common counts.
        let most = letters.values().copied().max().unwrap_or(0);
        let size = letters.iter().rfind(|&(_, &count)| 2 * count >= most);
        let pitches = texts(items).zip(texts(items).skip(1)).map(|(one, next)| one.pitch(next));
        let mut style = Self {
            size: size.map_or(11.0, |(&size, _)| size as f32 / 2.0),
            pitch: quantile(pitches.filter(|&pitch| pitch > 0.9), 0.25).unwrap_or(1.2).min(2.2),
            margin: quantile(texts(items).map(|text| text.line.left()), 0.05).unwrap_or(0.0),
            heading_sizes: Vec::new(),
        };
        let headings = texts(items).filter(|text| style.stands_out(&text.line));
        let mut sizes: Vec<u32> = headings.map(|text| half_points(text.line.size())).collect();
        sizes.sort_unstable_by(|one, other| other.cmp(one));
        sizes.dedup();
        style.heading_sizes = sizes;
        style
    }

    /// Whether the line is set as a heading. Bold alone may also stress an answer.
    fn stands_out(&self, line: &Line) -> bool {
        let is_large = line.size().min(line.words[0].size) >= HEADING_SIZE * self.size;
        if !is_large && !is_bold(line) {
            return false;
        }
        let (text, first) = (line.text(), &line.words[0].text);
        let is_numbered =
            is_label(first) && first.contains(char::is_alphanumeric) || names_question(&text);
        let is_plain = !has_arrow(&text) && !text.contains(['=', '{']);
        is_plain && (is_large || is_numbered || line.size() > 1.05 * self.size)
    }

    fn is_same_paragraph(&self, one: &Text, next: &Text) -> bool {
        let is_close = (0.0..PARAGRAPH_SPREAD * self.pitch).contains(&one.pitch(next));
        if !self.stands_out(&one.line) {
            let first = &next.line.words[0];
            let is_new_part = (first.is_bold || one.page < next.page)
                && (is_label(&first.text) || names_question(&next.line.text()));
            let is_displayed = next.line.left() - one.line.left() > DISPLAY * first.size
                && one.line.left() < self.margin + DISPLAY * first.size / 2.0;
            return is_close && !self.stands_out(&next.line) && !is_new_part && !is_displayed;
        }
        // A heading that wraps.
        is_close
            && self.is_full(one, next)
            && half_points(one.line.size()) == half_points(next.line.size())
            && is_bold(&one.line) == is_bold(&next.line)
            && (self.stands_out(&next.line) || is_bold(&next.line))
            && !is_label(&next.line.words[0].text)
    }

    /// Whether the first word of the next line had no room in this one.
    fn is_full(&self, text: &Text, next: &Text) -> bool {
        let word = &next.line.words[0];
        let width =
            if word.text.starts_with(is_ideographic) { 0.0 } else { word.right - word.left };
        text.line.right() + width + 3.0 * word.size > text.page_width - self.margin
    }

    fn write_paragraph(&self, texts: &[&Text], flow: &mut Flow) {
        let (first, place) = (&texts[0].line, Place::Page(texts[0].page));
        if self.stands_out(first) {
            let level =
                1 + self.heading_sizes.partition_point(|&it| it > half_points(first.size()));
            let lines: Vec<String> = texts.iter().map(|text| text.line.text()).collect();
            return flow.heading(level, &lines.join(" "), place);
        }
        flow.gap();
        let left = texts.iter().map(|text| text.line.left()).fold(f32::INFINITY, f32::min);
        let wraps =
            |one: &&Text, next: &&Text| self.is_full(one, next) && runs_on(&one.line, &next.line);
        for lines in texts.chunk_by(wraps) {
            let mut written = self.spaced(lines[0], left);
            for text in &lines[1..] {
                join(&mut written, &text.line.text());
            }
            if is_bold(&lines[0].line) && is_caption(written.trim()) {
                written = format!("**{}**", written.trim());
            }
            flow.line(&written, Place::Page(lines[0].page));
        }
    }

    /// The line with its indent from `left`, and with the gaps that mean something.
    fn spaced(&self, text: &Text, left: f32) -> String {
        let mut words = &text.line.words[..];
        if words.iter().all(|word| word.is_monospaced) {
            return verbatim(words, left);
        }
        let indent = (text.line.left() - left) / (INDENT * text.line.size());
        let mut written = blanks(if indent < 1.5 { 0.0 } else { indent });
        // The number of an equation stands at the right margin. That of a production is referred to.
        if let [rest @ .., last] = words
            && rest.last().is_some_and(|it| last.left - it.right > 2.0 * last.size)
            && last.right + 2.0 * last.size > text.page_width - self.margin
            && last.text.starts_with('(')
            && is_label(&last.text)
        {
            words = rest;
            if rest.iter().any(|word| word.text.contains('→')) {
                written = format!("{} ", last.text);
            }
        }
        let is_sign = |word: &Word| ["→", "->", "⇒", "=", "::=", "|", ":"].contains(&&*word.text);
        for (index, word) in words.iter().enumerate() {
            if let Some(before) = words[..index].last() {
                let is_wide = word.left - before.right > WIDE_GAP * word.size;
                let is_tied =
                    is_sign(before) || is_sign(word) || index == 1 && is_label(&before.text);
                written += if is_wide && !is_tied { "   " } else { " " };
            }
            written += if index == 0 && word.text == "•" { "-" } else { &word.text };
        }
        written
    }
}

fn blanks(count: f32) -> String {
    " ".repeat((count.round() as usize).min(MOST_BLANKS))
}

/// A line of a listing, with each word in the column where it was typed.
fn verbatim(words: &[Word], left: f32) -> String {
    let (mut written, mut end) = (String::new(), left);
    for word in words {
        let advance = (word.right - word.left) / word.text.chars().count() as f32;
        let least = if written.is_empty() { 0.0 } else { 1.0 };
        written += &blanks(((word.left - end) / advance).max(least));
        written += &word.text;
        end = word.right;
    }
    written
}

/// Whether a full line stops in the middle of a sentence or a formula.
fn runs_on(line: &Line, next: &Line) -> bool {
    let (text, start) = (line.text(), &next.words[0].text);
    let open = text.matches(['{', '[']).count() > text.matches(['}', ']']).count();
    let is_prose = text.ends_with(char::is_alphanumeric)
        && start.starts_with(char::is_lowercase)
        && !next.words.get(1).is_some_and(|word| has_arrow(&word.text) || word.text == "=")
        && !has_arrow(start);
    !is_label(start)
        && (open
            || is_prose
            || text.ends_with(['→', '⇒', '=', ',', '，', '、', '-', '∪', '|'])
            || text.ends_with(|last: char| is_ideographic(last) && last.is_alphabetic()))
}

fn join(written: &mut String, next: &str) {
    let last = written.rsplit(' ').next().unwrap_or_default();
    let is_hyphenated = next.starts_with(char::is_lowercase)
        && last
            .strip_suffix('-')
            .is_some_and(|it| it.len() > 1 && it.chars().all(char::is_alphabetic));
    if is_hyphenated {
        written.pop();
    } else if !(written.ends_with(is_ideographic) && next.starts_with(is_ideographic)) {
        written.push(' ');
    }
    *written += next;
}
