//! Finds where one question prints the answer to another, by handing in what it prints.

use crate::document;
use crate::exercise::statement::Listing;
use crate::exercise::{Exercise, Question};
use crate::form::{Form, Value};
use crate::marking::{Answered, Earlier};
use crate::render::text::spans;
use crate::render::toml::{key, section};

/// What a question shows that could be handed in.
pub enum Exhibit {
    Grammar(String),
    Regex(String),
    /// As an inline table of TOML.
    Automaton(String),
    /// A formula in the prompt.
    Quotation(String),
}

pub fn warnings(exercise: &Exercise) -> Vec<String> {
    let mut warnings = Vec::new();
    for asked in &exercise.questions {
        let others = exercise.questions.iter().filter(|other| other.id != asked.id);
        // One warning for the first of the questions over a grammar is enough.
        let mut exhibits = others.flat_map(|other| Exhibit::all(other).map(move |it| (other, it)));
        if let Some((other, exhibit)) = exhibits.find(|(_, exhibit)| exhibit.answers(asked)) {
            let (id, asked) = (&other.id, &asked.id);
            let remedy = match exhibit {
                Exhibit::Grammar(_) => {
                    format!("give it `grammar_from = \"{asked}\"` in place of its grammar")
                }
                Exhibit::Quotation(_) => "take it out of the `prompt`".into(),
                _ => "give it `show_source = false` and a `prompt`".into(),
            };
            warnings.push(format!("question `{id}` prints an answer to `{asked}`; {remedy}"));
        }
    }
    warnings
}

impl Exhibit {
    pub fn grammar_of(question: &Question) -> Option<Self> {
        let listing = Listing::of(question.shown_grammar()?, &[]);
        let rules: Vec<_> = listing.numbered.into_iter().map(|rule| rule.1).collect();
        Some(Self::Grammar(rules.join("\n")))
    }

    fn all(question: &Question) -> impl Iterator<Item = Self> {
        let secrets = question.secrets();
        let keys = |key| Some(&question.keys).filter(|_| !secrets.contains(&key));
        let regex = keys("regex").and_then(|keys| keys.text("regex").ok()?).map(str::to_owned);
        let automaton = keys("automaton").and_then(|keys| keys.as_toml("automaton"));
        let quoted = question.prompt.iter().flat_map(|prompt| spans(prompt));
        let quoted = quoted.filter(|span| span.0).map(|span| Self::Quotation(span.1.to_owned()));
        let sources =
            [Self::grammar_of(question), regex.map(Self::Regex), automaton.map(Self::Automaton)];
        sources.into_iter().flatten().chain(quoted)
    }

    /// Whether it earns full marks as the answer to the question.
    pub fn answers(&self, question: &Question) -> bool {
        // Only a form with one field, or an automaton, can be printed by another question.
        if question.problem.sparse_key().is_some() {
            return false;
        }
        let blank = question.problem.blank();
        let field = match &blank {
            Form::Fields { fields } if fields.len() == 1 => fields[0].0.as_str(),
            Form::Machine(_) => "automaton",
            _ => return false,
        };
        let text = match (self, field) {
            (Self::Grammar(text), "grammar")
            | (Self::Regex(text) | Self::Quotation(text), "regex") => {
                let fields = vec![(field.to_owned(), Value::Text(text.clone()))];
                section(&question.id, &Form::Fields { fields })
            }
            (Self::Automaton(table), "automaton") => format!("{} = {table}\n", key(&question.id)),
            _ => return false,
        };
        let decoded = document::decode("printed.toml", text.as_bytes());
        let blocks: Vec<_> = decoded.blocks.iter().collect();
        !blocks.is_empty() && {
            let trial = question.problem.trial(&blocks, &Earlier::none(question.rubric));
            trial.answered == Answered::Yes && trial.loss == 0.0
        }
    }
}
