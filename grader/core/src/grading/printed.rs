//! Takes the printed wording out of a filled-in answer sheet, whatever format it was saved in.
//!
//! Only letters and digits are compared, so wrapping and markup do not matter. Whatever a student
//! has typed among the printed lines stays.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::parts::with_rows;
use crate::document::{Block, Cell};
use crate::exercise::Exercise;
use crate::exercise::sheet::{self, OPENING, Passage};

/// After a line that was changed, so many letters in a row find the place again.
const LEAST_QUOTED_BYTES: usize = 16;

/// A passage as its letters and digits.
struct Printed {
    opening: String,
    rest: String,
}

struct Follower<'p> {
    passages: &'p [Printed],
    /// What is still to come of the passage that was opened last.
    expected: &'p str,
}

pub fn set_aside<'a>(exercise: &Exercise, blocks: &'a [Block]) -> Cow<'a, [Block]> {
    let opens = |row: &Vec<Cell>| row[0].text.starts_with(OPENING);
    if !blocks.iter().any(|block| block.rows.iter().any(opens)) {
        return Cow::Borrowed(blocks);
    }
    let passages: Vec<_> = sheet::passages(exercise).iter().map(Printed::of).collect();
    let mut follower = Follower { passages: &passages, expected: "" };
    let (mut kept, mut titles) = (Vec::new(), &[][..]);
    for block in blocks {
        // The decoder may have taken a printed line for a heading.
        for title in block.titles.iter().filter(|title| !titles.contains(*title)) {
            follower.takes(&letters(title));
        }
        titles = &block.titles;
        let text = |row: &Vec<Cell>| row.iter().map(|cell| letters(&cell.text)).collect::<String>();
        let own: Vec<_> =
            block.rows.iter().filter(|row| !follower.takes(&text(row))).cloned().collect();
        if own.len() == block.rows.len() {
            kept.push(block.clone());
        } else if !own.is_empty() {
            kept.push(with_rows(block, own));
        }
    }
    Cow::Owned(kept)
}

fn letters(text: &str) -> String {
    text.nfkc().filter(|next| next.is_alphanumeric()).collect()
}

impl Printed {
    fn of(passage: &Passage) -> Self {
        let all = passage.paragraphs.iter().chain(&passage.grammar).chain([&passage.directions]);
        let mut all = all.map(|text| letters(text));
        Self { opening: all.next().unwrap_or_default(), rest: all.collect() }
    }
}

impl Follower<'_> {
    /// Whether a line with these letters is the next that was printed.
    fn takes(&mut self, line: &str) -> bool {
        if let Some(passage) = self.passages.iter().find(|passage| passage.opening == line) {
            self.expected = &passage.rest;
            return true;
        }
        // The decoder leaves the number of a production in the margin.
        let unnumbered = self.expected.trim_start_matches(|next: char| next.is_ascii_digit());
        let further =
            || self.expected.split_once(line).filter(|_| line.len() >= LEAST_QUOTED_BYTES);
        let rest = (self.expected.strip_prefix(line))
            .or_else(|| unnumbered.strip_prefix(line))
            .or_else(|| Some(further()?.1))
            .filter(|_| !self.expected.is_empty());
        self.expected = rest.unwrap_or(self.expected);
        rest.is_some()
    }
}
