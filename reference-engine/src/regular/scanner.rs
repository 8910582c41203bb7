//! Cuts text into lexemes.

use std::ops::Range;

use super::limits::Budget;
use super::subsets::{Product, Runner};
use super::{Automaton, Regex};
use crate::LimitExceeded;

/// A scanner: the longest match wins, then a keyword, then the earlier pattern. Blanks that no
/// pattern matches are skipped.
///
/// Tokens are numbered from 0: the keywords, then the patterns.
///
/// ```
/// use reference_engine::regular::{Scanner, Syntax};
///
/// let scanner = Scanner::new(["if"], &[Syntax::default().parse("[a-z]+")?]);
/// let lexemes = scanner.scan("if iffy")?;
/// let found: Vec<_> = lexemes.into_iter().map(|lexeme| (lexeme.span, lexeme.token)).collect();
/// assert_eq!(found, [(0..2, 0), (3..7, 1)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scanner {
    automaton: Automaton,
    /// The last state of each token, in rising order.
    ends: Vec<usize>,
}

/// One piece of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme {
    /// Its bytes in the input.
    pub span: Range<usize>,
    /// The number of its token.
    pub token: usize,
}

/// A text that two scanners do not both take for one lexeme of the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TokenDifference {
    /// The name of the token that is to blame.
    pub name: String,
    /// A shortest text that shows it.
    pub text: String,
    /// The token that this scanner gives the whole text, if any.
    pub ours: Option<usize>,
    /// The token that the other scanner gives it.
    pub theirs: Option<usize>,
}

/// Why a text was not scanned to its end.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScanError {
    /// No token starts at this byte.
    #[error("no token starts at byte {0}")]
    Stuck(usize),
    /// It takes too long.
    #[error("scanning takes {0}")]
    Limit(#[from] LimitExceeded),
}

impl Scanner {
    /// A scanner for these keywords and patterns.
    pub fn new(keywords: impl IntoIterator<Item = impl AsRef<str>>, patterns: &[Regex]) -> Self {
        let mut automaton = Automaton::new(1);
        automaton.add_start(0);
        let mut ends = Vec::new();
        for keyword in keywords {
            let entry = automaton.extend(0, None);
            let step = |at, symbol: char| automaton.extend(at, Some(symbol.into()));
            ends.push(keyword.as_ref().chars().fold(entry, step));
        }
        for pattern in patterns {
            let entry = automaton.extend(0, None);
            ends.push(automaton.append(pattern, entry));
        }
        Self { automaton, ends }
    }

    /// The lexemes of a text. None is empty.
    pub fn scan(&self, input: &str) -> Result<Vec<Lexeme>, ScanError> {
        let (mut runner, mut budget) = (Runner::new(&self.automaton), Budget::default());
        let (mut lexemes, mut at) = (Vec::new(), 0);
        while let Some(first) = input[at..].chars().next() {
            let longest = self.longest(input, at, &mut runner, &mut budget)?;
            at = match &longest {
                Some(lexeme) => lexeme.span.end,
                None if first.is_whitespace() => at + first.len_utf8(),
                None => return Err(ScanError::Stuck(at)),
            };
            lexemes.extend(longest);
        }
        Ok(lexemes)
    }

    /// The lexeme that a text starts with, if any token matches there.
    pub fn first(&self, input: &str) -> Result<Option<Lexeme>, LimitExceeded> {
        self.longest(input, 0, &mut Runner::new(&self.automaton), &mut Budget::default())
    }

    /// The tokens that match the whole text, the winner first.
    pub fn matches(&self, text: &str) -> Vec<usize> {
        self.tokens(&self.automaton.run(text).last().unwrap_or_default()).collect()
    }

    /// Compares two scanners exactly, and gives at most one difference for each name, shortest
    /// first. With none, they cut every text alike. Tokens are matched by their names, one for each
    /// token, and several may share a name. Fails if the automata are too large.
    ///
    /// Each text blames one token: theirs if it wins only by matching too much, and otherwise ours,
    /// which they leave out, match too little of, or list too late.
    ///
    /// ```
    /// use reference_engine::regular::{Scanner, Syntax};
    ///
    /// let (keyword, name) = (Syntax::default().parse("if")?, Syntax::default().parse("[a-z]+")?);
    /// let model = Scanner::new([""; 0], &[keyword.clone(), name.clone()]);
    /// let late = Scanner::new([""; 0], &[name, keyword]);
    /// let found = model.differences(&["IF", "ID"], &late, &["ID", "IF"])?;
    /// assert_eq!((found.len(), &*found[0].name, &*found[0].text), (1, "IF", "if"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn differences(
        &self,
        names: &[&str],
        other: &Self,
        other_names: &[&str],
    ) -> Result<Vec<TokenDifference>, LimitExceeded> {
        let mut product = Product::new(&self.automaton, &other.automaton)?;
        let mut found: Vec<TokenDifference> = Vec::new();
        // The empty text is no lexeme.
        product.advance()?;
        while let Some([here, there]) = product.advance()? {
            let (ours, theirs) = (self.tokens(here).next(), other.tokens(there).next());
            let we_match = |name| self.tokens(here).any(|token| names[token] == name);
            let they_match = |name| other.tokens(there).any(|token| other_names[token] == name);
            let name = match (ours.map(|at| names[at]), theirs.map(|at| other_names[at])) {
                (None, None) => continue,
                (Some(our), Some(their)) if our == their => continue,
                (Some(our), Some(their)) if they_match(our) && !we_match(their) => their,
                (Some(name), _) | (None, Some(name)) => name,
            };
            if found.iter().all(|known| known.name != name) {
                let (name, text) = (name.to_owned(), product.string());
                found.push(TokenDifference { name, text, ours, theirs });
            }
        }
        Ok(found)
    }

    fn longest(
        &self,
        input: &str,
        at: usize,
        runner: &mut Runner,
        budget: &mut Budget,
    ) -> Result<Option<Lexeme>, LimitExceeded> {
        let (mut states, mut longest) = (runner.start(), None);
        for (offset, symbol) in input[at..].char_indices() {
            states = runner.step(&states, symbol);
            runner.charge(budget)?;
            if let Some(token) = self.tokens(&states).next() {
                longest = Some(Lexeme { span: at..at + offset + symbol.len_utf8(), token });
            } else if states.is_empty() {
                break;
            }
        }
        Ok(longest)
    }

    fn tokens(&self, states: &[usize]) -> impl Iterator<Item = usize> {
        states.iter().filter_map(|state| self.ends.binary_search(state).ok())
    }
}
