//! Signs that typesetting draws in another way than they were typed.

use super::characters::TALL_BRACE;
use super::glyphs::Glyph;
use super::paths::{Mark, Shape};
use super::words::{self, Line, Word};
use crate::document::limits::{Budget, Refusal};

/// The most lines that stand in the upper half of a brace.
const HALF_A_BRACE: usize = 15;

/// LaTeX draws `_` as a short rule on the baseline.
pub fn add_underscores(
    glyphs: &mut Vec<Glyph>,
    marks: &[Mark],
    budget: &mut Budget,
) -> Result<(), Refusal> {
    let rules = marks.iter().filter(|mark| mark.shape == Shape::Rule).map(|mark| mark.area);
    for rule in rules.filter(|rule| (2.0..6.0).contains(&rule.width()) && rule.height() < 0.6) {
        budget.steps(glyphs.len() / 8)?;
        let is_before = |glyph: &&Glyph| {
            (rule.bottom - glyph.baseline).abs() < 0.5
                && (0.0..0.2 * glyph.size).contains(&(rule.left - glyph.right))
        };
        if let Some(&before) = glyphs.iter().find(is_before) {
            let (left, right) = (before.right, rule.right);
            glyphs.push(Glyph { character: '_', left, right, follows_blank: false, ..before });
        }
    }
    Ok(())
}

/// The lines of some words, without tall braces. A name stands at the middle of the brace round its
/// lines, but was typed before them all, so it moves to the first.
pub fn lines(words: Vec<Word>) -> Vec<Line> {
    let mut lines = words::lines(words);
    for at in 0..lines.len() {
        let Some((first, rest)) = lines[at..].split_first_mut() else { continue };
        let Some(brace) = first.words.iter().find(|it| it.text.contains(TALL_BRACE)) else {
            continue;
        };
        let (left, baseline) = (brace.left, brace.baseline);
        first.words.iter_mut().for_each(|word| word.text.retain(|it| it != TALL_BRACE));
        first.words.retain(|word| !word.text.is_empty());
        let is_named = |line: &&mut Line| line.words.first().is_some_and(|word| word.right <= left);
        if first.words.first().is_some_and(|word| word.left >= left)
            && let Some(middle) = rest.iter_mut().take(HALF_A_BRACE).find(is_named)
        {
            let count = middle.words.iter().take_while(|word| word.left < left).count();
            first.words.splice(..0, middle.words.drain(..count));
            first.words.iter_mut().for_each(|word| word.baseline = baseline);
        }
    }
    lines.retain(|line| !line.words.is_empty());
    lines
}
