//! Splits words that books print without blanks (`E+T`, `aABb`, `TE'`), where the split is certain.

use std::collections::HashSet;

/// Runs of punctuation that are one terminal even inside a word.
const OPERATORS: [&str; 21] = [
    "**", "<=", ">=", "==", "!=", ":=", "&&", "++", "--", "<>", "->", "..", "<<", ">>", "+=", "-=",
    "*=", "/=", "=>", "::", "...",
];
/// Words that books use as terminals in grammars without blanks.
const TOKEN_NAMES: [&str; 16] = [
    "id", "num", "int", "if", "then", "else", "while", "do", "and", "or", "not", "true", "false",
    "ident", "number", "digit",
];

/// Text between blanks.
#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) text: String,
    /// Quoted words are never split, and never stand for the empty string.
    pub(super) quoted: bool,
}

impl Word {
    pub(super) fn plain(text: &str) -> Self {
        let text = text.to_owned();
        Self { text, quoted: false }
    }

    pub(super) fn quoted(text: &str) -> Self {
        let text = text.to_owned();
        Self { text, quoted: true }
    }
}

/// A part of a word: a name that is known, or the text between two such names.
#[derive(Clone, Copy)]
enum Piece<'a> {
    Known(&'a str),
    Gap(&'a str),
}

pub(super) struct Splitter<'a> {
    nonterminals: HashSet<&'a str>,
    /// Nonterminals and declared terminals.
    known: HashSet<&'a str>,
    longest_known: usize,
    /// Terminals that stand somewhere with no doubt about where they start and end.
    seen: HashSet<&'a str>,
    has_blanks: bool,
    /// Whether a one-letter terminal is glued to a nonterminal, as in `aA`.
    glues_letters: bool,
    /// Whether a nonterminal is glued to anything, as in `AB` or `(S)`.
    glues_nonterminals: bool,
    has_capital_tokens: bool,
}

