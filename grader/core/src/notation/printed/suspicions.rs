//! Terminals that may have been meant as something else.

use reference_engine::grammar::{Grammar, Symbol, TerminalId};

use super::words::closing_terminal;
use super::{Remark, Sheet, bracket_depth, or_list, split_at, unquoted};

/// Some books write these for the empty string, and others have them as terminals.
const MAYBE_EMPTY: [&str; 14] =
    ["e", "null", "nil", "none", "nothing", "empty", "lambda", "^", "#", "@", "&", "∅", "φ", "ø"];
const MAYBE_END: [&str; 4] = ["#", "⊥", "¢", "□"];
/// What the repeated or optional part of an EBNF rule starts with.
const CONTINUATIONS: [&str; 8] = [",", ";", "+", "-", "*", "/", "(+", "else"];

pub(super) fn of(sheet: &Sheet, grammar: &Grammar) -> Vec<Remark> {
    let mut remarks = Vec::new();
    for terminal in grammar.terminals().filter(|&it| it != grammar.end_marker()) {
        let name = grammar.name(terminal);
        let holds = |right: &str| split_at(right, name).len() > 1;
        let Some(doubt) = doubt(sheet, grammar, terminal) else { continue };
        let is_whole = |right: &str| split_at(right, "|").iter().any(|it| it.trim() == name);
        let line = sheet.rules().find(|line| is_whole(&line.right));
        let line = line.or_else(|| sheet.rules().find(|line| holds(&line.right)));
        if let Some(line) = line.filter(|_| !sheet.is_terminal(name)) {
            let cause = format!("`{name}` is read as a terminal; {doubt}, and {}", or_list(name));
            remarks.push(Remark { line: line.number, cause });
        }
    }
    let extended = sheet.rules().find(|line| looks_like_ebnf(&line.right));
    if let Some(line) = extended.filter(|_| sheet.declared.ebnf.is_none()) {
        let cause = "the brackets are read as terminals; if they repeat, group or mark an optional \
                     part, set `ebnf = true`, and if not, `ebnf = false`";
        remarks.push(Remark { line: line.number, cause: cause.to_owned() });
    }
    remarks
}

/// The other reading of a terminal, with its remedy.
fn doubt(sheet: &Sheet, grammar: &Grammar, terminal: TerminalId) -> Option<String> {
    let name = grammar.name(terminal);
    let letters: Vec<_> = name.split_inclusive(|_| true).collect();
    let is_symbol = |letter: &&str| {
        letter.starts_with(char::is_alphanumeric) && grammar.symbol(letter).is_some()
    };
    if MAYBE_EMPTY.contains(&&*name.to_lowercase()) && may_be_empty(grammar, terminal) {
        Some("if it is the empty string, write `ε`".to_owned())
    } else if MAYBE_END.contains(&name) && closing_terminal(grammar, sheet.declared) == Some(name) {
        Some(format!("if it is the end marker, set `end_marker = {name:?}`"))
    } else if letters.len() > 1 && letters.iter().all(is_symbol) {
        Some(format!("if it is {} symbols, write `{}`", letters.len(), letters.join(" ")))
    } else if ["...", "…", "⋯"].contains(&name) {
        Some("if it stands for more alternatives, write them out".to_owned())
    } else {
        None
    }
}

/// It is only ever a whole alternative, in a grammar that has no other way to write ε.
fn may_be_empty(grammar: &Grammar, terminal: TerminalId) -> bool {
    let symbol = Symbol::from(terminal);
    let mut users = grammar.productions().filter(|&id| grammar.right(id).contains(&symbol));
    // Among letters other than a, b and c, an `e` is one more. Beside `true`, a `null` is a value.
    let is_kin = |other: &str| match grammar.name(terminal) {
        "e" => matches!(other.as_bytes(), [b'd' | b'f'..=b'z']),
        _ => other == "true",
    };
    grammar.productions().all(|id| !grammar.right(id).is_empty())
        && !grammar.terminals().any(|other| is_kin(grammar.name(other)))
        && grammar.name(terminal) != "E"
        && users.all(|id| {
            grammar.right(id).len() == 1 && grammar.alternatives(grammar.left(id)).len() > 1
        })
}

/// `id { , id }`, `if E [ else S ]` or `T ( + | - ) T`.
fn looks_like_ebnf(right: &str) -> bool {
    let signs = unquoted(right);
    let continues = |&(at, sign): &(usize, char)| {
        let inner = right[at + sign.len_utf8()..].trim_start().trim_start_matches(['\'', '"']);
        let is_first = right[..at].trim_end().is_empty() || right[..at].trim_end().ends_with('|');
        let rest = CONTINUATIONS.iter().find_map(|it| inner.strip_prefix(it));
        "[{".contains(sign)
            && !is_first
            && rest.is_some_and(|it| !it.trim_start().starts_with([']', '}']))
    };
    // A bar between brackets, unless they are alternatives themselves, as in `( | )`.
    let parts: Vec<_> = split_at(right, "|").into_iter().filter(|it| it.trim().len() > 1).collect();
    let opens = parts.iter().position(|part| bracket_depth(part) > 0);
    signs.iter().any(continues)
        || opens.is_some_and(|at| parts[at..].iter().any(|it| bracket_depth(it) < 0))
}
