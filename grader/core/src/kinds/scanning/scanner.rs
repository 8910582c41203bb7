//! `scanner`: a pattern for each token, in an order that cuts every text as the model does.

use reference_engine::LimitExceeded;
use reference_engine::regular::{Automaton, Scanner};

use super::patterns::{Patterns, Rule, escaped, scanner};
use super::rule_rows::{MOST_LINES, Reader, Specification};
use super::token_rows::Vocabulary;
use crate::document::Block;
use crate::form::{Form, Position};
use crate::kinds::{Setting, Solved};
use crate::marking::steps::{self, Spot, Spotted};
use crate::marking::{
    Earlier, Fault, Fit, Judgement, Marker, Problem, Reading, Shown, Unread, Wording,
};
use crate::notation::{Notes, excerpt, listed};
use crate::results::Verdict;

const ADVICE: &str = "No rule could be read here. Write a line such as `NAME = pattern` for each \
    token, or the rules of a lex file.";
/// What is skipped has no name that a parser sees, so all such rules are one token.
const SKIPPED: &str = "skipped text";

struct Specifying {
    patterns: Patterns,
    vocabulary: Vocabulary,
    /// The keywords too are rules here.
    rules: Vec<Rule>,
    model: Scanner,
    /// One fact each.
    tokens: Vec<String>,
}

struct Answer {
    specification: Specification,
    mismatches: Vec<Mismatch>,
}

/// A text that shows one token to be wrong.
#[derive(Clone)]
struct Mismatch {
    token: String,
    text: String,
    /// What the model and the student take the whole text for.
    due: Option<String>,
    given: Option<String>,
}

enum Flaw {
    Unreadable(String),
    Mismatch(Mismatch),
}

pub fn solve(setting: &Setting) -> Solved {
    let patterns = Patterns::of(setting)?;
    let mut rules = Vec::new();
    for keyword in &patterns.keywords {
        let text = escaped(keyword);
        let refuse = |_| setting.refuse("keywords", format!("`{keyword}` cannot be a keyword"));
        let regex = patterns.syntax.parse(&text).map_err(refuse)?;
        rules.push(Rule { name: keyword.clone(), text, regex, is_skipped: false });
    }
    rules.extend(patterns.rules.iter().filter(|rule| !skips_blanks(rule)).cloned());
    let mut tokens = Vec::new();
    for token in rules.iter().map(token) {
        if !tokens.iter().any(|known| known == token) {
            tokens.push(token.to_owned());
        }
    }
    if tokens.is_empty() {
        return Err(setting.refuse("tokens", "`tokens` has no token to ask for"));
    }
    if !setting.has("prompt") {
        setting.warn(
            "tokens",
            "students are not shown the patterns; describe the tokens in a `prompt`",
        );
    }
    let (vocabulary, model) = (patterns.vocabulary(&[]), scanner(&[], &rules));
    let problem = Specifying { patterns, vocabulary, rules, model, tokens };
    let refuse = |limit| setting.refuse("tokens", format!("comparing scanners takes {limit}"));
    problem.differences(&problem.rules).map_err(refuse)?;
    Ok(Box::new(problem))
}

fn token(rule: &Rule) -> &str {
    if rule.is_skipped { SKIPPED } else { &rule.name }
}

/// Every scanner here skips blanks, so a rule for that neither earns nor costs.
fn skips_blanks(rule: &Rule) -> bool {
    let alphabet = Automaton::from_regex(&rule.regex).alphabet();
    let is_visible = |sign: char| alphabet.contains(sign);
    rule.is_skipped && !('!'..='~').any(is_visible)
}

impl Specifying {
    fn differences(&self, own: &[Rule]) -> Result<Vec<Mismatch>, LimitExceeded> {
        let [ours, theirs] =
            [&self.rules[..], own].map(|rules| rules.iter().map(token).collect::<Vec<_>>());
        let found = self.model.differences(&ours, &scanner(&[], own), &theirs)?.into_iter();
        let mismatches = found.map(|found| Mismatch {
            token: found.name,
            text: found.text,
            due: found.ours.map(|at| ours[at].to_owned()),
            given: found.theirs.map(|at| theirs[at].to_owned()),
        });
        Ok(mismatches.collect())
    }

