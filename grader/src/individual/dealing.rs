//! One variant of a model exercise for each student.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use rayon::prelude::*;
use toml::{Table, Value};

use super::dice::Dice;
use super::parts::{Identity, Part, Taken, Variant};
use super::sketch::Sketch;
use crate::files;
use grader_core::exercise::{Exercise, Question};
use grader_core::notation::listed;

/// A larger grammar is no homework, and too slow to vary.
const MOST_PRODUCTIONS: usize = 60;
/// Keys that belong to the model's grammar, and mean nothing for another.
const GRAMMAR_BOUND_KEYS: [&str; 5] = ["grammar", "grammar_file", "start", "terminals", "answer"];

pub struct Model {
    path: PathBuf,
    solved: Exercise,
    top: Table,
    questions: Vec<Table>,
    parts: Vec<Part>,
    pub warnings: Vec<String>,
}

pub struct Dealt {
    /// The text of each student's exercise file.
    pub exercises: Vec<String>,
    /// How many have a grammar that is another's with other terminals.
    pub renamed_only: usize,
}

/// What the questions of one part have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Grammar(usize),
    Pattern(String),
}

impl Model {
    pub fn load(path: &Path) -> Result<Self> {
        let solved = files::load_exercise(path)?;
        let mut top = files::exercise_table(path)?;
        top.entry("title").or_insert(solved.title.clone().into());
        let listed_questions = match top.remove("question") {
            Some(Value::Array(all)) => all,
            one => one.into_iter().collect(),
        };
        let mut questions: Vec<_> =
            listed_questions.iter().filter_map(Value::as_table).cloned().collect();
        let (operands, terminals) = (top.remove("operands"), top.get("terminals").cloned());
        top.retain(|key, _| !GRAMMAR_BOUND_KEYS.contains(&key));

        let mut subjects = BTreeMap::<Subject, Vec<usize>>::new();
        for (at, (question, own)) in solved.questions.iter().zip(&mut questions).enumerate() {
            let subject = subject(question, own, at);
            let inherited = match (&subject, &question.notation) {
                (Subject::Grammar(_), Some(notation)) => {
                    if notation.grammar().productions().len() > MOST_PRODUCTIONS {
                        bail!(
                            "the grammar of `{}` has more than {MOST_PRODUCTIONS} productions, the limit for `assign`",
                            question.id
                        );
                    }
                    own.retain(|key, _| !GRAMMAR_BOUND_KEYS.contains(&key));
                    if top.contains_key("ebnf") || own.contains_key("ebnf") {
                        own.insert("ebnf".into(), Sketch::of(notation.grammar()).is_ebnf().into());
                    }
                    operands
                        .clone()
                        .filter(|_| question.kind.keys.contains(&"operands"))
                        .map(|value| ("operands", value))
                }
                _ => terminals.clone().map(|value| ("terminals", value)),
            };
            inherited.into_iter().for_each(|(key, value)| _ = own.entry(key).or_insert(value));
            subjects.entry(subject).or_default().push(at);
        }

        let (mut parts, mut common) = (Vec::new(), Vec::new());
        for (subject, places) in subjects {
            let notation = solved.questions[places[0]].notation.as_ref();
            let notation = notation.filter(|_| matches!(subject, Subject::Grammar(_)));
            if notation.is_none()
                && places.iter().any(|&at| is_described(&solved.questions[at], &questions[at]))
            {
                common.extend(places);
            } else {
                let own = places.into_iter().map(|at| (at, questions[at].clone())).collect();
                parts.push(Part::new(&top, own, &solved, notation));
            }
        }
        let mut model =
            Self { path: path.to_owned(), solved, top, questions, parts, warnings: Vec::new() };
        let reason = "the language is described in words, which cannot be varied";
        if model.parts.is_empty() {
            bail!("{}: no question can differ between students: {reason}", path.display());
        }
        let varied = model.parts.iter().flat_map(|part| part.places.clone());
        let prompted: Vec<_> =
            varied.filter(|&at| model.solved.questions[at].prompt.is_some()).collect();
        if !common.is_empty() {
            model
                .warnings
                .push(format!("all students get the same {}: {reason}", model.ids(&common)));
        }
        if !prompted.is_empty() {
            let ids = model.ids(&prompted);
            model.warnings.push(format!("the `prompt` of {ids} is copied; see that it names no terminal or rule of the model"));
        }
        Ok(model)
    }

