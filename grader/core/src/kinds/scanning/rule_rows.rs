//! Reads the rules of a scanner: a table of names and patterns, or the lines of a lex file.

use std::collections::BTreeSet;

use super::patterns::{Patterns, Rule, escaped, lone_sign};
use super::token_rows::Vocabulary;
use crate::document::{Block, Body, Cell, Used};
use crate::layout::fields::entries;
use crate::layout::records::Records;
use crate::layout::typed::{rejoined, trimmed};
use crate::lexicon::Words;
use crate::lexicon::columns::{PATTERN, TOKEN};
use crate::lexicon::signs::ARROWS;
use crate::lexicon::steps::{SKIP, is_prose};
use crate::notation::excerpt;

/// The most lines that are read, and the longest pattern once its definitions are written out.
pub const MOST_LINES: usize = 1_000;
const MOST_PATTERN_BYTES: usize = 5_000;

/// A student's rules in their order, one for each of the records.
#[derive(Default)]
pub struct Specification {
    pub records: Records,
    /// The token's name, with the rule or the reason why its pattern has no reading.
    pub rules: Vec<(String, Result<Rule, String>)>,
    pub used: Used,
    /// How many of the rules name a token of the question.
    pub known: usize,
}

struct Written {
    cell: Cell,
    /// Empty for a rule of lex that returns nothing.
    name: String,
    pattern: String,
    is_lex: bool,
}

pub struct Reader<'a> {
    pub patterns: &'a Patterns,
    pub vocabulary: &'a Vocabulary,
}

