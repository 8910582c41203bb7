//! `regex`: any regular expression with the right language.

use std::borrow::Cow;

use reference_engine::regular::{Automaton, RegexError, Syntax};

use super::language::{Language, Source, Witness};
use crate::document::{Block, Cell};
use crate::form::{Entry, Form, Grid, Value};
use crate::kinds::{Setting, Solved};
use crate::layout::fields::Fields;
use crate::lexicon::signs;
use crate::lexicon::{Words, fields};
use crate::marking::{Earlier, Fit, Marked, Marks, Mistake, Problem};
use crate::notation::{Notes, clean, excerpt, listed};
use crate::results::Verdict;

static NAMES: [&Words; 1] = [&fields::REGEX];
/// A longer answer is read in the exercise's own notation only.
const MOST_REREAD_BYTES: usize = 1_000;
const MOST_LINES: usize = 100;

struct Expression {
    language: Language,
    key: String,
    /// Whether the key is the question's own `regex`.
    is_secret: bool,
}

/// One way to read an answer.
struct Reading {
    automaton: Automaton,
    /// The signs that it reads unlike the exercise.
    liberties: Vec<&'static str>,
    /// Whether it keeps to the language's symbols.
    is_plausible: bool,
}

pub fn solve(setting: &Setting) -> Solved {
    let language = Language::of(setting)?;
    let key = match &language.source {
        Source::Regex(text) => text.replace('\n', " "),
        _ => {
            let written = [&language.minimal, &language.nfa]
                .map(|automaton| automaton.to_regex().map(|regex| language.syntax.write(&regex)));
            let shortest = written
                .into_iter()
                .min_by_key(|text| text.as_ref().map_or(usize::MAX, String::len));
            let refuse =
                |limit| setting.refuse("kind", format!("a regex for the language needs {limit}"));
            shortest.transpose().map_err(refuse)?.unwrap_or_default()
        }
    };
    let is_secret = matches!(language.source, Source::Regex(_));
    if is_secret && !setting.has("prompt") {
        let cause = "the `regex` is itself a right answer, so students are not shown it; describe \
                     the language in a `prompt`";
        setting.warn("regex", cause);
    }
    Ok(Box::new(Expression { language, key, is_secret }))
}

impl Expression {
    /// The exercise's notation first. The error is that of the text as it stands.
    fn readings(&self, text: &str) -> Result<Vec<Reading>, RegexError> {
        let (mut readings, mut fault) = (Vec::<Reading>::new(), None);
        let most = if text.len() > MOST_REREAD_BYTES { 1 } else { usize::MAX };
        for (dialect, liberties) in self.language.dialect.neighbours(text).into_iter().take(most) {
            for spelling in spellings_of(text).iter().take(most) {
                match automaton(spelling, dialect.apply(self.language.syntax.clone())) {
                    Ok(automaton) if readings.iter().all(|known| known.automaton != automaton) => {
                        let is_plausible =
                            automaton.alphabet().without(&self.language.alphabet).is_empty();
                        readings.push(Reading {
                            automaton,
                            liberties: liberties.clone(),
                            is_plausible,
                        });
                        // Markup is only looked for where the text makes no sense with it.
                        if is_plausible && !text.contains('\\') {
                            break;
                        }
                    }
                    Ok(_) => {}
                    Err(error) => _ = fault.get_or_insert(error),
                }
            }
        }
        match fault {
            Some(fault)
                if readings.iter().all(|one| !one.is_plausible && !one.liberties.is_empty()) =>
            {
                Err(fault)
            }
            _ => Ok(readings),
        }
    }

