//! The words and marks of finite automata.

use super::Words;

pub static START: Words = Words::new(
    "start|starts|starting|initial|initials|init|inicial|inicio|startzustand|anfangszustand|\
     начальное|初态|初始状态|开始状态|起始状态",
);
pub static FINAL: Words = Words::new(
    "final|finals|accept|accepts|accepting|accepted|acceptance|end|finales|finais|finaux|\
     aceptación|aceitação|endzustand|endzustände|конечные|допускающие|终态|终止状态|接受状态",
);
/// What may stand beside one of those, apart from the word for a state.
pub static FILLERS: Words = Words::new("is|are|the|of|de|состояния");
pub static CONJUNCTIONS: Words = Words::new("and|or");
/// What shows that `start` or `accept` is said of no automaton.
pub static OF_GRAMMARS: Words =
    Words::new("symbol|grammar|production|nonterminal|parser|符号|文法");
/// What turns a sentence about a role round.
pub static DENIALS: Words = Words::new("not|non|no|except|neither|nicht|pas|não|не|不|非|除");

pub const START_MARKS: [&str; 7] = [">", "▶", "►", "▷", "➜", "⇨", "⮕"];
pub const FINAL_MARKS: [&str; 8] = ["*", "<-", "←", "+", "★", "◎", "⊙", "✓"];
pub const START_AND_FINAL_MARKS: [&str; 4] = ["<->", "↔", "⇄", "±"];

/// The key that the moves stand under.
pub static MOVES: Words = Words::new("moves|transitions|delta|δ");
/// Parts of the five-tuple that the moves make plain anyway.
pub static IMPLIED_PARTS: Words =
    Words::new("q|states|σ|sigma|alphabet|symbols|inputs|input_symbols|m|type|name|kind");

/// The headings of a list of moves.
pub static FROM: Words = Words::new("from|source|src|current|present|state");
pub static ON: Words = Words::new("on|symbol|input|label|read|char|character|via");
pub static TO: Words = Words::new("to|next|target|destination|dest|dst|goto");
/// The headings of a column that only shows working.
pub static WORKING: Words = Words::new("closure|nfa|note|comment|meaning");

/// What leads up to the symbol of a move.
pub static BEFORE_LABEL: Words = Words::new("next state on|input|on|symbol|read");
/// What stands between a move's target and its symbol.
pub const AFTER_TARGET: [&str; 6] = [" on ", "label=", ":", " with ", "(", "["];
/// What stands between a key such as `start` and its states.
pub const BEFORE_STATES: [&str; 4] = [":", "=", " is ", " are "];

pub static LETTER: Words = Words::new("letter|letters|alpha|letra|lettre|buchstabe|字母|буква");
pub static DIGIT: Words = Words::new("digit|digits|dígito|digito|chiffre|ziffer|数字|цифра");
pub static OTHER: Words = Words::new("other|others|else|otherwise|default|otro|autre|sonst|其他");
