//! Tells text that is about a question from a name, a date or a remark, by the symbols in it.

use rustc_hash::FxHashSet;

use crate::exercise::Question;
use crate::form::Form;
use crate::lexicon::parts::ONE_LETTER;
use crate::lexicon::signs;
use crate::notation::{clean, split_arrow};

/// No more of one text is looked at.
const MOST_BYTES: usize = 2_000;
/// The most rows of a large key whose entries are learnt.
const MOST_KEY_ROWS: usize = 500;
/// Fewer words than this may be the labels of an answer.
const LEAST_SENTENCE_WORDS: usize = 4;
/// A longer word is not tried as symbols without blanks.
const MOST_GLUED_BYTES: usize = 60;
/// These part the words of a sentence and the members of a set alike, and say nothing.
const PUNCTUATION: &str = "|,.:;=\"'`-_–—?!，。：；、“”";

/// The words and signs that an answer to one question is made of.
#[derive(Default)]
pub struct Vocabulary {
    tokens: FxHashSet<String>,
    /// The grammar's nonterminals, which are names wherever they stand.
    nonterminals: FxHashSet<String>,
}

/// How plainly a token is a symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    Foreign,
    /// It may be a word, a number or a sign of any sentence: `if`, `a`, `2`, `(`.
    Possible,
    Plain,
}

impl Vocabulary {
    /// The symbols of the question's grammar.
    pub fn of_grammar(question: &Question) -> Self {
        let mut vocabulary = Self::default();
        if let Some(notation) = &question.notation {
            let grammar = notation.grammar();
            grammar.terminals().for_each(|terminal| vocabulary.add(notation.name(terminal)));
            let names = grammar.nonterminals().flat_map(|left| tokens(notation.name(left)));
            let names = names.filter(|name| name.starts_with(char::is_alphabetic));
            vocabulary.nonterminals = names.map(str::to_owned).collect();
            vocabulary.tokens.extend(vocabulary.nonterminals.iter().cloned());
        }
        vocabulary
    }

    /// Those, and what the key is written with.
    pub fn of(question: &Question) -> Self {
        let mut vocabulary = Self::of_grammar(question);
        // A claim is `lr0` in the key, and `LR(0)` in the task and in answers.
        if matches!(question.problem.blank(), Form::Verdicts { .. }) {
            let task = question.problem.task();
            tokens(&task).filter(|token| !is_word(token)).for_each(|token| vocabulary.add(token));
        }
        match question.problem.sparse_key() {
            Some(table) => {
                for state in 0..table.rows.min(MOST_KEY_ROWS) {
                    vocabulary.add(&state.to_string());
                    (table.row)(state).iter().for_each(|(_, entry)| vocabulary.add(entry));
                }
            }
            // The words of a model answer are no symbols, unless it is only a name.
            None if question.problem.guide().is_some() => {
                let texts = question.problem.key().grid().texts().concat();
                texts
                    .iter()
                    .filter(|text| text.split(' ').count() < LEAST_SENTENCE_WORDS)
                    .for_each(|it| vocabulary.add(it));
            }
            None => question
                .problem
                .key()
                .grid()
                .texts()
                .concat()
                .iter()
                .for_each(|it| vocabulary.add(it)),
        }
        vocabulary
    }

    /// Adds the names in a cell that was read, such as the student's own states. A sentence that
    /// holds an answer teaches no words.
    pub fn learn(&mut self, text: &str) {
        if !is_prose(text) {
            self.add(text);
        }
    }

    fn add(&mut self, text: &str) {
        for token in tokens(&clean(opening(text))) {
            if !self.tokens.contains(token) {
                self.tokens.insert(token.to_owned());
            }
        }
    }

    /// Whether the text holds symbols, also inside a sentence.
    pub fn is_mentioned_in(&self, text: &str) -> bool {
        let (text, evidence) = self.evidence(text);
        // A bracket or an article may stand beside a symbol in any sentence.
        let is_telling = |(token, evidence): &(&str, Evidence)| {
            *evidence > Evidence::Foreign && !"()".contains(token) && !ONE_LETTER.has(token)
        };
        let weighed: Vec<_> = tokens(&text).zip(evidence.iter().copied()).collect();
        let has_run = weighed.windows(2).any(|run| run.iter().all(is_telling))
            || evidence.windows(3).any(|run| !run.contains(&Evidence::Foreign));
        evidence.contains(&Evidence::Plain)
            || has_run
            || is_mostly_known(&evidence)
            || is_formula(&text)
    }

