//! `tokens`: the lexemes of a text, each with its token.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use reference_engine::regular::{Automaton, Dot, Lexeme, Regex, ScanError, Scanner, Syntax};

use super::dialect::{self, Dialect};
use super::token_rows::{Given, Step, Vocabulary};
use crate::document::Block;
use crate::form::{Form, Position};
use crate::kinds::{Keys, Refusal, Setting, Solved};
use crate::marking::steps::Spot;
use crate::marking::{Cause, Earlier, Fit, Marked, Marks, Mistake, Pairing, Problem, align};
use crate::notation::{Notes, excerpt, listed};
use crate::results::Verdict;

const MOST_INPUT_BYTES: usize = 10_000;
const MOST_LEXEMES: usize = 2_000;
/// How many of a lexeme's starts are tried for a shorter match to mention.
const MOST_SHORTER_MATCHES: usize = 20;

struct Tokens {
    input: String,
    scanner: Scanner,
    vocabulary: Vocabulary,
    /// The text of each token's pattern. A keyword has none.
    patterns: Vec<Option<String>>,
    key: Vec<Step>,
    /// Where each step of the key stands in the input.
    spans: Vec<Range<usize>>,
    task: String,
}

pub fn solve(setting: &Setting) -> Solved {
    let dialect = Dialect::of(setting, Dot::Any)?;
    let mut syntax = dialect.apply(Syntax::default());
    let definitions = dialect::define(setting, &mut syntax)?;
    let keywords = setting.texts("keywords")?.unwrap_or_default();
    let (mut names, mut skipped) = (keywords.clone(), vec![false; keywords.len()]);
    let (mut patterns, mut regexes, mut rules) =
        (vec![None; keywords.len()], Vec::new(), Vec::new());
    for token in setting.required("tokens", Keys::tables)? {
        token.allow_only(&["name", "pattern", "skip"])?;
        let name = token.required("name", Keys::text)?.trim();
        if name.is_empty() {
            return Err(token.refuse("name", "a token needs a `name`"));
        }
        let (text, regex) = pattern(token, &syntax)?;
        if Automaton::from_regex(&regex).accepts("") {
            setting.warn(
                "tokens",
                format!("the pattern of {name} matches the empty string, which is no lexeme"),
            );
        }
        let is_skipped = token.flag("skip")?.unwrap_or(false);
        rules.push(format!("{name} is `{text}`{}", if is_skipped { " (skipped)" } else { "" }));
        names.push(name.to_owned());
        skipped.push(is_skipped);
        patterns.push(Some(text.to_owned()));
        regexes.push(regex);
    }
    let input = setting.required("input", Keys::text)?.to_owned();
    let scanner = Scanner::new(&keywords, &regexes);
    let mut lexemes = scan(setting, &scanner, &input)?;
    let vocabulary = Vocabulary::new(
        names,
        keywords.len(),
        skipped,
        &lexemes.iter().map(|one| &input[one.span.clone()]).collect::<Vec<_>>(),
    );
    lexemes.retain(|lexeme| {
        !vocabulary.is_skipped(lexeme.token) && !input[lexeme.span.clone()].trim().is_empty()
    });
    if !(1..=MOST_LEXEMES).contains(&lexemes.len()) {
        return Err(
            setting.refuse("input", format!("`input` must have from 1 to {MOST_LEXEMES} lexemes"))
        );
    }
    let key = lexemes
        .iter()
        .map(|lexeme| vocabulary.step(&input[lexeme.span.clone()], lexeme.token))
        .collect();
    let spans = lexemes.into_iter().map(|lexeme| lexeme.span).collect();
    let quoted: Vec<_> = keywords.iter().map(|keyword| format!("`{keyword}`")).collect();
    let keywords = match quoted.is_empty() {
        true => String::new(),
        false => format!(" Each keyword is its own token: {}.", listed(&quoted, "and")),
    };
    let task = format!(
        "List the lexemes of `{}`, each with its token. {}.{}{definitions}{keywords} The longest \
         match wins, and then the earlier pattern.",
        input.trim(),
        rules.join("; "),
        dialect.legend()
    );
    Ok(Box::new(Tokens { input, scanner, vocabulary, patterns, key, spans, task }))
}

/// A sign that stands alone, such as `(` or `.`, is itself.
fn pattern<'k>(token: &'k Keys, syntax: &Syntax) -> Result<(&'k str, Regex), Refusal> {
    let text = token.required("pattern", Keys::text)?;
    let is_sign = ["(", ")", "[", "]", ".", "|", "||", "\\", " "].contains(&text);
    let escaped: String = text.chars().flat_map(|sign| ['\\', sign]).collect();
    match syntax.parse(&escaped).ok().filter(|_| is_sign) {
        Some(regex) => Ok((text, regex)),
        None => dialect::parse(token, "pattern", syntax),
    }
}

