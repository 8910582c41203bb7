//! Entries and transitions in running text: `GOTO(I0, E) = I1`, `State 3:`, `id: s5, E: 1`.

use reference_engine::grammar::Symbol;

pub use crate::lexicon::states::{is_state, state_heading};
use crate::lexicon::verbs;
use crate::notation::{Notation, Notes};

const ACTION_WORDS: &str =
    "action|actions|parser action|acción|accion|ação|acao|aktion|действие|动作";
const GOTO_WORDS: &str = "goto|go to|ir a|ir_a|desvio|переход|转移";
/// Between a symbol and its entry. Longest first where one begins another.
const LINKS: [&str; 10] = ["-->", "->", "=>", "→", "⇒", "=", ":", ",", "/", ""];
/// The most bytes before a bracket or a colon that are taken for a name.
const MOST_NAME_BYTES: usize = 40;
/// The longest line that is searched for pairs.
const MOST_LINE_BYTES: usize = 20_000;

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
    pub heading: Heading,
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
        let is_alone = |list| verbs::after_any(&text, list) == Some("");
        if is_alone(ACTION_WORDS) || is_alone("reduce|reduction|default|$default") {
            return Self::Action;
        } else if text != "E" && notation.is_epsilon(&text, notes) {
            return Self::Epsilon;
        }
        let symbol = notation.read_symbol(raw, notes).or_else(|| {
            let rest = [ACTION_WORDS, GOTO_WORDS, "a|g|on"].map(|list| verbs::after_any(raw, list));
            rest.into_iter().flatten().find_map(|rest| {
                let inner =
                    rest.strip_prefix(['[', '(']).and_then(|it| it.strip_suffix([']', ')']));
                let unlinked = rest.strip_prefix(['_', '.', ':', '-', '/']).map(str::trim);
                let spaced = raw.contains(' ').then_some(rest);
                [unlinked, inner, spaced]
                    .into_iter()
                    .flatten()
                    .find_map(|it| notation.read_symbol(it, notes))
            })
        });
        symbol.map_or_else(|| Self::Unknown(text.into_owned()), Self::Symbol)
    }

    pub fn is_known(&self) -> bool {
        !matches!(self, Self::Unknown(_))
    }
}

/// Takes cleaned text, as do the other functions here.
pub fn application<'t>(
    notation: &Notation,
    text: &'t str,
    notes: &mut Notes,
) -> Option<Application<'t>> {
    let (word, inner) = text.split_once(['(', '['])?;
    let (state, inner) = inner.split_once(',')?;
    let is_name = |text: &str| {
        text.len() <= MOST_NAME_BYTES
            && text.chars().all(|it| it.is_alphanumeric() || " _'-".contains(it))
    };
    if !is_name(word) || !is_name(state) || state.trim().is_empty() {
        return None;
    }
    // The symbol may be a bracket itself.
    let inner = inner.trim_start();
    let mut ends = inner.match_indices([')', ']']).filter(|end| end.0 > 0).take(3);
    ends.find_map(|(end, _)| {
        let rest = inner[end + 1..].trim_start();
        let rest = LINKS[..8]
            .iter()
            .find_map(|link| rest.strip_prefix(link))
            .or(rest.is_empty().then_some(""))?;
        let heading = Heading::read(notation, inner[..end].trim(), notes);
        Some(Application { state: state.trim(), heading, rest: rest.trim() })
    })
}

/// `id s5, E = 1` or `on id go to 5`: each symbol with the text of its entry.
pub fn pairs<'t>(
    notation: &Notation,
    text: &'t str,
    notes: &mut Notes,
) -> Option<Vec<(Heading, &'t str)>> {
    if text.len() > MOST_LINE_BYTES {
        return None;
    }
    let is_braced = text.len() > 2 && text.starts_with('{') && text.ends_with('}');
    let text = if is_braced { text[1..text.len() - 1].trim() } else { text };
    let mut starts = vec![0];
    for (at, _) in text.match_indices([',', ';', ' ']) {
        let before = text.get(starts[starts.len() - 1]..at).unwrap_or_default().trim_end();
        let (is_blank, after) = (text[at..].starts_with(' '), text[at + 1..].trim_start());
        let may_end = before.ends_with(|last: char| last.is_alphanumeric() || last == ')');
        // Blanks alone separate only `E:1 T:2`.
        let is_glued = || {
            after.split(' ').next().is_some_and(|it| it.len() > 2 && it.contains([':', '=', '→']))
        };
        let mut is_pair = |text| pair(notation, text, notes).is_some();
        if may_end && (!is_blank || is_glued()) && is_pair(before) && is_pair(after) {
            starts.push(text.len() - after.len());
        }
    }
    let ends = starts.iter().skip(1).copied().chain([text.len()]);
    let parts = starts.iter().zip(ends).map(|(&start, end)| &text[start..end]);
    parts.map(|part| pair(notation, part.trim_end_matches([',', ';', ' ']), notes)).collect()
}

fn pair<'t>(notation: &Notation, text: &'t str, notes: &mut Notes) -> Option<(Heading, &'t str)> {
    let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let spellings = [
        inner.filter(|inner| inner.contains(',')),
        Some(text),
        verbs::after_any(text, "on|with|upon|con|com|mit|sur|по"),
        text.strip_prefix("--").or(text.strip_prefix('-')),
    ];
    spellings.into_iter().flatten().find_map(|text| {
        let cuts = text.char_indices().skip(1).take(MOST_NAME_BYTES);
        let cuts = cuts.filter(|cut| " \t=:,/-→⇒".contains(cut.1)).map(|cut| cut.0);
        let mut cuts: Vec<_> = cuts.take(6).collect();
        cuts.sort_by_key(|&cut| notation.owns(&text[..cut]));
        // The longest exact name wins, so that `== 4` is not `=` with the entry 4.
        cuts.into_iter().rev().find_map(|cut| {
            let (name, rest) = (&text[..cut], text[cut..].trim_start());
            let mut guesses = Notes::default();
            let heading = Heading::read(notation, name, &mut guesses);
            let rest = LINKS.iter().find_map(|link| rest.strip_prefix(link))?.trim();
            let is_pair = heading.is_known() && !rest.is_empty() && !name.ends_with(' ');
            is_pair.then(|| notes.absorb(guesses)).map(|()| (heading, rest))
        })
    })
}