    /// Whether the text is made of these symbols and no others, as a line of the answer is.
    pub fn makes_up(&self, text: &str) -> bool {
        is_mostly_known(&self.evidence(text).1) && !self.lacks_a_symbol_of(text)
    }

    /// Whether the text is a sentence, in words that are not these symbols.
    pub fn is_worded(&self, text: &str) -> bool {
        let text = clean(opening(text));
        let words = tokens(&text).filter(|token| is_word(token) && !self.tokens.contains(*token));
        words.count() >= LEAST_SENTENCE_WORDS
    }

    /// Whether the text is about some other grammar, say.
    pub fn lacks_a_symbol_of(&self, text: &str) -> bool {
        let is_symbol = |token: &&str| {
            token.len() <= 2
                && !is_word(token)
                && !"(){}[]<>|".contains(token)
                && !ONE_LETTER.has(token)
                && token.parse::<u8>().is_err()
        };
        tokens(&clean(opening(text)))
            .filter(is_symbol)
            .any(|token| self.weigh(token) == Evidence::Foreign)
    }

    fn evidence(&self, text: &str) -> (String, Vec<Evidence>) {
        let text = clean(opening(text)).into_owned();
        let all: Vec<_> = tokens(&text).collect();
        let weigh = |(at, token): (usize, &&str)| {
            // `I` and `A` are words where a word follows.
            let is_before_word = all.get(at + 1).is_some_and(|next| is_word(next));
            let is_ordinary =
                ONE_LETTER.has(token) && (is_before_word || token.to_lowercase() == *token);
            match self.weigh(token) {
                Evidence::Plain if is_ordinary && (at == 0 || *token != "A") => Evidence::Possible,
                evidence => evidence,
            }
        };
        let evidence = all.iter().enumerate().map(weigh).collect();
        (text, evidence)
    }

    fn weigh(&self, token: &str) -> Evidence {
        let has_letter = token.contains(char::is_alphabetic);
        if !token.is_ascii() && signs::is_epsilon(token) && token < "\u{2e80}" {
            Evidence::Plain
        } else if self.tokens.contains(token) {
            let is_name = self.nonterminals.contains(token) || has_letter && !is_word(token);
            if is_name { Evidence::Plain } else { Evidence::Possible }
        } else if has_letter && self.is_glued(token) {
            if is_word(token) { Evidence::Possible } else { Evidence::Plain }
        } else {
            Evidence::Foreign
        }
    }

    /// Whether a word is symbols without blanks between them, as `aSb` is.
    fn is_glued(&self, word: &str) -> bool {
        if word.len() > MOST_GLUED_BYTES {
            return false;
        }
        let mut ends = vec![0];
        for end in (1..=word.len()).filter(|&end| word.is_char_boundary(end)) {
            if ends.iter().any(|&start| self.tokens.contains(&word[start..end])) {
                ends.push(end);
            }
        }
        ends.last() == Some(&word.len())
    }
}

/// Whether a line is a sentence: it has words of a language, or Chinese.
pub fn is_prose(text: &str) -> bool {
    let text = clean(opening(text));
    let weights = tokens(&text).filter(|token| is_word(token)).map(|word| word.len().min(4));
    weights.sum::<usize>() >= 8
}

/// Whether the text holds an arrow or a set in braces.
pub fn is_formula(text: &str) -> bool {
    split_arrow(text).is_some() || text.contains('{') && text.contains('}') && text.contains('=')
}

fn is_mostly_known(evidence: &[Evidence]) -> bool {
    2 * evidence.iter().filter(|&&one| one > Evidence::Foreign).count() > evidence.len()
}

/// Two letters or more, with no capital but the first. A Chinese character is a word by itself.
fn is_word(token: &str) -> bool {
    token >= "\u{2e80}" && token.starts_with(char::is_alphabetic)
        || token.chars().nth(1).is_some()
            && token.starts_with(char::is_alphabetic)
            && token.chars().skip(1).all(char::is_lowercase)
}

fn opening(text: &str) -> &str {
    &text[..text.floor_char_boundary(MOST_BYTES)]
}

/// Runs of letters and digits with their primes, and single signs.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let is_letter = |next: char| next.is_alphanumeric() && next < '\u{2e80}';
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest
            .trim_start_matches(|next: char| next.is_whitespace() || PUNCTUATION.contains(next));
        let first = rest.chars().next()?;
        let length = match is_letter(first) {
            true => rest.find(|next| !is_letter(next) && next != '\'').unwrap_or(rest.len()),
            false => first.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        Some(token)
    })
}
