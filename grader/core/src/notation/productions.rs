//! Reads productions: in full, by their right side alone, or by number.

use reference_engine::grammar::{NonterminalId, ProductionId, Symbol};

use super::{Notation, Notes, excerpt};
use crate::lexicon::signs::{self, ARROW_STAND_INS, PRODUCTION_PREFIXES, split_arrow};

/// The most places at which one cell is tried for a cut between two productions.
const MOST_CUTS: usize = 24;
const SEPARATORS: [char; 5] = ['\n', '/', '|', ',', ';'];

/// What stands where a production is due.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Written {
    Production(ProductionId),
    /// Not checked, since a student's numbers may be off by one throughout.
    Number(usize),
    /// Symbols of the grammar that make none of its productions.
    Invented(Option<NonterminalId>, Vec<Symbol>),
}

impl Notation {
    /// Reads one production. A right side alone belongs to `left`, or without one to the only
    /// nonterminal that has it. A number beside a production is ignored, and a bare one is a
    /// number unless it is such a right side. The added start symbol may have any unused name.
    pub fn read_production(
        &self,
        text: &str,
        left: Option<NonterminalId>,
        notes: &mut Notes,
    ) -> Result<Written, String> {
        let text = self.clean(text);
        let as_written = self.read_rule(&text, left, notes);
        if let Ok(Written::Production(_)) = as_written {
            return as_written;
        }
        if let Some(number) = signs::number(text.trim_start_matches(PRODUCTION_PREFIXES)) {
            return Ok(Written::Number(number));
        }
        let mut bare = undecorated(&text).into_iter().map(|bare| self.read_rule(bare, left, notes));
        let Some(Ok(Written::Production(found))) =
            bare.find(|read| matches!(read, Ok(Written::Production(_))))
        else {
            return as_written;
        };
        // Only the number tells two equal productions apart.
        let numbers = text.split(|next: char| !next.is_ascii_digit()).filter_map(signs::number);
        let mut numbered = numbers.filter_map(|number| self.grammar.production(number));
        Ok(Written::Production(
            numbered.rfind(|&other| self.first_alike(other) == found).unwrap_or(found),
        ))
    }

    /// As [`read_production`](Self::read_production), and `id → E` is `E -> id` too.
    pub fn read_reduction(&self, text: &str, notes: &mut Notes) -> Result<Written, String> {
        let forwards = self.read_production(text, None, notes);
        // `E+T → E` would pass for the added start production, under an unused name.
        let is_goal = forwards == Ok(Written::Production(self.grammar.goal()));
        // And `1 → B` would pass for a numbered right side.
        let is_digit_first =
            text.get(..1).is_some_and(|first| signs::number(first).is_some() && self.owns(first));
        if matches!(forwards, Ok(Written::Production(_) | Written::Number(_)))
            && !is_goal
            && !is_digit_first
        {
            return forwards;
        }
        let text = self.clean(text);
        let sides = split_arrow(&text).or_else(|| text.rsplit_once(signs::REDUCES_TO));
        let Some((right, left)) = sides else { return forwards };
        // Backwards, any word that cannot be read would pass for the added start symbol.
        let is_meant = |production| {
            production != self.grammar.goal()
                || self.owns(left)
                || left == self.name(self.grammar.left(production))
        };
        match self.read_rule(&format!("{left} -> {right}"), None, notes) {
            Ok(Written::Production(found)) if is_meant(found) => Ok(Written::Production(found)),
            _ => forwards,
        }
    }

