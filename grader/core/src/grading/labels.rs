//! The labels of a document's parts, such as `Exercise 3.11`, `2.` and `(b)`, and the numbers in
//! the ids of questions.

use crate::lexicon::parts::{ANSWER, CHINESE_NUMERALS, PROBLEM, ROMAN_NUMERALS};

/// A label stands at the start, so no more of a text is looked at.
const MOST_LABEL_BYTES: usize = 80;
/// A larger number is a year or a student's.
const MOST_DIGITS: usize = 2;

/// One level of a number. `2b` has two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ordinal {
    pub value: usize,
    pub numerals: Numerals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numerals {
    Digits,
    Letters,
    Roman,
    Chinese,
}

/// What sets a number off as a label. The labels of one list share it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A word for a problem, in lower case.
    Word(String),
    /// `Solution 2` repeats the number of a problem.
    Answer,
    Bracket,
    /// A full stop, a colon or nothing.
    Plain,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// Never empty.
    pub number: Vec<Ordinal>,
    pub mark: Mark,
    /// The bytes that it takes up.
    pub length: usize,
}

impl Ordinal {
    pub fn is_digits(self) -> bool {
        self.numerals == Numerals::Digits
    }
}

impl Label {
    /// The label of a heading. One with a word wins, as in `1 Exercise 3.9`.
    pub fn of_heading(text: &str) -> Option<Self> {
        let text = &text[..text.floor_char_boundary(MOST_LABEL_BYTES)];
        let gaps = text.match_indices([' ', '_']).map(|(at, _)| at + 1);
        let worded = std::iter::once(0).chain(gaps).take(4).find_map(|at| worded(&text[at..]));
        worded.or_else(|| Self::of_line(text)).or_else(|| {
            let (number, rest) = number(text)?;
            let is_apart = rest.is_empty() || number[0].numerals == Numerals::Digits;
            is_apart.then(|| Self { number, mark: Mark::Plain, length: text.len() - rest.len() })
        })
    }

    /// The label that a line of running text opens with.
    pub fn of_line(line: &str) -> Option<Self> {
        let text = line.trim_start_matches(['*', '_']);
        let text = &text[..text.floor_char_boundary(MOST_LABEL_BYTES)];
        let start = line.len() - line.trim_start_matches(['*', '_']).len();
        // `q1` may be a state of an automaton.
        let label = worded(text).filter(|_| !text.starts_with('q')).or_else(|| marked(text))?;
        let rest = line[start + label.length..].trim_start_matches(['*', '_']);
        Some(Self { length: line.len() - rest.len(), ..label })
    }
}

/// The number in an id: 4, 8 and 2 in `4.8(2)-first`. It is empty for an id of words.
pub fn number_of_id(id: &str) -> Vec<Ordinal> {
    let found = worded(id).map(|label| label.number).or_else(|| Some(number(id)?.0));
    found.unwrap_or_default()
}

/// `Exercise 3.11`, `Q2:`, `Solution_2`, `Part (a)`.
fn worded(text: &str) -> Option<Label> {
    let (rest, is_answer) = match PROBLEM.after(text) {
        Some(rest) => (rest, false),
        None => (ANSWER.after(text)?, true),
    };
    let word = text[..text.len() - rest.len()].trim().to_lowercase();
    let (number, rest) = number(rest.trim_start_matches([' ', '_', '#', '.', '(']))?;
    // In `Answer a b` and `Q i`, the letter is a symbol.
    if number[0].numerals != Numerals::Digits && (is_answer || word.len() == 1) {
        return None;
    }
    let rest = rest.trim_start_matches([')', '.', ':', '：', '题']);
    let mark = if is_answer { Mark::Answer } else { Mark::Word(word) };
    Some(Label { number, mark, length: text.len() - rest.len() })
}

/// `2.`, `(b)`, `4-8:`, `1.2`.
fn marked(text: &str) -> Option<Label> {
    let inside = text.strip_prefix(['(', '（']);
    let (number, rest) = number(inside.unwrap_or(text))?;
    let is_capital = text.starts_with(|first: char| first.is_ascii_uppercase());
    let is_digits = number[0].numerals == Numerals::Digits;
    let (mark, rest) = if let Some(rest) = rest.strip_prefix([')', '）']) {
        (Mark::Bracket, rest.trim_start_matches(['.', ':']))
    } else if inside.is_some() || is_capital {
        return None;
    } else if let Some(rest) = rest.strip_prefix(['.', '、', '．']) {
        (Mark::Plain, rest)
    } else if let Some(rest) = rest.strip_prefix([':', '：']).filter(|_| is_digits) {
        (Mark::Plain, rest)
    } else if number.len() > 1 && is_digits {
        (Mark::Plain, rest)
    } else {
        return None;
    };
    let closes = text[..text.len() - rest.len()].ends_with(|last: char| !last.is_ascii());
    let is_apart = closes
        || mark == Mark::Bracket && is_digits
        || !rest.starts_with(|next: char| next.is_ascii_graphic() && !"*_".contains(next));
    is_apart.then(|| Label { number, mark, length: text.len() - rest.len() })
}