    /// An earlier rule that matches too much hides those after it. So where anything is wrong,
    /// each other token is tried alone, and a wild pattern gains nothing from being hidden.
    fn mismatches(&self, own: &[Rule]) -> Result<Vec<Mismatch>, LimitExceeded> {
        let mut found = self.differences(own)?;
        for name in &self.tokens {
            if !found.is_empty() && found.iter().all(|known| known.token != *name) {
                let alone: Vec<_> =
                    own.iter().filter(|rule| token(rule) == name).cloned().collect();
                found.extend(self.differences(&alone)?.into_iter().find(|it| it.token == *name));
            }
        }
        Ok(found)
    }

    fn wording(&self, Mismatch { token: name, text, due, given }: &Mismatch) -> Wording {
        let patterns: Vec<_> =
            self.rules.iter().filter(|rule| token(rule) == name).map(|it| &*it.text).collect();
        let shown = format!("`{}`", excerpt(&text.replace('\n', "\\n").replace('\t', "\\t")));
        let advice = match (due, given) {
            (Some(_), Some(_)) => {
                "Of two rules that match the same text, the earlier wins. Check their order, and how much each matches."
            }
            (None, _) => "Which part of the pattern allows too much?",
            (_, None) => "Which case does it leave out?",
        };
        let [due, given] = [due, given].map(|token| token.as_deref().unwrap_or("no token"));
        // The only lexeme of a token is its pattern.
        let is_secret =
            self.rules.iter().any(|rule| rule.text == *text || rule.text == escaped(text));
        let sentence =
            |text: &str| format!("Your rules take {text} for {given}, but it is {due}. {advice}");
        Wording {
            expected: (!patterns.is_empty()).then(|| patterns.join(" | ")),
            position: self
                .rules
                .iter()
                .position(|rule| token(rule) == name)
                .map(|row| Position { row, column: 1 }),
            hint: sentence(if is_secret { "some text" } else { &shown }),
            explanation: sentence(&shown),
            ..Wording::default()
        }
    }

    fn specification(&self, blocks: &[&Block]) -> Option<Specification> {
        Reader { patterns: &self.patterns, vocabulary: &self.vocabulary }.read(blocks)
    }
}

impl Problem for Specifying {
    fn task(&self) -> String {
        let name = |rule: &Rule| {
            format!("`{}`{}", rule.name, if rule.is_skipped { " (skipped)" } else { "" })
        };
        // The order is part of the answer.
        let names: std::collections::BTreeSet<_> = self.rules.iter().map(name).collect();
        format!(
            "Give the rules of a scanner, with a pattern for each of {}. The longest match wins, and \
             then the earlier rule. Blanks are skipped.{}{}",
            listed(&Vec::from_iter(names), "and"),
            self.patterns.dialect.legend(),
            self.patterns.definitions
        )
    }

    fn key(&self) -> Form {
        let rows =
            self.rules.iter().map(|rule| vec![rule.name.clone(), rule.text.clone()]).collect();
        Form::Steps { field: "tokens".into(), columns: vec!["name".into(), "pattern".into()], rows }
    }

    fn reasons(&self) -> Vec<String> {
        let precedence = |(at, rule): (usize, &Rule)| {
            let lexeme =
                Automaton::from_regex(&rule.regex).difference(&Automaton::new(0)).ok()??;
            let matches = self.model.matches(&lexeme);
            let mut rivals = matches.iter().map(|&other| &self.rules[other].name);
            let rival = rivals.find(|name| **name != rule.name).filter(|_| matches[0] == at)?;
            Some(format!(
                "{} stands before {rival}, since both match `{lexeme}` and the earlier rule wins.",
                rule.name
            ))
        };
        let closing = "Any rules that cut every text into the same tokens are right too.";
        self.rules.iter().enumerate().filter_map(precedence).chain([closing.to_owned()]).collect()
    }
}

