//! A grammar's rules as lines of text, and back to left sides and alternatives.

use reference_engine::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

use crate::kinds::prose::is_unspaced;
use crate::lexicon::signs::{ARROW_STAND_INS, PLAIN_ARROWS, STEP_ARROWS};
use crate::notation::{Notation, Notes, excerpt, split_arrow};

/// One rule as it was written, with the lines that go on with it.
pub struct Line {
    pub left: String,
    pub rights: Vec<String>,
    pub text: String,
    /// Whether something that is no rule stands right before it.
    pub follows_prose: bool,
}

/// The start symbol first.
pub fn lefts(grammar: &Grammar) -> impl Iterator<Item = NonterminalId> {
    let others = grammar.nonterminals().filter(|&left| left != grammar.start());
    [grammar.start()].into_iter().chain(others)
}

/// A line for each of the [`lefts`].
pub fn write(notation: &Notation) -> Vec<String> {
    let grammar = notation.grammar();
    let symbol =
        |&symbol: &Symbol| if notation.name(symbol) == "|" { "'|'" } else { notation.name(symbol) };
    let right = |&production: &ProductionId| match grammar.right(production) {
        [] => notation.epsilon().to_owned(),
        symbols => symbols.iter().map(symbol).collect::<Vec<_>>().join(" "),
    };
    let line = |left| {
        let rights: Vec<_> = grammar.alternatives(left).iter().map(right).collect();
        format!("{} {} {}", notation.name(left), notation.style().arrow(), rights.join(" | "))
    };
    lefts(grammar).map(line).collect()
}

/// Whether a text holds a rule or a part of one. Items and the steps of a derivation are none.
pub fn occur_in(notation: &Notation, text: &str) -> bool {
    let text = notation.clean(text);
    let is_rule =
        |line: &str| line.starts_with("| ") || sides(notation, line, Arrows::Any).is_some();
    text.lines().flat_map(|line| rules_on(notation, line)).any(is_rule)
}

/// Which signs an answer puts between the sides of its rules.
#[derive(Clone, Copy, PartialEq)]
enum Arrows {
    /// So a double arrow is a step of a derivation.
    Single,
    Any,
    StandIns,
}

/// Lines that are no rules go into `skipped`.
pub fn read(
    notation: &Notation,
    text: &str,
    most: usize,
    skipped: &mut Vec<String>,
    notes: &mut Notes,
) -> Vec<Line> {
    let text = notation.clean(text);
    // yacc may put the colon on a line of its own.
    let text = text.lines().map(str::trim).collect::<Vec<_>>().join("\n").replace("\n: ", " : ");
    let text = without_groups(notation, &text, most, notes);
    let lines = || text.lines().flat_map(|line| rules_on(notation, line)).map(str::trim);
    let is_used = |&arrows: &Arrows| lines().any(|line| sides(notation, line, arrows).is_some());
    let arrows =
        [Arrows::Single, Arrows::Any].into_iter().find(is_used).unwrap_or(Arrows::StandIns);
    let (mut found, mut follows_prose) = (Vec::<Line>::new(), false);
    for line in lines().filter(|line| !["", ";", "```", "\"\"\"", "'''", "$$"].contains(line)) {
        let rights = |right| at_bars(notation, right).into_iter().take(most + 1).map(String::from);
        let is_open =
            |last: &Line| !follows_prose && last.rights.last().is_some_and(String::is_empty);
        if ["# ", "//", "%"].iter().any(|mark| line.starts_with(mark)) {
            continue;
        } else if let Some((left, right)) = sides(notation, line, arrows) {
            let is_captioned = split_arrow(line).is_some_and(|it| {
                it.0.contains(':') || is_unspaced(it.0) && !it.0.starts_with(&left)
            });
            let follows_prose = std::mem::take(&mut follows_prose) || is_captioned;
            found.push(Line {
                left,
                rights: rights(right).collect(),
                text: line.into(),
                follows_prose,
            });
        } else if let Some(last) = found.last_mut()
            && let Some(right) = line.strip_prefix('|').or(is_open(last).then_some(line))
        {
            last.rights.pop_if(|right| right.is_empty());
            last.rights.extend(rights(right));
        } else {
            follows_prose = true;
            skipped.push(line.to_owned());
        }
    }
    found
}

