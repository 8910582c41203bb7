//! The symbol that an entry or a transition stands under.

use reference_engine::grammar::Symbol;

use crate::layout::matrix::grouped;
use crate::layout::statements;
use crate::lexicon::lr;
use crate::lexicon::states::{MOST_NAME_BYTES, is_state, unbracketed};
use crate::notation::{Notation, Notes};

/// A function, a state and a symbol.
const MOST_CALL_BYTES: usize = 3 * MOST_NAME_BYTES;
const MOST_CLOSING_BRACKETS: usize = 3;

/// What a column of a table stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Heading {
    Symbol(Symbol),
    Epsilon,
    /// The one action of an LR(0) state.
    Action,
    Unknown(String),
}

/// `GOTO(I0, E)` or `ACTION[0, id]`, and what follows it.
pub struct Application<'t> {
    pub state: &'t str,
    pub symbol: &'t str,
    /// Without the `=`.
    pub rest: &'t str,
}

impl Heading {
    /// Reads a symbol, also behind a prefix such as `A_` or `goto`.
    pub fn read(notation: &Notation, raw: &str, notes: &mut Notes) -> Self {
        let text = notation.clean(raw);
        if let Some(symbol) = notation.grammar().symbol(&text) {
            return Self::Symbol(symbol);
        }
        if lr::ACTION.has(&text) || lr::DEFAULT_ACTION.has(&text) {
            return Self::Action;
        } else if text != "E" && notation.is_epsilon(&text, notes) {
            return Self::Epsilon;
        }
        let symbol = notation.read_symbol(raw, notes).or_else(|| {
            let rests =
                [&lr::ACTION, &lr::GOTO, &lr::SYMBOL_PREFIXES].map(|words| words.after(raw));
            let spellings = rests.into_iter().flatten().flat_map(|rest| {
                let unlinked = rest.strip_prefix(['_', '.', ':', '-', '/']).map(str::trim);
                [unlinked, unbracketed(rest), raw.contains(' ').then_some(rest)]
            });
            spellings.flatten().find_map(|name| notation.read_symbol(name, notes))
        });
        symbol.map_or_else(|| Self::Unknown(text.into_owned()), Self::Symbol)
    }

    pub fn is_known(&self) -> bool {
        !matches!(self, Self::Unknown(_))
    }
}

pub fn is_heading(notation: &Notation, text: &str) -> bool {
    Heading::read(notation, text, &mut Notes::default()).is_known()
}

/// The application that opens a cleaned text, perhaps after a few words.
pub fn application<'t>(notation: &Notation, text: &'t str) -> Option<Application<'t>> {
    let is_name = |text: &str| text.chars().all(|it| it.is_alphanumeric() || " _'-".contains(it));
    let opening = &text[..text.floor_char_boundary(MOST_CALL_BYTES)];
    let bracket = opening.find(['(', '[']).filter(|&at| is_name(&opening[..at]))?;
    let closing = if opening[bracket..].starts_with('(') { ')' } else { ']' };
    let arguments = &opening[bracket + 1..];
    // The symbol may be a bracket itself.
    let mut ends = arguments.match_indices(closing).take(MOST_CLOSING_BRACKETS);
    let (end, (state, symbol)) = ends.find_map(|(end, _)| {
        let both = statements::two_arguments(&arguments[..end], |state, symbol| {
            !state.is_empty()
                && is_name(state)
                && !symbol.is_empty()
                && is_heading(notation, symbol)
        });
        Some((end, both?))
    })?;
    let after = text[bracket + end + 2..].trim();
    let rest = after.strip_prefix(',').map_or_else(|| statements::after_sign(after), str::trim);
    let is_statement = after.is_empty() || rest.len() < after.len() || is_state(state);
    is_statement.then_some(Application { state, symbol, rest })
}

/// The same with the function's name first, and a numbered state.
pub fn bare_application<'t>(notation: &Notation, text: &'t str) -> Option<Application<'t>> {
    let call = lr::GOTO.after(text).unwrap_or_else(|| text.trim_start_matches(char::is_alphabetic));
    let is_call = call.len() < text.len() && call.starts_with(['(', '[']);
    is_call.then(|| application(notation, text))?.filter(|found| is_state(found.state))
}

/// `id s5, E = 1` or `on id go to 5`: each symbol with the text of its entry.
pub fn pairs<'t>(notation: &Notation, text: &'t str) -> Option<Vec<(&'t str, &'t str)>> {
    grouped::pairs(text, &|name| is_heading(notation, name))
}
