//! The actions of LR tables and traces.

use reference_engine::grammar::ProductionId;
use reference_engine::lr::Action;

use super::{Book, Notation, Notes, Written, excerpt, split_arrow};
use crate::lexicon::states::{is_numbered_state, state_name, unbracketed};
use crate::lexicon::verbs::{self, Verb};
use crate::lexicon::{lr, signs};

/// The most places at which one cell is tried for a cut between two actions.
const MOST_CUTS: usize = 24;

/// An LR action as a student wrote it. States are given as [`state_name`] gives them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LrAction {
    /// `s5`, a bare `5`, or `shift` alone.
    Shift(Option<String>),
    /// `g4`
    Goto(String),
    /// `r2`, `reduce E -> T`, or `reduce` alone.
    Reduce(Option<Written>),
    Accept,
    Error,
}

impl Notation {
    /// `s5`, `r2` or `acc`, as the style writes them.
    pub fn lr_action(&self, action: Action, name: impl Fn(usize) -> String) -> String {
        match action {
            Action::Shift(state) => self.shift(&name(state.index())),
            Action::Reduce(production) => self.reduce(production.index()),
            Action::Accept => self.accept().to_owned(),
        }
    }

    pub fn shift(&self, state: &str) -> String {
        let gap = if state.starts_with(char::is_alphabetic) { " " } else { "" };
        [if self.style.book == Book::Sebesta { "S" } else { "s" }, gap, state].concat()
    }

    pub fn reduce(&self, number: usize) -> String {
        format!("{}{number}", if self.style.book == Book::Sebesta { 'R' } else { 'r' })
    }

