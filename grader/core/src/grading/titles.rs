//! How well a file name or a heading names a question.

use std::cmp::Reverse;

use crate::exercise::Question;

/// A longer title is a sentence, and only its start is looked at.
const MOST_WORDS: usize = 24;

/// The best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Naming {
    /// The id, but for case.
    Exact,
    /// The id, but for blanks and punctuation.
    Same,
    /// The id among other words: `hw3_table`, `table (1)`.
    Among,
    /// The id with a slip of the finger.
    Misspelt,
    /// The kind, or the question's number.
    Described,
}

pub struct Title {
    text: String,
    words: Vec<String>,
    /// The words run together.
    letters: String,
}

/// The questions' ids, to be looked for in titles.
pub struct Titles<'q> {
    questions: &'q [Question],
    ids: Vec<Title>,
}

impl<'q> Titles<'q> {
    pub fn new(questions: &'q [Question]) -> Self {
        Self { questions, ids: questions.iter().map(|question| Title::new(&question.id)).collect() }
    }

    /// The questions that these titles name, best first: by how well, then by the innermost title,
    /// then by the longest name. Questions that are only described alike are left to the content.
    pub fn candidates(&self, titles: &[String]) -> Vec<(Naming, usize)> {
        let mut found = Vec::new();
        for (depth, title) in titles.iter().rev().enumerate() {
            let title = Title::new(title);
            for (index, (id, question)) in self.ids.iter().zip(self.questions).enumerate() {
                if let Some((naming, length)) = title.names(id, question, index + 1) {
                    found.push(((naming, depth, Reverse(length)), index));
                }
            }
        }
        found.sort();
        let is_tied = |rank| found.iter().filter(|other| other.0 == rank).count() > 1;
        let sure = found.iter().filter(|(rank, _)| rank.0 < Naming::Misspelt || !is_tied(*rank));
        sure.map(|&(rank, index)| (rank.0, index)).collect()
    }
}

impl Title {
    pub fn new(title: &str) -> Self {
        let text = title.trim().to_lowercase();
        let mut words: Vec<String> = Vec::new();
        let mut before = None;
        // Letters, digits and Chinese characters part from each other without a blank.
        let class = |next: char| (next.is_numeric(), next >= '\u{2e80}');
        for character in text.chars() {
            let now = character.is_alphanumeric().then(|| class(character));
            let is_full = words.len() == MOST_WORDS;
            match words.last_mut() {
                Some(word) if now.is_some() && now == before => word.push(character),
                _ if is_full => break,
                _ => words.extend(now.map(|_| character.to_string())),
            }
            before = now;
        }
        Self { text, letters: words.concat(), words }
    }

    /// How this title names the question with this id and number, and the length of that name.
    fn names(&self, id: &Self, question: &Question, number: usize) -> Option<(Naming, usize)> {
        let (wanted, whole) = (&id.letters, &self.letters);
        let naming = if self.text == id.text {
            Naming::Exact
        } else if whole == wanted {
            Naming::Same
        } else if self.holds(wanted) {
            Naming::Among
        } else if is_misspelt(whole, wanted) {
            Naming::Misspelt
        } else {
            let numbered = ["q", "question", "task", "problem"].into_iter();
            let numbered = numbered.filter(|word| whole.contains(word));
            let names = numbered.map(|word| format!("{word}{number}"));
            let lengths = names.filter(|name| self.holds(name)).map(|name| name.len());
            let longest = lengths.chain(self.describes(question)).max();
            return longest.map(|length| (Naming::Described, length));
        };
        Some((naming, wanted.len()))
    }

    /// The length of the longest name of the question's kind that this title holds.
    pub fn describes(&self, question: &Question) -> Option<usize> {
        let names = std::iter::once(&question.kind.name).chain(question.kind.aliases);
        let names =
            names.filter(|name| self.may_hold(name)).map(|name| letters(name).collect::<String>());
        names.filter(|name| self.holds(name)).map(|name| name.len()).max()
    }

    /// In lower case.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(String::as_str)
    }

    pub fn has(&self, word: &str) -> bool {
        self.words().any(|own| own == word)
    }

    /// Whether a word starts as the name does. It spares spelling out most names.
    fn may_hold(&self, name: &str) -> bool {
        let initial = letters(name).next();
        self.words.iter().any(|word| word.chars().next() == initial)
    }

    /// Whether some words in a row spell this name.
    fn holds(&self, name: &str) -> bool {
        (0..self.words.len()).any(|start| {
            let mut rest = name;
            let mut words = self.words[start..].iter();
            while let Some(shorter) = words.next().and_then(|word| rest.strip_prefix(word)) {
                rest = shorter;
                if rest.is_empty() {
                    return true;
                }
            }
            false
        })
    }
}

/// The letters and digits, in lower case.
pub fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|next| next.is_alphanumeric()).flat_map(char::to_lowercase)
}

/// One letter off. Digits must agree, for `q1` is no slip for `q2`.
fn is_misspelt(given: &str, wanted: &str) -> bool {
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    wanted.len() > 4
        && given.len().abs_diff(wanted.len()) <= 1
        && strsim::osa_distance(given, wanted) == 1
        && digits(given) == digits(wanted)
}
