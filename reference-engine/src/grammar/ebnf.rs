//! Turns the brackets of EBNF into nonterminals of their own.

use std::collections::HashMap;

use super::GrammarError;
use super::signs::{quoted, split_rule};
use super::words::Word;

/// How deep brackets may nest.
const DEEPEST_NESTING: usize = 50;

/// The EBNF brackets that a nonterminal `H` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Group {
    /// `{ a | b }` is `H -> a H | b H | ε`.
    Repetition,
    /// `[ a | b ]` is `H -> a | b | ε`.
    Option,
    /// `( a | b )` is `H -> a | b`.
    Choice,
}

/// The rule that one pair of brackets became.
pub(super) struct Lifted {
    pub(super) line: usize,
    pub(super) name: String,
    pub(super) group: Group,
    pub(super) alternatives: Vec<Vec<Word>>,
}

pub(super) struct Lifter<'a> {
    text: &'a str,
    lifted: Vec<Lifted>,
    last_numbers: HashMap<String, usize>,
}

/// A bracket that is still open, with the alternatives that it interrupted.
struct Open {
    bracket: Word,
    outer: Vec<Vec<Word>>,
}

impl<'a> Lifter<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, lifted: Vec::new(), last_numbers: HashMap::new() }
    }

    /// `parts` is a right side cut at every `|`. Gives its alternatives, with a name for each group.
    pub(super) fn lift(
        &mut self,
        line: usize,
        left: &str,
        parts: Vec<Vec<Word>>,
    ) -> Result<Vec<Vec<Word>>, GrammarError> {
        let mut open: Vec<Open> = Vec::new();
        let mut current: Vec<Vec<Word>> = Vec::new();
        for part in parts {
            current.push(Vec::new());
            for word in part {
                let words = match (word.quoted, word.text.as_str()) {
                    (false, "(" | "[" | "{") if open.len() == DEEPEST_NESTING => {
                        let cause = format!("brackets nest more than {DEEPEST_NESTING} deep");
                        return Err(GrammarError::new(line, cause));
                    }
                    (false, "(" | "[" | "{") => {
                        let outer = std::mem::replace(&mut current, vec![Vec::new()]);
                        open.push(Open { bracket: word, outer });
                        continue;
                    }
                    (false, ")" | "]" | "}") => {
                        let opening = open.pop().ok_or_else(|| unmatched(line, &word))?;
                        let inner = std::mem::replace(&mut current, opening.outer);
                        self.close(line, left, [opening.bracket, word], inner)?
                    }
                    _ => vec![word],
                };
                current.last_mut().expect("each part starts an alternative").extend(words);
            }
        }
        match open.pop() {
            Some(opening) => Err(unmatched(line, &opening.bracket)),
            None => Ok(current),
        }
    }

    pub(super) fn finish(self) -> Vec<Lifted> {
        self.lifted
    }

    /// The words that take the place of a pair of brackets.
    fn close(
        &mut self,
        line: usize,
        left: &str,
        [opening, closing]: [Word; 2],
        mut alternatives: Vec<Vec<Word>>,
    ) -> Result<Vec<Word>, GrammarError> {
        let group = match (opening.text.as_str(), closing.text.as_str()) {
            // They would group nothing, and books print `( <expr> )` without quotes.
            ("(", ")") if alternatives.len() == 1 => {
                return Ok([vec![opening], alternatives.remove(0), vec![closing]].concat());
            }
            ("(", ")") => Group::Choice,
            ("[", "]") => Group::Option,
            ("{", "}") => Group::Repetition,
            _ => return Err(unmatched(line, &closing)),
        };
        if alternatives.iter().all(Vec::is_empty) {
            let (opening, closing) = (opening.text, closing.text);
            let cause = format!(
                "`{opening} {closing}` holds no symbol; write `'{opening}' '{closing}'` for terminals"
            );
            return Err(GrammarError::new(line, cause));
        }
        let name = self.fresh_name(left);
        if group != Group::Choice {
            alternatives.retain(|words| !words.is_empty());
            if group == Group::Repetition {
                alternatives.iter_mut().for_each(|words| words.push(Word::quoted(&name)));
            }
            alternatives.push(Vec::new());
        }
        let word = Word::quoted(&name);
        self.lifted.push(Lifted { line, name, group, alternatives });
        Ok(vec![word])
    }

    /// `E1` or `<expr1>`, with a number that makes it stand nowhere in the text.
    fn fresh_name(&mut self, left: &str) -> String {
        let (stem, closing) = left.strip_suffix('>').map_or((left, ""), |stem| (stem, ">"));
        let stem = stem.trim_end_matches(|last: char| last == '\'' || last.is_ascii_digit());
        let number = self.last_numbers.entry(stem.to_owned()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}{number}{closing}");
            if !self.text.contains(&name) {
                return name;
            }
        }
    }
}

fn unmatched(line: usize, bracket: &Word) -> GrammarError {
    let bracket = &bracket.text;
    let cause = format!("`{bracket}` has no partner; if it is a terminal, write `'{bracket}'`");
    GrammarError::new(line, cause)
}

/// Moves the lines that go on inside a bracket up to their rule, and leaves them empty so that
/// the other lines keep their numbers.
pub(super) fn join_open_lines(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    let (mut depth, mut line_ends) = (0, 0);
    for line in text.lines() {
        let is_rule = split_rule(line).is_some();
        if depth > 0 && !is_rule {
            joined.push(' ');
        } else {
            joined.extend(std::iter::repeat_n('\n', std::mem::take(&mut line_ends)));
            depth = 0;
        }
        joined.push_str(line);
        line_ends += 1;
        if is_rule || depth > 0 || line.trim_start().starts_with('|') {
            depth += depth_change(line);
        }
    }
    joined
}

fn depth_change(mut line: &str) -> isize {
    let mut change = 0;
    let mut after_name = false;
    while let Some(character) = line.chars().next() {
        let symbol = quoted(line).filter(|_| !after_name || character == '"');
        change += isize::from("([{".contains(character)) - isize::from(")]}".contains(character));
        after_name = symbol.is_none() && (character.is_alphanumeric() || character == '\'');
        line = &line[symbol.map_or(character.len_utf8(), |(_, length)| length)..];
    }
    change
}
