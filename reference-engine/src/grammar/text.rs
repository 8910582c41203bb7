//! The textbook notation: lines to rules, and rules to words. `words` splits the words.

use super::draft::{Draft, DraftRule};
use super::ebnf::{self, Lifter};
use super::signs::{quoted, split_rule};
use super::words::{Splitter, Word};
use super::{Associativity, GrammarError, Options};

const EMPTY: [&str; 11] = [
    "ε",
    "ϵ",
    "λ",
    "Λ",
    "eps",
    "epsilon",
    "\\epsilon",
    "\\varepsilon",
    "\\lambda",
    "%empty",
    "<empty>",
];

struct Alternative {
    line: usize,
    left: String,
    words: Vec<Word>,
    priority_of: Option<String>,
}

pub(super) fn read(text: &str, options: &Options) -> Result<Draft, GrammarError> {
    let mut draft = Draft::default();
    let mut known = options.terminals.clone();
    let mut alternatives: Vec<Alternative> = Vec::new();
    // A line that ends in the arrow or in `|` may go on in the next.
    let mut open_ended = false;
    let text = if options.ebnf { ebnf::join_open_lines(&plain(text)) } else { plain(text) };
    let mut lifter = Lifter::new(&text);
    for (index, line) in text.lines().enumerate() {
        let (number, line) = (index + 1, line.trim());
        if line.is_empty() || line.starts_with("//") || line.starts_with("# ") {
            continue;
        }
        if line.starts_with('%') && !open_ended {
            declare(line, number, &mut draft, &mut known)?;
            continue;
        }
        let last = alternatives.last().map(|last| last.left.clone());
        let (left, right) = match (split_rule(line), last) {
            (_, Some(left)) if line.starts_with('|') => {
                if open_ended {
                    alternatives.pop();
                }
                (left, &line[1..])
            }
            (Some((left, right)), _) => (left_side(left, number)?, right),
            (None, Some(left)) if open_ended => {
                alternatives.pop();
                (left, line)
            }
            (None, _) => {
                let cause = format!(
                    "`{line}` is no rule; write `A -> ...`, or start with `|` to go on from the \
                     line above"
                );
                return Err(GrammarError::new(number, cause));
            }
        };
        let mut rights = split_alternatives(right, options.ebnf);
        if options.ebnf {
            rights = lifter.lift(number, &left, rights)?;
        }
        for words in rights {
            open_ended = words.is_empty();
            alternatives.push(alternative(number, &left, words)?);
        }
    }

    let lefts: Vec<_> = alternatives.iter().map(|rule| rule.left.clone()).collect();
    for lifted in lifter.finish() {
        for words in lifted.alternatives {
            alternatives.push(alternative(lifted.line, &lifted.name, words)?);
        }
        draft.groups.insert(lifted.name, lifted.group);
    }
    for rule in &mut alternatives {
        rule.words.retain(|word| {
            let is_spelling =
                |name: &str| EMPTY.contains(&name) || options.epsilon.as_deref() == Some(name);
            let is_own = known.contains(&word.text) || lefts.contains(&word.text);
            let is_epsilon = !word.quoted && is_spelling(&word.text) && !is_own;
            !word.text.is_empty() && !is_epsilon
        });
    }
    let rights: Vec<_> = alternatives.iter().map(|rule| &rule.words[..]).collect();
    let splitter = Splitter::new(&lefts, &known, &rights, &options.end_marker);
    for rule in &alternatives {
        let right = splitter.split(&rule.words);
        draft.rules.push(DraftRule {
            line: rule.line,
            left: rule.left.clone(),
            right: right.map_err(|cause| GrammarError::new(rule.line, cause))?,
            priority_of: rule.priority_of.clone(),
        });
    }
    Ok(draft)
}

/// Undoes what word processors do to a grammar.
pub(super) fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.replace("\r\n", "\n").chars() {
        plain.push(match character {
            '\u{feff}' | '\u{200b}' => continue,
            '\r' => '\n',
            '’' | '‘' | '′' | 'ʹ' | '´' => '\'',
            '“' | '”' => '"',
            '∗' => '*',
            '−' | '–' => '-',
            '∣' | '│' => '|',
            '⟨' | '〈' => '<',
            '⟩' | '〉' => '>',
            '！'..='～' => char::from((u32::from(character) - 0xFEE0) as u8),
            other => other,
        });
    }
    plain
}

