//! Reads which options a line names: by letter, by their words, or by a tick beside them.

use std::collections::BTreeSet;

use crate::document::Cell;
use crate::lexicon::choices::{DENIALS, EMPTY_BOXES, FILLERS, TICKS};
use crate::lexicon::verdicts::verdict;
use crate::notation::clean;

/// A longer line names no option.
const MOST_LINE_BYTES: usize = 2_000;
/// These part letters and options, and may end a line.
const SEPARATORS: &str = ",;.:()[]&/-–—\"*、。";

/// The options, each as its words and signs.
pub struct Options(Vec<Vec<String>>);

/// What one line says.
pub struct Line<'c> {
    pub cell: &'c Cell,
    pub named: BTreeSet<usize>,
    /// Whether it holds nothing else. Otherwise it is a sentence that mentions them.
    pub is_plain: bool,
    /// A tick or a yes beside the option, or an empty box or a no.
    pub tick: Option<bool>,
    /// It gives one option's letter and words, as the sheet does.
    pub is_as_listed: bool,
}

pub fn letter(index: usize) -> char {
    char::from(b'a' + index as u8)
}

fn tokens(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let mut is_in_word = false;
    for next in clean(text).chars() {
        let is_letter = next.is_alphanumeric() && next < '\u{2e80}';
        match tokens.last_mut() {
            Some(word) if is_letter && is_in_word => word.push(next),
            _ if next.is_whitespace() => {}
            _ => tokens.push(next.into()),
        }
        is_in_word = is_letter;
    }
    tokens
}

impl Options {
    pub fn new(texts: &[String]) -> Self {
        Self(texts.iter().map(|text| tokens(text.trim_end_matches('.'))).collect())
    }

    /// Each option's words and signs, by which two options are the same to a reader.
    pub fn spellings(&self) -> &[Vec<String>] {
        &self.0
    }

    pub fn read<'c>(&self, cell: &'c Cell) -> Option<Line<'c>> {
        let text = Some(cell.text.as_str()).filter(|text| text.len() <= MOST_LINE_BYTES)?;
        let plain = |text: &str, tick| Some(Line { tick, ..self.plain(cell, &tokens(text))? });
        let beside = |marks: &[&str]| {
            marks.iter().find_map(|mark| text.strip_prefix(mark).or(text.strip_suffix(mark)))
        };
        let with_verdict = || {
            let gaps = text.match_indices([' ', ':', '=', ',']).map(|(at, _)| at);
            gaps.rev().find_map(|at| plain(&text[..at], Some(verdict(text[at + 1..].trim())?)))
        };
        beside(&TICKS)
            .and_then(|rest| plain(rest, Some(true)))
            .or_else(|| plain(beside(&EMPTY_BOXES)?, Some(false)))
            .or_else(|| plain(text, None))
            .or_else(|| plain(&letter(self.by_verdict(text)?).to_string(), None))
            .or_else(with_verdict)
            .or_else(|| self.mentioned(cell, &tokens(text)))
    }

    /// A line of letters and options' words, and nothing else.
    fn plain<'c>(&self, cell: &'c Cell, mut rest: &[String]) -> Option<Line<'c>> {
        let (mut by_letter, mut by_words) = (BTreeSet::new(), BTreeSet::new());
        while let [token, after @ ..] = rest {
            let letters = self.letters(token);
            // A lone letter is a letter even where it is some option's whole text, unless it
            // follows that option's own letter.
            let is_words = |&(index, length): &(usize, usize)| {
                length > 1 || token.len() > 1 || letters.is_none() || by_letter.contains(&index)
            };
            rest = match self.opening(rest).filter(is_words) {
                Some((index, length)) => {
                    by_words.insert(index);
                    &rest[length..]
                }
                None if FILLERS.has(token) || SEPARATORS.contains(token.as_str()) => after,
                None => {
                    by_letter.extend(letters?);
                    after
                }
            };
        }
        let is_as_listed = by_words.len() == 1 && by_letter == by_words;
        let named = &by_letter | &by_words;
        (!named.is_empty()).then_some(Line {
            cell,
            named,
            is_plain: true,
            tick: None,
            is_as_listed,
        })
    }

    /// The options that a sentence affirms: by their words, or by a letter that is set off.
    fn mentioned<'c>(&self, cell: &'c Cell, tokens: &[String]) -> Option<Line<'c>> {
        let is_reason = |token: &String| ["because", "since"].contains(&&*token.to_lowercase());
        let claim = tokens.split(is_reason).next()?;
        if let Some(line) = self.plain(cell, claim) {
            return Some(line);
        }
        let (mut named, mut others, mut at) = (BTreeSet::new(), String::new(), 0);
        while let Some(token) = claim.get(at) {
            let is_set_off = match claim.get(at + 1).map(String::as_str) {
                Some(")") => true,
                Some("." | ":" | ",") => at == 0,
                _ => false,
            };
            let words = self.opening(&claim[at..]).filter(|it| it.1 > 1 || token.len() > 1);
            match (words, self.letters(token).filter(|_| is_set_off)) {
                (Some((index, _)), _) => drop(named.insert(index)),
                (None, Some(letters)) => named.extend(letters),
                (None, None) => others.extend([" ", token]),
            }
            at += words.map_or(1, |(_, length)| length);
        }
        let is_affirmed = !named.is_empty() && !DENIALS.occurs_in(&others.replace(" ' ", "'"));
        is_affirmed.then_some(Line {
            cell,
            named,
            is_plain: false,
            tick: None,
            is_as_listed: false,
        })
    }

    /// The longest option that the tokens open with, and its length. Case counts only where it
    /// tells two options apart.
    fn opening(&self, tokens: &[String]) -> Option<(usize, usize)> {
        let matches = self.0.iter().enumerate().filter_map(|(index, option)| {
            let head = tokens.get(..option.len())?;
            let is_same =
                head.iter().zip(option).all(|(a, b)| a.to_lowercase() == b.to_lowercase());
            is_same.then_some((option.len(), head == option, index))
        });
        matches.max().map(|(length, _, index)| (index, length))
    }

    /// `b`, or several in order as in `ABD`.
    fn letters(&self, token: &str) -> Option<Vec<usize>> {
        let index =
            |next: char| (0..self.0.len()).find(|&at| letter(at).eq_ignore_ascii_case(&next));
        let all = token.chars().map(index).collect::<Option<Vec<_>>>()?;
        all.is_sorted_by(|one, next| one < next).then_some(all)
    }

    /// `yes` chooses the option `True`.
    fn by_verdict(&self, text: &str) -> Option<usize> {
        let said = verdict(&clean(text))?;
        let is_verdict = |option: &Vec<String>| matches!(&option[..], [word] if word.len() > 1 && verdict(word) == Some(said));
        self.0.iter().position(is_verdict)
    }
}