fn scan(setting: &Setting, scanner: &Scanner, input: &str) -> Result<Vec<Lexeme>, Refusal> {
    if input.len() > MOST_INPUT_BYTES {
        return Err(setting.refuse(
            "input",
            format!("`input` has more than {MOST_INPUT_BYTES} bytes, the limit"),
        ));
    }
    scanner.scan(input).map_err(|error| match error {
        ScanError::Stuck(at) => {
            let (line, rest) = (input[..at].matches('\n').count() + 1, excerpt(&input[at..]));
            setting.refuse_within(
                "input",
                line,
                format!("in `input`, no pattern matches the start of `{rest}`"),
            )
        }
        error => setting.refuse("input", error.to_string()),
    })
}

impl Tokens {
    /// Why the key's step is what it is.
    fn reason(&self, at: usize) -> String {
        let lexeme = &self.input[self.spans[at].clone()];
        let matches = self.scanner.matches(lexeme);
        let name = |token: usize| self.vocabulary.name(token);
        let rival = matches.iter().skip(1).find(|&&token| name(token) != name(matches[0]));
        let mut reason = match (&self.patterns[matches[0]], rival) {
            (None, None) => format!("`{lexeme}` is a keyword, and so its own token."),
            (None, Some(&rival)) => format!(
                "`{lexeme}` is a keyword, and so its own token, though {} matches it too.",
                name(rival)
            ),
            (Some(pattern), None) => {
                format!("`{lexeme}` matches `{pattern}`, the pattern of {}.", name(matches[0]))
            }
            (Some(_), Some(&rival)) => format!(
                "`{lexeme}` matches both {} and {}, and the earlier pattern wins.",
                name(matches[0]),
                name(rival)
            ),
        };
        let mut starts =
            lexeme.char_indices().rev().take(MOST_SHORTER_MATCHES).map(|(end, _)| &lexeme[..end]);
        let is_rival = |start: &&str| {
            !start.is_empty()
                && self.scanner.matches(start).first().is_some_and(|&token| token != matches[0])
        };
        if let Some(start) = starts.find(is_rival) {
            reason +=
                &format!(" `{start}` alone would be a token too, but the longest match wins.");
        }
        reason
    }

    fn missing(&self, key: usize) -> Mistake {
        let place = match key.checked_sub(1) {
            Some(before) => format!("after step {}", before + 1),
            None => "at the start".to_owned(),
        };
        Mistake {
            expected: Some(self.key[key].to_string()),
            hint: "A lexeme is missing here. Every character that is not skipped belongs to one."
                .to_owned(),
            explanation: format!(
                "The lexeme `{}` is missing {place} of the key. {}",
                self.key[key].lexeme,
                self.reason(key)
            ),
            position: Some(Position { row: key, column: 0 }),
            ..Mistake::new(Verdict::Missing)
        }
    }

    /// A step in the place of the key's, or of none.
    fn mistake(&self, given: &Given, key: Option<usize>) -> Mistake {
        let Step { lexeme, token } = &given.step;
        let shown = excerpt(lexeme);
        let wanted = key.map(|key| (self.key[key].lexeme.as_str(), self.reason(key)));
        let (hint, explanation) = match wanted {
            Some((wanted, reason)) if wanted == lexeme => {
                let rule = "Which patterns match it, and which of them comes first? A keyword is its own token.";
                let what = match token.as_str() {
                    "" => format!("`{shown}` has no token."),
                    _ if !given.is_known => {
                        format!("The question has no token {}.", excerpt(token))
                    }
                    _ => format!("`{shown}` is not {token}."),
                };
                (format!("{what} {rule}"), format!("{what} {reason}"))
            }
            Some((wanted, reason)) if !lexeme.is_empty() && wanted.starts_with(lexeme) => (
                format!(
                    "The scanner does not stop after `{shown}`. How far can a pattern match from there?"
                ),
                format!(
                    "The scanner goes on after `{shown}`, since it takes the longest match. {reason}"
                ),
            ),
            Some((wanted, reason)) if lexeme.starts_with(wanted) => (
                format!("`{shown}` is not one lexeme. Does any pattern match all of it?"),
                format!(
                    "`{shown}` is not one lexeme: the longest match here ends after `{wanted}`. {reason}"
                ),
            ),
            Some((wanted, reason)) => (
                format!(
                    "`{shown}` is not the next lexeme. Where in the input did the one before it end?"
                ),
                format!("The input goes on with `{wanted}` here, not `{shown}`. {reason}"),
            ),
            None => (
                format!(
                    "`{shown}` is no lexeme of the input at this place. Where did the one before it end?"
                ),
                format!(
                    "`{shown}` is no lexeme at this place: each character belongs to one lexeme, the longest that matches from where the last one ended."
                ),
            ),
        };
        let is_token = key.is_some_and(|key| self.key[key].lexeme == *lexeme);
        Mistake {
            column: Some(if is_token { "token" } else { "lexeme" }.to_owned()),
            given: Some(given.step.to_string()),
            expected: key.map(|key| self.key[key].to_string()),
            hint,
            explanation,
            position: key.map(|row| Position { row, column: usize::from(is_token) }),
            ..Mistake::new(if key.is_some() { Verdict::Wrong } else { Verdict::Extra })
        }
    }

