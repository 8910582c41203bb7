//! Symbols, productions and derivations as the exercise's style writes them.

use std::borrow::Cow;

use reference_engine::grammar::{ProductionId, Symbol};

use super::Notation;

/// How much of a student's text a message quotes.
const MOST_QUOTED_CHARACTERS: usize = 60;

impl Notation {
    pub fn name(&self, symbol: impl Into<Symbol>) -> &str {
        self.grammar.name(symbol)
    }

    /// The name as it must stand in a list: a comma is quoted, lest it be taken for a separator.
    pub fn member(&self, symbol: impl Into<Symbol>) -> Cow<'_, str> {
        match self.name(symbol) {
            "," => "','".into(),
            name => name.into(),
        }
    }

    pub fn epsilon(&self) -> &str {
        &self.style.epsilon
    }

    /// The names with blanks between them, or nothing if there are none.
    pub fn joined<S: Into<Symbol> + Copy>(&self, symbols: &[S]) -> String {
        let names: Vec<_> = symbols.iter().map(|&symbol| self.name(symbol)).collect();
        names.join(" ")
    }

    /// The names with blanks between them, or ε if there are none.
    pub fn text<S: Into<Symbol> + Copy>(&self, symbols: &[S]) -> String {
        match symbols {
            [] => self.epsilon().to_owned(),
            _ => self.joined(symbols),
        }
    }

    /// `E -> E + T`
    pub fn production(&self, production: ProductionId) -> String {
        self.production_with(self.style.arrow(), production)
    }

    pub fn production_with(&self, arrow: &str, production: ProductionId) -> String {
        let left = self.name(self.grammar.left(production));
        let text = format!("{left} {arrow} {}", self.text(self.grammar.right(production)));
        match self.first_alike(production) == production {
            true => text,
            false => format!("{text} ({})", production.index()),
        }
    }

    /// The production itself, unless the grammar has the same one earlier.
    pub fn first_alike(&self, production: ProductionId) -> ProductionId {
        let mut alternatives = self.grammar.alternatives(self.grammar.left(production)).iter();
        let is_alike = |&&other: &&_| self.grammar.right(other) == self.grammar.right(production);
        *alternatives.find(is_alike).unwrap_or(&production)
    }

    /// Each production with its number, from the added one if there is one.
    pub fn numbered_productions(&self) -> Vec<(usize, String)> {
        let all = self.grammar.production(0).into_iter().chain(self.grammar.productions());
        all.map(|production| (production.index(), self.production(production))).collect()
    }

    /// `E ⇒ T ⇒* id`, with a star where one production does not make the step. A long one keeps
    /// its first form and its last few.
    pub fn derivation(&self, forms: &[Vec<Symbol>]) -> String {
        const MOST_FORMS: usize = 6;
        let tail = forms.len().saturating_sub(MOST_FORMS - 1).max(1);
        let mut shown = forms.first().into_iter().chain(forms.iter().skip(tail));
        let Some(mut before) = shown.next() else { return String::new() };
        let mut text = self.text(before);
        for after in shown {
            let star = if self.is_one_step(before, after) { "" } else { "*" };
            text += &format!(" ⇒{star} {}", self.text(after));
            before = after;
        }
        text
    }

    fn is_one_step(&self, before: &[Symbol], after: &[Symbol]) -> bool {
        before.iter().enumerate().any(|(at, symbol)| {
            let rest = after.strip_prefix(&before[..at]);
            let right = rest.and_then(|rest| rest.strip_suffix(&before[at + 1..]));
            symbol.nonterminal().zip(right).is_some_and(|(left, right)| {
                let mut alternatives = self.grammar.alternatives(left).iter();
                alternatives.any(|&production| self.grammar.right(production) == right)
            })
        })
    }
}

/// `a`, `a and b`, `a, b and c`, with `word` for "and".
pub fn listed(items: &[impl AsRef<str>], word: &str) -> String {
    let items: Vec<_> = items.iter().map(AsRef::as_ref).collect();
    match &items[..] {
        [] => String::new(),
        [only] => (*only).to_owned(),
        [most @ .., last] => format!("{} {word} {last}", most.join(", ")),
    }
}

/// The start of a student's text, on one line, to quote in a message.
pub fn excerpt(text: &str) -> String {
    if text.len() <= MOST_QUOTED_CHARACTERS && !text.contains('\n') {
        return text.to_owned();
    }
    let mut characters = text.chars().map(|next| if next == '\n' { ' ' } else { next });
    let start: String = characters.by_ref().take(MOST_QUOTED_CHARACTERS).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