    /// A student's exercise depends on the seed and their id alone, unless another has it already:
    /// one of those `given` out earlier, or a student before them in the list.
    pub fn deal(&self, seed: &str, students: &[&str], given: &[PathBuf]) -> Result<Dealt> {
        let identities = |exercise: &Exercise| -> Vec<_> {
            let of = |part: &Part| {
                Some(Identity::of(exercise.questions.get(part.places[0])?, part.has_grammar()))
            };
            self.parts.iter().map(of).collect()
        };
        let mut taken = vec![Taken::default(); self.parts.len()];
        let mut wholes = BTreeSet::new();
        let mut take = |identities: Vec<Option<Identity>>, taken: &mut [Taken]| {
            taken
                .iter_mut()
                .zip(&identities)
                .for_each(|(taken, one)| one.iter().for_each(|one| taken.add(one)));
            wholes.insert(identities.into_iter().flatten().map(|one| one.text).collect::<Vec<_>>())
        };
        take(identities(&self.solved), &mut taken);
        let variant = |student: &str, at: usize, taken: &Taken| {
            let mut dice = Dice::new(&[seed, &self.solved.title, student, &at.to_string()]);
            self.parts[at].variant(taken, &mut dice).with_context(|| {
                format!(
                    "{}: no variant of {} was found for `{student}` within the step limit, so nothing was \
                     written; a grammar with more rules or terminals has more variants",
                    self.path.display(),
                    self.ids(&self.parts[at].places)
                )
            })
        };
        let first_choice =
            |student: &&str| (0..taken.len()).map(|at| variant(student, at, &taken[at])).collect();
        // If the model has no variants, one student shows it.
        let choices: Vec<Vec<Variant>> =
            students.iter().take(1).map(first_choice).collect::<Result<_>>()?;
        let others: Vec<Result<_>> =
            students[choices.len()..].par_iter().map(first_choice).collect();
        let earlier: Vec<_> = given
            .par_iter()
            .map(|path| files::load_exercise(path).map(|it| identities(&it)))
            .collect();
        for identities in earlier {
            take(identities?, &mut taken);
        }

        let mut dealt = Dealt { exercises: Vec::new(), renamed_only: 0 };
        for (student, variants) in students.iter().zip(choices.into_iter().map(Ok).chain(others)) {
            let (mut variants, mut is_renamed) = (variants?, false);
            for (at, own) in variants.iter_mut().enumerate() {
                if taken[at].has(&own.identity.shape) {
                    *own = variant(student, at, &taken[at])?;
                }
                is_renamed |= self.parts[at].has_grammar() && taken[at].has(&own.identity.shape);
            }
            if !take(variants.iter().map(|own| Some(own.identity.clone())).collect(), &mut taken) {
                bail!(
                    "{} has too few variants for this class: none is left for `{student}`, so nothing was written",
                    self.path.display()
                );
            }
            dealt.renamed_only += usize::from(is_renamed);
            dealt.exercises.push(self.assemble(variants));
        }
        Ok(dealt)
    }

    fn assemble(&self, variants: Vec<Variant>) -> String {
        let (mut document, mut questions) = (self.top.clone(), self.questions.clone());
        for (part, variant) in self.parts.iter().zip(variants) {
            part.places.iter().zip(variant.questions).for_each(|(&at, own)| questions[at] = own);
        }
        // Where every question has a grammar, the first one's stands at the top.
        if questions.iter().all(|own| own.contains_key("grammar")) {
            let shared = questions[0]["grammar"].clone();
            for own in &mut questions {
                own.retain(|key, value| key != "grammar" || *value != shared);
            }
            document.insert("grammar".into(), shared);
        }
        document.insert("question".into(), questions.into());
        document.to_string()
    }

    fn ids(&self, places: &[usize]) -> String {
        let ids: Vec<_> =
            places.iter().map(|&at| format!("`{}`", self.solved.questions[at].id)).collect();
        listed(&ids, "and")
    }
}

fn subject(question: &Question, own: &Table, at: usize) -> Subject {
    match (own.get("regex").or(own.get("automaton")), question.grammar_number) {
        (Some(source), _) => Subject::Pattern(source.to_string()),
        (None, Some(number)) if !own.contains_key("tokens") => Subject::Grammar(number),
        _ => Subject::Pattern(at.to_string()),
    }
}

/// Whether the task leaves the language to the prompt, since its source is the model answer.
fn is_described(question: &Question, own: &Table) -> bool {
    let task = question.problem.task();
    match (own.get("regex").and_then(Value::as_str), own.get("automaton")) {
        (Some(regex), _) => !task.contains(&format!("`{}`", regex.trim())),
        (None, automaton) => automaton.is_some() && !task.contains('δ'),
    }
}
