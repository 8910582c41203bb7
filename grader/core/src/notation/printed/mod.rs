//! An instructor's grammar as a sheet prints it.
//!
//! The text is brought into the engine's notation, one habit of print at a time. What is certain is
//! read. Where a text has two readings, it keeps the literal one, and a warning gives the remedy.
//! A symbol that is quoted or listed in `terminals` is always a terminal.

mod letters;
mod lines;
mod marks;
mod suspicions;
mod words;

#[cfg(test)]
mod tests;

use reference_engine::grammar::{Grammar, Options};

/// What the exercise says beside the grammar's text.
#[derive(Default)]
pub struct Declared {
    pub options: Options,
    pub terminals: Vec<String>,
    /// The key `ebnf`, if it is given.
    pub ebnf: Option<bool>,
    /// Whether the key `end_marker` is given.
    pub has_end_marker: bool,
}

pub struct Printed {
    pub grammar: Grammar,
    pub warnings: Vec<Remark>,
}

/// A warning or an error, at a line of the text, from 1.
#[derive(Debug)]
pub struct Remark {
    pub line: usize,
    pub cause: String,
}

/// One rule, or one line that goes on with it.
#[derive(Clone)]
struct Line {
    /// In the text as it was given.
    number: usize,
    /// All up to the right side: `A ->`, or `|`, or nothing. For a comment or a declaration, the
    /// whole line.
    head: String,
    /// The left side, if the line has an arrow.
    left: Option<String>,
    right: String,
}

/// The text on its way to the engine.
#[derive(Clone)]
struct Sheet<'a> {
    declared: &'a Declared,
    options: Options,
    lines: Vec<Line>,
}

/// A text that the engine reads as it stands is never refused.
pub fn read(text: &str, declared: &Declared) -> Result<Printed, Remark> {
    read_habits(text, declared).or_else(|fault| {
        let Ok(grammar) = Grammar::parse_with(text, &declared.options) else { return Err(fault) };
        let cause = "this line was not understood, so every sign in the grammar is read as a \
                     symbol; write its rules plainly, as in `A -> a B | ε`";
        Ok(Printed {
            grammar,
            warnings: vec![Remark { line: fault.line, cause: cause.to_owned() }],
        })
    })
}

fn read_habits(text: &str, declared: &Declared) -> Result<Printed, Remark> {
    let mut warnings = Vec::new();
    let lines = lines::cut(text, &mut warnings);
    let mut sheet = Sheet { declared, options: declared.options.clone(), lines };
    marks::drop_rule_numbers(&mut sheet);
    marks::drop_terminators(&mut sheet, &mut warnings);
    marks::separate_alternatives(&mut sheet, &mut warnings);
    words::read_empty_strings(&mut sheet);
    words::keep_double_brackets(&mut sheet);
    let mut grammar = sheet.parse()?;
    if let Some(marker) = words::end_marker(&grammar, declared) {
        sheet.options = sheet.options.end_marker(marker);
        grammar = sheet.parse()?;
    }
    warnings.extend(suspicions::of(&sheet, &grammar));
    warnings.sort_by_key(|warning| warning.line);
    Ok(Printed { grammar, warnings })
}

impl Sheet<'_> {
    /// Where the engine cannot split a word, it is tried as one-letter symbols.
    fn parse(&self) -> Result<Grammar, Remark> {
        self.parse_literally().or_else(|fault| {
            letters::spaced(self).and_then(|spaced| spaced.parse_literally().ok()).ok_or(fault)
        })
    }

    fn parse_literally(&self) -> Result<Grammar, Remark> {
        let lines = self.lines.iter().map(|line| format!("{} {}\n", line.head, line.right));
        Grammar::parse_with(&lines.collect::<String>(), &self.options).map_err(|error| {
            let line = self.lines.get(error.line().saturating_sub(1));
            Remark { line: line.map_or(1, |line| line.number), cause: error.to_string() }
        })
    }

    fn rules(&self) -> impl DoubleEndedIterator<Item = &Line> + Clone {
        self.lines.iter().filter(|line| line.left.is_some() || !line.right.is_empty())
    }

    fn lefts(&self) -> impl Iterator<Item = &str> + Clone {
        self.lines.iter().filter_map(|line| line.left.as_deref())
    }

    /// Whether `terminals` or a declaration such as `%token` names it.
    fn is_terminal(&self, name: &str) -> bool {
        let declarations = self.lines.iter().filter(|line| line.head.starts_with('%'));
        let mut names = declarations.flat_map(|line| line.head.split_whitespace());
        self.declared.terminals.iter().any(|known| known == name)
            || names.any(|known| known.trim_matches(['\'', '"']) == name)
    }
}

/// The characters of a right side that stand outside quotes, with their places.
fn unquoted(right: &str) -> Vec<(usize, char)> {
    let (mut found, mut resume, mut before) = (Vec::new(), 0, ' ');
    for (at, next) in right.char_indices() {
        let is_prime = next == '\'' && (before.is_alphanumeric() || before == '\'');
        if at >= resume && "'\"".contains(next) && !is_prime {
            let inner = right[at + 1..].split_once(next).map(|(inner, _)| inner);
            let inner = inner.filter(|inner| next == '"' || !inner.contains(' '));
            resume = inner.map_or(at, |inner| at + inner.len() + 2);
        }
        found.extend((at >= resume).then_some((at, next)));
        before = next;
    }
    found
}

/// A right side cut at each sign that stands outside quotes.
fn split_at<'t>(right: &'t str, sign: &str) -> Vec<&'t str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, _) in unquoted(right) {
        if at >= start && right[at..].starts_with(sign) {
            parts.push(&right[start..at]);
            start = at + sign.len();
        }
    }
    parts.push(&right[start..]);
    parts
}

/// How many more brackets a text opens than it closes.
fn bracket_depth(text: &str) -> isize {
    let change = |(_, sign)| isize::from("([{".contains(sign)) - isize::from(")]}".contains(sign));
    unquoted(text).into_iter().map(change).sum()
}

/// The remedy that keeps a symbol a terminal, and ends its warning.
fn or_list(name: &str) -> String {
    format!("if it is a terminal, say so with `terminals = [{name:?}]`")
}