    /// Reads a cell that may hold several productions of `left`. With `numbers_first`, digits
    /// are production numbers even where they are a right side too.
    pub fn read_productions(
        &self,
        text: &str,
        left: NonterminalId,
        numbers_first: bool,
        notes: &mut Notes,
    ) -> Result<Vec<Written>, String> {
        let text = self.clean(text);
        let words = text.split(|next: char| SEPARATORS.contains(&next) || next == ' ');
        let numbers = words.filter(|word| !word.is_empty()).map(signs::number);
        let date = signs::date(&text).inspect(|[one, other]| {
            notes.note(format!(
                "Read {text} as {one}/{other}, which a spreadsheet took for a date."
            ));
        });
        let numbers = signs::fraction(&text).or(date).map(Vec::from).or_else(|| numbers.collect());
        let numbers = numbers.filter(|numbers| !numbers.is_empty());
        let numbers = numbers.map(|numbers| numbers.into_iter().map(Written::Number).collect());
        if let Some(numbers) = numbers.clone().filter(|_| numbers_first) {
            return Ok(numbers);
        }
        let whole = self.read_production(&text, Some(left), notes);
        if matches!(whole, Ok(Written::Production(_))) && !self.has_empty_part(&text) {
            return whole.map(|only| vec![only]);
        }
        let line = |line| {
            self.read_production(line, Some(left), notes)
                .ok()
                .filter(|read| matches!(read, Written::Production(_)))
        };
        let lines = text.lines().take(MOST_CUTS + 1).map(line).collect::<Option<Vec<_>>>();
        let lines = lines.filter(|lines| (2..=MOST_CUTS).contains(&lines.len()));
        if let Some(all) = lines.or_else(|| self.partition(&text, left, notes)).or(numbers) {
            return Ok(all);
        }
        // `a B or ε`, `a B / ε (conflict)`
        let plain = text.replace(signs::CONFLICT_REMARK, "").replace(signs::OR, "\n");
        if whole.is_err()
            && plain != text
            && let Some(all) = self.partition(plain.trim(), left, notes)
        {
            return Ok(all);
        }
        let separates = |next: char| SEPARATORS.contains(&next) && !self.owns(&next.to_string());
        let parts = text.split(separates).filter(|part| !part.trim().is_empty());
        let parts = parts.map(|part| self.read_production(part, Some(left), notes));
        match parts.collect::<Result<Vec<_>, _>>()? {
            parts if parts.is_empty() => whole.map(|only| vec![only]),
            parts => Ok(parts),
        }
    }

    /// Read as one right side, `a B, ε` would lose both its comma and its ε.
    fn has_empty_part(&self, text: &str) -> bool {
        let parts = || text.split(SEPARATORS).map(str::trim).filter(|part| !part.is_empty());
        let is_empty = |part: &str| {
            let right = split_arrow(part).map_or(part, |sides| sides.1);
            self.is_epsilon(right, &mut Notes::default())
        };
        parts().nth(1).is_some() && parts().any(is_empty)
    }

    /// Cuts the text so that every part is a production, for a separator may be a terminal too.
    fn partition(
        &self,
        text: &str,
        left: NonterminalId,
        notes: &mut Notes,
    ) -> Option<Vec<Written>> {
        let starts_rule = |at: usize| {
            let word = split_arrow(&text[at..]).map(|sides| sides.0);
            word.is_some_and(|word| word == self.name(left))
        };
        let marks = text.match_indices(|next| SEPARATORS.contains(&next) || next == ' ');
        let marks = marks.take(8 * MOST_CUTS).filter(|&(at, mark)| mark != " " || starts_rule(at));
        let mut ends: Vec<_> = marks.map(|mark| mark.0).take(MOST_CUTS).collect();
        ends.push(text.len());
        // What the text holds up to each end, where that is productions only.
        let mut read: Vec<(usize, Vec<Written>)> = vec![(0, Vec::new())];
        for end in ends {
            let longer = read.iter().find_map(|(start, before)| {
                let part = text[*start..end].trim();
                if part.is_empty() {
                    return Some(before.clone());
                }
                if self.has_empty_part(part) {
                    return None;
                }
                let last = self.read_production(part, Some(left), notes).ok()?;
                matches!(last, Written::Production(_)).then(|| [&before[..], &[last]].concat())
            });
            match longer {
                Some(all) if end == text.len() => return Some(all).filter(|all| !all.is_empty()),
                Some(all) => read.push((end + 1, all)),
                None => {}
            }
        }
        None
    }