/// Gives each `{ }` and `[ ]` of EBNF a nonterminal and a rule of its own, innermost first.
fn without_groups(notation: &Notation, text: &str, most: usize, notes: &mut Notes) -> String {
    let (mut lines, mut added) = (Vec::new(), Vec::new());
    for line in text.lines() {
        let mut line = line.to_owned();
        while added.len() < most
            && (line.starts_with('|') || sides(notation, &line, Arrows::Any).is_some())
        {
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

/// Several rules may share a line, with `;`, `,` or a gap between them, or with a double arrow
/// between a rule and what it becomes.
fn rules_on<'t>(notation: &Notation, line: &'t str) -> Vec<&'t str> {
    let mut rules = vec![line];
    for mark in
        STEP_ARROWS.into_iter().chain([";", ",", "\t", "  "]).filter(|it| !notation.owns(it))
    {
        let cut = |text: &'t str| {
            let parts: Vec<_> = text.split(mark).filter(|part| !part.trim().is_empty()).collect();
            let are_rules = parts.len() > 1 && parts.iter().all(|part| split_arrow(part).is_some());
            if are_rules { parts } else { vec![text] }
        };
        rules = rules.into_iter().flat_map(cut).collect();
    }
    rules
}

/// The name before the arrow, and the text after it.
fn sides<'t>(notation: &Notation, line: &'t str, arrows: Arrows) -> Option<(String, &'t str)> {
    let has = |text: &str, signs: &[&str]| {
        signs.iter().any(|sign| text.contains(sign) && !notation.owns(sign.trim()))
    };
    let (left, right) = match arrows {
        Arrows::StandIns => line.split_once(ARROW_STAND_INS)?,
        _ => split_arrow(line)?,
    };
    let is_step = arrows == Arrows::Single && has(&line[..line.len() - right.len()], &STEP_ARROWS);
    let is_chain = has(right, &PLAIN_ARROWS) || has(right, &["=>", "⇒"]);
    if is_step || is_chain || has(right, &["·", "•", " . "]) {
        return None;
    }
    let is_terminal = |name| notation.grammar().symbol(name).and_then(Symbol::terminal).is_some();
    let left = name(without_caption(left)).filter(|left| !is_terminal(left))?;
    // `expr` is `<expr>`, but `e` beside `E` may well be a new nonterminal.
    let bare = |name: &str| name.trim_matches(['<', '>']).to_owned();
    let known = notation.read_nonterminal(left, &mut Notes::default()).map(|id| notation.name(id));
    let left = known.filter(|name| bare(name) == bare(left)).unwrap_or(left);
    Some((excerpt(left), right.trim()))
}

/// What follows `Step 2:`, `b)` or a clause in a script without blanks.
fn without_caption(left: &str) -> &str {
    let after_mark = left.rsplit_once(':').or_else(|| left.rsplit_once(") "));
    let left = after_mark.map_or(left, |parts| parts.1).trim();
    let is_clause = |next: char| is_unspaced(next.encode_utf8(&mut [0; 4]));
    let name = left.rsplit(is_clause).next().unwrap_or(left).trim_start_matches([' ', ',']);
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) { name } else { left }
}

/// The nonterminal that a left side names, without a number or bullet before it.
pub fn name(left: &str) -> Option<&str> {
    let left =
        left.trim_start_matches(|next: char| next.is_ascii_digit() || "().-*, \t".contains(next));
    let left = left.trim_end_matches([',', ';', ' ', '\t']);
    let is_angled = left.starts_with('<') && left.ends_with('>') && left.matches('<').count() == 1;
    let is_word = left.starts_with(char::is_alphabetic)
        && !left.contains(|next: char| next.is_whitespace() || "(=".contains(next));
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