impl Reader<'_> {
    /// `None` if there are too many lines.
    pub fn read(&self, blocks: &[&Block]) -> Option<Specification> {
        let mut read = Specification::default();
        let all: Vec<_> =
            blocks.iter().flat_map(|block| self.written(block, &mut read.used)).collect();
        if all.len() > MOST_LINES {
            return None;
        }
        read.records.header = vec!["name".into(), "pattern".into()];
        let (mut syntax, mut macros) = (self.patterns.syntax.clone(), Vec::new());
        let braced = all.iter().flat_map(|it| it.pattern.split('{').skip(1));
        let braced: BTreeSet<_> = braced.filter_map(|rest| Some(rest.split_once('}')?.0)).collect();
        let used = words(&all);
        for Written { cell, name, pattern, is_lex } in &all {
            let token =
                self.vocabulary.token(name, pattern.trim_matches('"')).filter(|_| !name.is_empty());
            let text =
                expanded(&if *is_lex { unquoted(pattern) } else { pattern.clone() }, &macros);
            let regex = match text {
                Some(ref text) => lone_sign(text, &syntax)
                    .filter(|_| !is_lex)
                    .map_or_else(|| syntax.parse(text), Ok)
                    .map_err(|error| {
                        format!("`{}` is no regular expression: {error}.", excerpt(pattern))
                    }),
                None => Err(format!(
                    "This pattern is longer than {MOST_PATTERN_BYTES} bytes, the limit."
                )),
            };
            let is_skipped = token
                .map_or(name.is_empty() || SKIP.has(name), |it| self.vocabulary.is_skipped(it));
            if token.is_none() && regex.is_err() {
                continue;
            }
            read.used.claim(cell);
            if braced.contains(&**name) && !is_lex {
                macros.push((
                    format!("{{{name}}}"),
                    expanded(&unquoted(pattern), &macros).unwrap_or_default(),
                ));
                continue;
            } else if let Ok(regex) = &regex
                && token.is_none()
                && !is_skipped
                && !is_lex
                && used.contains(name)
            {
                syntax.define(name, regex.clone());
                continue;
            } else if token.is_none() && pattern == "." {
                // The rule that reports a stray character.
                continue;
            }
            let name = token.map_or(name.as_str(), |token| self.vocabulary.name(token)).to_owned();
            read.known += usize::from(token.is_some());
            read.records.rows.push(vec![cell.with_text(&name), cell.with_text(pattern)]);
            let rule = regex.map(|regex| Rule {
                name: name.clone(),
                text: pattern.clone(),
                regex,
                is_skipped,
            });
            read.rules.push((name, rule));
        }
        Some(read)
    }

    fn written(&self, block: &Block, frame: &mut Used) -> Vec<Written> {
        let (mut all, mut columns, mut first_listed) = (Vec::new(), None, usize::MAX);
        for row in block.rows.iter().take(MOST_LINES + 1) {
            let headed = |words: &Words, not: Option<usize>| {
                (0..row.len()).find(|&at| Some(at) != not && words.heads(&row[at].text))
            };
            let pattern =
                headed(&PATTERN, None).filter(|_| columns.is_none() && block.body != Body::Pairs);
            if let Some(found) = pattern.and_then(|it| headed(&TOKEN, Some(it))).zip(pattern) {
                (columns, first_listed) = (Some(found), all.len());
                frame.claim_all(row);
                continue;
            }
            let couple = match (columns, trimmed(row)) {
                (Some((name, pattern)), _) => row.get(name).zip(row.get(pattern)),
                (None, [name, pattern] | [pattern, name]) if self.is_name(&name.text) => {
                    Some((name, pattern))
                }
                _ => None,
            };
            if let Some((name, pattern)) = couple.filter(|it| !it.1.text.is_empty()) {
                frame.claim_all(row.iter().filter(|cell| !std::ptr::eq(*cell, pattern)));
                all.push(Written::named(pattern, &name.text, &pattern.text));
            } else if let (Body::Pairs, [key, value]) = (block.body, &row[..]) {
                frame.claim(key);
                let lines: Vec<_> = entries(value)
                    .iter()
                    .take(MOST_LINES + 1)
                    .filter_map(|line| self.line(line))
                    .collect();
                let is_definition = lines.is_empty() && !value.text.is_empty();
                all.extend(is_definition.then(|| Written::named(value, &key.text, &value.text)));
                all.extend(lines);
            } else if let Some(line) = rejoined(trimmed(row)) {
                if line.text.starts_with('%') {
                    frame.claim(&line);
                }
                all.extend(self.line(&line));
            }
        }
        // Lines of C and sentences have the make of a definition that nothing uses.
        let used = words(&all);
        let is_rule = |(at, Written { name, pattern, is_lex, .. }): &(usize, Written)| {
            let is_named = self.is_name(name) || SKIP.has(name) || used.contains(name);
            let is_other_token = name.chars().all(char::is_uppercase) && pattern.starts_with('[');
            *is_lex || *at >= first_listed || is_named || is_other_token
        };
        all.into_iter().enumerate().filter(is_rule).map(|rule| rule.1).collect()
    }

    fn is_name(&self, text: &str) -> bool {
        let text = text.trim_matches(['`', '*']);
        !text.is_empty()
            && self.vocabulary.token(text, "").is_some_and(|token| {
                let is_word =
                    text.chars().all(|next| next.is_alphanumeric() || "_-<>".contains(next));
                is_word || self.vocabulary.name(token) == text
            })
    }

    /// `[0-9]+ { return NUM; }`, `NUM = [0-9]+`, `NUM [0-9]+` or `[0-9]+ NUM`.
    fn line(&self, line: &Cell) -> Option<Written> {
        let (head, rest) = line.text.split_at(end_of_pattern(&line.text));
        let rest = rest.trim();
        let lex = |name: &str| Written { is_lex: true, ..Written::named(line, name, head) };
        if let Some((_, returned)) = rest.split_once("return") {
            let mut words = returned.split(|next: char| !next.is_alphanumeric() && next != '_');
            let first = words.clone().find(|word| !word.is_empty());
            return Some(lex(words
                .find(|word| self.is_name(word))
                .or(first)
                .unwrap_or(returned.trim())));
        }
        let is_action = rest == ";"
            || rest.starts_with("/*")
            || rest.strip_prefix('{').is_some_and(|it| it.starts_with([' ', '}', '/', ';']));
        if is_action {
            // An action may print its token, and else it skips the text.
            let mut words = rest.split(|next: char| !next.is_alphanumeric() && next != '_');
            return Some(lex(words.find(|word| self.is_name(word)).unwrap_or_default()));
        }
        let end = line.text.find(|next: char| !next.is_alphanumeric() && !"_`*".contains(next))?;
        let (name, body) = (&line.text[..end], line.text[end..].trim_start());
        let signed =
            ARROWS.iter().chain(&[":=", "=", ":"]).find_map(|sign| body.strip_prefix(sign));
        let last = line.text.rsplit_once(' ').filter(|parts| self.is_name(parts.1));
        match (signed.filter(|it| !name.is_empty() && !it.is_empty()), last) {
            (Some(pattern), _) => Some(Written::named(line, name, pattern)),
            _ if is_prose([&*line.text]) => None,
            (None, Some((pattern, last))) if !self.is_name(head) || name.to_lowercase() == name => {
                let pattern =
                    ARROWS.iter().find_map(|it| pattern.trim().strip_suffix(it)).unwrap_or(pattern);
                Some(Written::named(line, last, pattern))
            }
            _ => (head == name && !rest.is_empty()).then(|| Written::named(line, name, rest)),
        }
    }
}