    /// The reading that counts and where it errs. The exercise's notation holds wherever the text
    /// makes sense in it; elsewhere that of another book may.
    fn judge(
        &self,
        cell: &Cell,
        notes: &mut Notes,
    ) -> Result<Option<(Automaton, Witness)>, String> {
        let mut readings = self.readings(&cell.text).map_err(|error| match error {
            RegexError::Limit(limit) => {
                format!("The regex is too large to check: it has {limit}, the limit.")
            }
            error => format!("This is no regular expression: {error}."),
        })?;
        let is_own = |reading: &Reading| reading.liberties.is_empty();
        let is_settled = readings.iter().any(|reading| is_own(reading) && reading.is_plausible);
        let chosen = readings.iter().position(|reading| reading.is_plausible).unwrap_or(0);
        let too_large =
            |limit| format!("The regex could not be checked: that takes {limit}, the limit.");
        let witness = self.language.witness(&readings[chosen].automaton).map_err(too_large)?;
        let is_right =
            |reading: &&Reading| matches!(self.language.witness(&reading.automaton), Ok(None));
        let right = witness.as_ref().and_then(|_| readings.iter().find(is_right));
        let said = |reading: &Reading| listed(&reading.liberties, "and");
        let mut note = |reading: &Reading| {
            if !is_own(reading) {
                notes.note(format!("Read {}.", said(reading)));
            }
        };
        match right {
            Some(right) if is_own(right) || !is_settled => {
                note(right);
                return Ok(None);
            }
            Some(right) => notes.doubt(format!(
                "The regex was read in this exercise's notation. It would be right with {}.",
                said(right)
            )),
            None => note(&readings[chosen]),
        }
        Ok(witness.map(|witness| (readings.swap_remove(chosen).automaton, witness)))
    }

    fn mistake(&self, cell: &Cell, automaton: &Automaton, witness: &Witness) -> Mistake {
        let language = &self.language;
        let string = language.quoted(&witness.string);
        let (opening, advice) = match witness.belongs {
            true => (
                "does not match",
                "Which case is left out, or which part must be allowed more or less often?",
            ),
            false => {
                ("matches", "Which part allows too much? `*` binds tightest, and union loosest.")
            }
        };
        let stands = if witness.belongs {
            "which is in the language"
        } else {
            "which is not in the language"
        };
        // A language of one string has that string for its regex.
        let is_key = string.replace(['`', ' '], "") == self.key.replace(' ', "");
        let shown = if is_key { "a string" } else { &string };
        let own = match witness.belongs {
            true => format!(" {}", language.shortfall(automaton, &witness.string, "your regex")),
            false => String::new(),
        };
        Mistake {
            row: Some("regex".to_owned()),
            location: Some(cell.location.clone()),
            given: Some(cell.text.clone()),
            expected: Some(self.key.clone()),
            hint: format!("The regex {opening} {shown}, {stands}. {advice}"),
            explanation: format!(
                "The regex {opening} {string}, {stands}, and errs on no shorter string. {}{own}",
                language.reason(witness)
            ),
            ..Mistake::new(Verdict::Wrong)
        }
    }

    /// The answer without the lines that are sentences about it.
    fn without_prose(&self, cell: &Cell, notes: &mut Notes) -> Cell {
        let is_regex = |line: &&str| {
            let plausible = |all: Vec<Reading>| all.iter().any(|one| one.is_plausible);
            definition(line).is_some() || self.readings(line).is_ok_and(plausible)
        };
        // "The answer is `a*`."
        if let [before, code, _] = cell.text.splitn(4, '`').collect::<Vec<_>>()[..]
            && before.split_whitespace().nth(1).is_some()
            && !cell.text.lines().any(|line| is_regex(&line))
        {
            notes.note(format!("Took `{}` for the regex.", excerpt(code)));
            return cell.with_text(code);
        }
        if !(2..=MOST_LINES).contains(&cell.text.lines().count()) {
            return cell.clone();
        }
        let lines = cell.text.lines().filter(|line| !line.trim().is_empty());
        let (kept, prose): (Vec<_>, Vec<_>) = lines.partition(|line| {
            is_regex(line)
                || line
                    .split(' ')
                    .filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic))
                    .count()
                    < 2
        });
        if kept.is_empty() || prose.is_empty() {
            return cell.clone();
        }
        notes.note(format!("Took `{}` for a comment.", excerpt(prose[0])));
        cell.with_text(kept.join("\n"))
    }
}

/// The text as it stands, and then without what may be markup around it or in it.
fn spellings_of(text: &str) -> Vec<Cow<'_, str>> {
    let mut all = vec![Cow::from(text)];
    let mut rest = text.trim();
    let around = [
        ("`", "`"),
        ("**", "**"),
        ("$", "$"),
        ("r\"", "\""),
        ("\"", "\""),
        ("'", "'"),
        ("/", "/"),
        ("^", "$"),
        ("", "."),
        ("", ";"),
    ];
    for (opening, closing) in [around, around].concat() {
        if let Some(inner) = rest
            .strip_prefix(opening)
            .and_then(|inner| inner.strip_suffix(closing))
            .filter(|inner| !inner.is_empty())
        {
            rest = inner.trim();
            all.push(rest.into());
        }
    }
    all.push(clean(rest));
    // Markdown needs `\*` and `\|`, and a spreadsheet capitalises the first letter.
    all.push(rest.replace("\\*", "*").replace("\\|", "|").into());
    let capital = rest.split_at_checked(1).map(|(first, others)| first.to_lowercase() + others);
    all.extend(capital.map(Cow::from));
    all.dedup();
    all
}

