//! The dialects of regular expressions, and the names that one may use.

use super::{CharSet, Regex};

/// Symbols with longer names get the characters from here on, in a private use area.
const FIRST_WORD: char = '\u{f0000}';

/// What an unescaped `.` is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dot {
    /// The symbol `.`, except that `.*` and `.+` are any text on one line.
    #[default]
    Symbol,
    /// The operator that is otherwise left out.
    Concatenation,
    /// Any symbol but a line break.
    Any,
}

/// How regular expressions are written.
///
/// All dialects have `|`, `*`, `+`, `?`, `( )`, `ε`, `∅`, classes such as `[a-z]` and `[^ab]`, counts
/// such as `{2,3}`, quoted symbols, and the escapes `\n`, `\t`, `\d`, `\w`, `\s` and `\*`. Blanks are
/// ignored. An operator with nothing to work on is a symbol, as in `(+|-)`.
///
/// ```
/// use reference_engine::regular::{Dot, Syntax};
///
/// let book = Syntax::default().optional_brackets(true).dot(Dot::Concatenation);
/// let regex = book.parse("[s].(d)+")?;
/// assert_eq!(Syntax::default().write(&regex), "s?d+");
/// # Ok::<(), reference_engine::regular::RegexError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Syntax {
    pub(super) plus_is_union: bool,
    pub(super) optional_brackets: bool,
    pub(super) dot: Dot,
    pub(super) epsilon: Option<String>,
    pub(super) alphabet: Option<CharSet>,
    words: Vec<String>,
    /// The words and the definitions, longest first.
    pub(super) names: Vec<(String, Regex)>,
}

impl Syntax {
    /// With `true`, `a+b` is a union. A `+` with no operand after it still repeats, and so does `⁺`.
    pub fn plus_is_union(mut self, plus_is_union: bool) -> Self {
        self.plus_is_union = plus_is_union;
        self
    }

    /// With `true`, `[r]` is an optional r. Brackets around ranges alone are still a class.
    pub fn optional_brackets(mut self, optional_brackets: bool) -> Self {
        self.optional_brackets = optional_brackets;
        self
    }

    /// What `.` is.
    pub fn dot(mut self, dot: Dot) -> Self {
        self.dot = dot;
        self
    }

    /// How the empty string is written. By default it is `ε`, which is always read.
    pub fn epsilon(mut self, spelling: impl Into<String>) -> Self {
        self.epsilon = Some(spelling.into());
        self
    }

    /// All the symbols there are. `[^a]` then means the others of these, and the characters that are
    /// not among them are free for looser notation: `e` for ε, `Σ` for any symbol, `[a,b]`.
    pub fn alphabet(mut self, alphabet: CharSet) -> Self {
        self.alphabet = Some(alphabet);
        self
    }

    /// Lets `name` and `{name}` stand for a regex, as in a regular definition.
    pub fn define(&mut self, name: &str, regex: Regex) {
        self.names.retain(|(known, _)| known != name);
        let at = self.names.partition_point(|(known, _)| known.len() >= name.len());
        self.names.splice(at..at, (!name.is_empty()).then(|| (name.to_owned(), regex)));
    }

    /// The character for a symbol. A longer name is from now on read as one symbol.
    pub fn symbol(&mut self, name: &str) -> char {
        let mut characters = name.chars();
        if let (Some(only), None) = (characters.next(), characters.next()) {
            return only;
        }
        let known = self.words.iter().position(|word| word == name);
        let index = known.unwrap_or(self.words.len());
        let character = (FIRST_WORD..=char::MAX).nth(index).unwrap_or(char::MAX);
        if known.is_none() {
            self.words.push(name.to_owned());
            self.define(name, Regex::set(character));
        }
        character
    }

    /// The longer name that a character stands for.
    pub(super) fn word(&self, character: char) -> Option<&str> {
        let index = u32::from(character).checked_sub(FIRST_WORD.into())?;
        self.words.get(index as usize).map(String::as_str)
    }

    /// The characters that stand for longer names.
    pub(super) fn words(&self) -> CharSet {
        (FIRST_WORD..=char::MAX).take(self.words.len()).collect()
    }

    /// Whether the character is known to be a symbol.
    pub(super) fn has(&self, character: char) -> bool {
        self.alphabet.as_ref().is_some_and(|alphabet| alphabet.contains(character))
    }

    /// Whether the character is known to be no symbol.
    pub(super) fn lacks(&self, character: char) -> bool {
        self.alphabet.is_some() && !self.has(character)
    }

    pub(super) fn all_but(&self, set: &CharSet) -> CharSet {
        self.alphabet.as_ref().map_or_else(|| set.complement(), |alphabet| alphabet.without(set))
    }
}
