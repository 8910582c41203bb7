//! Marks answers from text, without a process or a file. One module for each family of kinds.

mod derivations;

pub mod docs;

mod exercises;
mod homework;
mod lr;
mod reasons;
mod sets;
mod sheets;
mod tables;

mod grammars;
mod rewrites;

mod trees;

mod traces;

mod documents;

mod scanning;

mod files;

use std::path::Path;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::document::decode_all;
use crate::exercise::Exercise;
use crate::form::Form;
use crate::grading;
use crate::render::{csv, toml};
use crate::results::{
    Doubt, DoubtKind, Feedback, Finding, Points, QuestionResult, Status, StudentResult,
};

pub const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
pub const LL_EXPRESSIONS: &str =
    "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id";
pub const STYLES: [&str; 5] = ["aho", "sebesta", "fischer", "dhamdhere", "appel"];

/// The text of an exercise. Each question is its id, its kind and its further lines of TOML.
pub fn exercise_text(top: &str, grammar: &str, questions: &[(&str, &str, &str)]) -> String {
    let mut text = format!("{top}\n");
    if !grammar.is_empty() {
        text += &format!("grammar = '''\n{grammar}\n'''\n");
    }
    for (id, kind, more) in questions {
        text += &format!("[[question]]\nid = \"{id}\"\nkind = \"{kind}\"\n{more}\n");
    }
    text
}

/// The exercise, or the message that refuses it.
pub fn try_exercise(text: &str) -> Result<Exercise, String> {
    Exercise::parse(text, Path::new("exercise.toml"), &crate::exercise::no_files)
        .map_err(|error| error.to_string())
}

pub fn exercise(grammar: &str, questions: &[(&str, &str, &str)]) -> Exercise {
    try_exercise(&exercise_text("", grammar, questions)).unwrap()
}

pub fn refusal(text: &str) -> String {
    try_exercise(text).err().expect("the exercise should be refused")
}

/// Marks files with full feedback.
pub fn mark(exercise: &Exercise, files: &[(&str, &str)]) -> StudentResult {
    mark_at(exercise, files, Feedback::Full)
}

/// Marks files, and checks what must hold of every result.
pub fn mark_at(exercise: &Exercise, files: &[(&str, &str)], level: Feedback) -> StudentResult {
    let files = files.iter().map(|(name, text)| (name.to_string(), text.as_bytes().to_vec()));
    let result = grading::mark(exercise, "s001", &decode_all(files), level);
    for question in result.questions.iter().filter(|_| level != Feedback::Score) {
        let lost: Points = question.findings.iter().map(|finding| finding.cost).sum();
        let due =
            if question.status == Status::Pending { Points::ZERO } else { question.max_score };
        assert_eq!(question.score + lost, due, "{question:#?}");
        for finding in &question.findings {
            assert!(!finding.message.is_empty(), "{finding:#?}");
            assert!(level == Feedback::Full || finding.expected.is_none(), "{finding:#?}");
            assert_eq!(finding.carried, finding.carried_from.is_some(), "{finding:#?}");
            let root = finding.carried_from.iter();
            let mut root = root.map(|from| &result.answer(&from.question).findings[from.finding]);
            assert!(root.all(|root| !root.carried), "{finding:#?}");
        }
    }
    result
}

/// Marks a form as the answer to a question, in TOML and in CSV.
pub fn mark_form(exercise: &Exercise, id: &str, form: &Form) -> [StudentResult; 2] {
    let in_csv = String::from_utf8(csv::file(form).unwrap()).unwrap();
    let files = [("answers.toml".into(), toml::section(id, form)), (format!("{id}.csv"), in_csv)];
    files.map(|(name, text)| mark(exercise, &[(&name, &text)]))
}

/// Each key earns full marks and each blank form is missing, with no review, in TOML and in CSV.
pub fn check_keys_and_blanks(exercise: &Exercise) {
    for question in &exercise.questions {
        let problem = &question.problem;
        let is_collected = problem.collector().is_some();
        if let Some(table) = problem.sparse_key() {
            let rows = csv::sparse_rows(&table, &Vec::from_iter(0..table.rows)).unwrap();
            let header = csv::file(&Form::Table(table.frame.clone())).unwrap();
            assert_eq!([header, rows].concat(), csv::file(&problem.key()).unwrap());
        }
        let key = (!is_collected).then(|| (problem.key(), Status::Correct));
        let key = key.filter(|_| question.grammar_from.is_none());
        for (form, status) in key.into_iter().chain([(question.blank(), Status::Missing)]) {
            for result in mark_form(exercise, &question.id, &form) {
                let answer = result.answer(&question.id);
                let grammar = question.notation.as_ref().map(|own| own.numbered_productions());
                let seen = (answer.status, &result.review_reasons[..]);
                let text = toml::section(&question.id, &form);
                assert_eq!(seen, (status, &[][..]), "{grammar:?}\n{text}\n{:#?}", answer.findings);
            }
        }
    }
}

/// The status that is due to an answer, where one that a program marks would have `status`.
pub fn due(answer: &QuestionResult, status: Status) -> Status {
    if answer.kind == "written" && status == Status::Correct { Status::Pending } else { status }
}

/// The reasons for review, but for the answers that only a person can mark.
pub fn doubts(result: &StudentResult) -> Vec<String> {
    result.doubts.iter().filter(|it| it.kind != DoubtKind::Pending).map(Doubt::reason).collect()
}

impl StudentResult {
    pub fn answer(&self, id: &str) -> &QuestionResult {
        self.questions.iter().find(|question| question.id == id).unwrap()
    }
}

impl QuestionResult {
    /// The findings that are not carried.
    pub fn mistakes(&self) -> Vec<&Finding> {
        self.findings.iter().filter(|finding| !finding.carried).collect()
    }

    /// How many findings are not carried, and how many are.
    pub fn counts(&self) -> (usize, usize) {
        (self.mistakes().len(), self.findings.len() - self.mistakes().len())
    }

    #[track_caller]
    pub fn assert_correct(&self) {
        assert_eq!(self.status, Status::Correct, "{:?}\n{:#?}", self.notes, self.findings);
    }

    /// Whether some finding's message holds this text.
    pub fn says(&self, text: &str) -> bool {
        self.findings.iter().any(|finding| finding.message.contains(text))
    }
}

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    pub fn shuffle<T>(&mut self, all: &mut [T]) {
        (1..all.len()).for_each(|last| all.swap(last, self.below(last + 1)));
    }

    /// A grammar over these terminals, with ε-rules, cycles and useless symbols.
    pub fn grammar(&mut self, terminals: &[&str]) -> String {
        let nonterminals = &["S", "A", "B", "C"][..1 + self.below(4)];
        let mut rules = Vec::new();
        for left in nonterminals {
            for _ in 0..1 + self.below(3) {
                let symbols = (0..self.below(4)).map(|_| match self.below(5) {
                    0 | 1 => self.pick(nonterminals).to_string(),
                    _ => format!("'{}'", self.pick(terminals)),
                });
                let rule = format!("{left} -> {}", symbols.collect::<Vec<_>>().join(" "));
                if !rules.contains(&rule) {
                    rules.push(rule);
                }
            }
        }
        rules.join("\n")
    }
}