/// The name and the regex of `digits -> [0-9]+`.
fn definition(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let end =
        line.find(|next: char| !next.is_alphanumeric() && next != '_').filter(|&end| end > 0)?;
    let signs = signs::ARROWS.iter().chain(&[":=", "="]);
    let mut bodies = signs.filter_map(|sign| line[end..].trim_start().strip_prefix(sign));
    bodies.next().map(|body| (&line[..end], body.trim()))
}

/// The automaton of a regex, or of the last line of a regular definition.
fn automaton(text: &str, mut syntax: Syntax) -> Result<Automaton, RegexError> {
    let is_name_free = |name: &str, syntax: &Syntax| {
        // Where `=` is a symbol, `a=b` is a regex.
        text.lines().nth(1).is_some()
            || text.contains(' ') && name.len() > 1
            || syntax.parse("[^=]") == syntax.parse("Σ")
    };
    let mut rest = text.trim();
    for _ in 0..MOST_LINES {
        let (line, others) = rest.split_once('\n').unwrap_or((rest, ""));
        let Some((name, body)) = definition(line).filter(|found| is_name_free(found.0, &syntax))
        else {
            break;
        };
        if others.trim().is_empty() {
            rest = body;
            break;
        }
        let regex = syntax.parse(body)?;
        syntax.define(name, regex);
        rest = others.trim_start();
    }
    Ok(Automaton::from_regex(&syntax.parse(rest)?))
}

impl Problem for Expression {
    fn task(&self) -> String {
        let Language { dialect, legend, .. } = &self.language;
        let language = self.language.described(self.is_secret);
        format!("Give a regular expression for {language}.{}{legend}", dialect.legend())
    }

    fn key(&self) -> Form {
        Form::Fields { fields: vec![("regex".to_owned(), Value::Line(self.key.clone()))] }
    }

    fn reasons(&self) -> Vec<String> {
        let origin = match self.language.source {
            Source::Regex(_) => "This is the exercise's own regex.",
            _ => {
                "Take the states out of an automaton for the language one by one. A path through \
                  the state that goes becomes a move on `r s* t`, where s is the state's loop."
            }
        };
        let mut reasons = vec![origin.to_owned()];
        let shortest = self.language.minimal.difference(&Automaton::new(0)).ok().flatten();
        reasons.extend(shortest.map(|string| {
            format!("A shortest member of the language is {}.", self.language.quoted(&string))
        }));
        reasons.push("Any regex that matches the same strings is right too.".to_owned());
        reasons
    }
}

impl Marks for Expression {
    fn fit(&self, block: &Block) -> Fit {
        let reads = |cell: &Cell| {
            let cell = self.without_prose(cell, &mut Notes::default());
            self.readings(&cell.text).is_ok_and(|all| all.iter().any(|one| one.is_plausible))
        };
        Fields::fit(block, &NAMES, reads)
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let Some(cell) = Fields::find(blocks, &NAMES).only() else { return Marked::blank() };
        if let Some(cause) = signs::formula_error(&cell.text) {
            return Marked::unreadable(&cell.location, cause);
        }
        let mut marked = Marked { facts: 1, rows: 1, ..Marked::default() };
        let cell = self.without_prose(&cell, &mut marked.notes);
        let finding = match self.judge(&cell, &mut marked.notes) {
            Ok(found) => found
                .map(|(automaton, witness)| marked.add(self.mistake(&cell, &automaton, &witness))),
            Err(cause) => return Marked::unreadable(&cell.location, cause),
        };
        let plain_lines = cell.text.lines().filter(|line| definition(line).is_none()).count();
        if finding.is_some() && plain_lines > 1 {
            marked.notes.doubt("The answer has several lines, which were read as one regex.");
        }
        let row = vec![vec![Entry::plain("regex")], vec![Entry { text: cell.text, finding }]];
        marked.grids.push(Grid { rows: vec![row], ..self.blank().grid() });
        marked
    }
}
