//! The symbol that an entry or a transition stands under.

use reference_engine::grammar::Symbol;

use crate::layout::matrix::grouped;
use crate::layout::statements::{self, Call};
use crate::lexicon::lr;
use crate::lexicon::states::{MOST_NAME_BYTES, unbracketed};
use crate::notation::{Notation, Notes};

/// A function, a state and a symbol.
const MOST_CALL_BYTES: usize = 3 * MOST_NAME_BYTES;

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

/// The application that opens a cleaned text.
pub fn application<'t>(notation: &Notation, text: &'t str) -> Option<Application<'t>> {
    let is_name = |text: &str| text.chars().all(|it| it.is_alphanumeric() || " _'-".contains(it));
    let opening = &text[..text.floor_char_boundary(MOST_CALL_BYTES)];
    let bracket = opening.find(['(', '[']).filter(|&at| is_name(&opening[..at]))?;
    let calls = statements::calls(opening, &|_| true, |_, arguments| {
        statements::two_arguments(arguments, |state, symbol| {
            !state.is_empty() && is_name(state) && is_heading(notation, symbol)
        })
    });
    let Call { name: (state, symbol), span } =
        calls.into_iter().find(|it| it.span.start <= bracket)?;
    let after = text[span.end..].trim();
    let rest = after.strip_prefix(',').map_or_else(|| statements::after_sign(after), str::trim);
    (after.is_empty() || rest != after).then_some(Application { state, symbol, rest })
}

/// `id s5, E = 1` or `on id go to 5`: each symbol with the text of its entry.
pub fn pairs<'t>(notation: &Notation, text: &'t str) -> Option<Vec<(&'t str, &'t str)>> {
    grouped::pairs(text, &|name| is_heading(notation, name))
}