/// The number that a text opens with, and what follows it.
fn number(text: &str) -> Option<(Vec<Ordinal>, &str)> {
    let (first, mut rest) = ordinal(text)?;
    let mut number = vec![first];
    loop {
        let bracketed = rest.strip_prefix(['(', '（']).and_then(|inside| {
            let (next, rest) = ordinal(inside)?;
            Some((next, rest.strip_prefix([')', '）'])?))
        });
        let joined = || ordinal(rest.strip_prefix(['.', '-', '_', '–', '—']).unwrap_or(rest));
        match bracketed.or_else(joined).filter(|_| first.numerals == Numerals::Digits) {
            Some((next, after)) => {
                number.push(next);
                rest = after;
            }
            None => return Some((number, rest)),
        }
    }
}

fn ordinal(text: &str) -> Option<(Ordinal, &str)> {
    let first = text.chars().next()?;
    if let Some(index) = CHINESE_NUMERALS.chars().position(|numeral| numeral == first) {
        let ordinal = Ordinal { value: index + 1, numerals: Numerals::Chinese };
        let rest = &text[first.len_utf8()..];
        return rest.starts_with(['、', '.', ')', '）', '题']).then_some((ordinal, rest));
    }
    let is_alike = |next: char| match first.is_ascii_digit() {
        true => next.is_ascii_digit(),
        false => next.is_alphabetic() && next < '\u{2e80}',
    };
    let (word, rest) = text.split_at(text.find(|next| !is_alike(next)).unwrap_or(text.len()));
    let roman = ROMAN_NUMERALS.iter().position(|numeral| *numeral == word);
    let (value, numerals) = if first.is_ascii_digit() {
        (word.parse().ok().filter(|_| word.len() <= MOST_DIGITS)?, Numerals::Digits)
    } else if let Some(index) = roman {
        (index + 1, Numerals::Roman)
    } else if word.len() == 1 && !rest.starts_with(|next: char| next.is_ascii_digit()) {
        (usize::from(first.to_ascii_lowercase() as u8 - b'a') + 1, Numerals::Letters)
    } else {
        return None;
    };
    Some((Ordinal { value, numerals }, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(number: &[Ordinal]) -> Vec<usize> {
        number.iter().map(|ordinal| ordinal.value).collect()
    }

    #[test]
    fn an_id_gives_its_number_and_words_give_none() {
        let ids = ["4.8(2)-first", "3.16a", "q2", "4-20-firstvt", "b", "first", "ll1", "s001"];
        let expected: [&[usize]; 8] =
            [&[4, 8, 2], &[3, 16, 1], &[2], &[4, 20], &[2], &[], &[], &[]];
        assert_eq!(ids.map(|id| values(&number_of_id(id))), expected);
    }

    #[test]
    fn headings_are_numbered_in_many_ways() {
        let number = |text| Label::of_heading(text).map_or(Vec::new(), |it| values(&it.number));
        for text in
            ["Answer_of_Question2", "Solution_2", "2 Parsing", "第2题", "二、分析", "Part (b)"]
        {
            assert_eq!(number(text), [2], "{text}");
        }
        assert_eq!(number("1 Exercise 3.9"), [3, 9]);
        assert_eq!(number("练习4.2.2"), [4, 2, 2]);
        for text in ["Homework 2", "LL(1) table", "A grammar", "20261005 report"] {
            assert!(number(text).is_empty(), "{text}");
        }
    }

    #[test]
    fn notation_opens_with_no_label() {
        for line in ["(a)+b", "a.b", "A: a b", "0 a 1", "q1: a", "Q -> a", "S. x", "a: yes"] {
            assert_eq!(Label::of_line(line), None, "{line}");
        }
        let line = "**(b)** No state";
        assert_eq!(&line[Label::of_line(line).unwrap().length..], " No state");
    }
}
