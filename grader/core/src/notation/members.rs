//! Reads a set of symbols, however its members are separated and enclosed.

use reference_engine::grammar::Symbol;

use super::{Notation, Notes};
use crate::document::Cell;
use crate::lexicon::{entries, sets, signs};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Member {
    Symbol(Symbol),
    Epsilon,
    Unknown(String),
}

/// What is decided once for all the sets of an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SetReading {
    /// Whether ε makes sense in these sets, so that `#` stands for it and not for the end marker.
    pub expects_epsilon: bool,
    /// Whether brackets at both ends are members, where the grammar has them.
    pub brackets_are_members: bool,
    /// Whether a comma between blanks is a member, where the grammar has it.
    pub lone_comma_is_member: bool,
}

const BRACKETS: [(&str, &str); 2] = [("{", "}"), ("[", "]")];

impl Notation {
    /// The readings that this grammar's terminals leave open, the usual one first.
    pub fn set_readings(&self, expects_epsilon: bool) -> Vec<SetReading> {
        let choices = |is_open: bool| [false, true].into_iter().take(1 + usize::from(is_open));
        let has_brackets = BRACKETS.iter().any(|pair| self.owns(pair.0) && self.owns(pair.1));
        let readings = choices(has_brackets).flat_map(|brackets_are_members| {
            choices(self.owns(",")).map(move |lone_comma_is_member| SetReading {
                expects_epsilon,
                brackets_are_members,
                lone_comma_is_member,
            })
        });
        readings.collect()
    }

    /// The members in the order written, each once.
    pub fn read_members(&self, cell: &Cell, reading: SetReading, notes: &mut Notes) -> Vec<Member> {
        let mut members = Vec::new();
        for part in cell.members.as_deref().unwrap_or(std::slice::from_ref(cell)) {
            let text = self.clean(&part.text);
            if text.is_empty() && cell.members.is_some() && reading.expects_epsilon {
                members.push(Member::Epsilon);
            } else if let Some(only) = self.read_member(&text, reading, notes) {
                members.push(only);
            } else if let Some(all) = self.evaluate(part, &text, reading, notes) {
                members.extend(all);
            } else if !self.is_nothing(&text) || reading.brackets_are_members && text.contains(' ')
            {
                let text = match signs::fraction(&text) {
                    Some([one, other]) => format!("{one} {other}").into(),
                    None if text.contains("} U {") => text.replace("} U {", "} ∪ {").into(),
                    None => text,
                };
                for word in self.words(self.unenclosed(&text, reading), reading) {
                    // Among other members, `None` can only be the empty string.
                    let is_listed = reading.expects_epsilon && text.contains(',');
                    if is_listed && entries::NONE.has(word) && !self.owns(word) {
                        notes.note(format!("Read {word} as {}.", self.epsilon()));
                        members.push(Member::Epsilon);
                    } else {
                        self.add_word(word, reading, &mut members, notes);
                    }
                }
            }
        }
        let mut seen = std::collections::BTreeSet::new();
        members.retain(|member| seen.insert(member.clone()));
        members
    }

    /// Works out `{a, ε} - {ε} U {b}` from left to right. `None` if the text is anything else.
    fn evaluate(
        &self,
        cell: &Cell,
        text: &str,
        reading: SetReading,
        notes: &mut Notes,
    ) -> Option<Vec<Member>> {
        if self.owns("{") || self.owns("}") || text.matches('{').nth(1).is_none() {
            return None;
        }
        let mut members = Vec::new();
        for term in text.trim_end_matches(['.', ' ']).strip_suffix('}')?.split('}') {
            let (sign, inner) = term.split_once('{').filter(|sides| !sides.1.contains('{'))?;
            let own = self.read_members(&cell.with_text(format!("{{{inner}}}")), reading, notes);
            match sign.trim() {
                sign if sign.is_empty() || sets::UNION.has(sign) => members.extend(own),
                // The rounds of an algorithm.
                sign if signs::ARROWS.contains(&sign) => members = own,
                sign if sets::DIFFERENCE.has(sign) => members.retain(|it| !own.contains(it)),
                _ => return None,
            }
        }
        Some(members)
    }

    fn read_member(&self, word: &str, reading: SetReading, notes: &mut Notes) -> Option<Member> {
        if let Some(symbol) = self.grammar.symbol(word) {
            return Some(Member::Symbol(symbol));
        }
        if word == "#" && reading.expects_epsilon {
            notes.note(format!("Read # as {}.", self.epsilon()));
            return Some(Member::Epsilon);
        }
        let unquoted = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
        let bare = unquoted('\'').or_else(|| unquoted('"')).filter(|bare| !bare.is_empty());
        // `E` may be a terminal `e` that a spreadsheet capitalised.
        let is_alias = !self.owns(&word.to_lowercase());
        if is_alias && self.is_epsilon(bare.unwrap_or(word), notes) {
            return Some(Member::Epsilon);
        }
        self.read_terminal(word, notes).map(|terminal| Member::Symbol(terminal.into()))
    }