fn declare(
    line: &str,
    number: usize,
    draft: &mut Draft,
    known: &mut Vec<String>,
) -> Result<(), GrammarError> {
    let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let unquote = |word: &str| quoted(word).map_or(word, |(name, _)| name).to_owned();
    let names: Vec<_> = rest.split_whitespace().map(unquote).collect();
    let associativity = match keyword {
        "%left" => Associativity::Left,
        "%right" => Associativity::Right,
        "%nonassoc" => Associativity::NonAssociative,
        "%precedence" => Associativity::Unspecified,
        "%token" => {
            known.extend(names);
            return Ok(());
        }
        "%start" => {
            draft.start = names.into_iter().next();
            return Ok(());
        }
        _ => {
            let cause = format!("`{keyword}` is none of %left, %right, %nonassoc, %token, %start");
            return Err(GrammarError::new(number, cause));
        }
    };
    let mut declared = draft.priorities.iter().flat_map(|(_, names)| names);
    if let Some(name) = declared.find(|name| names.contains(name)) {
        let cause = format!("`{name}` already has a priority; declare it once");
        return Err(GrammarError::new(number, cause));
    }
    known.extend(names.iter().cloned());
    draft.priorities.push((associativity, names));
    Ok(())
}

/// The one symbol before the arrow, less a number such as `3.` or `(3)`.
pub(super) fn left_side(text: &str, line: usize) -> Result<String, GrammarError> {
    let numbering = |character: char| character.is_ascii_digit() || "().: \t".contains(character);
    let name = text.trim_start_matches(numbering);
    let is_angled = angle_name(name).is_some_and(|angled| angled == name);
    if name.is_empty() || !is_angled && name.contains(char::is_whitespace) {
        let cause = format!("a rule needs one symbol before its arrow, and this has `{text}`");
        return Err(GrammarError::new(line, cause));
    }
    Ok(name.to_owned())
}

/// A leading `<name>`. A letter must follow the `<`, so that `<` and `<=` stay terminals.
pub(super) fn angle_name(text: &str) -> Option<&str> {
    let inner = &text.strip_prefix('<')?[..text.find('>')? - 1];
    let is_part = |character: char| character.is_alphanumeric() || "_-' ".contains(character);
    let is_name = inner.starts_with(char::is_alphabetic) && !inner.ends_with(' ');
    (is_name && inner.chars().all(is_part)).then(|| &text[..inner.len() + 2])
}

/// With `ebnf`, each bracket is a word of its own.
fn split_alternatives(right: &str, ebnf: bool) -> Vec<Vec<Word>> {
    let mut alternatives = vec![Vec::new()];
    let mut words = Vec::new();
    let mut rest = right.trim();
    // `|-` and `-|` are markers only where they enclose the whole right side.
    let closing = rest.strip_suffix("-|");
    if let Some(inner) = closing {
        rest = inner;
        if let Some(inner) = inner.strip_prefix("|-") {
            words.push(Word::quoted("|-"));
            rest = inner;
        }
    }
    let mut word = String::new();
    while let Some(character) = rest.chars().next() {
        let after_name = word.ends_with(|last: char| last.is_alphanumeric() || last == '\'');
        let is_comment = word.is_empty() && rest.starts_with("// ") && is_prose(&rest[3..]);
        let mut length = character.len_utf8();
        let mut whole = None;
        if is_comment {
            break;
        } else if let Some((name, end)) = quoted(rest).filter(|_| !after_name || character == '"') {
            (whole, length) = (Some(Word::quoted(name)), end);
        } else if let Some(name) = angle_name(rest) {
            (whole, length) = (Some(Word::plain(name)), name.len());
        } else if rest.starts_with("||") && rest[2..].starts_with(|next| next != '|') {
            (whole, length) = (Some(Word::quoted("||")), 2);
        } else if ebnf && "()[]{}".contains(character) {
            whole = Some(Word::plain(&rest[..length]));
        } else if character != '|' && !character.is_whitespace() {
            word.push(character);
            rest = &rest[length..];
            continue;
        }
        if !word.is_empty() {
            words.push(Word::plain(&std::mem::take(&mut word)));
        }
        if whole.is_none() && character == '|' {
            alternatives.insert(alternatives.len() - 1, std::mem::take(&mut words));
        }
        words.extend(whole);
        rest = &rest[length..];
    }
    words.extend((!word.is_empty()).then(|| Word::plain(&word)));
    words.extend(closing.map(|_| Word::quoted("-|")));
    *alternatives.last_mut().expect("it starts with one") = words;
    alternatives
}

/// Tells a comment from the operand of a `//` operator.
fn is_prose(text: &str) -> bool {
    let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    !text.contains('|') && text.split_whitespace().filter(is_word).count() > 1
}

fn alternative(line: usize, left: &str, mut words: Vec<Word>) -> Result<Alternative, GrammarError> {
    let marker = words.iter().position(|word| word.text == "%prec");
    let priority_of = match marker.map(|at| words.split_off(at)).as_deref() {
        None => None,
        Some([_, name]) => Some(name.text.clone()),
        Some(_) => {
            let cause = "`%prec` takes one symbol and ends its alternative";
            return Err(GrammarError::new(line, cause));
        }
    };
    let is_arrow = |word: &Word| !word.quoted && ["→", "::="].contains(&word.text.as_str());
    if words.iter().any(is_arrow) {
        let cause = "this line has two arrows; put each rule on its own line, or quote the symbol";
        return Err(GrammarError::new(line, cause));
    }
    Ok(Alternative { line, left: left.to_owned(), words, priority_of })
}