    /// Where a step ends, if its lexeme is what the input holds from `at` on.
    fn end_of(&self, step: &Step, at: usize) -> Option<usize> {
        let rest = self.input[at..].trim_start().strip_prefix(&step.lexeme)?;
        Some(self.input.len() - rest.len()).filter(|_| !step.lexeme.is_empty())
    }

    /// Whether a slip left the scanner inside a lexeme at `at`, and the step is what it would find
    /// from there: the next match or, if there is none, the rest of that lexeme.
    fn follows(&self, step: &Step, at: usize) -> bool {
        let Some(span) = self.spans.iter().find(|span| span.start < at && at < span.end) else {
            return false;
        };
        match self.scanner.first(&self.input[at..]).ok().flatten() {
            Some(next) => self.vocabulary.step(&self.input[at..][next.span], next.token) == *step,
            None => self.input[at..span.end] == step.lexeme,
        }
    }
}

impl Problem for Tokens {
    fn task(&self) -> String {
        self.task.clone()
    }

    fn key(&self) -> Form {
        let rows =
            self.key.iter().map(|step| vec![step.lexeme.clone(), step.token.clone()]).collect();
        Form::Steps { field: "steps".into(), columns: vec!["lexeme".into(), "token".into()], rows }
    }

    fn reasons(&self) -> Vec<String> {
        let mut seen = BTreeSet::new();
        let firsts = (0..self.key.len()).filter(|&at| seen.insert(&self.key[at].lexeme));
        firsts.map(|at| self.reason(at)).collect()
    }
}

impl Marks for Tokens {
    fn fit(&self, block: &Block) -> Fit {
        let Ok(rows) = self.vocabulary.read(&[block], &mut Notes::default()) else {
            return Fit::No;
        };
        let right = rows.steps.iter().filter(|given| self.key.contains(&given.step)).count();
        if right * 3 > rows.steps.len() { Fit::Content } else { Fit::No }
    }

    fn mark(&self, blocks: &[&Block], _: &Earlier) -> Marked {
        let mut notes = Notes::default();
        let rows = match self.vocabulary.read(blocks, &mut notes) {
            Ok(rows) => rows,
            Err(cause) => return Marked::unreadable(&blocks[0].location, cause),
        };
        let steps: Vec<_> = rows.steps.iter().map(|given| given.step.clone()).collect();
        let mut meanings = BTreeMap::<&str, BTreeSet<&str>>::new();
        let lines = align(&steps, &self.key, likeness);
        for (given, key) in lines.iter().filter_map(|line| line.given().zip(line.key())) {
            meanings.entry(&steps[given].token).or_default().insert(&self.key[key].token);
        }

        let mut mistakes = Vec::new();
        // The first use of each made-up name, and the slip that left the scanner where it is.
        let (mut misnamed, mut astray) = (BTreeMap::new(), None);
        let mut next_row = 0;
        for line in lines {
            let Some(given) = line.given().map(|at| &rows.steps[at]) else {
                mistakes.extend(
                    line.key().map(|key| (Spot::Above { row: next_row }, self.missing(key))),
                );
                continue;
            };
            next_row = given.row + 1;
            if let Pairing::Same { .. } = line {
                astray = None;
                continue;
            }
            let (mut mistake, itself) = (self.mistake(given, line.key()), mistakes.len());
            let is_token = line.key().is_some_and(|key| self.key[key].lexeme == given.step.lexeme);
            let name = given.step.token.as_str();
            let followed = astray.filter(|&(_, at)| self.follows(&given.step, at));
            if let Some(unreadable) = given.unreadable.clone() {
                mistake = unreadable;
            } else if let Some((slip, _)) = followed {
                mistake.cause = Some(Cause::within(slip));
            } else if is_token && !given.is_known && !name.is_empty() && meanings[name].len() == 1 {
                let first = *misnamed.entry(name).or_insert(itself);
                mistake.cause = (first != itself).then_some(Cause::within(first));
            }
            let (slip, from) = followed.unzip();
            let from = from.or(line.key().map(|key| self.spans[key].start));
            astray = from
                .and_then(|from| Some((slip.unwrap_or(itself), self.end_of(&given.step, from)?)));
            let column = if is_token { rows.token } else { rows.lexeme };
            mistakes.push((Spot::Cell { row: given.row, column }, mistake));
        }
        Marked { notes, ..rows.listing.report(self.key.len(), mistakes) }
    }
}

/// A piece of a lexeme is paired with it, the first piece before the others.
fn likeness(given: &Step, key: &Step) -> usize {
    let (one, other) = (given.lexeme.as_str(), key.lexeme.as_str());
    4 * usize::from(one == other)
        + 2 * usize::from(one.starts_with(other) || other.starts_with(one))
        + usize::from(given.token == key.token)
}