impl<'a> Splitter<'a> {
    pub(super) fn new(
        lefts: &'a [String],
        terminals: &'a [String],
        rights: &[&'a [Word]],
        end_marker: &'a str,
    ) -> Self {
        let nonterminals: HashSet<_> = lefts.iter().map(String::as_str).collect();
        let mut known = nonterminals.clone();
        known.extend(terminals.iter().map(String::as_str));
        let unquoted = |right: &[Word]| right.iter().filter(|word| !word.quoted).count();
        let mut splitter = Self {
            nonterminals,
            longest_known: known.iter().map(|name| name.len()).max().unwrap_or(0),
            known,
            seen: HashSet::from([end_marker]),
            has_blanks: rights.iter().any(|right| unquoted(right) > 1),
            glues_letters: false,
            glues_nonterminals: false,
            has_capital_tokens: false,
        };
        for word in rights.iter().flat_map(|right| right.iter()) {
            splitter.learn(word);
        }
        splitter
    }

    fn learn(&mut self, word: &'a Word) {
        if self.is_whole(word) {
            self.seen.insert(&word.text);
            return;
        }
        for run in self.runs(&word.text) {
            let pieces = self.pieces(run);
            let is_glued = pieces.len() > 1 && !self.is_plain_word(run);
            let has_gap = pieces.iter().any(|piece| matches!(piece, Piece::Gap(_)));
            self.has_capital_tokens |= has_gap && run.len() > 1 && is_all(run, char::is_uppercase);
            let is_part = |piece: &Piece| matches!(piece, Piece::Known(name) if *name != word.text);
            self.glues_nonterminals |= pieces.iter().any(is_part);
            for piece in &pieces {
                let Piece::Gap(gap) = *piece else { continue };
                let is_letter = gap.chars().count() == 1;
                self.glues_letters |= is_glued && is_letter && is_name(gap);
                let stands_alone = pieces.len() == 1 && (self.has_blanks || !is_name(gap));
                if is_letter && (is_glued || pieces.len() == 1) || stands_alone && run == word.text
                {
                    self.seen.insert(gap);
                }
            }
        }
    }

    pub(super) fn split(&self, words: &[Word]) -> Result<Vec<String>, String> {
        let mut names = Vec::new();
        for word in words {
            if self.is_whole(word) {
                names.push(word.text.as_str());
                continue;
            }
            for run in self.runs(&word.text) {
                let split = self.split_run(run, run == word.text, words.len() == 1);
                names.extend(split.map_err(|gap| uncertain(&word.text, gap))?);
            }
        }
        Ok(names.into_iter().map(str::to_owned).collect())
    }

    fn is_whole(&self, word: &Word) -> bool {
        let text = word.text.as_str();
        let is_angled = text.len() > 2 && text.starts_with('<') && text.ends_with('>');
        let is_hyphenated = self.has_blanks
            && text.contains('-')
            && (text.split('-')).all(|part| {
                part.len() > 1 && is_all(part, char::is_alphabetic) && !self.known.contains(part)
            });
        word.quoted || is_angled || is_hyphenated || self.known.contains(text) || text == "$end"
    }

    /// Cuts a word at brackets, and between letters and punctuation.
    fn runs<'w>(&self, word: &'w str) -> Vec<&'w str> {
        let mut runs = Vec::new();
        let mut rest = word;
        while let Some(first) = rest.chars().next() {
            let is_single = |character| "()[]{},;".contains(character);
            let ends = |next: char| match is_name_part(first) && first != '\'' {
                true => !is_name_part(next),
                false => is_single(first) || is_single(next) || next.is_alphanumeric(),
            };
            let mut later = rest.char_indices().skip(1);
            let end = later.find(|&(_, next)| ends(next));
            let end = end.map_or(rest.len(), |(at, _)| at);
            // A known name such as `expr-list` may span several runs.
            let end = self.known_prefixes(rest).fold(end, usize::max);
            runs.push(&rest[..end]);
            rest = &rest[end..];
        }
        runs
    }

    fn known_prefixes(&self, text: &str) -> impl Iterator<Item = usize> {
        let ends = 1..=text.len().min(self.longest_known);
        ends.filter(move |&end| text.get(..end).is_some_and(|name| self.known.contains(name)))
    }

    /// Takes the longest known name at each point. A name never gives up its prime.
    fn pieces<'w>(&self, run: &'w str) -> Vec<Piece<'w>> {
        let mut pieces = Vec::new();
        let (mut gap_start, mut at) = (0, 0);
        while let Some(character) = run[at..].chars().next() {
            let rest = &run[at..];
            let ends = self.known_prefixes(rest);
            let Some(length) = ends.filter(|&end| !rest[end..].starts_with('\'')).last() else {
                at += character.len_utf8();
                continue;
            };
            pieces.extend((gap_start < at).then(|| Piece::Gap(&run[gap_start..at])));
            pieces.push(Piece::Known(&rest[..length]));
            at += length;
            gap_start = at;
        }
        pieces.extend((gap_start < at).then(|| Piece::Gap(&run[gap_start..])));
        pieces
    }

    /// `then`, `THEN` or `Then`, in a grammar where that is how a token looks.
    fn is_plain_word(&self, run: &str) -> bool {
        let tail = run.trim_start_matches(char::is_uppercase);
        let is_capitalised =
            run.len() - tail.len() == 1 && tail.len() > 2 && is_all(tail, char::is_lowercase);
        let is_one_case = is_all(run, char::is_lowercase) || is_all(run, char::is_uppercase);
        let is_word = run.starts_with(char::is_alphabetic) && (is_one_case || is_capitalised);
        // `S1` and `A0` are as likely a nonterminal and a digit as one word.
        let letters = run.chars().filter(|next| next.is_alphabetic()).count();
        self.has_blanks && is_word && letters > 1
    }

    /// The error is the text that has two readings.
    fn split_run<'w>(
        &self,
        run: &'w str,
        is_word: bool,
        is_right_side: bool,
    ) -> Result<Vec<&'w str>, &'w str> {
        let pieces = self.pieces(run);
        let is_covered = pieces.iter().all(|piece| matches!(piece, Piece::Known(_)));
        let is_nonterminal =
            |piece: &Piece| matches!(piece, Piece::Known(name) if self.nonterminals.contains(name));
        let has_nonterminal = pieces.iter().any(is_nonterminal);
        if pieces.len() == 1 && is_covered {
            return Ok(vec![run]);
        }
        if !is_name(run) && (is_word && !is_covered || OPERATORS.contains(&run)) {
            return Ok(vec![run]);
        }
        if self.is_plain_word(run) {
            let is_lowercase = run.starts_with(char::is_lowercase);
            if !is_covered || has_nonterminal && (is_lowercase || self.has_capital_tokens) {
                return self.whole_or_letters(run);
            }
            if has_nonterminal && !is_right_side && !self.glues_letters {
                return Err(run);
            }
        } else if pieces.len() == 1 && is_name(run) {
            return self.whole_or_letters(run);
        } else if !is_covered && !has_nonterminal && TOKEN_NAMES.contains(&run) {
            return Ok(vec![run]);
        }
        let mut names = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Known(name) => names.push(name),
                Piece::Gap(gap) => names.extend(self.split_gap(gap)?),
            }
        }
        Ok(names)
    }

    /// A run of letters with no nonterminal to go by: `id` in `(E)|id`, or `ab` in `aSb|ab`.
    fn whole_or_letters<'w>(&self, run: &'w str) -> Result<Vec<&'w str>, &'w str> {
        match (self.glues_letters, self.has_blanks) {
            (false, false) if self.is_glued_word(run) => self.split_gap(run),
            (false, _) => Ok(vec![run]),
            (true, true) if self.as_letters(run).is_none() => Ok(vec![run]),
            (true, true) if run.chars().count() > 1 => Err(run),
            (true, _) => self.split_gap(run),
        }
    }

    /// In a grammar without blanks, `ab` and `01` are no more one token than `AB` is. A word that
    /// can be pronounced, such as `name` or `var`, may well be.
    fn is_glued_word(&self, run: &str) -> bool {
        let is_spelled_out = self.as_letters(run).is_some();
        let is_abstract = |letters: &str| run.chars().all(|next| letters.contains(next));
        run.chars().count() > 1
            && !TOKEN_NAMES.contains(&run)
            && self.glues_nonterminals
            && (is_spelled_out || ["abcd", "xyz", "0123456789"].into_iter().any(is_abstract))
    }

    fn split_gap<'w>(&self, gap: &'w str) -> Result<Vec<&'w str>, &'w str> {
        let is_single = gap.chars().count() == 1;
        if is_single || self.seen.contains(gap) || OPERATORS.contains(&gap) {
            return Ok(vec![gap]);
        }
        let letters = self.as_letters(gap);
        let word = TOKEN_NAMES.contains(&gap).then(|| vec![gap]);
        letters.or(word).ok_or(gap)
    }

    /// The characters of `text`, if each is a terminal somewhere else.
    fn as_letters<'w>(&self, text: &'w str) -> Option<Vec<&'w str>> {
        let letters: Vec<_> = text.split_inclusive(|_| true).collect();
        let is_terminal = |letter: &&str| self.seen.contains(letter) || self.known.contains(letter);
        letters.iter().all(is_terminal).then_some(letters)
    }
}

fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '\''
}

fn is_name(text: &str) -> bool {
    text.starts_with(is_name_part)
}

/// Whether every letter passes the test, with digits and underscores allowed between them.
fn is_all(text: &str, test: fn(char) -> bool) -> bool {
    let passes = |next: char| test(next) || next.is_ascii_digit() || next == '_';
    text.chars().all(passes) && text.chars().any(test)
}

fn uncertain(word: &str, gap: &str) -> String {
    let place = match word == gap {
        true => String::new(),
        false => format!(" in `{word}`"),
    };
    format!(
        "is `{gap}`{place} one symbol or several? Put blanks between the symbols, or list them \
         with `terminals = [...]`"
    )
}