    fn add_word(&self, word: &str, reading: SetReading, all: &mut Vec<Member>, notes: &mut Notes) {
        if let Some(member) = self.read_member(word, reading, notes) {
            return all.push(member);
        }
        // Separators and braces that are not the grammar's own.
        let separates = |next: char| ";|/{}∪".contains(next) && !self.owns(&next.to_string());
        let parts = word.split(separates).map(|part| match part.strip_suffix('.') {
            Some(bare) if !self.owns(".") && !self.owns(part) => bare,
            _ => part,
        });
        for part in parts.filter(|part| !part.is_empty()) {
            if let Some(member) = self.read_member(part, reading, notes) {
                all.push(member);
            } else if !signs::is_empty_set(part) {
                all.extend(self.glued_terminals(part, notes));
            }
        }
    }

    fn glued_terminals(&self, word: &str, notes: &mut Notes) -> Vec<Member> {
        let mut guesses = Notes::default();
        let symbols = self.read_symbols(word, &mut guesses).unwrap_or_default();
        if symbols.is_empty() || symbols.iter().any(|symbol| symbol.terminal().is_none()) {
            return vec![Member::Unknown(word.to_owned())];
        }
        notes.absorb(guesses);
        let has_epsilon = ["ε", "λ"].iter().any(|sign| word.contains(sign) && !self.owns(sign));
        symbols
            .into_iter()
            .map(Member::Symbol)
            .chain(has_epsilon.then_some(Member::Epsilon))
            .collect()
    }

    /// The text between the brackets of the set, without the working that led to it.
    fn unenclosed<'t>(&self, text: &'t str, reading: SetReading) -> &'t str {
        let mut text = match text.strip_suffix(['.', ';', ',']) {
            Some(bare) if bare.ends_with(['}', ']']) && !self.owns(&bare[bare.len() - 1..]) => bare,
            _ => text,
        };
        let result = text.rmatch_indices('=').map(|(at, _)| text[at + 1..].trim_start());
        if let Some(result) = result.take(4).find(|rest| rest.starts_with('{'))
            && !self.owns("{")
        {
            text = result;
        }
        if let Some((set, after)) = text.split_once("} ")
            && set.starts_with('{')
            && !self.owns("}")
            && self.is_remark(after)
        {
            text = &text[..=set.len()];
        }
        for (opening, closing) in BRACKETS.into_iter().chain([("(", ")")]) {
            let is_own = self.owns(opening) && self.owns(closing);
            let are_members = is_own && (reading.brackets_are_members || opening == "(");
            let inner = text.strip_prefix(opening).and_then(|rest| rest.strip_suffix(closing));
            if let Some(inner) = inner.filter(|_| !are_members) {
                return inner.trim();
            }
        }
        text
    }

    /// Whether the text after a set gives a reason, and does not add to the set.
    fn is_remark(&self, text: &str) -> bool {
        let mut words =
            text.trim_start_matches([' ', '[', '(', '#', '-', '—']).split([' ', ']', ')']);
        let first = words.next().unwrap_or_default();
        !text.contains('{')
            && first.chars().count() > 2
            && first.chars().all(char::is_alphabetic)
            && !sets::OPERATORS.has(first)
            && self.read_member(first, SetReading::default(), &mut Notes::default()).is_none()
    }

    /// Cuts at blanks and commas. A comma that separates nothing is a word, if it is a terminal.
    fn words<'t>(&self, text: &'t str, reading: SetReading) -> Vec<&'t str> {
        let is_gap = |next: char| next == ',' || next.is_whitespace();
        let (mut words, mut rest) = (Vec::new(), text);
        loop {
            let (gap, after) = rest.split_at(rest.len() - rest.trim_start_matches(is_gap).len());
            let is_member = match gap.matches(',').count() {
                0 => false,
                1 if words.is_empty() => true,
                1 if gap.starts_with(',') => false,
                1 => after.is_empty() || reading.lone_comma_is_member && !gap.ends_with(','),
                _ => true,
            };
            words.extend((is_member && self.owns(",")).then_some(","));
            if after.is_empty() {
                return words;
            }
            let plain = after.find(is_gap).unwrap_or(after.len());
            // A quoted comma, or a name with blanks in it.
            let longer = (plain + 1..=after.len().min(self.names.longest)).rfind(|&length| {
                after.get(..length).is_some_and(|name| {
                    self.owns(name) || self.owns(",") && ["','", "\",\""].contains(&name)
                })
            });
            let (word, tail) = after.split_at(longer.unwrap_or(plain));
            words.push(word);
            rest = tail;
        }
    }
}