impl Marker for Specifying {
    type Answer = Answer;
    type Fault = Spotted<Flaw>;
    type Working<'a> = ();

    fn fit(&self, block: &Block) -> Fit {
        let Some(read) = self.specification(&[block]) else { return Fit::No };
        // A list of lexemes has the same names, but no operator in what stands beside them.
        let is_general =
            |rule: &Rule| rule.text.len() > 2 && rule.text.contains(['[', '*', '+', '|']);
        let has_patterns = read.rules.iter().flat_map(|rule| &rule.1).any(is_general)
            || !self.rules.iter().any(is_general);
        if has_patterns && 2 * read.known > self.tokens.len() { Fit::Content } else { Fit::No }
    }

    fn read(&self, blocks: &[&Block]) -> Result<Vec<Reading<Answer>>, Unread> {
        let refused = |cause: String| Unread::refused(&blocks[0].location, cause);
        let too_long = || refused(format!("The answer has more than {MOST_LINES} rules."));
        let specification = self.specification(blocks).ok_or_else(too_long)?;
        if specification.rules.is_empty() {
            return Err(Unread::Nothing { frame: specification.used, advice: ADVICE.into() });
        }
        let rules = specification.rules.iter().filter_map(|rule| rule.1.as_ref().ok());
        let rules: Vec<_> = rules.filter(|rule| !skips_blanks(rule)).cloned().collect();
        let too_large =
            |limit| refused(format!("Comparing these rules with the key takes {limit}."));
        let (mismatches, used) =
            (self.mismatches(&rules).map_err(too_large)?, specification.used.clone());
        Ok(vec![Reading::new(Answer { specification, mismatches }, used, Notes::default())])
    }

    fn judge(&self, answer: &Answer, _: &Earlier) -> Judgement<Self::Fault> {
        let rules = &answer.specification.rules;
        let mut judgement = Judgement::new(self.tokens.len(), self.tokens.len(), ());
        let mut faults = Vec::new();
        for (row, (name, rule)) in rules.iter().enumerate() {
            if let Err(cause) = rule {
                let flaw = Flaw::Unreadable(cause.clone());
                faults.push((
                    name,
                    Spot::Cell { row, column: 1 }.fault(Verdict::Unreadable, None, flaw),
                ));
            }
        }
        for mismatch in &answer.mismatches {
            let name = &mismatch.token;
            let row =
                rules.iter().position(|rule| rule.1.as_ref().is_ok_and(|it| token(it) == name));
            let (spot, verdict) = match row {
                _ if faults.iter().any(|fault| fault.0 == name) => continue,
                Some(row) if self.tokens.contains(name) => {
                    (Spot::Cell { row, column: 1 }, Verdict::Wrong)
                }
                Some(row) => (Spot::Cell { row, column: 0 }, Verdict::Extra),
                None => (Spot::Above { row: rules.len() }, Verdict::Missing),
            };
            faults.push((name, spot.fault(verdict, None, Flaw::Mismatch(mismatch.clone()))));
        }
        let named = |(name, fault): (&String, _)| Fault { row: Some(name.clone()), ..fault };
        judgement.faults.extend(faults.into_iter().map(named));
        judgement
    }

    fn explain(&self, answer: &Answer, _: &(), fault: &Fault<Self::Fault>) -> Wording {
        fault.detail.spot.worded(&answer.specification.records, |_| match &fault.detail.what {
            Flaw::Unreadable(cause) => Wording::saying(cause),
            Flaw::Mismatch(mismatch) => self.wording(mismatch),
        })
    }

    fn show(&self, answer: &Answer, judgement: &Judgement<Self::Fault>) -> Shown {
        steps::shown(&answer.specification.records, &judgement.faults)
    }
}
