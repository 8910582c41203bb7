//! `tokens`: the lexemes of a text, each with its token.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use reference_engine::regular::Scanner;

use super::patterns::{Patterns, Rule, scan};
use super::token_rows::{Given, Scan, Step, Vocabulary};
use crate::document::Block;
use crate::form::{Form, Position};
use crate::kinds::{Keys, Setting, Solved};
use crate::lexicon::signs::formula_error;
use crate::marking::steps::{self, Spot, Spotted};
use crate::marking::{
    Cause, Earlier, Fault, Fit, Judgement, Marker, Pairing, Problem, Reading, Shown, Unread,
    Wording, align,
};
use crate::notation::{excerpt, listed};
use crate::results::Verdict;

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
    let all = Patterns::of(setting)?;
    let (input, scanner) = (setting.required("input", Keys::text)?.to_owned(), all.scanner());
    let mut lexemes = scan(setting, "input", &scanner, &input)?;
    let vocabulary =
        all.vocabulary(&lexemes.iter().map(|one| &input[one.span.clone()]).collect::<Vec<_>>());
    let Patterns { dialect, definitions, keywords, rules, .. } = all;
    let texts = rules.iter().map(|rule| Some(rule.text.clone()));
    let patterns = keywords.iter().map(|_| None).chain(texts).collect();
    let rule = |Rule { name, text, is_skipped, .. }: &Rule| {
        format!("{name} is `{text}`{}", if *is_skipped { " (skipped)" } else { "" })
    };
    let rules: Vec<_> = rules.iter().map(rule).collect();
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

    fn missing(&self, key: usize) -> Wording {
        let place = if key == 0 { "at the start".to_owned() } else { format!("after step {key}") };
        let (lexeme, reason) = (&self.key[key].lexeme, self.reason(key));
        let hint = "A lexeme is missing here. Every character that is not skipped belongs to one.";
        Wording {
            expected: Some(self.key[key].to_string()),
            explanation: format!("The lexeme `{lexeme}` is missing {place} of the key. {reason}"),
            position: Some(Position { row: key, column: 0 }),
            ..Wording::saying(hint)
        }
    }

    /// A step in the place of the key's, or of none.
    fn wrong(&self, given: &Given, key: Option<usize>) -> Wording {
        let Step { lexeme, token } = &given.step;
        let shown = excerpt(lexeme);
        let wanted = key.map(|key| self.key[key].lexeme.as_str());
        let (hint, objection) = match wanted {
            Some(wanted) if wanted == lexeme => {
                let rule = "Which patterns match it, and which of them comes first? A keyword is its own token.";
                let what = match token.as_str() {
                    "" => format!("`{shown}` has no token."),
                    _ if given.is_known => format!("`{shown}` is not {token}."),
                    _ => format!("The question has no token {}.", excerpt(token)),
                };
                (format!("{what} {rule}"), what)
            }
            Some(wanted) if !lexeme.is_empty() && wanted.starts_with(lexeme) => (
                format!(
                    "The scanner does not stop after `{shown}`. How far can a pattern match from there?"
                ),
                format!("The scanner goes on after `{shown}`, since it takes the longest match."),
            ),
            Some(wanted) if lexeme.starts_with(wanted) => (
                format!("`{shown}` is not one lexeme. Does any pattern match all of it?"),
                format!(
                    "`{shown}` is not one lexeme: the longest match here ends after `{wanted}`."
                ),
            ),
            Some(wanted) => (
                format!(
                    "`{shown}` is not the next lexeme. Where in the input did the one before it end?"
                ),
                format!("The input goes on with `{wanted}` here, not `{shown}`."),
            ),
            None => (
                format!(
                    "`{shown}` is no lexeme of the input at this place. Where did the one before it end?"
                ),
                format!(
                    "`{shown}` is no lexeme at this place: each character belongs to one lexeme, \
                    the longest that matches from where the last one ended."
                ),
            ),
        };
        let is_token = wanted == Some(lexeme);
        Wording {
            column: Some(if is_token { "token" } else { "lexeme" }.to_owned()),
            given: Some(given.step.to_string()),
            expected: key.map(|key| self.key[key].to_string()),
            explanation: objection
                + &key.map_or(String::new(), |key| format!(" {}", self.reason(key))),
            position: key.map(|row| Position { row, column: usize::from(is_token) }),
            ..Wording::saying(hint)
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

impl Marker for Tokens {
    type Answer = Scan;
    type Fault = Spotted<Pairing>;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        let Ok(Reading { answer, .. }) = self.vocabulary.read(&[block]) else { return Fit::No };
        let right = answer.steps.iter().filter(|given| self.key.contains(&given.step)).count();
        if right * 3 > answer.steps.len() { Fit::Content } else { Fit::No }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Scan>>, Unread> {
        Ok(vec![self.vocabulary.read(blocks)?])
    }

    fn judge(&self, scan: &Scan, _: &Earlier) -> Judgement<Self::Fault> {
        let steps: Vec<_> = scan.steps.iter().map(|given| given.step.clone()).collect();
        let mut meanings = BTreeMap::<&str, BTreeSet<&str>>::new();
        let lines = align(&steps, &self.key, likeness);
        for (given, key) in lines.iter().filter_map(|line| line.given().zip(line.key())) {
            meanings.entry(&steps[given].token).or_default().insert(&self.key[key].token);
        }

        let (mut faults, mut next_row) = (Vec::new(), 0);
        // The first use of each made-up name, and the slip that left the scanner where it is.
        let (mut misnamed, mut astray) = (BTreeMap::new(), None);
        for line in lines {
            let Some(&Given { row, ref step, is_known }) = line.given().map(|at| &scan.steps[at])
            else {
                faults.push(Spot::Above { row: next_row }.fault(Verdict::Missing, None, line));
                continue;
            };
            next_row = row + 1;
            if let Pairing::Same { .. } = line {
                astray = None;
                continue;
            }
            let (itself, name) = (Cause::within(faults.len()), step.token.as_str());
            let is_token = line.key().is_some_and(|key| self.key[key].lexeme == step.lexeme);
            let (slip, from) = astray.filter(|&(_, at)| self.follows(step, at)).unzip();
            let from = from.or(line.key().map(|key| self.spans[key].start));
            astray = from.and_then(|from| Some((slip.unwrap_or(itself), self.end_of(step, from)?)));

            let is_formula =
                |&at: &usize| formula_error(&scan.records.rows[row][at].text).is_some();
            if let Some(column) = [scan.lexeme, scan.token].into_iter().find(is_formula) {
                faults.push(Spot::Cell { row, column }.fault(Verdict::Unreadable, None, line));
                continue;
            }
            let is_misnamed =
                is_token && !is_known && !name.is_empty() && meanings[name].len() == 1;
            let cause =
                slip.or_else(|| is_misnamed.then(|| *misnamed.entry(name).or_insert(itself)));
            let spot = Spot::Cell { row, column: if is_token { scan.token } else { scan.lexeme } };
            faults.push(spot.fault(line.verdict(), cause.filter(|&cause| cause != itself), line));
        }
        steps::judgement(&scan.records, self.key.len(), faults, ())
    }

    fn explain(&self, scan: &Scan, _: &(), fault: &Fault<Self::Fault>) -> Wording {
        let Spotted { spot, what: line } = fault.detail;
        spot.worded(&scan.records, |text| match (formula_error(text), line) {
            (Some(cause), _) => Wording::saying(cause),
            (None, Pairing::Missing { key }) => self.missing(key),
            (
                None,
                Pairing::Same { given, .. }
                | Pairing::Changed { given, .. }
                | Pairing::Extra { given },
            ) => self.wrong(&scan.steps[given], line.key()),
        })
    }

    fn show(&self, scan: &Scan, judgement: &Judgement<Self::Fault>) -> Shown {
        steps::shown(&scan.records, &judgement.faults)
    }
}

/// A piece of a lexeme is paired with it, the first piece before the others. Each sign of likeness
/// outweighs all those after it.
fn likeness(given: &Step, key: &Step) -> usize {
    let (one, other) = (given.lexeme.as_str(), key.lexeme.as_str());
    let signs =
        [one == other, one.starts_with(other) || other.starts_with(one), given.token == key.token];
    signs.into_iter().fold(0, |weight, holds| 2 * weight + usize::from(holds))
}
