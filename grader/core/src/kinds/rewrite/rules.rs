//! A grammar's rules as lines of text, and back to left sides and alternatives.

use reference_engine::grammar::{ProductionId, Symbol};

use crate::lexicon::signs::ARROW_STAND_INS;
use crate::notation::{Notation, Notes, excerpt, split_arrow};

/// A line for each nonterminal, the start symbol's first.
pub fn write(notation: &Notation) -> Vec<String> {
    let grammar = notation.grammar();
    let symbol =
        |&symbol: &Symbol| if notation.name(symbol) == "|" { "'|'" } else { notation.name(symbol) };
    let right = |&production: &ProductionId| match grammar.right(production) {
        [] => notation.epsilon().to_owned(),
        symbols => symbols.iter().map(symbol).collect::<Vec<_>>().join(" "),
    };
    let others = grammar.nonterminals().filter(|&left| left != grammar.start());
    let line = |left| {
        let rights: Vec<_> = grammar.alternatives(left).iter().map(right).collect();
        format!("{} {} {}", notation.name(left), notation.style().arrow(), rights.join(" | "))
    };
    [grammar.start()].into_iter().chain(others).map(line).collect()
}

/// Each alternative with its left side. Lines that are no rules go into `skipped`.
pub fn alternatives(
    notation: &Notation,
    text: &str,
    most: usize,
    skipped: &mut Vec<String>,
    notes: &mut Notes,
) -> Vec<(String, String)> {
    let mut found: Vec<(String, String)> = Vec::new();
    let mut is_open = false;
    // yacc may put the colon on a line of its own.
    let text = notation
        .clean(text)
        .lines()
        .map(str::trim)
        .collect::<Vec<_>>()
        .join("\n")
        .replace("\n: ", " : ");
    let text = without_groups(notation, &text, most, notes);
    let has_arrows = text.lines().filter_map(split_arrow).any(|sides| name(sides.0).is_some());
    for line in text.lines().flat_map(|line| rules_on(notation, line)).map(str::trim) {
        let is_idle = ["", ";", "```", "\"\"\"", "'''"].contains(&line);
        if is_idle || ["# ", "//", "%"].iter().any(|mark| line.starts_with(mark)) {
            continue;
        }
        let last = found.last().map(|last| last.0.clone());
        let goes_on = line.strip_prefix('|').or(is_open.then_some(line));
        let (left, right) = match (sides(notation, line, has_arrows), last.zip(goes_on)) {
            (Some(sides), _) => sides,
            (None, Some(sides)) => {
                found.truncate(found.len() - usize::from(is_open));
                sides
            }
            (None, None) => {
                skipped.push(line.to_owned());
                continue;
            }
        };
        for right in at_bars(notation, right).into_iter().take(most + 1) {
            is_open = right.is_empty();
            found.push((left.clone(), right.to_owned()));
        }
    }
    found
}

/// Gives each `{ }` and `[ ]` of EBNF a nonterminal and a rule of its own, innermost first.
fn without_groups(notation: &Notation, text: &str, most: usize, notes: &mut Notes) -> String {
    let (mut lines, mut added) = (Vec::new(), Vec::new());
    for line in text.lines() {
        let mut line = line.to_owned();
        while added.len() < most && (line.starts_with('|') || split_arrow(&line).is_some()) {
            let group = |(opening, closing): (&str, &str)| {
                let end = line
                    .find(closing)
                    .filter(|_| !notation.owns(opening) && !notation.owns(closing))?;
                let start = line[..end].rfind(opening)?;
                // `[2]` numbers a rule.
                let inner = line[start + 1..end].trim();
                (notation.owns(inner) || inner.parse::<usize>().is_err()).then_some((end, start))
            };
            let Some((end, start)) = [("{", "}"), ("[", "]")].into_iter().filter_map(group).min()
            else {
                break;
            };
            let repeats = line[start..].starts_with('{');
            let name =
                format!("<{}{}>", if repeats { "repeat" } else { "option" }, added.len() + 1);
            let again = if repeats { name.as_str() } else { "" };
            let rights: Vec<_> = at_bars(notation, &line[start + 1..end])
                .iter()
                .map(|right| format!("{right} {again}"))
                .collect();
            added.push(format!("{name} -> {} | {}", rights.join(" | "), notation.epsilon()));
            // Some books write `{ + T }*`.
            let after = &line[end + 1..];
            let is_last = |rest: &&str| {
                rest.trim().is_empty() || rest.trim().starts_with('|') || !notation.owns("*")
            };
            let after =
                after.strip_prefix('*').filter(|rest| repeats && is_last(rest)).unwrap_or(after);
            line = format!("{} {name} {after}", &line[..start]);
        }
        lines.push(line);
    }
    if !added.is_empty() {
        notes.doubt("The answer uses EBNF brackets. It was marked as if they are allowed.");
    }
    [lines, added].concat().join("\n")
}

/// Several rules may share a line, with `;` or `,` between them.
fn rules_on<'t>(notation: &Notation, line: &'t str) -> Vec<&'t str> {
    let parts = line.split(|next: char| ";,".contains(next) && !notation.owns(&next.to_string()));
    let parts: Vec<_> = parts.filter(|part| !part.trim().is_empty()).collect();
    if parts.iter().all(|part| split_arrow(part).is_some()) { parts } else { vec![line] }
}

/// The name before the arrow, and the text after it.
fn sides<'t>(notation: &Notation, line: &'t str, has_arrows: bool) -> Option<(String, &'t str)> {
    let stand_in = || line.split_once(ARROW_STAND_INS);
    let (left, right) = if has_arrows { split_arrow(line) } else { stand_in() }?;
    let left = name(left)?;
    // `expr` is `<expr>`, but `e` beside `E` may well be a new nonterminal.
    let bare = |name: &str| name.trim_matches(['<', '>']).to_owned();
    let known = notation.read_nonterminal(left, &mut Notes::default()).map(|id| notation.name(id));
    let left = known.filter(|name| bare(name) == bare(left)).unwrap_or(left);
    Some((excerpt(left), right.trim()))
}

/// The nonterminal that a left side names, without a number or bullet before it.
pub fn name(left: &str) -> Option<&str> {
    let left =
        left.trim_start_matches(|next: char| next.is_ascii_digit() || "().-*, \t".contains(next));
    let left = left.trim_end_matches([',', ';', ' ', '\t']);
    let is_angled = left.starts_with('<') && left.ends_with('>') && left.matches('<').count() == 1;
    let is_word = left.starts_with(char::is_alphabetic) && !left.contains(char::is_whitespace);
    (is_angled || is_word).then_some(left)
}

/// Cuts at each `|` that is not quoted, nor part of a symbol such as `||` or `-|`.
fn at_bars<'t>(notation: &Notation, right: &'t str) -> Vec<&'t str> {
    let names = notation.grammar().terminals().map(|terminal| notation.name(terminal));
    let names = names.filter(|name| name.len() > 1 && name.contains('|'));
    let wholes: Vec<_> =
        names.chain(["'|'", "\"|\""].into_iter().filter(|_| notation.owns("|"))).collect();
    let (mut parts, mut start, mut skip_to) = (Vec::new(), 0, 0);
    for (at, next) in right.char_indices() {
        if at < skip_to {
            continue;
        }
        if let Some(whole) = wholes.iter().find(|whole| right[at..].starts_with(**whole)) {
            skip_to = at + whole.len();
        } else if next == '|' {
            parts.push(right[start..at].trim());
            start = at + 1;
        }
    }
    parts.push(right[start..].trim());
    parts
}
