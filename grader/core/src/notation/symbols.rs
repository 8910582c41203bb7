//! Reads single symbols, and strings of them with or without blanks.

use reference_engine::grammar::{NonterminalId, Symbol, TerminalId};

use super::{Notation, Notes, excerpt};
use crate::lexicon::signs;

/// The longest text that is split by the grammar's symbols.
const MOST_GLUED_BYTES: usize = 20_000;

/// One part of a string of symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Symbol(Symbol),
    /// Something that the caller asked for beside symbols, such as a state or a dot.
    Other(String),
}

/// How far a spelling is from a symbol's own name. The nearest reading wins.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Distance {
    Exact = 2,
    Alias = 1_000,
    OtherCase = 1_000_000,
}

/// The best way found to read a text from some byte on.
#[derive(Clone, Copy)]
struct Split {
    cost: usize,
    /// Where the first part ends.
    end: usize,
    part: Part,
    has_rival: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Symbol(Symbol, Distance),
    Other,
    Gap,
}

impl Notation {
    pub fn read_symbol(&self, text: &str, notes: &mut Notes) -> Option<Symbol> {
        self.read_wanted(text, |_| true, notes)
    }

    /// Reads a symbol where only a terminal makes sense. A nonterminal's exact name is `None`.
    pub fn read_terminal(&self, text: &str, notes: &mut Notes) -> Option<TerminalId> {
        self.read_wanted(text, |symbol| symbol.terminal().is_some(), notes)?.terminal()
    }

    pub fn read_nonterminal(&self, text: &str, notes: &mut Notes) -> Option<NonterminalId> {
        self.read_wanted(text, |symbol| symbol.terminal().is_none(), notes)?.nonterminal()
    }

    fn read_wanted(
        &self,
        text: &str,
        is_wanted: impl Fn(Symbol) -> bool,
        notes: &mut Notes,
    ) -> Option<Symbol> {
        let text = self.clean(text);
        let unwrapped = |mark| text.strip_prefix(mark)?.strip_suffix(mark);
        // A leading apostrophe tells a spreadsheet that the cell is text.
        let bare = [unwrapped('*'), unwrapped('_'), text.strip_prefix('\'')];
        let mut spellings = std::iter::once(&*text).chain(bare.into_iter().flatten());
        spellings.find_map(|spelling| {
            let (symbol, distance) = self.look_up(spelling, &is_wanted)?;
            self.note_reading(spelling, symbol, distance, notes);
            Some(symbol)
        })
    }

    fn look_up(
        &self,
        text: &str,
        is_wanted: impl Fn(Symbol) -> bool,
    ) -> Option<(Symbol, Distance)> {
        if let Some(symbol) = self.grammar.symbol(text) {
            return Some((symbol, Distance::Exact));
        }
        if text.len() > self.names.longest {
            return None;
        }
        let unquoted =
            |quote| text.strip_prefix(quote)?.strip_suffix(quote).filter(|_| !self.is_lexeme(text));
        let text = unquoted('\'').or_else(|| unquoted('"')).unwrap_or(text);
        let alias = self.grammar.symbol(text).or_else(|| self.names.aliases.get(text).copied());
        if let Some(symbol) = alias {
            return Some((symbol, Distance::Alias));
        }
        let bearers = self.names.lower_case.get(&text.to_lowercase())?;
        let mut wanted = bearers.iter().copied().filter(|&symbol| is_wanted(symbol));
        wanted.next().filter(|_| wanted.next().is_none()).map(|only| (only, Distance::OtherCase))
    }

    fn note_reading(&self, text: &str, symbol: Symbol, distance: Distance, notes: &mut Notes) {
        let name = self.name(symbol);
        if distance == Distance::Exact || text.contains(name) {
            return;
        }
        if symbol == self.grammar.end_marker().into() {
            notes.note(format!("Read {text} as the end marker."));
        } else if distance == Distance::OtherCase {
            notes.note(format!("Read {text} as {name}."));
        }
    }

    /// Whether the text spells the empty string, and is not the name of a symbol.
    pub fn is_epsilon(&self, text: &str, notes: &mut Notes) -> bool {
        let text = self.clean(text);
        if self.owns(&text) || self.is_lexeme(&text) {
            return false;
        }
        let is_spoiled = signs::is_spoiled_epsilon(&text);
        if is_spoiled {
            let epsilon = self.epsilon();
            notes.note(format!("Read {text} as {epsilon}, which the file's encoding had lost."));
        }
        is_spoiled || text == self.epsilon() || signs::is_epsilon(&text)
    }

