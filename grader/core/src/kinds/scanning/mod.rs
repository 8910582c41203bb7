//! Scanning: the tokens of a text, and a regular language as a regex, an NFA or a DFA.

mod automata;
mod dialect;
mod faults;
mod labels;
mod language;
mod patterns;
mod progress;
mod regex;
mod regex_slips;
mod regex_text;
mod rule_rows;
mod scanner;
mod token_rows;
mod tokens;
mod wording;

use reference_engine::grammar::Grammar;

use super::{Kind, Refusal, Setting};
pub use patterns::with_lexemes;

const LANGUAGE_KEYS: &[&str] = &["regex", "automaton", "definitions", "union", "minimal"];

/// A grammar for the language of the question's `regex`.
pub fn grammar_of_regex(setting: &Setting) -> Result<Grammar, Refusal> {
    let language = language::Language::of(setting)?;
    let grammar = language.nfa.to_grammar(&language.syntax);
    grammar.map_err(|limit| setting.refuse("regex", format!("a grammar for it needs {limit}")))
}

pub const TOKENS: Kind = Kind {
    name: "tokens",
    keys: &["tokens", "keywords", "input", "definitions", "union"],
    aliases: &["lexemes", "scanner", "scan", "lexer", "lexical analysis"],
    solve: tokens::solve,
};

pub const SCANNER: Kind = Kind {
    name: "scanner",
    keys: &["tokens", "keywords", "definitions", "union"],
    aliases: &["patterns", "token patterns", "lex", "flex", "lexer", "lexical specification"],
    solve: scanner::solve,
};

pub const REGEX: Kind = Kind {
    name: "regex",
    keys: &["regex", "automaton", "definitions", "union"],
    aliases: &["regexp", "regular expression"],
    solve: regex::solve,
};

pub const NFA: Kind = Kind {
    name: "nfa",
    keys: LANGUAGE_KEYS,
    aliases: &["ndfa", "epsilon nfa", "thompson", "nondeterministic automaton", "afn", "nea"],
    solve: automata::solve_nfa,
};

pub const DFA: Kind = Kind {
    name: "dfa",
    keys: LANGUAGE_KEYS,
    aliases: &["subset construction", "deterministic automaton", "afd", "dea"],
    solve: automata::solve_dfa,
};
