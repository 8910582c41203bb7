//! Scanning: the tokens of a text, and a regular language as a regex, an NFA or a DFA.

mod automata;
mod dialect;
mod faults;
mod labels;
mod language;
mod progress;
mod regex;
mod regex_slips;
mod token_rows;
mod tokens;
mod wording;

use super::Kind;

const LANGUAGE_KEYS: &[&str] = &["regex", "automaton", "definitions", "union", "minimal"];

pub const TOKENS: Kind = Kind {
    name: "tokens",
    keys: &["tokens", "keywords", "input", "definitions", "union"],
    aliases: &["lexemes", "scanner", "scan", "lexer", "lexical analysis"],
    solve: tokens::solve,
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