    pub fn accept(&self) -> &'static str {
        match self.style.book {
            Book::Sebesta | Book::Fischer => "accept",
            Book::Appel => "a",
            Book::Aho | Book::Dhamdhere => "acc",
        }
    }

    /// The production that a student means by a number, if theirs are `offset` above ours. The
    /// number 0 is the goal, unless they count the written productions from it.
    pub fn numbered_production(&self, number: usize, offset: isize) -> Option<ProductionId> {
        match number.checked_add_signed(-offset) {
            None | Some(0) => Some(self.grammar.goal()),
            Some(number) => self.grammar.production(number),
        }
    }

    /// Reads one action. Numbers are states anyway; `is_state` says which other names are.
    pub fn read_action(
        &self,
        text: &str,
        is_state: &dyn Fn(&str) -> bool,
        notes: &mut Notes,
    ) -> Option<LrAction> {
        let text = self.clean(text);
        let bare =
            [text.strip_suffix(['.', ',', ';']), unbracketed(&text), text.strip_prefix('\'')];
        // yacc names the left side after the production's number.
        let glossed = text.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
        let glossed = glossed.filter(|(head, left)| {
            head.ends_with(char::is_numeric) && self.owns(left) && split_arrow(head).is_none()
        });
        let plain = glossed.map_or(&*text, |(head, _)| head);
        let mut spellings = std::iter::once(plain).chain(bare.into_iter().flatten());
        self.read_glossed_accept(&text, notes).or_else(|| {
            spellings.find_map(|spelling| self.read_plain_action(spelling, is_state, notes))
        })
    }

    /// `r0 (acc)` or `accept (r0)`: the reduction by the goal, and what it means.
    fn read_glossed_accept(&self, text: &str, notes: &mut Notes) -> Option<LrAction> {
        let (head, gloss) = text.strip_suffix(')')?.split_once('(')?;
        let mut read = |text: &str| self.read_plain_action(text.trim(), &|_| false, notes);
        let ((LrAction::Accept, LrAction::Reduce(Some(goal)))
        | (LrAction::Reduce(Some(goal)), LrAction::Accept)) = (read(head)?, read(gloss)?)
        else {
            return None;
        };
        let is_goal = matches!(goal, Written::Number(0 | 1))
            || goal == Written::Production(self.grammar.goal());
        is_goal.then_some(LrAction::Accept)
    }

    fn read_plain_action(
        &self,
        text: &str,
        is_state: &dyn Fn(&str) -> bool,
        notes: &mut Notes,
    ) -> Option<LrAction> {
        let state = |text: &str| {
            let name = state_name(text.trim_start_matches([':', ',', '-', '_', '.', ' ']));
            (is_numbered_state(&name) || is_state(&name)).then_some(name)
        };
        let mut characters = text.chars();
        let letter = characters.next()?.to_ascii_lowercase();
        let is_short = characters.as_str().starts_with(|next: char| next.is_ascii_digit());
        if !(is_short && "srg".contains(letter))
            && let Some(name) = state(text)
        {
            return Some(LrAction::Shift(Some(name)));
        }
        let by_letter = match letter {
            's' | 'd' => Some((Verb::Shift, characters.as_str().trim_start())),
            'r' => Some((Verb::Reduce, characters.as_str().trim_start())),
            'g' => Some((Verb::Goto, characters.as_str().trim_start())),
            'a' if matches!(characters.as_str(), "" | "c" | "C") => Some((Verb::Accept, "")),
            _ => None,
        };
        let by_word = if is_short && by_letter.is_some() { None } else { verbs::verb(text) };
        let mut read = |(verb, rest): (Verb, &str)| match verb {
            Verb::Shift if rest.is_empty() => Some(LrAction::Shift(None)),
            Verb::Shift => {
                // `shift, and go to state 5`
                let told = rest.strip_prefix(',').unwrap_or(rest).trim_start();
                let told = lr::GOTO.after(lr::AMONG_ENTRIES.after(told).unwrap_or(told));
                state(told.unwrap_or(rest)).map(|name| LrAction::Shift(Some(name)))
            }
            Verb::Goto => state(rest).map(LrAction::Goto),
            Verb::Reduce if rest.is_empty() => Some(LrAction::Reduce(None)),
            Verb::Reduce => Some(LrAction::Reduce(Some(self.read_reduced(rest, notes)?))),
            Verb::Accept if rest.is_empty() => Some(LrAction::Accept),
            Verb::Error => Some(LrAction::Error),
            _ => None,
        };
        let read = by_word.and_then(&mut read).or_else(|| by_letter.and_then(&mut read));
        read.or_else(|| {
            split_arrow(text)?;
            Some(LrAction::Reduce(Some(self.read_reduced(text, notes)?)))
        })
    }

    /// After `r`, digits are a production's number even where they are a right side too.
    fn read_reduced(&self, text: &str, notes: &mut Notes) -> Option<Written> {
        let text = text.trim_start_matches([':', '_', ' ']);
        let text = text.strip_prefix(". ").unwrap_or(text);
        if let Some(number) = signs::number(unbracketed(text).unwrap_or(text)) {
            return Some(Written::Number(number));
        }
        let read = self.read_reduction(text, notes).or_else(|cause| {
            unbracketed(text).map_or(Err(cause), |inner| self.read_reduction(inner, notes))
        });
        read.ok().filter(|read| !matches!(read, Written::Invented(None, _)))
    }

    /// Reads a table's cell, which may hold several actions or none. Each comes with its text.
    pub fn read_actions(
        &self,
        text: &str,
        is_state: &dyn Fn(&str) -> bool,
        notes: &mut Notes,
    ) -> Result<Vec<(String, LrAction)>, String> {
        let text = self.clean(text);
        let mut read = |part: &str| match self.read_action(part, is_state, notes) {
            // `e1` names an error routine.
            None if signs::is_nothing(part)
                || part.strip_prefix('e').and_then(signs::number).is_some()
                || [".", "_", "/"].contains(&part) =>
            {
                Some(None)
            }
            Some(LrAction::Error) => Some(None),
            action => action.map(|action| Some((part.to_owned(), action))),
        };
        let whole = read(&text);
        let is_invented = |read: &(String, LrAction)| {
            matches!(read.1, LrAction::Reduce(Some(Written::Invented(..))))
        };
        if whole.as_ref().is_some_and(|only| !only.as_ref().is_some_and(is_invented)) {
            return Ok(Vec::from_iter(whole.flatten()));
        }
        let cut = std::iter::once(&*text).chain(unbracketed(&text)).find_map(|text| {
            partition(text, &mut |part| match lr::AMONG_ENTRIES.has(part) {
                true => (part != text).then_some(None),
                false => read(part).filter(|it| !it.as_ref().is_some_and(is_invented)),
            })
        });
        cut.or(whole.map(Vec::from_iter)).ok_or_else(|| {
            signs::formula_error(&text).unwrap_or_else(|| {
                format!(
                    "`{}` is no LR action. Write s and a state to shift, r and a production's \
                     number to reduce, acc to accept, or a state alone for a goto.",
                    excerpt(&text)
                )
            })
        })
    }
}

/// Cuts the text into the fewest parts that all read, for a separator may be a terminal too.
fn partition<T: Clone>(
    text: &str,
    read: &mut dyn FnMut(&str) -> Option<Option<T>>,
) -> Option<Vec<T>> {
    let is_separator = |next: char| "\n/\\|,; ".contains(next);
    let is_cut = |&at: &usize| {
        let (before, after) = text.split_at(at);
        let is_glued = before.ends_with(|last: char| last.is_ascii_digit())
            && after.starts_with(['s', 'r', 'S', 'R']);
        is_glued || after.starts_with(is_separator) && !before.ends_with(' ')
    };
    let cuts = text.char_indices().map(|found| found.0).filter(is_cut).take(MOST_CUTS);
    let mut prefixes: Vec<(usize, Vec<T>)> = vec![(0, Vec::new())];
    for end in cuts.chain([text.len()]) {
        let longer = prefixes.iter().find_map(|(start, before)| {
            let last = read(text[*start..end].trim_start_matches(is_separator).trim_end())?;
            Some(before.iter().cloned().chain(last).collect())
        });
        prefixes.extend(longer.map(|all| (end, all)));
    }
    prefixes.pop().filter(|last| last.0 == text.len()).map(|last| last.1)
}