    fn read_rule(
        &self,
        text: &str,
        default: Option<NonterminalId>,
        notes: &mut Notes,
    ) -> Result<Written, String> {
        // Notes on a reading that fails would mislead.
        let mut guesses = Notes::default();
        let mut read = |left: Option<&str>, right: &str| {
            guesses = Notes::default();
            let right = match right {
                "#" if !self.owns("#") => Vec::new(),
                _ => self.read_symbols(right, &mut guesses)?,
            };
            let Some(name) = left else { return Ok(self.find_production(default, right)) };
            match self.read_nonterminal(name, &mut guesses) {
                Some(left) => Ok(self.find_production(Some(left), right)),
                None if self.names_added_start(name, &right) => {
                    Ok(Written::Production(self.grammar.goal()))
                }
                None => Err(format!("`{}` is no nonterminal of the grammar.", excerpt(name))),
            }
        };
        let written = match split_arrow(text) {
            Some(("", right)) => read(None, right),
            Some((left, right)) => {
                read(Some(left), right).or_else(|cause| read(None, text).map_err(|_| cause))
            }
            None => read(None, text).or_else(|cause| {
                let (left, right) = text.split_once(ARROW_STAND_INS).ok_or(cause.clone())?;
                read(Some(left), right.trim_start_matches('=').trim()).map_err(|_| cause)
            }),
        }?;
        notes.absorb(guesses);
        Ok(written)
    }

    pub(super) fn names_added_start(&self, name: &str, right: &[Symbol]) -> bool {
        self.grammar.is_augmented() && self.is_above_start(name, right)
    }

    /// Whether this adds a start production to a grammar that has its own goal.
    pub(super) fn names_second_start(&self, name: &str, right: &[Symbol]) -> bool {
        !self.grammar.is_augmented() && self.is_above_start(name, right)
    }

    fn is_above_start(&self, name: &str, right: &[Symbol]) -> bool {
        let is_name = name
            .starts_with(|first: char| first.is_alphabetic() || "<$_".contains(first))
            && !name.contains(char::is_whitespace);
        let right = right.strip_suffix(&[self.grammar.end_marker().into()]).unwrap_or(right);
        let is_start = right == [self.grammar.start().into()];
        is_name && is_start && !self.owns(name)
    }

    /// The first production with these sides. Without a left side, it must be the only one.
    pub fn find_production(&self, left: Option<NonterminalId>, right: Vec<Symbol>) -> Written {
        let has_right = |production: &ProductionId| self.grammar.right(*production) == right;
        let found = match left {
            Some(left) => self.grammar.alternatives(left).iter().copied().find(has_right),
            None => {
                let mut all = self.grammar.productions().filter(has_right);
                all.next().filter(|_| all.next().is_none())
            }
        };
        found.map_or(Written::Invented(left, right), Written::Production)
    }
}

/// The text without brackets around it, or a number before or after it.
fn undecorated(text: &str) -> Vec<&str> {
    let is_digit = |next: char| next.is_ascii_digit();
    let mut bare = Vec::new();
    for (opening, closing) in [('(', ')'), ('[', ']'), ('{', '}')] {
        bare.extend(text.strip_prefix(opening).and_then(|rest| rest.strip_suffix(closing)));
        let head = text.strip_suffix(closing).filter(|head| head.ends_with(is_digit));
        bare.extend(head.and_then(|head| head.trim_end_matches(is_digit).strip_suffix(opening)));
    }
    let numbered = text.strip_prefix(['(', '[']).unwrap_or(text);
    if numbered.starts_with(is_digit) {
        let rest = numbered.trim_start_matches(is_digit).trim_start_matches([')', ']', '.', ':']);
        bare.extend(split_arrow(rest).map(|_| rest));
    }
    bare.extend(text.strip_suffix(['.', ';', ',']));
    bare.into_iter().map(str::trim).filter(|bare| !bare.is_empty()).collect()
}
