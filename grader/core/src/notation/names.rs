//! The other names that a grammar's symbols go by.

use std::collections::HashMap;

use reference_engine::grammar::{Grammar, Symbol};

use super::kept::Kept;
use super::markup::clean;
use crate::lexicon::markup::TYPST_SIGNS;
use crate::lexicon::signs::{END_MARKERS, START_MARKERS};

#[rustfmt::skip]
const PUNCTUATION: [(&str, &str); 9] = [
    ("COMMA", ","), ("SEMICOLON", ";"), ("PIPE", "|"), ("LPAREN", "("), ("RPAREN", ")"),
    ("×", "*"), ("÷", "/"), ("≤", "<="), ("≥", ">="),
];

pub(super) struct Names {
    /// Names that leave no doubt, such as `expr` for `<expr>`.
    pub(super) aliases: HashMap<String, Symbol>,
    /// Names and aliases in lower case, each with all the symbols that it may stand for.
    pub(super) lower_case: HashMap<String, Vec<Symbol>>,
    /// The length in bytes of the longest name or alias, with quotes around it.
    pub(super) longest: usize,
    pub(super) kept: Kept,
}

impl Names {
    pub(super) fn new(grammar: &Grammar, lexemes: &[&(String, Symbol)]) -> Self {
        let terminals = grammar.terminals().map(Symbol::from);
        let symbols: Vec<_> = terminals.chain(grammar.nonterminals().map(Symbol::from)).collect();
        let mut aliases = HashMap::new();
        let mut add = |alias: &str, symbol| {
            if !alias.is_empty() && grammar.symbol(alias).is_none() {
                aliases.entry(alias.to_owned()).or_insert(symbol);
            }
        };
        lexemes.iter().for_each(|(lexeme, symbol)| add(lexeme, *symbol));
        let mut kept = Kept::default();
        for &symbol in &symbols {
            let name = grammar.name(symbol);
            kept.characters.extend(name.chars().filter(|next| !next.is_ascii()));
            if name.contains(['*', '_', '/', '\\', '`', '<', '^', '~', '&', '=', '"'])
                || TYPST_SIGNS.iter().any(|sign| sign.0 == name)
            {
                kept.names.push(name.to_owned());
            }
            add(&clean(name), symbol);
            match name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
                Some(bare) if bare.starts_with(char::is_alphabetic) => add(bare, symbol),
                _ if name.starts_with(char::is_alphabetic) => add(&format!("<{name}>"), symbol),
                _ => {}
            }
            if let Some(stem) = name.strip_suffix("''") {
                add(&format!("{stem}\""), symbol);
            }
        }
        let bottom = grammar.start_marker().unwrap_or(grammar.end_marker());
        END_MARKERS.iter().for_each(|alias| add(alias, grammar.end_marker().into()));
        START_MARKERS.iter().for_each(|alias| add(alias, bottom.into()));
        for (alias, name) in PUNCTUATION {
            grammar.symbol(name).into_iter().for_each(|symbol| add(alias, symbol));
        }

        let mut lower_case = HashMap::<_, Vec<_>>::new();
        let own = symbols.iter().map(|&symbol| (grammar.name(symbol), symbol));
        for (name, symbol) in own.chain(aliases.iter().map(|(name, &symbol)| (&**name, symbol))) {
            let bearers = lower_case.entry(name.to_lowercase()).or_default();
            bearers.push(symbol);
            bearers.sort();
            bearers.dedup();
        }
        let longest = lower_case.keys().map(String::len).max().unwrap_or(0) + 2;
        Self { aliases, lower_case, longest, kept }
    }
}