impl Written {
    fn named(cell: &Cell, name: &str, pattern: &str) -> Self {
        let pattern = pattern.trim();
        let code = pattern.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
        let name =
            if name.contains(char::is_alphanumeric) { name.trim_matches(['`', '*']) } else { name };
        Self {
            cell: cell.clone(),
            name: name.to_owned(),
            pattern: code.unwrap_or(pattern).to_owned(),
            is_lex: false,
        }
    }
}

/// The words in all the patterns, of which some may name definitions.
fn words(all: &[Written]) -> BTreeSet<String> {
    let is_gap = |next: char| !next.is_alphanumeric() && next != '_';
    let words = all.iter().flat_map(|written| written.pattern.split(is_gap));
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Where a character of a pattern of lex stands.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Plain,
    Escaped,
    Class,
    Quoted,
    /// It is a quote that opens or closes a text.
    Quote,
}

fn contexts(pattern: &str) -> impl Iterator<Item = (usize, char, Context)> {
    let (mut context, mut is_escaped) = (Context::Plain, false);
    pattern.char_indices().map(move |(at, next)| {
        let was_escaped = std::mem::take(&mut is_escaped);
        is_escaped = !was_escaped && next == '\\';
        let own;
        (own, context) = match (context, next) {
            _ if was_escaped || is_escaped => (Context::Escaped, context),
            (Context::Plain, '"') => (Context::Quote, Context::Quoted),
            (Context::Quoted, '"') => (Context::Quote, Context::Plain),
            (Context::Plain, '[') => (Context::Class, Context::Class),
            (Context::Class, ']') => (Context::Class, Context::Plain),
            _ => (context, context),
        };
        (at, next, own)
    })
}

/// In lex, the first blank that is neither quoted nor in a class ends the pattern.
fn end_of_pattern(line: &str) -> usize {
    let blank = contexts(line).find(|it| it.1.is_whitespace() && it.2 == Context::Plain);
    blank.map_or(line.len(), |blank| blank.0)
}

/// With each text in double quotes as a group of plain characters.
fn unquoted(pattern: &str) -> String {
    let mut quotes = ["(", ")"].into_iter().cycle();
    let spelled = |(_, next, context): (usize, char, Context)| match context {
        Context::Quote => quotes.next().unwrap_or_default().to_owned(),
        Context::Quoted => escaped(&next.to_string()),
        _ => next.to_string(),
    };
    contexts(pattern).map(spelled).collect()
}

/// With each `{name}` written out, unless that makes it too long.
fn expanded(pattern: &str, macros: &[(String, String)]) -> Option<String> {
    let mut text = Some(pattern.to_owned()).filter(|text| text.len() <= MOST_PATTERN_BYTES)?;
    for (name, body) in macros {
        if text.len() + text.matches(name).count() * (body.len() + 2) > MOST_PATTERN_BYTES {
            return None;
        }
        text = text.replace(name, &format!("({body})"));
    }
    Some(text)
}
