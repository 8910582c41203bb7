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
use grader_core::lint::leaks::Exhibit;
use grader_core::notation::listed;

/// A larger grammar is no homework, and too slow to vary.
const MOST_PRODUCTIONS: usize = 60;
/// Keys that belong to the model's grammar, and mean nothing for another.
const GRAMMAR_BOUND_KEYS: [&str; 4] = ["grammar", "grammar_file", "start", "terminals"];
/// With one of these, a question's grammar is varied by itself, even if it answers a `rewrite`.
const UNRELATED_KEYS: [&str; 9] = [
    "form",
    "items",
    "rows",
    "of",
    "style",
    "end_marker",
    "epsilon",
    "augment",
    "epsilon_in_first",
];

pub struct Model {
    path: PathBuf,
    solved: Exercise,
    top: Table,
    questions: Vec<Table>,
    parts: Vec<Part>,
    /// The questions whose grammar answers an earlier `rewrite`. They are varied as if they had
    /// `grammar_from`, and then get the variant's answer as their grammar.
    printed: Vec<usize>,
    pub warnings: Vec<String>,
}

pub struct Dealt {
    /// The text of each student's exercise file.
    pub exercises: Vec<String>,
    /// How many have a grammar that is another's with other terminals.
    pub renamed_only: usize,
}

/// What the questions of one part have in common.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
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
        for (question, own) in solved.questions.iter().zip(&mut questions) {
            let has_source =
                ["regex", "automaton", "grammar_file"].iter().any(|it| own.contains_key(*it));
            if let Some(grammar) =
                top.get("grammar").filter(|_| question.hides_source() && !has_source)
            {
                own.entry("grammar").or_insert(grammar.clone());
            }
        }
        top.retain(|key, _| !GRAMMAR_BOUND_KEYS.contains(&key));

        let (mut groups, mut printed) = (BTreeMap::<Subject, Vec<usize>>::new(), Vec::new());
        let mut subjects: Vec<Subject> = Vec::new();
        for (at, (question, own)) in solved.questions.iter().zip(&mut questions).enumerate() {
            let rewrite = rewrite_behind(&solved.questions[..at], question, own);
            if let Some(rewrite) = rewrite {
                own.insert("grammar_from".into(), solved.questions[rewrite].id.clone().into());
                printed.push(at);
            }
            let source = rewrite.or(question.grammar_from.as_ref().map(|from| from.question));
            let subject =
                source.map_or_else(|| subject(question, own, at), |it| subjects[it].clone());
            groups.entry(subject.clone()).or_default().push(at);
            subjects.push(subject);
        }

        let (mut parts, mut common) = (Vec::new(), Vec::new());
        for (subject, places) in groups {
            let members = || places.iter().map(|&at| &solved.questions[at]);
            let is_common = members().any(is_fixed) || members().all(|it| it.guide().is_some());
            let notation = solved.questions[places[0]].notation.as_ref();
            let notation =
                notation.filter(|_| matches!(subject, Subject::Grammar(_)) && !is_common);
            if notation.is_some_and(|it| it.grammar().productions().len() > MOST_PRODUCTIONS) {
                bail!(
                    "the grammar of `{}` has more than {MOST_PRODUCTIONS} productions, the limit for `assign`",
                    solved.questions[places[0]].id
                );
            }
            for &at in &places {
                let (question, own) = (&solved.questions[at], &mut questions[at]);
                if question.kind.keys.contains(&"operands") {
                    operands
                        .iter()
                        .for_each(|all| _ = own.entry("operands").or_insert(all.clone()));
                }
                detach(question, own, terminals.as_ref(), top.contains_key("ebnf"));
                if notation.is_some() && question.guide().is_none() {
                    own.remove("answer");
                }
            }
            if is_common {
                common.extend(places);
            } else {
                let own = places.into_iter().map(|at| (at, questions[at].clone())).collect();
                parts.push(Part::new(&top, own, &solved, notation));
            }
        }
        common.sort_unstable();
        let warnings = Vec::new();
        let mut model =
            Self { path: path.to_owned(), solved, top, questions, parts, printed, warnings };
        let reason = "what is described in words, or written in lexemes, cannot be varied";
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
            dealt.exercises.push(self.assemble(variants)?);
        }
        Ok(dealt)
    }

    fn assemble(&self, variants: Vec<Variant>) -> Result<String> {
        let (mut document, mut questions) = (self.top.clone(), self.questions.clone());
        for (part, variant) in self.parts.iter().zip(variants) {
            part.places.iter().zip(variant.questions).for_each(|(&at, own)| questions[at] = own);
        }
        if !self.printed.is_empty() {
            document.insert("question".into(), questions.clone().into());
            let solved = Exercise::parse(&document.to_string(), &self.path, &files::read_text)?;
            for &at in &self.printed {
                questions[at].remove("grammar_from");
                detach(
                    &solved.questions[at],
                    &mut questions[at],
                    None,
                    document.contains_key("ebnf"),
                );
            }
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
        Ok(document.to_string())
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
        (None, Some(number)) if !is_fixed(question) => Subject::Grammar(number),
        _ => Subject::Pattern(at.to_string()),
    }
}

/// Whether its key is the instructor's word, which would not hold for another grammar or regex.
fn is_fixed(question: &Question) -> bool {
    let has_own_key = !["rewrite", "written"].contains(&question.kind.name);
    has_own_key && !question.secrets().is_empty()
        || question.hides_source()
        || question.notation.is_some() && question.keys.has("tokens") && question.keys.has("input")
}

/// The earlier `rewrite` that this question's printed grammar is an answer to.
fn rewrite_behind(earlier: &[Question], question: &Question, own: &Table) -> Option<usize> {
    if is_fixed(question) || UNRELATED_KEYS.iter().any(|key| own.contains_key(*key)) {
        return None;
    }
    let grammar = Exhibit::grammar_of(question)?;
    earlier.iter().position(|other| {
        other.kind.name == "rewrite" && !is_fixed(other) && grammar.answers(other)
    })
}

/// Writes into a question what it had from the top of the file or from a file beside it.
fn detach(question: &Question, own: &mut Table, terminals: Option<&Value>, has_ebnf: bool) {
    let Some(notation) = &question.notation else {
        terminals.iter().for_each(|&all| _ = own.entry("terminals").or_insert(all.clone()));
        return;
    };
    let has_ebnf = own.remove("ebnf").is_some() || has_ebnf;
    own.retain(|key, _| !GRAMMAR_BOUND_KEYS.contains(&key));
    if !own.contains_key("grammar_from") {
        let sketch = Sketch::of(notation.grammar());
        own.insert("grammar".into(), sketch.text(notation.style()).into());
        own.extend(has_ebnf.then(|| ("ebnf".to_owned(), sketch.is_ebnf().into())));
    }
}
