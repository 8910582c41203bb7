//! Scanning: the tokens of a text, a regular language as a regex, an NFA or a DFA, and examples
//! of a language.

mod automata;
mod construction;
mod dialect;
mod example;
mod faults;
mod labels;
mod language;
mod missteps;
mod patterns;
mod progress;
mod regex;
mod regex_slips;
mod regex_text;
mod rule_rows;
mod scanner;
mod strings;
mod subsets;
mod token_rows;
mod tokens;
mod wording;

use reference_engine::grammar::Grammar;

use super::{Kind, Refusal, Setting};
pub use patterns::with_lexemes;

const AUTOMATON_KEYS: &[&str] =
    &["regex", "automaton", "definitions", "union", "show_source", "minimal", "construction"];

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
    keys: &["regex", "automaton", "definitions", "union", "show_source"],
    aliases: &["regexp", "regular expression"],
    solve: regex::solve,
};

pub const NFA: Kind = Kind {
    name: "nfa",
    keys: AUTOMATON_KEYS,
    aliases: &["ndfa", "epsilon nfa", "thompson", "nondeterministic automaton", "afn", "nea"],
    solve: automata::solve_nfa,
};

pub const DFA: Kind = Kind {
    name: "dfa",
    keys: AUTOMATON_KEYS,
    aliases: &["subset construction", "deterministic automaton", "afd", "dea"],
    solve: automata::solve_dfa,
};

pub const EXAMPLE: Kind = Kind {
    name: "example",
    keys: &[
        "regex",
        "automaton",
        "definitions",
        "union",
        "show_source",
        "accepted",
        "shortest",
        "unlike",
    ],
    aliases: &["counterexample", "shortest string"],
    solve: example::solve,
};