    /// Reads a string of symbols, glued or not. ε alone is the empty string, and markers are
    /// symbols like any other. The error is a sentence that names what could not be read.
    pub fn read_symbols(&self, text: &str, notes: &mut Notes) -> Result<Vec<Symbol>, String> {
        if let Some(symbols) = self.scanned(text) {
            return Ok(symbols);
        }
        let pieces = self.read_pieces(text, |_| None, notes)?;
        let symbol = |piece| match piece {
            Piece::Symbol(symbol) => Some(symbol),
            Piece::Other(_) => None,
        };
        Ok(pieces.into_iter().filter_map(symbol).collect())
    }

    /// As [`read_symbols`](Self::read_symbols), with other things between the symbols. `other`
    /// gives the length in bytes of such a thing at the start of a text. A symbol's exact name
    /// wins over one of the same length, and an alias or another case loses to it.
    pub fn read_pieces(
        &self,
        text: &str,
        other: impl Fn(&str) -> Option<usize>,
        notes: &mut Notes,
    ) -> Result<Vec<Piece>, String> {
        let text = self.clean(text);
        let word = |word: &str| match self.grammar.symbol(word) {
            Some(symbol) => Some(Piece::Symbol(symbol)),
            None => (other(word) == Some(word.len())).then(|| Piece::Other(word.to_owned())),
        };
        if let Some(pieces) = text.split_whitespace().map(word).collect() {
            return Ok(pieces);
        }
        if self.is_epsilon(&text, notes) {
            return Ok(Vec::new());
        }
        if let Some(cause) = signs::formula_error(&text) {
            return Err(cause);
        }
        if text.len() > MOST_GLUED_BYTES {
            return Err(format!("This text is longer than {MOST_GLUED_BYTES} bytes, the limit."));
        }
        let bracketed = |(opening, closing)| text.strip_prefix(opening)?.strip_suffix(closing);
        let bare = [('[', ']'), ('"', '"')].map(bracketed);
        let bare = bare.into_iter().chain([text.strip_suffix('.'), text.strip_prefix('\'')]);
        let mut spellings = std::iter::once(&*text).chain(bare.flatten());
        let pieces = spellings.find_map(|spelling| self.split(spelling, &other, notes));
        pieces.ok_or_else(|| self.unknown_in(&text, &other))
    }

    /// Takes the fewest parts, and the nearest spellings.
    fn split(
        &self,
        text: &str,
        other: &impl Fn(&str) -> Option<usize>,
        notes: &mut Notes,
    ) -> Option<Vec<Piece>> {
        let mut best: Vec<Option<Split>> = vec![None; text.len() + 1];
        best[text.len()] = Some(Split { cost: 0, end: 0, part: Part::Gap, has_rival: false });
        for (start, first) in text.char_indices().rev() {
            let rest = &text[start..];
            let mut found: Option<Split> = None;
            let mut offer = |length: usize, part, cost: usize| {
                let Some(Some(after)) = best.get(start + length) else { return };
                let cost = cost.saturating_add(after.cost);
                match &mut found {
                    Some(split) if split.cost < cost => {}
                    Some(split) if split.cost == cost => split.has_rival = true,
                    _ => found = Some(Split { cost, end: start + length, part, has_rival: false }),
                }
            };
            for length in (1..=rest.len().min(self.names.longest)).rev() {
                let name = rest.get(..length).filter(|_| best[start + length].is_some());
                if let Some((symbol, distance)) = name.and_then(|name| self.look_up(name, |_| true))
                {
                    offer(length, Part::Symbol(symbol, distance), distance as usize);
                }
            }
            if let Some(length) = other(rest).filter(|&length| length > 0) {
                offer(length, Part::Other, Distance::Exact as usize + 1);
            }
            if first.is_whitespace() {
                offer(first.len_utf8(), Part::Gap, 0);
            } else if first == ',' || signs::EPSILON_LETTERS.contains(&first) {
                offer(first.len_utf8(), Part::Gap, Distance::Alias as usize);
            }
            best[start] = found;
        }
        let (mut pieces, mut start, mut has_rival) = (Vec::new(), 0, false);
        while start < text.len() {
            let split = best[start]?;
            let spelling = &text[start..split.end];
            match split.part {
                Part::Symbol(symbol, distance) => {
                    self.note_reading(spelling, symbol, distance, notes);
                    pieces.push(Piece::Symbol(symbol));
                }
                Part::Other => pieces.push(Piece::Other(spelling.to_owned())),
                Part::Gap => {}
            }
            (start, has_rival) = (split.end, has_rival || split.has_rival);
        }
        if has_rival {
            let text = excerpt(text);
            notes.doubt(format!(
                "`{text}` splits into symbols in two ways; blanks would settle it."
            ));
        }
        Some(pieces)
    }

    fn unknown_in(&self, text: &str, other: &impl Fn(&str) -> Option<usize>) -> String {
        let is_unknown = |word: &&str| self.split(word, other, &mut Notes::default()).is_none();
        let word = excerpt(text.split_whitespace().find(is_unknown).unwrap_or(text));
        format!("`{word}` is no symbol of the grammar, nor made of its symbols.")
    }
}
